"""The linear relaxation over directed cuts, solved by HiGHS and checked without it."""

import math
from typing import NamedTuple

import highspy
import numpy as np

from cytomine.solvers.arborescence.ascent import Dual
from cytomine.solvers.arborescence.cuts import Cuts
from cytomine.solvers.arrays import Floats, Mask
from cytomine.solvers.budget import Budget

_ITERATIONS_PER_CALL = 500
_IDLE_SOLVES = 10
"""A cut that was slack for this many solves in a row is dropped."""


class Relaxed(NamedTuple):
    x: Floats
    dual: Dual


class Relaxation:
    """Minimise cost · x, with x ≥ 0 summing to at least 1 on each cut whose target is required.

    An arc gets a column only when a cut holds it: until then 0 is its best value.
    """

    def __init__(self, cost: Floats, magnitude: float) -> None:
        self._cost = cost
        # HiGHS's tolerances are absolute. A power of two scales without rounding.
        self._exponent = 17 - math.frexp(magnitude)[1]
        self._column = np.full(len(cost), -1, np.int32)
        self._arcs = np.empty(0, np.int32)
        self._is_open = np.empty(0, np.bool_)
        self._target = np.empty(0, np.int32)
        self._applies = np.empty(0, np.bool_)
        self._idle = np.empty(0, np.int32)
        self._entry_row = np.empty(0, np.int32)
        self._entry_arc = np.empty(0, np.int32)
        self._highs = highspy.Highs()
        self.iterations = 0
        options = {
            "output_flag": False,
            "threads": 1,
            "presolve": "off",
            "simplex_scale_strategy": 0,
            "simplex_dual_edge_weight_strategy": 1,
            "dual_feasibility_tolerance": 1e-9,
            "simplex_iteration_limit": _ITERATIONS_PER_CALL,
        }
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def add(self, cuts: Cuts, usable: Mask) -> None:
        """Add the cuts, less the arcs that are ruled out for good."""
        count = int(cuts.filled[0])
        arcs = cuts.arcs[: cuts.start[count]]
        rows = np.repeat(np.arange(count, dtype=np.int32), np.diff(cuts.start[: count + 1]))
        rows, arcs = rows[usable[arcs]], arcs[usable[arcs]]
        new = np.unique(arcs[self._column[arcs] < 0])
        self._column[new] = len(self._arcs) + np.arange(len(new))
        self._arcs = np.append(self._arcs, new)
        self._is_open = np.append(self._is_open, np.ones(len(new), np.bool_))
        costs, none = np.ldexp(self._cost[new], self._exponent), np.empty(0, np.int32)
        self._highs.addCols(
            len(new), costs, np.zeros(len(new)), np.full(len(new), np.inf), 0, none, none, np.empty(0)
        )
        starts = np.searchsorted(rows, np.arange(count)).astype(np.int32)
        self._highs.addRows(
            count, np.ones(count), np.full(count, np.inf), len(arcs), starts, self._column[arcs], np.ones(len(arcs))
        )
        self._entry_row = np.append(self._entry_row, rows + len(self._target))
        self._entry_arc = np.append(self._entry_arc, arcs)
        self._target = np.append(self._target, cuts.target[:count])
        self._applies = np.append(self._applies, np.ones(count, np.bool_))
        self._idle = np.append(self._idle, np.zeros(count, np.int32))

    def keep_arcs(self, stays: Mask) -> None:
        """Forget the other arcs for good, and renumber these."""
        number = np.cumsum(stays, dtype=np.int32) - 1
        columns, entries = stays[self._arcs], stays[self._entry_arc]
        self._highs.deleteCols(int((~columns).sum()), np.flatnonzero(~columns).astype(np.int32))
        self._cost, self._is_open = self._cost[stays], self._is_open[columns]
        self._arcs = number[self._arcs[columns]]
        self._column = np.full(len(self._cost), -1, np.int32)
        self._column[self._arcs] = np.arange(len(self._arcs))
        self._entry_row, self._entry_arc = self._entry_row[entries], number[self._entry_arc[entries]]

    def solve(self, allowed: Mask, required: Mask, budget: Budget) -> Relaxed | None:
        """Solve with only the allowed arcs. None if some cut has no such arc."""
        self._drop_idle_cuts()
        self._restrict(allowed[self._arcs], required[self._target])
        if (self._applies & (self._row_sums(allowed) == 0)).any():
            return None
        while True:
            budget.check()
            self._highs.run()
            self.iterations += self._highs.getInfo().simplex_iteration_count
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        solution = self._highs.getSolution()
        x = np.zeros(len(self._cost))
        x[self._arcs] = solution.col_value
        slack = np.array(solution.row_value) > self._applies + 1e-6
        self._idle = np.where(slack | ~self._applies, self._idle + 1, 0)
        return Relaxed(x, self._checked_dual(np.array(solution.row_dual), allowed))

    def _checked_dual(self, prices: Floats, allowed: Mask) -> Dual:
        """Any prices ≥ 0 give a valid bound this way, so the proof does not rest on HiGHS's tolerances."""
        prices = np.ldexp(np.where(self._applies & (prices > 0), prices, 0.0), -self._exponent)
        reduced = self._cost - np.bincount(self._entry_arc, prices[self._entry_row], len(self._cost))
        reduced[~allowed] = np.inf
        return Dual(float(prices.sum() + reduced[reduced < 0].sum()), np.maximum(reduced, 0.0))

    def _row_sums(self, values: Mask) -> Floats:
        return np.bincount(self._entry_row, values[self._entry_arc], len(self._target))

    def _restrict(self, is_open: Mask, applies: Mask) -> None:
        changed = np.flatnonzero(is_open != self._is_open).astype(np.int32)
        if len(changed):
            upper = np.where(is_open[changed], np.inf, 0.0)
            self._highs.changeColsBounds(len(changed), changed, np.zeros(len(changed)), upper)
        for row in np.flatnonzero(applies != self._applies):
            self._highs.changeRowBounds(int(row), float(applies[row]), np.inf)
        self._is_open, self._applies = is_open, applies

    def _drop_idle_cuts(self) -> None:
        stays = self._idle < _IDLE_SOLVES
        if stays.sum() >= 0.8 * len(stays):
            return
        dropped = np.flatnonzero(~stays).astype(np.int32)
        self._highs.deleteRows(len(dropped), dropped)
        entries = stays[self._entry_row]
        self._entry_row = (np.cumsum(stays, dtype=np.int32) - 1)[self._entry_row[entries]]
        self._entry_arc = self._entry_arc[entries]
        self._target, self._applies, self._idle = self._target[stays], self._applies[stays], self._idle[stays]
