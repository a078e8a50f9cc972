import json
import math
import random
import signal
import threading

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cytomine
from cytomine import InputError, steiner_tree
from cytomine.analyses import running
from tests.analyses.by_hand import answers_to_shuffles, costs_by_the_manual, random_network
from tests.solvers import naive
from tests.solvers.instances import hypercube

MODELS = [
    {**edges, **nodes, **hubs}
    for edges in ({}, {"edge_cost": "cost"}, {"confidence": "score"})
    for nodes in ({}, {"node_cost": "price"}, {"node_pvalue": "p"})
    for hubs in ({}, {"hub_penalty": 0.5})
]


@pytest.mark.parametrize("options", MODELS, ids=lambda options: "+".join(options) or "unit")
@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
def test_every_cost_model_equals_brute_force(options, seed):
    r = random.Random(seed)
    graph = random_network(r, 8, 14)
    terminals = r.sample(list(graph), r.randint(1, 4))
    tree = steiner_tree(graph, terminals, **options)
    edges, node_cost = costs_by_the_manual(graph, options)
    assert tree.objective == pytest.approx(naive.steiner_cost(edges, node_cost, terminals), rel=1e-12, abs=0)
    assert (tree.status, tree.bound, tree.gap) == ("optimal", tree.objective, 0)
    spent = sum(edges[edge][2] for edge in tree._edge_indices) + sum(map(node_cost.get, tree.nodes))
    assert tree.objective == pytest.approx(spent)
    assert tree.edges == [edges[edge][:2] for edge in tree._edge_indices]
    assert set(tree.nodes) - set(tree.connectors) == set(terminals)


@pytest.mark.parametrize("options", MODELS, ids=lambda options: "+".join(options) or "unit")
def test_shuffled_rows_and_terminals_give_the_same_tree(options, tmp_path):
    def solve(network, terminals, table):
        return steiner_tree(network, terminals, node_table=table, **options)

    r = random.Random(len(str(options)))
    graph = random_network(r, 60, 200)
    answers = answers_to_shuffles(r, graph, tmp_path, solve, r.sample(list(graph), 15))
    assert all(answer == answers[0] for answer in answers)


def test_nodes_are_the_callers_own_keys():
    graph = nx.Graph([(1, (0, "x")), ((0, "x"), frozenset("ab")), ("1", 1), (frozenset("ab"), 2.5)])
    tree = steiner_tree(graph, np.array([1, 2.5]))
    assert set(tree.nodes) == {1, (0, "x"), frozenset("ab"), 2.5}
    assert sorted(tree.names) == ["(0, 'x')", "1", "2.5", "{a, b}"]
    assert nx.utils.edges_equal(tree.to_networkx().edges, graph.subgraph(tree.nodes).edges)


def test_to_networkx_has_the_chosen_edges_cells_and_the_roles():
    graph = nx.MultiGraph([("A", "x", {"w": 5}), ("A", "x", {"w": 2}), ("x", "B", {"w": 1})])
    answer = steiner_tree(graph, "A,B", edge_cost="w").to_networkx()
    assert answer.edges["A", "x"] == {"w": 2}
    assert dict(answer.nodes(data="role")) == {"A": "terminal", "B": "terminal", "x": "connector"}


def test_one_terminal_is_its_own_tree():
    tree = steiner_tree(nx.path_graph("ABC"), ["B"])
    assert (tree.nodes, tree.edges, tree.objective, tree.status) == (["B"], [], 1, "optimal")
    assert "only one terminal" in tree.warnings[0]


def test_terminals_in_separate_components_get_a_tree_each():
    graph = nx.Graph([("A", "x"), ("x", "B"), ("x", "C"), ("D", "y"), ("y", "E"), ("p", "q")])
    graph.add_nodes_from(["lone", "unused"])
    tree = steiner_tree(graph, ["A", "B", "C", "D", "E", "lone"], hub_penalty=1)
    assert tree.connectors == ["x", "y"]
    assert (tree.objective, tree.status) == (pytest.approx(8 + math.log(6)), "optimal")
    assert "3 separate components" in tree.warnings[0] and "D, E, lone" in tree.warnings[0]
    assert "3 separate trees" in str(tree)


def test_a_network_without_edges():
    tree = steiner_tree(nx.empty_graph("AB"), ["A", "B"])
    assert (tree.nodes, tree.objective, tree.status) == (["A", "B"], 2, "optimal")


def test_cycles_of_zero_cost_give_a_tree_without_idle_branches():
    graph = nx.complete_graph(12)
    nx.set_edge_attributes(graph, 0, "w")
    tree = steiner_tree(graph, [3, 7, 9], edge_cost="w")
    assert (tree.nodes, len(tree.edges), tree.objective, tree.gap) == ([3, 7, 9], 2, 0, 0)


def hard_graph():
    case = hypercube(8)
    return nx.Graph(edge[:2] for edge in case.edges), case.terminals


@pytest.mark.parametrize("limit", [0, 0.2])
def test_the_time_limit_returns_a_tree_and_a_bound(limit):
    graph, terminals = hard_graph()
    tree = steiner_tree(graph, terminals, time_limit=limit)
    assert nx.is_tree(tree.to_networkx()) and set(terminals) <= set(tree.nodes)
    assert (tree.status, tree.interrupted) == ("feasible", False)
    assert len(terminals) <= tree.bound < tree.objective == len(tree.nodes)
    assert tree.gap == (tree.objective - tree.bound) / tree.objective
    assert "not proven optimal" in str(tree) and "time limit" in str(tree)


def test_ctrl_c_returns_the_best_tree_and_restores_the_handler(monkeypatch):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    pending = [signal.SIGINT]
    monkeypatch.setattr(
        running.Progress, "__call__", lambda *_, **__: pending and signal.raise_signal(pending.pop())
    )
    try:
        tree = steiner_tree(*hard_graph(), time_limit=math.inf)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (tree.status, tree.interrupted) == ("feasible", True)
    assert json.loads(json.dumps(tree.to_dict(), allow_nan=False))["parameters"]["time_limit"] is None


def test_it_runs_outside_the_main_thread():
    trees = []
    thread = threading.Thread(target=lambda: trees.append(steiner_tree(nx.path_graph(4), [0, 3])))
    thread.start()
    thread.join()
    assert trees[0].objective == 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"edge_cost": "w", "confidence": "w"}, "Give one of them"),
        ({"node_cost": "w", "node_pvalue": "w"}, "Give one of them"),
        ({"hub_penalty": -1}, "--hub-penalty is -1"),
        ({"hub_penalty": math.inf}, "finite"),
        ({"time_limit": math.nan}, "--time-limit is nan"),
        ({"time_limit": "soon"}, "Give a number"),
        ({"method": "magic"}, "Choose from: auto"),
        *(({"reductions": rules}, "Give auto, all or none") for rules in ("magic", "", "all,terminal", 3)),
        ({"neighbours": 0}, "1 or more"),
        ({"edge_cost": {"A": 1}}, "name of a column"),
        ({"node_table": 7}, "a table's path"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        steiner_tree(nx.path_graph("AB"), ["A", "B"], **options)


@pytest.mark.parametrize(("network", "message"), [([("A", "B")], "not a network"), (nx.Graph(), "no nodes")])
def test_bad_networks(network, message):
    with pytest.raises(cytomine.CytomineError, match=message):
        steiner_tree(network, ["A"])


@settings(max_examples=30)
@given(seed=st.integers(0, 10**6), least=st.integers(1, 3))
def test_degrees_neighbours_and_induced_edges_follow_their_definitions(seed, least):
    r = random.Random(seed)
    graph = random_network(r, 10, 30)
    forbidden, *terminals = r.sample(list(graph), 4)
    tree = steiner_tree(graph, terminals, forbid=forbidden, neighbours=least, induced=True)
    simple, inside = nx.Graph((u, v) for u, v in graph.edges() if u != v), set(tree.nodes)
    simple.add_nodes_from(graph)
    contacts = {node: len(set(simple[node]) & inside) for node in set(graph) - inside - {forbidden}}
    assert tree.neighbours == {node: count for node, count in contacts.items() if count >= least}
    assert list(tree.neighbours.values()) == sorted(tree.neighbours.values(), reverse=True)
    assert nx.utils.edges_equal(tree.neighbour_edges, nx.edge_boundary(simple, tree.neighbours, inside))
    assert nx.utils.edges_equal(tree.edges + tree.induced_edges, simple.subgraph(inside).edges)
    answer = tree.to_dict()
    assert [node["degree"] for node in answer["nodes"]] == [simple.degree(node) for node in tree.nodes]
    assert {node["name"]: node["contacts"] for node in answer["neighbours"]} == tree.neighbours


def test_the_summary_names_hubs_and_neighbours():
    graph = nx.Graph([("A", "hub"), ("B", "hub"), ("p", "hub"), ("q", "hub"), ("p", "A")])
    summary = str(steiner_tree(graph, "A,B", neighbours=2))
    assert "degree in the network: hub (4)" in summary
    assert "Found 1 neighbour next to at least 2 nodes of the tree: p (2)" in summary


@pytest.mark.parametrize("rules", ["Degree_One", ["degree-one"], " degree-one, "])
def test_the_result_says_what_each_rule_removed(rules):
    graph = nx.Graph([("A", "B"), ("B", "x"), ("x", "y")])
    tree = steiner_tree(graph, "A,B", reductions=rules)
    assert tree.reductions[0] == {"rule": "degree-one", "nodes": 2, "edges": 2, "terminals": 0}
    assert tree.to_dict()["reductions"] == tree.reductions and tree.parameters["reductions"] == ["degree-one"]
    assert "Reductions removed 2 nodes by degree-one" in str(tree)
    assert "degree-one" not in str(steiner_tree(graph, "A,B", reductions="none").reductions)


@pytest.mark.parametrize("method", ["dreyfus-wagner", "klein-ravi", "mehlhorn"])
@settings(max_examples=15)
@given(seed=st.integers(0, 10**6), reductions=st.sampled_from(["auto", "none"]))
def test_a_named_method_claims_no_more_than_it_proves(method, seed, reductions):
    r = random.Random(seed)
    graph, options = random_network(r, 9, 16), {"edge_cost": "cost", "node_cost": "price"}
    terminals = r.sample(list(graph), 4)
    tree = steiner_tree(graph, terminals, method=method, reductions=reductions, **options)
    best = naive.steiner_cost(*costs_by_the_manual(graph, options), terminals)
    assert tree.method == method and tree.bound <= best <= tree.objective
    if tree.status == "optimal" or method == "dreyfus-wagner":
        assert (tree.status, tree.objective) == ("optimal", best)
    else:
        assert tree.ending == "method" and f"The method {method} gives no proof" in str(tree)


def test_too_many_terminals_for_dreyfus_wagner():
    with pytest.raises(InputError, match=r"128 are left after the reductions. Leave out --method"):
        steiner_tree(*hard_graph(), method="dreyfus-wagner")
