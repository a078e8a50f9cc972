"""What a tree's result holds beside its nodes and edges."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from cytomine.network import Column
    from cytomine.result import Tree

KeyField = Literal["suid", "key"]
Flow = Literal["forward", "backward"]
"""Whether a directed tree runs along an edge from its source to its target, or the other way."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Particulars:
    """What the JSON tells of nodes and edges. All is numbered as the network is."""

    network_size: tuple[int, int] | None = None
    """In nodes and edges."""
    key_field: KeyField | None = None
    """What tells nodes apart, if their names do not."""
    node_costs: NDArray[np.float64] | None = None
    """With any hub penalty."""
    edge_costs: NDArray[np.float64] | None = None
    has_confidences: bool = False
    """Whether an edge costs -ln of its confidence."""
    has_interactions: bool = False
    """Whether the network has the edge column `interaction`, and it can be read without Cytoscape."""
    columns: Mapping[str, Column] = field(default_factory=dict)
    """Of nodes, with cells that JSON can hold. An empty one is left out."""


@dataclass(frozen=True)
class Directions:
    reason: str
    directed_count: int
    undirected_count: int
    """Both of the network's edges."""
    unreachable: tuple[int, ...]
    flows: tuple[Flow, ...]
    is_directed: tuple[bool, ...]
    """As `flows`, for each of the tree's edges."""


@dataclass(frozen=True)
class Neighbourhood:
    contacts: Mapping[int, int]
    """For each neighbour, how many nodes of the tree it interacts with; the most first."""
    edge_indices: tuple[int, ...]


@dataclass(frozen=True)
class Group:
    """Terminals that were contracted to one node."""

    name: str
    kind: Literal["complex", "function"]
    source: str
    terminals: list[Hashable]
    tree: Tree | None
    """Of a function group: its local tree."""
    _terminal_indices: tuple[int, ...] = field(repr=False)


@dataclass(frozen=True)
class Preprocessing:
    groups: tuple[Group, ...]
    is_held_by_complexes: bool
    """Whether the answer has more pieces than the terminals have components."""
    contracted: Mapping[str, Any]
    """How the search in the contracted network ended."""
    unconstrained: Mapping[str, Any]
    """And that without any group."""


@dataclass(frozen=True)
class Complex:
    """A complex of a catalogue that has a member in the tree."""

    name: str
    id: str | None
    size: int
    """In the catalogue, with the members that the network lacks."""
    in_tree: list[Hashable]
    terminals: list[Hashable]
    _node_indices: tuple[int, ...] = field(repr=False)


@dataclass(frozen=True)
class Touched:
    source: str
    organism: str | None
    catalogue_size: int
    """In complexes of that organism."""
    complexes: tuple[Complex, ...]


@dataclass(frozen=True, kw_only=True)
class Findings:
    degrees: tuple[int, ...] | None = None
    reductions: tuple[Mapping[str, Any], ...] | None = None
    directions: Directions | None = None
    neighbourhood: Neighbourhood | None = None
    preprocessing: Preprocessing | None = None
    touched: Touched | None = None
