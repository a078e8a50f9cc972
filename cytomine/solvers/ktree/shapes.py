"""The cheapest embedding of a tree shape, with a proof.

Backtracking runs in passes that may stray ever further from the choices that the bound favours
(limited discrepancy search), so that a good tree is known even where the proof is out of reach.
"""

import math
from contextlib import suppress
from functools import cache

import numpy as np

from cytomine.solvers.arrays import ROUNDING, Ints, indices
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph, Report, Solution, report_nothing
from cytomine.solvers.ktree.bounds import entry_costs
from cytomine.solvers.ktree.embedding.arcs import Arcs, arcs_of
from cytomine.solvers.ktree.embedding.backtracking import FINISHED, FOUND, Plan, Tops, advance, new_stack
from cytomine.solvers.ktree.embedding.branches import Branch, BranchBounds, as_branch
from cytomine.solvers.ktree.embedding.record import Record
from cytomine.solvers.ktree.question import NoTree, Question

_DETOURS = (0, 1, 2, 4, 8, 16, 2**31 - 1)


def best_embedding(
    question: Question, shape: Ints, budget: Budget, report: Report = report_nothing
) -> Solution:
    """`shape` holds the parent of each of its k nodes, -1 first. Node 0 lies on the root, if there is one."""
    graph, record = question.graph, Record(question.graph)
    if question.k > graph.node_count:
        raise NoTree(is_proven=True)
    arcs, whole = arcs_of(graph), as_branch(shape, len(question.roots) > 0)
    try:
        plan, tops = _prepared(question, arcs, whole, budget)
    except OutOfTime:
        raise NoTree(is_proven=False) from None
    with suppress(OutOfTime):
        for detours in _DETOURS:
            _search(arcs, plan, tops, detours, record, budget, report)
    is_proven = not (tops.bound < record.cutoff).any()
    if record.tree is None:
        raise NoTree(is_proven=is_proven)
    return Solution(*record.tree, record.cost, _bound(tops, record), is_proven)


@cache
def warm_up() -> None:
    """Call every kernel once, so that none is compiled or loaded in the middle of a search."""
    ends = np.arange(2, dtype=np.int32)
    best_embedding(
        Question(Graph(ends[:1], ends[1:], np.ones(1), np.ones(2)), 2, ends[:0]), ends - 1, Budget()
    )


def _search(
    arcs: Arcs, plan: Plan, tops: Tops, detours: int, record: Record, budget: Budget, report: Report
) -> None:
    stack = new_stack(len(plan.parent), record.graph.node_count, detours)
    while (outcome := advance(arcs, plan, tops, stack, record.cutoff)) != FINISHED:
        if outcome == FOUND:
            record.offer(stack.image[0], arcs.edge[plan.ranked_arc[plan.row[1:], stack.at[1:]]])
        report(record.cost, _bound(tops, record))
        budget.check()


def _bound(tops: Tops, record: Record) -> float:
    least = float(tops.bound.min(initial=math.inf))
    return record.cost if least >= record.cutoff else least - ROUNDING * abs(least)


def _prepared(question: Question, arcs: Arcs, whole: Branch, budget: Budget) -> tuple[Plan, Tops]:
    graph, bounds = question.graph, BranchBounds(arcs, question.roots, budget)
    bound = graph.node_cost + bounds.at_nodes(whole)
    labels = component_labels(graph.node_count, graph.u, graph.v)
    nodes = indices(np.isfinite(bound) & (np.bincount(labels)[labels] >= question.k))
    nodes = nodes[np.lexsort((-np.diff(arcs.start)[nodes], bound[nodes]))]
    plan = _plan(graph, arcs, whole, bounds)
    by_nodes = graph.node_cost[nodes] + plan.entry[: question.k - 1].sum()
    return plan, Tops(nodes, graph.node_cost[nodes], np.maximum(bound[nodes], by_nodes))


def _plan(graph: Graph, arcs: Arcs, whole: Branch, bounds: BranchBounds) -> Plan:
    branches: list[Branch] = []
    links: list[tuple[int, int, int]] = []

    def visit(branch: Branch, parent: int, elder: int, twins_left: int) -> int:
        number, last = len(branches), -1
        branches.append(branch)
        links.append((parent, elder, twins_left))
        for at, child in enumerate(branch.children):
            has_elder = child in branch.children[:at]
            last = visit(child, number, last if has_elder else -1, branch.children[at:].count(child))
        return number

    visit(whole, -1, -1, 1)
    parent, elder, twins_left = np.array(links, np.int32).T.copy()
    distinct = sorted(set(branches[1:]))
    row = np.array([-1, *map(distinct.index, branches[1:])], np.int32)
    ranked_arc = np.empty((len(distinct), len(arcs.head)), np.int32)
    ranked_bound = np.empty(ranked_arc.shape)
    for at, branch in enumerate(distinct):
        ranked_arc[at], ranked_bound[at] = bounds.ranking(branch)
    is_leaf, entry = np.array([not branch.children for branch in branches]), entry_costs(graph)
    by_entry = np.argsort(entry, kind="stable").astype(np.int32)
    return Plan(parent, is_leaf, elder, twins_left, row, ranked_arc, ranked_bound, by_entry, entry[by_entry])
