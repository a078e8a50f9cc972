"""The diameter and the lengths of shortest paths, within a fixed amount of work."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.analyses.profile_search import Connected
from cytomine.solvers.arrays import Ints, indices

_STEPS_FOR_LENGTHS = 200_000_000
_STEPS_FOR_DIAMETER = 100_000_000
_FEWEST_SOURCES = 4
"""These are searched from whatever the size, so past the steps the work grows as the graph does."""


class Range(NamedTuple):
    lower: int
    upper: int


class Lengths(NamedTuple):
    counts: NDArray[np.int64]
    """How many shortest paths from the sources have length 1, 2, and so on."""
    source_count: int


def path_lengths(graph: Connected) -> Lengths:
    """From every node if that is quick, and otherwise from a seeded sample."""
    width, searches = graph.plan(_STEPS_FOR_LENGTHS)
    sources = np.random.default_rng(0).permutation(graph.size)[: max(width * searches, _FEWEST_SOURCES)]
    counts, longest = np.zeros(graph.size, np.int64), 0
    for first in range(0, len(sources), width):
        found = graph.length_counts(sources[first : first + width].astype(np.int32))
        counts[: len(found)] += found
        longest = max(longest, len(found))
    return Lengths(counts[:longest], len(sources))


def diameter(graph: Connected, known: Range) -> Range:
    """Narrow the range by searches from outlying and central nodes in turn (Takes and Kosters 2011)."""
    bounds = _Eccentricities(graph, known)
    width, searches = graph.plan(_STEPS_FOR_DIAMETER)
    for turn in range(max(searches, _FEWEST_SOURCES // width)):
        if bounds.lower == bounds.upper:
            break
        central_count = turn % 2 if width == 1 else width // 8
        sources = np.union1d(bounds.outlying(width - central_count), bounds.central(central_count))
        bounds.learn(graph.distances(sources))
    return Range(bounds.lower, bounds.upper)


class _Eccentricities:
    """Bounds on each node's distance from the node farthest from it. The diameter is the greatest."""

    def __init__(self, graph: Connected, known: Range) -> None:
        self.lower, self.upper = known
        self._degree = graph.degree
        self._least, self._most = np.zeros(graph.size, np.int32), np.full(graph.size, graph.size, np.int32)
        self._is_searched = np.zeros(graph.size, np.bool_)
        self._from_centre = graph.from_hub
        self.learn(graph.from_hub[:, None])

    def learn(self, distances: Ints) -> None:
        """By the triangle inequality, two eccentricities differ by at most the distance of their nodes."""
        own = distances.max(axis=0)
        self._is_searched[distances.argmin(axis=0)] = True
        self._most = np.minimum(self._most, (own + distances).min(axis=1))
        self._least = np.maximum(self._least, np.maximum(distances, own - distances).max(axis=1))
        self.lower = max(self.lower, int(own.max()))
        if own.min() < self._from_centre.max():
            self._from_centre = distances[:, own.argmin()].copy()
        # Both ends of a longer path are still open, and a way between them leads through the centre.
        is_open = self._most > self.lower
        through_centre = np.sort(self._from_centre[is_open])[-2:].sum() if is_open.sum() > 1 else 0
        self.upper = max(self.lower, min(self.upper, int(self._most.max()), int(through_centre)))

    def outlying(self, count: int) -> Ints:
        nodes = indices(self._most > self.lower)
        return nodes[np.lexsort((self._degree[nodes], -self._most[nodes], -self._from_centre[nodes]))[:count]]

    def central(self, count: int) -> Ints:
        nodes = indices(~self._is_searched)
        return nodes[np.lexsort((-self._degree[nodes], self._least[nodes]))[:count]]
