import math
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest

from cytomine import InputError, steiner_tree
from cytomine.analyses.columns import as_numbers


def triangle(direct, first=1, second=1):
    """A and B, joined directly and by way of x."""
    return nx.Graph([("A", "B", {"w": direct}), ("A", "x", {"w": first}), ("x", "B", {"w": second})])


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("edge_cost", -1, "holds -1 for the edge A - B. A cost cannot be negative"),
        ("edge_cost", math.inf, "holds inf for the edge A - B. A cost must be finite"),
        ("edge_cost", "-Inf", "cannot be negative"),
        ("edge_cost", 10**400, "must be finite"),
        ("edge_cost", "high", "holds 'high' for the edge A - B, which is not a number"),
        ("edge_cost", True, "not a number"),
        ("edge_cost", [1, 2], "not a number"),
        ("confidence", -0.5, "A confidence lies between"),
        ("confidence", math.inf, "A confidence lies between"),
    ],
)
def test_bad_edge_values(option, value, message):
    with pytest.raises(InputError, match=message):
        steiner_tree(triangle(value), "A,B", **{option: "w"})


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("node_cost", -2, "holds -2 for x. A cost cannot be negative"),
        ("node_pvalue", 1.5, "holds 1.5 for x. A p-value lies between 0 and 1"),
        ("node_pvalue", None, "no value for any node"),
    ],
)
def test_bad_node_values(option, value, message):
    graph = triangle(1)
    graph.nodes["x"]["v"] = value
    with pytest.raises(InputError, match=message):
        steiner_tree(graph, "A,B", **{option: "v"})


def test_an_unknown_column_lists_those_that_exist():
    with pytest.raises(InputError, match=r"no edge column 'weight'. The edge columns are: 'w'"):
        steiner_tree(triangle(1), "A,B", edge_cost="weight")
    with pytest.raises(InputError, match=r"no node column 'w'. There are none.*--node-table"):
        steiner_tree(triangle(1), "A,B", node_cost="w")


def test_the_case_of_a_column_is_forgiven():
    assert steiner_tree(triangle(5), "A,B", edge_cost="W").objective == 2


def test_a_confidence_of_zero_leaves_the_edge_out():
    tree = steiner_tree(triangle(0, 0.01, 0.01), "A,B", confidence="w")
    assert (tree.connectors, tree.objective) == (["x"], pytest.approx(-2 * math.log(0.01)))
    assert tree.warnings == ("Left out 1 edge with a confidence of 0 in column 'w'.",)
    assert "separate components" in steiner_tree(triangle(0, 0, 0.5), "A,B", confidence="w").warnings[1]
    with pytest.raises(InputError, match="every edge a confidence of 0"):
        steiner_tree(triangle(0, 0, 0), "A,B", confidence="w")


@pytest.mark.parametrize(
    ("scores", "cost", "warning"),
    [
        ((900, 2, 2), -math.log(0.9), None),
        ((1.018, 0.5, 0.5), 0, "above 1 for 1 edge"),
        ((2000, 500, 500), 0, "above 1000 for 1 edge"),
        ((90, 5, 5), -math.log(0.09), "scale of 0 to 1000"),
    ],
)
def test_scales_of_confidence(scores, cost, warning):
    tree = steiner_tree(triangle(*scores), "A,B", confidence="w")
    assert tree.objective == pytest.approx(cost) and math.copysign(1, tree.objective) == 1
    assert warning in tree.warnings[0] if warning else not tree.warnings


@pytest.mark.parametrize("absent", [None, "", "NA", math.nan])
def test_an_edge_without_a_value_takes_the_worst(absent):
    tree = steiner_tree(triangle(absent, 0.5, 0.8), "A,B", confidence="w")
    assert tree.objective == pytest.approx(-math.log(0.5))
    assert tree.warnings == ("Column 'w' has no value for 1 of 3 edges. They take the worst value, 0.5.",)


def test_a_p_value_of_one_is_dear_but_finite():
    graph = nx.path_graph("AxB")
    nx.set_node_attributes(graph, {"A": 0, "x": 1, "B": 0}, "p")
    tree = steiner_tree(graph, "A,B", node_pvalue="p")
    assert tree.objective == pytest.approx(53 * math.log(2))
    assert "p-value of 1 for 1 node" in tree.warnings[0]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1", "2.5", " 1E-3 ", 4], [1, 2.5, 0.001, 4]),
        (["0,5", "1,250", "2", "3,1e-05"], [0.5, 1.25, 2, 3.1e-5]),
        (["1,250", "0.5", "1,234,567.5"], [1250, 0.5, 1234567.5]),
        (["1.250,5", "2.000"], [1250.5, 2000]),
        (["1 250,25", "1'000", "−3", "０，５"], [1250.25, 1000, -3, 0.5]),
        (["85%", "2,5 %"], [0.85, 0.025]),
        (["(1,25)", "2,5-", "(50%)", "3"], [-1.25, -2.5, -0.5, 3]),
        ([Decimal("0.25"), np.float32(2), np.int8(3)], [0.25, 2, 3]),
        (["NA", "#N/A", "-", "", None, "null", "1"], [math.nan] * 6 + [1]),
    ],
)
def test_numbers_as_people_spell_them(cells, numbers):
    np.testing.assert_allclose(as_numbers(cells, "c", str), numbers)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1,250", "3"], "decimals or thousands"),
        (["0,5", "0.7"], "'0.7' for 1"),
        (["1", "<0.001"], "'<0.001'"),
        (["1", "(-2)"], "not a number"),
    ],
)
def test_ambiguous_numbers_are_refused(cells, message):
    with pytest.raises(InputError, match=message):
        as_numbers(cells, "c", str)
