"""Dual ascent bounds the cost from below, a heuristic on the arcs that it saturates bounds it from
above, and whatever cannot fit between the two is deleted.
"""

import math

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import grow_tree, whole_tree
from cytomine.solvers.arrays import mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.names import REDUCED_COST
from cytomine.solvers.steiner.reductions.apply import Rules, reduce, reduce_thoroughly

_WORTH_ANOTHER_ROUND, _WORTH_ANOTHER_THOROUGH_ROUND = 0.7, 0.85
"""The share of the edges that a round must get below."""
_SPARES_LOCAL_SEARCH = 0.3
"""Local search is slow on a large graph, and is skipped if only this share of the edges is left."""
_ROOTS_PER_ROUND = 3


def shrink(best: BestTree, budget: Budget, rules: Rules) -> int:
    """Shrink `best.instance`, or settle it, by what is quick even on an interactome. Returns the steps."""
    work = 0
    while True:
        before = len(best.instance.u)
        work += _steps(best)
        _ascend(best, budget, 0)
        if best.is_settled:
            return work
        best.instance = reduce(best.instance, rules, budget)
        if best.instance.is_terminal.sum() > 1 and len(best.instance.u) > _WORTH_ANOTHER_ROUND * before:
            return work


def shrink_thoroughly(best: BestTree, budget: Budget, rules: Rules) -> int:
    """With more rules, and from several roots."""
    rank, work = 0, 0
    best.instance = reduce_thoroughly(best.instance, budget, rules)
    while True:
        before = len(best.instance.u)
        for _ in range(_ROOTS_PER_ROUND):
            rank, work = rank + 1, work + _steps(best)
            _ascend(best, budget, rank)
            if best.is_settled:
                return work
        best.instance = reduce_thoroughly(best.instance, budget, rules)
        if (
            best.instance.is_terminal.sum() > 2
            and len(best.instance.u) > _WORTH_ANOTHER_THOROUGH_ROUND * before
        ):
            return work


def _steps(best: BestTree) -> int:
    """Roughly what an ascent and its share of the rules take."""
    return 100_000 + 150 * len(best.instance.u)


def _ascend(best: BestTree, budget: Budget, rank: int) -> None:
    """One ascent, from the terminal of that rank."""
    instance = best.instance
    if (terminal_count := int(instance.is_terminal.sum())) == 1:
        best.offer_as_is(instance.is_terminal)
        best.raise_bound(math.inf)
        return
    problem, edge_of_arc = instance.rooted(rank % terminal_count)
    if best.total == math.inf and (first_tree := grow_tree(problem, problem.cost)) is not None:
        best.offer_as_is(first_tree)
    dual = dual_ascent(problem, budget)
    best.raise_bound(dual.bound)
    if best.is_settled:
        return
    budget.check()
    tree = whole_tree(problem, dual.reduced == 0)
    last_cutoff = math.inf
    for offer in (best.offer_as_is, best.offer):
        offer(tree)
        best.raise_bound(math.inf if terminal_count == 2 else dual.bound)  # A saturated path is a shortest.
        if best.is_settled:
            return
        budget.check()
        if best.cutoff < last_cutoff:
            last_cutoff = best.cutoff
            edges = mask_of(edge_of_arc[promising_arcs(problem, dual, best.cutoff)], len(instance.u))
        if edges.mean() < _SPARES_LOCAL_SEARCH:
            break
    best.instance = instance.keeping(edges).booked(REDUCED_COST, since=instance)
