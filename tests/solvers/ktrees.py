"""Seeded random k-tree questions, their optimum by brute force, and a check of an answer."""

import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.ktree.question import Question, Quota
from tests.solvers.instances import COSTS, Case
from tests.solvers.naive import _forest


def ints(values=()):
    return np.array(list(values), np.int32)


def graph_of(edges, node_costs):
    """`edges` holds (u, v, cost)."""
    return Case(list(edges), dict(enumerate(node_costs)), []).graph


def any_question(seed, model, *, roots=None, quotas=None, allows_fewer=None, signed=True, most_nodes=9):
    """Connected or not, with an answer or not. The numbers of roots and quotas are drawn unless given.

    Where fewer nodes are allowed the node costs are scores: all 0 or less, or of either sign if `signed`.
    """
    r = random.Random(seed)
    count, density = r.randint(max(1, roots or 0), most_nodes), r.uniform(1.5, 6) / most_nodes
    allows_fewer = r.random() < 0.5 if allows_fewer is None else allows_fewer
    signs = ([-1, -1, 1] if signed else [-1]) if allows_fewer else [1]
    edge, node = (COSTS[kind] for kind in model)
    pairs = [r.sample(pair, 2) for pair in itertools.combinations(range(count), 2) if r.random() < density]
    graph = graph_of([(u, v, edge(r)) for u, v in pairs], [r.choice(signs) * node(r) for _ in range(count)])
    roots = min(count, r.choice([0, 0, 1, 1, 2, 3])) if roots is None else roots
    quotas = r.choice([0, 0, 1, 2]) if quotas is None else quotas
    return Question(
        graph,
        r.randint(max(1, roots), count),
        ints(sorted(r.sample(range(count), roots))),
        allows_fewer,
        tuple(
            Quota(np.array([r.random() < 0.5 for _ in range(count)]), r.randint(1, 2)) for _ in range(quotas)
        ),
    )


def qualifies(question, nodes):
    """Whether the nodes have the size, the roots and the quotas that are asked for."""
    return (
        (1 if question.allows_fewer else question.k) <= len(nodes) <= question.k
        and set(question.roots.tolist()) <= set(nodes)
        and all(members[list(nodes)].sum() >= least for members, least in question.quotas)
    )


def optimum(question, edges=None):
    """The least cost over all node sets in exact arithmetic, or None. `edges` limits the edge numbers."""
    graph = question.graph
    usable = Graph(*(column if edges is None else column[edges] for column in graph[:3]), graph.node_cost)
    rows = sorted(zip(*(column.tolist() for column in usable[:3]), strict=True), key=lambda row: row[2])
    costs = []
    for size in range(1 if question.allows_fewer else question.k, question.k + 1):
        for nodes in itertools.combinations(range(graph.node_count), size):
            if qualifies(question, nodes):
                parts, taken = _forest(nodes, rows, nodes)
                if parts == 1:
                    costs.append(sum(map(Fraction, [*taken, *graph.node_cost[list(nodes)].tolist()])))
    return float(min(costs)) if costs else None


def checked_cost(question, tree):
    """The cost of a `Subtree` or a `Solution`, which must be an answer to the question."""
    graph = question.graph
    for numbers in (tree.nodes, tree.edges):
        assert numbers.dtype == np.int32
        assert (np.diff(numbers) > 0).all()
    drawn = nx.Graph(zip(graph.u[tree.edges].tolist(), graph.v[tree.edges].tolist(), strict=True))
    drawn.add_nodes_from(tree.nodes.tolist())
    assert nx.is_tree(drawn)
    assert sorted(drawn) == tree.nodes.tolist()
    assert qualifies(question, tree.nodes.tolist())
    return graph.cost_of(tree)


def close_to(cost, question):
    """Equal up to rounding. Costs of both signs cancel, so the error then scales with the scores."""
    scores = -math.fsum(np.minimum(question.graph.node_cost, 0))
    return pytest.approx(cost, rel=5e-14, abs=5e-15 * scores)
