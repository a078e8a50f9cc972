"""The answer of an analysis: a tree in a network, and how far it can be trusted."""

from __future__ import annotations

import textwrap
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from cytomine.errors import counted, listing
from cytomine.network import Column, Network

if TYPE_CHECKING:
    import networkx

FORMAT = 1
"""The version of the JSON that `Tree.to_dict` makes."""

Role = Literal["terminal", "connector"]
Status = Literal["optimal", "feasible"]

_CONNECTORS_SHOWN = 60


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tree:
    """A tree of a network, or one tree per component. `print` it for a summary."""

    network: Network
    node_indices: tuple[int, ...]
    roles: tuple[Role, ...]
    edge_indices: tuple[int, ...]
    analysis: str
    method: str
    parameters: Mapping[str, Any]
    """The options of the run, as values that JSON can hold."""
    status: Status
    objective: float
    bound: float
    """No tree costs less than this."""
    seconds: float
    measure: str = ""
    """What the objective adds up, in words."""
    matched_columns: tuple[str, ...] = ()
    """The node columns in which the user's names were found, the most used first."""
    interrupted: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def nodes(self) -> list[Hashable]:
        """The caller's own keys: names from a file, networkx nodes, SUIDs from Cytoscape."""
        return [self.network.keys[node] for node in self.node_indices]

    @property
    def names(self) -> list[str]:
        """The name of each of `nodes`."""
        return [self.network.names[node] for node in self.node_indices]

    @property
    def connectors(self) -> list[Hashable]:
        """Those of `nodes` that were added to join the terminals."""
        return [self.network.keys[node] for node in self._with_role("connector")]

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """Pairs of node keys, oriented as in the input."""
        return [(self.network.keys[u], self.network.keys[v]) for u, v in self._ends()]

    @property
    def gap(self) -> float:
        """The most that a better tree could save, as a share of the objective."""
        return abs(self.objective - self.bound) / abs(self.objective) if self.objective else 0.0

    def to_networkx(self) -> networkx.Graph:
        """The tree as an undirected graph, with the network's columns and each node's `role`."""
        import networkx

        graph = networkx.Graph(status=self.status, objective=self.objective, bound=self.bound)
        for key, node, role in zip(self.nodes, self.node_indices, self.roles, strict=True):
            cells = {"name": self.network.names[node], **_row(self.network.node_columns, node)}
            graph.add_nodes_from([(key, {**cells, "role": role})])
        for (source, target), edge in zip(self.edges, self.edge_indices, strict=True):
            graph.add_edges_from([(source, target, _row(self.network.edge_columns, edge))])
        return graph

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        network = self.network
        nodes: list[dict[str, Any]] = [
            {"name": network.names[node], "label": network.label(node), "role": role}
            for node, role in zip(self.node_indices, self.roles, strict=True)
        ]
        edges: list[dict[str, Any]] = [
            {"source": network.names[u], "target": network.names[v]} for u, v in self._ends()
        ]
        if network.suid is not None:  # Names in Cytoscape need not be unique.
            for record, key in zip(nodes, self.nodes, strict=True):
                record["suid"] = key
            for record, edge, (source, target) in zip(edges, self.edge_indices, self.edges, strict=True):
                record.update(suid=network.edge_keys[edge], source_suid=source, target_suid=target)
        return {
            "format": FORMAT,
            "analysis": self.analysis,
            "method": self.method,
            "network": network.title,
            "parameters": dict(self.parameters),
            "matched_columns": list(self.matched_columns),
            "seconds": round(self.seconds, 3),
            "warnings": list(self.warnings),
            "status": self.status,
            "interrupted": self.interrupted,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "nodes": nodes,
            "edges": edges,
        }

    def __str__(self) -> str:
        connectors = sorted(map(self.network.label, self._with_role("connector")), key=str.casefold)
        parts = len(self.node_indices) - len(self.edge_indices)
        terminals = counted(self.roles.count("terminal"), "terminal")
        shape = "one tree" if parts == 1 else f"{parts:,} separate trees"
        lines = [
            f"Joined {terminals} of {self.network.title} in {shape}: "
            f"{counted(len(self.node_indices), 'node')}, {counted(len(self.edge_indices), 'edge')}.",
            f"Added {counted(len(connectors), 'connector')}: {listing(connectors, _CONNECTORS_SHOWN)}"
            if connectors
            else "No connector was needed.",
            *self._verdict().splitlines(),
        ]
        if set(self.matched_columns) - {"name"}:
            lines.insert(1, f"Names were matched in: {listing(self.matched_columns)}.")
        return "\n".join(
            textwrap.fill(line, 100, subsequent_indent="  ", break_on_hyphens=False) for line in lines
        )

    def __repr__(self) -> str:
        size = counted(len(self.node_indices), "node")
        return f"<Tree: {size}, {self.status}, objective {self.objective:g}, bound {self.bound:g}>"

    def _verdict(self) -> str:
        cost = f"Cost {self.objective:.8g}" + (f" ({self.measure})" if self.measure else "")
        if self.status == "optimal":
            return f"{cost}, proven optimal.\nNo tree costs less, though others may cost the same."
        cause = "Interrupted" if self.interrupted else "Stopped at the time limit"
        return (
            f"{cost}, not proven optimal.\n{cause}: the best possible costs at least "
            f"{self.bound:.8g} (gap {100 * self.gap:.3g}%)."
        )

    def _with_role(self, wanted: Role) -> list[int]:
        return [node for node, role in zip(self.node_indices, self.roles, strict=True) if role == wanted]

    def _ends(self) -> list[tuple[int, int]]:
        return [(int(self.network.sources[e]), int(self.network.targets[e])) for e in self.edge_indices]


def _row(columns: Mapping[str, Column], index: int) -> dict[str, Any]:
    cells = ((name, column[index]) for name, column in columns.items())
    return {name: cell for name, cell in cells if cell is not None}
