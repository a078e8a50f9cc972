"""The cheapest tree over each subset of a few terminals and one more node.

The recurrence is Dreyfus and Wagner's (1972), in the form of Erickson, Monma and Veinott (1987): such a tree
is a shortest path from the node to a fork, where the trees of two parts of the subset meet.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.heap import Heap, new_heap, pop, push
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.neighbours import Neighbours, neighbours, trace


class SubsetTable:
    """A subset is a bit mask. Each terminal is a list of nodes, so that it can have one in each component."""

    def __init__(self, instance: Instance, terminals: Sequence[Ints]) -> None:
        self.cost = np.empty((1 << len(terminals), instance.node_count))
        """For each subset and node, without the cost of that node."""
        self._instance, self._terminals, self._around = instance, terminals, neighbours(instance)
        self._via, self._heap = np.empty(instance.node_count, np.int32), new_heap(instance.node_count)

    def fill(self, subset: int) -> None:
        """All subsets of a lower number must have been filled."""
        self.cost[subset] = np.inf
        if subset.bit_count() == 1:
            self.cost[subset, self._terminals[subset.bit_length() - 1]] = 0.0
        _fork(self.cost, subset)
        _extend(self._around, self.cost[subset], self._via, self._heap)

    def trees(self, wanted: Mapping[int, Ints]) -> Mask:
        """The edges of the trees of these subsets, each with these nodes."""
        is_used, waiting = np.zeros(len(self._instance.u), np.bool_), dict(wanted)
        while waiting:
            subset = max(waiting)
            self.fill(subset)  # Finding its paths again is cheaper than keeping those of every subset.
            edges, forks = trace(self._instance, self._via, waiting.pop(subset))
            is_used[edges] = True
            if len(parts := _proper_parts(subset)):
                costs = self.cost[np.ix_(parts, forks)] + self.cost[np.ix_(subset ^ parts, forks)]
                best = parts[costs.argmin(axis=0)]
                for part in np.unique(best).tolist():
                    for half in (part, subset ^ part):
                        waiting[half] = np.append(waiting.get(half, forks[:0]), forks[best == part])
        return is_used


def _proper_parts(subset: int) -> Ints:
    numbers = np.arange(subset, dtype=np.int32)
    return indices(numbers & subset == numbers)[1:]


@kernel
def _fork(cost: Floats, subset: int) -> None:
    rest = subset & (subset - 1)  # Without the lowest terminal, so that each split is tried once.
    row, part = cost[subset], rest
    while part:
        one, other = cost[part], cost[subset ^ part]
        for node in range(len(row)):
            both = one[node] + other[node]
            row[node] = both if both < row[node] else row[node]
        part = (part - 1) & rest


@kernel
def _extend(around: Neighbours, row: Floats, via: Ints, heap: Heap) -> None:
    """Dijkstra's algorithm from every node at once."""
    for node in range(len(row)):
        via[node] = -1
        if row[node] < np.inf:
            push(heap, node, row[node])
    while heap.size[0]:
        node = pop(heap)
        reach = row[node] + around.node_cost[node]
        for at in range(around.start[node], around.start[node + 1]):
            other, through = around.other[at], reach + around.cost[at]
            if through < row[other]:
                row[other], via[other] = through, around.edge[at]
                push(heap, other, through)
