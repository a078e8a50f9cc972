"""The trees of k nodes, of any shape or of one."""

import math
from contextlib import suppress

import numpy as np

from cytomine.solvers.alternatives.module import Anchored
from cytomine.solvers.alternatives.space import NOTHING, Found, Space, edge_floors
from cytomine.solvers.arborescence.limits import priced_ascent
from cytomine.solvers.arrays import ROUNDING, Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Solution, Subtree, report_nothing
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.ktree import exact, shapes
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.ktree.pricing import sweep
from cytomine.solvers.ktree.question import Method, NoTree, Question, Quota
from cytomine.solvers.ktree.rewards import Rewarded, Terms
from cytomine.solvers.ktree.steps import first_terms
from cytomine.solvers.ktree.subtrees import best_within
from cytomine.solvers.module.forests import Surroundings, spanning
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.standing import Window


def trees_of(question: Question, method: Method, best: Solution) -> Space:
    return KTrees(question, best) if method.shape is None else Embeddings(question, method.shape, best)


class _Sized(Anchored):
    def __init__(self, question: Question, best: Solution) -> None:
        super().__init__(question.graph, question.roots, best)
        self._question = question

    def _asked_of(self, part: Instance) -> Question:
        """Its trees cost `part.paid` less than in the first graph. No nodes are ever merged."""
        quotas = tuple(Quota(members[part.image >= 0], least) for members, least in self._question.quotas)
        return self._question._replace(graph=part.graph, roots=indices(part.is_terminal), quotas=quotas)

    def _has_room(self, part: Instance) -> bool:
        question = self._question
        return question.k > 1 and part.node_count >= (2 if question.allows_fewer else question.k)

    def lone_answers(self) -> Ints:
        question, nodes = self._question, super().lone_answers()
        for members, least in question.quotas:
            nodes = nodes[members[nodes] >= least]
        return nodes if question.allows_fewer or question.k == 1 else nodes[:0]


class KTrees(_Sized):
    def __init__(self, question: Question, best: Solution) -> None:
        super().__init__(question, best)
        self._terms: dict[bool, Terms] = {}
        """The rewards that last gave the best bound, with a root and without."""

    def warm_up(self) -> None:
        exact.warm_up()

    def _plain_floors(self, instance: Instance, ceiling: float, budget: Budget) -> Floats:
        unneeded = np.full(len(instance.u), math.inf)
        if not self._has_room(instance):
            return unneeded
        question, is_rooted = self._asked_of(instance), bool(instance.is_terminal.any())
        best = exact.first_tree(question, budget, report_nothing, self._hint(instance))
        whole = best.instance
        terms = self._terms.get(is_rooted) or first_terms(question)
        self._terms[is_rooted] = terms = _best_terms(best, terms, budget)
        best.instance = whole
        rewarded = Rewarded(best, terms)
        guess = rewarded.guess()
        if guess is None or (limited := rewarded.limited_form(guess)) is None:
            return unneeded
        form, limits = limited
        dual = priced_ascent(form.problem, limits, budget)
        offset = instance.paid + form.offset - 8 * ROUNDING * float(limits.price @ limits.most)
        return edge_floors(instance, form.problem, form.edge_of_arc, dual, offset, ceiling)

    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        if not self._has_room(part) or not len(part.u):
            return NOTHING
        best = exact.first_tree(self._asked_of(part), budget, report_nothing, self._hint(part))
        best.confine(Window(window.floor - part.paid, window.ceiling - part.paid))
        exact.prove(best, budget)
        return Found(part.first_nodes(best.nodes) if best.nodes.any() else None, best.is_settled)

    def tree_on(self, nodes: Mask) -> Subtree | None:
        forest = spanning(self.graph, nodes)
        if len(forest) != np.count_nonzero(nodes) - 1:
            return None
        return best_within(self._question, Subtree(indices(nodes), np.sort(forest)))

    def true_cost(self, nodes: Mask, spanning_cost: float) -> float:
        is_met = all(np.count_nonzero(members & nodes) >= least for members, least in self._question.quotas)
        return spanning_cost if is_met else math.inf

    def _hint(self, part: Instance) -> Ints | None:
        nodes = part.image[self._best.nodes]
        return nodes[nodes >= 0] if (nodes >= 0).any() else None


def _best_terms(best: BestKTree, terms: Terms, budget: Budget) -> Terms:
    bound, best.bound = best.bound, -math.inf
    return sweep(best, terms, min(bound, best.total), budget).terms


class Embeddings(_Sized):
    """The trees of one shape."""

    def __init__(self, question: Question, shape: Ints, best: Solution) -> None:
        super().__init__(question, best)
        self._shape = shape

    def floors(self, instance: Instance, ceiling: float, budget: Budget) -> Floats:
        """The root of a shape has its own place, so no other node can serve as one."""
        return self._plain_floors(instance, ceiling, budget) if len(instance.u) else np.empty(0)

    def _plain_floors(self, instance: Instance, ceiling: float, budget: Budget) -> Floats:
        """Each step costs at least the cheapest, and those from the root to an edge cost what they do."""
        around, roots = Surroundings(instance.graph), indices(instance.is_terminal)
        least = float(around.step_cost.min())
        extra, start = around.step_cost - least, 0.0 if len(roots) else float(instance.node_cost.min())
        if len(roots):
            extra += distances(around.lists, extra, roots)[np.append(instance.u, instance.v)]
        terms = [instance.paid, start, (self._question.k - 1) * least]
        base = math.fsum(terms) - 8 * ROUNDING * math.fsum(map(abs, terms))
        floors: Floats = base + (1 - 8 * ROUNDING) * extra.reshape(2, -1).min(axis=0)
        return floors

    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        if not self._has_room(part):
            return NOTHING
        try:
            found = shapes.best_embedding(self._asked_of(part), self._shape, budget)
        except NoTree as failure:
            return Found(None, failure.is_proven)
        return Found(part.first_nodes(mask_of(found.nodes, part.node_count)), found.is_optimal)

    def tree_on(self, nodes: Mask) -> Subtree | None:
        graph, members = self.graph, indices(nodes)
        if len(members) == 1:
            return Subtree(members, members[:0])
        edges = indices(nodes[graph.u] & nodes[graph.v])
        question = self._question._replace(
            graph=graph.restricted(members, edges),
            roots=np.searchsorted(members, self._question.roots).astype(np.int32),
        )
        with suppress(NoTree):
            return Subtree(members, edges[shapes.best_embedding(question, self._shape, Budget()).edges])
        return None

    def true_cost(self, nodes: Mask, spanning_cost: float) -> float:
        tree = self.tree_on(nodes)
        return math.inf if tree is None else self.graph.cost_of(tree)
