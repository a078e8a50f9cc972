"""When a search must stop."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

_PATIENT_SHARE, _LEAST_PATIENCE = 1 / 6, 1.0
"""How long a search may go without progress: this share of its time, but no less than these seconds."""
_MARKEDLY = 0.8
"""A gap has shrunk markedly if only this share is left."""
_OVERTIME = 0.25
"""Seconds of work. Those of the processor, so that a busy machine gets as far as an idle one."""


class OutOfTime(Exception):
    """Unwinds a search whose budget has ended. The best answer so far stays valid."""


WarmUp = Callable[[], None]
"""Calls each of a solver's kernels once."""


@dataclass
class _Clock:
    """What a budget has in common with its shares."""

    is_interrupted: bool = False
    seconds_paused: float = 0.0
    loader: Callable[[WarmUp], None] = field(default=lambda warm_up: warm_up())

    def now(self) -> float:
        return time.monotonic() - self.seconds_paused


class Budget:
    """A deadline that can also be cut short, from a signal handler or another thread."""

    def __init__(self, seconds: float = math.inf, clock: _Clock | None = None) -> None:
        self._clock = clock or _Clock()
        self._deadline = self._clock.now() + seconds

    @property
    def interrupted(self) -> bool:
        return self._clock.is_interrupted

    def interrupt(self) -> None:
        self._clock.is_interrupted = True

    def share(self, fraction: float) -> "Budget":
        """This much of the time that is left, for one of several searches."""
        return self.at_most(fraction * self.seconds_left)

    def at_most(self, seconds: float) -> "Budget":
        """A part of this budget. An interrupt ends both."""
        return Budget(min(seconds, self.seconds_left), self._clock)

    def load_with(self, loader: Callable[[WarmUp], None]) -> None:
        """Have `load` go through this function, which may tell the user, or raise OutOfTime."""
        self._clock.loader = loader

    def load(self, warm_up: WarmUp) -> None:
        """Load or compile kernels, outside the time limit."""
        with self.paused():
            self._clock.loader(warm_up)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Time within the block does not count."""
        started = time.monotonic()
        try:
            yield
        finally:
            self._clock.seconds_paused += time.monotonic() - started

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self._deadline - self._clock.now())

    def check(self) -> None:
        """Searches call this between bounded steps. They never steer by the clock, so runs repeat."""
        if not self.seconds_left:
            raise OutOfTime


class Overtime(Budget):
    """Outlasts a budget by a moment, also after an interrupt: for work without which an answer is poor."""

    def __init__(self, whole: Budget) -> None:
        super().__init__(clock=whole._clock)
        self._whole, self._last_in_time = whole, time.thread_time()

    @property
    def seconds_left(self) -> float:
        if left := self._whole.seconds_left:
            self._last_in_time = time.thread_time()
            return left
        return max(0.0, _OVERTIME - (time.thread_time() - self._last_in_time))


class Patience(Budget):
    """A budget that also ends when its search has stopped improving."""

    def __init__(self, whole: Budget, report: Callable[[float, float], None]) -> None:
        super().__init__(whole.seconds_left, whole._clock)
        self._report = report
        self._end, self._seconds = self._deadline, max(_LEAST_PATIENCE, _PATIENT_SHARE * whole.seconds_left)
        self._cost = self._gap = math.inf

    @property
    def ending(self) -> Literal["stall", "time limit"]:
        return "stall" if self._deadline < self._end and not self.interrupted else "time limit"

    def report(self, cost: float, bound: float) -> None:
        """A better answer, or a gap that has shrunk markedly, renews the wait."""
        if self.seconds_left and (cost < self._cost or cost - bound < _MARKEDLY * self._gap):
            self._cost, self._gap = cost, cost - bound
            self._deadline = min(self._end, self._clock.now() + self._seconds)
        self._report(cost, bound)
