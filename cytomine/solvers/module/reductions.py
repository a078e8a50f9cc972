"""Shrink an instance with prizes in ways that keep at least one optimal tree."""

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.adjacency import Adjacency
from cytomine.solvers.graph.spanning import spanning_forest, without_dead_ends
from cytomine.solvers.module.forests import Surroundings
from cytomine.solvers.steiner.instance import Instance


def reduce_once(instance: Instance) -> Instance:
    """Trees of one node may be lost, so the best of those must be known."""
    is_wanted = instance.is_terminal | (instance.node_cost < 0)
    instance = instance.keeping(without_dead_ends(instance.u, instance.v, is_wanted))
    edges = _certain_edges(instance)
    return instance.merging(instance.u[edges], instance.v[edges], instance.edge_cost[edges])


def _certain_edges(instance: Instance) -> Ints:
    """Edges that some optimal tree holds as soon as it touches them.

    If each end can pay for an edge, either brings the other along; and a node's cheapest edge is in a minimum
    spanning tree. Each node may name one, or two equal ones could both be taken. A leaf that can pay for its
    edge is always worth adding.
    """
    count, edge_count = instance.node_count, len(instance.u)
    prize = np.where(instance.is_terminal, np.inf, -instance.node_cost)
    near, far = np.append(instance.u, instance.v), np.append(instance.v, instance.u)
    cost = np.tile(instance.edge_cost, 2)
    cheapest = instance.graph.cheapest_edges()
    is_leaf = (np.bincount(near, minlength=count) == 1) & ~instance.is_terminal
    is_mutual = (cost <= prize[near]) & (cost <= prize[far])
    named = indices(np.where(is_leaf[near], cost <= prize[near], is_mutual & (cost == cheapest[near])))
    named = named[np.unique(near[named], return_index=True)[1]]
    edges = np.unique(np.append(named, indices(is_mutual & (cost == 0))) % max(1, edge_count)).astype(
        np.int32
    )
    return edges[spanning_forest(count, instance.u[edges], instance.v[edges], instance.edge_cost[edges])]


def leading_to(instance: Instance, goal: int) -> Mask:
    """The nodes from which a path to the goal pays for itself at every step, counted from the goal.

    A tree that holds one of them loses nothing by holding the goal too.
    """
    around, count = Surroundings(instance.graph), instance.node_count
    is_reached, queue = np.zeros(count, np.bool_), np.full(count, goal, np.int32)
    _spend_prizes(around.lists, around.step_cost, -instance.node_cost, instance.edge_cost, queue, is_reached)
    return is_reached


@kernel
def _spend_prizes(
    lists: Adjacency, step_cost: Floats, purse: Floats, edge_cost: Floats, queue: Ints, is_reached: Mask
) -> None:
    """Each node keeps the first path that reaches it, so that no prize is counted twice."""
    is_reached[queue[0]] = True
    size, scanned = 1, 0
    while scanned < size:
        node = queue[scanned]
        scanned += 1
        for at in range(lists.start[node], lists.start[node + 1]):
            arc, other = lists.arc[at], lists.other[at]
            if not is_reached[other] and purse[node] >= edge_cost[arc % len(edge_cost)]:
                is_reached[other], purse[other] = True, purse[node] - step_cost[arc]
                queue[size] = other
                size += 1
