"""The linear relaxation over directed cuts, solved by HiGHS and checked without it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np

from cytomine.solvers.arborescence.ascent import Dual
from cytomine.solvers.arborescence.cuts import Cut
from cytomine.solvers.arborescence.limits import Limits
from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget

_OPTIONS = {
    "output_flag": False,
    "presolve": "off",  # It would throw away the basis of the last solve.
    "simplex_scale_strategy": 0,
    "dual_feasibility_tolerance": 1e-9,
}
_WORK_PER_CALL = 100_000_000
"""Simplex iterations times entries. Slices of work, unlike slices of time, are the same in every run."""
_CEILING_BITS = 17
_EXCESS_COST = 2.0 ** (_CEILING_BITS + 1)
_IDLE_SOLVES = 10
"""A cut that was slack for this many solves in a row is dropped."""


class Relaxed(NamedTuple):
    x: Floats
    value: float
    dual: Dual


class Relaxation:
    """Minimise offset + cost · x, with x ≥ 0 summing to 1 or more on each cut whose target is required.

    An arc gets a column only when a cut holds it: until then 0 is its best value. The first rows
    are the limits, and the first columns buy a way past them, so that there is always a solution.
    """

    def __init__(
        self, cost: Floats, limits: Limits, offset: float, ceiling: float, spend: Callable[[int], None]
    ) -> None:
        """`ceiling` is the cost of a known answer. `spend` hears of each slice of work."""
        self._cost, self._offset, self._ceiling, self._spend = cost, offset, ceiling, spend
        self._limits, self._first = limits, len(limits.most)
        self._column_of_arc = np.full(len(cost), -1, np.int32)
        # By column:
        self._arcs: Ints = np.empty(0, np.int32)
        self._is_open: Mask = np.empty(0, np.bool_)
        # By row:
        self._target: Ints = np.empty(0, np.int32)
        self._applies: Mask = np.empty(0, np.bool_)
        self._idle: Ints = np.empty(0, np.int32)
        self._width: Ints = np.empty(0, np.int32)
        # By entry, row after row:
        self._entry_arc: Ints = np.empty(0, np.int32)
        self._highs = highspy.Highs()
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        for row, most in enumerate(limits.most):
            self._highs.addRow(-np.inf, most, 0, np.empty(0, np.int32), np.empty(0))
            self._highs.addCol(_EXCESS_COST, 0.0, np.inf, 1, np.array([row], np.int32), np.array([-1.0]))

    def add(self, cuts: list[Cut]) -> None:
        if not cuts:
            return
        count, arcs = len(cuts), np.concatenate([cut.arcs for cut in cuts])
        width = np.array([len(cut.arcs) for cut in cuts], np.int32)
        self._add_columns(indices(mask_of(arcs, len(self._cost)) & (self._column_of_arc < 0)))
        starts, columns = np.cumsum(width, dtype=np.int32) - width, self._column_of_arc[arcs]
        self._highs.addRows(
            count, np.ones(count), np.full(count, np.inf), len(arcs), starts, columns, np.ones(len(arcs))
        )
        self._entry_arc, self._width = np.append(self._entry_arc, arcs), np.append(self._width, width)
        self._target = np.append(self._target, np.array([cut.target for cut in cuts], np.int32))
        self._applies = np.append(self._applies, np.ones(count, np.bool_))
        self._idle = np.append(self._idle, np.zeros(count, np.int32))

    def keep_arcs(self, stays: Mask) -> None:
        """Forget the other arcs for good, and renumber these."""
        number, columns = np.cumsum(stays, dtype=np.int32) - 1, stays[self._arcs]
        self._highs.deleteCols(int((~columns).sum()), self._first + indices(~columns))
        self._limits = self._limits.keeping(stays)
        self._cost, self._is_open = self._cost[stays], self._is_open[columns]
        self._arcs = number[self._arcs[columns]]
        self._column_of_arc = np.full(len(self._cost), -1, np.int32)
        self._column_of_arc[self._arcs] = self._first + np.arange(len(self._arcs))
        self._width = self._count_by_row(stays)
        self._entry_arc = number[self._entry_arc[stays[self._entry_arc]]]

    def lower_ceiling(self, ceiling: float) -> None:
        """Scale anew if a far better answer has made much smaller costs matter."""
        if ceiling < self._ceiling / 4:
            self._ceiling, columns = ceiling, self._column_of_arc[self._arcs]
            self._highs.changeColsCost(len(columns), columns, self._scaled_cost(self._arcs))

    def solve(self, allowed: Mask, required: Mask, budget: Budget) -> Relaxed | None:
        """Solve with only the allowed arcs. None if some cut has no such arc."""
        budget.check()
        self._drop_idle_cuts()
        self._restrict(allowed[self._arcs], required[self._target])
        if (self._applies & (self._count_by_row(allowed) == 0)).any():
            return None
        first = self._first
        x, prices = np.zeros(len(self._cost)), np.zeros(first + len(self._target))
        if len(self._arcs) and self._run(budget):
            solution = self._highs.getSolution()
            x[self._arcs], prices = solution.col_value[first:], np.array(solution.row_dual)
            is_slack = ~self._applies | (np.array(solution.row_value[first:]) > 1 + 1e-6)
            self._idle = np.where(is_slack, self._idle + 1, 0).astype(np.int32)
        is_free = (self._cost == 0) & ~self._limits.counts.any(axis=0)
        x = np.where(allowed, np.where(is_free, 1.0, np.clip(x, 0.0, 1.0)), 0.0)
        return Relaxed(x, self._offset + float((self._cost * x).sum()), self._checked_dual(prices, allowed))

    def _run(self, budget: Budget) -> bool:
        """Whether HiGHS found the optimum, if need be at a second try from scratch."""
        self._highs.setOptionValue(
            "simplex_iteration_limit", 100 + _WORK_PER_CALL // (len(self._entry_arc) + 100_000)
        )
        for _ in range(2):
            status = highspy.HighsModelStatus.kIterationLimit
            while status == highspy.HighsModelStatus.kIterationLimit:
                budget.check()
                self._highs.run()
                status = self._highs.getModelStatus()
                self._spend(self._steps_of_last_run())
            if status == highspy.HighsModelStatus.kOptimal:
                return True
            self._highs.clearSolver()
        return False

    def _steps_of_last_run(self) -> int:
        """With the round of cuts around it, in steps that take about as long as looking at one arc."""
        iterations: int = self._highs.getInfoValue("simplex_iteration_count")[1]
        entries = len(self._entry_arc)
        return (
            iterations * (entries // 4 + 10 * len(self._target))
            + 20 * entries
            + 50 * len(self._cost)
            + 100_000
        )

    def _checked_dual(self, prices: Floats, allowed: Mask) -> Dual:
        """Any prices ≥ 0 give a valid bound this way, so the proof does not rest on HiGHS's tolerances."""
        tolls, prices = np.split(np.ldexp(prices, -self._exponent), [self._first])
        tolls, prices = np.maximum(-tolls, 0.0), np.where(self._applies & (prices > 0), prices, 0.0)
        priced = prices > 0
        arcs = self._entry_arc[np.repeat(priced, self._width)]
        reduced = self._cost - np.bincount(
            arcs, np.repeat(prices[priced], self._width[priced]), len(self._cost)
        )
        for counts, toll in zip(self._limits.counts, tolls, strict=True):
            reduced += toll * counts
        reduced[~allowed] = np.inf
        bound = self._offset + prices.sum() - tolls @ self._limits.most + reduced[reduced < 0].sum()
        return Dual(float(bound), np.maximum(reduced, 0.0))

    def _add_columns(self, arcs: Ints) -> None:
        count = len(arcs)
        self._column_of_arc[arcs] = self._first + len(self._arcs) + np.arange(count)
        self._arcs = np.append(self._arcs, arcs)
        self._is_open = np.append(self._is_open, np.ones(count, np.bool_))
        cost = self._scaled_cost(arcs)
        columns, rows = np.array(np.nonzero(self._limits.counts[:, arcs].T), np.int32)
        starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
        self._highs.addCols(
            count, cost, np.zeros(count), np.full(count, np.inf), len(rows), starts, rows, np.ones(len(rows))
        )

    @property
    def _exponent(self) -> int:
        """HiGHS's tolerances are absolute, so costs are scaled; by a power of two, which does not round."""
        return _CEILING_BITS - math.frexp(self._ceiling)[1]

    def _scaled_cost(self, arcs: Ints) -> Floats:
        return np.ldexp(np.minimum(self._cost[arcs], 2 * self._ceiling), self._exponent)

    def _count_by_row(self, arcs: Mask) -> Ints:
        running = np.zeros(len(self._entry_arc) + 1, np.int32)
        np.cumsum(arcs[self._entry_arc], out=running[1:])
        ends = np.cumsum(self._width)
        counts: Ints = running[ends] - running[ends - self._width]
        return counts

    def _restrict(self, is_open: Mask, applies: Mask) -> None:
        changed = indices(is_open != self._is_open)
        if len(changed):
            upper = np.where(is_open[changed], np.inf, 0.0)
            self._highs.changeColsBounds(len(changed), self._first + changed, np.zeros(len(changed)), upper)
        for row in indices(applies != self._applies).tolist():
            self._highs.changeRowBounds(self._first + row, float(applies[row]), np.inf)
        self._is_open, self._applies = is_open, applies

    def _drop_idle_cuts(self) -> None:
        stays = self._idle < _IDLE_SOLVES
        if self._width[stays].sum() >= 0.8 * len(self._entry_arc):
            return
        self._highs.deleteRows(int((~stays).sum()), self._first + indices(~stays))
        self._entry_arc, self._width = self._entry_arc[np.repeat(stays, self._width)], self._width[stays]
        self._target, self._applies, self._idle = self._target[stays], self._applies[stays], self._idle[stays]
