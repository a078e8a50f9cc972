"""Lists that are no closer than their degrees make them get uniform p-values."""

import math
from dataclasses import dataclass

import networkx as nx
import numpy as np
import pytest

from cytomine import steiner_tree
from cytomine.analyses.chance.comparison import Chance
from cytomine.analyses.connecting import Connector
from cytomine.analyses.workers.crew import Crew
from cytomine.solvers.arrays import mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, Solution

NODES, LISTS, PERMUTATIONS = 300, 300, 9


def network(costs):
    graph, random = nx.barabasi_albert_graph(NODES, 2, seed=1), np.random.default_rng(1)
    for *_, cells in graph.edges(data=True):
        cells["weight"] = random.uniform(0.5, 1.5) if costs == "continuous" else 1.0
    return graph


def null_lists(graph, bias, count, size):
    """Each node is taken with a chance that depends on its degree alone."""
    weights, random = np.array([graph.degree[node] for node in graph]) ** bias, np.random.default_rng(2)
    return [random.choice(NODES, size, replace=False, p=weights / weights.sum()) for _ in range(count)]


@dataclass(frozen=True)
class OfThree(Connector):
    """Quick enough for thousands of lists: three nodes are best joined by shortest paths from one centre."""

    network: nx.Graph = None
    distances: np.ndarray = None

    def solve(self, is_terminal, budget, report=None):
        nodes, edges = {int(self.distances[is_terminal].sum(axis=0).argmin())}, []
        (centre,) = nodes
        for at in np.flatnonzero(is_terminal).tolist():
            while at != centre:
                nodes.add(at)
                at, cells = min(
                    self.network[at].items(), key=lambda to: to[1]["weight"] + self.distances[centre, to[0]]
                )
                edges.append(cells["number"])
        cost = self.graph.edge_cost[edges].sum()
        return Solution(np.array(sorted(nodes)), np.array(edges), cost, cost, True)


def comparisons(costs, bias, *, is_matched=True):
    graph = network(costs)
    nx.set_edge_attributes(graph, {edge: at for at, edge in enumerate(graph.edges)}, "number")
    u, v, cost = np.array(list(graph.edges(data="weight"))).T
    arrays = Graph(u.astype(np.int32), v.astype(np.int32), cost, np.zeros(NODES))
    connector = OfThree(arrays, network=graph, distances=nx.floyd_warshall_numpy(graph))
    chance = Chance(connector, arrays.degrees() if is_matched else np.ones(NODES, int))
    for seed, genes in enumerate(null_lists(graph, bias, LISTS, 3)):
        is_listed = mask_of(genes, NODES)
        real = connector.solve(is_listed, Budget())
        yield chance.compare(is_listed, real, PERMUTATIONS, seed, Budget(), Crew(workers=1))


def departures(ranks):
    """How far the p-values lie below and above uniform ones, as shares of the KS limit at 0.01."""
    ranks = list(ranks)
    excess = np.cumsum(np.bincount(ranks, minlength=PERMUTATIONS + 1) / len(ranks) - 1 / (PERMUTATIONS + 1))
    limit = 1.63 / math.sqrt(len(ranks))
    return excess.max() / limit, -excess.min() / limit


@pytest.mark.parametrize("bias", [0, 1], ids=["any nodes", "hubs preferred"])
def test_with_continuous_costs_they_are_uniform(bias):
    assert max(departures(one.as_good for one in comparisons("continuous", bias))) < 1


def test_ties_make_them_conservative_and_nothing_else_does():
    found, random = list(comparisons("unit", 1)), np.random.default_rng(3)
    too_low, too_high = departures(one.as_good for one in found)
    assert too_low < 0.1
    assert too_high > 1
    untied = (one.as_good - random.integers(1 + np.sum(one.random_costs == one.cost)) for one in found)
    assert max(departures(untied)) < 1


def test_unmatched_draws_would_fail_this_for_hubs():
    too_low, _ = departures(one.as_good for one in comparisons("continuous", 1, is_matched=False))
    assert too_low > 1


def test_they_are_uniform_from_end_to_end():
    graph = network("continuous")
    options = {"edge_cost": "weight", "hub_penalty": 0.2, "permutations": PERMUTATIONS, "workers": 1}
    p_values = [
        steiner_tree(graph, genes.tolist(), seed=seed, **options).significance.p_value
        for seed, genes in enumerate(null_lists(graph, 1, 50, 5))
    ]
    assert max(departures(round(p * (PERMUTATIONS + 1)) - 1 for p in p_values)) < 1
