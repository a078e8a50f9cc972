"""What is left when the quick steps fail. The instance's own properties decide what is tried first."""

import numpy as np

from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.adjacency import adjacency
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.steiner.hard.race import Race
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.reductions.apply import Rules

_FEW_HOPS = 6
"""Where terminals are on average this near the root, as on interactomes, a few rounds of cuts often do."""
_CUTS_FIRST, _CUTS_FIRST_PER_EDGE = 200_000_000, 20_000
"""The steps (see `race.py`) that those rounds may take."""
_CORE_PER_EDGE = 5000
"""The steps that they may take on a core, which only has to yield a good tree."""


def settle(best: BestTree, budget: Budget, rules: Rules) -> None:
    """Improve `best` until it is optimal, or the budget raises OutOfTime."""
    is_small_world = _mean_hops(best.instance) <= _FEW_HOPS
    race = Race(best, budget, min(_CUTS_FIRST, _CUTS_FIRST_PER_EDGE * max(1000, len(best.instance.u))))
    if is_small_world:
        race.run_with_cuts(may_stall=True)
    if not best.is_settled:
        from cytomine.solvers.steiner.hard.stages import run_stages  # Interactomes are spared the import.

        run_stages(race, best, budget, rules, is_small_world=is_small_world)


def try_cuts(core: BestTree, budget: Budget) -> None:
    """A few rounds of branch and cut, where those are likely to do."""
    if _mean_hops(core.instance) <= _FEW_HOPS:
        Race(core, budget, _CORE_PER_EDGE * max(1000, len(core.instance.u))).run_with_cuts()


def _mean_hops(instance: Instance) -> float:
    lists = adjacency(instance.node_count, *instance.graph.both_ways()[:2])
    hops = distances(lists, np.ones(len(lists.arc)), instance.ranked_terminals[:1])
    return float(hops[instance.is_terminal].mean())
