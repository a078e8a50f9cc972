"""All that a file says about its nodes, edges and networks, before one network is made of it."""

from __future__ import annotations

from array import array
from dataclasses import dataclass, field
from typing import Any

from cytomine.files.exchange.records import Records, Scope

POSITION = {"x": "__drawn x", "y": "__drawn y"}
"""Kept apart until it is known that no attribute is called `x` or `y`."""


@dataclass(eq=False)
class Subnetwork:
    name: str
    scopes: list[Scope] = field(default_factory=list)
    """Those whose cells hold in this network, the narrowest last."""
    nodes: array[int] = field(default_factory=lambda: array("i"))
    edges: array[int] = field(default_factory=lambda: array("i"))


class Contents:
    def __init__(self, *, by_cytoscape: bool = False) -> None:
        self.by_cytoscape = by_cytoscape
        """If so, ids are serial numbers, and some columns are Cytoscape's bookkeeping."""
        self.directed: bool | None = None
        self.nodes, self.edges = Records(), Records()
        self.node_ids: list[str] = []
        self.ends = array("i")
        """The source and the target of each declared edge, in turn."""
        self.networks: list[Subnetwork] = []
        """Empty if the whole file is one network."""
        self.repeated: set[int] = set()
        self.groups: set[int] = set()
        """Nodes that hold others."""
        self.members: dict[int, Subnetwork] = {}
        """Of each group in a session, where a network has them only while the group is expanded."""
        self.stand_ins: set[int] = set()
        """Edges that Cytoscape draws to a group in place of those to its members."""

    def node(self, node_id: str) -> int:
        row = self.nodes.row(node_id)
        if row == len(self.node_ids):
            self.node_ids.append(node_id)
        return row

    def add_node(self, node_id: str, *, may_repeat: bool = False) -> int:
        row = self.node(node_id)
        if not self.nodes.is_declared[row]:
            self.nodes.declare(row)
        elif not may_repeat:
            self.repeated.add(row)
        return row

    def add_edge(self, source_id: str, target_id: str, edge_id: str = "") -> int:
        """An id is needed only where something else refers to the edge. It means the first that has it."""
        row = self.edges.row(edge_id) if edge_id else -1
        if row < 0 or self.edges.is_declared[row]:
            row = self.edges.new_row()
        self.edges.declare(row)
        self.ends.append(self.node(source_id))
        self.ends.append(self.node(target_id))
        return row

    def place(self, node: int, x: Any, y: Any, scope: Scope = None) -> None:
        self.nodes.put(node, POSITION["x"], x, "double", scope)
        self.nodes.put(node, POSITION["y"], y, "double", scope)
