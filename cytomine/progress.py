"""Signs of life during long work, through `logging` or to a `Watch`."""

import logging
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

_Item = TypeVar("_Item")

log = logging.getLogger("cytomine")

_LONGEST_SILENCE = 5.0


class Standing(NamedTuple):
    """Of a search for a tree. Either number is infinite until there is one."""

    best: float
    bound: float
    subject: str


class Watch:
    """Lets another thread follow the work that is done within `watching`, and stop it as Ctrl-C would."""

    def __init__(self) -> None:
        self.is_stopped = False
        self.standing: Standing | None = None
        self.news = ""
        self._interrupt: Callable[[], None] = lambda: None

    def stop(self) -> None:
        self.is_stopped = True
        self._interrupt()

    def stop_with(self, interrupt: Callable[[], None]) -> None:
        self._interrupt = interrupt
        if self.is_stopped:
            interrupt()

    @contextmanager
    def watching(self) -> Iterator[None]:
        token = current_watch.set(self)
        try:
            yield
        finally:
            current_watch.reset(token)


current_watch: ContextVar[Watch | None] = ContextVar("current_watch", default=None)


class Pace:
    """When to report progress: first after a second, then ever less often."""

    def __init__(self) -> None:
        self._started, self._due = time.monotonic(), 1.0

    def due(self) -> float:
        """The seconds since the start if a report is due, and otherwise 0."""
        seconds = time.monotonic() - self._started
        if seconds < self._due:
            return 0.0
        self._due = seconds + min(seconds, _LONGEST_SILENCE)
        return seconds

    def report(self, text: str) -> None:
        if seconds := self.due():
            _tell(seconds, text)


def reporting(items: Collection[_Item], template: str) -> Iterator[_Item]:
    """Yield the items. In the template, `{}` stands for how far that has got, as in `3 of 8`."""
    pace = Pace()
    for done, item in enumerate(items):
        if done and (seconds := pace.due()):
            _tell(seconds, template.format(f"{done:,} of {len(items):,}"))
        yield item


def _tell(seconds: float, text: str) -> None:
    if watch := current_watch.get():
        watch.news = text
    else:
        log.info("%3.0f s: %s", seconds, text)
