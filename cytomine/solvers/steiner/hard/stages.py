"""The order in which reductions, better trees and the exact searches are brought in."""

import math
from functools import partial

from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.hard.exact import exact_searches
from cytomine.solvers.steiner.hard.improving import Improver
from cytomine.solvers.steiner.hard.race import Race
from cytomine.solvers.steiner.hard.subsets import search as subsets
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.reductions.apply import Rules, reduce, warm_up_thoroughly
from cytomine.solvers.steiner.shrinking import shrink, shrink_thoroughly

_MANY_EDGES = 50_000
_WORTH_A_RESTART = 0.9
"""The share of the edges that a better tree must bring the instance below."""

# The steps (see `race.py`) that each stage may take:
_IMPROVING_FIRST_PER_EDGE = 3000
_BEFORE_IMPROVING, _BEFORE_CUTS = 5_000_000, 60_000_000
_WINDOW, _SUPPORT = 20_000_000, 100_000_000


def run_stages(race: Race, best: BestTree, budget: Budget, rules: Rules, *, is_small_world: bool) -> None:
    """Until `best` is settled, or the budget raises OutOfTime."""
    budget.load(partial(warm_up, rules))
    race.most_steps = math.inf
    improver = Improver(best, partial(_search_briefly, budget=budget, rules=rules, most_steps=_WINDOW))
    improving = improver.turns(wanders=is_small_world)
    if len(best.instance.u) > _MANY_EDGES:  # Shrinking will take long, and does little with a poor tree.
        race.enter(improving)
        race.run(_IMPROVING_FIRST_PER_EDGE * len(best.instance.u))
    shrink_thoroughly(best, budget, rules)
    total, edge_count = best.total, len(best.instance.u)
    race.enter(*(searches := exact_searches(best, budget)))
    race.run(_BEFORE_IMPROVING)
    race.enter(improving)
    race.run(_BEFORE_CUTS)
    if not best.is_settled and best.total < total:
        shrink_thoroughly(best, budget, rules)
        if len(best.instance.u) < _WORTH_A_RESTART * edge_count:
            race.withdraw(*searches)
            race.enter(*exact_searches(best, budget))
    race.run_with_cuts(partial(_search_support, best, budget, rules))


def warm_up(rules: Rules) -> None:
    """Call every kernel once that only hard instances need."""
    warm_up_thoroughly(rules)
    subsets.warm_up()


def _search_support(best: BestTree, budget: Budget, rules: Rules, nodes: Mask) -> int:
    """The nodes of a fractional answer are few, and often hold an optimal tree."""
    instance = best.instance
    part = best.apart(instance.keeping(nodes[instance.u] & nodes[instance.v]), best.total)
    steps = _search_briefly(part, budget, rules, _SUPPORT)
    best.adopt_if_better(part)
    return steps


def _search_briefly(part: BestTree, budget: Budget, rules: Rules, most_steps: int) -> int:
    """A bounded search of a small part of the instance. Returns its steps."""
    part.instance = reduce(part.instance, rules, budget)
    steps = shrink(part, budget, rules)
    if not part.is_settled:
        steps += shrink_thoroughly(part, budget, rules)
    race = Race(part, budget, most_steps)
    race.enter(*exact_searches(part, budget))
    race.run(_BEFORE_IMPROVING)
    race.run_with_cuts()
    return steps + race.steps
