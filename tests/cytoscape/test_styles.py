import json
from dataclasses import replace
from pathlib import Path
from typing import get_args

import pytest

from cytomine import Cytoscape
from cytomine.result import Role
from tests.cytoscape.examples import CHOSEN, EDGES, ROLE, mappings_of, path_through, run
from tests.standin.routing import Answer, RefusalError

EXPRESSION = {
    "mappingType": "continuous",
    "mappingColumn": "expression",
    "mappingColumnType": "Double",
    "visualProperty": "NODE_FILL_COLOR",
    "points": [{"value": 0.0, "lesser": "#0000FF", "equal": "#FFFFFF", "greater": "#FF0000"}],
}
MINE = {
    "title": "my style, 50%",
    "defaults": [{"visualProperty": "NODE_SIZE", "value": 77.0}],
    "mappings": [EXPRESSION],
}


def defaults_of(style):
    return {item["visualProperty"]: item["value"] for item in style["defaults"]}


def test_every_role_has_its_own_shape_and_colour():
    looks = json.loads((Path(__file__).parents[2] / "styles" / "answer.json").read_text())["role"]["values"]
    assert set(looks) >= set(get_args(Role))
    for visual_property in ("NODE_SHAPE", "NODE_FILL_COLOR", "NODE_BORDER_PAINT"):
        assert len({look[visual_property] for look in looks.values()}) == len(looks)


def test_the_answer_stands_out_and_the_rest_fades(bench):
    suid = bench.load(EDGES)
    run(bench, suid)
    style = bench.style_of(suid)
    mappings = mappings_of(style)
    for name, column in (("NODE_TRANSPARENCY", ROLE), ("EDGE_TRANSPARENCY", CHOSEN)):
        assert defaults_of(style)[name] < 100
        assert mappings[name]["mappingColumn"] == column
        assert {pair["value"] for pair in mappings[name]["map"]} == {"255"}
    assert mappings["NODE_SHAPE"]["mappingColumn"] == mappings["NODE_FILL_COLOR"]["mappingColumn"] == ROLE


def test_each_style_reaches_its_own_view_only(bench):
    suid, other = bench.load(EDGES), bench.load(EDGES, title="other")
    untouched = bench.style_of(other)["title"]
    for _ in range(2):
        part = run(bench, suid).subnetwork_suid
        worn = [bench.style_of(network)["title"] for network in (suid, part, other)]
        assert worn == ["cytomine steiner (test)", "cytomine steiner alone (test)", untouched]


def test_of_several_views_the_oldest_is_highlighted(standin, standin_bench):
    suid = standin_bench.load(EDGES)

    def list_a_newer_view_first(call, serve):
        answer = serve()
        return Answer(200, [9999, *answer.content]) if call.path[1:] == (str(suid), "views") else answer

    standin.intercept = list_a_newer_view_first
    assert run(standin_bench, suid).warnings == ()
    assert standin.session.networks[suid].view.style.title == "cytomine steiner (test)"


def test_the_highlight_copies_the_users_style_and_never_itself(bench):
    suid = bench.load(EDGES)
    mine = bench.wear(suid, MINE)
    unlocked = {"visualPropertyDependency": "nodeSizeLocked", "enabled": False}
    bench.send("PUT", "styles", mine, "dependencies", body=[unlocked])
    run(bench, suid, name="first")
    bench.send("PUT", "styles", mine, "defaults", body=[{"visualProperty": "NODE_SIZE", "value": 88.0}])
    run(bench, suid)
    run(bench, suid, "Y")

    style = bench.style_of(suid)
    assert style["title"] != mine
    assert defaults_of(style)["NODE_SIZE"] == 88.0
    assert mappings_of(style)["NODE_FILL_COLOR"] == EXPRESSION
    assert {mapping["mappingColumn"] for mapping in style["mappings"]} == {"expression", ROLE, CHOSEN}
    assert unlocked in bench.get("styles", style["title"], "dependencies")


def test_the_highlight_outlives_the_style_it_copied(bench):
    suid = bench.load(EDGES)
    mine = bench.wear(suid, MINE)
    run(bench, suid, name="first")
    bench.send("DELETE", "styles", mine)
    run(bench, suid)
    style = bench.style_of(suid)
    assert defaults_of(style)["NODE_SIZE"] == 77.0
    assert {mapping["mappingColumn"] for mapping in style["mappings"]} == {"expression", ROLE, CHOSEN}


def test_a_users_style_with_our_title_is_spared(bench):
    suid = bench.load(EDGES)
    title = bench.wear(suid, MINE | {"title": "cytomine steiner (test)"})
    theirs = bench.get("styles", title)
    run(bench, suid)
    run(bench, suid)
    assert bench.get("styles", title) == theirs


def test_a_style_that_cannot_be_copied_gives_a_plain_highlight(standin, standin_bench):
    suid = standin_bench.load(EDGES)
    standin_bench.wear(suid, MINE)
    refusal = RefusalError(500, "styles", 7, "Could not create new Visual Style.").answer
    standin.intercept = lambda call, serve: refusal if "expression" in str(call.body) else serve()
    (warning,) = run(standin_bench, suid).warnings
    assert "could not be copied" in warning
    assert mappings_of(standin_bench.style_of(suid))["NODE_FILL_COLOR"]["mappingColumn"] == ROLE


@pytest.mark.parametrize(
    ("symbols", "labels"),
    [
        ({}, ["A", "B", "X"]),
        ({"A": "TP53", "B": "EGFR", "X": "MDM2"}, ["EGFR", "MDM2", "TP53"]),
        ({"A": "TP53", "B": ""}, ["B", "TP53", "X"]),
    ],
)
def test_the_subnetwork_is_labelled_with_symbols(bench, symbols, labels):
    suid = bench.load(EDGES, nodes={node: {"display name": symbol} for node, symbol in symbols.items()})
    part = run(bench, suid).subnetwork_suid
    column = mappings_of(bench.style_of(part))["NODE_LABEL"]["mappingColumn"]
    assert sorted(row[column] for row in bench.rows(part, "node")) == labels


@pytest.mark.parametrize("nodes", [{}, {"A": {"symbol": "another"}}])
def test_symbols_that_cytoscape_lacks_label_the_subnetwork_all_the_same(bench, nodes):
    tree = path_through(bench, bench.load(EDGES, nodes=nodes), "X")
    joined = replace(tree._network, node_columns={"symbol": [name.lower() for name in tree._network.names]})
    part = Cytoscape(bench.url).annotate(replace(tree, _network=joined)).subnetwork_suid
    column = mappings_of(bench.style_of(part))["NODE_LABEL"]["mappingColumn"]
    assert sorted(row[column] for row in bench.rows(part, "node")) == ["a", "b", "x"]
