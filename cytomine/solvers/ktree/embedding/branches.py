"""Lower bounds on the cost of a shape's branches, from a programme that lets nodes repeat.

It still keeps a node's image apart from its grandparent's, and from those of its twins, the siblings
that head equal branches. Without that, every branch would go back and forth on the cheapest edge.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.budget import Budget
from cytomine.solvers.ktree.embedding.arcs import Arcs, node_ranges


class Branch(NamedTuple):
    """A rooted tree. Children are sorted, largest first, so that equal trees compare equal."""

    size: int
    is_pinned: bool
    """Whether its top must lie on the root."""
    children: tuple["Branch", ...]


def branch_of(children: tuple[Branch, ...], is_pinned: bool) -> Branch:
    return Branch(1 + sum(child.size for child in children), is_pinned, tuple(sorted(children, reverse=True)))


def as_branch(shape: Ints, is_rooted: bool) -> Branch:
    """The shape, hung from its root or else from its centroid, where the most branches are twins."""
    neighbours: list[list[int]] = [[] for _ in shape]
    for node, parent in enumerate(shape[1:].tolist(), 1):
        neighbours[node].append(parent)
        neighbours[parent].append(node)

    def hung(top: int, above: int) -> Branch:
        children = tuple(hung(child, top) for child in neighbours[top] if child != above)
        return branch_of(children, is_rooted and top == 0)

    tops = range(1 if is_rooted else len(shape))
    return min((hung(top, -1) for top in tops), key=lambda branch: branch.children)


class Ranking(NamedTuple):
    """Each node's arcs, in the rising order of what a branch costs at least if it hangs by them."""

    arc: Ints
    bound: Floats


class BranchBounds:
    def __init__(self, arcs: Arcs, roots: Ints, budget: Budget) -> None:
        self._arcs, self._roots, self._budget = arcs, roots, budget
        self._rankings: dict[Branch, Ranking] = {}

    def at_nodes(self, branch: Branch) -> Floats:
        """The bound with the branch's top on each node, without that node's own cost."""
        return self._below(branch, np.arange(len(self._arcs.start) - 1, dtype=np.int32), None)

    def ranking(self, branch: Branch) -> Ranking:
        if branch not in self._rankings:
            arcs = self._arcs
            bound = arcs.cost + self._below(branch, arcs.head, arcs.back)
            order = np.empty_like(arcs.head)
            for first, end in node_ranges(arcs, self._budget):
                part = slice(arcs.start[first], arcs.start[end])
                order[part] = part.start + np.lexsort((bound[part], arcs.tail[part]))
            self._rankings[branch] = Ranking(order, bound[order])
        return self._rankings[branch]

    def _below(self, branch: Branch, tops: Ints, to_parent: Ints | None) -> Floats:
        """Twins take the best arcs out of their top, one each, but not the arc to the top's parent."""
        first = self._arcs.start[tops]
        room = self._arcs.start[tops + 1] - first - (to_parent is not None)
        fits = (room >= len(branch.children)) & (np.isin(tops, self._roots) == branch.is_pinned)
        first, total = first[fits], np.zeros(np.count_nonzero(fits))
        for child, twins in Counter(branch.children).items():
            ranking, at = self.ranking(child), first
            for _ in range(twins):
                self._budget.check()
                if to_parent is not None:
                    at = at + (ranking.arc[at] == to_parent[fits])
                total += ranking.bound[at]
                at = at + 1
        bound = np.full(len(tops), np.inf)
        bound[fits] = total
        return bound
