"""Where the nodes went that edges have replaced."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Ints


class Bypassed(NamedTuple):
    """Pairs of a node of the first instance and an edge of the current one that runs through it."""

    node: Ints
    edge: Ints

    def along(self, edges: NDArray[np.integer[Any]]) -> "Bypassed":
        """The pairs of these edges, which may repeat, with each edge renamed to its place in the list."""
        if not len(self.node):
            return self
        order = np.argsort(self.edge, kind="stable")
        size = np.bincount(self.edge, minlength=int(edges.max(initial=0)) + 1)
        start, counts = (np.cumsum(size) - size)[edges], size[edges]
        place = np.repeat(np.arange(len(edges), dtype=np.int32), counts)
        rank = np.arange(len(place)) - (np.cumsum(counts) - counts)[place]
        return Bypassed(self.node[order[start[place] + rank]], place)


NONE_BYPASSED = Bypassed(np.empty(0, np.int32), np.empty(0, np.int32))
