"""CX2, the format of Cytoscape Web and of NDEx today."""

from __future__ import annotations

from typing import Any

from cytomine.files.exchange.aspects import AspectReader, Element
from cytomine.files.exchange.building import build_network
from cytomine.files.exchange.contents import Contents
from cytomine.files.exchange.records import Records
from cytomine.files.exchange.values import as_text, typed
from cytomine.files.text import Text
from cytomine.network import Network


def read_cx2(text: Text) -> Network:
    return build_network(_Reader(text).read(), text.source)


class _Reader(AspectReader):
    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self._declared: dict[str, dict[str, Any]] = {"nodes": {}, "edges": {}}

    def read(self) -> Contents:
        self.read_aspects({"attributeDeclarations": self._declare, "nodes": self._node, "edges": self._edge})
        _apply(self._declared["nodes"], self.contents.nodes)
        _apply(self._declared["edges"], self.contents.edges)
        return self.contents

    def _declare(self, declarations: Element) -> None:
        for aspect, declared in self._declared.items():
            declared.update(_mapping(declarations.get(aspect)))

    def _node(self, node: Element) -> None:
        row = self.contents.add_node(self.required(node, "id", "node"))
        self.contents.place(row, node.get("x"), node.get("y"))
        for name, value in _mapping(node.get("v")).items():
            self.contents.nodes.put(row, name, value)

    def _edge(self, edge: Element) -> None:
        row = self.contents.add_edge(self.required(edge, "s", "edge"), self.required(edge, "t", "edge"))
        for name, value in _mapping(edge.get("v")).items():
            self.contents.edges.put(row, name, value)


def _apply(declared: dict[str, Any], records: Records) -> None:
    """A declaration gives an attribute's type `d`, its default `v`, and the alias `a` that records use."""
    meanings, aliased = {}, {}
    for name, declaration in declared.items():
        kind, default, alias = map(_mapping(declaration).get, "dva")
        meanings[name] = (name, as_text(kind))
        if alias is not None:
            aliased[as_text(alias)] = meanings[name]
        if default is not None:
            records.defaults[name] = typed(default, as_text(kind))
    meanings |= aliased
    records.redefine(lambda cells: meanings.get(cells.name, (cells.name, cells.kind)))


def _mapping(value: Any) -> dict[str, Any]:
    """R writes an empty object as an empty list."""
    return value if isinstance(value, dict) else {}
