"""What k-trees and modules write beyond a Steiner tree's columns."""

import json

import pytest

from cytomine import Cytoscape, active_module, cheapest_ktree
from tests.cytoscape.examples import mappings_of

pytestmark = pytest.mark.usefixtures("no_sockets")

EDGES = [(u, v, {"w": float(w)}) for u, v, w in ("AB1", "BC1", "AC5", "CD2", "DE2")]
SCORES = {"A": 3.0, "B": 1.0, "C": 2.0, "D": -9.0, "E": 0.5}


@pytest.fixture
def suid(bench):
    return bench.load(EDGES, nodes={node: {"s": score} for node, score in SCORES.items()})


def cells(bench, network, kind, column):
    rows = (row for row in bench.rows(network, kind) if f"cytomine::{column}" in row)
    key = (lambda row: row["id"]) if kind == "node" else (lambda row: row["source"] + row["target"])
    return {key(row): row[f"cytomine::{column}"] for row in rows}


def test_every_module_is_painted_with_its_rank_and_every_node_has_its_score(bench, suid):
    desktop = Cytoscape(bench.url)
    annotation = desktop.annotate(active_module(desktop.pull(), score="s", count=2))
    part = annotation.subnetwork_suid
    assert annotation.warnings == () and "'cytomine::module role' (and likewise score, rank)" in str(
        annotation
    )
    for network in (suid, part):
        assert cells(bench, network, "node", "module rank") == {"A": 1, "B": 1, "C": 1, "E": 2}
        assert bench.roles(network, "module") == dict.fromkeys("ABCE", "member")
    assert cells(bench, suid, "node", "module score") == SCORES
    assert cells(bench, part, "node", "module score") == {node: SCORES[node] for node in "ABCE"}
    modules = json.loads(bench.rows(suid, "network")[0]["cytomine::module modules"])
    assert [(module["objective"], module["nodes"]) for module in modules] == [(6, list("ABC")), (0.5, ["E"])]


def test_induced_edges_are_shown_more_quietly_until_a_run_without_them(bench, suid):
    desktop = Cytoscape(bench.url)
    part = desktop.annotate(cheapest_ktree(desktop.pull(), 3, edge_cost="w", induced=True)).subnetwork_suid
    assert cells(bench, part, "edge", "ktree chosen") == {"AB": True, "BC": True, "AC": False}
    for network in (suid, part):
        assert cells(bench, network, "edge", "ktree link") == {"AB": "tree", "BC": "tree", "AC": "induced"}
        opacity = mappings_of(bench.style_of(network))["EDGE_TRANSPARENCY"]
        assert opacity["mappingColumn"] == "cytomine::ktree link"
        values = {pair["key"]: int(pair["value"]) for pair in opacity["map"]}
        assert values["induced"] < values["tree"]

    desktop.annotate(cheapest_ktree(desktop.pull(), 3, edge_cost="w"))
    assert "cytomine::ktree link" not in bench.column_types(suid, "edge")
    assert "ktree link" not in str(bench.style_of(suid))


def test_a_curve_is_recorded_and_any_of_its_trees_can_replace_it(bench, suid):
    bench.select(suid, ["E"])
    desktop = Cytoscape(bench.url)
    tree = cheapest_ktree(desktop.pull(), [2, 3], edge_cost="w")
    desktop.annotate(tree)
    assert bench.roles(suid, "ktree") == {"E": "root", "D": "member", "C": "member"}
    assert json.loads(bench.rows(suid, "network")[0]["cytomine::ktree curve"]) == [
        {"k": 2, "status": "optimal", "objective": 2, "bound": 2, "nodes": ["D", "E"]},
        {"k": 3, "status": "optimal", "objective": 4, "bound": 4, "nodes": ["C", "D", "E"]},
    ]

    desktop.annotate(tree.curve[2])
    assert bench.roles(suid, "ktree") == {"E": "root", "D": "member"}
    assert "cytomine::ktree curve" not in bench.column_types(suid, "network")


def test_a_node_that_was_deleted_outside_the_answer_gets_no_score(bench, suid):
    desktop = Cytoscape(bench.url)
    module = active_module(desktop.pull(), score="s")
    bench.send("DELETE", "networks", suid, "nodes", bench.node_suids(suid)["E"])
    (warning,) = desktop.annotate(module).warnings
    assert "edited" in warning and set(cells(bench, suid, "node", "module score")) == set("ABCD")
