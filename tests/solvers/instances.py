"""Seeded random instances, and a check that a solution is what it says."""

import gc
import itertools
import math
import random
from typing import NamedTuple

import networkx as nx
import numba
import numpy as np
import pytest

from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.steiner.methods import solve_by

COSTS = {
    "zero": lambda r: 0.0,
    "unit": lambda r: 1.0,
    "whole": lambda r: float(r.randint(0, 4)),
    "tenths": lambda r: r.randint(1, 9) / 10,
    "real": lambda r: r.uniform(1, 2),
    "mostly free": lambda r: r.choice([0.0, 0.0, r.random()]),
    "twelve orders": lambda r: 10 ** r.uniform(-6, 6),
    "two scales": lambda r: r.choice([0, 1e6]) + r.randint(1, 9) * 1e-6,
    "large whole": lambda r: float(r.choice([0, 10**12]) + r.randint(1, 9)),
    "thousands": lambda r: float(1000 + r.randint(0, 2)),
    "p-values": lambda r: 10 ** -r.uniform(0, 40),
    "tiny": lambda r: r.uniform(1, 2) * 1e-300,
    "huge": lambda r: r.uniform(1, 2) * 1e99,
}
MODELS = sorted(
    {(kind, "zero") for kind in COSTS} | {("zero", kind) for kind in COSTS} | {(kind, kind) for kind in COSTS}
)


class Case(NamedTuple):
    edges: list
    node_cost: dict
    terminals: list

    @property
    def graph(self):
        u, v = (np.array([edge[end] for edge in self.edges], np.int32) for end in (0, 1))
        costs = np.array([edge[2] for edge in self.edges], float)
        return Graph(u, v, costs, np.array(list(self.node_cost.values()), float))

    @property
    def is_terminal(self):
        return np.isin(list(self.node_cost), self.terminals)

    def solved(self, budget=None, method="auto", rules=None):
        solution = solve_by(method, rules, self.graph, self.is_terminal, budget or Budget())
        tree = nx.Graph(self.edges[edge][:2] for edge in solution.edges)
        tree.add_nodes_from(self.terminals)
        assert nx.is_forest(tree)
        assert sorted(tree) == solution.nodes.tolist()
        assert all(tree.degree[node] > 1 for node in tree if node not in self.terminals)
        whole = nx.Graph(edge[:2] for edge in self.edges)
        whole.add_nodes_from(self.node_cost)
        parts = [part for part in nx.connected_components(whole) if part & set(self.terminals)]
        assert nx.number_connected_components(tree) == len(parts)
        costs = [self.edges[edge][2] for edge in solution.edges] + [self.node_cost[node] for node in tree]
        assert solution.cost == math.fsum(costs)
        return solution


class Countdown(Budget):
    """Ends at the given look at the clock."""

    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    @property
    def seconds_left(self):
        self.looks -= 1
        return math.inf if self.looks >= 0 else 0.0


def loaded_kernels():
    dispatcher = numba.core.dispatcher.Dispatcher
    return sum(len(thing.signatures) for thing in gc.get_objects() if isinstance(thing, dispatcher))


def same_cost(expected):
    return pytest.approx(expected, rel=5e-14, abs=0)


def _costed(r, count, pairs, terminals, model):
    edge, node = (COSTS[kind] for kind in model)
    return Case([(u, v, edge(r)) for u, v in pairs], {n: node(r) for n in range(count)}, terminals)


def any_graph(seed, model):
    """Up to 10 nodes, connected or not."""
    r = random.Random(seed)
    count, density = r.randint(1, 10), r.uniform(0.15, 0.7)
    pairs = [pair for pair in itertools.combinations(range(count), 2) if r.random() < density]
    return _costed(r, count, pairs, r.sample(range(count), r.randint(1, min(count, 5))), model)


def covering(seed, model, connectors=8, terminals=12):
    """Set cover in disguise: its relaxations are fractional, so that the search has to branch."""
    r = random.Random(seed)
    root = connectors + terminals
    pairs = [(c, root) for c in range(connectors)]
    pairs += [(c, t) for t in range(connectors, root) for c in r.sample(range(connectors), r.randint(2, 3))]
    pairs += [pair for pair in itertools.combinations(range(connectors), 2) if r.random() < 0.1]
    return _costed(r, root + 1, pairs, list(range(connectors, root + 1)), model)


def sparse(seed, model):
    """40 nodes and 5 terminals, far enough apart for long paths."""
    r = random.Random(seed)
    graph = nx.connected_watts_strogatz_graph(40, 4, 0.3, seed=seed)
    return _costed(r, 40, graph.edges, r.sample(range(40), 5), model)


def grid(seed, model, rows=6, columns=8, terminals=9):
    """With holes, as on a chip. Small sets of nodes separate it."""
    r = random.Random(seed)
    graph = nx.grid_2d_graph(rows, columns)
    graph.remove_edges_from([edge for edge in graph.edges if r.random() < 0.1])
    graph = nx.convert_node_labels_to_integers(graph.subgraph(max(nx.connected_components(graph), key=len)))
    return _costed(r, len(graph), graph.edges, r.sample(range(len(graph)), min(terminals, len(graph))), model)


def hypercube(dimension):
    """With every other corner a terminal. From dimension 7 on, the proof is out of reach."""
    corners = range(2**dimension)
    edges = [(a, a | 1 << bit, 1.0) for a in corners for bit in range(dimension) if not a >> bit & 1]
    return Case(edges, dict.fromkeys(corners, 0.0), [a for a in corners if a.bit_count() % 2 == 0])
