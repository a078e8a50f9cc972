import csv
import json
import math
import re
from dataclasses import replace

import networkx as nx
import openpyxl
import pytest
from ndex2.cx2 import RawCX2NetworkFactory

import cytomine
from cytomine.conservation import description
from cytomine.files.writers import excel
from cytomine.files.writers.cells import distinct
from cytomine.looks import load_look
from tests.results.examples import KINDS, example, saved


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="," if path.suffix == ".csv" else "\t"))


def workbook(result, folder):
    sheets = {}
    for sheet in openpyxl.load_workbook(saved(result, folder, "xlsx")):
        header, *rows = sheet.values
        sheets[sheet.title] = [dict(zip(header, row, strict=True)) for row in rows]
    return sheets


@pytest.mark.parametrize("kind", ["steiner", "forest", "directed", "curve", "modules", "twins"])
def test_the_values_in_the_json_add_up_to_the_objective(kind):
    answer = example(kind).to_dict()
    assert answer["version"] == cytomine.__version__ and answer["network_size"] == {"nodes": 10, "edges": 11}
    for tree in (answer, *answer.get("curve", ()), *answer.get("modules", ())):
        cost = sum(item.get("cost", 0) for item in (*tree["nodes"], *tree["edges"]))
        score = sum(node.get("score", 0) for node in tree["nodes"])
        assert tree["objective"] == pytest.approx(score - cost if answer["maximises"] else cost)


def test_the_json_has_confidences_keys_and_typed_columns():
    assert example("steiner").to_dict()["edges"][0] == {
        **{"source": "A", "target": "B", "interaction": "binds"},
        **{"cost": -math.log(0.9), "confidence": 0.9},
    }
    assert [(e["source_key"], e["target_key"]) for e in example("twins").to_dict()["edges"]] == [
        ("A", "C"),
        ("C", "D"),
    ]
    assert [node["columns"] for node in example("modules").to_dict()["nodes"]] == [
        {"fold": 3.5, "note": "kinase", "id": "000", "change": -1.5},
        {"fold": 2.0, "note": None, "id": "002", "change": 2.0},
    ]


def test_odd_cells_of_a_table_become_json(tmp_path):
    (tmp_path / "t.tsv").write_text("gene\tp\tcount\tsymbol2\nA\tInf\t3\tNA\nB\tNaN\t4.0\tTP53\n")
    tree = cytomine.steiner_tree(nx.path_graph("ABC"), ["A", "C"], node_table=tmp_path / "t.tsv")
    assert json.dumps([list(node["columns"].values()) for node in tree.to_dict()["nodes"]]) == (
        '[["Inf", 3, "NA"], [null, 4, "TP53"], [null, null, null]]'
    )


def test_a_curve_gives_each_nodes_columns_once():
    graph = nx.path_graph("ABCDE")
    nx.set_node_attributes(graph, dict(zip("ABCDE", [5, -9, 2, 2, 2], strict=True)), "fold")
    answer = cytomine.heaviest_ktree(graph, [1, 2, 3], score="fold").to_dict()
    told = [
        node["name"] for tree in (answer, *answer["curve"]) for node in tree["nodes"] if "columns" in node
    ]
    assert told == ["C", "D", "E", "A"]


@pytest.mark.parametrize("extension", ["tsv", "csv"])
def test_the_table_of_a_tree(extension, tmp_path):
    rows = table(saved(example("modules"), tmp_path, extension))
    assert [(row["module"], row["name"], row["role"], row["tree_neighbours"]) for row in rows] == [
        ("1", "A", "member", "C"),
        ("1", "C", "member", "A"),
        ("2", "I", "member", "H"),
        ("2", "F", "member", "H"),
        ("2", "H", "connector", "F; I"),
    ]
    assert (rows[0]["change"], rows[-1]["score"], rows[-1]["id"]) == ("-1.5", "-0.25", "007")


def test_the_table_of_patterns(tmp_path):
    _, row = table(saved(example("conserved"), tmp_path, "tsv"))
    expected = {"pattern": "2", "support": "2", "nodes": "3", "edges": "2", "networks": "human; worm"}
    assert (expected | {"interactions": "OGA - OGB; OGB - OGC", "whole": "true"}).items() <= row.items()
    assert float(row["log10_p"]) == round(example("conserved")[1].log10_p, 3) < 0


def test_only_a_csv_that_needs_it_has_a_byte_order_mark(tmp_path):
    greek = cytomine.steiner_tree(nx.path_graph(["β-catenin", "APC"]), ["β-catenin", "APC"])
    assert saved(greek, tmp_path, "csv").read_bytes().startswith(b"\xef\xbb\xbfname,")
    assert saved(greek, tmp_path, "tsv").read_bytes().startswith(b"name\t")
    assert saved(example("alone"), tmp_path, "csv").read_bytes().startswith(b"name,")


@pytest.mark.parametrize(
    ("kind", "more"),
    [
        ("steiner", ["Nodes", "Edges", "Groups", "Complexes"]),
        ("curve", ["Nodes", "Edges", "Curve"]),
        ("modules", ["Nodes", "Edges", "Modules"]),
        ("conserved", ["Patterns", "Proteins", "Suggestions", "Networks", "Sharing"]),
        ("by name", ["Patterns", "Networks", "Sharing"]),
    ],
)
def test_a_workbook_has_the_sheets_that_apply_and_the_warnings(kind, more, tmp_path):
    sheets = workbook(example(kind), tmp_path)
    assert list(sheets) == [*more, "Run"] and all(sheets.values())
    assert [row["value"] for row in sheets["Run"] if row["field"] == "warning"] == list(
        example(kind).warnings
    )


def test_a_workbooks_cells(tmp_path):
    sheets = workbook(example("curve"), tmp_path)
    assert [(row["k"], row["objective"], row["members"]) for row in sheets["Curve"][:2]] == [
        (1, 3.5, "A"),
        (2, 5.5, "A; C"),
    ]
    assert {"field": "status", "value": "optimal"} in sheets["Run"]
    sheets = workbook(example("conserved"), tmp_path)
    assert [row["name"] for row in sheets["Proteins"] if row["pattern"] == 1] == ["E", "F", "e", "f"]
    assert [(row["name"], row["annotation"], row["donors"]) for row in sheets["Suggestions"]] == [
        ("a", "repair", "A in human")
    ]


@pytest.mark.parametrize("most_in_memory", [0, 2000])
def test_excels_limits_are_kept_and_told(most_in_memory, tmp_path, monkeypatch, caplog):
    long = "🧬" * 20_000
    graph = nx.Graph([(long, "<r>&</r>"), *((f"a{n}", f"b{n}") for n in range(50))])
    found = cytomine.conserved_patterns({"<r>&</r>": graph, "two": graph.copy()})
    monkeypatch.setattr(excel, "_MOST_PATTERNS_IN_MEMORY", most_in_memory)
    sheets = workbook(found, tmp_path)
    (cut,) = [row["members"] for row in sheets["Patterns"] if "🧬" in row["members"]]
    assert len(cut.encode("utf-16-le")) // 2 in (32_766, 32_767) and cut.endswith("🧬…")
    assert "<r>&</r>" in [row["name"] for row in sheets["Networks"]]
    monkeypatch.setattr(excel, "MOST_ROWS", 40)
    sheets = workbook(found, tmp_path)
    assert len(sheets["Patterns"]) == 39
    assert any("Patterns ends at Excel's limit of 40 rows" in str(row["value"]) for row in sheets["Run"])
    assert "limit of 40 rows" in caplog.text and "2 cells cut short" in caplog.text


def test_the_report_gets_the_first_patterns_and_the_shown_one():
    graph = nx.Graph((f"a{n}", f"b{n}") for n in range(9))
    groups = {node: node.upper() for node in graph}
    found = cytomine.conserved_patterns({"one": graph, "two": graph.copy()}, orthologs=groups, pattern=7)
    patterns, excerpt = found.to_dict()["patterns"], description.excerpt(found, 2)
    assert excerpt == found.to_dict() | {"patterns": [*patterns[:2], patterns[6]]}
    assert found[6]._repr_html_() == found._repr_html_() != found[0]._repr_html_()


def test_sif_tells_the_trees_edges_from_the_others_and_keeps_lone_nodes(tmp_path):
    lines = saved(example("steiner"), tmp_path, "sif").read_text().splitlines()
    assert {"A\tbinds\tB", "A\tinduced\tC", "F\tneighbour\tH"} <= set(lines)
    assert saved(example("forest"), tmp_path, "sif").read_text().endswith("\nF\n")
    assert saved(example("twins"), tmp_path, "sif").read_text() == "A\tbinds\tA (2)\nA (2)\tbinds\tD\n"


def test_a_directed_tree_is_written_as_it_runs(tmp_path):
    tree = cytomine.steiner_tree(nx.Graph(["AB", "BC"]), ["A"], root="C", directed=True)
    assert set(nx.read_graphml(saved(tree, tmp_path, "graphml")).edges) == {("C", "B"), ("B", "A")}
    assert "C\tinteracts with\tB\n" in saved(tree, tmp_path, "sif").read_text()


@pytest.mark.parametrize("kind", KINDS)
def test_sif_graphml_and_cx2_show_the_same_graph(kind, tmp_path):
    graph = nx.read_graphml(saved(example(kind), tmp_path, "graphml"))
    lines = [line.split("\t") for line in saved(example(kind), tmp_path, "sif").read_text().splitlines()]
    assert {name for line in lines for name in line[::2]} == set(graph)
    assert [graph.has_edge(*line[::2]) for line in lines if len(line) == 3] == [True] * len(graph.edges)
    network = RawCX2NetworkFactory().get_cx2network(str(saved(example(kind), tmp_path, "cx2")))
    assert [(node["v"]["name"], node["x"], node["y"]) for node in network.get_nodes().values()] == [
        (node["name"], node["x"], node["y"]) for node in graph.nodes.values()
    ]
    ids = list(graph)
    edges = network.get_edges().values()
    assert [graph.has_edge(ids[edge["s"]], ids[edge["t"]]) for edge in edges] == [True] * len(graph.edges)
    again = RawCX2NetworkFactory().get_cx2network(network.to_cx2())
    assert (again.get_nodes(), again.get_visual_properties()) == (
        network.get_nodes(),
        network.get_visual_properties(),
    )


def test_graphml_has_types_and_says_what_is_proven(tmp_path):
    tree = replace(example("modules"), status="feasible", ending="time limit", bound=9.0)
    path = saved(tree, tmp_path, "graphml")
    graph = nx.read_graphml(path)
    verdict = {"status": "feasible", "objective": tree.objective, "bound": 9.0, "ending": "time limit"}
    assert verdict.items() <= graph.graph.items()
    assert {"module": 2, "score": -0.25, "id (2)": "007"}.items() <= graph.nodes["H"].items()
    assert graph.edges["A", "C"]["chosen"] is True
    other = pytest.importorskip("igraph").Graph.Read_GraphML(str(path))
    assert (other["status"], other.vs["name"], other.ecount()) == ("feasible", list(graph), 3)


TYPES = {"string": str, "double": float, "long": int, "boolean": bool}
VALUES = {
    "NODE_SHAPE": "ellipse|diamond|hexagon|octagon|triangle|parallelogram|vee|rectangle|round-rectangle",
    "LINE_STYLE": "solid|dashed|dotted",
    "BORDER_STYLE": "solid|dashed|dotted|double",
    "ARROW_SHAPE": "none|triangle",
    "COLOR": "#[0-9A-F]{6}",
    "OPACITY": r"1\.0|0\.\d+",
    "WIDTH": r"\d+\.\d+",
    "HEIGHT": r"\d+\.\d+",
    "SIZE": r"\d+",
    "FACE": "{'FONT_FAMILY': 'sans-serif', 'FONT_STYLE': '(normal|italic)', 'FONT_WEIGHT': '(normal|bold)'}",
}


def check_cx2(path):
    """The rules of the specification, and those on which Cytoscape Web's validator insists."""
    descriptor, *blocks = json.loads(path.read_text("ascii"))
    aspects = {name: items for block in blocks for name, items in block.items()}
    assert descriptor == {"CXVersion": "2.0", "hasFragments": False} and len(aspects) == len(blocks)
    first, *listed, last = aspects
    assert (first, listed[0], last) == ("metaData", "attributeDeclarations", "status")
    assert aspects[first] == [{"name": name, "elementCount": len(aspects[name])} for name in listed]
    assert aspects[last][0]["success"] is True
    (declared,), (style,) = aspects["attributeDeclarations"], aspects["visualProperties"]
    for aspect, declarations in declared.items():
        for element in aspects[aspect]:
            for name, value in element.get("v", element).items():
                kind = declarations[name]["d"]
                items = value if kind.startswith("list_of_") else [value]
                assert name != "id" and {type(item) for item in items} <= {TYPES[kind.split("_")[-1]]}
    nodes = {node["id"] for node in aspects["nodes"]}
    assert len({(node["x"], node["y"]) for node in aspects["nodes"]}) == len(nodes) == len(aspects["nodes"])
    assert all({edge["s"], edge["t"]} <= nodes for edge in aspects["edges"])
    looks = [pair for defaults in style["default"].values() for pair in defaults.items()]
    for owner in ("node", "edge"):
        for name, mapping in style[f"{owner}Mapping"].items():
            definition = mapping["definition"]
            assert name.startswith(owner.upper())
            assert declared[f"{owner}s"][definition["attribute"]]["d"] == definition["type"]
            assert all(type(pair["v"]) is TYPES[definition["type"]] for pair in definition.get("map", ()))
            looks += [(name, pair["vp"]) for pair in definition.get("map", ())]
    for name, value in looks:
        assert re.fullmatch(next(VALUES[end] for end in VALUES if name.endswith(end)), str(value))
    return aspects


@pytest.mark.parametrize("kind", KINDS)
def test_cx2_is_valid(kind, tmp_path):
    (facts,) = check_cx2(saved(example(kind), tmp_path, "cx2"))["networkAttributes"]
    answer = example(kind).to_dict()
    assert all(
        facts.get(field) == answer.get(field) for field in ("status", "objective", "bound", "complete")
    )


def test_cx2_has_the_look_of_the_styles(tmp_path):
    (style,) = check_cx2(saved(example("directed"), tmp_path, "cx2"))["visualProperties"]
    colours = style["nodeMapping"]["NODE_BACKGROUND_COLOR"]["definition"]["map"]
    roles = load_look("answer")["role"]["values"]
    assert colours == [{"v": role, "vp": look["NODE_FILL_COLOR"]} for role, look in roles.items()]
    arrows = style["edgeMapping"]["EDGE_TARGET_ARROW_SHAPE"]["definition"]["map"]
    assert {"v": "forward", "vp": "triangle"} in arrows


def test_names_are_made_distinct_without_taking_anothers():
    assert distinct(["x", "x", "x (2)", "x", "", "a\tb"]) == [
        "x",
        "x (3)",
        "x (2)",
        "x (4)",
        "unnamed",
        r"a\tb",
    ]
    assert distinct(["Score", "score"], ["score"], any_case=True) == ["Score (2)", "score (3)"]


@pytest.mark.parametrize("arguments", [("tree.json", "tree.tsv"), (None, None)])
def test_write_result_wants_a_result(arguments):
    with pytest.raises(cytomine.InputError, match="takes the result of an analysis"):
        cytomine.write_result(*arguments)


def test_the_json_of_a_large_tree_has_a_line_for_each_node_and_edge(tmp_path):
    tree = cytomine.steiner_tree(nx.path_graph(3000), [0, 2999])
    text = saved(tree, tmp_path, "json").read_text("utf-8")
    assert json.loads(text) == tree.to_dict()
    assert 6000 < text.count("\n") < 6100
