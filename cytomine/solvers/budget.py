"""When a search must stop."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

_PATIENT_SHARE, _LEAST_PATIENCE = 1 / 6, 1.0
"""How long a search may go without progress: this share of its time, but no less than these seconds."""
_MARKEDLY = 0.8
"""A gap has shrunk markedly if only this share is left."""


class OutOfTime(Exception):
    """Unwinds a search whose budget has ended. The best answer so far stays valid."""


class Budget:
    """A deadline that can also be cut short, from a signal handler or another thread."""

    def __init__(self, seconds: float = math.inf) -> None:
        self._deadline = time.monotonic() + seconds
        self._is_interrupted = [False]  # In a list, which its shares hold too.

    @property
    def interrupted(self) -> bool:
        return self._is_interrupted[0]

    def interrupt(self) -> None:
        self._is_interrupted[0] = True

    def share(self, fraction: float) -> "Budget":
        """This much of the time that is left, for one of several searches."""
        return self.at_most(fraction * self.seconds_left)

    def at_most(self, seconds: float) -> "Budget":
        """A part of this budget. An interrupt ends both."""
        part = Budget(min(seconds, self.seconds_left))
        part._is_interrupted = self._is_interrupted
        return part

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Time within the block does not count."""
        started = time.monotonic()
        yield
        self._deadline += time.monotonic() - started

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self._deadline - time.monotonic())

    def check(self) -> None:
        """Searches call this between bounded steps. They never steer by the clock, so runs repeat."""
        if not self.seconds_left:
            raise OutOfTime


class Patience(Budget):
    """A budget that also ends when its search has stopped improving."""

    def __init__(self, whole: Budget, report: Callable[[float, float], None]) -> None:
        super().__init__(whole.seconds_left)
        self._is_interrupted, self._report = whole._is_interrupted, report
        self._end, self._seconds = self._deadline, max(_LEAST_PATIENCE, _PATIENT_SHARE * whole.seconds_left)
        self._cost = self._gap = math.inf

    @property
    def ending(self) -> Literal["stall", "time limit"]:
        return "stall" if self._deadline < self._end and not self.interrupted else "time limit"

    def report(self, cost: float, bound: float) -> None:
        """A better answer, or a gap that has shrunk markedly, renews the wait."""
        if self.seconds_left and (cost < self._cost or cost - bound < _MARKEDLY * self._gap):
            self._cost, self._gap = cost, cost - bound
            self._deadline = min(self._end, time.monotonic() + self._seconds)
        self._report(cost, bound)
