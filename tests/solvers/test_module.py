import random

import networkx as nx
import numpy as np
import pytest

from cytomine.solvers.arborescence import search
from cytomine.solvers.arrays import mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, report_nothing
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.module import branching, incumbent, steps
from cytomine.solvers.module.forests import spanning
from cytomine.solvers.module.pruning import pruned
from cytomine.solvers.module.reductions import leading_to
from cytomine.solvers.module.solve import best_tree, solve
from cytomine.solvers.steiner.instance import first_instance
from tests.solvers.instances import MODELS, covering, hypercube
from tests.solvers.ktrees import any_question, checked_cost, close_to, graph_of, ints, optimum

every_model = pytest.mark.parametrize("model", MODELS, ids="/".join)


def of_any_size(graph, roots=()):
    return Question(graph, graph.node_count, ints(roots), allows_fewer=True)


def any_module(seed, model, **options):
    graph, _, roots, *_ = any_question(seed, model, quotas=0, allows_fewer=True, **options)
    return of_any_size(graph, roots)


def prized_cover(seed):
    """Prizes that are worth about one connector each, so that the relaxation is fractional."""
    r, case = random.Random(seed), covering(seed, ("zero", "real"), connectors=5, terminals=7)
    costs = [-r.uniform(0.5, 2) if node in case.terminals else cost for node, cost in case.node_cost.items()]
    return of_any_size(graph_of(case.edges, costs))


def assert_optimal(question):
    expected = optimum(question)
    if expected is not None:  # Or the roots are not connected.
        solution = best_tree(question.graph, question.roots, Budget(60))
        assert checked_cost(question, solution) == solution.cost == close_to(expected, question), question
        assert solution.is_optimal and solution.bound == solution.cost


@every_model
def test_small_graphs_equal_brute_force(model):
    for seed in range(20):
        assert_optimal(any_module(seed, model))


@pytest.mark.parametrize("cuts", [True, False], ids=["branch and cut", "branch and bound"])
def test_each_kind_of_branching_is_exact_without_local_search(cuts, monkeypatch):
    splits, split, dive = [], steps.split_on_busiest, search._Search._dive
    monkeypatch.setattr(steps, "split_on_busiest", lambda *given: splits.append("node") or split(*given))
    monkeypatch.setattr(search._Search, "_dive", lambda *given: splits.append("cuts") or dive(*given))
    monkeypatch.setattr(incumbent.BestModule, "offer", incumbent.BestModule.offer_as_is)
    if not cuts:
        monkeypatch.setattr(branching.Cutter, "is_worth_trying", lambda _, part: part.is_terminal.all())
    for seed in range(12):
        assert_optimal(prized_cover(seed))
    assert ("cuts" if cuts else "node") in splits


@every_model
def test_pruning_finds_the_best_subtree_of_a_forest(model):
    for seed in range(8):
        question = any_module(seed, model)
        graph = question.graph
        forest = spanning(graph, np.ones(graph.node_count, np.bool_))
        tree, expected = (
            pruned(graph, forest, mask_of(question.roots, graph.node_count)),
            optimum(question, forest),
        )
        assert (tree and checked_cost(question, tree)) == (expected and close_to(expected, question))


def test_a_node_that_leads_to_a_prize_loses_nothing_by_taking_it():
    checked = 0
    for seed in range(40):
        graph = any_module(seed, ("tenths", "real"), roots=0).graph
        goal = int(graph.node_cost.argmin())
        for node in np.flatnonzero(leading_to(first_instance(graph, graph.node_cost == np.inf), goal)):
            with_goal = optimum(of_any_size(graph, {node, goal}))
            assert with_goal == pytest.approx(optimum(of_any_size(graph, [node])))
            checked += node != goal
    assert checked > 40


def test_each_further_module_is_the_best_of_what_is_left():
    for seed in range(30):
        question = any_module(seed, ("whole", "whole"), roots=0)
        u, v, edge_cost, node_cost = question.graph
        node_cost, solutions = (
            node_cost.copy(),
            solve(question.graph, question.roots, 3, Budget(60), lambda rank: report_nothing),
        )
        for solution in solutions:
            left = of_any_size(Graph(u, v, edge_cost, node_cost))
            assert checked_cost(left, solution) == solution.cost == optimum(left)
            node_cost[solution.nodes] = 1000
        assert all(solution.cost < 0 for solution in solutions[1:])
        assert len(solutions) == 3 or node_cost.min() >= 0


@pytest.mark.parametrize("seconds", [0, 0.2])
def test_a_search_that_is_cut_short_gives_a_tree_and_a_true_bound(seconds):
    case = hypercube(7)
    question = of_any_size(graph_of(case.edges, [-2.5 * (node in case.terminals) for node in case.node_cost]))
    solution = best_tree(question.graph, question.roots, Budget(seconds))
    assert not solution.is_optimal
    assert solution.bound <= 77 - 2.5 * 64 <= checked_cost(question, solution)  # SteinLib's hc7u costs 77.


def test_nodes_of_no_value_are_left_out():
    path = nx.path_graph(5).edges
    solution = best_tree(graph_of([(u, v, 0.0) for u, v in path], [0, -1, 0, -1, 0]), ints(), Budget())
    assert solution.nodes.tolist() == [1, 2, 3]


def test_no_further_module_is_started_once_the_time_is_over():
    apart = graph_of([], [-1.0, -2.0, -3.0])
    for seconds, found in ((0, [-3]), (60, [-3, -2, -1])):
        solutions = solve(apart, ints(), 9, Budget(seconds), lambda rank: report_nothing)
        assert [solution.cost for solution in solutions] == found
