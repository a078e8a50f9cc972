import itertools
import math

import numpy as np
import pytest

from cytomine.solvers.arborescence import relaxation, search
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner import incumbent, solve
from cytomine.solvers.steiner.local_search import improve
from cytomine.solvers.steiner.reductions.apply import reduce
from tests.solvers import naive
from tests.solvers.instances import MODELS, Case, Countdown, any_graph, covering, hypercube, same_cost, sparse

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

    def by_cuts(best, budget, rules):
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
