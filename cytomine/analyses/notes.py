"""Warnings: shown as they arise, through `logging`, and kept for the result."""

from collections.abc import Iterable

from cytomine.progress import current_watch, log


class Notes:
    def __init__(self, *, is_silent: bool = False) -> None:
        self.warnings: list[str] = []
        self._is_silent = is_silent

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        if not self._is_silent and not current_watch.get():  # Whoever watches shows the result's own.
            log.warning("%s", message)

    def pass_on(self, messages: Iterable[str]) -> None:
        for message in messages:
            self.warn(message)
