"""Named groups of genes, such as protein complexes, not yet matched to a network."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["complex", "function"]

Member = tuple[Hashable, ...]
"""Every identifier that a file gives for one gene, its symbol first; or, from Python, a name or node key."""


@dataclass(frozen=True)
class GeneGroup:
    name: str
    """Not unique: a catalogue may list a complex once for each organism or experiment."""
    members: tuple[Member, ...]
    """At least one. Where the source does not say which identifiers go together, a gene is several."""
    id: str | None = None
    organism: str | None = None
    """As the source spells it, such as `Human` or `9606`."""
    kind: Kind | None = None
    description: str = field(default="", compare=False)
    fault: str | None = None
    """Why its line could not be read. It then has no members."""


@dataclass(frozen=True)
class GeneGroups:
    """The groups of one source, in its order."""

    title: str
    groups: tuple[GeneGroup, ...]
    warnings: tuple[str, ...] = ()
