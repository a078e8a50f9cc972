"""The best Steiner tree so far."""

import numpy as np

from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Ints, Mask, digest
from cytomine.solvers.graph.costed import Report
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.local_search import improve
from cytomine.solvers.steiner.names import REDUCED_COST
from cytomine.solvers.steiner.standing import Standing


class BestTree(Standing):
    def __init__(self, instance: Instance, report: Report) -> None:
        super().__init__(instance, report)
        self._polished: set[int] = set()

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
