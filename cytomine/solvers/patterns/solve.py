"""Mine at the support that was asked for, and meanwhile learn which support would finish."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cytomine.solvers.budget import Budget
from cytomine.solvers.patterns.contraction import Collection, Contracted, contract
from cytomine.solvers.patterns.found import Found, Store, joined
from cytomine.solvers.patterns.ranking import rank
from cytomine.solvers.patterns.search import Search, Wanted
from cytomine.solvers.patterns.significance import Model, model_of

_LADDER_SHARE, _LADDER_DELAY = 1 / 3, 1 / 30
"""The ladder gets this share of the time, once the search has had that share, or a second, to itself."""
_RUNG_GROWTH = 4
"""Each rung aims at this many times the work of the last."""


class Mined(NamedTuple):
    kept: Found
    """All that were found, unless memory was too short."""
    pattern_count: int
    is_finished: bool
    finished_support: int | None = None
    """Of an unfinished search: the lowest support at which one finished."""


class _Tally:
    """What searches have found."""

    def __init__(self, network_count: int) -> None:
        self.store, self.by_support = Store(network_count), np.zeros(network_count + 1, np.int64)

    def add(self, found: Found) -> None:
        self.store.add(found)
        self.by_support += np.bincount(found.support, minlength=len(self.by_support))

    @property
    def count(self) -> int:
        return int(self.by_support.sum())


class _Ladder:
    """Whole searches at ever lower supports.

    A depth-first search that is cut short has seen one corner. With these, the best-supported patterns
    are all there, and the support that we suggest has been seen to finish.
    """

    def __init__(self, contracted: Contracted, model: Model, goal: Wanted) -> None:
        self._contracted, self._model, self._goal = contracted, model, goal
        self._networks = len(contracted.edge_counts)
        self.support = int(contracted.support.max(initial=0)) + 1
        """All patterns of this support or more are in `tally`."""
        self.tally = _Tally(self._networks)
        self._slices, self._stride = 1, 1
        self._rung: tuple[Search, _Tally, int] | None = None

    def advance(self) -> bool:
        """Do a slice of work, if any is left."""
        if (rung := self._rung or self._next_rung()) is None:
            return False
        search, tally, slices = rung
        tally.add(search.advance())
        self._rung = search, tally, slices + 1
        if search.is_finished:
            self.tally.add(tally.store.everything())
            self.tally.by_support[: self.support] = tally.by_support[: self.support]
            self.support = search.wanted.min_support
            growth = math.log(max(1.0, (slices + 1) / self._slices), _RUNG_GROWTH)
            aimed = int(self._stride / max(0.5, growth))
            self._slices, self._stride = slices + 1, max(1, min(aimed, self.support // 20))
            self._rung = None
        return True

    def _next_rung(self) -> tuple[Search, _Tally, int] | None:
        support = max(self.support - self._stride, self._goal.min_support + 1)
        if support >= self.support:
            return None
        wanted = self._goal._replace(min_support=support, max_support=self.support - 1)
        return Search(self._contracted, self._model, wanted), _Tally(self._networks), 0


def mine(contracted: Contracted, wanted: Wanted, budget: Budget, report: Callable[[int], None]) -> Mined:
    """`report` hears how many patterns have been found."""
    model = model_of(contracted)
    search, tally = Search(contracted, model, wanted), _Tally(len(contracted.edge_counts))
    ladder = _Ladder(contracted, model, wanted)
    # The clock shares out the time, which changes nothing in a search that finishes.
    ladder_due = time.monotonic() + min(1.0, _LADDER_DELAY * budget.seconds_left)

    def uses_ladder() -> bool:
        # What is maximal at a higher support need not be so at this one.
        return not search.is_finished and not wanted.maximal

    def count() -> int:
        """Of the patterns that would be returned now."""
        if uses_ladder():
            return int(tally.by_support[: ladder.support].sum()) + ladder.tally.count
        return tally.count

    while True:
        if (started := time.monotonic()) > ladder_due and ladder.advance():
            ladder_due += (time.monotonic() - started) / _LADDER_SHARE
        else:
            tally.add(search.advance())
        report(count())
        if search.is_finished or not budget.seconds_left:
            break
    kept = tally.store.everything()
    if search.is_finished or ladder.support > contracted.support.max():
        return Mined(kept, count(), search.is_finished)
    if uses_ladder():
        kept = joined([ladder.tally.store.everything(), kept.where(kept.support < ladder.support)])
    return Mined(kept, count(), False, ladder.support)


def warm_up() -> None:
    """Run every kernel once, on two networks of one loop each."""
    nodes, zeros = np.arange(2, dtype=np.int32), np.zeros(2, np.int32)
    contracted = contract(Collection(2, 1, False, nodes, nodes, nodes, nodes, zeros), 2, False, Budget())
    rank(mine(contracted, Wanted(2, 2, 1, False), Budget(), lambda _: None).kept, contracted, 1, Budget())
