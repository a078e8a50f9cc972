"""Warnings: shown as they arise, through `logging`, and kept for the result."""

import logging
from collections.abc import Iterable

log = logging.getLogger("cytomine")


class Notes:
    def __init__(self) -> None:
        self.warnings: list[str] = []

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        log.warning("%s", message)

    def pass_on(self, messages: Iterable[str]) -> None:
        for message in messages:
            self.warn(message)
