"""Side constraints, such as a tree's size: at most so many arcs of a set may be used."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.ascent import Dual, dual_ascent
from cytomine.solvers.arborescence.cuts import Cuts
from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Floats, Mask
from cytomine.solvers.budget import Budget


class Limits(NamedTuple):
    counts: Mask
    """A row for each limit and a column for each arc."""
    most: Floats
    price: Floats
    """A guess, 0 or more, at what one more arc under each limit would save."""

    def keeping(self, arcs: Mask) -> "Limits":
        return self._replace(counts=self.counts[:, arcs])

    def priced(self, problem: Problem) -> Problem:
        """The problem in which arcs pay the prices instead of obeying the limits."""
        cost = problem.cost.copy()
        for counts, price in zip(self.counts, self.price, strict=True):
            cost += price * counts
        return problem._replace(cost=cost)


def no_limits(arc_count: int) -> Limits:
    return Limits(np.zeros((0, arc_count), np.bool_), np.zeros(0), np.zeros(0))


def priced_ascent(problem: Problem, limits: Limits, budget: Budget, cuts: Cuts | None = None) -> Dual:
    """Lagrange's bound: an answer within the limits pays no more in prices than is refunded."""
    dual = dual_ascent(limits.priced(problem), budget, cuts)
    return dual._replace(bound=dual.bound - float(limits.price @ limits.most))
