"""Alternatives and significance in tables, in the formats of networks, and in networkx."""

import json
import math

import networkx as nx
import pytest

from cytomine import active_module, steiner_tree
from tests.results.examples import EXAMINED, example, saved
from tests.results.test_formats import check_cx2, table, workbook

OURS = ["verdict", "essential", "loss", "loss_note", "stand_ins", "without_adds", "without_drops"]


def told(result, folder, by="name"):
    rows = table(saved(result, folder, "tsv"))
    return {row[by]: {field: row[field] for field in OURS if row[field]} for row in rows}


@pytest.mark.parametrize("kind", EXAMINED)
def test_the_json_is_little_longer_than_without_any_spaces(kind, tmp_path):
    text, answer = saved(example(kind), tmp_path, "json").read_text("utf-8"), example(kind).to_dict()
    assert json.loads(text) == answer and len(text) < 1.25 * len(json.dumps(answer, separators=(",", ":")))


def test_a_table_tells_stand_ins_and_what_no_answer_does_without(tmp_path):
    needed = {"verdict": "essential", "essential": "true", "loss_note": "no answer without it"}
    assert told(example("examined"), tmp_path, by="key") == {
        **{key: {"essential": "true"} for key in "BF"},
        **{"D": needed, "E": needed},
        "C": {"verdict": "replaceable", "essential": "false", "loss": "0.0", "stand_ins": "G"},
    }
    shares = {
        row["key"]: row["random_frequency"] for row in table(saved(example("examined"), tmp_path, "csv"))
    }
    assert shares == {"B": "", "F": "", "C": "0.0", "D": "1.0", "E": "0.5"}


def test_what_is_undecided_is_neither_false_nor_a_number(tmp_path):
    rows = told(example("undecided"), tmp_path)
    assert rows["C"] == {"verdict": "undecided", "loss_note": "at most 1.5", "without_adds": "G"}
    assert rows["D"] == {"verdict": "essential", "essential": "true", "loss_note": "at least 0.25"}
    assert rows["E"] == {"verdict": "undecided", "loss_note": "unknown"}
    sheets = workbook(example("undecided"), tmp_path)
    assert {(row["essential"], row["loss"]) for row in sheets["Nodes"] if row["name"] in "CE"} == {
        (None, None)
    }
    facts = {row["field"]: row["value"] for row in sheets["Run"]}
    assert (facts["alternatives_finished"], facts["undecided_count"], facts["permutations"]) == (False, 2, 0)
    assert "p_value" not in facts and sheets["Next best"] == sheets["Random lists"] == []


def test_graphml_has_the_boolean_only_if_igraph_cannot_misread_it(tmp_path):
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph.Read_GraphML(str(saved(example("undecided"), tmp_path, "graphml")))
    assert "essential" not in graph.vs.attributes() and graph.vs.find(name="E")["verdict"] == "undecided"
    graph = igraph.Graph.Read_GraphML(str(saved(example("examined"), tmp_path, "graphml")))
    assert (graph.vs.find(key="C")["essential"], graph["p_value"]) == (False, 0.5)
    assert math.isnan(graph.vs.find(key="E")["loss"])


def test_without_a_single_stand_in_a_table_tells_how_the_answer_changes(tmp_path):
    graph = nx.compose(nx.path_graph("SabT"), nx.path_graph("SxyzT"))
    rows = told(steiner_tree(graph, ["S", "T"], alternatives=True), tmp_path)
    changes = {"loss": "1.0", "without_adds": "x; y; z", "without_drops": "b"}
    assert rows["a"] == {"verdict": "essential", "essential": "true", **changes}


def test_a_workbook_has_the_next_best_answers_and_the_random_lists(tmp_path):
    sheets = workbook(example("examined"), tmp_path)
    assert sheets["Next best"] == [
        {
            "place": 2,
            "objective": 5,
            "loss": 0,
            "adds": "G",
            "drops": "D",
            "nodes": 5,
            "members": "B; D; E; F; G",
        }
    ]
    assert [row["joining_cost"] for row in sheets["Random lists"]] == [4, 2, 5]
    expected = {"p_value": 0.5, "permutations": 3, "as_good": 1, "unproven": 0, "joining_cost": 3}
    assert expected.items() <= {row["field"]: row["value"] for row in sheets["Run"]}.items()


@pytest.mark.parametrize(("name", "heading"), [("Curve", "k"), ("Modules", "module")])
def test_a_workbook_has_the_alternatives_of_every_size_and_module(name, heading, tmp_path):
    result = example(f"examined {name.lower()}")
    sheets, trees = workbook(result, tmp_path), result.curve or dict(enumerate(result.modules, 1))
    assert [(row[heading], row["place"], row["objective"]) for row in sheets["Next best"]] == [
        (number, place, pytest.approx(other.objective))
        for number, tree in trees.items()
        for place, other in enumerate(tree.next_best, 2)
    ]
    assert len(sheets["Next best"]) == 4
    assert [sorted(row["essential"].split("; ")) for row in sheets[name]] == [
        [key for key, is_essential in tree.essential.items() if is_essential] for tree in trees.values()
    ]


def test_cx2_gives_each_verdict_its_own_look_and_terminals_a_plain_one(tmp_path):
    aspects = check_cx2(saved(example("undecided"), tmp_path, "cx2"))
    (style,) = aspects["visualProperties"]
    for name in ("NODE_BORDER_STYLE", "NODE_BACKGROUND_OPACITY", "NODE_LABEL_FONT_FACE"):
        definition = style["nodeMapping"][name]["definition"]
        assert definition["attribute"] == "verdict" and name in style["default"]["node"]
        assert len({json.dumps(pair["vp"]) for pair in definition["map"]}) == 3
    cells = {node["v"]["name"]: node["v"] for node in aspects["nodes"]}
    assert cells["E"]["verdict"] == "undecided" and not {"essential", "loss"} & cells["E"].keys()


@pytest.mark.parametrize("kind", EXAMINED)
def test_networkx_gets_what_is_known_and_can_write_it(kind, tmp_path):
    tree = example(kind)
    graph = tree.to_networkx()
    assert dict(graph.nodes(data="essential")) == tree.essential
    assert graph.graph.get("p_value") == (tree.significance and tree.significance.p_value)
    nx.write_graphml(graph, tmp_path / "tree.graphml")
    assert dict(nx.read_graphml(tmp_path / "tree.graphml").nodes.items()) == dict(graph.nodes.items())
    assert "verdict" in "".join(nx.generate_gml(graph))
    assert json.dumps([*graph.nodes.values(), graph.graph], allow_nan=False)


def test_a_users_column_never_passes_for_a_verdict(tmp_path):
    graph = nx.path_graph("AB")
    nx.set_node_attributes(graph, {"A": 2.0, "B": 3.0}, "essential")
    module = active_module(graph, score="essential", alternatives=True)
    assert {"essential": True, "essential (2)": 2.0}.items() <= module.to_networkx().nodes["A"].items()
    row, _ = table(saved(module, tmp_path, "tsv"))
    assert (row["essential"], row["essential (2)"]) == ("true", "3")


def test_a_table_has_these_columns_only_if_they_were_asked_for(tmp_path):
    assert not {*OURS, "random_frequency"} & table(saved(example("modules"), tmp_path, "tsv"))[0].keys()
    nothing_to_replace = steiner_tree(nx.path_graph("AB"), ["A", "B"], alternatives=True)
    assert told(nothing_to_replace, tmp_path) == {"A": {"essential": "true"}, "B": {"essential": "true"}}
