"""The best tree so far, and what it takes to beat it."""

import math

import numpy as np

from cytomine.solvers.arrays import ROUNDING, Ints
from cytomine.solvers.graph.costed import Graph, Subtree


class Record:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.tree: Subtree | None = None
        self.cost = math.inf
        self.cutoff = math.inf
        """A better tree costs less than this. Ties that differ only by rounding do not."""

    def offer(self, node: int, edges: Ints) -> None:
        """Keep the tree of this node and these edges, if it is better."""
        graph = self.graph
        nodes = np.unique([node, *graph.u[edges], *graph.v[edges]]).astype(np.int32)
        tree = Subtree(nodes, np.sort(edges))
        if (cost := graph.cost_of(tree)) < self.cost:
            magnitude = np.abs(graph.node_cost[nodes]).sum() + graph.edge_cost[edges].sum()
            self.tree, self.cost = tree, cost
            self.cutoff = min(self.cutoff, cost - ROUNDING * float(magnitude))
