"""Passes over a list of edges. Each does in one loop what would take numpy several."""

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.compiler import kernel


def degrees(node_count: int, u: Ints, v: Ints) -> Ints:
    degree = np.zeros(node_count, np.int32)
    _count_ends(u, v, degree)
    return degree


def edges_at(nodes: Mask, u: Ints, v: Ints) -> Ints:
    """Those with an end among the nodes."""
    found = np.empty(len(u), np.int32)
    return found[: _list_edges(nodes, u, v, 1, found)]


def edges_among(nodes: Mask, u: Ints, v: Ints) -> Ints:
    """Those with both ends among the nodes."""
    found = np.empty(len(u), np.int32)
    return found[: _list_edges(nodes, u, v, 2, found)]


def selected(u: Ints, v: Ints, cost: Floats, edges: Mask) -> tuple[Ints, Ints, Floats]:
    count = np.count_nonzero(edges)
    kept = np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count)
    _select(u, v, cost, edges, *kept)
    return kept


def renumbered(ends: Ints, number: Ints) -> Ints:
    """As `number[ends]`, which would first widen every index."""
    result = np.empty_like(ends)
    _look_up(ends, number, result)
    return result


def cheapest_of_parallel(suspects: Mask, u: Ints, v: Ints, cost: Floats, *, is_directed: bool) -> Mask:
    """The edges without loops, and of parallel ones the first of the cheapest. All those touch a suspect."""
    edges, remains = edges_at(suspects, u, v), np.ones(len(u), np.bool_)
    near, far = u[edges], v[edges]
    if not is_directed:
        near, far = np.minimum(near, far), np.maximum(near, far)
    stays = near != far
    first, cheapest = np.full((2, len(suspects)), -1, np.int32)
    _drop_parallel(near, far, cost[edges], stays, first, cheapest, np.empty_like(near))
    remains[edges[~stays]] = False
    return remains


@kernel
def _count_ends(u: Ints, v: Ints, degree: Ints) -> None:
    for edge in range(len(u)):
        degree[u[edge]] += 1
        degree[v[edge]] += 1


@kernel
def _list_edges(nodes: Mask, u: Ints, v: Ints, least_ends: int, found: Ints) -> int:
    count = 0
    for edge in range(len(u)):
        found[count] = edge
        count += nodes[u[edge]] + nodes[v[edge]] >= least_ends
    return count


@kernel
def _select(u: Ints, v: Ints, cost: Floats, edges: Mask, new_u: Ints, new_v: Ints, new_cost: Floats) -> None:
    edge, count = 0, 0
    while count < len(new_u):  # Writing every edge is quicker than a branch that cannot be foreseen.
        new_u[count], new_v[count], new_cost[count] = u[edge], v[edge], cost[edge]
        count += edges[edge]
        edge += 1


@kernel
def _look_up(ends: Ints, number: Ints, result: Ints) -> None:
    for at in range(len(ends)):
        result[at] = number[ends[at]]


@kernel
def _drop_parallel(
    near: Ints, far: Ints, cost: Floats, stays: Mask, first: Ints, cheapest: Ints, following: Ints
) -> None:
    """Edges are linked in a list for each near end. `cheapest` is the best one seen to each far end."""
    for edge in range(len(near) - 1, -1, -1):
        following[edge], first[near[edge]] = first[near[edge]], edge
    for node in range(len(first)):
        edge = first[node]
        while edge >= 0:
            rival = cheapest[far[edge]]
            if rival < 0 or near[rival] != node:
                cheapest[far[edge]] = edge
            elif cost[edge] < cost[rival]:
                cheapest[far[edge]], stays[rival] = edge, False
            else:
                stays[edge] = False
            edge = following[edge]
