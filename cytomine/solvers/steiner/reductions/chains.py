"""Rules for non-terminals with two edges. A tree holds such a node with both of its edges, or not at all."""

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of, pair_keys
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.reductions.replacing import Paths, replacing


def degree_two(instance: Instance, budget: Budget) -> Instance:
    """Replace each chain of them by one edge."""
    return bypassing(instance, _links(instance))


def path(instance: Instance, budget: Budget) -> Instance:
    """Make each chain of them one node, which keeps an instance free of edge costs if it was."""
    is_link = _links(instance)
    is_plain = ~mask_of(instance.bypassed.edge, len(instance.u))  # Other edges may stand for the same nodes.
    edges = indices(is_link[instance.u] & is_link[instance.v] & is_plain)
    return instance.merging(instance.u[edges], instance.v[edges], instance.edge_cost[edges])


def connected_neighbour(instance: Instance, budget: Budget) -> Instance:
    """Delete one whose neighbours have an edge that costs no more than the way through it."""
    nodes, pairs, length = _ways_through(instance)
    if not len(nodes):
        return instance
    keys = pair_keys(instance.u, instance.v, instance.node_count)
    order = np.argsort(keys)
    edge = order[np.searchsorted(keys[order], pairs) % len(keys)]
    return _without(instance, nodes[(keys[edge] == pairs) & (instance.edge_cost[edge] <= length)])


def diamond(instance: Instance, budget: Budget) -> Instance:
    """Of those with the same neighbours, keep the one through which the way is cheapest."""
    nodes, pairs, length = _ways_through(instance)
    order = np.lexsort((length, pairs))
    return _without(instance, nodes[order[1:][pairs[order[1:]] == pairs[order[:-1]]]])


def bypassing(instance: Instance, is_link: Mask) -> Instance:
    """With one edge for each chain of these nodes, which have two edges each."""
    u, v, count = instance.u, instance.v, instance.node_count
    if not is_link.any():
        return instance
    inner = is_link[u] & is_link[v]
    label = component_labels(count, u[inner], v[inner])
    edges, links = indices(is_link[u] | is_link[v]), indices(is_link)
    label_of_edge = label[np.where(is_link[u[edges]], u[edges], v[edges])]
    exits = indices(~inner[edges])
    exits = exits[np.argsort(label_of_edge[exits], kind="stable")]  # Two for each chain; a ring has none.
    ends = np.where(is_link[u], v, u)[edges[exits]]
    chain = np.full(count, -1, np.int32)
    chain[label_of_edge[exits[::2]]] = np.arange(len(exits) // 2)
    chains = Paths(ends[::2], ends[1::2], edges, chain[label_of_edge], links, chain[label[links]])
    return replacing(instance, mask_of(edges, len(u)), chains)


def _links(instance: Instance) -> Mask:
    is_link: Mask = (instance.degrees == 2) & ~instance.is_terminal
    return is_link


def _ways_through(instance: Instance) -> tuple[Ints, NDArray[np.int64], Floats]:
    """The nodes, the `pair_keys` of their neighbours, and the cost of the way from one to the other."""
    near, far = np.append(instance.u, instance.v), np.append(instance.v, instance.u)
    arcs = indices(_links(instance)[near])
    one, other = arcs[np.argsort(near[arcs], kind="stable")].reshape(-1, 2).T
    cost = np.tile(instance.edge_cost, 2)
    length = cost[one] + instance.node_cost[near[one]] + cost[other]
    return near[one], pair_keys(far[one], far[other], instance.node_count), length


def _without(instance: Instance, nodes: Ints) -> Instance:
    return instance.without(mask_of(nodes, instance.node_count))
