"""What an examination needs to know of a kind of question."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.limits import Limits
from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.standing import Standing, Window


class Form(NamedTuple):
    """An instance as a directed problem. Its first nodes are the instance's, and its first arcs its edges."""

    problem: Problem
    limits: Limits
    edge_of_arc: Ints
    offset: float
    """What an answer costs beyond its arcs."""


class Found(NamedTuple):
    """What a search leaves behind."""

    nodes: Mask | None
    """Of its best answer, in the first graph."""
    is_settled: bool
    """Whether that answer is the best, or else none is as cheap as the window's ceiling."""

    @classmethod
    def by(cls, best: Standing) -> "Found":
        return cls(best.nodes if best.nodes.any() else None, best.is_settled)


NOTHING = Found(None, is_settled=True)


class Space(ABC):
    """All answers to one question.

    Whichever nodes are then left out, an instance that a space makes still has a best answer without them.
    """

    def __init__(self, graph: Graph, is_required: Mask) -> None:
        self.graph, self.is_required = graph, is_required
        self.is_allowed = np.ones(graph.node_count, np.bool_)
        self.anchor: int | None = None
        """Bounds are far stronger with a root, so without one this node of the best answer serves."""

    def warm_up(self) -> None:  # noqa: B027 - Most need none.
        """Call every kernel once that the search for the best answer may not have needed."""

    @abstractmethod
    def whole(self) -> Instance:
        """The instance from which every search starts."""

    @abstractmethod
    def prepared(self, instance: Instance, ceiling: float, budget: Budget) -> tuple[Instance, Form | None]:
        """The instance, reduced for the answers up to the ceiling; and its form, if it has one."""

    def floors_without_form(self, instance: Instance) -> Floats:
        """For each edge, a cost below which no answer needs it."""
        return np.full(len(instance.u), -math.inf)

    @abstractmethod
    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        """The part's terminals are connected. Answers of one node may be missed."""

    @abstractmethod
    def tree_on(self, nodes: Mask, budget: Budget) -> Subtree | None:
        """The best answer on these nodes of the first graph, less any that it does not need."""

    def true_cost(self, nodes: Mask, spanning_cost: float, budget: Budget) -> float:
        """Of the best answer on exactly these nodes, which are connected and hold the required ones."""
        return spanning_cost

    def lone_answers(self) -> Ints:
        """The nodes that are an answer by themselves, if `search` may miss those; the cheapest first."""
        return np.empty(0, np.int32)


def is_joined(instance: Instance) -> bool:
    labels = component_labels(instance.node_count, instance.u, instance.v)[instance.is_terminal]
    return bool((labels == labels[:1]).all())
