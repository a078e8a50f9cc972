"""One small network in each format: TP53 - MDM2 - ATM, with a score on the first edge."""

import json

from tests.files.test_parts import zipped

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="name" attr.type="string"/>
  <key id="d1" for="edge" attr.name="score" attr.type="double"/>
  <graph id="G" edgedefault="directed">
    <node id="n0"><data key="d0">TP53</data></node>
    <node id="n1"><data key="d0">MDM2</data></node>
    <node id="n2"><data key="d0">ATM</data></node>
    <edge source="n0" target="n1"><data key="d1">0.5</data></edge>
    <edge source="n1" target="n2"/>
  </graph>
</graphml>
"""
XGMML = """<?xml version="1.0" encoding="UTF-8"?>
<graph label="G" directed="1" xmlns="http://www.cs.rpi.edu/XGMML">
  <node id="1" label="TP53"/>
  <node id="2" label="MDM2"/>
  <node id="3" label="ATM"/>
  <edge source="1" target="2"><att name="score" type="real" value="0.5"/></edge>
  <edge source="2" target="3"/>
</graph>
"""
CYJS = """{"elements": {
  "nodes": [
    {"data": {"id": "1", "name": "TP53"}},
    {"data": {"id": "2", "name": "MDM2"}},
    {"data": {"id": "3", "name": "ATM"}}],
  "edges": [
    {"data": {"source": "1", "target": "2", "score": 0.5}},
    {"data": {"source": "2", "target": "3"}}]}}
"""
CX = """[{"numberVerification": [{"longNumber": 281474976710655}]},
{"nodes": [{"@id": 0, "n": "TP53"}, {"@id": 1, "n": "MDM2"}, {"@id": 2, "n": "ATM"}]},
{"edges": [{"@id": 0, "s": 0, "t": 1}, {"@id": 1, "s": 1, "t": 2}]},
{"edgeAttributes": [{"po": 0, "n": "score", "v": "0.5", "d": "double"}]},
{"status": [{"error": "", "success": true}]}]
"""
CX2 = """[{"CXVersion": "2.0", "hasFragments": false},
{"attributeDeclarations": [{"nodes": {"name": {"d": "string", "a": "n"}},
  "edges": {"score": {"d": "double"}}}]},
{"nodes": [{"id": 0, "v": {"n": "TP53"}}, {"id": 1, "v": {"n": "MDM2"}}, {"id": 2, "v": {"n": "ATM"}}]},
{"edges": [{"id": 0, "s": 0, "t": 1, "v": {"score": 0.5}}, {"id": 1, "s": 1, "t": 2}]},
{"status": [{"error": "", "success": true}]}]
"""
XML = {"GraphML": GRAPHML, "XGMML": XGMML}
JSON = {"Cytoscape.js JSON": CYJS, "CX": CX, "CX2": CX2}
TEXTS = XML | JSON

CY = 'xmlns:cy="http://www.cytoscape.org" cy:documentVersion="3.0"'


def aspects(*fragments):
    return json.dumps([{name: elements} for name, elements in fragments])


def table(columns, *rows):
    """`columns` gives each name's Java type."""
    types = [
        f"java.util.List<java.lang.{t[:-2]}>" if "[]" in t else f"java.lang.{t}" for t in columns.values()
    ]
    head = [["CyCSV-Version", "1"], ["SUID", *columns], ["java.lang.Long", *types], [""], ["title", ""]]
    quoted = (['"' + str(cell).replace('"', '""') + '"' for cell in row] for row in [*head, *rows])
    return "".join(",".join(row) + "\r\n" for row in quoted)


def table_name(owner, reach, kind):
    return f"tables/{owner}-x/{reach}_ATTRS-org.cytoscape.model.Cy{kind}-x+table.cytable"


SESSION = {
    "networks/10-all.xgmml": f"""<graph id="10" label="all" cy:view="0" cy:registered="0" {CY}>
  <att><graph id="11" label="11" cy:registered="0"><node id="9" label="hidden"/></graph></att>
  <att><graph id="12" label="R&amp;amp;D" cy:registered="1">
    <node id="1" label="P04637"/><node id="2" label="Q00987"/><node id="3" label="Q13315"/>
    <edge id="4" label="x" source="1" target="2"/><edge id="5" label="y" source="2" target="3"/>
  </graph></att>
  <att><graph id="13" label="part" cy:registered="1">
    <node xlink:href="#2"/><node xlink:href="#1"/><edge xlink:href="#4"/>
  </graph></att>
  <att><graph id="14" label="empty" cy:registered="1"></graph></att>
</graph>""",
    "views/13-20-part.xgmml": f"""<graph id="20" cy:view="1" cy:networkId="13" {CY}><graphics x="7" y="7"/>
  <node id="21" cy:nodeId="1"><graphics x="1.5" y="2"/></node>
  <edge id="22"><graphics x="8"/></edge></graph>""",
    table_name(10, "SHARED", "Node"): table(
        {"display name": "String", "alias": "String[]"},
        [1, "TP53", "p53\rLFS1"],
        [2, "MDM2", ""],
        [3, "ATM", 'a "b", c'],
        [77, "DELETED", ""],
    ),
    table_name(10, "LOCAL", "Node"): table({"of the root": "String"}, [1, "x"]),
    table_name(10, "SHARED", "Edge"): table({"score": "Double"}, [4, "0.5"], [5, ""]),
    table_name(12, "LOCAL", "Node"): table({"rank": "Integer", "selected": "Boolean"}, [1, 1, "true"]),
    table_name(13, "LOCAL", "Node"): table({"rank": "Integer"}, [1, 5], [2, 6]),
}


def session(members, before=None):
    return zipped((before or {}) | {f"CytoscapeSession-2024_01_01/{k}": v for k, v in members.items()})
