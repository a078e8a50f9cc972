"""Branch and cut: tighten the relaxation with cuts, then split on whether a node is in the answer."""

import heapq
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arborescence.ascent import Dual
from cytomine.solvers.arborescence.cuts import new_cuts
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import trees_along
from cytomine.solvers.arborescence.limits import Limits, no_limits, priced_ascent
from cytomine.solvers.arborescence.problem import Incumbent, Problem
from cytomine.solvers.arborescence.relaxation import Relaxation, Relaxed
from cytomine.solvers.arborescence.separation import useful_cuts
from cytomine.solvers.arrays import Floats, Mask, indices
from cytomine.solvers.budget import Budget

_PRECISION = 1e-9
"""How far, relative to the cost, the bound of a solved relaxation may fall short through rounding."""
_SEED_CUTS, _SEED_ARCS = 20_000, 200_000
_STALL = 0.02
"""A round of cuts stalls if it closes less than this share of the gap."""
_STALLS_AT_TOP, _STALLS_ON_TRIAL, _STALLS_BELOW = 15, 6, 3
_FEW_ARCS = 3000
"""A search that may stall goes on all the same if cuts have left no more arcs than this."""
_ROUNDS_PER_HEURISTIC = 3
_STEPS_FOR_A_DUAL = 100_000_000


class Watch(NamedTuple):
    """What the caller hears of the search. Meanwhile it may improve the best answer, or raise."""

    spend: Callable[[int], None]
    """The steps of each piece of work."""
    explore: Callable[[Mask], None]
    """The nodes of a fractional answer, and of the trees that follow it."""


_UNWATCHED = Watch(lambda steps: None, lambda nodes: None)


@dataclass
class _Branch:
    """The answers that use only the allowed arcs and hold the required nodes."""

    bound: float
    allowed: Mask
    required: Mask
    is_top: bool = False


class _Waiting(NamedTuple):
    """A branch in the queue: the lowest bound first, of equals the newest. Its masks are packed."""

    bound: float
    age: int
    allowed: NDArray[np.uint8]
    required: NDArray[np.uint8]


def branch_and_cut(
    problem: Problem,
    best: Incumbent,
    budget: Budget,
    limits: Limits | None = None,
    *,
    may_stall: bool = False,
    watch: Watch = _UNWATCHED,
) -> bool:
    """Improve `best` until it is optimal, or the budget raises OutOfTime.

    If it `may_stall`, it returns False when cuts stop helping and the problem is still large.
    """
    budget.check()
    affordable = problem.cost <= best.cost
    limits = no_limits(len(affordable)) if limits is None else limits
    return _Search(problem.keeping(affordable), limits.keeping(affordable), best, budget, watch).run(
        may_stall
    )


def dual_by_cuts(problem: Problem, limits: Limits, cutoff: float, budget: Budget) -> Dual:
    """The relaxation's bound once cuts stop helping. It holds for the answers up to the cutoff."""
    problem, paid = _with_entries_paid(problem, cutoff)
    steps: list[int] = []
    relaxation = _seeded(
        Relaxation(problem.cost, limits, paid, cutoff, steps.append), problem, limits, budget
    )
    best, stalls = Dual(-math.inf, problem.cost), 0
    allowed, last_slack = np.ones(len(problem.cost), np.bool_), math.inf
    while stalls < _STALLS_ON_TRIAL and best.bound <= cutoff and sum(steps) < _STEPS_FOR_A_DUAL:
        if (relaxed := relaxation.solve(allowed, problem.is_terminal, budget)) is None:
            return Dual(math.inf, problem.cost)
        dual, slack = relaxed.dual, cutoff - relaxed.dual.bound
        stalls = 0 if dual.bound - best.bound > _STALL * slack else stalls + 1
        best = max(dual, best, key=lambda one: one.bound)
        is_tight = dual.reduced <= _PRECISION * cutoff
        if not (cuts := useful_cuts(problem, relaxed.x, is_tight, problem.terminals, budget)):
            break
        relaxation.add(cuts)
        if slack < 0.9 * last_slack:
            last_slack, allowed = slack, allowed & promising_arcs(problem, dual, cutoff)
    return best


def _with_entries_paid(problem: Problem, most: float) -> tuple[Problem, float]:
    """Exactly one arc enters a terminal, so the cheapest is paid for in any case.

    Taking it off makes many arcs free, and no cut that holds a free arc has to be looked for.
    """
    cheapest = np.full(problem.node_count, most)
    np.minimum.at(cheapest, problem.head, problem.cost)
    cheapest[~problem.is_terminal] = 0.0
    return problem._replace(cost=problem.cost - cheapest[problem.head]), math.fsum(cheapest)


def _seeded(relaxation: Relaxation, problem: Problem, limits: Limits, budget: Budget) -> Relaxation:
    cuts = new_cuts(_SEED_CUTS, _SEED_ARCS)
    priced_ascent(problem, limits, budget, cuts)
    relaxation.add(cuts.listed())
    return relaxation


class _Search:
    def __init__(
        self, problem: Problem, limits: Limits, best: Incumbent, budget: Budget, watch: Watch
    ) -> None:
        self._problem, paid = _with_entries_paid(problem, best.cost)
        self._relaxation = Relaxation(self._problem.cost, limits, paid, best.cost, watch.spend)
        self._explore = watch.explore
        self._limits, self._best, self._budget = limits, best, budget
        self._is_root = np.arange(problem.node_count) == problem.root
        self._queue: list[_Waiting] = []
        self._ages = itertools.count(0, -1)

    def run(self, may_stall: bool) -> bool:
        _seeded(self._relaxation, self._problem, self._limits, self._budget)
        everything = np.ones(len(self._problem.cost), np.bool_)
        top = _Branch(0.0, everything, self._problem.is_terminal.copy(), is_top=True)
        if may_stall:
            if self._tighten(top, _STALLS_ON_TRIAL) is None:
                return True
            if len(self._problem.cost) > _FEW_ARCS:
                return False
        self._dive(top)
        while self._queue and self._queue[0].bound <= self._best.cutoff:
            waiting = heapq.heappop(self._queue)
            allowed = np.unpackbits(waiting.allowed, count=len(self._problem.cost)).astype(np.bool_)
            required = np.unpackbits(waiting.required, count=self._problem.node_count).astype(np.bool_)
            self._dive(_Branch(waiting.bound, allowed, required))
        return True

    def _dive(self, branch: _Branch) -> None:
        """Require one node after another, and leave the branches without them for later."""
        while (x := self._tighten(branch, _STALLS_AT_TOP if branch.is_top else _STALLS_BELOW)) is not None:
            problem, node = self._problem, self._node_to_split_on(branch, x)
            if node is None:
                self._best.offer(branch.required | self._is_root)
                return
            without = np.packbits(branch.allowed & (problem.head != node) & (problem.tail != node))
            waiting = _Waiting(branch.bound, next(self._ages), without, np.packbits(branch.required))
            heapq.heappush(self._queue, waiting)
            branch.required[node], branch.is_top = True, False

    def _tighten(self, branch: _Branch, most_stalls: int) -> Floats | None:
        """Add cuts while they help. Returns the fractional answer, or None if the branch is settled."""
        best, rounds, stalls, last_slack = self._best, 0, 0, math.inf
        while True:
            self._relaxation.lower_ceiling(best.cost)
            relaxed = self._relaxation.solve(branch.allowed, branch.required, self._budget)
            if relaxed is None or relaxed.dual.bound > best.cutoff:
                return None
            x, dual = relaxed.x, relaxed.dual
            stalls = 0 if dual.bound - branch.bound > _STALL * (best.cutoff - branch.bound) else stalls + 1
            branch.bound = max(branch.bound, dual.bound)
            best.raise_bound(min(branch.bound, self._queue[0].bound if self._queue else math.inf))

            is_tight = dual.reduced <= _PRECISION * best.cost
            cuts = useful_cuts(self._problem, x, is_tight, indices(branch.required), self._budget)
            self._relaxation.add(cuts)
            is_last = not cuts or stalls >= most_stalls
            if is_last or (branch.is_top and rounds % _ROUNDS_PER_HEURISTIC == 0):
                self._follow(x, branch, connects=not cuts)
            if branch.bound > best.cutoff or (not cuts and self._is_attained(relaxed)):
                return None

            if is_last or best.cutoff - dual.bound < 0.9 * last_slack:
                last_slack = best.cutoff - dual.bound
                branch.allowed &= promising_arcs(self._problem, dual, best.cutoff)
            if branch.is_top and branch.allowed.sum() < 0.8 * len(x):
                x = x[branch.allowed]
                self._forget_all_but(branch)
            if is_last:
                return x
            rounds += 1

    def _follow(self, x: Floats, branch: _Branch, *, connects: bool) -> None:
        support = self._problem.node_use(x) > _PRECISION
        for tree in trees_along(self._limits.priced(self._problem), x, branch.allowed, connects=connects):
            self._budget.check()
            self._best.offer(tree)
            support |= tree
        if branch.bound <= self._best.cutoff:
            self._explore(support)

    def _is_attained(self, relaxed: Relaxed) -> bool:
        """Whether the relaxation's optimum is the best answer's cost, with only rounding in the bound."""
        best = self._best
        return relaxed.value > best.cutoff and relaxed.dual.bound >= (1 - _PRECISION) * best.cost

    def _node_to_split_on(self, branch: _Branch, x: Floats) -> int | None:
        """The most undecided node, weighted by how much hangs on it. None if every node is decided."""
        problem, count = self._problem, self._problem.node_count
        can_be_entered = np.bincount(problem.head[branch.allowed], minlength=count) > 0
        is_open = can_be_entered & ~branch.required & ~self._is_root
        if not is_open.any():
            return None
        use = problem.node_use(x)
        doubt = np.minimum(use, 1 - use) + 1e-3 * use
        return int(np.where(is_open, doubt * (1 + np.bincount(problem.tail, x, count)), -1).argmax())

    def _forget_all_but(self, top: _Branch) -> None:
        self._relaxation.keep_arcs(top.allowed)
        self._problem = self._problem.keeping(top.allowed)
        self._limits = self._limits.keeping(top.allowed)
        self._best.narrow(self._problem)
        top.allowed = top.allowed[top.allowed]
