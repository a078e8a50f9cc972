"""Patterns as arrays, and a store of them that stays within a fixed memory."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.bits import Words, empty_masks

MOST_PATTERNS = 1_000_000
MOST_EDGES_KEPT = 20_000_000
_MOST_WORDS_KEPT = 10_000_000


class Found(NamedTuple):
    """One row for each pattern. `edges` holds their edges, one pattern after another."""

    edges: Ints
    edge_count: Ints
    node_count: Ints
    masks: Words
    support: Ints
    log_p: Floats
    log_expected: Floats
    """`log_p` with the Bonferroni factor, not yet capped at 0. The lowest is the most significant."""

    @property
    def rows(self) -> int:
        return len(self.support)

    @property
    def start(self) -> NDArray[np.int64]:
        return np.append(0, np.cumsum(self.edge_count, dtype=np.int64))

    def take(self, rows: NDArray[np.integer]) -> "Found":
        counts = self.edge_count[rows]
        shift = (self.start[rows] - (np.cumsum(counts) - counts)).astype(np.int32)
        places = np.repeat(shift, counts)
        places += np.arange(len(places), dtype=np.int32)
        return Found(self.edges[places], *(column[rows] for column in self[1:]))

    def where(self, is_kept: Mask) -> "Found":
        """Quicker than `take`."""
        edges = self.edges[np.repeat(is_kept, self.edge_count)]
        return Found._make([edges, *(column[is_kept] for column in self[1:])])

    def sorted_edges(self) -> Ints:
        """`edges`, with those of each pattern in rising order."""
        keys = np.repeat(np.arange(self.rows, dtype=np.int64) << 32, self.edge_count)
        keys |= self.edges
        keys.sort()
        return keys.astype(np.int32)

    def best_first(self) -> NDArray[np.intp]:
        return np.argsort(self.log_expected, kind="stable")


def blank(rows: int, edges: int, network_count: int) -> Found:
    edge_count, node_count, support = np.zeros((3, rows), np.int32)
    masks = empty_masks(rows, network_count)
    return Found(np.empty(edges, np.int32), edge_count, node_count, masks, support, *np.zeros((2, rows)))


def joined(parts: Sequence[Found]) -> Found:
    return parts[0] if len(parts) == 1 else Found(*map(np.concatenate, zip(*parts, strict=True)))


class Store:
    """Holds every pattern until it is full, and then the most significant and the most varied."""

    def __init__(self, network_count: int) -> None:
        self._parts = [blank(0, 0, network_count)]
        self._most_rows = min(MOST_PATTERNS, _MOST_WORDS_KEPT // self._parts[0].masks.shape[1])
        self._rows = self._edges = 0

    def add(self, found: Found) -> None:
        self._parts.append(found)
        self._rows += found.rows
        self._edges += len(found.edges)
        if self._rows > self._most_rows or self._edges > MOST_EDGES_KEPT:
            self._parts = [kept := self._thinned(self.everything())]
            self._rows, self._edges = kept.rows, len(kept.edges)

    def everything(self) -> Found:
        self._parts = [joined(self._parts)]
        return self._parts[0]

    def _thinned(self, found: Found) -> Found:
        """A quarter of the room, filled with the best of each kind first.

        Near-copies tend to be of one kind: of a like size, and with the same first edge in a shuffled order.
        """
        shuffled = found.edges.view(np.uint32) * np.uint32(2654435761)
        first = np.minimum.reduceat(shuffled, found.start[:-1]).astype(np.int64)
        order = found.best_first()
        kind = (first << 6 | np.frexp(found.edge_count)[1])[order]
        is_repeat = np.ones(found.rows, np.bool_)
        is_repeat[np.unique(kind, return_index=True)[1]] = False
        order = order[np.argsort(is_repeat, kind="stable")][: self._most_rows // 4]
        fitting = np.searchsorted(np.cumsum(found.edge_count[order]), MOST_EDGES_KEPT // 4, side="right")
        return found.take(np.sort(order[: max(1, int(fitting))]))
