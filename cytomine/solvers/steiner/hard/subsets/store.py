"""The sets that the search has finished, and their labels."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.bits import Words, empty_masks

_Item = TypeVar("_Item", bound=np.generic)


class Store(NamedTuple):
    """A label is the cheapest tree that joins a set of terminals to a node, without that node's own cost."""

    mask: Words
    start: Ints
    """Set i has the labels `start[i]:start[i + 1]`."""
    filled: Ints
    """The number of sets, in an array so that kernels can change it."""
    node: Ints
    cost: Floats
    left: Ints
    right: Ints
    """The two labels that it joins; or on the left the one that it extends by an edge. Else -1."""

    @property
    def set_count(self) -> int:
        return int(self.filled[0])

    def with_room(self, labels: int) -> "Store":
        """With room for one more set, of that many labels."""
        mask, start = with_length(self.mask, self.set_count + 2), with_length(self.start, self.set_count + 2)
        wanted = int(self.start[self.set_count]) + labels
        node, left, right = (with_length(array, wanted) for array in (self.node, self.left, self.right))
        return Store(mask, start, self.filled, node, with_length(self.cost, wanted), left, right)

    def nodes_of(self, labels: list[int]) -> list[int]:
        """The nodes of these labels' trees."""
        nodes, waiting = [], labels.copy()
        while waiting:
            if (label := waiting.pop()) >= 0:
                nodes.append(int(self.node[label]))
                waiting += [self.left[label], self.right[label]]
        return nodes


def new_store(terminal_count: int) -> Store:
    start, filled, node, left, right = (np.zeros(1, np.int32) for _ in range(5))
    return Store(empty_masks(1, terminal_count), start, filled, node, np.zeros(1), left, right)


def with_length(array: NDArray[_Item], least: int) -> NDArray[_Item]:
    """The array, or if it is too short a copy with room to spare."""
    if len(array) >= least:
        return array
    longer = np.empty((max(1024, least + least // 2), *array.shape[1:]), array.dtype)
    longer[: len(array)] = array
    return longer
