"""Bonsai: an approximation of the heaviest tree of at most k nodes.

An outer binary search guesses the optimum. An inner one seeks the factor λ on the weights at which the
prize-collecting tree, with edges of cost 1, begins to outweigh the guess. The tree programme then cuts the
best k nodes out of what has grown.
"""

import math
from contextlib import suppress
from functools import cache

import numpy as np

from cytomine.solvers.arrays import Ints, indices, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree.balls import Explorer
from cytomine.solvers.ktree.cores import Cores, unmet
from cytomine.solvers.ktree.growth import Prized, tight_edges
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.ktree.subtrees import best_subtree, best_within
from cytomine.solvers.module.pruning import pruned

_RATIO = 5
_GREEDY_STARTS = 8
"""With one start and no spanning anew, DLBCL's trees of 20 and 100 nodes fall just short of the paper's."""
_MOST_STARTS = 256
_GREEDY_REACH = 20
"""A greedy tree grows to this many times k nodes before it is cut back."""


def bonsai(question: Question, budget: Budget, *, epsilon: float = 0.1) -> Subtree | None:
    """A heavy tree of at most k nodes, or the best so far when the budget ends.

    With scores of 0 or more and no edge costs, roots or quotas, it has at least 1/(5(1 + ε)) of the optimum.
    """
    if not epsilon > 0:
        raise ValueError("epsilon must be above 0")
    if not question.graph.node_count or question.k < 1:
        return None
    search = _Search(question._replace(k=min(question.k, question.graph.node_count)), budget)
    with suppress(OutOfTime):
        search.grow_greedily()
        search.guess_optimum(epsilon)
    return search.best


@cache
def warm_up() -> None:
    """Call every kernel once."""
    ends = np.arange(4, dtype=np.int32)
    graph = Graph(ends[:-1], ends[1:], np.zeros(3), np.array([-1.0, 0, 0, -1]))
    bonsai(Question(graph, 2, ends[:0], allows_fewer=True), Budget())


class _Search:
    """It steers by weights, which are the scores mapped into [0, 1]. True costs pick the best tree."""

    def __init__(self, question: Question, budget: Budget) -> None:
        self.question, self.budget, graph = question, budget, question.graph
        self.best: Subtree | None = None
        self.cost = math.inf
        shifted = max(graph.node_cost.max(), 0.0) - graph.node_cost
        unit = float(shifted.max()) or 1.0
        self.weight = shifted / unit
        # An edge that costs more than all nodes weigh is as bad as any dearer one, which might overflow.
        self.edge_cost = np.minimum(graph.edge_cost, unit * graph.node_count) / unit
        # Where the choice of a spanning tree is free, it should join heavy nodes to each other.
        self.length = self.edge_cost - (self.weight[graph.u] + self.weight[graph.v]) / 2
        self.probes: dict[float, float] = {}
        """The weight of the prize-collecting tree at each λ that was tried."""

    def grow_greedily(self) -> None:
        """From the roots or the heaviest nodes. Further starts are tried while no tree meets the quotas."""
        question, graph = self.question, self.question.graph
        explorer = Explorer(graph._replace(node_cost=graph.node_cost - graph.node_cost.min()))
        cores = Cores(question, explorer, self.budget)
        starts = cores.starts(np.argsort(graph.node_cost, kind="stable").astype(np.int32))
        for tried, start in enumerate(starts[:_MOST_STARTS].tolist(), 1):
            for core in cores.at(start):
                if not unmet(question.quotas, core.nodes):
                    self._offer(core)
                for grow in (explorer.greedy, explorer.nearest):
                    tree = grow(core.nodes, _GREEDY_REACH * question.k).around(core)
                    self._offer(best_within(question, tree, self.budget))
            self.budget.check()
            if self.best and tried >= _GREEDY_STARTS:
                return

    def guess_optimum(self, epsilon: float) -> None:
        """The paper's Algorithm 2. A guess that is not above the optimum yields a fifth of it."""
        graph = self.question.graph
        self._offer_forest(spanning_forest(graph.node_count, graph.u, graph.v, self.length))
        total = float(np.bincount(component_labels(graph.node_count, graph.u, graph.v), self.weight).max())
        low, high = self._best_weight(), min(float(self.question.k), total)
        while high - low >= epsilon and low < (guess := (low + high) / 2) < high:
            self._heavy_subtree(guess, total - guess)
            low, high = (guess, high) if self._best_weight() * _RATIO >= guess else (low, guess)

    def _heavy_subtree(self, guess: float, excess: float) -> None:
        """The paper's Algorithm 1. `excess` is how far the heaviest component outweighs the guess."""
        # The proof holds for any two factors whose trees enclose the guess, so earlier probes serve (§5.1).
        heavier = [factor for factor, weight in self.probes.items() if weight > guess]
        high = min([self.question.graph.node_count / excess, *heavier])
        low = max((factor for factor in self.probes if factor < high), default=0.0)
        # Lemma 1 needs half the width that the paper stops at: it drops the 2 of its (3.2) and (3.3).
        while (high - low) * excess >= 0.5 and low < (factor := (low + high) / 2) < high:
            self.probes[factor] = self._probe(factor)
            low, high = (factor, high) if self.probes[factor] <= guess else (low, factor)

    def _probe(self, factor: float) -> float:
        """Offer what grows at this factor, and return the weight of the prize-collecting tree."""
        self.budget.check()
        graph, edge_cost, prize = self.question.graph, 1 + factor * self.edge_cost, factor * self.weight
        is_root = mask_of(self.question.roots, graph.node_count)
        # A root's cluster can pay for every edge, so it never stops.
        instance = Prized(graph.u, graph.v, edge_cost, prize + is_root * edge_cost.sum())
        forest = tight_edges(instance, self.budget, last_active=0 if is_root.any() else 1)
        self._offer_forest(forest)
        # Only a pruned tree meets the inequality of Theorem 1, and this one has its least left side.
        tree = pruned(Graph(graph.u, graph.v, edge_cost, -2 * prize), forest, is_root)
        if not tree:
            return 0.0
        # Equal edge costs leave the tree's shape to chance, so its nodes are spanned anew as well.
        holds = mask_of(tree.nodes, graph.node_count)
        inner = indices(holds[graph.u] & holds[graph.v])
        anew = inner[spanning_forest(graph.node_count, graph.u[inner], graph.v[inner], self.length[inner])]
        self._offer(best_within(self.question, Subtree(tree.nodes, np.sort(anew)), self.budget))
        return float(self.weight[tree.nodes].sum())

    def _best_weight(self) -> float:
        return float(self.weight[self.best.nodes].sum()) if self.best else 0.0

    def _offer_forest(self, forest: Ints) -> None:
        self._offer(best_subtree(self.question, forest, self.budget))

    def _offer(self, tree: Subtree | None) -> None:
        if tree and (cost := self.question.graph.cost_of(tree)) < self.cost:
            self.best, self.cost = tree, cost
