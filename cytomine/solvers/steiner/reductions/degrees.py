"""Rules that look at one node and its edges. All hold for costs on nodes, on edges and on both."""

import numpy as np

from cytomine.solvers.arrays import Ints, indices
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.edges import edges_at
from cytomine.solvers.graph.spanning import spanning_forest, without_dead_ends
from cytomine.solvers.steiner.instance import Instance


def degree_one(instance: Instance, budget: Budget) -> Instance:
    """No tree needs a leaf that is not a terminal."""
    return instance.keeping(without_dead_ends(instance.u, instance.v, instance.is_terminal))


def terminal(instance: Instance, budget: Budget) -> Instance:
    """A terminal's only edge is in every tree, as long as there is another terminal to reach."""
    if instance.is_terminal.sum() < 2:
        return instance
    touching = _at_terminals(instance)
    u, v = instance.u[touching], instance.v[touching]
    is_leaf = instance.is_terminal & (instance.graph.degrees(touching) == 1)
    return instance.contracting(touching[is_leaf[u] | is_leaf[v]])


def adjacent_terminals(instance: Instance, budget: Budget) -> Instance:
    """A terminal's cheapest edge is certain if it leads to another terminal.

    It can replace the first edge of the path between the two. Each terminal may name one edge, or two
    equal ones could both be taken. Free edges between terminals can all be taken.
    """
    is_terminal, touching = instance.is_terminal, _at_terminals(instance)
    u, v, cost = instance.u[touching], instance.v[touching], instance.edge_cost[touching]
    near, far, both_costs = np.append(u, v), np.append(v, u), np.tile(cost, 2)
    cheapest = np.full(instance.node_count, np.inf)
    np.minimum.at(cheapest, near, both_costs)
    named = indices(is_terminal[near] & is_terminal[far] & (both_costs == cheapest[near]))
    named = named[np.unique(near[named], return_index=True)[1]] % max(1, len(touching))
    edges = np.union1d(named, indices(is_terminal[u] & is_terminal[v] & (cost == 0)))
    forest = spanning_forest(instance.node_count, u[edges], v[edges], cost[edges])
    return instance.contracting(touching[edges[forest]])


def _at_terminals(instance: Instance) -> Ints:
    return edges_at(instance.is_terminal, instance.u, instance.v)
