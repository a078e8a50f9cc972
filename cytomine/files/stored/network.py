"""The part of a network that a stored tree names, which stands in for the whole."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cytomine.files.stored.shapes import require
from cytomine.findings import KeyField, Particulars
from cytomine.network import Network
from cytomine.wording import Answer, ends_of, key_of


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Labelled(Network):
    labels: Sequence[str]

    def symbol(self, node: int) -> str:
        return self.labels[node]


class Remnant:
    """Numbers each node and edge once, however many of the result's trees have it."""

    def __init__(self, nodes: Sequence[Answer], edges: Iterable[Answer], unreachable: Sequence[str]) -> None:
        fields: tuple[KeyField, ...] = ("suid", "key")
        self.key_field = next((field for field in fields if field in nodes[0]), None)
        require(
            all((field in node) == (field == self.key_field) for node in nodes for field in fields),
            "has keys for only some nodes",
        )
        merged: dict[Hashable, Answer] = {}
        for node in nodes:
            merged[key_of(node)] = {**node, **merged.get(key_of(node), {})}
        self.unreachable = tuple(range(len(merged), len(merged) + len(unreachable)))
        merged |= {(place, name): {"name": name, "label": name} for place, name in enumerate(unreachable)}
        self.keys, self._nodes = list(merged), list(merged.values())
        self.index = {key: node for node, key in enumerate(merged)}
        distinct = {_identity(edge): edge for edge in edges}
        self._edges = list(distinct.values())
        self._edge_index = {identity: edge for edge, identity in enumerate(distinct)}

    def nodes(self, records: Iterable[Answer]) -> tuple[int, ...]:
        return tuple(self.index[key_of(record)] for record in records)

    def edges(self, records: Iterable[Answer], among: Iterable[int]) -> tuple[int, ...]:
        allowed = set(among)
        for edge in records:
            require(
                all(self.index.get(end) in allowed for end in ends_of(edge)),
                f"has an edge from {edge['source'][:40]!r} to {edge['target'][:40]!r}, but not both nodes",
            )
        return tuple(self._edge_index[_identity(edge)] for edge in records)

    def network(self, title: str) -> Network:
        ends = np.array([[self.index.get(end, -1) for end in ends_of(e)] for e in self._edges], np.int32)
        sources, targets = ends.reshape(-1, 2).T
        return _Labelled(
            title=title,
            names=[node["name"] for node in self._nodes],
            labels=[node["label"] for node in self._nodes],
            keys=self.keys,
            sources=sources,
            targets=targets,
            edge_keys=[edge.get("suid", place) for place, edge in enumerate(self._edges)],
            node_columns=_columns([node.get("columns", {}) for node in self._nodes]),
            edge_columns={
                field: [edge.get(field) for edge in self._edges]
                for field in ("interaction", "cost", "confidence")
                if any(field in edge for edge in self._edges)
            },
        )

    def particulars(self, network: Network, size: Answer | None) -> Particulars:
        return Particulars(
            network_size=(size["nodes"], size["edges"]) if size else None,
            key_field=self.key_field,
            node_costs=self.node_values("cost"),
            edge_costs=_values(self._edges, self._edges, "cost"),
            has_confidences="confidence" in network.edge_columns,
            has_interactions="interaction" in network.edge_columns,
            columns=network.node_columns,
        )

    def node_values(self, field: str) -> NDArray[np.float64] | None:
        return _values(self._nodes, [node for node in self._nodes if "role" in node], field)


def _identity(edge: Answer) -> Hashable:
    return (*ends_of(edge), *map(edge.get, ("suid", "cost", "interaction")))


def _columns(rows: Sequence[Answer]) -> dict[str, list[object]]:
    names = next(filter(None, rows), {})
    require(all(row.keys() == names.keys() for row in rows if row), "has nodes whose columns differ")
    require(len(names) * len(rows) <= 10**6 + 2 * sum(map(len, rows)), "has columns for only some nodes")
    return {name: [row.get(name) for row in rows] for name in names}


def _values(records: Sequence[Answer], needed: Sequence[Answer], field: str) -> NDArray[np.float64] | None:
    """NaN for a node that is only named, as a stand-in is."""
    having = sum(field in record for record in needed)
    require(having in (0, len(needed)), f"lacks a {field}")
    return np.array([record.get(field, np.nan) for record in records], np.float64) if having else None
