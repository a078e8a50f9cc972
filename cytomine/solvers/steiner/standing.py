"""Where a search stands: the best tree so far, and the best bound."""

import math
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import ROUNDING, Floats, Ints, Mask, pair_keys
from cytomine.solvers.graph.costed import Graph, Report, Solution, Subtree
from cytomine.solvers.steiner.instance import Instance

_FIRST_LOOK = 100
"""So few costs mostly show that they have no common step."""


class Window(NamedTuple):
    """The costs that a search is to tell apart."""

    floor: float = -math.inf
    """A tree that costs no more is good enough. It is no bound, so it must never be rounded up as one."""
    ceiling: float = math.inf
    """A tree that costs more is of no interest."""


class Standing:
    """Outlives the shrinking `instance`. Its methods speak of the current one, less the `offset`."""

    def __init__(self, instance: Instance, report: Report) -> None:
        self.instance = instance
        self.nodes = np.zeros(len(instance.image), np.bool_)
        """In the first instance, as are `total` and the bounds."""
        self.total = math.inf
        self.bound = instance.paid + float(instance.node_cost[instance.node_cost < 0].sum())
        self.bound_elsewhere = math.inf
        """For the trees that were set aside, to be searched after the current instance."""
        self.step = cost_step(instance)
        self._report, self._window = report, Window()

    def confine(self, window: Window) -> None:
        """From now on, a settled search says nothing of the trees above the ceiling, nor does its bound."""
        self._window = window
        if self.total <= window.floor:
            self.bound = self.total

    @property
    def offset(self) -> float:
        """What a tree costs beyond its arcs in the current directed problem."""
        return self.instance.paid

    @property
    def cost(self) -> float:
        return self.total - self.offset

    @property
    def cutoff(self) -> float:
        better = self.cost - max(self._noise, 0.999999 * self.step - self._noise, math.ulp(0.0))
        return min(better, self._window.ceiling - self.offset + self._noise)

    @property
    def _noise(self) -> float:
        return ROUNDING * max(abs(self.total), self.cost)

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, min(self.as_total(bound), self.bound_elsewhere))
        self._report(self.total, self.bound)

    def as_total(self, bound: float) -> float:
        """A bound of the current problem, rounded up, as one of the first instance."""
        if bound > self.cutoff:
            return self.total
        if self.step:
            return self.offset + self.step * math.ceil((bound - self._noise) / self.step - 1e-6)
        return self.offset + bound

    def narrow(self, problem: Problem) -> None:
        old, count = self.instance, problem.node_count
        stays = np.isin(pair_keys(old.u, old.v, count), pair_keys(problem.tail, problem.head, count))
        self.instance = old.with_edges(stays)

    def keep_if_better(self, nodes: Mask, edges: Ints, cost: float) -> None:
        """Consider a tree of the current instance, which costs this much beyond what is paid."""
        if (total := self.instance.paid + cost) < self.total:
            self.adopt(self.instance.first_nodes(nodes, edges), total)

    def adopt(self, first_nodes: Mask, total: float) -> None:
        self.total, self.nodes = total, first_nodes
        self.bound = total if total <= self._window.floor else min(self.bound, total)
        self._report(self.total, self.bound)

    @property
    def is_settled(self) -> bool:
        return self.bound >= self.total

    def solution(self, graph: Graph, tree: Subtree) -> Solution:
        """The verdict on the tree that the best nodes span in the first graph."""
        cost = graph.cost_of(tree)
        is_optimal = self.bound >= min(cost, self.total)
        bound = cost if is_optimal else self.bound
        return Solution(*tree, cost, bound, is_optimal, removals=self.instance.removals)


def cost_step(instance: Instance) -> float:
    """A number of which every cost is a multiple, or 0. A better tree saves at least this much."""
    edge_costs = instance.edge_cost[instance.edge_cost != 0]
    if len(edge_costs) > _FIRST_LOOK and not _step_of(edge_costs[:_FIRST_LOOK]):
        return 0.0
    return _step_of(np.abs(np.append(instance.node_cost, edge_costs)))


def _step_of(costs: Floats) -> float:
    for scale, rounding in ((1, 0.0), (1000, ROUNDING / 8)):  # Reductions add costs, and 0.1 + 0.2 != 0.3.
        whole = np.round(costs * scale)
        if whole.max() < 2**53 and (np.abs(whole / scale - costs) <= rounding * costs).all():
            return float(np.gcd.reduce(whole.astype(np.int64))) / scale
    return 0.0
