import itertools
import math
import random

import networkx as nx
import pytest

from cytomine.solvers import budget as budgets
from cytomine.solvers.budget import Budget, Patience
from cytomine.solvers.graph.costed import report_nothing
from cytomine.solvers.ktree import incumbent, steps
from cytomine.solvers.ktree.curve import solve_range
from cytomine.solvers.ktree.question import Method, NoTree, Question
from cytomine.solvers.ktree.solve import solve, warm_up
from cytomine.solvers.module import branching
from tests.solvers.instances import MODELS
from tests.solvers.ktrees import any_question, checked_cost, close_to, graph_of, ints, optimum

every_model = pytest.mark.parametrize("model", MODELS, ids="/".join)


def assert_optimal(question):
    expected = optimum(question)
    if expected is None:
        with pytest.raises(NoTree) as failure:
            solve(question, Method(), Budget(math.inf))
        assert failure.value.is_proven
        return
    solution = solve(question, Method(), Budget(600))
    assert checked_cost(question, solution) == solution.cost == close_to(expected, question), question
    assert solution.is_optimal and solution.bound == solution.cost


def distant_clusters(seed):
    """Cheap clusters behind dear edges: a price per node buys all of one or none, so bounds are weak."""
    r = random.Random(seed)
    cluster = [0] + [r.randint(1, 3) for _ in range(12)]
    pairs = [pair for pair in itertools.combinations(range(13), 2) if r.random() < 0.35]
    edges = [(u, v, r.uniform(0, 1) if cluster[u] == cluster[v] else r.uniform(2, 9)) for u, v in pairs]
    return Question(graph_of(edges, [0.0] * 13), r.randint(3, 7), ints([0] * (seed % 3 > 0)))


def weighted_grid(side, k, **options):
    r, grid = random.Random(side), nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    sign = -1 if options.get("allows_fewer") else 1
    graph = graph_of([(u, v, 0.0) for u, v in grid.edges], [sign * r.random() for _ in grid])
    return Question(graph, k, ints(options.pop("roots", ())), **options)


def names_for(question):
    return ["bonsai"] if question.allows_fewer else ["he-singh", "he-singh-at-least", "shortest-paths"]


@every_model
def test_small_questions_equal_brute_force(model):
    for seed in range(25):
        assert_optimal(any_question(seed, model))


@pytest.mark.parametrize("way", ["distance", "cuts", "nodes"])
def test_each_kind_of_branching_is_exact_without_local_search(way, monkeypatch):
    calls = []

    def watch(owner, name, label):
        method = getattr(owner, name)

        def watched(*given):
            if (result := method(*given)) is not None:
                calls.append(label)
            return result

        monkeypatch.setattr(owner, name, watched)

    watch(steps.Steps, "_beyond_reach", "distance")
    watch(branching.Cutter, "settles", "cuts")
    watch(steps, "split_on_busiest", "nodes")
    monkeypatch.setattr(incumbent, "_MOST_PASSES", 1)
    monkeypatch.setattr(steps, "shake", lambda *_: None)
    if way != "distance":
        monkeypatch.setattr(steps, "_FAR_TOO_LARGE", math.inf)
    if way == "nodes":
        monkeypatch.setattr(branching.Cutter, "is_worth_trying", lambda _, part: part.is_terminal.all())
    for seed in range(40):
        assert_optimal(distant_clusters(seed))
        assert_optimal(any_question(seed, ("real", "real"), quotas=2, most_nodes=11))
    assert way in calls


@every_model
def test_named_methods_give_a_true_bound_and_claim_no_false_proof(model):
    for seed in range(8):
        question = any_question(seed, model, roots=seed % 2, quotas=0)
        if (expected := optimum(question)) is None:
            continue
        for name in [*names_for(question), "colour-coding"]:
            solution = solve(question, Method(name), Budget(60))
            assert checked_cost(question, solution) == solution.cost
            assert solution.bound <= expected or solution.bound == close_to(expected, question)
            assert solution.is_optimal == (solution.bound == solution.cost)


@pytest.mark.parametrize("options", [{}, {"roots": [7]}, {"allows_fewer": True}], ids=str)
def test_even_with_no_time_auto_is_no_worse_than_a_named_method(options):
    question = weighted_grid(12, 40, **options)
    warm_up(question, Method())
    solution, proven = (solve(question, Method(), Budget(seconds)) for seconds in (0, 600))
    assert not solution.is_optimal and proven.is_optimal
    assert solution.bound <= proven.cost <= checked_cost(question, solution)
    for name in names_for(question):
        assert solution.cost <= solve(question, Method(name), Budget(0)).cost


@pytest.mark.parametrize("allows_fewer", [False, True])
def test_a_range_gives_the_optimum_of_each_size(allows_fewer):
    for seed in range(12):
        question = any_question(seed, ("real", "real"), allows_fewer=allows_fewer)
        sizes = range(max(1, len(question.roots)), question.graph.node_count + 1)
        solutions = solve_range(question, sizes, Method(), Budget(600), lambda k: report_nothing)
        for k, solution in zip(sizes, solutions, strict=True):
            sized = question._replace(k=k)
            expected = optimum(sized)
            assert (solution and checked_cost(sized, solution)) == (expected and close_to(expected, sized))


@pytest.mark.parametrize("allows_fewer", [False, True])
def test_a_range_that_runs_out_of_time_still_has_every_size(allows_fewer):
    question, sizes = weighted_grid(8, 20, allows_fewer=allows_fewer), range(5, 21, 5)
    solutions = solve_range(question, sizes, Method(), Budget(0), lambda k: report_nothing)
    for k, solution in zip(sizes, solutions, strict=True):
        sized = question._replace(k=k)
        assert solution.bound <= solve(sized, Method(), Budget(600)).cost <= checked_cost(sized, solution)


@pytest.mark.parametrize("model", [("whole", "whole"), ("real", "zero"), ("zero", "real")], ids="/".join)
def test_sizes_lend_each_other_only_true_bounds(model):
    for seed in range(25):
        question = any_question(seed, model)
        sizes = range(max(1, len(question.roots)), question.graph.node_count + 1)
        solutions = solve_range(
            question, sizes, Method(names_for(question)[0]), Budget(60), lambda k: report_nothing
        )
        for k, solution in zip(sizes, solutions, strict=True):
            if solution is not None:
                sized = question._replace(k=k)
                assert solution.bound - 1e-12 <= optimum(sized) <= checked_cost(sized, solution) + 1e-12


def test_patience_ends_a_sixth_of_the_limit_after_the_last_progress(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(budgets.time, "monotonic", lambda: now[0])
    patience = Patience(Budget(60), report_nothing)
    for now[0], cost, bound, left in [
        (1, math.inf, 0, 59),  # With no tree yet, there is nothing to be content with.
        (2, 100, 0, 10),
        (5, 100, 5, 7),
        (6, 100, 50, 10),
        (15, 99, 50, 10),
        (26, 98, 50, 0),
    ]:
        patience.report(cost, bound)
        assert patience.seconds_left == pytest.approx(left)
    assert patience.ending == "stall"
