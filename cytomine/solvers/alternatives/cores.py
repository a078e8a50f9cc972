"""The parts of the graph that answers up to a certain cost can use. Many searches share each."""

import math

import numpy as np

from cytomine.solvers.alternatives.space import Form, Space
from cytomine.solvers.arborescence.ascent import Dual, dual_ascent
from cytomine.solvers.arborescence.elimination import least_extra_costs
from cytomine.solvers.arborescence.limits import priced_ascent
from cytomine.solvers.arrays import ROUNDING, Floats, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.instance import Instance

_WORTH_ANOTHER_ROUND = 0.7
"""The share of the edges that a round must get below."""
_WORTH_CUTS = 0.05
"""Cuts are brought in if the ascent falls short by this share of what an average node of the best adds."""


class Core:
    """Whichever nodes are left out, it has a best answer without them, unless that is above its ceiling."""

    def __init__(self, space: Space, instance: Instance, ceiling: float, budget: Budget) -> None:
        self.instance, form = space.prepared(instance, ceiling, budget)
        self._form, self._ceiling = form, ceiling
        self.bound = math.inf
        """On the answers of several nodes; infinite if there is no form to give one."""
        if form is None:
            self.floors = space.floors_without_form(self.instance)
            """For each edge, a cost below which no answer needs it."""
        else:
            self._adopt(form, priced_ascent(form.problem, form.limits, budget))
        budget.check()

    def tighten(self, budget: Budget) -> None:
        """By the linear relaxation, whose bound is seldom far from the optimum."""
        from cytomine.solvers.arborescence.search import dual_by_cuts  # Loads HiGHS.

        form = self._form
        assert form is not None
        if (cutoff := self._ceiling - self._base(form, 0.0)) > 0:
            dual = dual_by_cuts(form.problem, form.limits, cutoff, budget)
            self._adopt(form, max(self._dual, dual, key=lambda one: one.bound))

    def without(self, is_barred: Mask, ceiling: float, budget: Budget) -> Instance | None:
        """What an answer without these nodes can use. None if the bound rules out all of several nodes."""
        instance, form, floors = self.instance, self._form, self.floors
        if form is not None and ceiling < math.inf:
            # The dual stays valid when arcs go, so the ascent only has to go on from where it stopped.
            if (slack := ceiling - self.bound) < 0:
                return None
            is_closed = np.append(is_barred, False).take(form.problem.head, mode="clip")
            too_dear = 2 * slack + math.ulp(ceiling)
            reduced = np.where(is_closed, too_dear, np.minimum(self._dual.reduced, too_dear))
            further = dual_ascent(form.problem._replace(cost=reduced), budget)
            if further.bound > slack:
                return None
            floors = self._floors(form, further._replace(bound=self._dual.bound + further.bound), ceiling)
        return instance.keeping(
            instance.edges_avoiding(is_barred) & (floors <= ceiling) & (floors < math.inf)
        )

    def _adopt(self, form: Form, dual: Dual) -> None:
        self._dual, self.bound = dual, self._base(form, dual.bound)
        self.floors = self._floors(form, dual, self._ceiling)

    def _floors(self, form: Form, dual: Dual, ceiling: float) -> Floats:
        floors = np.full(len(self.instance.u), np.inf)
        if (base := self._base(form, dual.bound)) < math.inf:
            extra = least_extra_costs(form.problem, dual, ceiling - base)
            np.minimum.at(floors, form.edge_of_arc, base + extra[: len(form.edge_of_arc)])
        return floors

    @staticmethod
    def _base(form: Form, bound: float) -> float:
        """A bound of the form as one of the answers, less what rounding may have added."""
        summed = abs(form.offset) + abs(bound) + float(form.limits.price @ form.limits.most)
        return form.offset + bound - 8 * ROUNDING * summed if bound < math.inf else bound


class Cores:
    """Of one instance. Each is made when first asked for, from the next wider one."""

    def __init__(self, space: Space, whole: Instance, optimum: float, average: float, budget: Budget) -> None:
        self._space, self.whole, self._budget = space, whole, budget
        self._tight_enough, self._widest_for_cuts = optimum - _WORTH_CUTS * average, optimum + 1.5 * average
        self._made: dict[float, Core] = {}

    def up_to(self, ceiling: float) -> Core:
        if not self._made:
            self._made[math.inf] = Core(self._space, self.whole, math.inf, self._budget)
        if ceiling not in self._made:
            core = self._narrowed(self._made[min(wider for wider in self._made if wider > ceiling)], ceiling)
            while _can_shrink(core, ceiling):
                core = self._narrowed(core, ceiling)
            while core.bound < self._tight_enough and ceiling < self._widest_for_cuts:
                core.tighten(self._budget)
                if not _can_shrink(core, ceiling):
                    break
                core = self._narrowed(core, ceiling)
            self._made[ceiling] = core
        return self._made[ceiling]

    def _narrowed(self, core: Core, ceiling: float) -> Core:
        return Core(self._space, core.instance.keeping(core.floors <= ceiling), ceiling, self._budget)


def _can_shrink(core: Core, ceiling: float) -> bool:
    return bool(np.count_nonzero(core.floors <= ceiling) < _WORTH_ANOTHER_ROUND * len(core.floors))
