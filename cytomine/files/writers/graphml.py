"""The answer as GraphML, with typed keys and the nodes' positions."""

from collections.abc import Iterator
from html import escape
from typing import BinaryIO

from cytomine.files.results import Result
from cytomine.files.writers.cells import as_text
from cytomine.files.writers.facts import graph_facts
from cytomine.files.writers.graph import Attribute, Graph, joined, typed
from cytomine.wording import node_verdict

_RESERVED = ("id", "SUID", "shared name", "selected")
"""By igraph and by Cytoscape."""


def write_graphml(result: Result, stream: BinaryIO) -> None:
    stream.writelines(f"{line}\n".encode() for line in _lines(Graph(result)))


def _lines(graph: Graph) -> Iterator[str]:
    places = {axis: [float(place[at]) for place in graph.scene.positions] for at, axis in enumerate("xy")}
    columns = joined(graph.node_columns() | places, graph.input_columns(), _RESERVED)
    if any(node_verdict(node.record) == "undecided" for node in graph.scene.nodes):
        del columns["essential"]  # igraph reads an absent boolean as false. `verdict` says it all.
    keys = {
        "graph": typed(graph_facts(graph.answer)),
        "node": typed(columns),
        "edge": typed(graph.edge_columns()),
    }
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for owner, attributes in keys.items():
        for number, (name, kind, _) in enumerate(attributes):
            declared = f'attr.name="{escape(name)}" attr.type="{kind.removeprefix("list_of_")}"'
            yield f'  <key id="{owner[0]}{number}" for="{owner}" {declared}/>'
    yield f'  <graph edgedefault="{"directed" if graph.is_directed else "undirected"}">'
    yield from _data(keys["graph"], "g", 0, "    ")
    ids = list(map(escape, graph.ids))
    for node, id in enumerate(ids):
        yield f'    <node id="{id}">'
        yield from _data(keys["node"], "n", node, "      ")
        yield "    </node>"
    for edge, (source, target) in enumerate(graph.ends):
        yield f'    <edge source="{ids[source]}" target="{ids[target]}">'
        yield from _data(keys["edge"], "e", edge, "      ")
        yield "    </edge>"
    yield "  </graph>"
    yield "</graphml>"


def _data(attributes: list[Attribute], prefix: str, row: int, indent: str) -> Iterator[str]:
    for number, attribute in enumerate(attributes):
        if text := as_text(attribute.values[row]):
            yield f'{indent}<data key="{prefix}{number}">{escape(text, quote=False)}</data>'
