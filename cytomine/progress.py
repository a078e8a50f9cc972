"""Signs of life during long work, through `logging`."""

import logging
import time
from collections.abc import Collection, Iterator
from typing import TypeVar

_Item = TypeVar("_Item")

log = logging.getLogger("cytomine")

_LONGEST_SILENCE = 5.0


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
            log.info("%3.0f s: %s", seconds, text)


def reporting(items: Collection[_Item], template: str) -> Iterator[_Item]:
    """Yield the items. In the template, `{}` stands for how far that has got, as in `3 of 8`."""
    pace = Pace()
    for done, item in enumerate(items):
        if done and (seconds := pace.due()):
            log.info("%3.0f s: %s", seconds, template.format(f"{done:,} of {len(items):,}"))
        yield item
