"""A tree that takes no search, for when there was no time to finish any."""

from contextlib import suppress
from functools import cache

import numpy as np

from cytomine.solvers.arrays import Ints
from cytomine.solvers.budget import Budget, OutOfTime, Overtime
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.ktree.balls import Ball, Explorer
from cytomine.solvers.ktree.cores import Cores, unmet
from cytomine.solvers.ktree.question import Question


def greedy_tree(question: Question) -> Subtree | None:
    """Prim's, from one start. With at most one root and no quotas, this finds a tree if there is one."""
    graph = question.graph
    explorer = Explorer(graph._replace(node_cost=graph.node_cost - graph.node_cost.min()))
    cores = Cores(question, explorer, Overtime(Budget(0)))
    starts = cores.starts(np.argsort(graph.node_cost, kind="stable").astype(np.int32))
    labels = component_labels(graph.node_count, graph.u, graph.v)
    starts = starts[np.bincount(labels)[labels[starts]] >= (1 if question.allows_fewer else question.k)]
    with suppress(OutOfTime):
        for core in cores.at(int(starts[0])) if len(starts) else ():
            ball = explorer.greedy(core.nodes, question.k)
            tree = (_best_start(graph, ball, len(core.nodes)) if question.allows_fewer else ball).around(core)
            if not unmet(question.quotas, tree.nodes):
                return tree
    return None


def greedy_within(question: Question, forest: Ints) -> Subtree | None:
    """As `greedy_tree`, but on a spanning forest, which spares the time to list all edges."""
    nodes, edges = np.arange(question.graph.node_count, dtype=np.int32), np.sort(forest)
    tree = greedy_tree(question._replace(graph=question.graph.restricted(nodes, edges)))
    return tree and Subtree(tree.nodes, edges[tree.edges])


@cache
def warm_up() -> None:
    """Call every kernel once."""
    ends = np.arange(2, dtype=np.int32)
    greedy_tree(Question(Graph(ends[:1], ends[1:], np.ones(1), np.ones(2)), 2, ends[:1]))


def _best_start(graph: Graph, ball: Ball, core_size: int) -> Ball:
    """The ball as it was when it cost the least."""
    steps = graph.edge_cost[ball.edge[core_size:]] + graph.node_cost[ball.nodes[core_size:]]
    size = core_size + int(np.append(0.0, np.cumsum(steps)).argmin())
    return Ball._make(column[:size] for column in ball)
