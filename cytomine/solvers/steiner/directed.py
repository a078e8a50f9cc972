"""The cheapest arborescence from a root to the terminals, by the steps that `solve.py` takes for a tree."""

import math
from contextlib import suppress
from functools import cache
from typing import cast

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.arborescence.separation import violated_cuts
from cytomine.solvers.arrays import Floats, Ints, Mask, digest, indices
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph, Report, Solution, Subtree, report_nothing
from cytomine.solvers.steiner.directed_instance import DirectedInstance
from cytomine.solvers.steiner.directed_search import improve
from cytomine.solvers.steiner.standing import Standing

_WORTH_ANOTHER_ROUND = 0.7
"""The share of the arcs that a round of dual ascent must get below."""


def solve_directed(
    tail: Ints,
    head: Ints,
    arc_cost: Floats,
    node_cost: Floats,
    is_terminal: Mask,
    root: int,
    budget: Budget,
    report: Report = report_nothing,
) -> Solution:
    """It pays for its arcs and all its nodes, and its `edges` are arc numbers.

    There are no loops or parallel arcs, no cost is negative, and the root reaches every terminal.
    """
    graph = Graph(tail, head, arc_cost, node_cost)
    first = _first_instance(graph, is_terminal, root)
    best = _BestArborescence(first.reduced(), report)
    with suppress(OutOfTime):
        if not _settle_by_ascent(best, budget):
            from cytomine.solvers.arborescence.search import branch_and_cut  # Loads HiGHS.

            branch_and_cut(best.instance.rooted()[0], best, budget)
        best.raise_bound(math.inf)
    nodes, arcs = first.tree_on(best.nodes)
    return best.solution(graph, Subtree(indices(nodes), np.sort(arcs)))


@cache
def warm_up() -> None:
    """Call every kernel once, so that none is compiled or loaded in the middle of a search."""
    ring = np.arange(4, dtype=np.int32)
    instance = _first_instance(Graph(ring, np.roll(ring, 1), np.ones(4), np.ones(4)), ring == 2, 0)
    problem = instance.rooted()[0]
    promising_arcs(problem, dual_ascent(problem, Budget()), math.inf)
    violated_cuts(problem, problem.cost, problem.terminals, Budget())
    grow_tree(problem, problem.cost)
    _BestArborescence(instance, report_nothing).offer(ring >= 0)


class _BestArborescence(Standing):
    instance: DirectedInstance

    def __init__(self, instance: DirectedInstance, report: Report) -> None:
        super().__init__(instance, report)
        self._polished: set[int] = set()

    def offer(self, nodes: Mask) -> None:
        if self.offer_as_is(nodes) and (key := digest(nodes)) not in self._polished:
            self._polished.add(key)
            self.offer_as_is(improve(self.instance, self.instance.tree_on(nodes)[0]))

    def offer_as_is(self, nodes: Mask) -> bool:
        """Whether the root reaches every terminal within these nodes."""
        nodes, arcs = self.instance.tree_on(nodes)
        if is_connected := len(arcs) == np.count_nonzero(nodes) - 1:
            self.keep_if_better(nodes, arcs, self.instance.cost_of(nodes, arcs))
        return bool(is_connected)


def _first_instance(graph: Graph, is_terminal: Mask, root: int) -> DirectedInstance:
    nodes = np.arange(graph.node_count, dtype=np.int32)
    instance = DirectedInstance(*graph, np.zeros(len(nodes), np.bool_), 0.0, nodes, first_root=int(root))
    return cast(DirectedInstance, instance.requiring(is_terminal | (nodes == root)))


def _settle_by_ascent(best: _BestArborescence, budget: Budget) -> bool:
    """Shrink `best.instance`. True if that alone proves the best arborescence optimal."""
    while (instance := best.instance).is_terminal.sum() > 1:
        problem = instance.rooted()[0]
        if best.total == math.inf:
            first_tree = grow_tree(problem, problem.cost)
            assert first_tree is not None  # The root reaches every terminal.
            best.offer_as_is(first_tree)
        dual = dual_ascent(problem, budget)
        best.raise_bound(dual.bound)
        if dual.bound <= best.cutoff:
            budget.check()
            tree = grow_tree(problem, np.where(dual.reduced == 0, problem.cost, np.inf))
            assert tree is not None  # A finished ascent saturates a path to every terminal.
            best.offer_as_is(tree)
            if dual.bound <= best.cutoff:
                best.offer(tree)
        if dual.bound > best.cutoff:
            return True
        budget.check()
        kept = instance.keeping(promising_arcs(problem, dual, best.cutoff))
        best.instance = left = cast(DirectedInstance, kept).reduced()
        if left.is_terminal.sum() > 1 and len(left.u) > _WORTH_ANOTHER_ROUND * len(instance.u):
            return False
    best.offer_as_is(instance.is_terminal)
    return True
