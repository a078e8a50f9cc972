"""Small trees that hold the roots and meet the quotas, for methods that know only one root to grow from."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from cytomine.solvers.arrays import Ints, Mask, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Subtree
from cytomine.solvers.ktree.balls import Explorer
from cytomine.solvers.ktree.question import Question, Quota


class Cores:
    """Finding one is a Steiner tree problem, so this heuristic may miss a core that exists."""

    def __init__(self, question: Question, explorer: Explorer, budget: Budget) -> None:
        self._question, self._explorer, self._budget = question, explorer, budget
        roots = question.roots
        self._roots = (
            (Quota(mask_of(roots, question.graph.node_count), len(roots)),) if len(roots) > 1 else ()
        )

    def starts(self, promise: Ints) -> Ints:
        """Nodes of which every answer holds one, in the order in which `promise` lists all nodes."""
        if len(self._question.roots):
            return self._question.roots[:1]
        groups = [members for members, least in self._question.quotas if least]
        return promise[min(groups, key=np.count_nonzero)[promise]] if groups else promise

    def at(self, start: int) -> Iterator[Subtree]:
        """A core of at most k nodes for the roots alone, and another if that one misses a quota."""
        plain = self._core(start, self._roots)
        if plain:
            yield plain
        quotas = self._question.quotas
        if quotas and (not plain or unmet(quotas, plain.nodes)):
            full = self._core(start, self._roots + quotas)
            if full:
                yield full

    @cached_property
    def _by_hops(self) -> Explorer:
        graph = self._question.graph
        return Explorer(graph._replace(edge_cost=np.ones(len(graph.u)), node_cost=np.zeros(graph.node_count)))

    def _core(self, start: int, quotas: tuple[Quota, ...]) -> Subtree | None:
        """The cheapest paths may have too many nodes where the shortest do not."""
        return self._joined(start, quotas, self._explorer) or self._joined(start, quotas, self._by_hops)

    def _joined(self, start: int, quotas: tuple[Quota, ...], explorer: Explorer) -> Subtree | None:
        """Add the path to the nearest node that is still needed, again and again."""
        nodes, edges = np.array([start], np.int32), np.empty(0, np.int32)
        while short := unmet(quotas, nodes):
            if len(edges):
                self._budget.check()
            targets: Mask = np.logical_or.reduce(short)
            targets[nodes] = False
            ball = explorer.up_to(nodes, targets)
            if not targets[ball.nodes[-1]]:
                return None
            path = [len(ball.nodes) - 1]
            while ball.parent[path[-1]] >= len(nodes):
                path.append(ball.parent[path[-1]])
            nodes, edges = np.append(nodes, ball.nodes[path]), np.append(edges, ball.edge[path])
            if len(nodes) > self._question.k:
                return None
        return Subtree(np.sort(nodes), np.sort(edges))


def unmet(quotas: tuple[Quota, ...], nodes: Ints) -> list[Mask]:
    """The members of each quota of which the nodes hold too few."""
    return [members for members, least in quotas if np.count_nonzero(members[nodes]) < least]
