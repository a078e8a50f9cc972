"""CX and CX2."""

import json

import pytest

from cytomine.errors import InputError
from cytomine.files import read_network
from tests.files.exchange.samples import CX, CX2, aspects
from tests.files.views import cells, edges

COLLECTION = aspects(
    ("metaData", []),
    ("nodeAttributes", [{"po": [1, 2], "n": "rank", "v": "1"}, {"po": 99, "n": "of nobody", "v": "x"}]),
    ("nodeAttributes", [{"s": 20, "po": 2, "n": "rank", "v": "5"}, {"s": 10, "po": 1, "n": "own", "v": "x"}]),
    ("edges", [{"@id": 1, "s": 1, "t": 2, "i": "pp"}, {"@id": 2, "s": 2, "t": 3}]),
    ("nodes", [{"@id": 1, "n": "A"}, {"@id": 2, "n": "B"}]),
    ("cartesianLayout", [{"node": 2, "view": 11, "x": 1, "y": 1}, {"node": 2, "view": 21, "x": 2, "y": 2}]),
    ("nodes", [{"@id": 3, "r": "uniprot:P1"}]),
    ("cyTableColumn", [{"applies_to": "node_table", "n": "rank", "d": "integer"}]),
    ("cySubNetworks", [{"@id": 10, "nodes": "all", "edges": ["all"]}, {"@id": 30, "nodes": [], "edges": []}]),
    ("cySubNetworks", [{"@id": 20, "nodes": [3, 2, 2], "edges": [2]}]),
    ("networkAttributes", [{"n": "name", "v": "collection"}, {"s": 10, "n": "name", "v": "net"}]),
    ("cyNetworkRelations", [{"c": 20, "name": "net"}, {"p": 20, "c": 21, "r": "view", "name": "a view"}]),
    ("cyViews", [{"@id": 11, "s": 10}]),
).replace("]},", "]},\n")


def test_a_collection_is_read_together(save):
    network = read_network(save(COLLECTION))
    assert (edges(network), network.parts) == ("A-B B-uniprot:P1", ("net", "net (2)"))
    assert (network.node_columns["x"], "of nobody" in network.node_columns) == ([None, 1, None], False)
    (notice,) = network.warnings
    assert "holds 2 networks: net (3 nodes, 2 edges), net (2) (2 nodes, 1 edge). All were read" in notice


def test_a_subnetwork_has_its_own_cells_and_layout(save):
    path = save(COLLECTION)
    assert read_network(f"{path}#net").node_columns["rank"] == [1, 1, None]
    network = read_network(f"{path}#2")
    assert (network.title, network.parts, network.warnings) == ("input.txt#net (2)", (), ())
    expected = {"rank": [5, None], "represents": [None, "uniprot:P1"], "x": [2, None], "y": [2, None]}
    assert (cells(network.node_columns), cells(network.edge_columns)) == (expected, {})


@pytest.mark.parametrize(
    ("value", "kind", "cell"),
    [
        (["1", "NaN"], "list_of_double", [1.0, None]),
        ('["a, b","c"]', "list_of_string", ["a, b", "c"]),
        ("false", "boolean", False),
        ("NaN", "string", "NaN"),
        (7, "long", 7),
    ],
)
def test_types(save, value, kind, cell):
    content = CX.replace('"0.5", "d": "double"', f'{json.dumps(value)}, "d": "{kind}", "s": 5')
    assert read_network(save(content)).edge_columns["score"] == [cell, None]


def test_the_limit_on_whole_copies(save):
    copies = [{"@id": number, "nodes": "all", "edges": "all"} for number in range(101)]
    with pytest.raises(InputError, match="more than 100 subnetworks of all its nodes and edges"):
        read_network(save(aspects(("cySubNetworks", copies))))


def test_an_edge_with_the_id_of_another_is_kept(save):
    network = read_network(save(CX.replace('"@id": 1, "s"', '"@id": 0, "s"')))
    assert network.edge_columns["score"] == [0.5, None]
    assert "1 edge with the id of another" in network.warnings[0]


def test_cx2_aliases_and_defaults_in_fragments(save):
    content = aspects(
        ("CXVersion", "2.0"),
        ("attributeDeclarations", [{"nodes": {"name": {"a": "n"}, "n": {"a": "m", "d": "integer", "v": 3}}}]),
        ("nodes", [{"id": 0, "x": 1.5, "y": 2, "v": {"n": "A", "m": 0}}]),
        ("edges", [{"id": 0, "s": 0, "t": 1, "v": []}]),
        ("nodes", [{"id": 1}]),
        ("attributeDeclarations", [{"edges": {"tags": {"d": "list_of_string", "v": ["a"]}}}]),
    )
    network = read_network(save(content))
    assert (edges(network), cells(network.edge_columns)) == ("A-node 1", {"tags": [["a"]]})
    assert cells(network.node_columns) == {"n": [0, 3], "x": [1.5, None], "y": [2, None]}


def test_what_ndex2_writes(save):
    import ndex2
    from ndex2.cx2 import NoStyleCXToCX2NetworkFactory

    nice = ndex2.nice_cx_network.NiceCXNetwork()
    first, second = nice.create_node("TP53", "uniprot:P04637"), nice.create_node("MDM2", "uniprot:Q00987")
    nice.set_node_attribute(first, "alias", ["p53", "LFS1"], type="list_of_string")
    nice.set_edge_attribute(nice.create_edge(second, first, "inhibits"), "combined_score", 0.9, type="double")
    for document in (nice.to_cx(), NoStyleCXToCX2NetworkFactory().get_cx2network(nice).to_cx2()):
        network = read_network(save(json.dumps(document)))
        assert (edges(network), network.node_columns["alias"]) == ("MDM2-TP53", [["p53", "LFS1"], None])
        assert cells(network.edge_columns) == {"interaction": ["inhibits"], "combined_score": [0.9]}


@pytest.mark.parametrize("content", [CX, CX2], ids=["CX", "CX2"])
def test_the_status_and_missing_nodes(save, content):
    warned = content.replace('"error": ""', '"error": "Out of time"')
    assert "warning from its writer: 'Out of time'" in read_network(save(warned)).warnings[0]
    with pytest.raises(InputError, match=r"is incomplete: its writer reported an error \('Out of time'\)"):
        read_network(save(warned.replace("true", "false")))
    with pytest.raises(InputError, match="has an edge to '9', which is no node's id"):
        read_network(save(content.replace('"t": 2', '"t": 9')))
