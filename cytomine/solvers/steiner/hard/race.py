"""Searches take turns by the work that they have done, not by the clock, so that runs repeat.

Each yields the steps of a piece of work, times a handicap if it has found itself to make little headway.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.hard.branching import Branching
from cytomine.solvers.steiner.hard.subsets.search import SubsetSearch, TooLarge
from cytomine.solvers.steiner.incumbent import BestTree

Turns = Iterator[tuple[int, float]]
"""The steps of each piece of work, and the handicap. 100 million steps take about a second."""

HANDICAP = 8
_FAVOUR = 0.5
"""The handicap of a search that is doing well."""
_EXPLORING_SHARE = 0.25
"""Of the work of branch and cut, how much may go into searching the nodes of its fractional answers."""
_TRIAL, _TRIAL_PER_EDGE = 5_000_000, 1000
"""The steps that branching needs to tell how long it will take."""
_LONG_SEARCH = 1_000_000_000
"""If it will take several times these steps, that is its handicap."""


class _Over(Exception):
    """Unwinds branch and cut."""


class Race:
    def __init__(self, best: BestTree, budget: Budget, most_steps: float = math.inf) -> None:
        self._best, self._budget, self.most_steps = best, budget, most_steps
        self._exact: list[Turns] = []
        self._cuts_help = False
        self._charged: dict[Turns, float] = {}
        self._now = 0.0
        self.steps = 0

    @property
    def is_over(self) -> bool:
        return self._best.is_settled or self.steps >= self.most_steps

    def enter(self, turns: Turns) -> None:
        self._charged[turns] = self._now

    def start_exact_searches(self) -> None:
        """On the present instance, in the place of any that have started on an earlier one."""
        for turns in self._exact:
            self._charged.pop(turns, None)
        self._exact = [_by_subsets(self._best, self._budget), _by_branching(self._best, self._budget)]
        for turns in self._exact:
            self.enter(turns)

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
            self.run(steps * (_FAVOUR if self._cuts_help else HANDICAP / 2))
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


def _by_subsets(best: BestTree, budget: Budget) -> Turns:
    while not best.is_settled:
        own = best.following(best.instance)
        ceiling = own.cutoff or math.ulp(0.0)  # Nothing could scale 0.
        try:
            search = SubsetSearch(own.instance.graph, own.instance.is_terminal, ceiling, own.step, budget)
            for steps in search.steps():
                yield steps, HANDICAP if search.is_exploding else _FAVOUR
                own.catch_up()
                search.lower_ceiling(own.cutoff)
        except TooLarge:
            return
        if search.tree is not None:
            own.offer_as_is(search.tree)
        if own.cost > ceiling / 2:  # Or else costs were rounded too coarsely for this tree.
            own.raise_bound(math.inf)
        yield 1, 1


def _by_branching(best: BestTree, budget: Budget) -> Turns:
    search, work, trial = Branching(best, budget), 0, _TRIAL + _TRIAL_PER_EDGE * len(best.instance.u)
    for steps in search.steps():
        work += steps
        expected = work / max(search.done, 1e-9) if work > trial else 0
        yield steps, min(max(1, expected / _LONG_SEARCH), 4 * HANDICAP)
