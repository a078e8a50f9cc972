"""Lower bounds on the cost of a tree of each size at each node, whatever its shape.

Nodes may repeat, but a node's children differ from each other and from its parent. Rows are indexed by
the number of nodes besides the top, and the top's own cost is left out.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.ktree.embedding.arcs import Arcs, node_ranges


class SizeBounds(NamedTuple):
    at_node: Floats
    """[extra nodes, top]"""
    at_head: Floats
    """[arc, extra nodes]: the top is the arc's head, and its tail is no child."""


def size_bounds(arcs: Arcs, k: int, budget: Budget) -> SizeBounds:
    bounds = SizeBounds(np.zeros((k, len(arcs.start) - 1)), np.zeros((len(arcs.head), k)))
    most_arcs = np.diff(arcs.start).max()
    for extra in range(1, k):
        before, after = np.empty((2, extra + 1)), np.empty((most_arcs + 1, extra + 1))
        for first, end in node_ranges(arcs, budget):
            _share_among_children(arcs, bounds, first, end, before, after)
    return bounds


def bounds_with_root(arcs: Arcs, bounds: SizeBounds, root: int, budget: Budget) -> Floats:
    """As `at_node`, for trees that hold the root."""
    at_node, at_head = np.full_like(bounds.at_node, np.inf), np.full_like(bounds.at_head, np.inf)
    at_node[:, root] = bounds.at_node[:, root]
    at_head[arcs.head == root] = bounds.at_head[arcs.head == root]
    for extra in range(1, len(at_node)):
        for first, end in node_ranges(arcs, budget):
            _step_towards_root(arcs, bounds, SizeBounds(at_node, at_head), root, extra, first, end)
    return at_node


@kernel
def _share_among_children(
    arcs: Arcs, bounds: SizeBounds, first: int, end: int, before: Floats, after: Floats
) -> None:
    """A knapsack over each node's arcs. Those before an arc and those after it give the value without it."""
    extra = before.shape[1] - 1
    for node in range(first, end):
        start, degree = arcs.start[node], arcs.start[node + 1] - arcs.start[node]
        for count in range(extra + 1):
            before[0, count] = after[degree, count] = np.inf if count else 0.0
        for at in range(degree - 1, -1, -1):
            _add_child(arcs.cost[start + at], bounds.at_head[start + at], after[at + 1], after[at])
        bounds.at_node[extra, node] = after[0, extra]
        for at in range(degree):
            arc, least = start + at, np.inf
            for count in range(extra + 1):
                least = min(least, before[at & 1, count] + after[at + 1, extra - count])
            bounds.at_head[arcs.back[arc], extra] = least
            _add_child(arcs.cost[arc], bounds.at_head[arc], before[at & 1], before[~at & 1])


@subroutine
def _add_child(cost: float, below: Floats, without: Floats, joined: Floats) -> None:
    for count in range(len(joined)):
        least = without[count]
        for under in range(count):
            least = min(least, cost + below[under] + without[count - 1 - under])
        joined[count] = least


@kernel
def _step_towards_root(
    arcs: Arcs, free: SizeBounds, rooted: SizeBounds, root: int, extra: int, first: int, end: int
) -> None:
    """One child's branch holds the root, and the other children are free."""
    for node in range(first, end):
        if node == root:
            continue
        best, runner_up, best_arc = np.inf, np.inf, -1
        for arc in range(arcs.start[node], arcs.start[node + 1]):
            least = np.inf
            for under in range(extra):
                others = free.at_head[arcs.back[arc], extra - 1 - under]
                least = min(least, arcs.cost[arc] + rooted.at_head[arc, under] + others)
            runner_up = min(runner_up, max(best, least))
            if least < best:
                best, best_arc = least, arc
        rooted.at_node[extra, node] = best
        for arc in range(arcs.start[node], arcs.start[node + 1]):
            rooted.at_head[arcs.back[arc], extra] = runner_up if arc == best_arc else best
