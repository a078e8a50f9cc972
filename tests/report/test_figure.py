import json
import re
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest

import cytomine
from cytomine.looks import load_look
from cytomine.report import excerpt
from cytomine.report.lettering import lines_of, width_of
from cytomine.report.scene import scene_of
from cytomine.report.svg import svg_of
from tests.report.answers import RUNS, answer, spanning, symbols

SVG = "{http://www.w3.org/2000/svg}"


def drawn(result):
    return ElementTree.fromstring(svg_of(result).encode())


def marks(svg, kind):
    return svg.findall(f".//*[@class='{kind}']")


def texts(element):
    return [text.text for text in element.iter(f"{SVG}text")]


def legend(name):
    return texts(marks(drawn(answer(name)), "legend")[0])


@pytest.mark.parametrize("name", RUNS)
def test_every_answer_is_drawn_whole_in_plain_svg_and_alike_when_stored(name):
    result = answer(name)
    text, scene = svg_of(result), scene_of(result)
    svg = ElementTree.fromstring(text.encode())
    assert len(marks(svg, "node")) == len(scene.nodes) == len(scene.positions)
    assert len(marks(svg, "edge")) == len(scene.edges)
    kinds = {"svg", "g", "title", "text", "rect", "ellipse", "circle", "polygon", "polyline", "path"}
    assert {element.tag.removeprefix(SVG) for element in svg.iter()} <= kinds
    assert not {"style", "id", "href", "onerror"} & {key for element in svg.iter() for key in element.attrib}
    assert not re.search(r"\bnan\b|\binf\b", text)
    assert svg_of(json.loads(json.dumps(result))) == text


def test_roles_have_the_shapes_and_borders_that_cytoscape_gives_them():
    styles = load_look("answer")["role"]["values"]
    elements = {"ELLIPSE": ("ellipse", 0), "DIAMOND": ("polygon", 4), "HEXAGON": ("polygon", 6)}
    for node, (_, shape, label) in zip(
        answer("directed")["nodes"], marks(drawn(answer("directed")), "node"), strict=True
    ):
        style = styles[node["role"]]
        assert (shape.tag.removeprefix(SVG), len(shape.get("points", "").split())) == elements[
            style["NODE_SHAPE"]
        ]
        assert (shape.get("stroke"), label.text) == (style["NODE_BORDER_PAINT"], node["label"])


def test_every_colour_lives_in_the_styles():
    sources = [
        path for path in Path(excerpt.__file__).parent.rglob("*") if path.suffix in (".py", ".css", ".js")
    ]
    assert sources and not [
        p for p in sources if re.search(r"#[0-9a-fA-F]{3,8}\b|rgb\(", p.read_text("utf-8"))
    ]


def test_the_legend_has_only_what_appears():
    assert legend("alone") == ["Gene of interest (terminal)"]
    assert legend("demo") == ["Gene of interest (terminal)", "Connector", "Confidence: 0.88", "0.99"]
    assert {"Neighbour", "Other interaction", "Interaction with a neighbour"} <= set(legend("around"))
    assert {"Root", "Target", "Directed interaction"} <= set(legend("directed"))
    assert {"Members of a complex", "Edge of a local tree", "Not proven optimal."} <= set(legend("groups"))
    assert {"Member, by score: 0", "10"} <= set(legend("modules"))


def test_a_surer_edge_is_wider():
    widths = (float(edge[1].get("stroke-width")) for edge in marks(drawn(answer("demo")), "edge"))
    ordered = [
        width
        for _, width in sorted(zip((e["confidence"] for e in answer("demo")["edges"]), widths, strict=True))
    ]
    assert ordered == sorted(ordered) and ordered[0] < ordered[-1]


def test_an_arrow_ends_at_the_node_that_the_tree_runs_to():
    graph = networkx.DiGraph([("b", "root"), ("b", "c")])
    networkx.set_edge_attributes(graph, {("b", "root"): "pp", ("b", "c"): "pd"}, "interaction")
    result = cytomine.steiner_tree(graph, ["c"], root="root", directed=True).to_dict()
    svg = drawn(result)
    x = {node[2].text: float(node[2].get("x")) for node in marks(svg, "node")}
    tips = sorted((float(e[2].get("points").split(",")[0]), e[2].get("fill")) for e in marks(svg, "edge"))
    assert x["root"] < tips[0][0] < x["b"] < tips[1][0] < x["c"]
    assert [fill == load_look("report")["paper"] for _, fill in tips] == [True, False]


def test_a_curve_rises_with_its_cost_and_modules_are_captioned():
    heights = [float(point[-1].get("cy")) for point in marks(drawn(answer("curve")), "point")]
    assert len(heights) == 7 and heights == sorted(heights, reverse=True)
    assert "Not proven, with its bound" in texts(drawn(answer("he-singh")))
    assert {"Module 1: score 18.5", "Module 2: score 5"} <= set(texts(drawn(answer("modules"))))


def test_nodes_of_one_name_stay_apart():
    graph = networkx.path_graph([1, "x", "1"])
    scene = scene_of(cytomine.steiner_tree(graph, list(graph)).to_dict())
    assert len({end for edge in scene.edges for end in edge.pair}) == 3


def test_a_large_tree_keeps_every_node_in_its_scene_and_is_drawn_by_its_trunk(monkeypatch):
    monkeypatch.setattr(excerpt, "TRUNK_NODES", 30)
    result = spanning(symbols(networkx.barabasi_albert_graph(3000, 1, seed=1)))
    rows = {}
    for x, y in scene_of(result).positions:
        rows.setdefault(y, []).append(x)
    assert sum(map(len, rows.values())) == 3000
    assert all(b - a >= 75 for row in rows.values() for a, b in networkx.utils.pairwise(sorted(row)))
    svg = drawn(result)
    counts = (text.partition(" +")[2] for node in marks(svg, "node") for text in texts(node))
    beyond = sum(int(count.replace(",", "")) for count in counts if count)
    assert (len(marks(svg, "node")), len(marks(svg, "edge")), beyond) == (30, 29, 2970)
    assert "30 most central of 3,000" in " ".join(texts(svg))


def test_a_chain_of_hubs_stays_legible_and_owns_up_to_hidden_edges():
    hubs = networkx.path_graph(10)
    hubs.add_edges_from((leaf % 10, leaf) for leaf in range(10, 270))
    svg = drawn(spanning(symbols(hubs)))
    assert float(svg.get("width")) < 1900 and "pass behind" in " ".join(texts(svg))
    assert "pass behind" not in " ".join(legend("demo"))


def test_what_else_is_left_out_is_said(monkeypatch):
    monkeypatch.setattr(excerpt, "MOST_NEIGHBOURS", 2)
    roles = Counter(
        node.role for node in excerpt.excerpt_of(scene_of(answer("around")), is_pattern=False)[0].nodes
    )
    assert roles["neighbour"] == 2 and "the 2 with the most contacts" in " ".join(legend("around"))
    monkeypatch.setattr(excerpt, "MOST_OTHER_EDGES", 1)
    assert "Neighbour" not in legend("around") and "too many" in " ".join(legend("around"))
    monkeypatch.setattr(excerpt, "MOST_PATTERN_NODES", 8)
    assert "4 of 9 nodes" in " ".join(legend("hostile patterns"))


def test_a_long_label_is_broken_and_then_cut():
    assert lines_of("9606.ENSP00000269305") == ["9606.ENSP00000269305"]
    assert lines_of("serine/threonine-protein kinase mTOR") == ["serine/threonine-protein", "kinase mTOR"]
    lines = lines_of("腫" * 100_000)
    assert len(lines) == 3 and lines[-1].endswith("…") and max(map(width_of, lines)) <= 150


def test_the_picture_in_the_manual_is_that_of_the_demo():
    picture = ElementTree.parse(Path(__file__).parents[2] / "docs" / "demo.svg").getroot()
    assert texts(picture) == texts(drawn(answer("demo"))), "docs/architecture.md says how to remake it"
