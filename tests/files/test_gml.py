import gzip

import networkx as nx
import pytest

from cytomine.errors import InputError
from cytomine.files import read_network, read_table
from tests.files.views import cells, edges, read_names

GML = """graph [
  directed 1
  node [ id 7 label "A" score 0.5 ]
  node [ id -2 label "B" ]
  node [ id 3 label "A" ]
  edge [ source 7 target -2 weight 1e-3 ]
  edge [ source 7 target -2 ]
  edge [ source 3 target 3 ]
]
"""


def test_repeated_labels_parallel_edges_and_loops_are_kept(save):
    network = read_network(save(GML))
    assert (network.title, network.directed, network.warnings) == ("input.txt", True, ())
    assert (network.names, network.keys) == (["A", "B", "A"], ["A #7", "B", "A #3"])
    assert (list(network.sources), list(network.targets)) == ([0, 0, 2], [1, 1, 2])
    assert cells(network.node_columns) == {"score": ["0.5", None, None]}
    assert cells(network.edge_columns) == {"weight": ["1e-3", None, None]}


@pytest.mark.parametrize(
    "content",
    [
        GML.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(GML.encode("utf-8-sig")),
        'Creator "x" Version 1.0 ' + GML.replace("\n", " ").replace(" [ ", "[").replace(" ]", "]"),
        "# made by hand\n\n" + GML.replace("\n", ' # a "remark ]\n').replace(" [", "\n["),
        GML.upper(),
        GML + 'Title "after the graph"',
    ],
    ids=range(6),
)
def test_ways_of_saving(save, content):
    assert edges(read_network(save(content))) == "A-B A-B A-A"


@pytest.mark.parametrize(
    ("node", "name"),
    [
        ('name "from igraph"', "from igraph"),
        ('label "" name "B"', "B"),
        ('LabelGraphics [ text "from\n yEd" fontSize 12 ]', "from yEd"),
        ("", "1"),
        ("label 007", "007"),
        ('label "&quot;&#946;&#x3b1;&auml;&amp;lt; R&D &notch;"', '"βαä&lt; R&D &notch;'),
        (r'label "a \"b\" c"', 'a "b" c'),
        (r'label "C:\"', "C:\\"),
        ('label "[a] # b"', "[a] # b"),
    ],
)
def test_names(save, node, name):
    assert read_network(save(f"graph [ node [ id 1 {node} ] ]")).names == [name]


def test_a_key_is_never_another_nodes_label(save):
    network = read_network(save(GML.replace('"B"', '"A #7"')))
    assert len(set(network.keys)) == 3


def test_of_a_drawing_only_the_position_is_kept(save):
    drawing = 'graphics [ x 1.5 y 2 fill "#FF0000" Line [ point [ x 9 y 9 ] ] ] data [ go [ id 5 ] ]'
    network = read_network(save(f"graph [ node [ id 1 {drawing} ] ]"))
    assert cells(network.node_columns) == {"x": ["1.5"], "y": ["2"], "data.go.id": ["5"]}


@pytest.mark.parametrize(
    ("start", "directed"),
    [
        ("graph [", None),
        ("graph [ directed 0", False),
        ('Creator "yFiles" graph [ directed 1', True),
        ('Creator "Cytoscape" graph [ directed 1', None),
    ],
)
def test_direction(save, start, directed):
    assert read_network(save(start + " node [ id 1 ] ]")).directed is directed


def test_what_networkx_writes(save):
    graph = nx.relabel_nodes(nx.MultiDiGraph(nx.gnm_random_graph(9, 20, seed=1)), lambda n: f'β"{n}&')
    graph.add_edges_from(list(graph.edges())[:3])
    terms = [["a", "b", "c"][: 1 + number % 3] for number in range(9)]
    nx.set_node_attributes(graph, dict(zip(graph, terms, strict=True)), "terms")
    network = read_network(save("\n".join(nx.generate_gml(graph))))
    assert edges(network) == " ".join(f"{u}-{v}" for u, v in graph.edges())
    assert network.node_columns["terms"] == terms


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("id 3", "id 7", "line 5: this node repeats the id '7'"),
        ("id 3", "", "line 5: this node has no id"),
        ("target 3", "target 4", "line 8: the target of this edge is '4'"),
        ("target 3", "", "line 8: this edge needs exactly one target"),
        ("directed 1", "directed yes", "line 2: 'directed' is 'yes'"),
        ("3 ]\n]", "3", "line 8: the list 'edge' is never closed"),
        ("3 ]\n]", "3 ]\n]]", "line 9: this ] closes no list"),
        ("3 ]\n]", "3 ]\n] graph [ ]", "line 9: a second graph"),
        ("3 ]\n]", "3 ]\n] edge [ ]", "line 9: this edge is outside the graph"),
        ('"B"', '"B" node [ id 9 ]', "line 4: this node is inside another node"),
        ("score 0.5", "score", "line 3: 'score ]' is not a key with a value"),
        ("score 0.5", "score #high", "line 3: 'score #high ]' is not a key with a value"),
        ("score 0.5", "a [ " * 10**5, "line 3: lists are nested deeper than the limit of 32"),
        (GML, "graph [ ]", "has no nodes"),
    ],
    ids=lambda value: value[:20],
)
def test_errors(save, old, new, message):
    with pytest.raises(InputError, match=message):
        read_network(save(GML.replace(old, new)))


@pytest.mark.parametrize("read", [read_names, read_table])
def test_it_is_no_table(save, read):
    with pytest.raises(InputError, match="is a network in GML, not a table"):
        read(save(GML))


def test_thiamine_pathways(shared):
    networks = [read_network(path) for path in sorted((shared / "data/conserved/thiamine-gml").iterdir())]
    assert all(network.directed and len(set(network.keys)) == network.node_count for network in networks)
    pairs = {
        (n.names[u], n.names[v]) for n in networks[1:] for u, v in zip(n.sources, n.targets, strict=True)
    }
    assert (len(networks), len(pairs)) == (13, 19)
