"""Seeded random questions with a shape, and their optimum by brute force."""

import random
from fractions import Fraction

import networkx as nx

from tests.solvers.ktrees import any_question, checked_cost, ints


def spider(*legs):
    """A star of paths."""
    shape = [-1]
    for length in legs:
        shape += [0, *range(len(shape), len(shape) + length - 1)]
    return ints(shape)


def any_shaped_question(seed, model):
    r = random.Random(seed)
    question = any_question(seed, model, roots=r.randint(0, 1), quotas=0)
    k, bushiness = min(question.k, 7), r.choice([1, 1, 2])
    shape = [-1, *(min(r.choices(range(node), k=bushiness)) for node in range(1, k))]
    return question._replace(k=k, allows_fewer=False), ints(shape)


def shaped_optimum(question, shape):
    """The least cost over all embeddings in exact arithmetic, or None."""
    graph = question.graph
    steps = {node: {} for node in range(graph.node_count)}
    for u, v, cost in zip(*(column.tolist() for column in graph[:3]), strict=True):
        steps[u][v] = Fraction(cost) + Fraction(graph.node_cost[v])
        steps[v][u] = Fraction(cost) + Fraction(graph.node_cost[u])
    placed = [([top], Fraction(graph.node_cost[top])) for top in question.roots.tolist() or steps]
    for parent in shape[1:]:
        placed = [
            ([*images, node], cost + step)
            for images, cost in placed
            for node, step in steps[images[parent]].items()
            if node not in images
        ]
    return float(min(cost for _, cost in placed)) if placed else None


def checked_shaped_cost(question, shape, tree):
    """The cost of a tree, which must have the shape."""
    graph = question.graph
    drawn = nx.Graph(zip(graph.u[tree.edges].tolist(), graph.v[tree.edges].tolist(), strict=True))
    drawn.add_nodes_from(tree.nodes.tolist())
    wanted = nx.Graph(enumerate(shape[1:].tolist(), 1))
    wanted.add_node(0)
    forms = (nx.to_nested_tuple(drawn, top, True) for top in question.roots.tolist() or drawn)
    assert nx.to_nested_tuple(wanted, 0, True) in forms
    return checked_cost(question, tree)
