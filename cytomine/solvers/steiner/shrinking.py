"""Dual ascent bounds the cost from below, a heuristic on the arcs that it saturates bounds it from
above, and whatever cannot fit between the two is deleted.
"""

import math
from collections.abc import Callable

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.elimination import least_extra_costs
from cytomine.solvers.arborescence.heuristic import grow_tree, whole_tree
from cytomine.solvers.arrays import Floats, Mask, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.names import REDUCED_COST
from cytomine.solvers.steiner.reductions.apply import Rules, reduce, reduce_thoroughly

_WORTH_ANOTHER_ROUND, _WORTH_ANOTHER_THOROUGH_ROUND = 0.7, 0.85
"""The share of the edges that a round must get below."""
_SPARES_LOCAL_SEARCH = 0.3
"""Local search is slow on a large graph, and is skipped if only this share of the edges is left."""
_ROOTS_PER_ROUND = 3
_LEAST_CORE, _CORE_PER_TERMINAL = 500, 20
"""In arcs."""
_WORTH_A_CORE = 0.25
"""The most that a core may be of the arcs that the bounds leave."""


CoreSearch = Callable[[BestTree], None]
"""Searches a small part of the instance, with a bounded effort."""


def shrink(best: BestTree, budget: Budget, rules: Rules, search_core: CoreSearch | None = None) -> int:
    """Shrink `best.instance`, or settle it, by what is quick even on an interactome. Returns the steps."""
    work = 0
    while True:
        before = len(best.instance.u)
        work += _steps(best)
        if _ascend(best, budget, 0, search_core):
            search_core = None  # The next ascent would point to much the same core.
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


def _ascend(best: BestTree, budget: Budget, rank: int, search_core: CoreSearch | None = None) -> bool:
    """One ascent, from the terminal of that rank. Returns whether a core was searched."""
    instance = best.instance
    if (terminal_count := int(instance.is_terminal.sum())) == 1:
        best.offer_as_is(instance.is_terminal)
        best.raise_bound(math.inf)
        return False
    problem, edge_of_arc = instance.rooted(rank % terminal_count)
    if best.total == math.inf and (first_tree := grow_tree(problem, problem.cost)) is not None:
        best.offer_as_is(first_tree)
    dual = dual_ascent(problem, budget)
    best.raise_bound(dual.bound)
    if best.is_settled:
        return False
    budget.check()
    best.offer_as_is(tree := whole_tree(problem, dual.reduced == 0))
    best.raise_bound(math.inf if terminal_count == 2 else dual.bound)  # A saturated path is a shortest.
    if best.is_settled:
        return False
    budget.check()
    extra = least_extra_costs(problem, dual, best.cutoff - dual.bound)

    def edges_up_to(slack: float) -> Mask:
        return mask_of(edge_of_arc[extra <= slack], len(instance.u))

    edges = edges_up_to(best.cutoff - dual.bound)
    width = _core_width(extra[extra <= best.cutoff - dual.bound], terminal_count) if search_core else None
    if search_core and width is not None:
        core = best.apart(instance.keeping(edges_up_to(width)), best.total)
        try:
            search_core(core)
        finally:
            best.adopt_if_better(core)
        # Any other tree has an arc that is not in the core.
        best.raise_bound(dual.bound + (extra[extra > width].min() if core.is_settled else 0.0))
    elif edges.mean() >= _SPARES_LOCAL_SEARCH:
        best.offer(tree)
        best.raise_bound(dual.bound)
    if not best.is_settled:
        budget.check()
        best.instance = instance.keeping(edges_up_to(best.cutoff - dual.bound)).booked(
            REDUCED_COST, since=instance
        )
    return width is not None


def _core_width(extra: Floats, terminal_count: int) -> float | None:
    """The most extra cost of the few arcs that nearly always hold an optimal tree, if they are few of these."""
    size = max(_LEAST_CORE, _CORE_PER_TERMINAL * terminal_count)
    if size > _WORTH_A_CORE * len(extra):
        return None
    width = float(extra[extra < np.partition(extra, size)[size]].max(initial=0.0))
    return width if np.count_nonzero(extra <= width) <= _WORTH_A_CORE * len(extra) else None
