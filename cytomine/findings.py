"""What the result of a Steiner tree holds beside its nodes and edges."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from cytomine.result import Tree

Flow = Literal["forward", "backward"]
"""Whether a directed tree runs along an edge from its source to its target, or the other way."""


@dataclass(frozen=True)
class Directions:
    reason: str
    directed_count: int
    """Of the network's edges."""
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
    terminal_indices: tuple[int, ...] = field(repr=False)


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
    node_indices: tuple[int, ...] = field(repr=False)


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
