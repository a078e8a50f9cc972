"""The answer as CX2, with its style and layout, for Cytoscape, Cytoscape Web and NDEx."""

import json
from html import escape
from typing import Any, BinaryIO

from cytomine.files.results import Result
from cytomine.files.writers.cx2_style import editor_properties, visual_properties
from cytomine.files.writers.facts import graph_facts
from cytomine.files.writers.graph import Attribute, Graph, interaction_of, joined, typed

_RESERVED = ("id", "represents", "alias", "SUID", "shared name", "selected")
"""CX2 forbids the first, and fixes the types of the next two. The others are Cytoscape's."""


def write_cx2(result: Result, stream: BinaryIO) -> None:
    aspects = _aspects(Graph(result), str(result))
    blocks = [
        {"CXVersion": "2.0", "hasFragments": False},
        {"metaData": [{"name": name, "elementCount": len(items)} for name, items in aspects.items()]},
        *({name: items} for name, items in aspects.items()),
        {"status": [{"error": "", "success": True}]},
    ]
    # In ASCII, since ndex2 opens a file in the system's own encoding.
    lines = ",\n".join(json.dumps(block, allow_nan=False, separators=(",", ":")) for block in blocks)
    stream.write(f"[\n{lines}\n]\n".encode())


def _aspects(graph: Graph, summary: str) -> dict[str, list[Any]]:
    node_columns, edge_columns = graph.node_columns(), graph.edge_columns()
    if graph.is_directed:  # Each edge is written as the tree runs.
        edge_columns["flow"] = [edge.flow and "forward" for edge in graph.scene.edges]
    edge_columns["interaction"] = list(map(interaction_of, graph.scene.edges))
    name, *facts = typed(graph_facts(graph.answer) | {"description": [summary.splitlines()]})
    attributes = {
        "networkAttributes": [_without_tags(name), *map(_as_html, facts)],
        "nodes": typed(joined(node_columns, graph.input_columns(), _RESERVED)),
        "edges": typed(edge_columns),
    }
    return {
        "attributeDeclarations": [
            {aspect: {one.name: {"d": one.kind} for one in own} for aspect, own in attributes.items()}
        ],
        "networkAttributes": [_values(attributes["networkAttributes"], 0)],
        "nodes": [
            {"id": node, "x": float(x), "y": float(y), "v": _values(attributes["nodes"], node)}
            for node, (x, y) in enumerate(graph.scene.positions)
        ],
        "edges": [
            {"id": edge, "s": source, "t": target, "v": _values(attributes["edges"], edge)}
            for edge, (source, target) in enumerate(graph.ends)
        ],
        "visualProperties": [visual_properties(node_columns, edge_columns)],
        "visualEditorProperties": [editor_properties()],
    }


def _values(attributes: list[Attribute], row: int) -> dict[str, Any]:
    """Cytoscape Web refuses a null."""
    return {one.name: one.values[row] for one in attributes if one.values[row] is not None}


def _as_html(fact: Attribute) -> Attribute:
    """Cytoscape Web shows each attribute of the network as HTML."""
    (value,) = fact.values
    if fact.kind == "string":
        value = escape(value, quote=False)
    elif fact.kind == "list_of_string":
        value = [escape(item, quote=False) for item in value]
    if fact.name == "description":
        return Attribute(fact.name, "string", ["<pre>" + "\n".join(value) + "</pre>"])
    return fact._replace(values=[value])


def _without_tags(name: Attribute) -> Attribute:
    """The name must read well both as text and as HTML."""
    return name._replace(values=[name.values[0].replace("<", "‹").replace(">", "›")])
