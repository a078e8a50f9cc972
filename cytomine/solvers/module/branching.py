"""Branch and bound over instances, for what is too large or too loose for branch and cut."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.limits import Limits
from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.module.forests import spanning
from cytomine.solvers.module.incumbent import PrizeStanding
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.standing import Standing

_MOST_PARTS = 300
"""With more parts waiting, the search goes depth first, which keeps its memory in bounds."""
_SMALL_ENOUGH = 1500
"""With no more edges than this, branch and cut is seen through."""


class Part(NamedTuple):
    """Some of the trees, and the next thing to do about them. That leaves the parts that it returns."""

    bound: float
    instance: Instance
    step: Callable[["Part"], Iterable["Part"]]


def explore(best: Standing, start: Callable[[Part], Iterable[Part]], budget: Budget) -> None:
    """Take the steps of the part with the lowest bound, of equals the newest.

    When none is left, the best tree is proven. If the budget ends first, the bound so far stands.
    """
    parts = [Part(best.bound, best.instance, start)]
    with suppress(OutOfTime):
        while not best.is_settled and (parts := [part for part in parts if part.bound < best.total]):
            budget.check()
            bounds = [part.bound for part in parts]
            best.bound = max(best.bound, min(bounds))
            at = len(parts) - 1 - (int(np.argmin(bounds[::-1])) if len(parts) < _MOST_PARTS else 0)
            part = parts.pop(at)
            best.instance = part.instance
            best.bound_elsewhere = min((other.bound for other in parts), default=math.inf)
            parts += (child._replace(bound=max(child.bound, part.bound)) for child in part.step(part))
        best.bound_elsewhere = math.inf
        best.raise_bound(math.inf)


def split_on_busiest(instance: Instance, nodes: Mask) -> tuple[Instance, Instance]:
    """Without and with the node on which the most hangs in a tree of these nodes. It is no terminal."""
    in_tree = instance.graph.degrees(spanning(instance.graph, nodes))
    node = (
        np.arange(instance.node_count) == np.lexsort((instance.degrees, in_tree, ~instance.is_terminal))[-1]
    )
    return instance.without(node), instance.requiring(node)


class Cutter:
    """Tries branch and cut. Once it has stalled on an instance, it waits for much smaller ones."""

    def __init__(self) -> None:
        self._most_edges = math.inf

    def is_worth_trying(self, instance: Instance) -> bool:
        return len(instance.u) <= self._most_edges or _is_for_cuts_alone(instance)

    def settles(
        self, problem: Problem, best: PrizeStanding, budget: Budget, limits: Limits | None = None
    ) -> bool:
        from cytomine.solvers.arborescence.search import branch_and_cut  # Loads HiGHS.

        if branch_and_cut(problem, best, budget, limits, may_stall=not _is_for_cuts_alone(best.instance)):
            return True
        self._most_edges = len(best.instance.u) / 2
        return False


def _is_for_cuts_alone(instance: Instance) -> bool:
    return len(instance.u) <= _SMALL_ENOUGH or bool(instance.is_terminal.all())
