"""The cheapest arborescence from a root to the terminals, by the steps that `solve.py` takes for a tree."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

import numpy as np

from cytomine.solvers.arborescence.ascent import Dual, dual_ascent
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import grow_tree, whole_tree
from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arborescence.separation import violated_cuts
from cytomine.solvers.arrays import Floats, Ints, Mask, digest, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph, Report, Solution, report_nothing, subtree_of
from cytomine.solvers.steiner.directed.instance import DirectedInstance
from cytomine.solvers.steiner.directed.local_search import improve
from cytomine.solvers.steiner.instance import warm_up_instances
from cytomine.solvers.steiner.standing import Standing

_WORTH_ANOTHER_ROUND = 0.7
"""The share of the arcs that a round of dual ascent must get below."""
_SPARES_LOCAL_SEARCH = 0.1
"""No better tree is looked for in a round that leaves only this share of the arcs."""
_RESTARTS = 6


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
    first = first_instance(graph, is_terminal, root)
    best = BestArborescence(first.reduced(), report)
    search(best, budget)
    return best.solution(graph, subtree_of(*first.tree_on(best.nodes)))


def search(best: "BestArborescence", budget: Budget) -> None:
    """Until `best` is settled or the budget ends."""
    with suppress(OutOfTime):
        if not _settle_by_ascent(best, budget):
            from cytomine.solvers.arborescence.search import branch_and_cut  # Loads HiGHS.

            branch_and_cut(best.instance.rooted()[0], best, budget)
        best.raise_bound(math.inf)


@cache
def warm_up() -> None:
    """Call every kernel once, so that none is compiled or loaded in the middle of a search."""
    warm_up_instances()
    ring = np.arange(4, dtype=np.int32)
    instance = first_instance(Graph(ring, np.roll(ring, 1), np.ones(4), np.ones(4)), ring == 2, 0)
    problem = instance.rooted()[0]
    promising_arcs(problem, dual_ascent(problem, Budget()), math.inf)
    violated_cuts(problem, problem.cost, problem.terminals, Budget())
    grow_tree(problem, problem.cost)
    BestArborescence(instance, report_nothing).offer(ring >= 0)


class BestArborescence(Standing):
    instance: DirectedInstance

    def __init__(self, instance: DirectedInstance, report: Report) -> None:
        super().__init__(instance, report)
        self._polished: set[int] = set()

    def offer(self, nodes: Mask) -> None:
        if self.offer_as_is(nodes) and (key := digest(nodes)) not in self._polished:
            self._polished.add(key)
            self.offer_as_is(improve(self.instance, nodes))

    def offer_as_is(self, nodes: Mask) -> bool:
        """Whether the root reaches every terminal within these nodes."""
        nodes, arcs = self.instance.tree_on(nodes)
        if is_connected := len(arcs) == np.count_nonzero(nodes) - 1:
            self.keep_if_better(nodes, arcs, self.instance.cost_of(nodes, arcs))
        return bool(is_connected)


def first_instance(graph: Graph, is_terminal: Mask, root: int) -> DirectedInstance:
    nodes = np.arange(graph.node_count, dtype=np.int32)
    instance = DirectedInstance(*graph, np.zeros(len(nodes), np.bool_), 0.0, nodes, first_root=int(root))
    return instance.requiring(is_terminal | (nodes == root))


def _settle_by_ascent(best: BestArborescence, budget: Budget) -> bool:
    """Shrink `best.instance`. True if that alone proves the best arborescence optimal."""
    while (instance := best.instance).is_terminal.sum() > 1:
        problem = instance.rooted()[0]
        if best.total == math.inf:
            best.offer_as_is(whole_tree(problem))
        dual = dual_ascent(problem, budget)
        best.raise_bound(dual.bound)
        arcs, last_cutoff = np.ones(len(problem.cost), np.bool_), math.inf
        trees = _trees_near(instance, problem, dual)
        while dual.bound <= best.cutoff and arcs.sum() >= _SPARES_LOCAL_SEARCH * len(arcs):
            budget.check()
            if (tree := next(trees, None)) is None:
                break
            best.offer_as_is(tree)
            if dual.bound <= best.cutoff < last_cutoff:
                arcs, last_cutoff = promising_arcs(problem, dual, best.cutoff), best.cutoff
        if dual.bound > best.cutoff:
            return True
        best.instance = left = instance.keeping(arcs).reduced()
        if left.is_terminal.sum() > 1 and len(left.u) > _WORTH_ANOTHER_ROUND * len(arcs):
            return False
    best.offer_as_is(instance.is_terminal)
    return True


def _trees_near(instance: DirectedInstance, problem: Problem, dual: Dual) -> Iterator[Mask]:
    """Trees along the arcs that a finished ascent has saturated, the quickest to find first."""
    yield whole_tree(problem, dual.reduced == 0)
    # The nodes on saturated paths are few, so local search among them is cheap enough to repeat.
    saturated = promising_arcs(problem, dual, dual.bound)
    is_core = mask_of(problem.head[saturated], problem.node_count) | instance.is_terminal
    arcs = is_core[problem.tail] & is_core[problem.head]
    core, core_problem = instance.with_edges(arcs), problem.keeping(arcs)
    random, trees = np.random.default_rng(0), []
    for _ in range(_RESTARTS):
        noise = random.uniform(1, 1.5, problem.node_count)[core_problem.head]
        noisy = core_problem._replace(cost=core_problem.cost * noise)
        trees.append(improve(core, whole_tree(noisy, saturated[arcs])))
        yield trees[-1]
    yield improve(instance, min(trees, key=lambda tree: core.cost_of(*core.tree_on(tree))))
