"""What the solvers of k-trees and patterns answer when even their overtime is up."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from cytomine.solvers import budget as budgets
from cytomine.solvers.budget import Budget, Overtime
from cytomine.solvers.graph.costed import report_nothing
from cytomine.solvers.ktree import exact, greedy, he_singh, incumbent, tables
from cytomine.solvers.ktree.bounds import counting_bounds
from cytomine.solvers.ktree.curve import solve_range
from cytomine.solvers.ktree.greedy import greedy_tree, greedy_within
from cytomine.solvers.ktree.question import Method, Question
from cytomine.solvers.ktree.solve import solve
from cytomine.solvers.module.forests import spanning
from cytomine.solvers.patterns import ranking
from cytomine.solvers.patterns.contraction import Collection, contract
from cytomine.solvers.patterns.search import Wanted
from cytomine.solvers.patterns.solve import mine
from tests.solvers.instances import Countdown
from tests.solvers.ktrees import any_question, checked_cost, graph_of, ints, optimum


@pytest.fixture
def no_overtime(monkeypatch):
    """The tree programme also checks its budget as often as it can."""
    monkeypatch.setattr(budgets, "_OVERTIME", 0.0)
    monkeypatch.setattr(tables, "LOG_ENTRIES", 0)


def path_with_a_lure(k):
    """Node 0 is the cheapest, but the best tree lies at the other end."""
    edges = [(node, node + 1, 1.0 if node >= 30 else 5.0) for node in range(59)]
    return Question(graph_of(edges, [0.0] + [1.0] * 59), k, ints())


@pytest.mark.parametrize("is_interrupted", [False, True])
def test_overtime_counts_from_the_last_look_that_was_in_time(monkeypatch, is_interrupted):
    now = [0.0]
    monkeypatch.setattr(budgets.time, "thread_time", lambda: now[0])
    whole = Budget() if is_interrupted else Countdown(1)
    overtime, now[0] = Overtime(whole), 7.0
    assert overtime.seconds_left == math.inf
    if is_interrupted:
        whole.interrupt()
    for now[0], left in [(7.1, 0.15), (7.2, 0.05), (7.3, 0)]:
        assert overtime.seconds_left == pytest.approx(left)


def test_the_greedy_tree_is_an_answer_and_a_plain_question_always_gets_one():
    for seed in range(150):
        question = any_question(seed, ("whole", "whole"))
        tree, best = greedy_tree(question), optimum(question)
        if tree is not None:
            assert checked_cost(question, tree) >= best
        elif len(question.roots) <= 1 and not question.quotas:
            assert best is None


def test_the_greedy_tree_of_a_spanning_forest_is_an_answer_on_its_edges():
    for seed in range(150):
        question = any_question(seed, ("whole", "whole"))
        forest = spanning(question.graph, np.ones(question.graph.node_count, np.bool_))
        tree, best = greedy_within(question, forest), optimum(question)
        if tree is not None:
            assert checked_cost(question, tree) >= best and set(tree.edges) <= set(forest)
        elif len(question.roots) <= 1 and not question.quotas:
            assert best is None


@pytest.mark.parametrize(
    ("roots", "k", "nodes", "edges_listed"), [([0], 3, [0, 1, 2], [3]), ([0, 3], 2, [0, 3], [3, 4])]
)
def test_a_stop_after_the_forest_looks_beyond_it_only_if_it_must(
    no_overtime, monkeypatch, roots, k, nodes, edges_listed
):
    ring = graph_of([(0, 3, 9.0), (0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0)], [0.0] * 4)
    budget, listed, forest_around = Budget(), [], incumbent.BestKTree.forest_around

    def interrupted(*given, **named):
        budget.interrupt()
        return forest_around(*given, **named)

    def counted(question):
        listed.append(len(question.graph.u))
        return greedy_tree(question)

    monkeypatch.setattr(incumbent.BestKTree, "forest_around", interrupted)
    monkeypatch.setattr(greedy, "greedy_tree", counted)
    first = exact.first_tree(Question(ring, k, ints(roots)), budget, report_nothing)
    assert (first.tree.nodes.tolist(), listed) == (nodes, edges_listed)


def test_the_greedy_tree_stops_growing_where_that_no_longer_pays():
    graph = graph_of([(node, node + 1, 0.0) for node in range(4)], [-5.0, 1, -3, 2, -1])
    assert greedy_tree(Question(graph, 5, ints(), allows_fewer=True)).nodes.tolist() == [0, 1, 2]


def test_a_tree_programme_that_is_stopped_leaves_the_greedy_tree(no_overtime):
    question = path_with_a_lure(10)
    stopped, whole = (solve(question, Method("tree-dp"), budget) for budget in (Budget(0), Budget()))
    assert (checked_cost(question, stopped), stopped.is_optimal, stopped.ending) == (54, False, "time limit")
    assert stopped.bound <= whole.cost == 19 and whole.is_optimal
    first = exact.first_tree(question, Budget(0), report_nothing)
    assert checked_cost(question, first.tree) == first.total == 54 and first.bound <= 19


def test_the_first_tree_is_neither_polished_nor_rivalled_after_the_overtime(monkeypatch):
    monkeypatch.setattr(budgets, "_OVERTIME", 0.0)
    monkeypatch.setattr(incumbent.BestKTree, "offer", lambda *_: pytest.fail("It was polished."))
    monkeypatch.setattr(he_singh, "he_singh", lambda *_, **__: pytest.fail("A rival ran."))
    solution = solve(path_with_a_lure(10), Method(), Budget(0), hint=ints([3]))
    assert (solution.cost, solution.is_optimal) == (9 * 6, False), "it is the greedy tree from node 0"


def test_a_range_leaves_out_the_sizes_that_even_its_overtime_does_not_reach(no_overtime):
    found = solve_range(
        path_with_a_lure(9), [3, 6, 9], Method("tree-dp"), Budget(0), lambda k: report_nothing
    )
    assert [one and len(one.nodes) for one in found] == [None, None, 9]


@pytest.mark.parametrize(
    ("options", "expected"),
    [({}, [1, 4, 10]), ({"roots": ints([2])}, [6, 8, 12]), ({"allows_fewer": True}, [1, 1, 1])],
)
def test_the_counting_bound_of_each_size(options, expected):
    graph = graph_of([(0, 1, 1.0), (1, 2, 2.0)], [1.0, 3, 6])
    bound_at = counting_bounds(Question(graph, 3, ints())._replace(**options))
    assert [bound_at(k) for k in (1, 2, 3)] == expected


def test_a_ranking_that_is_stopped_still_lists_every_pattern(no_overtime, monkeypatch):
    """Each of three networks lacks another of three loops. Each call of the kernel does one row."""
    nodes, groups = np.arange(6, dtype=np.int32), ints([0, 1, 1, 2, 2, 0])
    contracted = contract(
        Collection(3, 3, False, nodes // 2, nodes, nodes, nodes, groups), 2, False, Budget()
    )
    found = mine(contracted, Wanted(2, 3, 1, False), Budget(), lambda _: None).kept
    monkeypatch.setattr(ranking, "_compare", lambda *given: (given[-3] + 1, given[-2], given[-1] - 1))
    stopped, whole = (ranking.rank(found, contracted, 3, budget) for budget in (Budget(0), Budget()))
    assert (stopped.is_finished, whole.is_finished, stopped.listed.rows) == (False, True, 3)


def test_a_named_method_loads_no_kernel_after_its_warm_up():
    """It would be compiled within the time limit, unannounced, and deaf to Ctrl-C."""
    program = """
from cytomine.solvers.budget import Budget
from cytomine.solvers.ktree import greedy, solve
from cytomine.solvers.ktree.question import Method
from tests.solvers.instances import loaded_kernels
from tests.solvers.ktrees import ints
from tests.solvers.test_stopping import path_with_a_lure

question, method = path_with_a_lure(10)._replace(roots=ints([0])), Method("he-singh")
solve.warm_up(question, method)
before = loaded_kernels()
solve.solve(question, method, Budget())
greedy.greedy_tree(question)
assert loaded_kernels() == before
"""
    subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[2], check=True)
