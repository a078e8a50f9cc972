"""An instance as kernels walk it."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.adjacency import incidence
from cytomine.solvers.steiner.instance import Instance


class Neighbours(NamedTuple):
    """Node v's edges are `edge[start[v]:start[v + 1]]`. `other` holds their far ends, `cost` their costs."""

    start: Ints
    edge: Ints
    other: Ints
    cost: Floats
    node_cost: Floats
    is_terminal: Mask


def neighbours(instance: Instance, *, cheapest_first: bool = False) -> Neighbours:
    order = np.argsort(instance.edge_cost, kind="stable") if cheapest_first else np.arange(len(instance.u))
    u, v = instance.u[order], instance.v[order]
    lists = incidence(instance.node_count, u, v)
    edge = order.astype(np.int32).take(lists.arc >> 1)
    cost = instance.edge_cost.take(edge)
    return Neighbours(lists.start, edge, lists.other, cost, instance.node_cost, instance.is_terminal)


def trace(instance: Instance, via: Ints, starts: Ints) -> tuple[Ints, Ints]:
    """Follow the edge `via` each node until there is none. Returns those edges, and the last nodes."""
    is_passed = np.zeros(instance.node_count, np.bool_)
    _follow(instance.u, instance.v, via, starts, is_passed)
    return via[is_passed & (via >= 0)], indices(is_passed & (via < 0))


@kernel
def _follow(u: Ints, v: Ints, via: Ints, starts: Ints, is_passed: Mask) -> None:
    for node in starts:
        while not is_passed[node]:
            is_passed[node] = True
            if via[node] >= 0:
                node = u[via[node]] if v[via[node]] == node else v[via[node]]
