"""How far a tree can be trusted: what else is as good, and what chance would give."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cytomine.network import Network
    from cytomine.result import Tree


@dataclass(frozen=True, kw_only=True)
class Omission:
    """What leaving one node out does. A loss is by how much the objective gets worse."""

    is_essential: bool | None
    """Whether the node is in every optimal answer. None if that was not decided in time."""
    loss: float | None
    """Of the best answer found without it. Infinite if there is none, and None if none was found in time."""
    least_loss: float
    """No answer without it loses less. It equals `loss` once that is proven."""
    _network: Network = field(repr=False, compare=False)
    _added_indices: tuple[int, ...] = field(repr=False)
    _dropped_indices: tuple[int, ...] = field(repr=False)
    _stand_in_indices: tuple[int, ...] | None = field(repr=False)

    @property
    def adds(self) -> list[Hashable]:
        """The new nodes of that answer."""
        return [self._network.keys[node] for node in self._added_indices]

    @property
    def drops(self) -> list[Hashable]:
        """The other nodes that it does without."""
        return [self._network.keys[node] for node in self._dropped_indices]

    @property
    def stand_ins(self) -> list[Hashable] | None:
        """The nodes that can each take its place alone, at that loss. None if not found out in time."""
        indices = self._stand_in_indices
        return None if indices is None else [self._network.keys[node] for node in indices]


@dataclass(frozen=True, kw_only=True)
class Alternatives:
    omissions: Mapping[int, Omission]
    """For each node of the tree that is no terminal or root, by its index in the network."""
    next_best: tuple[Tree, ...]
    is_finished: bool
    """Whether every verdict, loss and stand-in is known, and as many answers follow as asked or exist."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Significance:
    """The terminals against random lists of the same degrees. A list's cost leaves out its own nodes."""

    cost: float
    """Of joining the real terminals."""
    random_costs: tuple[float, ...]
    """Of each random list that was solved, in the order drawn."""
    as_good: int
    """How many of those cost no more, or are not proven to."""
    unproven: int
    """How many were cut short."""
    _uses: Mapping[int, int]
    """For each connector, by its index in the network: in how many of their trees it is a connector too."""
    _draws: Mapping[int, int] = field(default_factory=dict)
    """Likewise, how many of them hold it, so that it cannot be their connector."""
    _network: Network = field(compare=False)

    def __repr__(self) -> str:
        p_value = "no p-value" if self.p_value is None else f"p-value {self.p_value:g}"
        return f"<Significance: {p_value}, {self.as_good} of {self.permutations} random lists as good>"

    @property
    def permutations(self) -> int:
        """Fewer than were asked for if time ran out."""
        return len(self.random_costs)

    @property
    def p_value(self) -> float | None:
        """The real list counts as one of them, so this is never 0. None if there was no time for any."""
        return (self.as_good + 1) / (self.permutations + 1) if self.permutations else None

    @property
    def frequency(self) -> dict[Hashable, float]:
        """For each connector, the share that it connects of the random lists that do not hold it."""
        return {self._network.keys[node]: share for node, share in self._frequency_by_index.items()}

    @property
    def _frequency_by_index(self) -> dict[int, float]:
        chances = {node: self.permutations - self._draws.get(node, 0) for node in self._uses}
        return {node: self._uses[node] / count for node, count in chances.items() if count}
