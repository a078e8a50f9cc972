"""The best subtree of a forest, exactly: He and Singh's double dynamic programme.

A node's table holds the least cost of a tree that has the node on top, for each state of the quotas and each
size. The outer programme goes from the leaves up, and the inner one merges one branch at a time into its
parent's table. No table is longer than its subtree or than k, so all merges together take O(nk) time.

Memory is O(n). A table grows over those of the branches that it has absorbed. What a merge read is logged for
the way back, but only for one batch of merges: earlier batches are undone and run again.
"""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.graph.spanning import cut_leaf
from cytomine.solvers.ktree.question import Question

_LOG_ENTRIES = 1 << 20
_WORK_PER_CALL = 1 << 26


class _Plan(NamedTuple):
    """The forest, hung from the first root or from any nodes. Only `order` is not indexed by node."""

    order: Ints
    """The nodes in postorder, which is the order of the merges."""
    parent: Ints
    """-1 for the top of a component."""
    edge: Ints
    """The position in the forest of the edge to the parent."""
    size: Ints
    offset: Ints
    """The number of nodes that the parent's table covers before this branch joins it."""
    column: Ints
    """Where the node's table starts: its place in preorder."""
    logged_at: Ints
    wanted_size: Ints
    wanted_state: Ints


class _Tables(NamedTuple):
    cost: Floats
    """By state, then by a node's column plus the tree's size less one."""
    log: Floats
    joined: Ints
    """The state of the union of two trees. The last state meets every quota."""
    edge_cost: Floats
    holds_root: Mask
    best_cost: Floats
    best_size: Ints
    """For each node, of the best answer that has it on top."""
    k: int
    least_size: int


def best_subtree(question: Question, forest: Ints, budget: Budget | None = None) -> Subtree | None:
    """The best answer that uses only the forest's edges, or None if there is none.

    Quotas multiply the time by up to the square of the product of (least + 1). A budget is checked between
    batches, of which a small forest has only one.
    """
    graph, roots = question.graph, question.roots
    if not graph.node_count or question.k < 1:
        return None
    plan = _Plan(*np.zeros((len(_Plan._fields), graph.node_count), np.int32))
    holds_root = mask_of(roots, graph.node_count)
    root = int(roots[0]) if len(roots) else -1
    if not _hang(plan, graph.u[forest], graph.v[forest], root, holds_root):
        return None
    tables = _first_tables(question, plan, graph.edge_cost[forest], holds_root)
    batches = _fill(plan, tables, budget)
    top = root if root >= 0 else _best_top(tables)
    if tables.best_cost[top] == math.inf:
        return None
    plan.wanted_size[top], plan.wanted_state[top] = tables.best_size[top], len(tables.joined) - 1
    _trace(plan, tables, batches, budget)
    nodes = indices(plan.wanted_size > 0)
    return Subtree(nodes, np.sort(forest[plan.edge[nodes[nodes != top]]]))


@cache
def warm_up() -> None:
    """Call every kernel once."""
    ends = np.arange(2, dtype=np.int32)
    best_subtree(Question(Graph(ends[:1], ends[1:], np.ones(1), np.ones(2)), 2, ends[:1]), ends[:1])


def _first_tables(question: Question, plan: _Plan, edge_cost: Floats, holds_root: Mask) -> _Tables:
    """Each node's table holds the node alone."""
    count = question.graph.node_count
    k = min(int(question.k), count)
    joined = _joined_states(tuple(quota.least for quota in question.quotas))
    state: Ints | int = 0
    for members, least in question.quotas:
        state = state * (least + 1) + members.astype(np.int32) * min(least, 1)
    cost = np.full((len(joined), count), np.inf)
    cost[state, plan.column] = question.graph.node_cost
    log = np.empty((len(joined), min(2 * k * count, max(_LOG_ENTRIES // len(joined), 2 * count))))
    best = np.full(count, np.inf), np.zeros(count, np.int32)
    least_size = 1 if question.allows_fewer else int(question.k)
    return _Tables(cost, log, joined, edge_cost, holds_root, *best, k, least_size)


@lru_cache(maxsize=16)
def _joined_states(leasts: tuple[int, ...]) -> Ints:
    """A state has a digit for each quota: the number of members, capped at the quota."""
    joined = np.zeros((1, 1), np.int32)
    for least in leasts:
        counts = np.arange(least + 1)
        digit = np.minimum(counts[:, None] + counts, least)
        both = joined[:, None, :, None] * (least + 1) + digit[:, None, :]
        joined = both.reshape(len(joined) * (least + 1), -1).astype(np.int32)
    return joined


def _best_top(tables: _Tables) -> int:
    """Of equally cheap trees the smallest wins."""
    tops = np.flatnonzero(tables.best_cost == tables.best_cost.min())
    return int(tops[tables.best_size[tops].argmin()])


class _Batch(NamedTuple):
    start: int
    stop: int
    overwritten: tuple[Ints, Floats] | None
    """The columns that it changed, and what they held. The last batch is never undone: its log is at hand."""


def _fill(plan: _Plan, tables: _Tables, budget: Budget | None) -> list[_Batch]:
    batches, start, before = [], 0, tables.cost.copy()
    while (stop := _merge_batch(plan, tables, start)) < len(plan.order):
        changed = indices(np.any(before != tables.cost, axis=0))
        batches.append(_Batch(start, stop, (changed, before[:, changed])))
        before[:, changed], start = tables.cost[:, changed], stop
        if budget:
            budget.check()
    if batches:
        tables.cost[:] = before
    return [*batches, _Batch(start, stop, None)]


def _trace(plan: _Plan, tables: _Tables, batches: list[_Batch], budget: Budget | None) -> None:
    """Hand the wanted size and state down from the top to every node of the answer."""
    for start, stop, overwritten in reversed(batches):
        if overwritten:
            columns, before = overwritten
            tables.cost[:, columns] = before
            parents = plan.parent[plan.order[start:stop]]
            if not plan.wanted_size[parents[parents >= 0]].any():
                continue
            if budget:
                budget.check()
            _merge_batch(plan, tables._replace(cost=tables.cost.copy()), start)
        _split_batch(plan, tables, start, stop)


@kernel
def _hang(plan: _Plan, u: Ints, v: Ints, root: int, holds_root: Mask) -> bool:
    """Fill in the plan, and mark the nodes above roots. Tell whether the roots are connected."""
    # Three of the plan's arrays are free until later.
    degree, cut_order, depth = plan.wanted_size, plan.logged_at, plan.wanted_state
    for edge in range(len(u)):
        for end in (u[edge], v[edge]):
            degree[end] += 1
            plan.edge[end] ^= edge
    for node in range(len(degree)):
        plan.parent[node], plan.size[node] = -1, 1
    cuts = 0
    for first in range(len(degree)):
        leaf = first
        while degree[leaf] == 1 and leaf != root:
            parent = cut_leaf(u, v, degree, plan.edge, leaf)
            plan.parent[leaf], plan.offset[leaf], cut_order[cuts] = parent, plan.size[parent], leaf
            plan.size[parent] += plan.size[leaf]
            holds_root[parent] |= holds_root[leaf]
            leaf, cuts = parent, cuts + 1
    free = 0
    for top in range(len(degree)):
        if plan.parent[top] < 0:
            if holds_root[top] and top != root:
                return False
            plan.column[top] = free
            free += plan.size[top]
            plan.order[free - 1] = top
    for cut in range(cuts - 1, -1, -1):
        node = cut_order[cut]
        plan.column[node] = plan.column[plan.parent[node]] + plan.offset[node]
        depth[node] = depth[plan.parent[node]] + 1
        plan.order[plan.column[node] + plan.size[node] - 1 - depth[node]] = node
    return True


@kernel
def _merge_batch(plan: _Plan, tables: _Tables, start: int) -> int:
    """Merge branches from this place in the order until the log is full, and return the next place."""
    logged = work = 0
    for place in range(start, len(plan.order)):
        node = plan.order[place]
        above, below = min(plan.offset[node], tables.k), min(plan.size[node], tables.k)
        if logged + above + below > tables.log.shape[1] or work > _WORK_PER_CALL:
            return place
        for size in range(tables.least_size, below + 1):
            if tables.cost[-1, plan.column[node] + size - 1] < tables.best_cost[node]:
                tables.best_cost[node] = tables.cost[-1, plan.column[node] + size - 1]
                tables.best_size[node] = size
        if plan.parent[node] >= 0:
            plan.logged_at[node] = logged
            _merge(plan, tables, node, above, below)
            logged += above + below
            work += above * below * tables.joined.size
    return len(plan.order)


@subroutine
def _merge(plan: _Plan, tables: _Tables, node: int, above: int, below: int) -> None:
    """Log the parent's table and the branch's, whose lengths are given, and merge them into the former."""
    cost, log, at = tables.cost, tables.log, plan.logged_at[node]
    column, length = plan.column[plan.parent[node]], min(above + below, tables.k)
    edge_cost, may_skip = tables.edge_cost[plan.edge[node]], 0 if tables.holds_root[node] else above
    for state in range(len(cost)):
        _add(log[state, at : at + above], cost[state, column:], 0.0)
        _add(log[state, at + above : at + above + below], cost[state, plan.column[node] :], edge_cost)
        for entry in range(may_skip, length):
            cost[state, column + entry] = np.inf
    # The inner loop runs over the longer table, where it pays to use vector instructions.
    short, long = (at, at + above) if above < below else (at + above, at)
    for state in range(len(cost)):
        for entry in range(min(above, below)):
            if log[state, short + entry] < np.inf:
                for other in range(len(cost)):
                    merged = cost[tables.joined[state, other], column + entry + 1 : column + length]
                    lower(merged, log[other, long : long + max(above, below)], log[state, short + entry])


@subroutine
def _add(target: Floats, costs: Floats, extra: float) -> None:
    for entry in range(len(target)):
        target[entry] = costs[entry] + extra


@subroutine
def lower(target: Floats, costs: Floats, extra: float) -> None:
    """Lower each entry of the target to the matching cost plus the extra."""
    for entry in range(min(len(target), len(costs))):
        target[entry] = min(target[entry], costs[entry] + extra)


@kernel
def _split_batch(plan: _Plan, tables: _Tables, start: int, stop: int) -> None:
    for place in range(stop - 1, start - 1, -1):
        node = plan.order[place]
        if plan.parent[node] >= 0 and plan.wanted_size[plan.parent[node]]:
            _split(plan, tables, node)


@subroutine
def _split(plan: _Plan, tables: _Tables, node: int) -> None:
    """Share what is wanted of the parent between this branch and the earlier ones, as the merge did."""
    parent, log, at = plan.parent[node], tables.log, plan.logged_at[node]
    size, state = plan.wanted_size[parent], plan.wanted_state[parent]
    above = min(plan.offset[node], tables.k)
    least = log[state, at + size - 1] if size <= above and not tables.holds_root[node] else np.inf
    for kept in range(len(log)):
        for given in range(len(log)):
            if tables.joined[kept, given] == state:
                for share in range(max(1, size - above), min(plan.size[node], size - 1) + 1):
                    cost = log[kept, at + size - share - 1] + log[given, at + above + share - 1]
                    if cost < least:
                        least = cost
                        plan.wanted_size[parent], plan.wanted_state[parent] = size - share, kept
                        plan.wanted_size[node], plan.wanted_state[node] = share, given
