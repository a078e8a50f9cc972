"""The terminals nearest to each node, and the links between their Voronoi regions (Mehlhorn 1988).

The length of a path is the cost of its edges and its inner nodes.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, indices
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.heap import Heap, new_heap, pop, push
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.neighbours import Neighbours, neighbours


class Nearest(NamedTuple):
    """A row for the nearest terminal, one for the second nearest, and so on; a column for each node.

    No path leads through a terminal, and a terminal is near to itself alone.
    """

    terminal: Ints
    """-1 if there is none."""
    distance: Floats
    via: Ints
    """The first edge of the path, or -1."""


def nearest_terminals(instance: Instance, how_many: int) -> Nearest:
    shape, terminals = (how_many, instance.node_count), indices(instance.is_terminal)
    nearest = Nearest(np.full(shape, -1, np.int32), np.full(shape, np.inf), np.full(shape, -1, np.int32))
    nearest.terminal[0, terminals], nearest.distance[0, terminals] = terminals, 0.0
    around, heap = neighbours(instance), new_heap(instance.node_count)
    for rank in range(how_many):
        _fill_row(around, nearest, rank, heap)
    return nearest


def links(instance: Instance, nearest: Nearest) -> tuple[Ints, Floats]:
    """The edges between two regions, and the length of the path through each from terminal to terminal."""
    region, reach = nearest.terminal[0], nearest.distance[0] + instance.node_cost
    edges = indices(region[instance.u] != region[instance.v])
    return edges, reach[instance.u[edges]] + instance.edge_cost[edges] + reach[instance.v[edges]]


def spanning_links(instance: Instance, nearest: Nearest) -> tuple[Ints, Floats]:
    """The `links` of a minimum spanning tree of the terminals' distances, the shortest first."""
    region, (edges, length) = nearest.terminal[0], links(instance, nearest)
    tree = spanning_forest(instance.node_count, region[instance.u[edges]], region[instance.v[edges]], length)
    return edges[tree], length[tree]


@kernel
def _fill_row(around: Neighbours, nearest: Nearest, rank: int, heap: Heap) -> None:
    """A node's terminal of this rank has this rank or a lower one at the next node of the path."""
    for lower in range(max(rank, 1)):
        for node in range(len(around.node_cost)):
            if around.is_terminal[node] if rank == 0 else nearest.terminal[lower, node] >= 0:
                _hand_on(around, nearest, lower, node, rank, heap)
    while heap.size[0]:
        _hand_on(around, nearest, rank, pop(heap), rank, heap)


@subroutine
def _hand_on(around: Neighbours, nearest: Nearest, row: int, node: int, rank: int, heap: Heap) -> None:
    terminal, reach = nearest.terminal[row, node], nearest.distance[row, node] + around.node_cost[node]
    for at in range(around.start[node], around.start[node + 1]):
        other, through = around.other[at], reach + around.cost[at]
        if through < nearest.distance[rank, other] and not around.is_terminal[other]:
            is_new = True
            for lower in range(rank):
                is_new &= nearest.terminal[lower, other] != terminal
            if is_new:
                nearest.terminal[rank, other], nearest.via[rank, other] = terminal, around.edge[at]
                nearest.distance[rank, other] = through
                push(heap, other, through)
