"""Each edge as two arcs, priced at what it costs to grow a tree along them."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.adjacency import adjacency
from cytomine.solvers.graph.costed import Graph

_ARCS_PER_STEP = 1 << 16


class Arcs(NamedTuple):
    """The arcs out of node v are numbered from `start[v]` up to `start[v + 1]`."""

    start: Ints
    tail: Ints
    head: Ints
    edge: Ints
    back: Ints
    """The opposite arc."""
    cost: Floats
    """Of the edge and the head."""


def arcs_of(graph: Graph) -> Arcs:
    """Heads of high degree come first: where costs tie, they leave a tree the most room to grow."""
    tail, head, count = np.append(graph.u, graph.v), np.append(graph.v, graph.u), len(graph.u)
    hubs_first = np.argsort(-np.bincount(head)[head], kind="stable").astype(np.int32)
    lists = adjacency(graph.node_count, tail[hubs_first], head[hubs_first])
    order = hubs_first[lists.arc]
    number = np.empty_like(order)
    number[order] = np.arange(len(order))
    edge = order % count
    cost = graph.edge_cost[edge] + graph.node_cost[lists.other]
    return Arcs(lists.start, tail[order], lists.other, edge, np.roll(number, count)[order], cost)


def node_ranges(arcs: Arcs, budget: Budget) -> Iterator[tuple[int, int]]:
    """All nodes, in ranges that are small enough for one step. The budget is checked before each."""
    for first, end in itertools.pairwise([0, *arcs.tail[::_ARCS_PER_STEP].tolist(), len(arcs.start) - 1]):
        budget.check()
        yield first, end
