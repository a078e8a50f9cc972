"""The errors that cytomine raises on purpose. Each message names the cause and the remedy."""

import math
from collections.abc import Iterable


class CytomineError(Exception):
    """The base of every error that cytomine raises on purpose."""


class InputError(CytomineError, ValueError):
    """A file, column, name or option cannot be used."""


class CytoscapeError(CytomineError):
    """Cytoscape cannot be reached, or refused a request."""


def listing(items: Iterable[object], most: int = 8) -> str:
    """Items for a message: `a, b, c and 12 more`."""
    words = [str(item) for item in items]
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def counted(count: int, noun: str) -> str:
    """A count for a message: `1 node`, `1,200 nodes`."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def per_cent_at_most(share: float) -> str:
    """Rounded up, so that an upper limit stays true."""
    return f"{math.ceil(round(100 * share, 9))}%"
