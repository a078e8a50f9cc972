"""The best tree of k nodes so far, and the local search that improves on what it is offered."""

import math

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget, Overtime
from cytomine.solvers.graph.costed import Report, Subtree, subtree_of
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree.question import Question, Quota
from cytomine.solvers.ktree.subtrees import best_subtree, best_within
from cytomine.solvers.module.forests import Surroundings, spanning
from cytomine.solvers.module.incumbent import PrizeStanding
from cytomine.solvers.steiner.instance import Instance, first_instance

_MOST_PASSES = 6


class BestKTree(PrizeStanding):
    """Until a tree is known, `total` is a cost that no tree reaches, and `nodes` is empty."""

    def __init__(self, question: Question, budget: Budget, report: Report) -> None:
        def hear(total: float, bound: float) -> None:
            report(total if self.nodes.any() else math.inf, bound)

        graph = question.graph
        super().__init__(first_instance(graph, mask_of(question.roots, graph.node_count)), hear)
        self._first, self._budget = question, budget
        dearest_step = np.abs(graph.node_cost).max() + graph.edge_cost.max(initial=0.0)
        self.total = 2 * question.k * float(dearest_step) or 1.0
        self.fair_cost = 0.0
        """About what one more node adds to the best tree. Paths are judged by how far they exceed it."""

    @property
    def question(self) -> Question:
        return asked_of(self.instance, self._first)

    @property
    def tree(self) -> Subtree | None:
        """In the first graph."""
        if not self.nodes.any():
            return None
        tree = subtree_of(self.nodes, spanning(self._first.graph, self.nodes))
        # Spanned anew, it may end in nodes that add nothing.
        return best_within(self._first, tree) if self._first.allows_fewer else tree

    def current(self, nodes: Mask) -> Mask:
        """Nodes of the first graph, as nodes of the current instance."""
        remains: Mask = nodes[self.instance.image >= 0]
        return remains

    def shortfalls(self, nodes: Mask) -> Floats:
        """By how many nodes these, of the first graph, fall short of k and of each quota."""
        lacking = (least - (nodes & members).sum() for members, least in self._first.quotas)
        return np.array([self._first.k - nodes.sum(), *lacking], np.float64)

    def consider_first(self, tree: Subtree) -> None:
        """Consider a tree of the first graph."""
        if (total := self._first.graph.cost_of(tree)) < self.total:
            self.total, self.nodes = total, mask_of(tree.nodes, len(self.nodes))

    def offer_forest(self, forest: Ints) -> Subtree | None:
        """Raises OutOfTime, but not for trees of one node: they are quick, and no later step seeks them."""
        tree = best_subtree(self.question, forest, Overtime(self._budget) if self._first.k > 1 else None)
        if tree is not None:
            self.consider(tree)
        return tree

    def offer(self, nodes: Mask) -> None:
        graph = self.instance.graph
        nodes = nodes[: graph.node_count]
        if not self.is_new(nodes):
            return
        around, last_cost, failures = Surroundings(graph), math.inf, 0
        for turn in range(_MOST_PASSES):
            tree = self.offer_forest(self.forest_around(nodes, around, by_paths=turn % 2 == 0))
            if tree is None:
                return
            nodes, cost = mask_of(tree.nodes, graph.node_count), graph.cost_of(tree)
            failures, last_cost = (0, cost) if cost < last_cost else (failures + 1, last_cost)
            if failures == 2 or not self._budget.seconds_left:
                return

    def forest_around(self, nodes: Mask, around: Surroundings, *, by_paths: bool) -> Ints:
        """A spanning forest of the nodes, with the rest hung on by shortest paths or by cheap edges."""
        graph = around.graph
        inner = spanning(graph, nodes)
        if by_paths:
            return np.append(inner, around.paths_from(nodes, excess(around.step_cost, self.fair_cost)))
        weight = around.edge_weights()
        weight[inner] = -np.inf
        return spanning_forest(graph.node_count, graph.u, graph.v, weight)


def asked_of(instance: Instance, first: Question) -> Question:
    """On an instance of its graph, in which nodes were deleted but none merged. `paid` is left out."""
    quotas = tuple(Quota(members[instance.image >= 0], least) for members, least in first.quotas)
    return first._replace(graph=instance.graph, roots=indices(instance.is_terminal), quotas=quotas)


def excess(cost: Floats, fair_cost: float) -> Floats:
    """A trace of the cost is left, to choose between steps that are cheaper than is fair."""
    trace: Floats = 0.01 * (cost - cost.min(initial=0.0))
    return np.maximum(cost - fair_cost, 0.0) + trace
