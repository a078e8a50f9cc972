"""The undirected problem, and the ways in which it shrinks."""

import math
from dataclasses import dataclass, replace

import numpy as np

from cytomine.solvers.arborescence.problem import Problem, new_problem
from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of, pair_keys
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.spanning import spanning_forest, without_dead_ends


@dataclass(frozen=True)
class Instance:
    """Find the cheapest tree that holds every terminal. There are no loops or parallel edges.

    A node of negative cost holds a prize. Only a Steiner instance, which has none, is `rooted` as it is.
    """

    u: Ints
    v: Ints
    edge_cost: Floats
    node_cost: Floats
    """Zero at terminals: every tree pays for those, so they are part of `paid`."""
    is_terminal: Mask
    paid: float
    """The cost of what is already known to be in the tree."""
    image: Ints
    """For each node of the first instance, the node that now stands for it, or -1."""

    @property
    def node_count(self) -> int:
        return len(self.is_terminal)

    @property
    def graph(self) -> Graph:
        return Graph(self.u, self.v, self.edge_cost, self.node_cost)

    @property
    def ranked_terminals(self) -> Ints:
        """The terminals, those of the most edges first."""
        count, terminals = self.node_count, indices(self.is_terminal)
        degrees = np.bincount(self.u, minlength=count) + np.bincount(self.v, minlength=count)
        return terminals[np.argsort(-degrees[terminals], kind="stable")]

    def keeping(self, edges: Mask) -> "Instance":
        """Only these edges, their ends and the terminals."""
        u, v = self.u[edges], self.v[edges]
        stays = self.is_terminal.copy()
        stays[u] = stays[v] = True
        number = np.append(np.where(stays, np.cumsum(stays) - 1, -1), -1).astype(np.int32)
        return replace(
            self,
            u=number[u],
            v=number[v],
            edge_cost=self.edge_cost[edges],
            node_cost=self.node_cost[stays],
            is_terminal=self.is_terminal[stays],
            image=number[self.image],
        )

    def requiring(self, nodes: Mask) -> "Instance":
        """With these nodes as terminals too."""
        return replace(
            self,
            node_cost=np.where(nodes, 0.0, self.node_cost),
            is_terminal=self.is_terminal | nodes,
            paid=self.paid + math.fsum(self.node_cost[nodes].tolist()),
        )

    def merging(self, a: Ints, b: Ints, link_cost: Floats) -> "Instance":
        """Each node of `a` made one with its partner in `b`. The new node pays for both and the link."""
        count = self.node_count
        merged = mask_of(np.append(a, b), count)
        label = np.append(component_labels(count, a, b), np.int32(-1))
        u, v = label[self.u], label[self.v]
        moved = merged[self.u] | merged[self.v]
        changed = moved & (u != v)
        pairs, group = np.unique(pair_keys(u[changed], v[changed], count), return_inverse=True)
        cheapest = np.full(len(pairs), np.inf)
        np.minimum.at(cheapest, group, self.edge_cost[changed])
        node_cost = np.zeros(count)
        np.add.at(node_cost, np.append(label[:-1], label[a]), np.append(self.node_cost, link_cost))
        return Instance(
            u=np.append(u[~moved], (pairs // count).astype(np.int32)),
            v=np.append(v[~moved], (pairs % count).astype(np.int32)),
            edge_cost=np.append(self.edge_cost[~moved], cheapest),
            node_cost=node_cost,
            is_terminal=np.zeros(count, np.bool_),
            paid=self.paid,
            image=label[self.image],
        ).requiring(mask_of(label[:-1][self.is_terminal], count))

    def rooted(self) -> tuple[Problem, Ints]:
        """The directed form, and the edge behind each arc."""
        root = int(self.ranked_terminals[0])  # Of all roots, it spares the most arcs and the widest cuts.
        tail, head, cost, edge_of_arc = self.arcs(root)
        return new_problem(tail, head, cost, self.is_terminal, root), edge_of_arc

    def arcs(self, root: int) -> tuple[Ints, Ints, Floats, Ints]:
        """The tail, head, cost and edge of each arc. It pays for its head too, but collects no prize."""
        tail, head = np.append(self.u, self.v), np.append(self.v, self.u)
        cost = np.tile(self.edge_cost, 2) + np.maximum(self.node_cost, 0.0)[head]
        # An arc is never needed if the root has one to the same node that costs no more.
        from_root = tail == root
        direct = np.full(max(self.node_count, root + 1), np.inf)
        direct[head[from_root]] = cost[from_root]
        direct[root] = -np.inf
        arcs = indices(from_root | (cost < direct[head]))
        return tail[arcs], head[arcs], cost[arcs], arcs % np.int32(len(self.u))

    def tree_on(self, nodes: Mask) -> tuple[Mask, Ints]:
        """The nodes and edges of a minimum spanning tree of these nodes, without its dead ends."""
        edges = indices(nodes[self.u] & nodes[self.v])
        edges = edges[spanning_forest(self.node_count, self.u[edges], self.v[edges], self.edge_cost[edges])]
        edges = edges[without_dead_ends(self.u[edges], self.v[edges], self.is_terminal)]
        return self.is_terminal | mask_of(np.append(self.u[edges], self.v[edges]), self.node_count), edges

    def cost_of(self, nodes: Mask, edges: Ints) -> float:
        """The cost of a tree, without `paid`."""
        return float(self.node_cost[nodes].sum() + self.edge_cost[edges].sum())

    def first_nodes(self, nodes: Mask) -> Mask:
        """The nodes of the first instance that these stand for."""
        return np.append(nodes, False)[self.image]


def first_instance(graph: Graph, is_terminal: Mask) -> Instance:
    count = graph.node_count
    return Instance(*graph, np.zeros(count, np.bool_), 0.0, np.arange(count, dtype=np.int32)).requiring(
        is_terminal
    )
