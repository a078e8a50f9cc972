"""The directed problem, and the ways in which it shrinks."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arborescence.problem import Problem, new_problem
from cytomine.solvers.arrays import Ints, Mask, indices, mask_of
from cytomine.solvers.graph.adjacency import adjacency
from cytomine.solvers.graph.edges import edges_among
from cytomine.solvers.graph.edmonds import spanning_arborescence
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.graph.spanning import without_dead_ends
from cytomine.solvers.steiner.instance import Instance

_WORTH_ANOTHER_ROUND = 0.9
"""The share of the terminals that a round of contractions must get below."""


@dataclass(frozen=True)
class DirectedInstance(Instance):
    """Each edge is an arc from `u` to `v`. The root is a terminal, and reaches all the others."""

    first_root: int = 0

    is_directed: ClassVar[bool] = True

    @property
    def root(self) -> int:
        return int(self.image[self.first_root])

    def rooted(self, rank: int = 0) -> tuple[Problem, Ints]:
        """The root is given, so the rank is ignored."""
        cost = self.edge_cost + self.node_cost[self.v]
        problem = new_problem(self.u, self.v, cost, self.is_terminal, self.root)
        return problem, np.arange(len(cost), dtype=np.int32)

    def tree_on(self, nodes: Mask) -> tuple[Mask, Ints]:
        """A minimum spanning arborescence of what the root reaches in these nodes, without its dead ends."""
        arcs = edges_among(nodes, self.u, self.v)
        is_reached = self._reached_along(arcs)
        arcs = arcs[is_reached[self.u[arcs]]]
        number = (np.cumsum(is_reached) - 1).astype(np.int32)
        tail, head = number[self.u[arcs]], number[self.v[arcs]]
        into = spanning_arborescence(number[-1] + 1, tail, head, self.edge_cost[arcs], number[self.root])
        arcs = arcs[into[into >= 0]]
        arcs = arcs[without_dead_ends(self.u[arcs], self.v[arcs], self.is_terminal)]
        return self.is_terminal | mask_of(self.v[arcs], self.node_count), arcs

    def reached(self) -> Mask:
        return self._reached_along(np.arange(len(self.u), dtype=np.int32))

    def reduced(self) -> "DirectedInstance":
        """Apply the rules for as long as they remove a fair share of the terminals."""
        instance = self._without_dominated_arcs()
        while True:
            before = instance.is_terminal.sum()
            if before > 1 and len(way_out := indices(instance.u == instance.root)) == 1:
                instance = instance._contracted(way_out)  # Every answer leaves the root by it.
            paid = instance._with_entries_paid()
            instance = paid._contracted(paid._certain_arcs())
            if instance.is_terminal.sum() > _WORTH_ANOTHER_ROUND * before:
                return instance._without_arcs_around_hub()

    def _contracted(self, arcs: Ints) -> "DirectedInstance":
        return self.contracting(arcs)._without_dominated_arcs()

    def _without_dominated_arcs(self) -> "DirectedInstance":
        """No arc is needed into the root, or where the root has one to the same node that costs no more."""
        from_root, direct = self.u == self.root, np.full(self.node_count, np.inf)
        direct[self.v[from_root]], direct[self.root] = self.edge_cost[from_root], 0.0
        return self.keeping(from_root | (self.edge_cost < direct[self.v]))

    def _without_arcs_around_hub(self) -> "DirectedInstance":
        """The terminal of the most arcs dominates others as the root does, but for those on the way to it.

        That way may as well end at its first node with a free arc to the hub, and use no other from there.
        """
        ranked = self.ranked_terminals
        if not len(others := ranked[ranked != self.root]):
            return self
        hub, direct = others[0], np.full(self.node_count, np.inf)
        direct[self.v[self.u == hub]] = self.edge_cost[self.u == hub]
        leads_in = mask_of(self.u[(self.v == hub) & (self.edge_cost == 0)], self.node_count)
        return self.keeping(~leads_in[self.u] | (self.edge_cost < direct[self.v]))

    def _with_entries_paid(self) -> "DirectedInstance":
        """Exactly one arc enters each terminal but the root, so the cheapest is paid for in any case."""
        cheapest = np.where(self.is_terminal, np.inf, 0.0)
        np.minimum.at(cheapest, self.v, self.edge_cost)
        cheapest[np.isinf(cheapest)] = 0.0
        paid = self.paid + math.fsum(cheapest[self.is_terminal].tolist())
        return replace(self, edge_cost=self.edge_cost - cheapest[self.v], paid=paid)

    def _certain_arcs(self) -> Ints:
        """Free arcs into terminals whose ends can be made one node. Being free, they may hold cycles.

        The only arc into a terminal is in every answer. A terminal that the root reaches for free may
        as well be the root. Of two terminals with free arcs both ways, either brings the other.
        """
        free = indices(self.is_terminal[self.v] & (self.edge_cost == 0))
        tail, head = self.u[free], self.v[free]
        is_only = np.bincount(self.v, minlength=self.node_count)[head] == 1
        is_mutual = np.isin(self._keys(tail, head), self._keys(head, tail))
        is_certain: Mask = is_only | is_mutual | self._reached_along(free)[tail]
        return free[is_certain]

    def _reached_along(self, arcs: Ints) -> Mask:
        lists = adjacency(self.node_count, self.u[arcs], self.v[arcs])
        return np.isfinite(distances(lists, np.zeros(len(arcs)), np.array([self.root], np.int32)))

    def _keys(self, tail: Ints, head: Ints) -> NDArray[np.int64]:
        return tail.astype(np.int64) * self.node_count + head
