import itertools
import math
import random

import networkx as nx
import pytest

from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Subtree
from cytomine.solvers.ktree import colour_coding as module
from cytomine.solvers.ktree.colour_coding import chance_of_a_clash, colour_coding
from cytomine.solvers.ktree.colours.programme import Limits, advance
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.ktree.shapes import best_embedding
from tests.solvers.instances import MODELS
from tests.solvers.ktrees import any_question, checked_cost, close_to, graph_of, ints, optimum
from tests.solvers.shaped import any_shaped_question, checked_shaped_cost, shaped_optimum, spider


@pytest.fixture
def plain(monkeypatch):
    """As in the thesis: k colours, and no tree but from the colourings that count."""
    monkeypatch.setattr(module, "_BEAMS", ())
    monkeypatch.setattr(module, "_thriftiest_count", lambda sampler, _: sampler.fewest_colours)


def scored(k, count=40, seed=0):
    """Dense, with scores: the bounds count the best nodes several times, and leave much to the colourings."""
    r = random.Random(seed)
    edges = [(u, v, r.random()) for u, v in nx.gnm_random_graph(count, 5 * count, seed).edges]
    return Question(graph_of(edges, [-r.expovariate(0.2) for _ in range(count)]), k, ints())


@pytest.mark.parametrize("model", MODELS, ids="-".join)
def test_equals_brute_force(model):
    for seed in range(10):
        question = any_question(f"{seed}{model}", model, quotas=0)
        tree, risk = colour_coding(question, Budget(), error_probability=1e-9)
        expected = optimum(question)
        assert risk <= 1e-9
        assert (tree is None) == (expected is None)
        assert tree is None or checked_cost(question, tree) == close_to(expected, question)


@pytest.mark.parametrize("model", MODELS, ids="-".join)
def test_equals_brute_force_with_a_shape(model):
    for seed in range(10):
        question, shape = any_shaped_question(f"{seed}{model}", model)
        tree, risk = colour_coding(question, Budget(), error_probability=1e-9, shape=shape)
        expected = shaped_optimum(question, shape)
        assert risk <= 1e-9
        assert (tree is None) == (expected is None)
        assert tree is None or checked_shaped_cost(question, shape, tree) == close_to(expected, question)


@pytest.mark.usefixtures("plain")
def test_the_colourings_alone_find_the_optimum():
    for seed in range(60):
        question = any_question(seed, ("real", "tenths"), quotas=0)
        tree = colour_coding(question, Budget(), error_probability=1e-9).tree
        assert (tree and pytest.approx(checked_cost(question, tree))) == optimum(question)


@pytest.mark.parametrize("shape", [spider(7), spider(2, 2, 2), ints([-1, 0, 0, 1, 1, 2, 2, 3, 0])])
@pytest.mark.parametrize("roots", [[], [3]])
def test_agrees_with_backtracking_on_a_larger_graph(shape, roots):
    question = scored(len(shape), count=300)._replace(roots=ints(roots))
    tree = colour_coding(question, Budget(), error_probability=1e-6, shape=shape).tree
    expected = best_embedding(question, shape, Budget()).cost
    assert checked_shaped_cost(question, shape, tree) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("count", "colours", "size"), [(7, 3, 3), (9, 4, 3), (5, 8, 4), (6, 2, 1), (4, 1, 0)]
)
def test_chance_of_a_clash(count, colours, size):
    groups = list(itertools.combinations(range(count), size))
    clashes = sum(len({node % colours for node in group}) < size for group in groups)
    assert chance_of_a_clash(count, colours, size) == pytest.approx(clashes / len(groups))


@pytest.mark.usefixtures("plain")
@pytest.mark.parametrize("shape", [None, spider(4)])
def test_misses_stay_within_the_stated_risk(shape):
    question, runs = scored(5), 150

    def sampled(error_probability, seed):
        return colour_coding(question, Budget(), error_probability=error_probability, shape=shape, seed=seed)

    best = checked_cost(question, sampled(1e-9, 0).tree)
    answers = [sampled(0.4, seed) for seed in range(runs)]
    misses = sum(tree is None or question.graph.cost_of(tree) > best + 1e-9 for tree, _ in answers)
    assert all(risk <= 0.4 for _, risk in answers)
    assert 0 < misses <= sum(risk for _, risk in answers) + 3 * math.sqrt(runs * 0.4 * 0.6)


def test_runs_repeat():
    first, second = (colour_coding(scored(7), Budget(), error_probability=0.3) for _ in range(2))
    assert (first.tree.edges.tolist(), first.risk) == (second.tree.edges.tolist(), second.risk)


def test_without_time_the_start_comes_back():
    question = Question(graph_of([(0, 1, 2), (1, 2, 1)], [0] * 3), 2, ints())
    start = Subtree(ints([0, 1]), ints([0]))
    assert colour_coding(question, Budget(0), error_probability=0.1) == (None, 1.0)
    tree, risk = colour_coding(question, Budget(0), error_probability=0.1, start=start)
    assert (checked_cost(question, tree), risk) == (2, 1.0)
    assert (
        checked_cost(question, colour_coding(question, Budget(), error_probability=0.1, start=start).tree)
        == 1
    )


@pytest.mark.usefixtures("plain")
@pytest.mark.parametrize("limits", [Limits(pieces=5), Limits(sets_per_top=1), Limits(steps_per_top=1)])
def test_a_table_that_does_not_fit_gives_no_assurance(monkeypatch, limits):
    monkeypatch.setattr(module, "Limits", lambda: limits)
    assert colour_coding(scored(6), Budget(), error_probability=0.1).risk == 1


def test_a_budget_that_ends_early_leaves_the_risk_so_far():
    class Counted(Budget):
        checks = 0

        def check(self):
            self.checks += 1
            if self.checks == last:
                raise OutOfTime

    last, whole = 0, Counted()
    question = scored(10, count=200)
    assert 0 < colour_coding(question, whole, error_probability=1e-6).risk <= 1e-6
    last = whole.checks - 3
    assert 1e-6 < colour_coding(question, Counted(), error_probability=1e-6).risk < 1


def test_ties_are_settled_by_the_bound():
    clique = graph_of([(u, v, 0.001) for u, v in itertools.combinations(range(70), 2)], [0.1] * 70)
    question = Question(clique, module.MOST_NODES, ints([5]))
    tree, risk = colour_coding(question, Budget(20), error_probability=0.01)
    assert (checked_cost(question, tree), risk) == (pytest.approx(2.019), 0)


def test_warm_up_compiles_all_that_a_search_needs():
    module.warm_up()
    for shape in (None, spider(1, 1)):
        colour_coding(scored(3), Budget(), error_probability=0.1, shape=shape)
    assert len(advance.signatures) == 1
