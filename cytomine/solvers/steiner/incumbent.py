"""The best Steiner tree so far."""

import copy
import math

import numpy as np

from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Ints, Mask, digest
from cytomine.solvers.graph.costed import Report, report_nothing
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.local_search import improve
from cytomine.solvers.steiner.names import REDUCED_COST
from cytomine.solvers.steiner.standing import Standing


class BestTree(Standing):
    def __init__(self, instance: Instance, report: Report) -> None:
        super().__init__(instance, report)
        self._polished: set[int] = set()
        self._leader: BestTree | None = None

    def apart(self, instance: Instance, total: float) -> "BestTree":
        """A search of its own, for a tree below this cost in a part of the instance."""
        part = copy.copy(self)
        part.instance, part.total, part.bound = instance, total, min(total, instance.paid)
        part._polished, part._report, part._leader = set(), report_nothing, None
        return part

    def following(self) -> "BestTree":
        """The same search, for a method that stays on this instance. Its trees and bounds count here."""
        follower = self.apart(self.instance, self.total)
        follower._leader = self
        return follower

    def catch_up(self) -> None:
        """Learn the cost of the leader's tree."""
        if self._leader:
            self.total = self._leader.total

    def adopt(self, first_nodes: Mask, total: float) -> None:
        super().adopt(first_nodes, total)
        if self._leader and total < self._leader.total:
            self._leader.adopt(first_nodes, total)
        self.raise_bound(max(0.0, self.bound - self.offset))  # The old bound may now leave no room.

    def adopt_if_better(self, part: "BestTree") -> None:
        """Take the tree of a search `apart`."""
        if part.total < self.total:
            self.adopt(part.nodes, part.total)

    def raise_bound(self, bound: float) -> None:
        super().raise_bound(bound)
        if self._leader:
            self._leader.raise_bound(math.inf if self.is_settled else self.bound - self._leader.offset)

    def offer(self, nodes: Mask) -> None:
        tree = self.instance.tree_on(nodes)
        if (key := digest(nodes)) not in self._polished and _is_connected(*tree):
            self._polished.add(key)
            tree = improve(self.instance, *tree)
        self._consider(*tree)

    def offer_as_is(self, nodes: Mask) -> None:
        self._consider(*self.instance.tree_on(nodes))

    def narrow(self, problem: Problem) -> None:
        wider = self.instance
        super().narrow(problem)
        self.instance = self.instance.booked(REDUCED_COST, since=wider)

    def _consider(self, nodes: Mask, edges: Ints) -> None:
        if _is_connected(nodes, edges):
            self.keep_if_better(nodes, edges, self.instance.cost_of(nodes, edges))


def _is_connected(nodes: Mask, forest: Ints) -> bool:
    return len(forest) == np.count_nonzero(nodes) - 1
