"""Branch and bound on dual ascent alone (after Pajor, Uchoa and Werneck 2018).

Its bounds are weaker than the relaxation's but far cheaper, which wins where a tree has few
connectors and each has many rivals.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import whole_tree
from cytomine.solvers.arborescence.problem import new_problem
from cytomine.solvers.arrays import Ints, Mask, indices
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.steiner.incumbent import BestTree

_ROOTS_PER_BRANCH = 3
_SHARE_WITH = 0.3
"""Of a branch's work, what falls to the half with the node. Requiring decides more than barring."""
_STEPS_PER_ASCENT, _STEPS_PER_EDGE = 10_000, 70


class _Branch(NamedTuple):
    """The trees on these edges that hold the required nodes."""

    edges: Ints
    required: Mask
    bound: float
    share: float
    """Of the whole search, at a guess."""


class Branching:
    """Depth first, and first with the node that it splits on."""

    def __init__(self, best: BestTree, budget: Budget) -> None:
        self._own, self._budget = best.following(), budget
        self._random = np.random.default_rng(0)
        self._work = 0
        self.done = 0.0
        """The share of the search that is over, roughly."""

    def steps(self) -> Iterator[int]:
        """Yields the work that it does, until the best tree is optimal."""
        own, instance = self._own, self._own.instance
        stack = [_Branch(np.arange(len(instance.u), dtype=np.int32), instance.is_terminal, 0.0, 1.0)]
        while stack:
            own.catch_up()
            branch, self._work = stack.pop(), 0
            if halves := self._split(branch):
                stack += halves
            else:
                self.done += branch.share
            own.raise_bound(min((waiting.bound for waiting in stack), default=math.inf))
            yield self._work

    def _split(self, branch: _Branch) -> list[_Branch]:
        """The two halves, or none if the branch is settled."""
        if (tightened := self._tighten(branch)) is None:
            return []
        (edges, required, bound, share), tree, tight_arcs = tightened
        instance, count = self._own.instance, self._own.instance.node_count
        nodes, tree_edges = instance.tree_on(tree)
        self._own.keep_if_better(nodes, tree_edges, instance.cost_of(nodes, tree_edges))
        is_open = (instance.graph.degrees(edges) > 0) & ~required
        if not is_open.any():
            self._own.offer_as_is(required)
            return []
        degree = instance.graph.degrees(tree_edges)
        node = int(np.where(is_open, degree + tree + tight_arcs / (1 + tight_arcs.max()), -1).argmax())
        others = edges[(instance.u[edges] != node) & (instance.v[edges] != node)]
        without = _Branch(others, required, bound, (1 - _SHARE_WITH) * share)
        return [without, _Branch(edges, required | (np.arange(count) == node), bound, _SHARE_WITH * share)]

    def _tighten(self, branch: _Branch) -> tuple[_Branch, Mask, Ints] | None:
        """With a tree and each node's saturated arcs from the best of several ascents. None if settled."""
        instance, cutoff, edges = self._own.instance, self._own.cutoff, branch.edges
        highest = -math.inf
        for root in self._random.choice(indices(instance.is_terminal), _ROOTS_PER_BRANCH).tolist():
            self._work += _STEPS_PER_ASCENT + _STEPS_PER_EDGE * len(edges)
            graph = Graph(instance.u[edges], instance.v[edges], instance.edge_cost[edges], instance.node_cost)
            problem = new_problem(*graph.both_ways(), branch.required, root)
            dual = dual_ascent(problem, self._budget)
            self._budget.check()
            if dual.bound > cutoff:
                return None
            if dual.bound > highest:
                highest, strongest, is_tight = dual.bound, problem, dual.reduced == 0
            edges = edges[promising_arcs(problem, dual, cutoff).reshape(2, -1).any(axis=0)]
        tree = whole_tree(strongest, is_tight)
        tight_arcs = np.bincount(strongest.tail[is_tight], minlength=instance.node_count).astype(np.int32)
        return branch._replace(edges=edges, bound=max(branch.bound, highest)), tree, tight_arcs
