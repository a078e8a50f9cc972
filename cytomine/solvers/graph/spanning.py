"""Spanning forests, and cutting off their useless branches."""

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.compiler import kernel, subroutine

_CHEAP_EDGES_PER_NODE = 2


def spanning_forest(node_count: int, u: Ints, v: Ints, cost: Floats) -> Ints:
    """The edges of a minimum spanning forest. Of equal edges the earlier wins."""
    lowest = np.arange(node_count, dtype=np.int32)

    def taken_of(edges: Ints) -> Ints:
        order = edges[np.argsort(cost[edges], kind="stable")]
        return order[_unite(lowest, u[order], v[order])]

    cheap_count = _CHEAP_EDGES_PER_NODE * node_count
    if len(cost) <= 2 * cheap_count:
        return taken_of(np.arange(len(cost), dtype=np.int32))
    # Once the cheap edges are in, most others would close a cycle, and need not be sorted.
    cheap = taken_of(indices(cost <= np.partition(cost, cheap_count)[cheap_count]))
    return np.append(cheap, taken_of(indices(lowest.take(u) != lowest.take(v))))


def components(node_count: int, u: Ints, v: Ints) -> Ints:
    """As `component_labels`, but compiled, and several times as quick."""
    lowest = np.arange(node_count, dtype=np.int32)
    _unite(lowest, u, v)
    return lowest


def without_dead_ends(u: Ints, v: Ints, is_kept: Mask) -> Mask:
    """The edges that remain when leaves are cut off, again and again, except the kept ones."""
    remains = np.ones(len(u), np.bool_)
    _cut_leaves(u, v, is_kept, remains, np.zeros(len(is_kept), np.int32), np.zeros(len(is_kept), np.int32))
    return remains


@subroutine
def find_set(parent: Ints, node: int) -> int:
    """The representative of a node in a union-find forest."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@subroutine
def tally_edges(u: Ints, v: Ints, degree: Ints, edges_xor: Ints) -> None:
    """Fill the zeroed arrays that `cut_leaf` works on."""
    for edge in range(len(u)):
        for end in (u[edge], v[edge]):
            degree[end] += 1
            edges_xor[end] ^= edge


@subroutine
def cut_leaf(u: Ints, v: Ints, degree: Ints, edges_xor: Ints, leaf: int) -> int:
    """Detach a leaf and return its neighbour.

    The xor of a node's edge numbers is its last edge once it is a leaf, so no lists are needed.
    """
    edge = edges_xor[leaf]
    neighbour: int = u[edge] if v[edge] == leaf else v[edge]
    degree[leaf] = 0
    degree[neighbour] -= 1
    edges_xor[neighbour] ^= edge
    return neighbour


def _unite(lowest: Ints, u: Ints, v: Ints) -> Ints:
    """The positions of the edges that join two components. Each node's `lowest` is kept up to date."""
    taken = np.empty(min(len(lowest), len(u)), np.int32)
    return taken[: _unite_ends(lowest, u, v, taken)]


@kernel
def _unite_ends(parent: Ints, u: Ints, v: Ints, taken: Ints) -> int:
    count = 0
    for edge in range(len(u)):
        if parent[u[edge]] != parent[v[edge]]:  # Most edges close a cycle, and fail this cheaper test.
            a, b = find_set(parent, u[edge]), find_set(parent, v[edge])
            if a != b:
                parent[max(a, b)] = min(a, b)
                taken[count] = edge
                count += 1
    for node in range(len(parent)):
        parent[node] = parent[parent[node]]  # A parent is lower, and so has had its turn.
    return count


@kernel
def _cut_leaves(u: Ints, v: Ints, is_kept: Mask, remains: Mask, degree: Ints, edges_xor: Ints) -> None:
    tally_edges(u, v, degree, edges_xor)
    for first in range(len(degree)):
        leaf = first
        while degree[leaf] == 1 and not is_kept[leaf]:
            remains[edges_xor[leaf]] = False
            leaf = cut_leaf(u, v, degree, edges_xor, leaf)
