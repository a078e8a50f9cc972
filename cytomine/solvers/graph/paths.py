"""Shortest paths."""

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.adjacency import Adjacency
from cytomine.solvers.graph.heap import Heap, new_heap, pop, push


def distances(lists: Adjacency, length: Floats, sources: Ints, limit: float = np.inf) -> Floats:
    """Each node's distance from the nearest source; infinite where it exceeds the limit."""
    return shortest_paths(lists, length, sources, limit)[0]


def shortest_paths(
    lists: Adjacency, length: Floats, sources: Ints, limit: float = np.inf
) -> tuple[Floats, Ints]:
    """The `distances`, and the last arc of the path to each node; -1 where there is none."""
    node_count = len(lists.start) - 1
    distance, via = np.full(node_count, np.inf), np.full(node_count, -1, np.int32)
    _dijkstra(lists, length, sources, float(limit), distance, via, new_heap(node_count))
    return distance, via


@kernel
def _dijkstra(
    lists: Adjacency, length: Floats, sources: Ints, limit: float, distance: Floats, via: Ints, heap: Heap
) -> None:
    for source in sources:
        distance[source] = 0.0
        push(heap, source, 0.0)
    while heap.size[0]:
        reached, node = heap.keys[0], pop(heap)
        for at in range(lists.start[node], lists.start[node + 1]):
            other, through = lists.other[at], reached + length[lists.arc[at]]
            if (through < distance[other]) & (through <= limit):
                distance[other], via[other] = through, lists.arc[at]
                push(heap, other, through)
