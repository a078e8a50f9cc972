"""What the search for a k-tree does with each part of it."""

import math
from functools import partial

import numpy as np

from cytomine.solvers.arrays import Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Subtree
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.ktree.bounds import entry_costs
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.ktree.pricing import Swept, Terms, limited_form, sweep
from cytomine.solvers.ktree.sizes import edge_bounds
from cytomine.solvers.module.branching import Cutter, Part, busiest_node, with_node, without
from cytomine.solvers.module.forests import Surroundings, spanning

_WORTH_ANOTHER_SWEEP = 0.7
"""The share of the edges that a sweep must get below."""
_FAR_TOO_LARGE = 1.3
_SIFTING_ROOTED, _SIFTING_UNROOTED = 5e6, 2e8
"""The most that edges times k² may be. With a root, splitting on distance is the better remedy."""
_MOST_TABLE_ENTRIES = 6e6


class Steps:
    """Each works on `best.instance`, which is the part's."""

    def __init__(self, best: BestKTree, budget: Budget) -> None:
        self._best, self._budget, self._cutter = best, budget, Cutter()

    def start(self, part: Part) -> list[Part]:
        question = self._best.question
        entry = np.sort(entry_costs(question.graph))[: question.k]
        if not np.isfinite(entry[0]):
            return []
        rewards = np.append(entry[np.isfinite(entry)].max(), np.zeros(len(question.quotas)))
        return self._sweep(Terms(rewards), part)

    def _sweep(self, terms: Terms, part: Part) -> list[Part]:
        best, few_edges = self._best, _WORTH_ANOTHER_SWEEP * len(part.instance.u)
        swept = sweep(best, terms, part.bound, self._budget)
        bound = swept.bound
        if bound < best.total and len(best.instance.u) >= few_edges:
            bound = max(bound, self._sift())
        if len(best.instance.u) < few_edges:
            return [Part(bound, best.instance, partial(self._sweep, swept.terms))]
        return [Part(bound, best.instance, partial(self._finish, swept))]

    def _finish(self, swept: Swept, part: Part) -> list[Part]:
        best, terms = self._best, swept.terms
        if (far := self._beyond_reach(swept)) is not None:
            reaching = terms._replace(groups=(*terms.groups, best.instance.first_nodes(far)))
            return [
                Part(part.bound, without(best.instance, far), partial(self._sweep, terms)),
                Part(part.bound, best.instance, partial(self._sweep, reaching)),
            ]
        if self._cutter.is_worth_trying(best.instance):
            limited = limited_form(best, terms)
            if limited is None or self._cutter.settles(limited[0].problem, best, self._budget, limited[1]):
                return []
        instance = best.instance
        nodes = best.current(swept.small if swept.large is None else swept.large)
        node = busiest_node(instance, Subtree(indices(nodes), spanning(instance.graph, nodes)))
        children = without(instance, mask_of(node, instance.node_count)), with_node(instance, node)
        return [Part(part.bound, child, partial(self._sweep, terms)) for child in children]

    def _sift(self) -> float:
        """Delete the edges that no better tree of this size can hold, and return a bound."""
        best = self._best
        instance, question = best.instance, best.question
        most_work = _SIFTING_ROOTED if len(question.roots) else _SIFTING_UNROOTED
        if len(instance.u) * question.k**2 > most_work or len(instance.u) * question.k > _MOST_TABLE_ENTRIES:
            return -math.inf
        if not len(instance.u):
            return math.inf
        bounds = edge_bounds(question, self._budget) + (instance.paid - best.offset)
        best.raise_bound(bounds.min())
        best.instance = instance.keeping(bounds <= best.cutoff)
        return best.as_total(bounds.min())

    def _beyond_reach(self, swept: Swept) -> Mask | None:
        """Nodes to split on, if the bound rests on a blend of a small tree and one that is far too large.

        The blend pays only a fraction of the way to the large tree's bulk. A real tree either goes that far
        from the small one, and pays in full, or does not.
        """
        best, k = self._best, self._best.question.k
        if swept.small is None or swept.large is None or not best.instance.is_terminal.any():
            return None
        small, large = best.current(swept.small), best.current(swept.large)
        if (small | large).sum() < _FAR_TOO_LARGE * k:
            return None
        around = Surroundings(best.instance.graph)
        distance = distances(
            around.lists, np.maximum(around.step_cost - swept.terms.rewards[0], 0), indices(small)
        )
        radius = np.sort(distance[small | large])[k - 1]
        return distance >= radius if radius > 0 else None
