"""Dual ascent bounds the cost from below, a heuristic on the arcs that it saturates bounds it from
above, and whatever cannot fit between the two is deleted.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.elimination import least_extra_costs
from cytomine.solvers.arborescence.heuristic import grow_tree, whole_tree
from cytomine.solvers.arrays import Floats, Ints, Mask, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.names import REDUCED_COST
from cytomine.solvers.steiner.reductions.apply import Rules, reduce, reduce_thoroughly

CoreSearch = Callable[[BestTree], None]
"""Searches a small part of the instance, with a bounded effort."""

_WORTH_ANOTHER_ROUND, _WORTH_ANOTHER_THOROUGH_ROUND = 0.7, 0.85
"""The share of the edges that a round must get below."""
_SPARES_LOCAL_SEARCH = 0.3
"""Local search is slow on a large graph, and is skipped if only this share of the edges is left."""
_ROOTS_PER_ROUND = 3
_LEAST_CORE, _CORE_PER_TERMINAL = 500, 20
"""So many arcs of the lowest extra costs nearly always hold an optimal tree of an interactome."""
_WORTH_A_CORE = 0.25
"""The most that a core may be of the arcs that the bounds leave."""


class _Ascent(NamedTuple):
    """One that has not settled its instance."""

    instance: Instance
    bound: float
    tree: Mask
    """On the arcs that it saturated."""
    extra: Floats
    """For each arc that a better tree may need, the least that a tree with it costs beyond the bound."""
    edge_of_arc: Ints

    def edges_up_to(self, extra: float) -> Mask:
        return mask_of(self.edge_of_arc[self.extra <= extra], len(self.instance.u))


def shrink(best: BestTree, budget: Budget, rules: Rules, search_core: CoreSearch | None = None) -> int:
    """Shrink `best.instance`, or settle it, by what is quick even on an interactome. Returns the steps."""
    work, has_searched_core = 0, False
    while True:
        before = len(best.instance.u)
        work += _steps(best)
        if ascent := _ascend(best, budget, 0):
            # A later ascent would point to much the same core, and local search would not beat its tree.
            if search_core and not has_searched_core:
                has_searched_core = _try_core(best, ascent, search_core)
            _narrow(best, ascent, budget, polishes=not has_searched_core)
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
            if ascent := _ascend(best, budget, rank):
                _narrow(best, ascent, budget, polishes=True)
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


def _ascend(best: BestTree, budget: Budget, rank: int) -> _Ascent | None:
    """From the terminal of that rank. None if that settles the instance."""
    instance = best.instance
    if (terminal_count := int(instance.is_terminal.sum())) == 1:
        best.offer_as_is(instance.is_terminal)
        best.raise_bound(math.inf)
        return None
    if best.total < math.inf:
        budget.check()
    problem, edge_of_arc = instance.rooted(rank % terminal_count)
    if best.total == math.inf and (first_tree := grow_tree(problem, problem.cost)) is not None:
        best.offer_as_is(first_tree)
    dual = dual_ascent(problem, budget)
    best.raise_bound(dual.bound)
    if best.is_settled:
        return None
    budget.check()
    best.offer_as_is(tree := whole_tree(problem, dual.reduced == 0))
    best.raise_bound(math.inf if terminal_count == 2 else dual.bound)  # A saturated path is a shortest.
    if best.is_settled:
        return None
    budget.check()
    extra = least_extra_costs(problem, dual, best.cutoff - dual.bound)
    is_open = extra <= best.cutoff - dual.bound
    return _Ascent(instance, dual.bound, tree, extra[is_open], edge_of_arc[is_open])


def _try_core(best: BestTree, ascent: _Ascent, search_core: CoreSearch) -> bool:
    """Search the arcs of the lowest extra costs alone, if they are few. Returns whether they were."""
    extra, most = ascent.extra, _WORTH_A_CORE * len(ascent.extra)
    size = max(_LEAST_CORE, _CORE_PER_TERMINAL * int(ascent.instance.is_terminal.sum()))
    if size > most:
        return False
    width = float(extra[extra < np.partition(extra, size)[size]].max(initial=0.0))
    if np.count_nonzero(extra <= width) > most:
        return False
    core = best.apart(ascent.instance.keeping(ascent.edges_up_to(width)), best.total)
    try:
        search_core(core)
    finally:
        best.adopt_if_better(core)
    if core.is_settled:  # So a better tree needs some other arc.
        best.raise_bound(ascent.bound + extra[extra > width].min())
    return True


def _narrow(best: BestTree, ascent: _Ascent, budget: Budget, *, polishes: bool) -> None:
    """Delete the edges that no better tree needs, if need be after local search."""
    if polishes and ascent.edges_up_to(math.inf).mean() >= _SPARES_LOCAL_SEARCH:
        budget.check()
        best.offer(ascent.tree)
    best.raise_bound(ascent.bound)
    if not best.is_settled:
        budget.check()
        edges = ascent.edges_up_to(best.cutoff - ascent.bound)
        best.instance = ascent.instance.keeping(edges).booked(REDUCED_COST, since=ascent.instance)
