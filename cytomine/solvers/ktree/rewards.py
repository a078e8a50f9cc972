"""Lagrange's view: with a reward per node in place of a size, a k-tree is a module."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.limits import Limits
from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.module.directed import Directed
from cytomine.solvers.module.forests import Surroundings, spanning
from cytomine.solvers.module.pruning import pruned


class Terms(NamedTuple):
    """What a part of the search carries besides its instance."""

    rewards: Floats
    """For any node, which may be less than 0; then for the members of each quota."""
    groups: tuple[Mask, ...] = ()
    """The part's trees hold a node of each of these sets of the first graph."""


class Module(NamedTuple):
    nodes: Mask
    value: float
    """Its cost less its rewards, plus the rewards of a k-tree. These rewards give no higher bound."""


class Rewarded:
    """The current instance under some terms."""

    def __init__(self, best: BestKTree, terms: Terms) -> None:
        self._best, self._rewards, self._question = best, terms.rewards, best.question
        self._groups = [best.current(group) for group in terms.groups]
        node_cost = self._question.graph.node_cost - terms.rewards[0]
        for quota, bonus in zip(self._question.quotas, terms.rewards[1:], strict=True):
            node_cost -= bonus * quota.members
        self._graph = self._question.graph._replace(node_cost=node_cost)

    def guess(self) -> Module | None:
        """A module that takes no search. None if the instance has no tree of several nodes."""
        u, v, edge_cost, node_cost = self._graph
        if not len(u):
            return None
        return self._module_in(
            spanning_forest(len(node_cost), u, v, 2 * edge_cost + node_cost[u] + node_cost[v])
        )

    def module_on(self, nodes: Mask) -> Module | None:
        return self._module_in(spanning(self._graph, nodes))

    def guessed_form(self) -> tuple[Directed, Limits] | None:
        return None if (guess := self.guess()) is None else self.limited_form(guess)

    def limited_form(self, known: Module) -> tuple[Directed, Limits] | None:
        """The directed form, with the size and the quotas as limits on arcs. None if they cannot be met."""
        question, (reward, *bonuses), roots = self._question, self._rewards, len(self._question.roots)
        counted = np.full(question.graph.node_count, not question.allows_fewer)
        for quota in question.quotas:
            counted |= quota.members
        form = self._best.direct(counted, list(map(indices, self._groups)))
        problem = form.problem

        def at_least(members: Mask, least: int, price: float) -> tuple[Mask, float, float]:
            skips = np.zeros(len(problem.cost), np.bool_)
            skips[form.skips] = members[form.twinned]
            return skips, members.sum() - least, price

        rows = [at_least(*quota, bonus) for quota, bonus in zip(question.quotas, bonuses, strict=True)]
        if not question.allows_fewer:
            rows.append(at_least(counted, question.k, max(0.0, reward)))
        # Otherwise a tree that is too large can lose a leaf at no cost.
        if question.allows_fewer or reward < 0 or question.quotas or roots > 1:
            rows.append((problem.head < len(counted), question.k - min(roots, 1), max(0.0, -reward)))
        if not roots:
            # An entry costs what the best known tree gains. At less, the ascent would add up many trees.
            gain = sum(price * (counts[form.skips].sum() - most) for counts, most, price in rows)
            gain += problem.cost[form.skips].sum() + form.offset - min(self._best.total, known.value)
            rows.append((form.is_entry, 1, max(0.0, gain)))
        counts, most, price = zip(*rows, strict=True)
        if min(most) < 0 or roots > question.k:
            return None
        return form, Limits(np.array(counts), np.array(most, np.float64), np.array(price))

    def _module_in(self, forest: Ints) -> Module | None:
        """None if the forest does not join the terminals and the groups."""
        graph, instance = self._graph, self._best.instance
        is_kept = instance.is_terminal.copy()
        while (tree := pruned(graph, forest, is_kept)) is not None:
            nodes = mask_of(tree.nodes, graph.node_count)
            missed = [group for group in self._groups if not (group & nodes).any()]
            if not missed:
                demands = [self._question.k, *(quota.least for quota in self._question.quotas)]
                return Module(nodes, instance.paid + graph.cost_of(tree) + float(self._rewards @ demands))
            around = Surroundings(
                Graph(graph.u[forest], graph.v[forest], graph.edge_cost[forest], graph.node_cost)
            )
            distance = distances(around.lists, np.maximum(around.step_cost, 0.0), tree.nodes)
            distance[~missed[0]] = np.inf
            if distance.min() == np.inf:
                break
            is_kept[distance.argmin()] = True
        return None
