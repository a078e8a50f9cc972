import numpy as np
import pytest

from cytomine import Cytoscape, Network
from cytomine.cytoscape import upload
from cytomine.cytoscape.cell_types import typed
from tests.cytoscape.examples import CHOSEN, ROLE, tree_of


def file_tree(names=("A", "X", "B", "Y"), **columns):
    """The path through X, by the second of two parallel edges, in a network that is not in Cytoscape."""
    network = Network(
        title="genes.tsv",
        names=names,
        keys=range(4),
        sources=np.array([0, 0, 1, 3], dtype=np.int32),
        targets=np.array([1, 1, 2, 3], dtype=np.int32),
        edge_keys=range(4),
        **columns,
    )
    return tree_of(network, [1, 2])


@pytest.mark.parametrize(
    ("column", "kind", "values"),
    [
        (["1", "", "-3"], "Integer", {0: 1, 2: -3}),
        (["3000000000", None], "Long", {0: 3_000_000_000}),
        (["0.5", "NA", "1E-8", "2"], "Double", {0: 0.5, 2: 1e-8, 3: 2.0}),
        ([np.float32(0.5), float("nan")], "Double", {0: 0.5}),
        (["TRUE", False], "Boolean", {0: True, 1: False}),
        (["007", "8"], "String", {0: "007", 1: "8"}),
        (["1", "inf"], "String", {0: "1", 1: "inf"}),
        (["NA", "TP53"], "String", {0: "NA", 1: "TP53"}),
        ([("a", 1), None], "String", {0: ["a", "1"]}),
    ],
)
def test_column_types(column, kind, values):
    assert typed(column)[:2] == (kind, values)


def test_a_file_is_loaded_with_its_columns(bench):
    tree = file_tree(
        node_columns={"p/value": ["0.1", "", "0.3", "1"], "Name": list("wxyz"), "selected": ["no"] * 4},
        edge_columns={"3": ["900", "800", "700", ""], "interaction": ["pp", "pd", "pp", "pp"]},
    )
    annotation = Cytoscape(bench.url).annotate(tree)
    suid = annotation.network_suid

    assert (annotation.warnings, bench.current()) == ((), suid)
    assert "loaded 'genes.tsv'" in str(annotation)
    assert bench.style_of(suid)["title"].startswith("cytomine steiner")
    assert bench.column_types(suid, "edge")["3"] == "Integer"
    assert {r["name"]: (r.get("p/value"), r["Name 2"], r.get(ROLE)) for r in bench.rows(suid, "node")} == {
        "A": (0.1, "w", "terminal"),
        "X": (None, "x", "connector"),
        "B": (0.3, "y", "terminal"),
        "Y": (1.0, "z", None),
    }
    chosen = {row["name"]: row["3"] for row in bench.rows(suid, "edge") if row[CHOSEN]}
    assert chosen == {"A (pd) X": 800, "X (pp) B": 700}


def test_the_columns_of_an_export_are_not_doubled(bench):
    names = ["r1", "r2", "r3", None]
    edges = {"name": names, "shared name": names, "interaction": ["pp"] * 4, "shared interaction": ["pp"] * 4}
    desktop = Cytoscape(bench.url)
    annotation = desktop.annotate(file_tree(node_columns={"shared name": list("AXBY")}, edge_columns=edges))
    pulled = desktop.pull(annotation.network_suid)
    assert sorted(pulled.edge_columns["name"]) == ["Y (pp) Y", "r1", "r2", "r3"]
    assert not [name for name in (*pulled.node_columns, *pulled.edge_columns) if name.endswith(" 2")]


def test_nodes_of_one_name_stay_apart(bench):
    suid = Cytoscape(bench.url).annotate(file_tree(names=["1", "1", "1", ""])).network_suid
    assert bench.roles(suid) == {"0": "terminal", "1": "connector", "2": "terminal"}


def test_the_same_network_is_loaded_once_while_it_is_whole(bench):
    desktop = Cytoscape(bench.url)
    suid = desktop.annotate(file_tree()).network_suid
    counts = len(bench.get("networks")), len(bench.get("styles"))
    assert desktop.annotate(file_tree()).network_suid == suid
    assert (len(bench.get("networks")), len(bench.get("styles"))) == counts

    assert desktop.annotate(file_tree(edge_columns={"w": list("1234")})).network_suid != suid
    bench.send("DELETE", "networks", suid, "nodes", bench.node_suids(suid)["Y"])
    assert desktop.annotate(file_tree()).network_suid != suid


def test_only_a_small_network_is_drawn(standin, monkeypatch):
    desktop, networks = Cytoscape(standin.url), standin.session.networks
    assert networks[desktop.annotate(file_tree()).network_suid].view.layouts == ["force-directed"]
    monkeypatch.setattr(upload, "LARGEST_DRAWN", 5)
    annotation = desktop.annotate(file_tree(names="PQRS"))
    assert networks[annotation.network_suid].view is None
    assert standin.session.current.suid == annotation.subnetwork_suid


@pytest.mark.parametrize(
    "declared",
    [{}, {"directed": False}, {"directed": True, "_group_column": "reactions", "_identifier_column": "ids"}],
)
def test_what_the_format_declared_comes_back_with_a_pull(standin, declared):
    desktop = Cytoscape(standin.url)
    tree = file_tree(node_columns={"reactions": list("PQRS"), "ids": list("pqrs")}, **declared)
    pulled = desktop.pull(desktop.annotate(tree).network_suid)
    for field in ("directed", "_group_column", "_identifier_column"):
        assert getattr(pulled, field) == declared.get(field)
