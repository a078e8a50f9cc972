import json

import networkx as nx
import pytest

from cytomine.errors import InputError
from cytomine.files import read_network
from tests.files.exchange.samples import CYJS
from tests.files.views import cells, edges

GROUPED = json.loads(CYJS)["elements"]
FLAT = GROUPED["edges"] + GROUPED["nodes"]


@pytest.mark.parametrize(
    "document",
    [GROUPED, FLAT, {"elements": FLAT}, {"data": {"about": "x" * 9000}, "elements": GROUPED, "zoom": 1}],
    ids=range(4),
)
def test_shapes_of_the_document(save, document):
    network = read_network(save(json.dumps(document)))
    assert (network.names, edges(network)) == (["TP53", "MDM2", "ATM"], "TP53-MDM2 MDM2-ATM")
    assert (network.directed, network.warnings) == (None, ())


def test_cytoscapes_columns_get_their_real_names_back(save):
    content = CYJS.replace(
        '"name": "TP53"', '"SUID": 1, "name": "9606.X", "display_name": "TP53", "selected": true'
    )
    network = read_network(save(content.replace('"score"', '"stringdb_score"')))
    assert (network.names[0], network.label(0), network.terminals) == ("9606.X", "TP53", ())
    assert (list(network.node_columns), network.confidence_column) == (["display name"], "stringdb::score")


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_what_networkx_writes(save, kind):
    graph = kind([(7157, "NaN"), ("NaN", (0, 1)), ("NaN", (0, 1))])
    graph.add_node(7157, id="other", score=float("nan"), terms=["a", {"b": 1}])
    network = read_network(save(json.dumps(nx.cytoscape_data(graph))))
    assert edges(network) == " ".join(f"{u}-{v}" for u, v in graph.edges())
    assert (network.directed, network.warnings) == (graph.is_directed(), ())
    assert (network.node_columns["score"][0], network.node_columns["terms"][0]) == (None, ["a", '{"b": 1}'])


def test_compound_nodes_positions_and_a_column_called_source(save):
    elements = [
        {"group": "nodes", "data": {"id": "A", "parent": "P", "source": "x", "target": "y"}},
        {"position": {"x": 1, "y": 2}, "data": {"id": "P"}},
    ]
    network = read_network(save(json.dumps(elements)))
    assert (network.names, network.edge_count, cells(network.node_columns)["y"]) == (["A", "P"], 0, [None, 2])
    assert "has groups (1 node, such as 'P')" in network.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"id": "3", ', "", 'line 5: this node has no "id"'),
        (', "target": "3"', "", 'line 8: this edge has no "target"'),
        ('{"data": {"id": "3", "name": "ATM"}}', '{"id": "3"}', 'line 5: this element has no "data"'),
        ('{"data": {"id": "3", "name": "ATM"}}', "3", "line 5: the list of elements holds something other"),
        (CYJS, json.dumps({"data": list(range(3000))}), 'is JSON without "elements"'),
        (CYJS, '[{"data": {"id": "net"}, "elements": []}]', "a list of whole networks"),
    ],
    ids=range(6),
)
def test_errors(save, old, new, message):
    with pytest.raises(InputError, match=message):
        read_network(save(CYJS.replace(old, new)))
