"""Which trees count as answers."""

from typing import NamedTuple

from cytomine.solvers.arrays import Ints, Mask
from cytomine.solvers.graph.costed import Graph


class Quota(NamedTuple):
    """A tree must hold at least this many of the members."""

    members: Mask
    least: int


class Question(NamedTuple):
    """Find the cheapest tree of k nodes that holds every root and meets every quota."""

    graph: Graph
    k: int
    roots: Ints
    allows_fewer: bool = False
    """Whether 1 to k nodes will do. If not, no node's cost is negative."""
    quotas: tuple[Quota, ...] = ()


class Method(NamedTuple):
    """An algorithm by name, with the settings of those that have any."""

    name: str = "auto"
    shape: Ints | None = None
    """The tree to embed, as the parent of each of its nodes. Node 0 has none, and lies on the root."""
    epsilon: float = 0.1
    error_probability: float = 0.001


class NoTree(Exception):
    """No answer was found. If this `is_proven`, there is none."""

    def __init__(self, *, is_proven: bool) -> None:
        super().__init__()
        self.is_proven = is_proven
