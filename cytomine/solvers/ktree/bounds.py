"""Bounds that take no search."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from cytomine.solvers.arrays import Floats
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.module.forests import Surroundings


def entry_costs(graph: Graph) -> Floats:
    """The least that each node adds to a tree: its own cost and its cheapest edge."""
    return graph.cheapest_edges() + graph.node_cost


def least_sum(costs: Floats, count: int) -> float:
    """Of so many of the costs, or of all if there are fewer."""
    count = min(count, len(costs))
    return math.fsum(np.partition(costs, count - 1)[:count].tolist()) if count > 0 else 0.0


def counting_bound(question: Question) -> float:
    """Every node of a tree but one pays its entry cost."""
    return counting_bounds(question)(question.k)


def counting_bounds(question: Question) -> Callable[[int], float]:
    """For any k, in a time that depends on k alone."""

    def rising(costs: Floats) -> Floats:
        return np.sort(costs[costs < 0] if question.allows_fewer else costs)

    def first(costs: Floats, count: int) -> float:
        return math.fsum(costs[: max(0, count)].tolist())

    graph, roots = question.graph, question.roots
    entry = entry_costs(graph)
    others = rising(np.delete(entry, roots))
    if len(roots):
        paid = [graph.node_cost[roots[0]], *entry[roots[1:]].tolist()]
        return lambda k: math.fsum([*paid, first(others, k - len(roots))])
    top = graph.node_cost.argmin()
    without_edges = rising(np.delete(graph.node_cost, top))
    return lambda k: float(graph.node_cost[top]) + max(first(others, k - 1), first(without_edges, k - 1))


def distance_bound(question: Question) -> float:
    """A rooted tree of k nodes reaches as far as the k-th nearest node (He and Singh), and every root."""
    graph, roots = question.graph, question.roots
    if question.allows_fewer or not len(roots):
        return -math.inf
    around = Surroundings(graph)
    distance = distances(around.lists, around.step_cost, roots[:1])
    farthest = max(np.partition(distance, question.k - 1)[question.k - 1], distance[roots].max())
    return float(graph.node_cost[roots[0]] + farthest)


@cache
def warm_up() -> None:
    """Call every kernel once."""
    ends = np.arange(2, dtype=np.int32)
    distance_bound(Question(Graph(ends[:1], ends[1:], np.ones(1), np.ones(2)), 2, ends[:1]))
