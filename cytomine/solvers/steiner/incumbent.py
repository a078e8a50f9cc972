"""The best tree and the best bound so far."""

import math
import zlib
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Ints, Mask, pair_keys
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.local_search import improve

_ROUNDING = 2.0**-45
"""Relative differences below this are rounding errors of the sums."""


class BestTree:
    """Outlives the shrinking `instance`. Its methods speak of the current one, less what is paid."""

    def __init__(self, instance: Instance, report: Callable[[float, float], None]) -> None:
        self.instance = instance
        self.nodes = np.zeros(len(instance.image), np.bool_)
        """In the first instance, as are `total` and `bound`."""
        self.total = math.inf
        self.bound = instance.paid
        self._step = _cost_step(instance)
        self._report = report
        self._polished: set[int] = set()

    @property
    def cost(self) -> float:
        return self.total - self.instance.paid

    @property
    def cutoff(self) -> float:
        noise = _ROUNDING * self.total
        return self.cost - max(noise, 0.999999 * self._step - noise, math.ulp(0.0))

    def offer(self, nodes: Mask) -> None:
        # Not hash(), which would make the search depend on the hash seed.
        digest = zlib.crc32(np.packbits(nodes).tobytes())
        tree = self.instance.tree_on(nodes)
        if digest not in self._polished and _is_connected(*tree):
            self._polished.add(digest)
            tree = improve(self.instance, *tree)
        self._keep_if_better(*tree)

    def offer_as_is(self, nodes: Mask) -> None:
        self._keep_if_better(*self.instance.tree_on(nodes))

    def raise_bound(self, bound: float) -> None:
        if bound > self.cutoff:
            self.bound = self.total
        elif self._step:
            steps = math.ceil((bound - _ROUNDING * self.total) / self._step - 1e-6)
            self.bound = max(self.bound, self.instance.paid + steps * self._step)
        else:
            self.bound = max(self.bound, self.instance.paid + bound)
        self._report(self.total, self.bound)

    def narrow(self, problem: Problem) -> None:
        old, count = self.instance, problem.node_count
        stays = np.isin(pair_keys(old.u, old.v, count), pair_keys(problem.tail, problem.head, count))
        self.instance = replace(old, u=old.u[stays], v=old.v[stays], edge_cost=old.edge_cost[stays])

    def _keep_if_better(self, nodes: Mask, edges: Ints) -> None:
        total = self.instance.paid + self.instance.cost_of(nodes, edges)
        if total < self.total and _is_connected(nodes, edges):
            self.total, self.nodes = total, self.instance.first_nodes(nodes)
            self.bound = min(self.bound, total)


def _is_connected(nodes: Mask, forest: Ints) -> bool:
    return len(forest) == np.count_nonzero(nodes) - 1


def _cost_step(instance: Instance) -> float:
    """A number of which every cost is a multiple, or 0. A better tree saves at least this much."""
    costs = np.append(instance.node_cost, instance.edge_cost)
    for scale in (1, 1000):
        whole = np.round(costs * scale)
        if whole.max() < 2**53 and np.array_equal(whole / scale, costs):
            return float(np.gcd.reduce(whole.astype(np.int64))) / scale
    return 0.0
