"""Which of a file's networks the user wants, as rows of its nodes and edges."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.errors import counted
from cytomine.files.exchange.contents import Contents, Subnetwork
from cytomine.files.exchange.naming import tidy_name
from cytomine.files.exchange.records import Scope
from cytomine.files.source import Part, Source
from cytomine.wording import numbered_apart

Rows = NDArray[np.int32]


class Choice(NamedTuple):
    nodes: Rows
    edges: Rows
    ends: Rows
    """The rows of each edge's source and target."""
    scopes: list[Scope]
    is_union: bool = False


def choose(contents: Contents, source: Source) -> Choice:
    """All networks together, unless the path names one."""
    members = _Members(contents)
    if not contents.networks:
        source.claim([Part("1")])
        scopes = [cells.scope for kind in (contents.nodes, contents.edges) for cells in kind.cells.values()]
        whole = Subnetwork("", [scope for scope in scopes[::-1] if scope is not None])
        whole.nodes, whole.edges = contents.nodes.declared, contents.edges.declared
        return members.of([whole])
    alone = {network: members.of([network]) for network in contents.networks}
    offered = [network for network, choice in alone.items() if len(choice.nodes)]
    names = numbered_apart(
        [tidy_name(network.name) or f"network {n}" for n, network in enumerate(offered, 1)]
    )
    parts = [Part(name, _size(alone[network])) for name, network in zip(names, offered, strict=True)]
    index = source.choose(parts, "networks", "All were read as one network")
    if index is not None:
        return alone[offered[index]]
    source.networks = tuple(names)
    return members.of(offered or contents.networks)


class _Members:
    """Gives the nodes and edges of networks once each, in the order of the file."""

    def __init__(self, contents: Contents) -> None:
        self._ends = np.asarray(contents.ends, np.int32).reshape(-1, 2)
        self._edges = np.asarray(contents.edges.declared, np.int32)
        self._edge_places = np.full(len(contents.edges), -1, np.int32)
        self._edge_places[self._edges] = np.arange(len(self._edges))
        self._edge_places[list(contents.stand_ins)] = -1
        undeclared = np.flatnonzero(np.frombuffer(contents.nodes.is_declared, np.uint8) == 0)
        self._nodes = np.concatenate([contents.nodes.declared, undeclared]).astype(np.int32)
        self._node_places = np.argsort(self._nodes)
        self._declared_count = len(contents.nodes.declared)

    def of(self, networks: Sequence[Subnetwork]) -> Choice:
        edges = np.unique(self._edge_places[np.concatenate([network.edges for network in networks])])
        edges = edges[edges >= 0]
        ends = self._ends[edges]
        listed = self._node_places[np.concatenate([network.nodes for network in networks])]
        nodes = np.union1d(listed[listed < self._declared_count], self._node_places[np.unique(ends)])
        # Where networks disagree about a cell, the first one is right.
        scopes = dict.fromkeys(scope for network in networks[::-1] for scope in network.scopes)
        return Choice(self._nodes[nodes], self._edges[edges], ends, list(scopes), len(networks) > 1)


def _size(choice: Choice) -> str:
    return f"{counted(len(choice.nodes), 'node')}, {counted(len(choice.edges), 'edge')}"
