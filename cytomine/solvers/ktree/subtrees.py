"""The best subtree of a forest, exactly: He and Singh's double dynamic programme.

A node's table holds the least cost of a tree that has the node on top, for each state of the quotas and each
size. The outer programme goes from the leaves up, and the inner one merges one branch at a time into its
parent's table. No table is longer than its subtree or than k, so all merges together take O(nk) time.
"""

import math
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.graph.spanning import cut_leaf, tally_edges
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.ktree.tables import WORK_PER_BATCH, copy_plus, lower, merge_all, new_log, way_back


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
    merge = partial(_merge_batch, plan, tables)
    batches = merge_all(tables.cost, merge, graph.node_count, budget)
    top = root if root >= 0 else _best_top(tables)
    if tables.best_cost[top] == math.inf:
        return None
    plan.wanted_size[top], plan.wanted_state[top] = tables.best_size[top], len(tables.joined) - 1
    for start, stop in way_back(tables.cost, merge, batches, partial(_is_wanted, plan), budget):
        _split_batch(plan, tables, start, stop)
    nodes = indices(plan.wanted_size > 0)
    return Subtree(nodes, np.sort(forest[plan.edge[nodes[nodes != top]]]))


def best_within(question: Question, part: Subtree, budget: Budget | None = None) -> Subtree | None:
    """As `best_subtree`, on a tree that holds the roots, and in a time that depends on its size alone."""
    graph, (nodes, edges) = question.graph, part
    u, v, roots = (
        np.searchsorted(nodes, some).astype(np.int32)
        for some in (graph.u[edges], graph.v[edges], question.roots)
    )
    small = question._replace(
        graph=Graph(u, v, graph.edge_cost[edges], graph.node_cost[nodes]),
        roots=roots,
        quotas=tuple(quota._replace(members=quota.members[nodes]) for quota in question.quotas),
    )
    tree = best_subtree(small, np.arange(len(edges), dtype=np.int32), budget)
    return tree and Subtree(nodes[tree.nodes], edges[tree.edges])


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
    best = np.full(count, np.inf), np.zeros(count, np.int32)
    least_size = 1 if question.allows_fewer else int(question.k)
    return _Tables(cost, new_log(cost, k), joined, edge_cost, holds_root, *best, k, least_size)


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


def _is_wanted(plan: _Plan, places: slice) -> bool:
    parents = plan.parent[plan.order[places]]
    return bool(plan.wanted_size[parents[parents >= 0]].any())


@kernel
def _hang(plan: _Plan, u: Ints, v: Ints, root: int, holds_root: Mask) -> bool:
    """Fill in the plan, and mark the nodes above roots. Tell whether the roots are connected."""
    # Three of the plan's arrays are free until later.
    degree, cut_order, depth = plan.wanted_size, plan.logged_at, plan.wanted_state
    tally_edges(u, v, degree, plan.edge)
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
        if logged + above + below > tables.log.shape[1] or work > WORK_PER_BATCH:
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
        copy_plus(log[state, at : at + above], cost[state, column:], 0.0)
        copy_plus(log[state, at + above : at + above + below], cost[state, plan.column[node] :], edge_cost)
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


@kernel
def _split_batch(plan: _Plan, tables: _Tables, start: int, stop: int) -> None:
    """Hand the wanted size and state down towards the leaves."""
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
