"""GraphML, as Cytoscape, networkx, igraph, Gephi and yEd write it."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from cytomine.errors import counted
from cytomine.files.exchange.building import build_network
from cytomine.files.exchange.contents import Contents, Subnetwork
from cytomine.files.exchange.naming import NAME_COLUMNS
from cytomine.files.exchange.records import Cells, Records
from cytomine.files.exchange.values import LIST, TRUTHS, is_bracketed, typed
from cytomine.files.text import Text
from cytomine.files.xml_stream import XmlStream
from cytomine.network import Network

_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")
_DRAWN_LABEL = "\0label"  # No key can have this id.
_DIRECTIONS = {"directed": True, "undirected": False}


class _Key(NamedTuple):
    name: str
    kind: str


def read_graphml(text: Text) -> Network:
    reader = _Reader(text)
    reader.read()
    reader.finish()
    return build_network(reader.contents, text.source)


class _Reader(XmlStream):
    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.contents = Contents()
        self._records = {"node": self.contents.nodes, "edge": self.contents.edges}
        self._keys: dict[str, dict[str, _Key]] = {"node": {}, "edge": {}, "graph": {}}
        self._key = ("", _Key("", ""))
        """The last one declared, and what it is for."""
        self._open: list[tuple[str, int]] = [("", -1)]
        """The tags around this place, with the row of each that is a node or an edge."""
        self._data_key = ""
        self._data_depth = 0
        """Within a value, 1 more than the number of elements that are open in it."""
        self._is_drawing = False
        self._edge_defaults: list[bool | None] = []
        self._directions: list[bool | None] = []
        self._drawn: set[tuple[str, str, int]] = set()
        self._hyperedges = 0

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if self._data_depth:
            self._data_depth += 1
            self._enter_drawing(tag, attributes)
        elif tag in ("data", "default"):
            self._data_key, self._data_depth, self._is_drawing = attributes.get("key", ""), 1, False
        else:
            self._open.append((tag, self._enter_structure(tag, attributes)))

    def leave(self, tag: str, characters: str) -> None:
        if not self._data_depth:
            if self._open.pop()[0] == "graph":
                self._edge_defaults.pop()
            return
        self._data_depth -= 1
        if self._data_depth:
            if tag in _LABELS:
                self._label(characters)
        elif not self._is_drawing:
            self._value(characters.strip())

    def _enter_structure(self, tag: str, attributes: dict[str, str]) -> int:
        if tag in self._records:
            if not self._edge_defaults:
                raise self.error(f"this {tag} is outside the graph. Move it inside.")
            return self._node(attributes) if tag == "node" else self._edge(attributes)
        if tag == "graph":
            self._graph(attributes)
        elif tag == "key":
            self._declare(attributes)
        elif tag == "hyperedge":
            self._hyperedges += 1
        elif tag == "locator":
            raise self.error(
                "a part of the graph is in another file, which is not read. Save it as one file."
            )
        return -1

    def _declare(self, attributes: dict[str, str]) -> None:
        key_id, owner = attributes.get("id", ""), attributes.get("for", "all")
        kind = attributes.get("attr.type", "").lower()
        if item_kind := attributes.get("attr.list"):
            kind = LIST + item_kind
        self._key = owner, _Key(attributes.get("attr.name") or key_id, kind)
        for tag, keys in self._keys.items():  # Cytoscape uses one id for nodes, edges and the graph.
            if owner in (tag, "all"):
                keys[key_id] = self._key[1]

    def _graph(self, attributes: dict[str, str]) -> None:
        around = self._edge_defaults[-1] if self._edge_defaults else None
        if not self._edge_defaults:
            self.contents.nodes.row_of.clear()  # Programs number the nodes of each graph anew.
            self.contents.networks.append(Subnetwork(attributes.get("id", "")))
        elif self._open[-1][0] == "node":
            self.contents.groups.add(self._open[-1][1])
        self._edge_defaults.append(_DIRECTIONS.get(attributes.get("edgedefault", "").lower(), around))
        if len(self._edge_defaults) == len(self.contents.networks) == 1:
            self.contents.directed = self._edge_defaults[0]

    def _node(self, attributes: dict[str, str]) -> int:
        row = self.contents.add_node(self.required(attributes, "id", "node"))
        self.contents.networks[-1].nodes.append(row)
        return row

    def _edge(self, attributes: dict[str, str]) -> int:
        source, target = (self.required(attributes, end, "edge") for end in ("source", "target"))
        row = self.contents.add_edge(source, target)
        self.contents.networks[-1].edges.append(row)
        self._directions.append(TRUTHS.get(attributes.get("directed", "").lower(), self._edge_defaults[-1]))
        return row

    def _value(self, value: str) -> None:
        tag, row = self._open[-1]
        if row >= 0:
            self._records[tag].put(row, self._data_key, value)
        elif tag == "key" and value:
            owner, key = self._key
            for tag, records in self._records.items():
                if owner in (tag, "all"):
                    records.defaults[key.name] = typed(value, key.kind)
        elif tag == "graph" and len(self._edge_defaults) == 1 and value:
            name, _ = self._keys["graph"].get(self._data_key, (self._data_key, ""))
            if name == "name":
                self.contents.networks[-1].name = value

    def _enter_drawing(self, tag: str, attributes: dict[str, str]) -> None:
        """yEd gives a node's corner and size, in lower case on the desktop and capitalised on the web."""
        self._is_drawing = True
        if tag == "Label":
            self._label(attributes.get("Text", ""))
        elif tag in ("Geometry", "RectD") and self._open[-1][0] == "node" and self._is_first("place"):
            box = {name.lower(): typed(value, "double") for name, value in attributes.items()}
            x, y, width, height = (box.get(name, 0.0) for name in ("x", "y", "width", "height"))
            if all(isinstance(number, float) for number in (x, y, width, height)):
                self.contents.place(self._open[-1][1], x + width / 2, y + height / 2)

    def _label(self, label: str) -> None:
        tag, row = self._open[-1]
        if row >= 0 and label.strip() and self._is_first("label"):
            self._records[tag].put(row, _DRAWN_LABEL, " ".join(label.split()))

    def _is_first(self, what: str) -> bool:
        count = len(self._drawn)
        self._drawn.add((what, *self._open[-1]))
        return len(self._drawn) > count

    def finish(self) -> None:
        contents = self.contents
        node_columns = {key.name for key in self._keys["node"].values()}
        contents.by_cytoscape = node_columns >= {"SUID", "selected"}
        for tag, records in self._records.items():
            records.redefine(partial(self._meaning, self._keys[tag]))
        self._settle_direction(contents.edges)
        if self._hyperedges:
            self.text.warn(
                f"has {counted(self._hyperedges, 'hyperedge')}, left out since an edge has two ends."
            )

    def _meaning(self, keys: dict[str, _Key], cells: Cells) -> tuple[str, str]:
        if cells.name == _DRAWN_LABEL:
            return "label", ""
        key = keys.get(cells.name, _Key(cells.name, ""))
        if key.name in (*NAME_COLUMNS, "label") and key.kind in ("int", "long"):
            return key.name, ""  # As a name, 007 is not 7.
        # Cytoscape declares a list as a string.
        may_be_list = self.contents.by_cytoscape and key.kind == "string" and key.name not in NAME_COLUMNS
        return (key.name, LIST) if may_be_list and all(map(is_bracketed, cells.values)) else key

    def _settle_direction(self, edges: Records) -> None:
        directions = set(self._directions) or {self.contents.directed}
        if len(directions) > 1 and not any(cells.name == "directed" for cells in edges.cells.values()):
            for row, directed in enumerate(self._directions):
                edges.put(row, "directed", directed)
        directed = directions.pop() if len(directions) == 1 else None
        # Cytoscape gives every edge a direction, also one between two proteins that bind.
        self.contents.directed = None if directed and self.contents.by_cytoscape else directed
