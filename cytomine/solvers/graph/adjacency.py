"""Compressed adjacency lists (CSR)."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Ints
from cytomine.solvers.compiler import kernel


class Adjacency(NamedTuple):
    """The arcs at node v are `arc[start[v]:start[v + 1]]`, and `other` holds their far ends."""

    start: Ints
    arc: Ints
    other: Ints


def adjacency(node_count: int, near: Ints, far: Ints) -> Adjacency:
    """List each arc at its `near` end, keeping the order of the arcs."""
    lists = Adjacency(np.zeros(node_count + 1, np.int32), np.empty_like(near), np.empty_like(near))
    _counting_sort(lists, near, far)
    return lists


def incidence(node_count: int, u: Ints, v: Ints) -> Adjacency:
    """List edge e at `u` as the arc 2e and at `v` as 2e + 1, keeping the order of the edges."""
    return adjacency(node_count, np.column_stack((u, v)).ravel(), np.column_stack((v, u)).ravel())


@kernel
def _counting_sort(lists: Adjacency, near: Ints, far: Ints) -> None:
    start = lists.start
    for node in near:
        start[node] += 1
    for node in range(1, len(start)):
        start[node] += start[node - 1]
    for arc in range(len(near) - 1, -1, -1):
        start[near[arc]] -= 1
        lists.arc[start[near[arc]]] = arc
        lists.other[start[near[arc]]] = far[arc]
