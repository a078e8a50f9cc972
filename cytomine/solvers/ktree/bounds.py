"""Bounds that take no search."""

import math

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

    def at_best(costs: Floats, count: int) -> float:
        return least_sum(costs[costs < 0] if question.allows_fewer else costs, count)

    graph, roots = question.graph, question.roots
    entry = entry_costs(graph)
    if len(roots):
        others = at_best(np.delete(entry, roots), question.k - len(roots))
        return math.fsum([graph.node_cost[roots[0]], *entry[roots[1:]].tolist(), others])
    with_edges = float(graph.node_cost.min()) + at_best(entry, question.k - 1)
    costs = np.sort(graph.node_cost)
    return max(with_edges, float(costs[0]) + at_best(costs[1:], question.k - 1))


def distance_bound(question: Question) -> float:
    """A rooted tree of k nodes reaches as far as the k-th nearest node (He and Singh), and every root."""
    graph, roots = question.graph, question.roots
    if question.allows_fewer or not len(roots):
        return -math.inf
    around = Surroundings(graph)
    distance = distances(around.lists, around.step_cost, roots[:1])
    farthest = max(np.partition(distance, question.k - 1)[question.k - 1], distance[roots].max())
    return float(graph.node_cost[roots[0]] + farthest)
