"""Rules that find a certain edge among those that leave a set of nodes around one terminal.

Let a path through the cheapest of them lead from that terminal to another. In any tree the way between the
two leaves the set, and if it does so by an edge that costs as much as the whole path, that can replace it.
"""

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.regions import links, nearest_terminals


def nearest_vertex(instance: Instance, budget: Budget) -> Instance:
    """The set is the terminal alone."""
    nearest, is_terminal = nearest_terminals(instance, 2), instance.is_terminal
    edges = indices(is_terminal[instance.u] | is_terminal[instance.v])
    u, v = instance.u[edges], instance.v[edges]
    near, far = np.where(is_terminal[u], u, v), np.where(is_terminal[u], v, u)
    onward = nearest.distance[(nearest.terminal[0, far] == near).astype(np.intp), far]
    length = instance.edge_cost[edges] + instance.node_cost[far] + onward
    owner = np.where(is_terminal, np.arange(instance.node_count), -1).astype(np.int32)
    return instance.contracting(_certain_edges(instance, owner, edges, length))


def nearest_special_vertices(instance: Instance, budget: Budget) -> Instance:
    """The set is the terminal's Voronoi region: the short links of Polzin and Daneshmand (2001)."""
    nearest = nearest_terminals(instance, 1)
    return instance.contracting(_certain_edges(instance, nearest.terminal[0], *links(instance, nearest)))


def _certain_edges(instance: Instance, owner: Ints, edges: Ints, length: Floats) -> Ints:
    """`owner` is the terminal of each node's set, or -1; `edges` leave the sets, on paths of this `length`.

    All sets rank the edges alike, and an edge only displaces one of a later rank. So those that are
    chosen hold no cycle, and can be put into an optimal tree one after another.
    """
    order = np.lexsort((length, instance.edge_cost[edges]))
    edges, length, count = edges[order], length[order], len(edges)
    side, rank = owner[np.append(instance.u[edges], instance.v[edges])], np.tile(np.arange(count), 2)
    side, rank = side[side >= 0], rank[side >= 0]
    first, second = np.full((2, instance.node_count), count)
    np.minimum.at(first, side, rank)
    np.minimum.at(second, side, np.where(rank == first[side], count, rank))
    first, second = first[first < count], second[first < count]
    rival = np.append(instance.edge_cost[edges], np.inf)[second]
    return edges[mask_of(first[(length[first] <= rival) & (length[first] < np.inf)], count)]
