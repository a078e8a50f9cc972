"""Put edges in the place of paths."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Ints, Mask, indices
from cytomine.solvers.steiner.bypassed import Bypassed
from cytomine.solvers.steiner.instance import Instance


class Paths(NamedTuple):
    """Paths from `u` to `v`, by their edges and inner nodes. Those of the path -1 are ignored."""

    u: Ints
    v: Ints
    edges: Ints
    path_of_edge: Ints
    nodes: Ints
    path_of_node: Ints


def replacing(instance: Instance, edges: Mask, paths: Paths) -> Instance:
    """Without these edges, and with one new edge for each path, which costs as much."""
    on, via = paths.path_of_edge >= 0, paths.path_of_node >= 0
    cost = np.zeros(len(paths.u))
    np.add.at(cost, paths.path_of_edge[on], instance.edge_cost[paths.edges[on]])
    np.add.at(cost, paths.path_of_node[via], instance.node_cost[paths.nodes[via]])
    shown = indices(instance.image >= 0)
    in_nodes = Bypassed(shown, instance.image[shown]).along(paths.nodes[via])
    in_edges = instance.bypassed.along(paths.edges[on])
    path = np.append(paths.path_of_node[via][in_nodes.edge], paths.path_of_edge[on][in_edges.edge])
    through = Bypassed(np.append(in_nodes.node, in_edges.node), path)
    return instance.with_edges(~edges).adding(paths.u, paths.v, cost, through).without_lone_nodes()
