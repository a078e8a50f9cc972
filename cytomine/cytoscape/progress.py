"""A sign of life during work on many networks."""

import logging
import time
from collections.abc import Collection, Iterator
from typing import TypeVar

_T = TypeVar("_T")

_QUIET_SECONDS = 5.0

log = logging.getLogger("cytomine")


def reporting(items: Collection[_T], message: str) -> Iterator[_T]:
    """Yield the items. Every few seconds, log `message` with how many are done and how many there are."""
    spoke = time.monotonic()
    for done, item in enumerate(items):
        if done and time.monotonic() - spoke >= _QUIET_SECONDS:
            log.info(message, done, len(items))
            spoke = time.monotonic()
        yield item
