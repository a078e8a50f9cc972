import math
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cytomine import InputError, active_module, cheapest_ktree, steiner_tree
from tests.analyses.by_hand import costs_by_the_manual, random_network, scored_path
from tests.solvers import naive

HUB = nx.Graph([("A", "UBC"), ("B", "UBC"), ("C", "UBC"), ("A", "x"), ("x", "y"), ("y", "B")])


@pytest.mark.parametrize("options", [{}, {"edge_cost": "cost", "node_cost": "price", "hub_penalty": 0.5}])
@settings(max_examples=40)
@given(seed=st.integers(0, 10**6))
def test_it_equals_brute_force_on_the_other_nodes_at_their_own_costs(options, seed):
    r = random.Random(seed)
    graph = random_network(r, 9, 18)
    nodes = r.sample(list(graph), 6)
    terminals, forbidden = nodes[: r.randint(1, 4)], nodes[4 : r.randint(4, 6)]
    tree = steiner_tree(graph, terminals, forbid=forbidden, **options)
    edges, node_cost = costs_by_the_manual(graph, options)
    allowed = {node: cost for node, cost in node_cost.items() if node not in forbidden}
    assert tree.objective == pytest.approx(naive.steiner_cost(edges, allowed, terminals))
    assert tree.status == "optimal" and not set(tree.nodes) & set(forbidden)
    assert tree.edges == [edges[edge][:2] for edge in tree._edge_indices]
    assert tree.parameters["forbid"] == sorted(forbidden)


def test_the_hub_penalty_and_the_degree_still_count_a_forbidden_neighbour():
    tree = steiner_tree(HUB, "A,B", forbid="ubc", hub_penalty=1)
    assert (tree.objective, tree.degrees) == (pytest.approx(4 + 4 * math.log(2)), [2, 2, 2, 2])
    assert "Left out 1 forbidden node" in str(tree) and "No tree without the forbidden nodes" in str(tree)


def test_it_says_when_forbidding_splits_the_terminals():
    assert "--forbid splits them" in steiner_tree(HUB, "A,C", forbid="UBC").warnings[0]
    apart = nx.union(HUB, nx.path_graph("DE"))
    assert "--forbid" not in steiner_tree(apart, "A,B,D", forbid="UBC").warnings[0]


def test_names_that_are_not_there_give_a_warning(tmp_path):
    (tmp_path / "hubs.txt").write_text("UBC\nSUMO2\n")
    (some,) = steiner_tree(HUB, "A,B", forbid=tmp_path / "hubs.txt").warnings
    assert some == "1 of 2 forbidden names is not in the network: SUMO2."
    (none,) = steiner_tree(HUB, "A,B", forbid="P0CG48").warnings
    assert "nothing is forbidden" in none and "UBC" in none


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: steiner_tree(HUB, "A,B", forbid="a"), "A terminal cannot be forbidden: A"),
        (lambda: steiner_tree(HUB, "A,B", root="C", forbid="C"), "A root cannot be forbidden: C"),
        (lambda: cheapest_ktree(HUB, 2, root="C", forbid="C"), "A root cannot be forbidden: C"),
        (lambda: cheapest_ktree(HUB, 3, root="A,C", forbid="UBC"), "forbid fewer nodes"),
        (lambda: cheapest_ktree(HUB, 6, forbid="UBC"), "without the forbidden nodes, has only 4"),
        (lambda: cheapest_ktree(HUB, 1, forbid=list(HUB)), "Every node"),
    ],
)
def test_contradictions(ask, message):
    with pytest.raises(InputError, match=message):
        ask()


def test_a_forbidden_node_is_no_module_and_in_no_ktree():
    graph = scored_path(1, 9, 2, -1, 3)
    assert [module.nodes for module in active_module(graph, score="s", forbid="B", count=5).modules] == [
        ["C", "D", "E"],
        ["A"],
    ]
    assert cheapest_ktree(graph, 3, forbid="B").nodes == ["C", "D", "E"]
