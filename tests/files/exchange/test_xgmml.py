import pytest

from cytomine.files import read_network
from tests.files.exchange.samples import CY, XGMML
from tests.files.views import cells, edges

GROUPS = """<graph label="G" xmlns:cy="http://www.cytoscape.org">
<edge label="A (pp) B" source="-1" target="-2"/>
<node id="-1" label="A"/>
<node id="-4" label="group"><att><graph><att name="of the group" value="x"/>
<node xlink:href="#-1"/>
<node id="-2" label="B"><att name="ids" type="list"><att type="integer" value="1"/></att></node>
<edge label="A (pp) B" source="-1" target="-2"/>
<edge label="B (pp) C" source="-2" target="-3"/>
</graph></att><graphics x="1" y="2"/></node>
<node id="-3" label="C"/>
<edge source="-4" target="-3"><att name="interaction" value="meta-pp"/></edge>
<edge source="-3" target="-4"><att name="__isMetaEdge" value="true" cy:hidden="true"/></edge>
<edge source="-3" target="-1"><att name="interaction" value="meta-analysis"/></edge>
</graph>"""


def test_groups_are_opened_and_their_stand_in_edges_dropped(save):
    network = read_network(save(GROUPS))
    assert (network.names, edges(network)) == (["A", "group", "B", "C"], "A-B B-C C-A")
    expected = {"ids": [None, None, [1], None], "x": [None, 1, None, None], "y": [None, 2, None, None]}
    assert cells(network.node_columns) == expected
    assert len(network.warnings) == 1


def test_parallel_edges_with_one_label_are_kept(save):
    network = read_network(save(XGMML.replace('source="2" target="3"', 'source="1" target="2"')))
    assert edges(network) == "TP53-MDM2 TP53-MDM2"


def test_a_label_goes_before_a_column_that_only_looks_like_the_name(save):
    content = XGMML.replace('"ATM"/>', '"ATM"><att name="Name" value="a kinase"/></node>')
    assert read_network(save(content)).names[2] == "ATM"


def test_a_nested_network_is_a_part(save):
    nested = '<att><graph id="9" label="inner" cy:registered="1"><node id="4" label="X"/></graph></att>'
    path = save(XGMML.replace('"ATM"/>', f'"ATM">{nested}</node>').replace("directed", CY + " directed"))
    assert read_network(path).parts == ("G", "inner")
    assert [read_network(f"{path}#{part}").node_count for part in (1, 2)] == [3, 1]


def test_what_cytoscape_3_writes(save):
    content = rf"""<graph id="1" label="1" directed="1" {CY}><att name="name" value="R & D"/>
      <node id="2" label="a&amp;amp;b"><att name="selected" value="1" type="boolean"/>
        <att name="note" value="&#xd83e;&#xddec;&#x1;a\nb" type="string"/>
        <att name="secret" value="1" type="integer" cy:hidden="1"/><att name="none" type="list"></att>
        <att name="x" value="NaN" type="real"/><att name="ok" value="0" type="boolean"/>
        <graphics x="5" y="6"><att name="NODE_LABEL" value="drawn" type="string"/></graphics>
      </node><node id="7157" label="7157"/></graph>"""
    network = read_network(save(content))
    assert (network.names, network.directed, network.terminals) == (["a&b", "node 7157"], None, ())
    first = {name: column[0] for name, column in network.node_columns.items()}
    assert first == {"note": "🧬 a\nb", "x": None, "ok": False, "y": 6}


@pytest.mark.parametrize(
    ("written", "directed"), [('directed="1"', True), ('directed="0"', False), ("", None)]
)
def test_direction(save, written, directed):
    assert read_network(save(XGMML.replace('directed="1"', written))).directed is directed
