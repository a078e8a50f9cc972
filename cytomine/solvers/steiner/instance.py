"""The undirected problem, and the ways in which it shrinks."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from cytomine.solvers.arborescence.problem import Problem, new_problem
from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.graph.costed import Graph, Removal
from cytomine.solvers.graph.edges import (
    cheapest_of_parallel,
    degrees,
    edges_among,
    edges_at,
    renumbered,
    selected,
)
from cytomine.solvers.graph.spanning import components, spanning_forest, without_dead_ends
from cytomine.solvers.steiner.arcs import arcs_from
from cytomine.solvers.steiner.bypassed import NONE_BYPASSED, Bypassed
from cytomine.solvers.steiner.names import COMPONENTS

if TYPE_CHECKING:
    from typing_extensions import Self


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
    bypassed: Bypassed = NONE_BYPASSED
    """The nodes of the first instance that edges now stand for."""
    removals: tuple[Removal, ...] = ()

    is_directed: ClassVar[bool] = False

    @property
    def node_count(self) -> int:
        return len(self.is_terminal)

    @property
    def graph(self) -> Graph:
        return Graph(self.u, self.v, self.edge_cost, self.node_cost)

    @cached_property
    def degrees(self) -> Ints:
        return degrees(self.node_count, self.u, self.v)

    @property
    def ranked_terminals(self) -> Ints:
        """The terminals, those of the most edges first."""
        terminals = indices(self.is_terminal)
        return terminals[np.argsort(-self.degrees[terminals], kind="stable")]

    def booked(self, rule: str, since: "Instance") -> "Self":
        """With all that has gone since that instance added to the rule's tally."""
        tally = {removal.rule: removal for removal in since.removals}
        _, nodes, edges, terminals = tally.get(rule, Removal(rule, 0, 0, 0))
        nodes += since.node_count - self.node_count
        edges += len(since.u) - len(self.u)
        terminals += int(since.is_terminal.sum()) - int(self.is_terminal.sum())
        tally[rule] = Removal(rule, nodes, edges, terminals)
        return replace(self, removals=tuple(tally.values()))

    def with_edges(self, edges: Mask) -> "Self":
        """Only these edges, but every node under its present number."""
        if edges.all():
            return self
        u, v, cost = selected(self.u, self.v, self.edge_cost, edges)
        bypassed = self.bypassed.along(indices(edges)) if len(self.bypassed.node) else self.bypassed
        return replace(self, u=u, v=v, edge_cost=cost, bypassed=bypassed)

    def keeping(self, edges: Mask) -> "Self":
        """Only these edges, their ends and the terminals."""
        return self.with_edges(edges).without_lone_nodes()

    def without_lone_nodes(self) -> "Self":
        """Without the non-terminals that have no edge."""
        stays = self.is_terminal | (self.degrees > 0)
        if stays.all():
            return self
        number = np.append(np.where(stays, np.cumsum(stays) - 1, -1), -1).astype(np.int32)
        return replace(
            self,
            u=renumbered(self.u, number),
            v=renumbered(self.v, number),
            node_cost=self.node_cost[stays],
            is_terminal=self.is_terminal[stays],
            image=number[self.image],
        )

    def edges_avoiding(self, nodes: Mask) -> Mask:
        return ~mask_of(edges_at(nodes, self.u, self.v), len(self.u))

    def without(self, nodes: Mask) -> "Self":
        return self.keeping(self.edges_avoiding(nodes))

    def requiring(self, nodes: Mask) -> "Self":
        """With these nodes as terminals too."""
        return replace(
            self,
            node_cost=np.where(nodes, 0.0, self.node_cost),
            is_terminal=self.is_terminal | nodes,
            paid=self.paid + math.fsum(self.node_cost[nodes].tolist()),
        )

    def merging(self, a: Ints, b: Ints, link_cost: Floats) -> "Self":
        """Each node of `a` made one with its partner in `b`. The new node pays for both and the link."""
        if not len(a):
            return self
        lowest = components(self.node_count, a, b)
        stays = lowest == np.arange(self.node_count)
        count, label = int(stays.sum()), np.append((np.cumsum(stays) - 1)[lowest], -1).astype(np.int32)
        node_cost = np.zeros(count)
        np.add.at(node_cost, np.append(label[:-1], label[a]), np.append(self.node_cost, link_cost))
        joined = replace(
            self,
            u=renumbered(self.u, label),
            v=renumbered(self.v, label),
            node_cost=node_cost,
            is_terminal=np.zeros(count, np.bool_),
            image=label[self.image],
        )
        simple = joined._simplified(mask_of(label[a], count))
        return simple.requiring(mask_of(label[:-1][self.is_terminal], count))

    def contracting(self, edges: Ints) -> "Self":
        """With these edges, which hold no cycle, in the tree: their ends become one terminal."""
        if not len(edges):
            return self
        u, inner, image = self.u[edges], self.bypassed.along(edges), self.image.copy()
        image[inner.node] = u[inner.edge]
        required = replace(self, image=image).requiring(mask_of(u, self.node_count))
        return required.merging(u, self.v[edges], self.edge_cost[edges])

    def adding(self, u: Ints, v: Ints, cost: Floats, through: Bypassed) -> "Self":
        """With these edges too, which `through` numbers from 0."""
        nodes = np.append(self.bypassed.node, through.node)
        edges = np.append(self.bypassed.edge, through.edge + np.int32(len(self.u)))
        is_end = mask_of(np.append(u, v), self.node_count)
        u, v, cost = np.append(self.u, u), np.append(self.v, v), np.append(self.edge_cost, cost)
        wider = replace(self, u=u, v=v, edge_cost=cost, bypassed=Bypassed(nodes, edges))
        return wider._simplified(is_end)

    def _simplified(self, suspects: Mask) -> "Self":
        """Without the loops at these nodes, and with only the cheapest of their parallel edges."""
        return self.with_edges(
            cheapest_of_parallel(suspects, self.u, self.v, self.edge_cost, is_directed=self.is_directed)
        )

    def rooted(self, rank: int = 0) -> tuple[Problem, Ints]:
        """The directed form, and the edge behind each arc. The first root spares the most arcs."""
        root = int(self.ranked_terminals[rank])
        tail, head, cost, edge_of_arc = arcs_from(root, self.graph)
        return new_problem(tail, head, cost, self.is_terminal, root), edge_of_arc

    def tree_on(self, nodes: Mask) -> tuple[Mask, Ints]:
        """The nodes and edges of a minimum spanning tree of these nodes, without its dead ends."""
        edges = edges_among(nodes, self.u, self.v)
        edges = edges[spanning_forest(self.node_count, self.u[edges], self.v[edges], self.edge_cost[edges])]
        edges = edges[without_dead_ends(self.u[edges], self.v[edges], self.is_terminal)]
        return self.is_terminal | mask_of(np.append(self.u[edges], self.v[edges]), self.node_count), edges

    def cost_of(self, nodes: Mask, edges: Ints) -> float:
        """The cost of a tree, without `paid`."""
        return float(self.node_cost[nodes].sum() + self.edge_cost[edges].sum())

    def first_nodes(self, nodes: Mask, edges: Ints = NONE_BYPASSED.edge) -> Mask:
        """The nodes of the first instance that these nodes and edges stand for."""
        first = np.append(nodes, False)[self.image]
        first[self.bypassed.along(edges).node] = True
        return first


def first_instance(graph: Graph, is_terminal: Mask) -> Instance:
    count = graph.node_count
    return Instance(*graph, np.zeros(count, np.bool_), 0.0, np.arange(count, dtype=np.int32)).requiring(
        is_terminal
    )


def with_components_joined(instance: Instance) -> Instance:
    """Merge one terminal of each component, so that the best forest is found as one tree."""
    labels, ranked = components(instance.node_count, instance.u, instance.v), instance.ranked_terminals
    leaders = ranked[np.unique(labels[ranked], return_index=True)[1]]
    if len(leaders) == 1:
        return instance
    joined = instance.merging(leaders[:-1], leaders[1:], np.zeros(len(leaders) - 1))
    return joined.booked(COMPONENTS, since=instance)


@cache
def warm_up_instances() -> None:
    """Call each of their kernels once."""
    ring = np.arange(4, dtype=np.int32)
    instance = first_instance(Graph(ring, np.roll(ring, 1), np.ones(4), np.ones(4)), ring % 2 == 0)
    instance.contracting(ring[:2]).rooted()
    instance.tree_on(ring >= 0)
