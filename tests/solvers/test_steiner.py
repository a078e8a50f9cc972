import itertools
import math

import networkx as nx
import numpy as np
import pytest

from cytomine.solvers.arborescence import relaxation, search
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner import incumbent, local_search, shrinking, solve
from cytomine.solvers.steiner.local_search import improve
from cytomine.solvers.steiner.reductions.apply import reduce
from cytomine.solvers.steiner.reductions.hub import around_hub
from tests.solvers import naive
from tests.solvers.instances import (
    MODELS,
    Case,
    Countdown,
    any_graph,
    covering,
    grid,
    hypercube,
    same_cost,
    sparse,
)

every_model = pytest.mark.parametrize("model", MODELS, ids="/".join)


def assert_optimal(case, reference=naive.steiner_cost):
    solution = case.solved(Budget(60))  # So that a search that never ends fails.
    assert solution.cost == same_cost(reference(*case)), case
    assert solution.is_optimal
    assert solution.bound == solution.cost


@every_model
def test_small_graphs_equal_brute_force(model):
    for seed in range(40):
        assert_optimal(any_graph(seed, model))


@every_model
def test_covering_instances_equal_brute_force(model):
    for seed in range(6):
        assert_optimal(covering(seed, model))


@every_model
def test_larger_graphs_equal_dreyfus_wagner(model):
    for seed in range(5):
        assert_optimal(sparse(seed, model), naive.steiner_cost_by_subsets)


@pytest.fixture
def search_alone(monkeypatch):
    """No dual ascent first and no local search, which between them settle most small instances."""

    def by_cuts(best, budget, *_):
        problem = best.instance.rooted()[0]
        best.offer_as_is(solve.grow_tree(problem, 1 / (1 + problem.cost)))
        if best.instance.is_terminal.sum() > 1 and best.cost > 0:
            search.branch_and_cut(problem, best, budget)
        best.raise_bound(math.inf)

    monkeypatch.setattr(solve, "shrink", by_cuts)
    monkeypatch.setattr(incumbent, "improve", lambda instance, *tree: tree)


@every_model
def test_branch_and_cut_alone_is_exact(model, search_alone):
    for seed in range(100, 105):
        assert_optimal(covering(seed, model))
        assert_optimal(any_graph(seed, model))
        assert_optimal(sparse(seed, model), naive.steiner_cost_by_subsets)


def test_covering_instances_do_need_branching(search_alone, monkeypatch):
    splits, waiting = [], search._Waiting
    monkeypatch.setattr(search, "_Waiting", lambda *fields: splits.append(fields) or waiting(*fields))
    for seed in range(100, 105):
        covering(seed, ("zero", "real")).solved()
    assert splits


def test_the_proof_survives_an_lp_solver_that_always_fails(search_alone, monkeypatch):
    monkeypatch.setattr(relaxation.Relaxation, "_run", lambda *_: False)
    for seed in range(5):
        assert_optimal(covering(seed, ("real", "real"), connectors=5, terminals=6))


def stopped_early(case, optimum):
    """The unproven solution at each look at the clock. Every bound, and the final proof, is checked."""
    for looks in itertools.count():
        solution = case.solved(Countdown(looks))
        assert solution.bound <= optimum * (1 + 1e-13) and optimum <= solution.cost * (1 + 1e-13)
        if solution.is_optimal:
            assert solution.cost == same_cost(optimum)
            return
        yield solution


@pytest.mark.parametrize(
    "model", [("zero", "unit"), ("zero", "real"), ("tenths", "tenths"), ("real", "real")]
)
def test_stopping_at_any_moment_gives_a_tree_and_a_valid_bound(model):
    stopped = 0
    for seed in range(4):
        case = covering(seed, model, connectors=10, terminals=20)
        last = None
        for solution in stopped_early(case, naive.steiner_cost(*case)):
            assert solution.bound < solution.cost
            assert last is None or solution.bound >= last.bound
            stopped, last = stopped + 1, solution
    assert stopped > 10


@pytest.fixture
def searched_cores(monkeypatch):
    """Even the smallest instance has a core. Lists whether each was settled."""
    monkeypatch.setattr(shrinking, "_LEAST_CORE", 1)
    monkeypatch.setattr(shrinking, "_CORE_PER_TERMINAL", 2)
    monkeypatch.setattr(shrinking, "_WORTH_A_CORE", 0.99)
    settled, search_core = [], solve._search_core

    def noting(core, **settings):
        search_core(core, **settings)
        settled.append(core.is_settled)

    monkeypatch.setattr(solve, "_search_core", noting)
    return settled


@pytest.mark.parametrize("model", [("zero", "unit"), ("zero", "real"), ("unit", "unit"), ("real", "zero")])
def test_a_core_proves_no_more_than_is_true_wherever_the_search_stops(model, searched_cores):
    for seed in range(6):
        case = covering(seed, model, connectors=9, terminals=20)
        for _ in stopped_early(case, naive.steiner_cost(*case)):
            pass
    assert any(searched_cores)


def test_a_core_that_is_not_settled_raises_no_bound(searched_cores, monkeypatch):
    monkeypatch.setattr(solve, "_search_core", lambda core, **_: searched_cores.append(core.is_settled))
    for seed in range(40):
        assert_optimal(covering(seed, ("zero", "real")))
    assert len(searched_cores) > 10


@pytest.mark.parametrize("nodes", ["zero", "mostly free", "twelve orders"])
@pytest.mark.parametrize("edges", ["whole", "tenths", "twelve orders", "p-values"])
def test_edges_that_the_hub_undercuts_are_dearer_than_a_detour(edges, nodes):
    deleted = 0
    for seed in range(30):
        case = any_graph(seed, (edges, nodes))
        first = solve.first_instance(case.graph, case.is_terminal)
        ways = nx.DiGraph()
        for u, v, cost in case.edges:
            ways.add_weighted_edges_from((a, b, cost + first.node_cost[a]) for a, b in ((u, v), (v, u)))
        left = around_hub(first)
        pairs = set(zip(left.u.tolist(), left.v.tolist(), strict=True))
        for u, v, cost in case.edges:
            if (left.image[u], left.image[v]) not in pairs:
                starts = ((ways[x][u]["weight"] - first.node_cost[x], x) for x in ways[u] if x != v)
                assert min(step + nx.dijkstra_path_length(ways, x, v) for step, x in starts) < cost
                deleted += 1
    assert deleted or (edges, nodes) == ("p-values", "twelve orders")


@pytest.mark.parametrize("kind", [sparse, grid, covering])
def test_after_local_search_no_one_node_would_make_the_tree_cheaper(kind, monkeypatch):
    """The kernel tries a node on a part of the tree only."""
    monkeypatch.setattr(local_search, "_MOST_PASSES", 100)
    for seed in range(15):
        case = kind(seed, ("twelve orders" if seed % 2 else "real", "zero"))
        instance = solve.first_instance(case.graph, case.is_terminal)
        problem = instance.rooted()[0]
        start = solve.grow_tree(problem, np.random.default_rng(seed).random(len(problem.cost)))
        nodes, edges = improve(instance, *instance.tree_on(start))
        for node in np.flatnonzero(~nodes):
            wider = instance.tree_on(nodes | (np.arange(len(nodes)) == node))
            assert instance.cost_of(*wider) >= instance.cost_of(nodes, edges) * (1 - 1e-13)


def test_a_hard_instance_is_not_called_optimal():
    solution = hypercube(7).solved(Countdown(100))
    assert not solution.is_optimal
    assert 64 < solution.bound < solution.cost


def test_two_equally_cheap_edges_of_one_terminal_are_not_both_certain():
    edges = [(0, 1, 5.0), (0, 2, 5.0), (1, 3, 1.0), (2, 3, 1.0)]
    assert Case(edges, dict.fromkeys(range(4), 0.0), [0, 1, 2]).solved().cost == 7


def test_a_very_long_path_is_solved():
    count = 100_000
    case = Case([(i, i + 1, 1.0) for i in range(count - 1)], dict.fromkeys(range(count), 0.0), [5, count - 5])
    solution = solve.solve(case.graph, case.is_terminal, Budget())
    assert (solution.cost, solution.is_optimal) == (count - 10, True)


@every_model
def test_reductions_keep_the_optimum(model):
    for seed in range(200, 230):
        case = any_graph(seed, model)
        small = reduce(solve.first_instance(case.graph, case.is_terminal))
        edges = list(zip(small.u.tolist(), small.v.tolist(), small.edge_cost.tolist(), strict=True))
        rest = naive.steiner_cost(edges, dict(enumerate(small.node_cost)), np.flatnonzero(small.is_terminal))
        assert small.paid + rest == same_cost(naive.steiner_cost(*case))


@pytest.mark.parametrize("model", [("zero", "unit"), ("real", "zero"), ("whole", "real")])
def test_local_search_returns_a_tree_that_is_no_worse_and_often_better(model):
    better = 0
    for seed in range(30):
        case = covering(seed, model)
        instance = solve.first_instance(case.graph, case.is_terminal)
        problem = instance.rooted()[0]
        start = instance.tree_on(
            solve.grow_tree(problem, np.random.default_rng(seed).random(len(problem.cost)))
        )
        before, (nodes, edges) = instance.cost_of(*start), improve(instance, *start)
        assert len(edges) == nodes.sum() - 1 and nodes[case.terminals].all()
        assert instance.cost_of(nodes, edges) <= before
        better += instance.cost_of(nodes, edges) < before
    assert better > 15
