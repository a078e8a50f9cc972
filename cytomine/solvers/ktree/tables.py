"""Dynamic programmes that merge tables of costs by size, in linear memory.

All tables lie in one array, where a merged table grows over those that it has absorbed. What a merge read is
logged for the way back, but only for one batch of merges: earlier batches are undone and run again.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, indices
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import subroutine

LOG_ENTRIES = 1 << 20
WORK_PER_BATCH = 1 << 26

Merge = Callable[[int], int]
"""Runs merges from this place in their order until the log is full, and returns the next place."""


class Batch(NamedTuple):
    start: int
    stop: int
    overwritten: tuple[Ints, Floats] | None
    """The columns that it changed, and what they held. The last batch needs none: its log is at hand."""


def new_log(cost: Floats, k: int) -> Floats:
    """Room for any one merge, and for all of them if they are few."""
    states, columns = cost.shape
    return np.empty((states, min(2 * k * columns, max(LOG_ENTRIES // states, 2 * columns))))


def merge_all(cost: Floats, merge: Merge, count: int, budget: Budget | None) -> list[Batch]:
    """Run all the merges, of which there are `count`. The budget is checked between batches."""
    batches, start, before = [], 0, cost.copy()
    while (stop := merge(start)) < count:
        changed = indices(np.any(before != cost, axis=0))
        batches.append(Batch(start, stop, (changed, before[:, changed])))
        before[:, changed], start = cost[:, changed], stop
        if budget:
            budget.check()
    if batches:
        cost[:] = before
    return [*batches, Batch(start, stop, None)]


def way_back(
    cost: Floats, merge: Merge, batches: list[Batch], matters: Callable[[slice], bool], budget: Budget | None
) -> Iterator[tuple[int, int]]:
    """Yield the places of the batches that matter, last first, each while its log is at hand."""
    for start, stop, overwritten in reversed(batches):
        if overwritten:
            columns, before = overwritten
            cost[:, columns] = before
            if not matters(slice(start, stop)):
                continue
            if budget:
                budget.check()
            merge(start)
            cost[:, columns] = before
        yield start, stop


@subroutine
def copy_plus(target: Floats, costs: Floats, extra: float) -> None:
    """Set each entry of the target to the matching cost plus the extra."""
    for entry in range(len(target)):
        target[entry] = costs[entry] + extra


@subroutine
def lower(target: Floats, costs: Floats, extra: float) -> None:
    """Lower each entry of the target to the matching cost plus the extra."""
    for entry in range(min(len(target), len(costs))):
        target[entry] = min(target[entry], costs[entry] + extra)
