"""The exact searches that run beside branch and cut, and how each judges its own headway."""

import math

from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.hard.branching import Branching
from cytomine.solvers.steiner.hard.race import FAVOUR, HANDICAP, Turns
from cytomine.solvers.steiner.hard.subsets.search import SubsetSearch, TooLarge
from cytomine.solvers.steiner.incumbent import BestTree

_TRIAL, _TRIAL_PER_EDGE = 5_000_000, 1000
"""The steps that branching needs to tell how long it will take."""
_LONG_SEARCH = 1_000_000_000
"""If it will take several times these steps, that is its handicap."""


def exact_searches(best: BestTree, budget: Budget) -> tuple[Turns, Turns]:
    """Each stays on the instance that `best` has at its first turn."""
    return by_subsets(best, budget), by_branching(best, budget)


def by_subsets(best: BestTree, budget: Budget) -> Turns:
    while not best.is_settled:
        own = best.following()
        ceiling = own.cutoff or math.ulp(0.0)  # Nothing could scale 0.
        try:
            search = SubsetSearch(own.instance.graph, own.instance.is_terminal, ceiling, own.step, budget)
            for steps in search.steps():
                yield steps, HANDICAP if search.is_exploding else FAVOUR
                own.catch_up()
                search.lower_ceiling(own.cutoff)
        except TooLarge:
            return
        if search.tree is not None:
            own.offer_as_is(search.tree)
        if own.cost > ceiling / 2:  # Or else costs were rounded too coarsely for this tree.
            own.raise_bound(math.inf)
        yield 1, 1


def by_branching(best: BestTree, budget: Budget) -> Turns:
    search, work, trial = Branching(best, budget), 0, _TRIAL + _TRIAL_PER_EDGE * len(best.instance.u)
    for steps in search.steps():
        work += steps
        expected = work / max(search.done, 1e-9) if work > trial else 0
        yield steps, min(max(1, expected / _LONG_SEARCH), 4 * HANDICAP)
