"""What is left when the quick steps fail. The instance's own properties decide what is tried first."""

import math
from functools import partial

import numpy as np

from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.adjacency import adjacency
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.steiner.hard.improving import Improver
from cytomine.solvers.steiner.hard.race import Race
from cytomine.solvers.steiner.hard.subsets import search as subsets
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.reductions.apply import Rules, reduce, warm_up_thoroughly
from cytomine.solvers.steiner.shrinking import shrink, shrink_thoroughly

_FEW_HOPS = 6
"""Where terminals are on average this near the root, as on interactomes, a few rounds of cuts often do."""
_MANY_EDGES = 50_000
_WORTH_A_RESTART = 0.9
"""The share of the edges that a better tree must bring the instance below."""

# The steps (see `race.py`) that each stage may take:
_CUTS_FIRST, _CUTS_FIRST_PER_EDGE = 200_000_000, 20_000
_IMPROVING_FIRST_PER_EDGE = 3000
_BEFORE_IMPROVING, _BEFORE_CUTS = 5_000_000, 60_000_000
_WINDOW, _SUPPORT = 20_000_000, 100_000_000


def settle(best: BestTree, budget: Budget, rules: Rules) -> None:
    """Improve `best` until it is optimal, or the budget raises OutOfTime."""
    is_small_world = _mean_hops(best.instance) <= _FEW_HOPS
    race = Race(best, budget, min(_CUTS_FIRST, _CUTS_FIRST_PER_EDGE * max(1000, len(best.instance.u))))
    if is_small_world:
        race.run_with_cuts(may_stall=True)
    if best.is_settled:
        return
    budget.load(partial(warm_up, rules))
    race.most_steps = math.inf
    improver = Improver(best, partial(_search_briefly, budget=budget, rules=rules, most_steps=_WINDOW))
    improving = improver.turns(wanders=is_small_world)
    if len(best.instance.u) > _MANY_EDGES:  # Shrinking will take long, and does little with a poor tree.
        race.enter(improving)
        race.run(_IMPROVING_FIRST_PER_EDGE * len(best.instance.u))
    shrink_thoroughly(best, budget, rules)
    total, edge_count = best.total, len(best.instance.u)
    race.start_exact_searches()
    race.run(_BEFORE_IMPROVING)
    race.enter(improving)
    race.run(_BEFORE_CUTS)
    if not best.is_settled and best.total < total:
        shrink_thoroughly(best, budget, rules)
        if len(best.instance.u) < _WORTH_A_RESTART * edge_count:
            race.start_exact_searches()
    race.run_with_cuts(partial(_search_support, best, budget, rules))


def warm_up(rules: Rules) -> None:
    """Call every kernel once that only hard instances need."""
    warm_up_thoroughly(rules)
    subsets.warm_up()


def _mean_hops(instance: Instance) -> float:
    lists = adjacency(instance.node_count, *instance.graph.both_ways()[:2])
    hops = distances(lists, np.ones(len(lists.arc)), instance.ranked_terminals[:1])
    return float(hops[instance.is_terminal].mean())


def _search_support(best: BestTree, budget: Budget, rules: Rules, nodes: Mask) -> int:
    """The nodes of a fractional answer are few, and often hold an optimal tree."""
    instance = best.instance
    part = best.apart(instance.keeping(nodes[instance.u] & nodes[instance.v]), best.total)
    steps = _search_briefly(part, budget, rules, _SUPPORT)
    if part.total < best.total:
        best.adopt(part.nodes, part.total)
    return steps


def _search_briefly(part: BestTree, budget: Budget, rules: Rules, most_steps: int) -> int:
    """A bounded search of a small part of the instance. Returns its steps."""
    part.instance = reduce(part.instance, rules, budget)
    steps = shrink(part, budget, rules)
    if not part.is_settled:
        steps += shrink_thoroughly(part, budget, rules)
    race = Race(part, budget, most_steps)
    race.start_exact_searches()
    race.run(_BEFORE_IMPROVING)
    race.run_with_cuts()
    return steps + race.steps
