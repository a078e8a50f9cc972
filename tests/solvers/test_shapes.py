import itertools

import pytest

from cytomine.solvers.budget import Budget
from cytomine.solvers.ktree import shapes
from cytomine.solvers.ktree.embedding.backtracking import advance
from cytomine.solvers.ktree.question import NoTree, Question
from cytomine.solvers.ktree.shapes import best_embedding
from tests.solvers.instances import MODELS
from tests.solvers.ktrees import close_to, graph_of, ints
from tests.solvers.shaped import any_shaped_question, checked_shaped_cost, shaped_optimum, spider


@pytest.mark.parametrize("model", MODELS, ids="-".join)
def test_equals_brute_force(model):
    for seed in range(20):
        question, shape = any_shaped_question(f"{seed}{model}", model)
        expected = shaped_optimum(question, shape)
        if expected is None:
            with pytest.raises(NoTree) as refusal:
                best_embedding(question, shape, Budget())
            assert refusal.value.is_proven
        else:
            solution = best_embedding(question, shape, Budget())
            assert solution.is_optimal
            assert solution.bound == solution.cost == checked_shaped_cost(question, shape, solution)
            assert solution.cost == close_to(expected, question)


def test_every_early_answer_has_a_valid_bound():
    unproven = 0
    for seed in range(60):
        question, shape = any_shaped_question(seed, ("real", "tenths"))
        if (expected := shaped_optimum(question, shape)) is not None:
            heard, budget = [], Budget()
            best_embedding(question, shape, Budget(), lambda *pair, heard=heard: heard.append(pair))
            early = best_embedding(question, shape, budget, lambda *_, budget=budget: budget.interrupt())
            assert early.cost == checked_shaped_cost(question, shape, early)
            for cost, bound in [*heard, (early.cost, early.bound)]:
                assert bound - 1e-12 <= expected <= cost + 1e-12
            assert early.is_optimal == (early.bound == early.cost)
            unproven += not early.is_optimal
    assert unproven > 5


def test_no_time_is_no_proof():
    question = Question(graph_of([(0, 1, 1)], [0, 0]), 2, ints())
    with pytest.raises(NoTree) as refusal:
        best_embedding(question, spider(1), Budget(0))
    assert not refusal.value.is_proven


def test_a_shape_larger_than_the_graph_has_no_embedding():
    triangle = graph_of([(0, 1, 1), (1, 2, 1), (0, 2, 1)], [0] * 3)
    with pytest.raises(NoTree) as refusal:
        best_embedding(Question(triangle, 4, ints()), spider(3), Budget())
    assert refusal.value.is_proven


@pytest.mark.parametrize("shape", [spider(29), spider(*[1] * 29), spider(*[4] * 7, 1)])
@pytest.mark.parametrize("roots", [[], [7]])
def test_ties_are_not_enumerated(shape, roots):
    clique = graph_of([(u, v, 0.001) for u, v in itertools.combinations(range(50), 2)], [0.1] * 50)
    solution = best_embedding(Question(clique, 30, ints(roots)), shape, Budget(20))
    assert solution.is_optimal
    assert solution.cost == pytest.approx(3.029)


def test_a_hubs_leaves_are_not_enumerated():
    # Two legs of different lengths both want the hub's one long arm, which the bound does not see.
    edges = [(0, leaf, 1) for leaf in range(1, 9001)] + [(1, 9001, 1), (9001, 9002, 1)]
    shape = spider(3, 2, *[1] * 10)
    with pytest.raises(NoTree) as refusal:
        best_embedding(Question(graph_of(edges, [0] * 9003), 16, ints()), shape, Budget(20))
    assert refusal.value.is_proven


def test_warm_up_compiles_all_that_a_search_needs():
    shapes.warm_up()
    best_embedding(Question(graph_of([], [1.0, -1.0]), 1, ints()), ints([-1]), Budget())
    assert len(advance.signatures) == 1
