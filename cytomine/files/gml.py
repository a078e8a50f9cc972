"""The Graph Modelling Language, as Cytoscape, igraph, yEd and networkx write it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from cytomine.files.delimited.numbering import distinct_labels
from cytomine.files.gml_syntax import Item, parse_gml
from cytomine.files.text import Text, excerpt
from cytomine.network import Column, LazyColumns, Network

_STRUCTURE = frozenset({"id", "label", "source", "target"})
_DRAWING = frozenset({"graphics", "labelgraphics", "edgeanchor"})
_KEPT_OF_DRAWING = {("graphics", "x"): "x", ("graphics", "y"): "y", ("labelgraphics", "text"): "label"}
_LIST_MARK = "_networkx_list_start"
_DIRECTED = {"1": True, "true": True, "0": False, "false": False}


class _Record(NamedTuple):
    """A node or an edge. A key that is repeated has several values."""

    offset: int
    values: dict[str, list[str]]

    def take(self, key: str) -> str:
        """Remove the key, and give its value on one line."""
        return " ".join(self.values.pop(key, [""])[0].split())


def read_gml(text: Text) -> Network:
    top = parse_gml(text)
    graph = _only_graph(text, top)
    nodes, edges = _records(text, graph, "node"), _records(text, graph, "edge")
    if not nodes:
        raise text.error("has no nodes. Check that it was saved whole.")
    numbers = _numbers(text, nodes)
    names = [_name(node) or node_id for node, node_id in zip(nodes, numbers, strict=True)]
    ends = np.array([_end(text, e, key, numbers) for e in edges for key in ("source", "target")], np.int32)
    directed = _direction(text, top, graph)
    return Network(
        title=text.path.name,
        names=names,
        keys=distinct_labels(names, list(numbers)),
        sources=ends[0::2].copy(),
        targets=ends[1::2].copy(),
        edge_keys=range(len(edges)),
        node_columns=_columns(nodes),
        edge_columns=_columns(edges),
        directed=directed,
    )


def _lists(items: list[Item], wanted: str) -> Iterator[tuple[list[Item], int]]:
    return ((value, at) for key, value, at in items if isinstance(value, list) and key.lower() == wanted)


def _word(items: list[Item], wanted: str) -> tuple[str, int]:
    words = ((value, at) for key, value, at in items if isinstance(value, str) and key.lower() == wanted)
    return next(words, ("", 0))


def _only_graph(text: Text, top: list[Item]) -> list[Item]:
    graphs = list(_lists(top, "graph"))
    if len(graphs) > 1:
        raise text.error("a second graph starts here. Keep one graph in a file.", graphs[1][1])
    for kind in ("node", "edge"):
        for _, offset in _lists(top, kind):
            raise text.error(f"this {kind} is outside the graph. Remove the extra ] above it.", offset)
    return graphs[0][0] if graphs else []


def _records(text: Text, graph: list[Item], kind: str) -> list[_Record]:
    records = []
    for items, offset in _lists(graph, kind):
        values: dict[str, list[str]] = {}
        drawn: dict[str, list[str]] = {}
        for key, value, at in items:
            plain = key.lower()
            if isinstance(value, str):
                values.setdefault(plain if plain in _STRUCTURE else key, []).append(value)
            elif plain in ("graph", "node", "edge"):
                raise text.error(f"this {plain} is inside another {kind}. Close that one with ] first.", at)
            elif plain not in _DRAWING:
                _flatten(key, value, values)
            else:
                for part, cell, _ in value:
                    if (column := _KEPT_OF_DRAWING.get((plain, part))) and isinstance(cell, str):
                        drawn.setdefault(column, [cell])
        records.append(_Record(offset, values | {k: cell for k, cell in drawn.items() if k not in values}))
    return records


def _flatten(name: str, items: list[Item], values: dict[str, list[str]]) -> None:
    for key, value, _ in items:
        if isinstance(value, str):
            values.setdefault(f"{name}.{key}", []).append(value)
        else:
            _flatten(f"{name}.{key}", value, values)


def _numbers(text: Text, nodes: list[_Record]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    for number, node in enumerate(nodes):
        node_id = node.take("id")
        if not node_id or numbers.setdefault(node_id, number) != number:
            cause = f"repeats the id {excerpt(node_id)}" if node_id else "has no id"
            raise text.error(f"this node {cause}. Give each node an id of its own.", node.offset)
    return numbers


def _name(node: _Record) -> str:
    """igraph writes a `name` where the others write a `label`."""
    return node.take("label") or node.take("name")


def _end(text: Text, edge: _Record, key: str, numbers: Mapping[str, int]) -> int:
    if len(edge.values.get(key, ())) != 1:
        raise text.error(f"this edge needs exactly one {key}. Give it the id of a node.", edge.offset)
    node_id = edge.take(key)
    if node_id not in numbers:
        cause = f"the {key} of this edge is {excerpt(node_id)}, which is no node's id"
        raise text.error(f"{cause}. Add the node, or remove the edge.", edge.offset)
    return numbers[node_id]


def _direction(text: Text, top: list[Item], graph: list[Item]) -> bool | None:
    word, offset = _word(graph, "directed")
    directed = _DIRECTED.get(word.lower())
    if word and directed is None:
        raise text.error(f"'directed' is {excerpt(word)}. Make it 1 or 0.", offset)
    # Cytoscape gives every edge a direction, also one between two proteins that bind.
    if directed and _word(top, "creator")[0].lower().startswith("cytoscape"):
        return None
    return directed


def _columns(records: list[_Record]) -> LazyColumns:
    """Filled on demand, since every record may have keys of its own."""
    filled: defaultdict[str, dict[int, list[str]]] = defaultdict(dict)
    for row, record in enumerate(records):
        for key, values in record.values.items():
            filled[key][row] = values
    rows = range(len(records))

    def load(key: str) -> Column:
        cells = filled[key]
        if any(len(values) > 1 or values == [_LIST_MARK] for values in cells.values()):
            return [[value for value in cells.get(row, ()) if value != _LIST_MARK] for row in rows]
        return [cells[row][0] if row in cells else None for row in rows]

    return LazyColumns(filled, load)
