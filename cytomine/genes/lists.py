"""The genes that a user named, not yet matched to a network."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from cytomine.network import Table


class GeneList(NamedTuple):
    names: Sequence[Hashable] = ()
    table: Table | None = None
    """It counts in place of `names`: only a network shows which of its columns names the genes."""
    text: str | None = None
    """Typed or pasted, in place of `names`: only a network shows where a name ends."""
    warnings: tuple[str, ...] = ()
    gene_set: str | None = None
    """As `sets.gmt#NAME`, if they are one set of a collection."""


class GeneSet(NamedTuple):
    name: str
    genes: GeneList
    description: str = ""
    fault: str | None = None
    """Why it could not be read."""


class GeneSetCollection(NamedTuple):
    title: str
    sets: Sequence[GeneSet]
    warnings: tuple[str, ...] = ()
