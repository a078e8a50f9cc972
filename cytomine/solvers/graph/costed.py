"""What every tree solver takes and returns. All of them minimise: a score is a negative cost."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from cytomine.solvers.arrays import ROUNDING, Floats, Ints, Mask, indices

Report = Callable[[float, float], None]
"""Hears the best cost and the bound while a search runs."""

Ending = Literal["time limit", "stall", "method"]
"""Why a search ended without a proof: its budget ran out, it stopped improving, or it tries no more."""


class Subtree(NamedTuple):
    """Node and edge numbers of a graph, each in rising order."""

    nodes: Ints
    edges: Ints


def subtree_of(nodes: Mask, edges: Ints) -> Subtree:
    return Subtree(indices(nodes), np.sort(edges))


class Graph(NamedTuple):
    """Undirected, without loops or parallel edges. Costs are finite, and those of edges 0 or more."""

    u: Ints
    v: Ints
    edge_cost: Floats
    node_cost: Floats

    @property
    def node_count(self) -> int:
        return len(self.node_cost)

    def degrees(self, edges: Ints | slice = slice(None)) -> Ints:
        """How many of these edges, or of all, each node has."""
        at_u, at_v = (np.bincount(ends[edges], minlength=self.node_count) for ends in (self.u, self.v))
        return (at_u + at_v).astype(np.int32)

    def both_ways(self) -> tuple[Ints, Ints, Floats]:
        """The tails, heads and costs of all edges forwards and then backwards. Each pays for its head too."""
        tail, head = np.append(self.u, self.v), np.append(self.v, self.u)
        return tail, head, np.tile(self.edge_cost, 2) + self.node_cost[head]

    def cheapest_edges(self) -> Floats:
        """The cost of each node's cheapest edge; infinite if it has none."""
        cheapest = np.full(self.node_count, np.inf)
        for ends in (self.u, self.v):
            np.minimum.at(cheapest, ends, self.edge_cost)
        return cheapest

    def restricted(self, nodes: Ints, edges: Ints) -> "Graph":
        """Only these nodes and these edges among them, numbered anew in the same order."""
        number = np.empty(self.node_count, np.int32)
        number[nodes] = np.arange(len(nodes))
        u, v = number[self.u[edges]], number[self.v[edges]]
        return Graph(u, v, self.edge_cost[edges], self.node_cost[nodes])

    def cost_of(self, tree: Subtree) -> float:
        return math.fsum([*self.node_cost[tree.nodes].tolist(), *self.edge_cost[tree.edges].tolist()])


class Removal(NamedTuple):
    """By how much a reduction rule shrank the problem in all. One that adds terminals counts below 0."""

    rule: str
    nodes: int
    edges: int
    terminals: int


class Solution(NamedTuple):
    nodes: Ints
    edges: Ints
    cost: float
    bound: float
    is_optimal: bool
    ending: Ending = "time limit"
    risk: float | None = None
    """From a randomised method: the most that the chance can be that a better tree was missed."""
    removals: tuple[Removal, ...] = ()
    """For each rule that ran, in the order of first use."""

    @property
    def is_finished(self) -> bool:
        """Whether more time would change nothing."""
        return self.is_optimal or self.ending == "method"

    def with_bound(self, bound: float) -> "Solution":
        """With this bound if it is higher, and optimal if the bound meets the cost but for rounding."""
        bound = max(bound, self.bound)
        if bound >= self.cost - ROUNDING * abs(self.cost):
            return self._replace(bound=self.cost, is_optimal=True)
        return self._replace(bound=bound)


def report_nothing(cost: float, bound: float) -> None:
    """The `Report` of a search that no one watches."""
