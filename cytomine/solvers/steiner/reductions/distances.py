"""Rules that delete what is dearer than another way. The length of a path includes its inner nodes."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.reductions.detours import without_long_edges
from cytomine.solvers.steiner.reductions.stars import without_stars
from cytomine.solvers.steiner.regions import Nearest, nearest_terminals, spanning_links

_NEAREST_TERMINALS = 3


class _Bottlenecks(NamedTuple):
    """Kruskal's unions of the terminals, by size and never compressed, so that the trees are shallow."""

    parent: Ints
    length: Floats
    """Of the link by which each terminal got its parent; infinite at a root."""


def least_cost(instance: Instance, budget: Budget) -> Instance:
    """Delete edges, and then nodes of few edges, that shortest paths can replace."""
    instance = without_long_edges(instance, budget, refuels=False)
    return without_stars(instance, budget, refuels=False, adds_edges=False)


def nearer_to_s(instance: Instance, budget: Budget) -> Instance:
    """Delete edges whose ends are both nearer to one terminal than the edge is long."""
    nearest = nearest_terminals(instance, _NEAREST_TERMINALS)
    return _without_far_edges(instance, nearest, np.empty(0, np.int32), np.empty(0))


def special_distance(instance: Instance, budget: Budget) -> Instance:
    """Delete edges that are longer than every stretch between terminals on some other way."""
    nearest = nearest_terminals(instance, _NEAREST_TERMINALS)
    instance = _without_far_edges(instance, nearest, *spanning_links(instance, nearest))
    return without_long_edges(instance, budget, refuels=True)


def degree_k(instance: Instance, budget: Budget) -> Instance:
    """Replace nodes of few edges by edges between their neighbours, if no tree needs to fork there."""
    return without_stars(instance, budget, refuels=True, adds_edges=True)


def _without_far_edges(instance: Instance, nearest: Nearest, links: Ints, length: Floats) -> Instance:
    """The other way leads from each end to a near terminal, and between the two along the links.

    A tie deletes only an edge that none of these ways uses, or two edges could each replace the other.
    """
    count, region = instance.node_count, nearest.terminal[0]
    tree = _Bottlenecks(np.arange(count, dtype=np.int32), np.full(count, np.inf))
    _unite(tree, region[instance.u[links]], region[instance.v[links]], length, np.ones(count, np.int32))
    is_used = mask_of(np.append(nearest.via[nearest.via >= 0], links), len(instance.u))
    remains = np.ones(len(instance.u), np.bool_)
    _delete_far_edges(instance.graph, nearest, tree, is_used, remains)
    return instance.keeping(remains)


@kernel
def _unite(tree: _Bottlenecks, u: Ints, v: Ints, length: Floats, size: Ints) -> None:
    for link in range(len(u)):
        a, b = u[link], v[link]
        while tree.parent[a] != a or tree.parent[b] != b:
            a, b = tree.parent[a], tree.parent[b]
        if size[a] > size[b]:
            a, b = b, a
        tree.parent[a], tree.length[a] = b, length[link]
        size[b] += size[a]


@subroutine
def _bottleneck(tree: _Bottlenecks, a: int, b: int) -> float:
    """The longest link on the way between two terminals."""
    longest = 0.0
    while a != b and longest < np.inf:
        if tree.length[a] > tree.length[b]:
            a, b = b, a
        longest, a = tree.length[a], tree.parent[a]
    return longest


@kernel
def _delete_far_edges(
    graph: Graph, nearest: Nearest, tree: _Bottlenecks, is_used: Mask, remains: Mask
) -> None:
    for edge in range(len(remains)):
        u, v, cost = graph.u[edge], graph.v[edge], graph.edge_cost[edge]
        for i in range(_NEAREST_TERMINALS):
            for j in range(_NEAREST_TERMINALS):
                longest = max(nearest.distance[i, u], nearest.distance[j, v])
                if longest <= cost and remains[edge]:
                    longest = max(longest, _bottleneck(tree, nearest.terminal[i, u], nearest.terminal[j, v]))
                    remains[edge] = longest > cost or (longest == cost and is_used[edge])
