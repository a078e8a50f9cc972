"""Take a networkx graph as a `Network`."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, compress
from typing import TYPE_CHECKING, Any

import numpy as np

from cytomine.network import LazyColumns, Network

if TYPE_CHECKING:
    import networkx

UNTITLED = "the graph"


def from_networkx(graph: networkx.Graph) -> Network:
    """Any kind of graph: directed or not, with parallel edges or not. Attributes become columns."""
    keys = list(graph)
    number = {key: node for node, key in enumerate(keys)}
    # Whole adjacency lists at a time: `graph.edges` makes a tuple per edge, and is several times slower.
    lists = [neighbours for _, neighbours in graph.adjacency()]
    owners = np.array([number[key] for key, _ in graph.adjacency()], np.int32)
    sources = np.repeat(owners, np.array([len(neighbours) for neighbours in lists], np.intp))
    targets = np.fromiter(map(number.__getitem__, chain.from_iterable(lists)), np.int32, len(sources))
    is_first = (sources <= targets) | graph.is_directed()  # Without directions, both ends list an edge.
    sources, targets = sources[is_first], targets[is_first]
    cells = list(compress(chain.from_iterable(edges.values() for edges in lists), is_first.tobytes()))
    if graph.is_multigraph():
        counts = np.array([len(parallel) for parallel in cells], np.intp)
        sources, targets = np.repeat(sources, counts), np.repeat(targets, counts)
        cells = [attributes for parallel in cells for attributes in parallel.values()]
    return Network(
        title=str(graph.name) or UNTITLED,
        names=[_name(key) for key in keys],
        keys=keys,
        sources=sources,
        targets=targets,
        edge_keys=range(len(cells)),
        node_columns=_columns([attributes for _, attributes in graph.nodes(data=True)]),
        edge_columns=_columns(cells),
        directed=graph.is_directed(),
    )


def _name(key: Hashable) -> str:
    # A set prints in the order of its hashes, and names must not depend on the hash seed.
    return "{" + ", ".join(sorted(map(_name, key))) + "}" if isinstance(key, frozenset) else str(key)


def _columns(rows: Sequence[Mapping[Any, Any]]) -> LazyColumns:
    attributes = {str(attribute): attribute for attribute in set().union(*rows)}
    return LazyColumns(sorted(attributes), lambda name: [row.get(attributes[name]) for row in rows])
