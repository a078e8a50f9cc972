import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree import tables
from cytomine.solvers.ktree.clusters import select, single_linkage
from cytomine.solvers.ktree.he_singh import he_singh, shortest_paths
from cytomine.solvers.ktree.question import Question, Quota
from tests.solvers.instances import MODELS, same_cost
from tests.solvers.ktrees import any_question, checked_cost, graph_of, ints, optimum

# The paper's Figure 3, as the edge weights and the cluster costs of its Figure 4 give it.
FIGURE = graph_of([(0, 1, 6), (1, 2, 1), (2, 3, 4), (1, 3, 10), (0, 4, 3), (0, 5, 3), (4, 5, 2)], [0] * 6)


def hierarchy_of(graph):
    links = spanning_forest(graph.node_count, graph.u, graph.v, graph.edge_cost)
    return single_linkage(graph.u[links], graph.v[links], graph.edge_cost[links], graph.node_cost)


def leaves_of(hierarchy):
    leaves = []
    for cluster, (left, right) in enumerate(zip(hierarchy.left, hierarchy.right, strict=True)):
        leaves.append({cluster} if left < 0 else leaves[left] | leaves[right])
    return leaves


def random_tree(r, count):
    return graph_of([(r.randrange(v), v, r.random()) for v in range(1, count)], [0] * count)


def test_figure_4():
    hierarchy, distance = hierarchy_of(FIGURE), [0, 6, 7, 11, 3, 3]
    leaves = leaves_of(hierarchy)
    cost = hierarchy.weight + [min(distance[leaf] for leaf in some) for some in leaves]
    assert leaves[6:] == [{1, 2}, {4, 5}, {0, 4, 5}, {1, 2, 3}, set(range(6))]
    assert cost[6:].tolist() == [7, 5, 5, 11, 16]
    chosen = select(hierarchy, cost, np.arange(6) > 0, 3, Budget())
    assert [leaves[cluster] for cluster in chosen] == [{4}, {1, 2}]


def test_figure_5():
    question = Question(FIGURE, 4, ints([0]))
    tree = he_singh(question, Budget())
    assert checked_cost(question, tree) == 10
    assert tree.nodes.tolist() in ([0, 1, 2, 4], [0, 1, 2, 5])
    assert checked_cost(question, shortest_paths(question, Budget())) == 12


@pytest.mark.parametrize("at_least", [False, True])
def test_selection_equals_brute_force(at_least):
    def antichains(cluster):
        left, right = hierarchy.left[cluster], hierarchy.right[cluster]
        below = [[]] if left < 0 else [a + b for a in antichains(left) for b in antichains(right)]
        return [[cluster], *below]

    def fits(chosen):
        held = sum(counts[list(leaves[cluster])].sum() for cluster in chosen)
        return held >= k if at_least else held == k

    for seed in range(150):
        r = random.Random(seed)
        count = r.randint(1, 8)
        hierarchy = hierarchy_of(random_tree(r, count))
        leaves, counts = leaves_of(hierarchy), np.array([r.random() < 0.8 for _ in range(count - 1)] + [True])
        cost, k = np.array([float(r.randint(0, 9)) for _ in leaves]), r.randint(1, counts.sum())
        chosen, options = (
            select(hierarchy, cost, counts, k, Budget(), at_least=at_least),
            antichains(len(leaves) - 1),
        )
        assert fits(chosen)
        assert set(chosen) in map(set, options)
        assert cost[chosen].sum() == min(cost[option].sum() for option in options if fits(option))


@pytest.mark.parametrize("at_least", [False, True])
def test_batches_do_not_change_the_selection(at_least, monkeypatch):
    hierarchy = hierarchy_of(random_tree(random.Random(0), 500))
    arguments = hierarchy, hierarchy.weight + 1, np.ones(500, np.bool_), 100, Budget()
    whole = select(*arguments, at_least=at_least)
    monkeypatch.setattr(tables, "LOG_ENTRIES", 0)
    assert select(*arguments, at_least=at_least).tolist() == whole.tolist()


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_answers_are_valid_and_beat_the_baseline(model):
    for seed in range(15):
        question = any_question(f"{seed}{model}", model, allows_fewer=False)
        trees = [he_singh(question, Budget(), at_least=seed % 2 == 0), shortest_paths(question, Budget())]
        ours, baseline = (checked_cost(question, tree) if tree else math.inf for tree in trees)
        assert ours <= baseline
        if len(question.roots) <= 1 and not question.quotas:
            best = optimum(question)
            assert (
                baseline == math.inf
                if best is None
                else baseline <= max(question.k - 1, 1) * best * (1 + 1e-12)
            )


def naive_selection_cost(graph, k):
    """Steps 1 to 5 from root 0, with a plain table of sizes for each cluster."""
    distance, paths = nx.single_source_dijkstra(graph, 0)
    nearest = sorted(distance, key=distance.get)[:k]
    radius, upper = distance[nearest[-1]], sum(graph.edges[paths[v][-2:]]["weight"] for v in nearest[1:])
    costs = []
    while not costs or radius / 2 < upper:
        ball = graph.subgraph(v for v in graph if distance[v] <= min(radius, upper))
        cluster = {v: ({v}, 0.0, {0: 0.0, 1: distance[v]} if v else {0: 0.0}) for v in ball}
        for u, v, edge in nx.minimum_spanning_edges(ball):
            (left, left_weight, left_table), (right, right_weight, right_table) = cluster[u], cluster[v]
            nodes, weight = left | right, left_weight + right_weight + edge["weight"]
            table = {len(nodes - {0}): weight + min(map(distance.get, nodes))}
            for i, j in itertools.product(left_table, right_table):
                table[i + j] = min(table.get(i + j, math.inf), left_table[i] + right_table[j])
            cluster.update(dict.fromkeys(nodes, (nodes, weight, table)))
        costs.append(cluster[0][2][k - 1])
        radius *= 2
    return min(costs)


@pytest.mark.parametrize("seed", range(20))
def test_costs_no_more_than_the_selection_that_the_guarantee_is_about(seed):
    r, peer = random.Random(seed), nx.connected_watts_strogatz_graph(60, 4, 0.4, seed=seed)
    nx.set_edge_attributes(peer, {edge: r.expovariate(1) ** 2 for edge in peer.edges}, "weight")
    question = Question(graph_of(peer.edges(data="weight"), [0] * 60), r.randint(2, 30), ints([0]))
    for at_least in (False, True):
        cost = checked_cost(question, he_singh(question, Budget(), at_least=at_least))
        assert cost <= naive_selection_cost(peer, question.k) * (1 + 1e-12)


def test_keeps_its_guarantee_where_the_baseline_is_k_times_off():
    k = 400
    spokes = [(0, v, 1.0) for v in range(1, k)]
    far_cluster = [(0, k, 1.5), *((v, v + 1, 0.001) for v in range(k, 2 * k))]
    question = Question(graph_of(spokes + far_cluster, [0] * (2 * k + 1)), k, ints([0]))
    assert checked_cost(question, shortest_paths(question, Budget())) == k - 1
    assert checked_cost(question, he_singh(question, Budget())) <= math.sqrt(k) * (1.5 + 0.001 * (k - 2))


@pytest.mark.parametrize("seed", range(30))
def test_skipping_roots_loses_no_baseline(seed):
    question = any_question(seed, ("real", "whole"), roots=0, quotas=0, allows_fewer=False, most_nodes=20)
    rooted = [question._replace(roots=ints([root])) for root in range(question.graph.node_count)]
    costs = [question.graph.cost_of(tree) for one in rooted if (tree := shortest_paths(one, Budget()))]
    tree = shortest_paths(question, Budget())
    assert checked_cost(question, tree) == same_cost(min(costs)) if costs else tree is None


@pytest.mark.parametrize("method", [he_singh, shortest_paths])
class TestVariants:
    @pytest.mark.parametrize("roots", [[], [3]])
    def test_a_spent_budget_still_gives_a_tree(self, method, roots):
        question = Question(FIGURE, 4, ints(roots))
        checked_cost(question, method(question, Budget(0)))

    def test_roots_are_joined_by_a_dear_edge_if_the_cheap_path_is_too_long(self, method):
        question = Question(FIGURE, 2, ints([1, 3]))
        assert checked_cost(question, method(question, Budget())) == 10

    @pytest.mark.parametrize("roots", [[], [0]])
    def test_a_far_member_meets_the_quota(self, method, roots):
        question = Question(FIGURE, 4, ints(roots), quotas=(Quota(np.arange(6) == 3, 1),))
        assert checked_cost(question, method(question, Budget())) == 11

    def test_free_edges(self, method):
        question = Question(graph_of([(0, 1, 0), (1, 2, 0), (0, 3, 1)], [0] * 4), 3, ints([0]))
        assert checked_cost(question, method(question, Budget())) == 0

    def test_too_few_nodes(self, method):
        assert method(Question(FIGURE, 7, ints([0])), Budget()) is None
