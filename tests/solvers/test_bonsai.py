import csv
import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

import cytomine
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.ktree import bonsai as module
from cytomine.solvers.ktree.bonsai import bonsai
from cytomine.solvers.ktree.growth import Prized, tight_edges
from cytomine.solvers.ktree.question import Question, Quota
from cytomine.solvers.module.pruning import pruned
from tests.solvers.instances import COSTS, MODELS
from tests.solvers.ktrees import any_question, checked_cost, graph_of, ints, optimum


def naive_growth(edges, prizes, last_active):
    """Step from event to event, and update every residual and every potential."""
    cluster, potential = list(range(len(prizes))), dict(enumerate(prizes))
    residual, tight = [cost for _, _, cost in edges], []
    while len(active := {c for c, left in potential.items() if left > 0}) > last_active:
        speeds = [len({cluster[u], cluster[v]} & active) * (cluster[u] != cluster[v]) for u, v, _ in edges]
        waits = [(residual[edge] / speed, edge) for edge, speed in enumerate(speeds) if speed]
        step, edge = min([*waits, *((potential[c], -1) for c in active)])
        residual = [left - speed * step for left, speed in zip(residual, speeds, strict=True)]
        potential.update({c: potential[c] - step for c in active})
        if edge >= 0:
            kept, gone = (cluster[end] for end in edges[edge][:2])
            potential[kept] += potential.pop(gone)
            cluster = [kept if c == gone else c for c in cluster]
            tight.append(edge)
    return sorted(tight)


@pytest.mark.parametrize("seed", range(60))
def test_growth_equals_its_twin(seed):
    r = random.Random(seed)
    count, scale = r.randint(1, 60), r.choice([1e-300, 1, 1e99])
    edges = [(u, v, scale * r.random()) for u, v in nx.gnm_random_graph(count, r.randint(0, 200), seed).edges]
    share, most = r.random(), scale * 10 ** r.uniform(-1, 0.5)
    prizes = [r.uniform(0, most) if r.random() < share else 0.0 for _ in range(count)]
    forest = tight_edges(Prized(*graph_of(edges, prizes)), Budget(), last_active=seed % 2)
    assert forest.tolist() == naive_growth(edges, prizes, seed % 2)


@pytest.mark.parametrize("kind", COSTS)
def test_growth_holds_a_tree_that_meets_theorem_1(kind):
    for seed in range(25):
        question = any_question(
            f"{seed}{kind}", (kind, kind), roots=0, quotas=0, allows_fewer=True, signed=False
        )
        graph, total = question.graph, -math.fsum(question.graph.node_cost)
        forest = tight_edges(Prized(*graph[:3], -graph.node_cost), Budget(), last_active=seed % 2)
        doubled = graph._replace(node_cost=2 * graph.node_cost)
        ours = doubled.cost_of(pruned(doubled, forest, np.zeros(graph.node_count, np.bool_)))
        assert ours <= 2 * optimum(question._replace(k=graph.node_count)) + 1e-13 * total


def test_growth_stops_with_its_budget():
    nodes = np.arange(100_000, dtype=np.int32)
    with pytest.raises(OutOfTime):
        tight_edges(Prized(nodes[:-1], nodes[1:], np.ones(len(nodes) - 1), np.ones(len(nodes))), Budget(0))


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_answers_are_valid(model):
    for seed in range(6):
        question = any_question(f"{seed}{model}", model, allows_fewer=True)
        tree = bonsai(question, Budget())
        if tree or (len(question.roots) <= 1 and not question.quotas):
            checked_cost(question, tree)


@pytest.mark.parametrize("kind", COSTS)
def test_keeps_its_guarantee(kind):
    for seed, epsilon in itertools.product(range(4), (0.1, 1)):
        question = any_question(
            f"{seed}{kind}", ("zero", kind), roots=0, quotas=0, allows_fewer=True, signed=False
        )
        cost = checked_cost(question, bonsai(question, Budget(), epsilon=epsilon))
        assert cost <= optimum(question) / (5 * (1 + epsilon))


@pytest.mark.parametrize("is_connected", [True, False])
def test_the_search_finds_what_greed_and_the_spanning_tree_miss(is_connected, monkeypatch):
    """Heavy nodes hang on one hub by weightless ones, and long chains of light nodes lure the others away."""
    graph, weights = nx.Graph(), {"hub": 0.0}
    for arm in range(20):
        chain = [(arm, step) for step in range(50)]
        nx.add_path(graph, ["hub", ("link", arm), ("heavy", arm), *chain, ("heavy", (arm + 1) % 20)])
        weights |= {("link", arm): 0.0, ("heavy", arm): 1.0} | dict.fromkeys(chain, 1e-3)
    weights["decoy"] = 1.1
    graph.add_edges_from([("decoy", (0, 25))] * is_connected)
    number = {node: at for at, node in enumerate(weights)}
    costed = graph_of([(number[u], number[v], 0) for u, v in graph.edges], [-w for w in weights.values()])
    question = Question(costed, 41, ints(), allows_fewer=True)
    monkeypatch.setattr(module, "_GREEDY_STARTS", 1)
    monkeypatch.setattr(module, "_GREEDY_REACH", 1)
    assert -checked_cost(question, bonsai(question, Budget(0))) < 20 / 5.5
    assert -checked_cost(question, bonsai(question, Budget())) >= 20 / 5.5


PATH = graph_of([(v, v + 1, 0) for v in range(5)], [-5, 1, -4, 9, 2, -1])


@pytest.mark.parametrize(
    ("changes", "nodes"),
    [
        ({}, [0, 1, 2]),
        ({"k": 10**12}, [0, 1, 2]),
        ({"k": 2}, [0]),
        ({"roots": ints([3])}, [2, 3]),
        ({"roots": ints([3, 5])}, [3, 4, 5]),
        ({"quotas": (Quota(np.arange(6) >= 4, 2),)}, [4, 5]),
        ({"graph": PATH._replace(edge_cost=np.full(5, 2.0))}, [0]),
        ({"graph": PATH._replace(node_cost=np.array([3.0, 2, 1, 2, 3, 4]))}, [2]),
    ],
)
def test_variants(changes, nodes):
    question = Question(PATH, 3, ints(), allows_fewer=True)._replace(**changes)
    assert bonsai(question, Budget()).nodes.tolist() == nodes


def test_epsilon_is_above_zero_but_may_be_tiny():
    question = Question(PATH, 3, ints(), allows_fewer=True)
    assert checked_cost(question, bonsai(question, Budget(), epsilon=1e-300)) == -8
    with pytest.raises(ValueError, match="epsilon"):
        bonsai(question, Budget(), epsilon=0)


@pytest.mark.parametrize(("k", "published"), [(5, 52.5), (20, 185.2), (100, 726.0)])
def test_reaches_the_papers_weights_on_dlbcl(shared, k, published):
    network = cytomine.read_network(shared / "data/networks/dlbcl_heinz_edges.txt.gz")
    with (shared / "data/suite/inputs/dlbcl-scores.tsv").open() as table:
        cost = {row["name"]: -float(row["shifted"]) for row in csv.DictReader(table, delimiter="\t")}
    pairs = sorted({(min(ends), max(ends)) for ends in zip(network.sources, network.targets, strict=True)})
    graph = graph_of([(u, v, 0) for u, v in pairs if u != v], [cost[name] for name in network.names])
    question = Question(graph, k, ints(), allows_fewer=True)
    assert -checked_cost(question, bonsai(question, Budget())) >= published
