from itertools import combinations

import networkx
import numpy as np
import pytest

from cytomine import Cytoscape, conserved_patterns
from cytomine.cytoscape.figure import panels
from cytomine.cytoscape.figure.layout import arrange
from tests.cytoscape.examples import mappings_of
from tests.cytoscape.species import check_geometry, figure_of, load_species, mine, of_kind

pytestmark = pytest.mark.usefixtures("no_sockets")


def show(bench, graphs, **options):
    annotation = Cytoscape(bench.url).annotate(conserved_patterns(graphs, **options))
    nodes, edges = figure_of(bench, annotation)
    check_geometry(nodes)
    return annotation, nodes, edges


def names(edges):
    return sorted(tuple(end["name"] for end in edge["ends"]) for edge in edges)


def default_of(bench, annotation, name):
    defaults = bench.style_of(annotation.subnetwork_suid)["defaults"]
    return next(item["value"] for item in defaults if item["visualProperty"] == name)


def test_species_stand_side_by_side_with_their_real_proteins(bench):
    load_species(bench)
    result = mine(bench)
    chosen = next(pattern.id for pattern in result if len(pattern.edges) == 2)
    annotation = Cytoscape(bench.url).annotate(result, pattern=chosen)
    nodes, edges = figure_of(bench, annotation)

    check_geometry(nodes)
    yeast, fly = sorted(of_kind(nodes, "title"), key=lambda node: node["x"])
    assert (yeast["label"], fly["label"], yeast["y"]) == ("yeast", "fly", fly["y"])
    proteins = of_kind(nodes, "protein")
    assert sorted(node["label"] for node in proteins) == ["FA1", "FA2", "FB", "FC", "YA", "YB", "YC"]
    assert names(edges) == [("fA1", "fB"), ("fA2", "fB"), ("fB", "fC"), ("yA", "yB"), ("yB", "yC")]
    assert len({(node["group"], node["colour"]) for node in proteins}) == 3
    assert len({node["colour"] for node in proteins}) == 3
    assert "2 edges in 2 of 3 networks" in of_kind(nodes, "caption")[0]["label"]
    assert default_of(bench, annotation, "EDGE_TARGET_ARROW_SHAPE") == "NONE"
    columns = {*bench.column_types(annotation.subnetwork_suid, "node"), "interaction", "bend"}
    mappings = mappings_of(bench.style_of(annotation.subnetwork_suid))
    assert {mapping["mappingColumn"] for mapping in mappings.values()} <= columns


def test_indirect_interactions_are_dashed_and_name_the_protein_between(bench):
    graphs = [networkx.Graph([("a", "b")]), networkx.Graph([("a", "x"), ("x", "b")])]
    annotation, _, edges = show(bench, graphs, indirect=True)
    assert sorted((edge["interaction"], edge.get("via")) for edge in edges) == [
        ("direct", None),
        ("indirect", "x"),
    ]
    dashes = mappings_of(bench.style_of(annotation.subnetwork_suid))["EDGE_LINE_TYPE"]
    assert (dashes["mappingColumn"], dashes["map"]) == (
        "interaction",
        [{"key": "indirect", "value": "EQUAL_DASH"}],
    )
    assert bench.roles(annotation.network_suids[1], "conserved") == {
        "a": "member",
        "b": "member",
        "x": "connector",
    }


def test_directed_edges_have_arrows_that_point_their_way(bench):
    arcs = [("c", "b"), ("b", "a"), ("a", "a")]
    annotation, _, edges = show(bench, [networkx.DiGraph([*arcs, ("a", "b")]), networkx.DiGraph(arcs)])
    assert names(edges) == sorted(arcs * 2)
    assert default_of(bench, annotation, "EDGE_TARGET_ARROW_SHAPE") == "DELTA"
    rows = bench.rows(annotation.network_suid, "edge")
    assert [row["name"] for row in rows if not row["cytomine::conserved chosen"]] == ["a (interacts with) b"]


def test_an_edge_between_paralogs_bends_clear_of_their_stack(bench):
    graphs = [networkx.complete_graph(["a1", "a2", "a3"]), networkx.Graph([("b", "b")])]
    _, _, edges = show(bench, graphs, orthologs=dict.fromkeys(["a1", "a2", "a3", "b"], "G"))
    bent = [edge for edge in edges if "bend" in edge]
    assert (len(edges), len(bent)) == (4, 3)
    for edge in bent:
        source, target = (complex(end["x"], end["y"]) for end in edge["ends"])
        cos, sin, ratio = map(float, edge["bend"].split(","))
        aside = source + (target - source) * complex(cos, sin) * ratio - (source + target) / 2
        assert abs(aside.imag) < 0.01
        assert abs(aside.real) > edge["ends"][0]["width"]


def test_many_networks_wrap_and_are_capped(standin_bench):
    annotation, nodes, _ = show(standin_bench, {f"cell {i}": networkx.path_graph("abc") for i in range(30)})
    titles = of_kind(nodes, "title")
    assert (len({node["x"] for node in titles}), len({node["y"] for node in titles})) == (8, 3)
    for text in (str(annotation), of_kind(nodes, "caption")[0]["label"]):
        assert "first 24 of its 30 networks" in text


@pytest.mark.parametrize(
    "graph", [networkx.barabasi_albert_graph(500, 2, seed=1), networkx.complete_graph(50)]
)
def test_a_giant_pattern_is_cut_to_a_connected_core(bench, graph):
    annotation, nodes, edges = show(bench, {"a": graph, "b": graph.copy()})
    core = networkx.Graph(names(edges))
    assert networkx.is_connected(core)
    assert len(core) <= panels.MOST_GROUPS
    assert panels.MOST_GROUPS < core.size() <= panels.MOST_PAIRS
    assert core.size() == graph.subgraph(map(int, core)).size()
    assert f"core of {core.size()} of its {graph.size():,} edges" in str(annotation)
    assert {node["colour"] for node in of_kind(nodes, "protein")} == {"plain"}


def test_a_large_family_is_cut_but_every_edge_of_the_pattern_stays(bench):
    large = networkx.Graph([*((f"A{i}", b) for i in range(30) for b in ("B1", "B2")), ("A99", "C")])
    small = networkx.Graph([("A", "B"), ("A", "C")])
    annotation, nodes, edges = show(bench, [large, small], orthologs={n: n[0] for n in [*large, *small]})
    assert ("A99", "C") in names(edges)
    assert [node["label"] for node in of_kind(nodes, "more")] == ["+26"]
    assert "best-connected paralogs" in str(annotation)


def test_no_panel_is_begun_past_the_limit_on_interactions(bench, monkeypatch):
    monkeypatch.setattr(panels, "MOST_LINKS", 5)
    annotation, _, edges = show(bench, {title: networkx.path_graph("abc") for title in "pqrst"})
    assert len(edges) == 6
    assert "first 3 of its 5" in str(annotation)


def test_long_labels_are_shortened_and_names_kept(bench):
    name = "=" + "x" * 200 + '"<b>1'
    _, nodes, _ = show(bench, {f"{'t' * 200}{i}": networkx.Graph([(name, "b")]) for i in range(2)})
    assert len({node["label"] for node in of_kind(nodes, "title")}) == 2
    assert all(len(node["label"]) <= 40 for node in nodes if node["kind"] != "caption")
    assert name in {node["name"] for node in nodes}


@pytest.mark.parametrize(
    "graph", [networkx.star_graph(9), networkx.complete_graph(5), networkx.wheel_graph(7)]
)
def test_no_edge_of_a_small_pattern_passes_behind_a_box(graph):
    sizes = np.array([(60.0 + 10 * (node % 3), 26.0 + 32 * (node % 2)) for node in graph])
    centres = arrange(sizes, np.array(graph.edges))
    for u, v in graph.edges:
        along = np.linspace(centres[u], centres[v], 200)
        for box in set(graph) - {u, v}:
            assert not (np.abs(along - centres[box]) < sizes[box] / 2).all(axis=1).any()
    for a, b in combinations(graph, 2):
        assert (np.abs(centres[a] - centres[b]) > (sizes[a] + sizes[b]) / 2).any()
