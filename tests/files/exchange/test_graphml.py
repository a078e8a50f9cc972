import networkx as nx
import pytest

from cytomine.analyses.genes.matching import NameIndex
from cytomine.errors import InputError
from cytomine.files import read_network
from tests.files.exchange.samples import GRAPHML
from tests.files.views import cells, edges

YED = """<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d1" yfiles.type="nodegraphics"/><key for="edge" id="d2" yfiles.type="edgegraphics"/>
<graph edgedefault="directed" id="G">
<node id="n0"><data key="d1"><y:ShapeNode><y:Geometry height="30" width="40" x="10" y="5"/>
<y:NodeLabel hasText="false"/><y:NodeLabel>TP53<y:LabelModel>
</y:LabelModel></y:NodeLabel><y:NodeLabel>a remark</y:NodeLabel></y:ShapeNode></data></node>
<node id="n1"><data key="d1"><y:GroupNode><y:NodeLabel>MRN
complex</y:NodeLabel></y:GroupNode></data>
<graph id="n1:">
<node id="n1::n0"><data key="d1">
<y:Label><y:Label.Text><![CDATA[NBN &c;]]></y:Label.Text></y:Label></data></node>
</graph></node>
<edge source="n1::n0" target="n0"><data key="d2"><y:EdgeLabel>activates</y:EdgeLabel></data></edge>
</graph>
<data key="d3"><y:Resources><node id="no node"/></y:Resources></data>
</graphml>"""


def graphml(body, keys="", graph=""):
    return f"<graphml>{keys}<graph {graph}>{body}</graph></graphml>"


def test_yed(save):
    network = read_network(save('<!DOCTYPE graphml SYSTEM "graphml.dtd">' + YED))
    assert (network.names, edges(network)) == (["TP53", "MRN complex", "NBN &c;"], "NBN &c;-TP53")
    assert (network.node_columns["x"][0], network.node_columns["y"][0]) == (30, 20)
    assert cells(network.edge_columns) == {"label": ["activates"]}
    assert "has groups (1 node, such as 'MRN complex')" in network.warnings[0]


def test_cytoscape(save):
    keys = "".join(
        f'<key id="{name}" attr.name="{name}" attr.type="{kind}" for="{owner}"/>'
        for name, kind, owner in [
            ("SUID", "long", "node"),
            ("selected", "boolean", "node"),
            *((name, "string", "node") for name in ("name", "alias", "note", "both")),
            ("both", "int", "edge"),
        ]
    )
    values = {
        "SUID": 7157,
        "name": "[Ca2+]",
        "selected": "true",
        "alias": "[a, ADE5,7]",
        "note": "[a]",
        "both": 1,
    }
    data = "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())
    body = f"""<node id="7157">{data}</node><node id="8"><data key="note">b</data></node>
        <edge source="7157" target="8"><data key="both">2</data></edge>"""
    network = read_network(save(graphml(body, keys, 'edgedefault="directed"')))
    assert (network.names, network.directed, network.terminals) == (["[Ca2+]", "node 8"], None, ())
    expected = {"alias": [["a", "ADE5,7"], None], "note": ["[a]", "b"], "both": ["1", None]}
    assert (cells(network.node_columns), cells(network.edge_columns)) == (expected, {"both": [2]})


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_what_networkx_writes(save, kind):
    graph = nx.relabel_nodes(kind(nx.gnm_random_graph(9, 20, seed=1)), lambda n: f'β"<{n}&')
    graph.add_edges_from(list(graph.edges())[:3])
    scores = [1, 0.5, True, "NaN"] * 2 + [-3]
    nx.set_node_attributes(graph, dict(zip(graph, scores, strict=True)), "score")
    network = read_network(save("\n".join(nx.generate_graphml(graph))))
    assert edges(network) == " ".join(f"{u}-{v}" for u, v in graph.edges())
    assert (cells(network.node_columns), network.directed) == ({"score": scores}, graph.is_directed())


def test_what_igraph_writes(tmp_path):
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["NA", "NaN", "C"]})
    graph.es["weight"] = [float("nan"), float("inf")]
    graph.write_graphml(str(tmp_path / "g"))
    network = read_network(tmp_path / "g")
    assert (edges(network), network.edge_columns["weight"]) == ("NA-NaN NaN-C", [None, float("inf")])


@pytest.mark.parametrize(
    ("node_id", "key", "name", "is_found_by_id"),
    [
        ("1", "label", "TP53", False),
        ("1", "Label", "TP53", False),
        ("n5", "name", "TP53", False),
        ("7157", "label", "TP53", True),
        ("P04637", "name", "TP53", True),
        ("P04637", "label", "P04637", True),
    ],
)
def test_ids_that_mean_something_still_find_their_node(save, node_id, key, name, is_found_by_id):
    network = read_network(save(graphml(f'<node id="{node_id}"><data key="{key}">TP53</data></node>')))
    assert (network.names, network.label(0)) == ([name], "TP53")
    assert bool(NameIndex(network).find(node_id)) == is_found_by_id


def test_defaults_and_values_of_the_wrong_type(save):
    keys = '<key id="w" attr.name="w" attr.type="int"><desc>5</desc><default>1</default></key>'
    body = '<node id="a"><data key="w">2,5</data></node><node id="b"/><edge source="a" target="b"/>'
    network = read_network(save(graphml(body, keys)))
    assert (network.node_columns["w"], network.edge_columns["w"]) == (["2,5", 1], [1])


def test_namespace_prefixes(save):
    content = GRAPHML.replace("<", "<g:").replace("<g:/", "</g:").replace("<g:?", "<?")
    assert edges(read_network(save(content.replace("xmlns=", "xmlns:g=")))) == "TP53-MDM2 MDM2-ATM"


@pytest.mark.parametrize(
    ("default", "second", "directed", "column"),
    [
        ("", "", None, None),
        ('edgedefault="undirected"', "", False, None),
        ('edgedefault="directed"', 'directed="true"', True, None),
        ('edgedefault="undirected"', 'directed="true"', None, [False, True]),
    ],
)
def test_direction(save, default, second, directed, column):
    body = f'<node id="a"/><edge source="a" target="a"/><edge source="a" target="a" {second}/>'
    network = read_network(save(graphml(body, graph=default)))
    assert (network.directed, network.edge_columns.get("directed")) == (directed, column)


def test_odd_records_are_read_with_a_warning(save):
    body = """<edge source="c" target="b"/><node id="a"/><node id="b"/><node id="a"/>
        <hyperedge><endpoint node="a"/><endpoint node="b"/><data key="w">1</data></hyperedge>"""
    network = read_network(save(graphml(body)))
    assert (network.names, edges(network), cells(network.node_columns)) == (["a", "b", "c"], "c-b", {})
    hyperedges, undeclared, repeated = network.warnings
    assert "1 hyperedge, left out" in hyperedges
    assert "1 node that it does not declare, such as 'c'" in undeclared
    assert "1 node more than once, such as 'a'" in repeated


def test_each_graph_has_its_own_ids(save):
    graph = GRAPHML[GRAPHML.index("<graph ") : GRAPHML.index("</graphml>")]
    path = save(GRAPHML.replace(graph, graph + "<graph/>" + graph.replace("ATM", "CHEK2")))
    network = read_network(path)
    assert (network.parts, len(set(network.keys))) == (("G", "G (2)"), 6)
    assert "2 names that several nodes bear" in network.warnings[1]
    assert edges(read_network(f"{path}#G (2)")) == "TP53-MDM2 MDM2-CHEK2"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('id="n2"', 'id="n0"', "gives the id 'n0' to both 'TP53' and 'ATM'"),
        ('id="n2"', "", "line 8: this node has no id"),
        ('target="n2"', "", "line 10: this edge has no target"),
        ("</graph>", '</graph><node id="x"/>', "line 11: this node is outside the graph"),
        ("</graph>", '<locator href="more.graphml"/></graph>', "is in another file"),
        (GRAPHML, "<graphml/>", "has no nodes"),
    ],
    ids=lambda value: value[:12],
)
def test_errors(save, old, new, message):
    with pytest.raises(InputError, match=message):
        read_network(save(GRAPHML.replace(old, new)))
