"""Word of how far a batch has got, also while a long set is at work."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from cytomine.errors import counted
from cytomine.progress import Pace

_TICK = 0.2


class Ticker:
    def __init__(self, total: int, done: int) -> None:
        self.done = self._done_before = done
        self._total, self._started = total, time.monotonic()

    def words(self, seconds: float) -> str:
        left = ""
        if done_here := self.done - self._done_before:
            left = f", about {_duration(seconds / done_here * (self._total - self.done))} left"
        return f"{self.done:,} of {counted(self._total, 'set')} done{left}. Ctrl-C keeps those done."

    @contextmanager
    def ticking(self) -> Iterator[None]:
        def tick() -> None:
            while not is_over.wait(_TICK):
                pace.report(self.words(time.monotonic() - self._started))

        pace, is_over, self._started = Pace(), threading.Event(), time.monotonic()
        thread = threading.Thread(target=tick, name="cytomine-progress", daemon=True)
        thread.start()
        try:
            yield
        finally:
            is_over.set()
            thread.join()


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(1, round(seconds))} s"
    return f"{seconds / 60:.0f} min" if seconds < 100 * 60 else f"{seconds / 3600:.1f} h"
