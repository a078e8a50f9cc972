"""CX, in which NDEx and Cytoscape exchange a network or a collection of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

from cytomine.errors import counted
from cytomine.files.exchange.aspects import AspectReader, Element
from cytomine.files.exchange.building import build_network
from cytomine.files.exchange.contents import Contents, Subnetwork
from cytomine.files.exchange.records import Cells, Records
from cytomine.files.exchange.values import as_text
from cytomine.files.text import Text
from cytomine.network import Network

MOST_WHOLE_COPIES = 100
"""The one word "all" can stand for millions of edges."""


def read_cx(text: Text) -> Network:
    return build_network(_Reader(text).read(), text.source)


class _Reader(AspectReader):
    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self._subnetworks: dict[str, Subnetwork] = {}
        self._whole: set[tuple[str, str]] = set()
        """The subnetworks that have "all" nodes or "all" edges."""
        self._names: dict[str, str] = {}
        self._views: defaultdict[str, list[str]] = defaultdict(list)
        self._kinds: dict[tuple[str, str], str] = {}

    def read(self) -> Contents:
        contents = self.contents
        of_cytoscape: dict[str, Callable[[Element], None]] = {
            "SubNetworks": self._subnetwork,
            "NetworkRelations": self._relation,
            "Views": lambda view: self._add_view(view.get("s"), view.get("@id")),
            "TableColumn": self._column,
            "Groups": lambda group: contents.groups.add(contents.node(as_text(group.get("@id")))),
        }
        self.read_aspects(
            {
                "nodes": self._node,
                "edges": self._edge,
                "nodeAttributes": partial(self._attribute, contents.nodes, contents.node),
                "edgeAttributes": partial(self._attribute, contents.edges, contents.edges.row),
                "networkAttributes": self._network_attribute,
                "cartesianLayout": self._position,
                **{f"cy{name}": handle for name, handle in of_cytoscape.items()},
                # Early files lack the prefix.
                **{name[0].lower() + name[1:]: handle for name, handle in of_cytoscape.items()},
            }
        )
        contents.nodes.redefine(partial(self._meaning, "node_table"))
        contents.edges.redefine(partial(self._meaning, "edge_table"))
        self._gather_subnetworks()
        if repeats := len(contents.edges) - len(contents.edges.row_of):
            self.text.warn(
                f"has {counted(repeats, 'edge')} with the id of another. Attributes went to the first."
            )
        return contents

    def _node(self, node: Element) -> None:
        row = self.contents.add_node(self.required(node, "@id", "node"))
        self.contents.nodes.put(row, "shared name", node.get("n"))
        self.contents.nodes.put(row, "represents", node.get("r"))

    def _edge(self, edge: Element) -> None:
        # An edge without an id gets one that nothing can refer to.
        edge_id = as_text(edge.get("@id")) or f"\0{len(self.contents.edges)}"
        row = self.contents.add_edge(
            self.required(edge, "s", "edge"), self.required(edge, "t", "edge"), edge_id
        )
        self.contents.edges.put(row, "interaction", edge.get("i"))

    def _attribute(self, records: Records, row_of: Callable[[str], int], attribute: Element) -> None:
        name, kind = self.required(attribute, "n", "attribute"), as_text(attribute.get("d"))
        scope = as_text(attribute.get("s")) or None
        for owner in _listed(attribute.get("po")):
            records.put(row_of(as_text(owner)), name, attribute.get("v"), kind, scope)

    def _column(self, column: Element) -> None:
        self._kinds[as_text(column.get("applies_to")), as_text(column.get("n"))] = as_text(column.get("d"))

    def _meaning(self, table: str, cells: Cells) -> tuple[str, str]:
        return cells.name, cells.kind or self._kinds.get((table, cells.name), "")

    def _position(self, position: Element) -> None:
        view = as_text(position.get("view"))
        node = self.contents.node(as_text(position.get("node")))
        self.contents.place(node, position.get("x"), position.get("y"), f"view {view}" if view else None)

    def _network_attribute(self, attribute: Element) -> None:
        if attribute.get("n") == "name":
            self._names[as_text(attribute.get("s"))] = as_text(attribute.get("v"))

    def _relation(self, relation: Element) -> None:
        if relation.get("r") == "view":
            self._add_view(relation.get("p"), relation.get("c"))
        else:
            self._names.setdefault(as_text(relation.get("c")), as_text(relation.get("name")))

    def _add_view(self, network_id: Any, view_id: Any) -> None:
        self._views[as_text(network_id)].append(f"view {as_text(view_id)}")

    def _subnetwork(self, element: Element) -> None:
        network_id = as_text(element.get("@id"))
        network = self._subnetworks.setdefault(network_id, Subnetwork(""))
        for kind, rows, row_of in (
            ("nodes", network.nodes, self.contents.node),
            ("edges", network.edges, self.contents.edges.row),
        ):
            members = _listed(element.get(kind))
            if members == ["all"]:
                self._whole.add((network_id, kind))
                if len(self._whole) > 2 * MOST_WHOLE_COPIES:
                    cause = f"has more than {MOST_WHOLE_COPIES} subnetworks of all its nodes and edges"
                    raise self.text.error(f"{cause}, which is the limit. Export one network on its own.")
            else:
                rows.extend(map(row_of, map(as_text, members)))

    def _gather_subnetworks(self) -> None:
        for network_id, network in self._subnetworks.items():
            network.name = self._names.get(network_id, "")
            network.scopes = [*self._views[network_id][::-1], network_id]
            if (network_id, "nodes") in self._whole:
                network.nodes = self.contents.nodes.declared
            if (network_id, "edges") in self._whole:
                network.edges = self.contents.edges.declared
            self.contents.networks.append(network)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]
