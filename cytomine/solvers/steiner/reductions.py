"""Shrink an instance in ways that keep at least one optimal tree."""

import numpy as np

from cytomine.solvers.arrays import Ints, indices
from cytomine.solvers.graph.spanning import spanning_forest, without_dead_ends
from cytomine.solvers.steiner.instance import Instance


def reduce(instance: Instance) -> Instance:
    """Apply the rules for as long as they remove a fair share of the terminals."""
    while True:
        instance = instance.keeping(without_dead_ends(instance.u, instance.v, instance.is_terminal))
        before = instance.is_terminal.sum()
        if before == 1 or not len(edges := _certain_edges(instance)):
            return instance
        instance = instance.merging(instance.u[edges], instance.v[edges], instance.edge_cost[edges])
        if instance.is_terminal.sum() > 0.9 * before:
            return instance.keeping(without_dead_ends(instance.u, instance.v, instance.is_terminal))


def _certain_edges(instance: Instance) -> Ints:
    """Edges that some optimal tree holds all together.

    A terminal's only edge is certain. So is its cheapest edge if that leads to another terminal:
    it can replace the first edge of the path between the two. Each terminal may name one edge, or
    two equal ones could both be taken. Free edges between terminals can all be taken.
    """
    is_terminal = instance.is_terminal
    touching = indices(is_terminal[instance.u] | is_terminal[instance.v])
    u, v, cost = instance.u[touching], instance.v[touching], instance.edge_cost[touching]
    near, far, both_costs = np.append(u, v), np.append(v, u), np.tile(cost, 2)
    cheapest = np.full(instance.node_count, np.inf)
    np.minimum.at(cheapest, near, both_costs)
    is_only = np.bincount(near, minlength=instance.node_count)[near] == 1
    named = indices(is_terminal[near] & (is_only | (is_terminal[far] & (both_costs == cheapest[near]))))
    named = named[np.unique(near[named], return_index=True)[1]] % max(1, len(touching))
    edges = np.union1d(named, indices(is_terminal[u] & is_terminal[v] & (cost == 0)))
    return touching[edges[spanning_forest(instance.node_count, u[edges], v[edges], cost[edges])]]
