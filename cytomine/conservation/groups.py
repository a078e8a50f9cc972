"""Which ortholog groups the nodes of several networks belong to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from cytomine.network import Network


@dataclass(frozen=True, eq=False, kw_only=True)
class Membership:
    """Of one network: `nodes[i]` is in `groups[i]`. The pairs are distinct, and in the order of the nodes."""

    network: Network
    nodes: NDArray[np.int32]
    groups: NDArray[np.int32]
    column: str = "name"
    """The node column that gave the groups, or whose identifiers were found in the ortholog file."""
    symbols: Mapping[int, str] = field(default_factory=dict)
    """Gene symbols from the ortholog file, for nodes that the network knows only by identifier."""

    @property
    def mapped(self) -> int:
        """How many nodes are in a group."""
        return int(np.count_nonzero(np.diff(self.nodes, prepend=-1)))

    def label(self, node: int) -> str:
        return self.symbols.get(node) or self.network.label(node)


@dataclass(frozen=True, eq=False, kw_only=True)
class Grouping:
    names: Sequence[str]
    """The id of each group that has a member, in sorted order."""
    labels: Sequence[str]
    """What a person would call each group: a member's gene symbol, else its id."""
    memberships: Sequence[Membership]
    """One for each network."""
    source: str | None = None
    """Where the groups came from, in words. None if equal names are the same node."""
