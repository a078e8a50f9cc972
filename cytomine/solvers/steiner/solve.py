"""A good tree at once, then the proof.

Dual ascent bounds the cost from below, a heuristic on the arcs that it saturates bounds it from
above, and whatever cannot fit between the two is deleted. That is repeated while it pays, and
branch and cut settles the rest.
"""

import math
from contextlib import suppress
from functools import cache

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.arborescence.separation import violated_cuts
from cytomine.solvers.arrays import Mask, indices, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph, Report, Solution, Subtree, report_nothing
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.instance import first_instance, with_components_joined
from cytomine.solvers.steiner.local_search import improve
from cytomine.solvers.steiner.names import REDUCED_COST
from cytomine.solvers.steiner.reductions.apply import Rules, reduce

_WORTH_ANOTHER_ROUND = 0.7
"""The share of the edges that a round of dual ascent must get below."""
_SPARES_LOCAL_SEARCH = 0.3
"""Local search is slow on a large graph, and is skipped if only this share of the edges is left."""


def solve(
    graph: Graph, is_terminal: Mask, budget: Budget, report: Report = report_nothing, rules: Rules = None
) -> Solution:
    """The cheapest tree over the terminals of each component. No cost is negative."""
    first = first_instance(graph, is_terminal)
    best = BestTree(reduce(with_components_joined(first), rules, budget), report)
    with suppress(OutOfTime):
        if not _settle_by_ascent(best, budget, rules):
            from cytomine.solvers.arborescence.search import branch_and_cut  # Loads HiGHS.

            branch_and_cut(best.instance.rooted()[0], best, budget)
        best.raise_bound(math.inf)
    nodes, edges = first.tree_on(best.nodes)
    return best.solution(graph, Subtree(indices(nodes), np.sort(edges)))


@cache
def warm_up() -> None:
    """Call every kernel once, so that none is compiled or loaded in the middle of a search."""
    ring = np.arange(4, dtype=np.int32)
    instance = first_instance(Graph(ring, np.roll(ring, 1), np.ones(4), np.ones(4)), ring % 2 == 0)
    problem = instance.rooted()[0]
    promising_arcs(problem, dual_ascent(problem, Budget()), math.inf)
    violated_cuts(problem, problem.cost, problem.terminals, Budget())
    grow_tree(problem, problem.cost)
    improve(instance, *instance.tree_on(ring >= 0))


def _settle_by_ascent(best: BestTree, budget: Budget, rules: Rules) -> bool:
    """Shrink `best.instance`. True if that alone proves the best tree optimal."""
    while (instance := best.instance).is_terminal.sum() > 1:
        problem, edge_of_arc = instance.rooted()
        if best.total == math.inf and (first_tree := grow_tree(problem, problem.cost)) is not None:
            best.offer_as_is(first_tree)
        dual = dual_ascent(problem, budget)
        best.raise_bound(dual.bound)
        if dual.bound > best.cutoff:
            return True
        budget.check()
        tree = grow_tree(problem, np.where(dual.reduced == 0, problem.cost, np.inf))
        assert tree is not None  # A finished ascent saturates a path to every terminal.
        last_cutoff = math.inf
        for offer in (best.offer_as_is, best.offer):
            offer(tree)
            if dual.bound > best.cutoff:
                return True
            budget.check()
            if best.cutoff < last_cutoff:
                last_cutoff = best.cutoff
                edges = mask_of(edge_of_arc[promising_arcs(problem, dual, best.cutoff)], len(instance.u))
            if edges.mean() < _SPARES_LOCAL_SEARCH:
                break
        best.instance = reduce(instance.keeping(edges).booked(REDUCED_COST, since=instance), rules, budget)
        if best.instance.is_terminal.sum() > 1 and len(best.instance.u) > _WORTH_ANOTHER_ROUND * len(edges):
            return False
    best.offer_as_is(instance.is_terminal)
    return True
