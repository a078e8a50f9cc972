"""What the search for a k-tree does with each part of it."""

from functools import partial

import numpy as np

from cytomine.solvers.arrays import Mask, indices
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree.bounds import entry_costs
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.ktree.pricing import Swept, sweep
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.ktree.rewards import Rewarded, Terms
from cytomine.solvers.ktree.shaking import shake
from cytomine.solvers.module.branching import Cutter, Part, split_on_busiest
from cytomine.solvers.module.forests import Surroundings

WORTH_ANOTHER_SWEEP = 0.7
"""The share of the edges that a sweep must get below."""
_FIRST_SHAKES, _SHAKES_AFTER_A_STALL = 40, 400
_FAR_TOO_LARGE = 0.4
"""The share of k that the large tree of a blend must add to the small one, for a split on distance."""


def first_terms(question: Question) -> Terms:
    """A reward at which k nodes could each pay their way. The graph must have an edge."""
    entry = np.sort(entry_costs(question.graph))[: question.k]
    return Terms(np.append(entry[np.isfinite(entry)].max(), np.zeros(len(question.quotas))))


class Steps:
    """Each works on `best.instance`, which is the part's."""

    def __init__(self, best: BestKTree, budget: Budget) -> None:
        self._best, self._budget, self._cutter = best, budget, Cutter()

    def start(self, part: Part) -> list[Part]:
        if self._is_solved_as_a_forest():
            return []
        return self._sweep(first_terms(self._best.question), part)

    def _sweep(self, terms: Terms, part: Part) -> list[Part]:
        swept = sweep(self._best, terms, part.bound, self._budget)
        instance = self._best.instance
        if swept.bound < self._best.total and self._is_solved_as_a_forest():
            return []
        if len(instance.u) < WORTH_ANOTHER_SWEEP * len(part.instance.u):
            return [Part(swept.bound, instance, partial(self._sweep, swept.terms))]
        return [Part(swept.bound, instance, partial(self._finish, swept))]

    def _finish(self, swept: Swept, part: Part) -> list[Part]:
        best, terms = self._best, swept.terms
        if (far := self._beyond_reach(swept)) is not None:
            reaching = terms._replace(groups=(*terms.groups, best.instance.first_nodes(far)))
            return [
                Part(part.bound, best.instance.without(far), partial(self._sweep, terms)),
                Part(part.bound, best.instance, partial(self._sweep, reaching)),
            ]
        # Cuts converge slowly while the relaxation can shift its root, so a split gives it one first.
        if best.instance.is_terminal.any() and self._cutter.is_worth_trying(best.instance):
            shake(best, _FIRST_SHAKES, self._budget)
            limited = Rewarded(best, terms).guessed_form()
            if limited is None or self._cutter.settles(limited[0].problem, best, self._budget, limited[1]):
                return []
            shake(best, _SHAKES_AFTER_A_STALL, self._budget)
        seen = swept.small if swept.large is None else swept.large
        assert seen is not None  # Or the sweep would have settled the part.
        children = split_on_busiest(best.instance, best.current(seen))
        return [Part(part.bound, child, partial(self._sweep, terms)) for child in children]

    def _is_solved_as_a_forest(self) -> bool:
        u, v, edge_cost, node_cost = self._best.instance.graph
        if len(u) > len(node_cost) or len(spanning_forest(len(node_cost), u, v, edge_cost)) < len(u):
            return False
        self._best.offer_forest(np.arange(len(u), dtype=np.int32))
        return True

    def _beyond_reach(self, swept: Swept) -> Mask | None:
        """Nodes to split on, if the bound rests on a blend of a small tree and one that is far too large.

        The blend pays only a fraction of the way to the large tree's bulk. A real tree either goes that far
        from the small one, and pays in full, or does not.
        """
        best, k = self._best, self._best.question.k
        if swept.small is None or swept.large is None or not best.instance.is_terminal.any():
            return None
        small, large = best.current(swept.small), best.current(swept.large)
        if (small | large).sum() <= k or (large & ~small).sum() < _FAR_TOO_LARGE * k:
            return None
        around = Surroundings(best.instance.graph)
        distance = distances(
            around.lists, np.maximum(around.step_cost - swept.terms.rewards[0], 0), indices(small)
        )
        radius = np.sort(distance[small | large])[k - 1]
        return distance >= radius if radius > 0 else None
