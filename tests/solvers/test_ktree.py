import pytest

from cytomine.solvers.budget import Budget
from cytomine.solvers.ktree.question import Method, NoTree
from cytomine.solvers.ktree.solve import solve
from tests.solvers.instances import MODELS
from tests.solvers.ktrees import any_question, checked_cost, close_to, optimum

every_model = pytest.mark.parametrize("model", MODELS, ids="/".join)


def assert_optimal(question):
    expected = optimum(question)
    if expected is None:
        with pytest.raises(NoTree) as failure:
            solve(question, Method(), Budget(60))
        assert failure.value.is_proven
        return
    solution = solve(question, Method(), Budget(60))
    assert checked_cost(question, solution) == solution.cost == close_to(expected, question), question
    assert solution.is_optimal and solution.bound == solution.cost


@every_model
def test_small_questions_equal_brute_force(model):
    for seed in range(100):
        assert_optimal(any_question(seed, model, most_nodes=11))
