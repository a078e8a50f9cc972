"""The trees of k nodes, of any shape or of one."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from cytomine.solvers.alternatives.module import Prized
from cytomine.solvers.alternatives.space import NOTHING, Form, Found, Space
from cytomine.solvers.arrays import ROUNDING, Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Solution, Subtree, report_nothing
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.ktree import exact, shapes
from cytomine.solvers.ktree.bounds import counting_bound
from cytomine.solvers.ktree.incumbent import BestKTree, asked_of
from cytomine.solvers.ktree.pricing import Swept, sweep
from cytomine.solvers.ktree.question import Method, NoTree, Question
from cytomine.solvers.ktree.rewards import Rewarded
from cytomine.solvers.ktree.steps import WORTH_ANOTHER_SWEEP, first_terms
from cytomine.solvers.ktree.subtrees import best_within
from cytomine.solvers.module.forests import Surroundings, spanning
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.standing import Window


def trees_of(question: Question, method: Method, best: Solution) -> Space:
    return KTrees(question, best) if method.shape is None else Embeddings(question, method.shape, best)


class _Sized(Prized):
    def __init__(self, question: Question, best: Solution) -> None:
        super().__init__(question.graph, question.roots, best)
        self._question = question

    def _has_room(self, part: Instance) -> bool:
        question = self._question
        return question.k > 1 and len(part.u) >= (1 if question.allows_fewer else question.k - 1)

    def floors_without_form(self, instance: Instance) -> Floats:
        """Each step costs at least the cheapest, and those from the root to an edge cost what they do."""
        if not len(instance.u):
            return np.empty(0)
        around, roots = Surroundings(instance.graph), indices(instance.is_terminal)
        least = float(around.step_cost.min(initial=0.0 if self._question.allows_fewer else math.inf))
        extra, start = around.step_cost - least, 0.0 if len(roots) else float(instance.node_cost.min())
        if len(roots):
            extra += distances(around.lists, extra, roots)[np.append(instance.u, instance.v)]
        terms = [instance.paid, start, (self._question.k - 1) * least]
        base = math.fsum(terms) - 8 * ROUNDING * math.fsum(map(abs, terms))
        floors: Floats = base + (1 - 8 * ROUNDING) * extra.reshape(2, -1).min(axis=0)
        return floors

    def lone_answers(self) -> Ints:
        question, nodes = self._question, super().lone_answers()
        for members, least in question.quotas:
            nodes = nodes[members[nodes] >= least]
        return nodes if question.allows_fewer or question.k == 1 else nodes[:0]


class _AllUpTo(BestKTree):
    """Takes no tree, so that a sweep keeps all of those that cost at most `total`."""

    def offer(self, nodes: Mask) -> None:
        pass

    @property
    def cutoff(self) -> float:
        return self.cost + self._noise


class KTrees(_Sized):
    def warm_up(self) -> None:
        exact.warm_up()

    def prepared(self, instance: Instance, ceiling: float, budget: Budget) -> tuple[Instance, Form | None]:
        """A reward is only any good once lower ones have ruled out the distant clusters that it would win."""
        if ceiling == math.inf or not self._has_room(instance):
            return instance, None
        question = asked_of(instance, self._question)
        keeper = _AllUpTo(question, budget, report_nothing)
        keeper.total, keeper.step = ceiling - instance.paid, 0.0
        swept, before = Swept(counting_bound(question), first_terms(question)), math.inf
        while swept.bound < keeper.total and len(keeper.instance.u) < WORTH_ANOTHER_SWEEP * before:
            before = len(keeper.instance.u)
            swept = sweep(keeper, swept.terms, swept.bound, budget)
        left = keeper.instance
        image = np.append(left.image, np.int32(-1))[instance.image]
        instance = replace(left, image=image, paid=instance.paid + left.paid)
        if (limited := Rewarded(keeper, swept.terms).guessed_form()) is None:
            return instance.keeping(np.zeros(len(instance.u), np.bool_)), None
        form, limits = limited
        return instance, Form(form.problem, limits, form.edge_of_arc, instance.paid - left.paid + form.offset)

    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        if not self._has_room(part):
            return NOTHING
        best = exact.first_tree(asked_of(part, self._question), budget, report_nothing, self._hint(part))
        best.confine(Window(window.floor - part.paid, window.ceiling - part.paid))
        exact.prove(best, budget)
        return Found(part.first_nodes(best.nodes) if best.nodes.any() else None, best.is_settled)

    def tree_on(self, nodes: Mask, budget: Budget) -> Subtree | None:
        forest = spanning(self.graph, nodes)
        if len(forest) != np.count_nonzero(nodes) - 1:
            return None
        return best_within(self._question, Subtree(indices(nodes), np.sort(forest)))

    def true_cost(self, nodes: Mask, spanning_cost: float, budget: Budget) -> float:
        question = self._question
        has_size = question.allows_fewer or np.count_nonzero(nodes) == question.k
        is_met = all(np.count_nonzero(members & nodes) >= least for members, least in question.quotas)
        return spanning_cost if has_size and is_met else math.inf

    def _hint(self, part: Instance) -> Ints | None:
        nodes = part.image[self._best.nodes]
        return nodes[nodes >= 0] if (nodes >= 0).any() else None


class Embeddings(_Sized):
    """The trees of one shape."""

    def __init__(self, question: Question, shape: Ints, best: Solution) -> None:
        super().__init__(question, best)
        self._shape = shape
        self.anchor = None  # The root of a shape has its own place, so no other node can serve as one.

    def prepared(self, instance: Instance, ceiling: float, budget: Budget) -> tuple[Instance, None]:
        """A directed form drops edges that a shape may need."""
        return instance, None

    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        """Backtracking takes no window, but the part has been cut down to its ceiling."""
        if not self._has_room(part):
            return NOTHING
        try:
            found = shapes.best_embedding(asked_of(part, self._question), self._shape, budget)
        except NoTree as failure:
            return Found(None, failure.is_proven)
        return Found(part.first_nodes(mask_of(found.nodes, part.node_count)), found.is_optimal)

    def tree_on(self, nodes: Mask, budget: Budget) -> Subtree | None:
        graph, members = self.graph, indices(nodes)
        if self._question.k == 1:
            return Subtree(members, members[:0])
        edges = indices(nodes[graph.u] & nodes[graph.v])
        question = self._question._replace(
            graph=graph.restricted(members, edges),
            roots=np.searchsorted(members, self._question.roots).astype(np.int32),
        )
        tree = None
        with suppress(NoTree):
            tree = Subtree(members, edges[shapes.best_embedding(question, self._shape, budget).edges])
        budget.check()  # Or else it may not be the best.
        return tree

    def true_cost(self, nodes: Mask, spanning_cost: float, budget: Budget) -> float:
        tree = self.tree_on(nodes, budget)
        return math.inf if tree is None else self.graph.cost_of(tree)
