"""Warnings and progress: shown as they arise, through `logging`. Warnings are kept for the result."""

import logging
import time
from collections.abc import Iterable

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


class Notes:
    def __init__(self, *, is_silent: bool = False) -> None:
        self.warnings: list[str] = []
        self._is_silent = is_silent

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        if not self._is_silent:
            log.warning("%s", message)

    def pass_on(self, messages: Iterable[str]) -> None:
        for message in messages:
            self.warn(message)
