"""Forests from which a tree is then cut out."""

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.graph.adjacency import adjacency
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.paths import shortest_paths
from cytomine.solvers.graph.spanning import spanning_forest


def spanning(graph: Graph, nodes: Mask) -> Ints:
    """A minimum spanning forest of the nodes. Of equal edges it takes those between cheap nodes."""
    u, v, edge_cost, node_cost = graph
    edges = indices(nodes[u] & nodes[v])
    edges = edges[np.argsort(node_cost[u[edges]] + node_cost[v[edges]], kind="stable")]
    return edges[spanning_forest(graph.node_count, u[edges], v[edges], edge_cost[edges])]


class Surroundings:
    """Hangs the rest of a graph on some of its nodes."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        tail, self.head, step_cost = graph.both_ways()
        self.lists = adjacency(graph.node_count, tail, self.head)
        self.step_cost = step_cost
        """For each arc, what it and its head add to a tree."""

    def edge_weights(self) -> Floats:
        """For each edge, what its two arcs cost together."""
        forwards, backwards = np.split(self.step_cost, 2)
        return forwards + backwards

    def paths_from(self, nodes: Mask, length: Floats) -> Ints:
        """The edges of the shortest paths to all other nodes. A length below 0 counts as 0."""
        via = shortest_paths(self.lists, np.maximum(length, 0.0), indices(nodes))[1]
        return via[via >= 0] % np.int32(max(1, len(self.graph.u)))
