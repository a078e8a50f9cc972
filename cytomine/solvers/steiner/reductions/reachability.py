"""Delete what no tree can reach for the cost of one that is known."""

import numpy as np

from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.arrays import Floats
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.regions import Nearest, links, nearest_terminals

_SLACK = 1e-9
"""Far more than the rounding of long sums, which must not delete an edge of an optimal tree."""


def reachability(instance: Instance, budget: Budget) -> Instance:
    """The bound is Polzin and Daneshmand's (2001).

    A tree through an edge holds paths from its ends to two terminals, and a path out of the Voronoi region
    of each other terminal. They can be chosen so that they share no edge and no inner node.
    """
    problem = instance.rooted()[0]
    if (tree := grow_tree(problem, problem.cost)) is None:
        return instance
    nearest, u, v = nearest_terminals(instance, 2), instance.u, instance.v
    first, second = nearest.distance + instance.node_cost
    is_shared = nearest.terminal[0, u] == nearest.terminal[0, v]
    paths = np.where(is_shared, np.minimum(first[u] + second[v], second[u] + first[v]), first[u] + first[v])
    bound = instance.edge_cost + paths + np.sort(_radii(instance, nearest))[:-2].sum()
    return instance.keeping(bound <= instance.cost_of(*instance.tree_on(tree)) * (1 + _SLACK))


def _radii(instance: Instance, nearest: Nearest) -> Floats:
    """For each terminal, the length of the shortest path out of its region."""
    edges, radius = links(instance, nearest)[0], np.full(instance.node_count, np.inf)
    for end in (instance.u[edges], instance.v[edges]):
        length = nearest.distance[0, end] + instance.node_cost[end] + instance.edge_cost[edges]
        np.minimum.at(radius, nearest.terminal[0, end], length)
    return radius[instance.is_terminal]
