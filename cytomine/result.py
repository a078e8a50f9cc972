"""The answer of an analysis: a tree in a network, and how far it can be trusted."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from cytomine.errors import counted
from cytomine.network import Column, Network
from cytomine.summary import summarise

if TYPE_CHECKING:
    import networkx
    import numpy as np
    from numpy.typing import NDArray

FORMAT = 1
"""The version of the JSON that `Tree.to_dict` makes."""

Role = Literal["terminal", "connector", "root", "member"]
Status = Literal["optimal", "feasible"]
Ending = Literal["time limit", "interrupt", "stall", "method"]


def gap(objective: float, bound: float) -> float:
    """Their distance, as a share of the one that is further from 0."""
    return abs(objective - bound) / max(abs(objective), abs(bound)) if objective != bound else 0.0


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tree:
    """A tree of a network, or one tree per component. `print` it for a summary."""

    network: Network
    node_indices: tuple[int, ...]
    roles: tuple[Role, ...]
    edge_indices: tuple[int, ...]
    induced_indices: tuple[int, ...] | None = None
    """The other edges among the nodes, if they were asked for."""
    network_scores: NDArray[np.float64] | None = None
    """The score of each of the network's nodes. With these the objective is maximised."""
    fit: Mapping[str, float] | None = None
    """The mixture that turned p-values into scores."""
    analysis: str
    method: str
    parameters: Mapping[str, Any]
    """The options of the run, as values that JSON can hold."""
    status: Status
    ending: Ending | None = None
    """Why there is no proof."""
    risk: float | None = None
    """From colour coding: the most that the chance can be that a better tree was missed."""
    objective: float
    bound: float
    """No tree is better than this."""
    seconds: float
    measure: str = ""
    """What the objective adds up, in words."""
    matched_columns: tuple[str, ...] = ()
    """The node columns in which the user's names were found, the most used first."""
    uses_selection: bool = False
    """Whether the terminals or roots are the selection in Cytoscape."""
    interrupted: bool = False
    warnings: tuple[str, ...] = ()
    curve: Mapping[int, Tree] = field(default_factory=dict)
    """From a range of sizes: the tree of each k, in rising order."""
    modules: tuple[Tree, ...] = ()
    """From `active_module`: every module, in the order found."""
    rank: int | None = None
    """Of a module: 1, or its place among those that were sought in what the earlier ones left."""

    @property
    def nodes(self) -> list[Hashable]:
        """The caller's own keys: names from a file, networkx nodes, SUIDs from Cytoscape."""
        return [self.network.keys[node] for node in self.node_indices]

    @property
    def names(self) -> list[str]:
        """The name of each of `nodes`."""
        return [self.network.names[node] for node in self.node_indices]

    @property
    def scores(self) -> list[float] | None:
        """The score of each of `nodes`, if the analysis has scores."""
        scores = self.network_scores
        return None if scores is None else [float(scores[node]) for node in self.node_indices]

    @property
    def connectors(self) -> list[Hashable]:
        """Those of `nodes` that are there only to join others."""
        return [key for key, role in zip(self.nodes, self.roles, strict=True) if role == "connector"]

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """Pairs of node keys, oriented as in the input."""
        return self._key_pairs(self.edge_indices)

    @property
    def induced_edges(self) -> list[tuple[Hashable, Hashable]] | None:
        """The other pairs of `nodes` that interact, if `induced` was asked for."""
        return None if self.induced_indices is None else self._key_pairs(self.induced_indices)

    @property
    def gap(self) -> float:
        """The most that a better tree could gain, as a share."""
        return gap(self.objective, self.bound)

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
        extras = {
            "fit": self.fit and dict(self.fit),
            "curve": [{"k": k, **tree._outcome()} for k, tree in self.curve.items()],
            "modules": [tree._outcome() for tree in self.modules],
        }
        return {
            "format": FORMAT,
            "analysis": self.analysis,
            "method": self.method,
            "network": self.network.title,
            "parameters": dict(self.parameters),
            "matched_columns": list(self.matched_columns),
            "uses_selection": self.uses_selection,
            "seconds": round(self.seconds, 3),
            "warnings": list(self.warnings),
            "interrupted": self.interrupted,
            "measure": self.measure,
            "maximises": self.network_scores is not None,
            **self._outcome(),
            **{name: extra for name, extra in extras.items() if extra},
        }

    def __str__(self) -> str:
        return summarise(self.to_dict())

    def __repr__(self) -> str:
        size = counted(len(self.node_indices), "node")
        return f"<Tree: {size}, {self.status}, objective {self.objective:g}, bound {self.bound:g}>"

    def _outcome(self) -> dict[str, Any]:
        """The part of the JSON that each tree of a curve, and each module, has of its own."""
        outcome = {
            **({} if self.rank is None else {"rank": self.rank}),
            "status": self.status,
            "ending": self.ending,
            "risk": self.risk,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "nodes": list(map(self._node_record, self.node_indices, self.roles)),
            "edges": list(map(self._edge_record, self.edge_indices)),
        }
        if self.induced_indices is not None:
            outcome["induced_edges"] = list(map(self._edge_record, self.induced_indices))
        return outcome

    def _node_record(self, node: int, role: Role) -> dict[str, Any]:
        network = self.network
        record: dict[str, Any] = {"name": network.names[node], "label": network.label(node), "role": role}
        if self.network_scores is not None:
            record["score"] = float(self.network_scores[node])
        if network.suid is not None:  # Names in Cytoscape need not be unique.
            record["suid"] = network.keys[node]
        return record

    def _edge_record(self, edge: int) -> dict[str, Any]:
        network = self.network
        u, v = network.sources[edge], network.targets[edge]
        record: dict[str, Any] = {"source": network.names[u], "target": network.names[v]}
        if network.suid is not None:
            record.update(
                suid=network.edge_keys[edge], source_suid=network.keys[u], target_suid=network.keys[v]
            )
        return record

    def _key_pairs(self, edges: tuple[int, ...]) -> list[tuple[Hashable, Hashable]]:
        network = self.network
        return [(network.keys[network.sources[edge]], network.keys[network.targets[edge]]) for edge in edges]


def _row(columns: Mapping[str, Column], index: int) -> dict[str, Any]:
    cells = ((name, column[index]) for name, column in columns.items())
    return {name: cell for name, cell in cells if cell is not None}
