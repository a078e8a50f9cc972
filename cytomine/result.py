"""The answer of an analysis: a tree in a network, and how far it can be trusted."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal

from cytomine.errors import counted
from cytomine.findings import Complex, Findings, Group, Particulars
from cytomine.network import Column, Network
from cytomine.summaries.tree import summarise
from cytomine.tree_json import curve_points, outcome, steiner_fields
from cytomine.wording import numbered_apart

if TYPE_CHECKING:
    import networkx
    import numpy as np
    from numpy.typing import NDArray

    from cytomine.trust import Alternatives, Omission, Significance

FORMAT = 1
"""The version of the JSON that `Tree.to_dict` makes."""
VERSION: str = import_module("cytomine").__version__  # A plain import would tie this layer to all above it.

Role = Literal["terminal", "connector", "root", "member"]
Status = Literal["optimal", "feasible"]
Ending = Literal["time limit", "interrupt", "stall", "method", "groups", "rank"]


def gap(objective: float, bound: float) -> float:
    """Their distance, as a share of the one that is further from 0."""
    return abs(objective - bound) / max(abs(objective), abs(bound)) if objective != bound else 0.0


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tree:
    """A tree of a network, or one tree per component. `print` it for a summary."""

    _network: Network
    _node_indices: tuple[int, ...]
    roles: tuple[Role, ...]
    _edge_indices: tuple[int, ...]
    _induced_indices: tuple[int, ...] | None = None
    """The other edges among the nodes, if they were asked for."""
    _network_scores: NDArray[np.float64] | None = None
    """The score of each of the network's nodes. With these the objective is maximised."""
    fit: Mapping[str, float] | None = None
    """The mixture that turned p-values into scores."""
    analysis: str
    method: str
    parameters: Mapping[str, Any]
    """The options of the run, as values that JSON can hold."""
    status: Status
    ending: Ending | None = None
    """Why there is no proof. One of the next best answers that is known to be worse has "rank"."""
    risk: float | None = None
    """From colour coding: the most that the chance can be that a better tree was missed."""
    objective: float
    bound: float | None
    """No tree is better than this. None only for a forest that contracted complexes hold together."""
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
    _findings: Findings = field(default_factory=Findings)
    """What only a Steiner tree has."""
    _alternatives: Alternatives | None = None
    significance: Significance | None = None
    """With `permutations`: whether the terminals are better connected than chance."""
    _particulars: Particulars = field(default_factory=Particulars)
    version: str | None = VERSION
    """Of the cytomine that found it."""

    @property
    def nodes(self) -> list[Hashable]:
        """The caller's own keys: names from a file, networkx nodes, SUIDs from Cytoscape."""
        return [self._network.keys[node] for node in self._node_indices]

    @property
    def names(self) -> list[str]:
        """The name of each of `nodes`."""
        return [self._network.names[node] for node in self._node_indices]

    @property
    def scores(self) -> list[float] | None:
        """The score of each of `nodes`, if the analysis has scores."""
        scores = self._network_scores
        return None if scores is None else [float(scores[node]) for node in self._node_indices]

    @property
    def connectors(self) -> list[Hashable]:
        """Those of `nodes` that are there only to join others."""
        return [key for key, role in zip(self.nodes, self.roles, strict=True) if role == "connector"]

    @property
    def essential(self) -> dict[Hashable, bool | None] | None:
        """With `alternatives`: whether each of `nodes` is in every optimal answer; None where undecided."""
        if self._alternatives is None:
            return None
        omissions = map(self._alternatives.omissions.get, self._node_indices)
        return {key: one is None or one.is_essential for key, one in zip(self.nodes, omissions, strict=True)}

    @property
    def without(self) -> dict[Hashable, Omission] | None:
        """With `alternatives`: for each node but the terminals and roots, what leaving it out does."""
        if self._alternatives is None:
            return None
        return {self._network.keys[node]: omission for node, omission in self._alternatives.omissions.items()}

    @property
    def next_best(self) -> list[Tree] | None:
        """With `alternatives`: the answers that come next. Each lacks a node of each one before it."""
        return None if self._alternatives is None else list(self._alternatives.next_best)

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """Pairs of node keys, oriented as in the input."""
        return self._key_pairs(self._edge_indices)

    @property
    def induced_edges(self) -> list[tuple[Hashable, Hashable]] | None:
        """The other pairs of `nodes` that interact, if `induced` was asked for."""
        return None if self._induced_indices is None else self._key_pairs(self._induced_indices)

    @property
    def arcs(self) -> list[tuple[Hashable, Hashable]] | None:
        """Of a directed tree: each of `edges` as the tree runs, away from the root."""
        if self._findings.directions is None:
            return None
        flows = zip(self.edges, self._findings.directions.flows, strict=True)
        return [(u, v) if flow == "forward" else (v, u) for (u, v), flow in flows]

    @property
    def degrees(self) -> list[int] | None:
        """Of a Steiner tree: how many distinct neighbours each of `nodes` has in the whole network."""
        return None if self._findings.degrees is None else list(self._findings.degrees)

    @property
    def neighbours(self) -> dict[Hashable, int] | None:
        """If `neighbours` was asked for: those nodes, each with how many of `nodes` it interacts with."""
        around = self._findings.neighbourhood
        return {self._network.keys[node]: n for node, n in around.contacts.items()} if around else None

    @property
    def neighbour_edges(self) -> list[tuple[Hashable, Hashable]] | None:
        """The edges between `neighbours` and `nodes`."""
        around = self._findings.neighbourhood
        return self._key_pairs(around.edge_indices) if around else None

    @property
    def groups(self) -> list[Group]:
        """The complexes and function groups that were contracted."""
        steps = self._findings.preprocessing
        return list(steps.groups) if steps else []

    @property
    def complexes(self) -> list[Complex] | None:
        """With a `catalogue`: those of its complexes that have a member in the tree."""
        touched = self._findings.touched
        return list(touched.complexes) if touched else None

    @property
    def reductions(self) -> list[dict[str, Any]] | None:
        """Of a Steiner tree: the `nodes`, `edges` and `terminals` that each `rule` removed."""
        return None if self._findings.reductions is None else list(map(dict, self._findings.reductions))

    @property
    def gap(self) -> float | None:
        """The most that a better tree could gain, as a share."""
        return None if self.bound is None else gap(self.objective, self.bound)

    def to_networkx(self) -> networkx.Graph:
        """The tree with the network's columns and each node's `role`; a `DiGraph` if it is directed.

        What is known of alternatives and significance is there too, under the headings of a saved table.
        """
        import networkx

        kind = networkx.Graph if self._findings.directions is None else networkx.DiGraph
        graph = kind(status=self.status, objective=self.objective)
        if self.bound is not None:  # networkx cannot write None to a file.
            graph.graph["bound"] = self.bound
        facts, ours = self._trust_attributes()
        graph.graph.update(facts)
        # A column such as yeast's own `essential` must not pass for a verdict.
        columns = self._network.node_columns
        theirs = dict(zip(numbered_apart(list(columns), ours), columns.values(), strict=True))
        for at, (key, node) in enumerate(zip(self.nodes, self._node_indices, strict=True)):
            cells = {"name": self._network.names[node], **_row(theirs, node), "role": self.roles[at]}
            graph.add_nodes_from([(key, cells | _row(ours, at))])
        for (source, target), edge in zip(self.arcs or self.edges, self._edge_indices, strict=True):
            graph.add_edges_from([(source, target, _row(self._network.edge_columns, edge))])
        return graph

    def _trust_attributes(self) -> tuple[dict[str, Any], dict[str, list[Any]]]:
        """Of the graph and of its nodes. GraphML can hold neither None nor a list."""
        if not self._alternatives and not self.significance:
            return {}, {}
        from cytomine.trust_cells import trust_columns, trust_facts

        answer = outcome(self, in_full=False)
        columns = {
            name: ["; ".join(cell) if isinstance(cell, list) else cell for cell in cells]
            for name, cells in trust_columns(answer, answer["nodes"]).items()
        }
        return {name: fact for name, fact in trust_facts(answer).items() if fact is not None}, columns

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._describe(in_full=True)

    def _describe(self, *, in_full: bool) -> dict[str, Any]:
        extras = {
            "fit": self.fit and dict(self.fit),
            "curve": curve_points(self, in_full),
            "modules": [outcome(module, in_full) for module in self.modules],
        }
        size = self._particulars.network_size
        return {
            "format": FORMAT,
            "version": self.version,
            "analysis": self.analysis,
            "method": self.method,
            "network": self._network.title,
            **({"network_size": {"nodes": size[0], "edges": size[1]}} if size else {}),
            "parameters": dict(self.parameters),
            "matched_columns": list(self.matched_columns),
            "uses_selection": self.uses_selection,
            "seconds": round(self.seconds, 3),
            "warnings": list(self.warnings),
            "interrupted": self.interrupted,
            "measure": self.measure,
            "maximises": self._network_scores is not None,
            **outcome(self, in_full),
            **steiner_fields(self, in_full),
            **{name: extra for name, extra in extras.items() if extra},
        }

    def __str__(self) -> str:
        return summarise(self._describe(in_full=False))

    def _repr_html_(self) -> str:
        from cytomine.report.notebook import fragment_of

        return fragment_of(self.to_dict())

    def __repr__(self) -> str:
        size = counted(len(self._node_indices), "node")
        bound = "no bound" if self.bound is None else f"bound {self.bound:g}"
        return f"<Tree: {size}, {self.status}, objective {self.objective:g}, {bound}>"

    def _key_pairs(self, edges: tuple[int, ...]) -> list[tuple[Hashable, Hashable]]:
        network = self._network
        return [(network.keys[network.sources[edge]], network.keys[network.targets[edge]]) for edge in edges]


def showing_size(tree: Tree, k: int) -> Tree:
    """The same range of sizes, with the tree of this k as its answer."""
    parameters = {**tree.parameters, "shown_k": k}
    return replace(tree.curve[k], curve=tree.curve, parameters=parameters, warnings=tree.warnings)


def _row(columns: Mapping[str, Column], index: int) -> dict[str, Any]:
    cells = ((name, column[index]) for name, column in columns.items())
    return {name: cell for name, cell in cells if cell is not None}
