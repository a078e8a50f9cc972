"""A good tree at once, then the proof.

The instance is shrunk between a lower and an upper bound while that pays (`shrinking.py`). The upper one
comes from solving a small core. That settles most, and the rest go to the exact searches in `hard/`.
"""

import math
from contextlib import suppress
from functools import cache, partial

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.arborescence.separation import violated_cuts
from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph, Report, Solution, report_nothing, subtree_of
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.instance import first_instance, warm_up_instances, with_components_joined
from cytomine.solvers.steiner.local_search import improve
from cytomine.solvers.steiner.reductions.apply import Rules, reduce
from cytomine.solvers.steiner.reductions.hub import around_hub
from cytomine.solvers.steiner.shrinking import shrink


def solve(
    graph: Graph, is_terminal: Mask, budget: Budget, report: Report = report_nothing, rules: Rules = None
) -> Solution:
    """The cheapest tree over the terminals of each component. No cost is negative."""
    first = first_instance(graph, is_terminal)
    sparser = around_hub(first).booked("least-cost", since=first) if rules is None else first
    best = BestTree(reduce(with_components_joined(sparser), rules, budget), report)
    search(best, budget, rules)
    return best.solution(graph, subtree_of(*first.tree_on(best.nodes)))


def search(best: BestTree, budget: Budget, rules: Rules = None) -> None:
    """Until `best` is settled or the budget ends. Its terminals must be connected."""
    with suppress(OutOfTime):
        shrink(best, budget, rules, partial(_search_core, budget=budget, rules=rules))
        if not best.is_settled:
            from cytomine.solvers.steiner.hard.settle import settle  # Most runs are spared the import.

            settle(best, budget, rules)


def _search_core(core: BestTree, budget: Budget, rules: Rules) -> None:
    core.instance = reduce(core.instance, rules, budget)
    shrink(core, budget, rules)
    if not core.is_settled:
        from cytomine.solvers.steiner.hard.settle import try_cuts

        try_cuts(core, budget)


@cache
def warm_up() -> None:
    """Call every kernel once, but for those that only hard instances need: `settle` loads them."""
    warm_up_instances()
    ring = np.arange(4, dtype=np.int32)
    instance = first_instance(Graph(ring, np.roll(ring, 1), np.ones(4), np.ones(4)), ring % 2 == 0)
    around_hub(instance)
    problem = instance.rooted()[0]
    promising_arcs(problem, dual_ascent(problem, Budget()), math.inf)
    violated_cuts(problem, problem.cost, problem.terminals, Budget())
    grow_tree(problem, problem.cost)
    improve(instance, *instance.tree_on(ring >= 0))
