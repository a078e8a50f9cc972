"""Searches take turns by the work that they have done, not by the clock, so that runs repeat.

Each yields the steps of a piece of work, times a handicap if it has found itself to make little headway.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.incumbent import BestTree

Turns = Iterator[tuple[int, float]]
"""The steps of each piece of work, and the handicap. 100 million steps take about a second."""

HANDICAP = 8
FAVOUR = 0.5
"""The handicap of a search that is doing well."""
_EXPLORING_SHARE = 0.25
"""Of the work of branch and cut, how much may go into searching the nodes of its fractional answers."""


class _Over(Exception):
    """Unwinds branch and cut."""


class Race:
    def __init__(self, best: BestTree, budget: Budget, most_steps: float = math.inf) -> None:
        self._best, self._budget, self.most_steps = best, budget, most_steps
        self._cuts_help = False
        self._charged: dict[Turns, float] = {}
        self._now = 0.0
        self.steps = 0

    @property
    def is_over(self) -> bool:
        return self._best.is_settled or self.steps >= self.most_steps

    def enter(self, *searches: Turns) -> None:
        self._charged.update(dict.fromkeys(searches, self._now))

    def withdraw(self, *searches: Turns) -> None:
        for turns in searches:
            self._charged.pop(turns, None)

    def run(self, charge: float) -> None:
        """Let each search that has entered do this much more."""
        self._now += charge
        while self._charged and not self.is_over:
            turns = min(self._charged, key=self._charged.__getitem__)
            if self._charged[turns] >= self._now:
                return
            self._budget.check()
            steps, handicap = next(turns, (0, 0))
            self.steps += steps
            self._charged[turns] += steps * handicap
            if not handicap:
                del self._charged[turns]

    def run_with_cuts(self, explore: Callable[[Mask], int] | None = None, *, may_stall: bool = False) -> None:
        """To the end, with branch and cut setting the pace. It has a handicap until it raises the bound."""
        from cytomine.solvers.arborescence.search import Watch, branch_and_cut  # Loads HiGHS.

        best, last_bound, credit = self._best, self._best.bound, 0.0

        def spend(steps: int) -> None:
            nonlocal last_bound, credit
            credit += _EXPLORING_SHARE * steps
            self._cuts_help |= best.bound > last_bound
            self.steps += steps
            self.run(steps * (FAVOUR if self._cuts_help else HANDICAP / 2))
            last_bound = best.bound
            if self.is_over:
                raise _Over

        def explore_on_credit(nodes: Mask) -> None:
            nonlocal credit
            if explore and credit > 0:
                steps = explore(nodes)
                credit -= steps
                spend(steps)

        watch = Watch(spend, explore_on_credit)
        with suppress(_Over):
            if not self.is_over and branch_and_cut(
                best.instance.rooted()[0], best, self._budget, may_stall=may_stall, watch=watch
            ):
                best.raise_bound(math.inf)
