"""The arcs that an undirected instance needs once it has a root."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.costed import Graph


class Arcs(NamedTuple):
    """In the order of their heads, in which dual ascent reads them."""

    tail: Ints
    head: Ints
    cost: Floats
    """With that of the head, unless that is a prize."""
    edge: Ints


def arcs_from(root: int, graph: Graph) -> Arcs:
    """None enters the root, nor a node to which the root has one that costs no more. The root may be new."""
    direct, start = np.full(graph.node_count + 1, np.inf), np.zeros(graph.node_count + 1, np.int32)
    direct[root] = -np.inf
    count = _count(graph, root, direct, start)
    tail, edge, cost = np.empty(count + 1, np.int32), np.empty(count + 1, np.int32), np.empty(count + 1)
    head = np.repeat(np.arange(graph.node_count, dtype=np.int32), np.diff(start))
    _place(graph, root, direct, start, Arcs(tail, head, cost, edge))
    return Arcs(tail[:count], head, cost[:count], edge[:count])


@kernel
def _count(graph: Graph, root: int, direct: Floats, start: Ints) -> int:
    """Find the cost of each node's edge to the root, and where its arcs will start."""
    u, v, edge_cost, _ = graph
    for edge in range(len(u)):
        if u[edge] == root or v[edge] == root:
            direct[u[edge] + v[edge] - root] = edge_cost[edge]
    for edge in range(len(u)):
        for tail, head in ((u[edge], v[edge]), (v[edge], u[edge])):
            start[head + 1] += (tail == root) | (edge_cost[edge] < direct[head])
    for node in range(1, len(start)):
        start[node] += start[node - 1]
    count: int = start[-1]
    return count


@kernel
def _place(graph: Graph, root: int, direct: Floats, start: Ints, arcs: Arcs) -> None:
    """An arc that is not needed goes to one spare place at the end, which saves a branch."""
    u, v, edge_cost, node_cost = graph
    spare = len(arcs.head)
    for edge in range(len(u)):
        for tail, head in ((u[edge], v[edge]), (v[edge], u[edge])):
            is_needed = (tail == root) | (edge_cost[edge] < direct[head])
            at = start[head] if is_needed else spare
            start[head] += is_needed
            arcs.tail[at], arcs.edge[at] = tail, edge
            arcs.cost[at] = edge_cost[edge] + max(node_cost[head], 0.0)
