"""Take a networkx graph as a `Network`."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from cytomine.network import LazyColumns, Network

if TYPE_CHECKING:
    import networkx


def from_networkx(graph: networkx.Graph) -> Network:
    """Any kind of graph: directed or not, with parallel edges or not. Attributes become columns."""
    keys = list(graph)
    number = {key: node for node, key in enumerate(keys)}
    edges = list(iter(graph.edges(data=True)))  # Without `iter`, a first pass would count them.
    return Network(
        title=str(graph.name) or "the graph",
        names=[_name(key) for key in keys],
        keys=keys,
        sources=np.array([number[edge[0]] for edge in edges], np.int32),
        targets=np.array([number[edge[1]] for edge in edges], np.int32),
        edge_keys=range(len(edges)),
        node_columns=_columns([attributes for _, attributes in graph.nodes(data=True)]),
        edge_columns=_columns([edge[2] for edge in edges]),
    )


def _name(key: Hashable) -> str:
    # A set prints in the order of its hashes, and names must not depend on the hash seed.
    return "{" + ", ".join(sorted(map(_name, key))) + "}" if isinstance(key, frozenset) else str(key)


def _columns(rows: Sequence[Mapping[Any, Any]]) -> LazyColumns:
    attributes = {str(attribute): attribute for attribute in set().union(*rows)}
    return LazyColumns(sorted(attributes), lambda name: [row.get(attributes[name]) for row in rows])
