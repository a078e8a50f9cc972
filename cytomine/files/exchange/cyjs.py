"""Cytoscape.js JSON, as Cytoscape, networkx and Cytoscape.js itself write it."""

from __future__ import annotations

import re
from typing import Any

from cytomine.files.exchange.building import build_network
from cytomine.files.exchange.contents import Contents
from cytomine.files.exchange.json_stream import JsonStream
from cytomine.files.exchange.values import as_text
from cytomine.files.text import Text
from cytomine.network import CONFIDENCE_COLUMNS, SYMBOL_COLUMNS, Network

_GROUPS = ("nodes", "edges")
_USUAL_COLUMNS = (
    *SYMBOL_COLUMNS,
    *CONFIDENCE_COLUMNS,
    "shared name",
    "shared interaction",
    "query term",
    "stringdb::canonical name",
)
_REAL_NAMES = {re.sub(r"\W+", "_", name): name for name in _USUAL_COLUMNS}
"""Cytoscape writes `stringdb::score` as `stringdb_score`."""


def read_cyjs(text: Text) -> Network:
    reader = _Reader(JsonStream(text))
    reader.read()
    return build_network(reader.contents, text.source)


class _Reader:
    def __init__(self, stream: JsonStream) -> None:
        self._stream = stream
        self.contents = Contents()
        self._by_networkx = False

    def read(self) -> None:
        if self._stream.peek() == "[":
            self._elements("")
        else:
            self._document()
        self._stream.finish()
        contents = self.contents
        contents.by_cytoscape |= any(cells.name == "SUID" for cells in contents.nodes.cells.values())
        if contents.by_cytoscape:
            for records in (contents.nodes, contents.edges):
                records.redefine(lambda cells: (_REAL_NAMES.get(cells.name, cells.name), cells.kind))

    def _document(self) -> None:
        stream, has_elements = self._stream, False
        for key in stream.keys():  # noqa: SIM118
            has_elements |= key in ("elements", *_GROUPS)
            if key == "elements" and stream.peek() == "{":
                for group in stream.keys():  # noqa: SIM118
                    self._elements(group) if group in _GROUPS else stream.skip()
            elif key in ("elements", *_GROUPS):
                self._elements(key if key in _GROUPS else "")
            elif key == "directed":
                self.contents.directed = value if isinstance(value := stream.value(), bool) else None
            elif key == "generated_by":
                self.contents.by_cytoscape = as_text(stream.value()).startswith("cytoscape")
            else:
                self._by_networkx |= key == "data" and stream.peek() == "["
                stream.skip()
        if not has_elements:
            raise stream.text.error('is JSON without "elements", so it is no network. Export it again.')

    def _elements(self, group: str) -> None:
        for element in self._stream.objects("the list of elements"):
            data = element.get("data")
            if "elements" in element:
                raise self._stream.error("this is a list of whole networks. Keep one network in a file.")
            if not isinstance(data, dict):
                raise self._stream.error('this element has no "data" in { }. Export it as Cytoscape.js JSON.')
            # A node may have a column called `source`.
            guessed = "edges" if "source" in data and "target" in data else "nodes"
            if (group or element.get("group") or guessed) in ("edges", "edge"):
                self._edge(data)
            else:
                self._node(data, element.get("position"))

    def _node(self, data: dict[str, Any], position: Any) -> None:
        contents = self.contents
        if self._by_networkx and "value" in data:  # Its edges refer to this, whatever the id is.
            data["id"] = data.pop("value")
        row = contents.add_node(self._take(data, "id", "node"))
        if not self._by_networkx and (parent := as_text(data.get("parent"))):
            contents.groups.add(contents.node(parent))
        if isinstance(position, dict):
            contents.place(row, position.get("x"), position.get("y"))
        for name, value in data.items():
            contents.nodes.put(row, name, value)

    def _edge(self, data: dict[str, Any]) -> None:
        row = self.contents.add_edge(self._take(data, "source", "edge"), self._take(data, "target", "edge"))
        data.pop("id", None)
        for name, value in data.items():
            self.contents.edges.put(row, name, value)

    def _take(self, data: dict[str, Any], key: str, owner: str) -> str:
        if value := as_text(data.pop(key, None)):
            return value
        raise self._stream.error(f'this {owner} has no "{key}". Add it, or remove the {owner}.')
