"""The directed problem, and the answer that its search shares with the caller."""

from typing import NamedTuple, Protocol

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.graph.adjacency import Adjacency, adjacency


class Problem(NamedTuple):
    """Find the cheapest set of arcs that holds a path from the root to every terminal."""

    tail: Ints
    head: Ints
    cost: Floats
    into: Adjacency
    out_of: Adjacency
    is_terminal: Mask
    """False at the root."""
    root: int

    @property
    def node_count(self) -> int:
        return len(self.is_terminal)

    @property
    def terminals(self) -> Ints:
        return indices(self.is_terminal)

    def node_use(self, x: Floats) -> Floats:
        """How much of each node is in an answer that has the share `x` of each arc."""
        return np.minimum(1.0, np.bincount(self.head, x, self.node_count))

    def keeping(self, arcs: Mask) -> "Problem":
        return new_problem(self.tail[arcs], self.head[arcs], self.cost[arcs], self.is_terminal, self.root)


def new_problem(tail: Ints, head: Ints, cost: Floats, is_terminal: Mask, root: int) -> Problem:
    count = len(is_terminal)
    others = is_terminal & (np.arange(count) != root)
    return Problem(tail, head, cost, adjacency(count, head, tail), adjacency(count, tail, head), others, root)


class Incumbent(Protocol):
    """The best answer so far, in the node numbers and costs of one `Problem`."""

    @property
    def cost(self) -> float: ...

    @property
    def cutoff(self) -> float:
        """Anything that costs more than this is no improvement."""

    def offer(self, nodes: Mask) -> None:
        """Consider the best answer on these nodes, the root and every terminal among them."""

    def raise_bound(self, bound: float) -> None:
        """Record that no improvement costs less than this."""

    def narrow(self, problem: Problem) -> None:
        """Learn that an improvement needs no arcs but this problem's."""
