"""Single-linkage clustering, and He and Singh's subset selection on its hierarchy."""

from functools import partial
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.spanning import find_set
from cytomine.solvers.ktree.tables import WORK_PER_BATCH, copy_plus, lower, merge_all, new_log, way_back


class Hierarchy(NamedTuple):
    """The first n clusters are the nodes, cluster n + i is made by edge i, and the last holds them all."""

    left: Ints
    right: Ints
    """The two halves of each cluster, or -1 for a leaf."""
    weight: Floats
    """The cost of the cluster's nodes and edges."""
    first: Ints
    """Its lowest node."""


class _Plan(NamedTuple):
    """All but `order` are indexed by cluster."""

    order: Ints
    """The clusters in postorder."""
    size: Ints
    """The number of leaves that count."""
    column: Ints
    logged_at: Ints
    wanted: Ints


class _Tables(NamedTuple):
    cost: Floats
    """In its one row, at a cluster's column plus j - 1: the least cost of j leaves under that cluster."""
    log: Floats
    cluster_cost: Floats
    k: int
    at_least: bool


def single_linkage(u: Ints, v: Ints, edge_cost: Floats, node_cost: Floats) -> Hierarchy:
    """The hierarchy of a spanning tree whose edges come in the order in which Kruskal takes them."""
    count = len(node_cost) + len(u)
    halves = np.full((2, count), -1, np.int32)
    weight, first = np.concatenate([node_cost, edge_cost]), np.arange(count, dtype=np.int32)
    hierarchy = Hierarchy(halves[0], halves[1], weight, first)
    _link(hierarchy, u, v, first.copy())
    return hierarchy


def select(
    hierarchy: Hierarchy, cost: Floats, counts: Mask, k: int, budget: Budget, *, at_least: bool = False
) -> Ints:
    """The cheapest disjoint clusters that hold exactly k of the leaves that count, or at least k.

    There must be so many, and at least one. Costs are 0 or more. It takes O(nk) time and O(n) memory.
    """
    plan = _Plan(*np.zeros((len(_Plan._fields), len(cost)), np.int32))
    plan.size[: len(counts)] = counts
    _lay_out(hierarchy, plan)
    table = np.empty((1, plan.size[-1]))
    table[0, plan.column[indices(counts)]] = cost[indices(counts)]
    tables = _Tables(table, new_log(table, k), cost, int(k), bool(at_least))
    merge = partial(_merge_batch, hierarchy, plan, tables)
    batches = merge_all(table, merge, len(cost), budget)
    plan.wanted[-1] = k
    for start, stop in way_back(
        table, merge, batches, lambda at: bool(plan.wanted[plan.order[at]].any()), budget
    ):
        _split_batch(hierarchy, plan, tables, start, stop)
    return indices(plan.wanted > 0)


@kernel
def _link(hierarchy: Hierarchy, u: Ints, v: Ints, parent: Ints) -> None:
    for edge in range(len(u)):
        cluster, left, right = len(u) + 1 + edge, find_set(parent, u[edge]), find_set(parent, v[edge])
        parent[left] = parent[right] = cluster
        hierarchy.left[cluster], hierarchy.right[cluster] = left, right
        hierarchy.weight[cluster] += hierarchy.weight[left] + hierarchy.weight[right]
        hierarchy.first[cluster] = min(hierarchy.first[left], hierarchy.first[right])


@kernel
def _lay_out(hierarchy: Hierarchy, plan: _Plan) -> None:
    """Give each cluster the columns of its leaves, and its place in postorder."""
    count, below = len(plan.order), plan.logged_at
    for cluster in range(count // 2 + 1, count):
        left, right = hierarchy.left[cluster], hierarchy.right[cluster]
        plan.size[cluster] = plan.size[left] + plan.size[right]
        below[cluster] = below[left] + below[right] + 2
    plan.order[-1] = count - 1
    for place in range(count - 1, 0, -1):
        cluster = plan.order[place]
        left, right = hierarchy.left[cluster], hierarchy.right[cluster]
        if left >= 0:
            plan.order[place - 1], plan.order[place - 2 - below[right]] = right, left
            plan.column[left], plan.column[right] = (
                plan.column[cluster],
                plan.column[cluster] + plan.size[left],
            )


@kernel
def _merge_batch(hierarchy: Hierarchy, plan: _Plan, tables: _Tables, start: int) -> int:
    logged = work = 0
    for place in range(start, len(plan.order)):
        cluster = plan.order[place]
        if hierarchy.left[cluster] >= 0:
            needed = min(plan.size[hierarchy.left[cluster]], tables.k)
            needed += min(plan.size[hierarchy.right[cluster]], tables.k)
            if logged + needed > tables.log.shape[1] or work > WORK_PER_BATCH:
                return place
            left, right = _logged_halves(hierarchy, plan, tables, cluster, logged)
            copy_plus(left, tables.cost[0, plan.column[cluster] :], 0.0)
            copy_plus(right, tables.cost[0, plan.column[hierarchy.right[cluster]] :], 0.0)
            plan.logged_at[cluster] = logged
            _merge(plan, tables, cluster, left, right)
            logged += needed
            work += len(left) * len(right)
    return len(plan.order)


@subroutine
def _logged_halves(
    hierarchy: Hierarchy, plan: _Plan, tables: _Tables, cluster: int, at: int
) -> tuple[Floats, Floats]:
    """The parts of the log that keep the tables of a cluster's halves."""
    middle = at + min(plan.size[hierarchy.left[cluster]], tables.k)
    end = middle + min(plan.size[hierarchy.right[cluster]], tables.k)
    return tables.log[0, at:middle], tables.log[0, middle:end]


@subroutine
def _merge(plan: _Plan, tables: _Tables, cluster: int, left: Floats, right: Floats) -> None:
    size, column = plan.size[cluster], plan.column[cluster]
    merged = tables.cost[0, column : column + min(size, tables.k)]
    for entry in range(len(left), len(merged)):
        merged[entry] = np.inf
    lower(merged, right, 0.0)
    short, long = (left, right) if len(left) < len(right) else (right, left)
    for entry in range(len(short)):
        lower(merged[entry + 1 :], long, short[entry])
    for entry in range(0 if tables.at_least else max(size - 1, 0), len(merged)):
        merged[entry] = min(merged[entry], tables.cluster_cost[cluster])


@kernel
def _split_batch(hierarchy: Hierarchy, plan: _Plan, tables: _Tables, start: int, stop: int) -> None:
    """Hand what is wanted of a cluster down to its halves, unless it is cheaper to take it whole."""
    for place in range(stop - 1, start - 1, -1):
        cluster = plan.order[place]
        wanted = plan.wanted[cluster]
        if wanted and hierarchy.left[cluster] >= 0:
            left, right = _logged_halves(hierarchy, plan, tables, cluster, plan.logged_at[cluster])
            least = (
                tables.cluster_cost[cluster] if tables.at_least or wanted == plan.size[cluster] else np.inf
            )
            for share in range(max(0, wanted - len(left)), min(wanted, len(right)) + 1):
                cost = (left[wanted - share - 1] if share < wanted else 0.0) + (
                    right[share - 1] if share else 0.0
                )
                if cost < least:
                    least, plan.wanted[cluster] = cost, 0
                    plan.wanted[hierarchy.left[cluster]] = wanted - share
                    plan.wanted[hierarchy.right[cluster]] = share
