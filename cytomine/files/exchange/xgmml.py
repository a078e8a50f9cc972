"""XGMML, on its own or as the networks of a Cytoscape session."""

from __future__ import annotations

import html
import re
from typing import NamedTuple

from cytomine.files.exchange.building import build_network
from cytomine.files.exchange.contents import Contents, Subnetwork
from cytomine.files.exchange.records import Records
from cytomine.files.exchange.values import LIST, TRUTHS
from cytomine.files.text import Text
from cytomine.files.xml_stream import XmlStream
from cytomine.network import Network

# Cytoscape writes a reference for each UTF-16 unit, legal in XML or not, and once left ampersands bare.
_ILLEGAL = re.compile(
    r"&(?:#x(d[89ab][0-9a-f]{2});&#x(d[c-f][0-9a-f]{2});|(#x(?:[0-8bcef]|1[0-9a-f]);)|(?![#\w.:-]{1,40};))"
)
_STAND_IN_MARKS = ("__isMetaEdge", "__isMemberEdge")
_STAND_IN_NAMES = ("interaction", "shared interaction", "name")


class _Open(NamedTuple):
    tag: str
    records: Records | None = None
    """Where the attributes inside this element go."""
    row: int = -1
    list_name: str = ""


def read_xgmml(text: Text) -> Network:
    contents = Contents()
    XgmmlReader(text, contents).read()
    return build_network(contents, text.source)


class CytoscapeXml(XmlStream):
    def mended(self, piece: str) -> str:
        return _ILLEGAL.sub(_legal, piece)


class XgmmlReader(CytoscapeXml):
    """Adds to `contents`, whose ids are shared by all the files of a session."""

    def __init__(self, text: Text, contents: Contents) -> None:
        super().__init__(text)
        self._contents = contents
        self._open = [_Open("")]
        self._graphs: list[Subnetwork] = []
        self._collection = ""
        """The id of the outermost graph, if that only holds the networks of a session."""
        self._is_cytoscape_3 = False
        self._items: list[str] = []
        self._item_kind = ""
        self._earlier = (len(contents.nodes), len(contents.edges))
        """How many nodes and edges there were when a graph last began or ended."""

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        around, opened = self._open[-1], _Open(tag)
        if tag == "att":
            opened = self._attribute(around, attributes)
        elif tag == "graph":
            self._graphs.append(self._graph(attributes))
            self._earlier = (len(self._contents.nodes), len(self._contents.edges))
        elif around.tag == "graph" and tag == "node":
            opened = _Open(tag, self._contents.nodes, self._node(attributes))
            self._graphs[-1].nodes.append(opened.row)
        elif around.tag == "graph" and tag == "edge":
            opened = _Open(tag, self._contents.edges, self._edge(attributes))
            self._graphs[-1].edges.append(opened.row)
        elif around.tag == "node" and tag in ("graphics", "center") and around.row >= 0:
            self._contents.place(around.row, attributes.get("x"), attributes.get("y"), self._view())
        if opened.records is not None and "weight" in attributes:
            opened.records.put(opened.row, "weight", attributes["weight"], "real")
        self._open.append(opened)

    def leave(self, tag: str, characters: str) -> None:
        closed = self._open.pop()
        if tag == "graph":
            self._graphs.pop()
            self._earlier = (len(self._contents.nodes), len(self._contents.edges))
        elif closed.list_name and closed.records is not None and self._items:
            closed.records.put(closed.row, closed.list_name, self._items, LIST + self._item_kind)

    def _view(self) -> Subnetwork:
        """Each network of a Cytoscape 2 session has a layout of its own."""
        return self._graphs[0]

    def _graph(self, attributes: dict[str, str]) -> Subnetwork:
        """The network that this graph's nodes and edges belong to."""
        graph_id, is_registered = attributes.get("id", ""), TRUTHS.get(attributes.get("cy:registered", ""))
        label = attributes.get("label", "")
        if not self._graphs:
            self._begin(attributes)
            self._collection = (graph_id or "root") if is_registered is False else ""
            is_registered = not self._collection
        # Cytoscape 3 escapes labels twice.
        network = Subnetwork(html.unescape(label) if self._is_cytoscape_3 else label)
        if is_registered:
            network.scopes = (
                [self._collection, graph_id] if self._collection else [(self._graphs or [network])[0]]
            )
            self._contents.networks.append(network)
            return network
        if not _reference(attributes) and (holder := self._holder()) is not None:
            self._contents.groups.add(holder)
            if self._collection:
                self._contents.members[holder] = network
        return network if self._collection else self._graphs[-1]

    def _begin(self, attributes: dict[str, str]) -> None:
        self._is_cytoscape_3 = "cy:documentVersion" in attributes
        if "xmlns:cy" in attributes:  # Cytoscape gives every edge a direction, whatever it means.
            self._contents.by_cytoscape = True
        elif not self._contents.by_cytoscape:
            self._contents.directed = TRUTHS.get(attributes.get("directed", "").lower())

    def _holder(self) -> int | None:
        """The node whose group this graph is."""
        return next((one.row for one in self._open[-2:] if one.tag == "node" and one.row >= 0), None)

    def _node(self, attributes: dict[str, str]) -> int:
        if reference := _reference(attributes):
            return self._contents.node(reference)
        label = attributes.get("label") or attributes.get("name", "")
        node_id = attributes.get("id") or label or self.required(attributes, "id", "node")
        is_known = self._contents.node(node_id) < self._earlier[0]
        row = self._contents.add_node(node_id, may_repeat=is_known)
        if not self._is_cytoscape_3:
            self._contents.nodes.put(row, "shared name", label)
        elif label != node_id:  # Which is what a node without a name gets.
            self._contents.nodes.put(row, "shared name", html.unescape(label))
        return row

    def _edge(self, attributes: dict[str, str]) -> int:
        edges = self._contents.edges
        if reference := _reference(attributes):
            return edges.row(reference)
        source, target = (self.required(attributes, end, "edge") for end in ("source", "target"))
        label = attributes.get("label", "")
        if self._is_cytoscape_3:
            identity = attributes.get("id", "")
        else:  # Cytoscape 2 writes an edge in full in each group and network that has it.
            identity = f"{attributes.get('id', label)}\0{source}\0{target}"
            if (known := edges.row_of.get(identity, len(edges))) < self._earlier[1]:
                return known
        row = self._contents.add_edge(source, target, identity)
        if not self._is_cytoscape_3 and label != attributes.get("id", "").strip():
            edges.put(row, "name", label)
        return row

    def _attribute(self, around: _Open, attributes: dict[str, str]) -> _Open:
        if around.records is None:
            return _Open("att")
        name, kind = attributes.get("name") or attributes.get("label", ""), attributes.get("type", "").lower()
        value = attributes.get("value", "")
        if self._contents.by_cytoscape:
            value = value.replace("\\n", "\n").replace("\\t", "\t")
        if around.list_name:
            self._item_kind = kind
            self._items += [value] if value else []
        elif around.tag == "edge" and self._marks_stand_in(name, value):
            self._contents.stand_ins.add(around.row)
        elif name and not TRUTHS.get(attributes.get("cy:hidden", "")):
            if kind == "list":
                self._items = []
                return _Open("att", around.records, around.row, name)
            around.records.put(around.row, name, value, kind)
        return _Open("att")

    def _marks_stand_in(self, name: str, value: str) -> bool:
        if name in _STAND_IN_MARKS:
            return TRUTHS.get(value, False)
        is_meta = name in _STAND_IN_NAMES and value.partition("-")[0] == "meta"
        return is_meta and not self._contents.groups.isdisjoint(self._contents.ends[-2:])


def _reference(attributes: dict[str, str]) -> str:
    return attributes.get("xlink:href", "").rpartition("#")[2]


def _legal(match: re.Match[str]) -> str:
    if match[1]:
        return bytes.fromhex(match[1] + match[2]).decode("utf-16-be")
    return " " if match[3] else "&amp;"
