"""Cuts, and a list of them that kernels append to."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Ints, Mask
from cytomine.solvers.compiler import subroutine
from cytomine.solvers.graph.adjacency import Adjacency

_LOOKS_PER_ARC = 100


class Cut(NamedTuple):
    """An answer that holds the target uses one of the arcs."""

    target: int
    arcs: Ints


class Cuts(NamedTuple):
    """Cut i has `target[i]` and `arcs[start[i]:start[i + 1]]`."""

    start: Ints
    arcs: Ints
    target: Ints
    filled: Ints
    """The number of cuts, in an array so that kernels can change it."""
    allowance: NDArray[np.int64]
    """How many more arcs may be looked at. A narrow cut can have a large set behind it."""

    def listed(self) -> list[Cut]:
        start = self.start[: self.filled[0] + 1].tolist()
        return [Cut(self.target[i], self.arcs[start[i] : start[i + 1]]) for i in range(self.filled[0])]


def new_cuts(most_cuts: int, most_arcs: int) -> Cuts:
    return Cuts(
        np.zeros(most_cuts + 1, np.int32),
        np.empty(most_arcs, np.int32),
        np.empty(most_cuts, np.int32),
        np.zeros(1, np.int32),
        np.array([_LOOKS_PER_ARC * most_arcs], np.int64),
    )


@subroutine
def record_cut(cuts: Cuts, into: Adjacency, members: Ints, is_member: Mask) -> None:
    """Append the arcs that enter a set of nodes, the first of which is the target, if there is room."""
    count = cuts.filled[0]
    if count == len(cuts.target) or cuts.allowance[0] < 0:
        return
    end = cuts.start[count]
    for node in members:
        degree = into.start[node + 1] - into.start[node]
        cuts.allowance[0] -= degree
        if end + degree > len(cuts.arcs):
            return
        for at in range(into.start[node], into.start[node + 1]):
            if not is_member[into.other[at]]:
                cuts.arcs[end] = into.arc[at]
                end += 1
    cuts.target[count] = members[0]
    cuts.start[count + 1] = end
    cuts.filled[0] += 1
