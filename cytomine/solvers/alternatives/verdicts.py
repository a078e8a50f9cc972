"""What an examination of the best answer finds. Importing this loads no compiler."""

from typing import NamedTuple

from cytomine.solvers.arrays import Ints
from cytomine.solvers.graph.costed import Subtree


class Rival(NamedTuple):
    """Another answer to the same question."""

    tree: Subtree
    cost: float
    loss: float
    """What it costs beyond the best answer. Exactly 0 if they differ by no more than rounding."""


class Without(NamedTuple):
    """The answers that leave out one node of the best."""

    node: int
    is_essential: bool | None = None
    rival: Rival | None = None
    """The best of them that is known."""
    least_loss: float = 0.0
    """Proven. It equals the rival's loss if that is the best, and is infinite if there is no answer."""
    stand_ins: Ints | None = None
    """The nodes that can each take its place and make such a best answer. None until that is known."""


class Examination(NamedTuple):
    omissions: tuple[Without, ...]
    """For each node of the best answer that is not required."""
    next_best: tuple[Rival, ...] = ()
    """Each is proven the best that lacks a node of the best answer, and one of each before it."""
    is_finished: bool = False
