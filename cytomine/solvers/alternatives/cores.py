"""The parts of the graph that answers up to a certain cost can use. Many searches share each."""

import math
from functools import cached_property
from typing import NamedTuple

from cytomine.solvers.alternatives.space import Space
from cytomine.solvers.arrays import Floats
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.instance import Instance

_WORTH_ANOTHER_ROUND = 0.7
"""The share of the edges that a round must get below."""


class Core(NamedTuple):
    instance: Instance
    floors: Floats
    """For each edge, a cost below which no answer needs it."""


class Cores:
    def __init__(self, space: Space, budget: Budget) -> None:
        self._space, self._budget = space, budget
        self._made: dict[float, Core] = {}

    @cached_property
    def whole(self) -> Instance:
        return self._space.whole()

    def up_to(self, ceiling: float) -> Core:
        """Whichever nodes are left out, it has a best answer without them, unless all cost more than this."""
        if not self._made:
            self._made[math.inf] = self._bounded(self.whole, math.inf)
        if ceiling not in self._made:
            core = self._made[min(wider for wider in self._made if wider > ceiling)]
            while (stays := core.floors <= ceiling).sum() < _WORTH_ANOTHER_ROUND * len(stays):
                core = self._bounded(self._space.reduced(core.instance.keeping(stays)), ceiling)
            self._made[ceiling] = core
        return self._made[ceiling]

    def _bounded(self, instance: Instance, ceiling: float) -> Core:
        floors = self._space.floors(instance, ceiling, self._budget)
        self._budget.check()
        return Core(instance, floors)
