"""A pattern of real proteins, recovered from a contracted one."""

from collections.abc import Mapping
from typing import NamedTuple


class Subgraph(NamedTuple):
    """A connected subgraph that several networks hold protein for protein."""

    groups: tuple[int, ...]
    """The group of each of its nodes. Paralogs repeat a group."""
    edges: tuple[tuple[int, int], ...]
    """Pairs of positions in `groups`."""
    embeddings: Mapping[int, tuple[int, ...]]
    """For each network that holds it: one choice of that network's nodes, in the order of `groups`."""
    further_groups: tuple[tuple[int, int], ...] = ()
    """A position and another of its groups, where its protein is in both groups in every network."""

    def groups_at(self, position: int) -> list[int]:
        return [self.groups[position], *(group for at, group in self.further_groups if at == position)]


class Extraction(NamedTuple):
    subgraphs: tuple[Subgraph, ...]
    """The largest first."""
    complete: bool
    """Whether these are proven to be all the maximal ones."""
    whole: bool | None = None
    """Whether one common subgraph has every edge of the pattern. If not, the pattern as a whole is an
    artefact of contraction. None if that is undecided."""
