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
    cheapest = np.full(graph.node_count, np.inf)
    np.minimum.at(cheapest, np.append(graph.u, graph.v), np.tile(graph.edge_cost, 2))
    cheapest += graph.node_cost
    return cheapest


def counting_bound(question: Question) -> float:
    """Every node of a tree but one pays its entry cost."""
    graph, roots = question.graph, question.roots
    entry = entry_costs(graph)
    if len(roots):
        others = _least_sum(question, np.delete(entry, roots), question.k - len(roots))
        return math.fsum([graph.node_cost[roots[0]], *entry[roots[1:]].tolist(), others])
    with_edges = float(graph.node_cost.min()) + _least_sum(question, entry, question.k - 1)
    costs = np.sort(graph.node_cost)
    return max(with_edges, float(costs[0]) + _least_sum(question, costs[1:], question.k - 1))


def _least_sum(question: Question, costs: Floats, count: int) -> float:
    least = np.sort(costs)[:count]
    return math.fsum((least[least < 0] if question.allows_fewer else least).tolist())


def distance_bound(question: Question) -> float:
    """A rooted tree of k nodes reaches as far as the k-th nearest node (He and Singh), and every root."""
    graph, roots = question.graph, question.roots
    if question.allows_fewer or not len(roots):
        return -math.inf
    around = Surroundings(graph)
    distance = distances(around.lists, around.step_cost, roots[:1])
    farthest = max(np.partition(distance, question.k - 1)[question.k - 1], distance[roots].max())
    return float(graph.node_cost[roots[0]] + farthest)
