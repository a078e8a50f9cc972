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
    before, after = np.zeros((2, len(arcs.head) + len(arcs.start) - 1, k))
    for extra in range(1, k):
        for first, end in node_ranges(arcs, budget):
            _share_among_children(arcs, bounds, extra, first, end, before, after)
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
    arcs: Arcs, bounds: SizeBounds, extra: int, first: int, end: int, before: Floats, after: Floats
) -> None:
    """A knapsack over each node's arcs. Those before an arc and those after it give the value without it.

    Each node has a row of `before` and `after` per arc, and one more. A call adds the column `extra`.
    """
    for node in range(first, end):
        start, stop = arcs.start[node], arcs.start[node + 1]
        before[start + node, extra] = after[stop + node, extra] = np.inf
        for arc in range(stop - 1, start - 1, -1):
            row = arc + node
            after[row, extra] = _with_child(arcs.cost[arc], bounds.at_head[arc], after[row + 1], extra)
        bounds.at_node[extra, node] = after[start + node, extra]
        for arc in range(start, stop):
            row = arc + node
            bounds.at_head[arcs.back[arc], extra] = _least_sum(before[row], after[row + 1], extra)
            before[row + 1, extra] = _with_child(arcs.cost[arc], bounds.at_head[arc], before[row], extra)


@subroutine
def _with_child(cost: float, below: Floats, others: Floats, count: int) -> float:
    without: float = others[count]
    return min(without, cost + _least_sum(below, others, count - 1))


@subroutine
def _least_sum(a: Floats, b: Floats, count: int) -> float:
    least = np.inf
    for share in range(count + 1):
        least = min(least, a[share] + b[count - share])
    return least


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
            least = arcs.cost[arc] + _least_sum(rooted.at_head[arc], free.at_head[arcs.back[arc]], extra - 1)
            runner_up = min(runner_up, max(best, least))
            if least < best:
                best, best_arc = least, arc
        rooted.at_node[extra, node] = best
        for arc in range(arcs.start[node], arcs.start[node + 1]):
            rooted.at_head[arcs.back[arc], extra] = runner_up if arc == best_arc else best
