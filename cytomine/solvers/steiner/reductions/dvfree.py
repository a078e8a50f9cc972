"""Keep of a dvfree component only one cheapest tree for each subset of its boundary.

Within the component, any tree is a few pieces that each join some boundary nodes, and those can stand in.
"""

import numpy as np

from cytomine.solvers.arrays import Ints, Mask, indices
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.steiner.instance import Instance, first_instance
from cytomine.solvers.steiner.reductions.chains import bypassing
from cytomine.solvers.steiner.reductions.pockets import find_pockets
from cytomine.solvers.steiner.subset_table import SubsetTable

_WIDEST_BOUNDARY = 4


def dvfree_2(instance: Instance, budget: Budget) -> Instance:
    """With two boundary nodes a shortest path is left, which becomes an edge."""
    pocket = find_pockets(instance, 2, budget)
    thinned = instance.with_edges(_useful_edges(instance, pocket, 2))
    return bypassing(thinned, (pocket >= 0) & (thinned.degrees == 2)).without_lone_nodes()


def dvfree(instance: Instance, budget: Budget) -> Instance:
    pocket = find_pockets(instance, _WIDEST_BOUNDARY, budget)
    return instance.keeping(_useful_edges(instance, pocket, _WIDEST_BOUNDARY))


def _useful_edges(instance: Instance, pocket: Ints, most: int) -> Mask:
    """One table serves all pockets, since each gets copies of its boundary nodes."""
    is_useful = (pocket[instance.u] < 0) & (pocket[instance.v] < 0)
    edges, count = indices(~is_useful), instance.node_count
    ends = np.array([instance.u[edges], instance.v[edges]])
    copies, numbers = np.unique(pocket[ends].max(axis=0).astype(np.int64) * count + ends, return_inverse=True)
    owner, original = np.divmod(copies, count)
    u, v = numbers.astype(np.int32).reshape(ends.shape)
    graph = Graph(u, v, instance.edge_cost[edges], instance.node_cost[original])

    boundary = indices(pocket[original] < 0)
    rank = np.arange(len(boundary)) - np.searchsorted(owner[boundary], owner[boundary])
    ranks = [boundary[rank == place] for place in range(most)]
    table = SubsetTable(first_instance(graph, np.zeros(len(copies), np.bool_)), ranks[:-1])
    wanted = {}
    for subset in range(1, len(table.cost)):
        table.fill(subset)
        wanted[subset] = np.concatenate(ranks[subset.bit_length() :])
    is_useful[edges] = table.trees(wanted)
    return is_useful
