import itertools
import math
import random
from typing import NamedTuple

import networkx as nx
import numpy as np
import pytest

from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.edmonds import spanning_arborescence
from cytomine.solvers.steiner.directed import solve as directed
from tests.solvers.instances import COSTS, MODELS, any_graph, covering, same_cost, sparse
from tests.solvers.test_steiner import stopped_early

every_model = pytest.mark.parametrize("model", MODELS, ids="/".join)


class Case(NamedTuple):
    arcs: list
    node_cost: list
    terminals: list
    root: int

    @property
    def arrays(self):
        tail, head = (np.array([arc[end] for arc in self.arcs], np.int32) for end in (0, 1))
        is_terminal = np.isin(np.arange(len(self.node_cost)), self.terminals)
        return (
            tail,
            head,
            np.array([arc[2] for arc in self.arcs], float),
            np.array(self.node_cost),
            is_terminal,
        )

    def solved(self, budget=None):
        solution = directed.solve_directed(*self.arrays, self.root, budget or Budget(60))
        tree = nx.DiGraph(self.arcs[arc][:2] for arc in solution.edges)
        tree.add_nodes_from([self.root, *self.terminals])
        assert nx.is_arborescence(tree) and tree.in_degree[self.root] == 0
        assert sorted(tree) == solution.nodes.tolist()
        assert all(tree.out_degree[node] or node in (self.root, *self.terminals) for node in tree)
        costs = [self.arcs[arc][2] for arc in solution.edges] + [self.node_cost[node] for node in tree]
        assert solution.cost == math.fsum(costs)
        return solution

    def optimum(self):
        """Dreyfus and Wagner's table of every node and subset. It only adds, so it hardly rounds."""
        count = len(self.node_cost)
        distance = np.where(np.eye(count), 0.0, np.inf)
        for tail, head, cost in self.arcs:
            distance[tail, head] = cost + self.node_cost[head]
        for via in range(count):
            distance = np.minimum(distance, distance[:, [via]] + distance[via])
        below = np.zeros((2 ** len(self.terminals), count))
        for subset in range(1, len(below)):
            if subset.bit_count() == 1:
                below[subset] = distance[:, self.terminals[subset.bit_length() - 1]]
            else:
                parts = np.flatnonzero(np.arange(subset) & ~subset == 0)[1:]
                below[subset] = (distance + (below[parts] + below[subset - parts]).min(axis=0)).min(axis=1)
        return below[-1, self.root] + self.node_cost[self.root]


def partly_directed(case, seed, model):
    """Edges stay, lose a direction, or cost differently each way. The root is not always a terminal."""
    r, arcs = random.Random(seed), []
    for u, v, cost in case.edges:
        both = [(u, v, cost), (v, u, r.choice([cost, COSTS[model[0]](r)]))]
        arcs += r.sample(both, r.choice([1, 2, 2]))
    return _from_last_terminal(arcs, case, r.random() < 0.5)


def downhill(case):
    """A covering instance with its arcs from the root to the connectors, and on to the terminals."""
    root = case.terminals[-1]
    return _from_last_terminal([(v, u, c) if v == root else (u, v, c) for u, v, c in case.edges], case, False)


def _from_last_terminal(arcs, case, root_is_terminal):
    root, graph = case.terminals[-1], nx.DiGraph(arc[:2] for arc in arcs)
    graph.add_node(root)
    terminals = sorted(nx.descendants(graph, root) & set(case.terminals)) + [root] * root_is_terminal
    return Case(arcs, list(case.node_cost.values()), terminals, root)


def cases(model, seeds):
    for seed in seeds:
        yield from (partly_directed(any_graph(5 * seed + i, model), seed, model) for i in range(5))
        yield partly_directed(sparse(seed, model), seed, model)
        yield partly_directed(covering(seed, model, 6, 8), seed, model)
        yield downhill(covering(seed, model, 6, 8))


def assert_optimal(case):
    solution = case.solved()
    assert solution.cost == same_cost(case.optimum()), case
    assert solution.is_optimal
    assert solution.bound == solution.cost


@every_model
def test_small_graphs_equal_dreyfus_wagner(model):
    for case in cases(model, range(3)):
        assert_optimal(case)


@pytest.fixture
def search_alone(monkeypatch):
    def poor_start(best, budget):
        problem = best.instance.rooted()[0]
        best.offer_as_is(directed.grow_tree(problem, 1 / (1 + problem.cost)))
        return best.cost == 0

    monkeypatch.setattr(directed, "_settle_by_ascent", poor_start)
    monkeypatch.setattr(directed, "improve", lambda instance, nodes: nodes)


@every_model
def test_branch_and_cut_alone_is_exact(model, search_alone):
    for case in cases(model, range(100, 102)):
        assert_optimal(case)


@pytest.mark.parametrize("model", [("zero", "unit"), ("tenths", "tenths"), ("real", "real")])
def test_stopping_at_any_moment_gives_an_arborescence_and_a_valid_bound(model):
    stopped = 0
    for seed in range(4):
        case = downhill(covering(seed, model, 8, 10))
        stopped += len(list(stopped_early(case, case.optimum())))
    assert stopped > 4


@pytest.mark.parametrize("model", [("zero", "unit"), ("real", "zero"), ("whole", "real")])
def test_local_search_returns_an_arborescence_that_is_no_worse_and_often_better(model):
    better = 0
    for seed in range(30):
        case = partly_directed(covering(seed, model), seed, model)
        *graph, is_terminal = case.arrays
        instance = directed.first_instance(Graph(*graph), is_terminal, case.root)
        length = np.random.default_rng(seed).random(len(case.arcs))
        start = directed.grow_tree(instance.rooted()[0], length)
        nodes, arcs = instance.tree_on(directed.improve(instance, start))
        assert len(arcs) == nodes.sum() - 1
        before, after = instance.cost_of(*instance.tree_on(start)), instance.cost_of(nodes, arcs)
        assert after <= before
        better += after < before
    assert better > 15


def test_a_free_cycle_still_has_to_be_entered():
    arcs = [(1, 2, 0.0), (2, 3, 0.0), (3, 1, 0.0), (0, 1, 7.0), (0, 3, 5.0), (2, 0, 0.0)]
    solution = Case(arcs, [1.0, 0.0, 0.0, 0.0], [1, 2], 0).solved()
    assert (solution.edges.tolist(), solution.cost) == ([0, 2, 4], 6)


def test_the_root_alone():
    solution = Case([], [2.0, 3.0], [], 1).solved(Budget(0))
    assert (solution.nodes.tolist(), solution.cost, solution.is_optimal) == ([1], 3, True)


def test_edmonds_equals_networkx():
    for seed in range(150):
        r = random.Random(seed)
        count = r.randint(2, 14)
        pairs = {(r.randrange(node), node) for node in range(1, count)}
        pairs |= {(u, v) for u, v in itertools.permutations(range(count), 2) if r.random() < 0.3}
        arcs = [(u, v, float(r.randint(0, 5) + 9 * (u == 0))) for u, v in sorted(pairs)]
        into = spanning_arborescence(count, *Case(arcs, [0.0] * count, [], 0).arrays[:3], 0)
        assert into[0] == -1 and [arcs[arc][1] for arc in into[1:]] == list(range(1, count))
        assert nx.is_arborescence(nx.DiGraph(arcs[arc][:2] for arc in into[1:]))
        graph = nx.DiGraph((u, v, {"weight": 100 - cost}) for u, v, cost in arcs if v)
        best = nx.maximum_branching(graph)
        assert sum(100 - arcs[arc][2] for arc in into[1:]) == best.size("weight")


def test_a_very_long_path_of_nested_cycles_is_solved():
    count = 50_000
    arcs = [(i, i + 1, 2.0) for i in range(count - 1)] + [(i + 1, i, 1.0) for i in range(count - 1)]
    case = Case(arcs, [0.0] * count, [count - 5], 5)
    solution = directed.solve_directed(*case.arrays, case.root, Budget())
    assert (solution.cost, solution.is_optimal) == (2 * (count - 10), True)
