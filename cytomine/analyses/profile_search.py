"""Breadth-first search in plain numpy, so that describing a network compiles nothing."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Ints, Mask

WORD = 64
_NARROW = 48
"""A level of fewer nodes is quicker in Python than in numpy."""


class Connected:
    """A connected, simple graph. Its costs are in steps, each about one look at an arc by numpy."""

    def __init__(self, nodes: Mask, u: Ints, v: Ints) -> None:
        """The part of a graph that these nodes induce. There is at least one."""
        number, inner = (np.cumsum(nodes) - 1).astype(np.int32), nodes[u] & nodes[v]
        self.size, self.u, self.v = int(nodes.sum()), number[u[inner]], number[v[inner]]
        near, far = sorted_pairs(np.append(self.u, self.v), np.append(self.v, self.u), self.size)
        self._start = np.searchsorted(near, np.arange(self.size + 1, dtype=np.int32))
        self.degree = np.diff(self._start)
        self._other = far.astype(np.intp)
        self.from_hub = self.distances_from(int(self.degree.argmax()))
        # No search is more than twice as deep as this one, so none costs more than twice as much.
        depth, arcs = int(self.from_hub.max()) + 1, len(near)
        self._single_cost = 4 * arcs + 20 * self.size + min(10_000 * depth, 300 * self.size)
        self._batch_cost = (depth + 1) * (arcs + 8 * self.size + 5_000)

    def plan(self, steps: int) -> tuple[int, int]:
        """How many sources to search from at once, and how many such searches these steps pay for."""
        if self._batch_cost < min(steps, min(WORD, self.size) * self._single_cost):
            return WORD, steps // self._batch_cost
        return 1, steps // self._single_cost

    def distances(self, sources: Ints) -> Ints:
        """A row for each node and a column for each source."""
        if len(sources) == 1:
            return self.distances_from(int(sources[0]))[:, None]
        table = np.zeros((self.size, WORD), np.int32)
        for length, level in enumerate(self._levels(sources), 1):
            reached = np.flatnonzero(level)
            table[reached] += _bits(level[reached]) * np.int32(length)
        return table[:, : len(sources)]

    def length_counts(self, sources: Ints) -> NDArray[np.int64]:
        """How many shortest paths from the sources have length 1, 2, and so on."""
        if len(sources) == 1:
            return np.bincount(self.distances_from(int(sources[0])))[1:]
        return np.array([np.count_nonzero(_bits(level[level != 0])) for level in self._levels(sources)])

    def _levels(self, sources: Ints) -> Iterator[NDArray[np.uint64]]:
        """For each length from 1 on, a word for each node, with a bit for each source that far away."""
        level = np.zeros(self.size, "<u8")
        level[sources] = np.uint64(1) << np.arange(len(sources), dtype=np.uint64)
        unseen = level ^ np.bitwise_or.reduce(level)
        while unseen.any():
            level = np.bitwise_or.reduceat(level.take(self._other), self._start[:-1]) & unseen
            unseen ^= level
            yield level

    def distances_from(self, source: int) -> Ints:
        distance = np.full(self.size, -1, np.int32)
        distance[source] = 0
        start, other, known = self._start.data, self._other.data, distance.data
        level: Sequence[int] | NDArray[np.intp] = [source]
        length, unseen = 0, self.size
        while unseen := unseen - len(level):
            length += 1
            if len(level) >= _NARROW:
                level = self._next_level(np.asarray(level), distance, length)
                continue
            nodes, level = level, []
            for node in nodes:
                for neighbour in other[start[node] : start[node + 1]]:
                    if known[neighbour] < 0:
                        known[neighbour] = length
                        level.append(neighbour)
        return distance

    def _next_level(self, level: NDArray[np.intp], distance: Ints, length: int) -> NDArray[np.intp]:
        degrees = self.degree[level]
        ends = np.cumsum(degrees)
        found = self._other[np.arange(ends[-1]) + np.repeat(self._start[level + 1] - ends, degrees)]
        found = found[distance[found] < 0]
        # Of the copies of a node, one finds its own mark again. That spares a sort.
        distance[found] = marks = np.arange(len(found))
        reached: NDArray[np.intp] = found[distance[found] == marks]
        distance[reached] = length
        return reached


def sorted_pairs(first: Ints, second: Ints, node_count: int) -> tuple[Ints, Ints]:
    """Each pair is sorted as one number, several times faster than by `argsort`."""
    half, whole = ("<u2", "<u4") if node_count <= 2**16 else ("<u4", "<u8")
    pairs = np.empty((len(first), 2), half)
    pairs[:, 1], pairs[:, 0] = first, second
    pairs.view(whole).ravel().sort()
    return pairs[:, 1].astype(np.int32), pairs[:, 0].astype(np.int32)


def _bits(words: NDArray[np.uint64]) -> NDArray[np.uint8]:
    return np.unpackbits(words.view(np.uint8), bitorder="little").reshape(-1, WORD)
