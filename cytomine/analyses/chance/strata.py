"""Random nodes that match given ones by degree."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Ints, indices

Degrees = NDArray[np.integer[Any]]

_ENOUGH = 20
"""A stratum of this many nodes takes in no further degree."""
_WIDEST = 1.1
"""The most that a stratum's highest degree can be, as a multiple of its lowest."""


class Freedom(NamedTuple):
    """How far random lists can differ from the real one."""

    lists: float
    """How many distinct ones there are. It may be infinite."""
    overlap: float
    """The mean share of the real nodes that one holds."""


class DegreeStrata:
    """The nodes in classes of about one degree. They depend on no list, which makes a test exact."""

    def __init__(self, degrees: Degrees, pools: Ints | None = None) -> None:
        """A node is only replaced from its own pool, such as its component."""
        pools = np.zeros(len(degrees), np.int32) if pools is None else pools
        order = np.lexsort((-degrees, pools))
        self.stratum = np.empty(len(degrees), np.int32)
        """Of each node."""
        self.stratum[order] = _strata_in_order(degrees[order], pools[order])
        self._sizes = np.bincount(self.stratum)
        self._members, self._starts = order.astype(np.int32), np.cumsum(self._sizes) - self._sizes

    def draw(self, like: Ints, seed: int, number: int) -> Ints:
        """As many distinct nodes from each stratum as `like` has, in rising order. They may include those.

        The draw depends on these counts, the seed and the list's number alone.
        """
        random = np.random.default_rng([number, seed])
        places = [
            self._starts[stratum] + random.choice(self._sizes[stratum], count, replace=False)
            for stratum, count in zip(*self._counts(like), strict=True)
        ]
        return np.sort(self._members[np.concatenate(places)]) if places else self._members[:0]

    def freedom(self, like: Ints) -> Freedom:
        strata, counts = self._counts(like)
        sizes = self._sizes[strata]
        lists = math.prod(float(min(ways, 1e300)) for ways in map(math.comb, sizes.tolist(), counts.tolist()))
        return Freedom(lists, float((counts / sizes) @ counts / len(like)) if len(like) else 1.0)

    def _counts(self, nodes: Ints) -> tuple[Ints, Ints]:
        strata, counts = np.unique(self.stratum[nodes], return_counts=True)
        return strata, counts.astype(np.int32)


def _strata_in_order(degrees: Degrees, pools: Ints) -> Ints:
    """The nodes come by pool, and then by falling degree. Those of one pool and degree stay together.

    A hub with no peer is left alone: lesser stand-ins would make any list that holds it look close-knit.
    """
    is_first = np.ones(len(degrees), np.bool_)
    is_first[1:] = (np.diff(degrees) != 0) | (np.diff(pools) != 0)
    top = 0
    for at in indices(is_first)[1:].tolist():
        if pools[at] == pools[top] and at - top < _ENOUGH and degrees[top] <= _WIDEST * degrees[at]:
            is_first[at] = False
        else:
            top = at
    return np.cumsum(is_first, dtype=np.int32) - np.int32(1)
