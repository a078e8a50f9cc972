import tracemalloc

import numpy as np
import pytest

from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree import subtrees, tables
from cytomine.solvers.ktree.question import Question, Quota
from cytomine.solvers.ktree.subtrees import best_subtree
from tests.solvers.instances import MODELS
from tests.solvers.ktrees import any_question, checked_cost, close_to, graph_of, ints, optimum


def on_parents(parents, node_cost):
    """The tree in which node i + 1 hangs from `parents[i]`, and all of its edges."""
    edges = np.arange(len(parents), dtype=np.int32)
    return Graph(ints(parents), edges + 1, np.zeros(len(edges)), node_cost), edges


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_equals_brute_force(model):
    for seed in range(30):
        question = any_question(f"{seed}{model}", model)
        graph = question.graph
        shuffled = np.random.default_rng(seed).random(len(graph.u))
        forest = spanning_forest(graph.node_count, graph.u, graph.v, shuffled)
        tree, expected = best_subtree(question, forest), optimum(question, forest)
        if expected is None:
            assert tree is None
        else:
            assert checked_cost(question, tree) == close_to(expected, question)
            assert set(tree.edges) <= set(forest)


def test_more_nodes_than_there_are():
    question = Question(graph_of([(0, 1, 1.0)], [-2.0, -2.0]), 10**12, ints())
    assert best_subtree(question, ints([0])) is None
    assert best_subtree(question._replace(allows_fewer=True), ints([0])).nodes.tolist() == [0, 1]


def test_nodes_that_add_nothing_are_left_out():
    graph, edges = on_parents([0, 1, 2, 3], np.array([0.0, 0, -1, 0, 0]))
    assert best_subtree(Question(graph, 4, ints(), allows_fewer=True), edges).nodes.tolist() == [2]


@pytest.mark.parametrize("seed", range(20))
def test_batches_do_not_change_the_answer(seed, monkeypatch):
    r = np.random.default_rng(seed)
    graph, edges = on_parents(
        [r.integers(max(0, i - 2**seed), i + 1) for i in range(299)], r.normal(size=300)
    )
    quotas = (Quota(r.random(300) < 0.2, 5),) * (seed % 2)
    question = Question(graph, 60, ints(r.integers(300, size=min(seed % 3, 1))), True, quotas)
    whole = best_subtree(question, edges)
    monkeypatch.setattr(tables, "LOG_ENTRIES", 0)
    assert best_subtree(question, edges).edges.tolist() == whole.edges.tolist()
    with pytest.raises(OutOfTime):
        best_subtree(question, edges, Budget(0))


@pytest.mark.parametrize("shape", ["path", "star"])
def test_memory_does_not_grow_with_k(shape):
    count, k = 20_000, 2_000
    cost = np.random.default_rng(0).integers(100, size=count).astype(float)
    graph, edges = on_parents(range(count - 1) if shape == "path" else [0] * (count - 1), cost)
    subtrees.warm_up()
    tracemalloc.start()
    tree = best_subtree(Question(graph, k, ints()), edges)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    windows, leaves = np.convolve(cost, np.ones(k), "valid"), np.sort(cost[1:])[: k - 1]
    assert graph.cost_of(tree) == (windows.min() if shape == "path" else cost[0] + leaves.sum())
    assert peak < count * k / 2
