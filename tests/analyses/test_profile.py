import json
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from cytomine import read_network
from cytomine.analyses import profile_distances, profile_search
from cytomine.analyses.info import describe
from cytomine.cli.info_text import info_text
from cytomine.network import Network


def network_of(graph, seed=0, **columns):
    """With its nodes and edges shuffled, and with loops and repeated edges."""
    r = random.Random(seed)
    nodes, edges = list(graph), [r.sample(edge, 2) for edge in graph.edges]
    edges += [edge[::-1] for edge in edges[:3]] + [[node, node] for node in nodes[:2]]
    r.shuffle(nodes)
    r.shuffle(edges)
    number, names = {node: at for at, node in enumerate(nodes)}, [f"{node:05}" for node in nodes]
    u, v = (np.array([number[edge[end]] for edge in edges], np.int32) for end in (0, 1))
    columns = {name: [cell(node) for node in nodes] for name, cell in columns.items()}
    return Network(
        title="t",
        names=names,
        keys=names,
        sources=u,
        targets=v,
        edge_keys=range(len(u)),
        node_columns=columns,
    )


def random_graphs():
    for seed in range(12):
        r = random.Random(seed)
        count = r.randint(6, 150)
        yield nx.gnm_random_graph(count, int(count * r.uniform(0.6, 2.5)), seed=seed)
        yield nx.barabasi_albert_graph(count, r.randint(1, 2), seed=seed)
    yield from (
        nx.path_graph(3),
        nx.path_graph(70),
        nx.cycle_graph(65),
        nx.star_graph(64),
        nx.complete_graph(5),
    )
    yield nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 8))


def largest(graph):
    return graph.subgraph(max(nx.connected_components(graph), key=lambda c: (len(c), -min(c)))).copy()


def diameters(graph):
    whole = largest(graph)
    inner = whole.subgraph(node for node, degree in whole.degree if degree > 1).copy()
    return {"diameter": nx.diameter(whole), "diameter_without_leaves": nx.diameter(inner)}


@pytest.fixture(params=[1, 64], ids=["one source at a time", "64 at a time"])
def searches(request, monkeypatch):
    """Sets how many searches each part of the profile may make."""

    def allow(lengths, diameter):
        monkeypatch.setattr(profile_distances, "_STEPS_FOR_LENGTHS", lengths)
        monkeypatch.setattr(profile_distances, "_STEPS_FOR_DIAMETER", diameter)

    monkeypatch.setattr(profile_search.Connected, "plan", lambda _, steps: (request.param, steps))
    monkeypatch.setattr(profile_search, "_NARROW", 4)
    return allow


def test_the_profile_equals_networkx():
    for graph in random_graphs():
        info = describe(network_of(graph))
        assert {row["degree"]: row["nodes"] for row in info["degrees"]} == Counter(
            dict(graph.degree).values()
        )
        hubs = sorted(graph.degree, key=lambda pair: (-pair[1], pair[0]))[:10]
        assert [(int(hub["name"]), hub["degree"]) for hub in info["hubs"]] == [hub for hub in hubs if hub[1]]
        for key, value in diameters(graph).items():
            assert info[key] == {"lower": value, "upper": value}
        lengths = nx.all_pairs_shortest_path_length(largest(graph))
        pairs = Counter(length for a, row in lengths for b, length in row.items() if a < b)
        paths = info["path_lengths"]
        assert paths["exact"] and {row["length"]: row["pairs"] for row in paths["lengths"]} == pairs
        assert paths["mean"] == pytest.approx(np.mean(list(pairs.elements())))
        assert bool(info["separability"]) == (len({degree for _, degree in graph.degree} - {0}) > 1)
        for row in info["separability"]:
            left = graph.subgraph(node for node, degree in graph.degree if degree <= row["above_degree"])
            assert (row["removed"], row["largest_component"]) == (len(graph) - len(left), len(largest(left)))


def test_bounds_alone_settle_the_diameter(searches):
    searches(lengths=0, diameter=1000)
    for graph in random_graphs():
        info = describe(network_of(graph))
        for key, value in diameters(graph).items():
            assert info[key] == {"lower": value, "upper": value}


def test_with_little_work_the_bounds_hold_and_the_order_of_rows_does_not_matter(searches):
    searches(lengths=0, diameter=0)
    unsettled = 0
    for graph in random_graphs():
        info, shuffled = describe(network_of(graph)), describe(network_of(graph, seed=1))
        first_rows = {"example_names": [], "example_labels": []}
        assert info | first_rows == shuffled | first_rows
        for key, value in diameters(graph).items():
            assert info[key]["lower"] <= value <= info[key]["upper"]
        if info["diameter"]["lower"] < info["diameter"]["upper"]:
            unsettled += 1
            assert "(not settled)" in info_text(info)
    assert unsettled > 3


def test_a_sample_says_so(searches):
    searches(lengths=0, diameter=0)
    info = describe(network_of(nx.cycle_graph(9)))
    assert info["path_lengths"]["lengths"] == [
        {"length": n, "share": 0.25, "pairs": None} for n in range(1, 5)
    ]
    assert not info["path_lengths"]["exact"]
    assert "estimated from a sample of 4 nodes; mean 2.50" in info_text(info)


def test_the_text_names_hubs_by_label():
    text = info_text(describe(network_of(nx.star_graph(3), symbol=lambda node: "UBC" if node == 0 else "")))
    assert text[text.index("Hubs") :] == (
        """\
Hubs          UBC (3), 00001 (1), 00002 (1), 00003 (1)
Diameter      2; 0 without the nodes of degree 1

Distinct neighbours (mean 1.5)
  Degree  Nodes
       1      3  ##############################
       3      1  ##########

Shortest paths (mean 1.50)
  Length  Pairs
       1  50.0%  ##############################
       2  50.0%  ##############################

Without the hubs
  Above degree  Removed  Largest component
             1        1                  1"""
    )


@pytest.mark.parametrize("count", [0, 1, 3])
def test_a_network_without_edges_has_no_distances(count):
    info = json.loads(json.dumps(describe(network_of(nx.empty_graph(count))), allow_nan=False))
    assert (info["diameter"], info["path_lengths"], info["hubs"], info["separability"]) == (
        None,
        None,
        [],
        [],
    )
    assert "Diameter" not in info_text(info)


def test_one_edge_leaves_nothing_without_its_leaves():
    info = describe(network_of(nx.path_graph(2)))
    assert (info["diameter"], info["diameter_without_leaves"]) == ({"lower": 1, "upper": 1}, None)
    assert "Diameter      1\n" in info_text(info)


def test_the_diameter_of_an_interactome_is_settled(shared):
    info = describe(read_network(shared / "data" / "networks" / "robust_BioGRID_symbol.txt.gz"))
    assert (info["diameter"], info["hubs"][0]["label"]) == ({"lower": 8, "upper": 8}, "APP")


@pytest.mark.parametrize("node_count", [2**16, 2**16 + 1])
def test_pairs_are_sorted_at_either_width(node_count):
    last = node_count - 1
    first, second = np.array([[last, 0, last, 1], [last, last, 0, 5]], np.int32)
    pairs = zip(*profile_search.sorted_pairs(first, second, node_count), strict=True)
    assert list(pairs) == [(0, last), (1, 5), (last, 0), (last, last)]
