"""The Steiner trees of a set of terminals, with or without directions."""

import math
from abc import abstractmethod

from cytomine.solvers.alternatives.space import NOTHING, Form, Found, Space
from cytomine.solvers.arborescence.limits import no_limits
from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, Subtree, report_nothing, subtree_of
from cytomine.solvers.steiner import methods
from cytomine.solvers.steiner import solve as undirected
from cytomine.solvers.steiner.directed import solve as directed
from cytomine.solvers.steiner.directed.instance import DirectedInstance
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.instance import Instance, first_instance, with_components_joined
from cytomine.solvers.steiner.reductions.apply import reduce
from cytomine.solvers.steiner.standing import Window


class _Connecting(Space):
    def __init__(self, graph: Graph, first: Instance) -> None:
        super().__init__(graph, first.is_terminal)
        self._first = first

    @abstractmethod
    def _reduced(self, instance: Instance) -> Instance:
        """The rules drop what is dominated and take what is certain, which stays so when a node goes."""

    def prepared(self, instance: Instance, ceiling: float, budget: Budget) -> tuple[Instance, Form | None]:
        instance = self._reduced(instance) if ceiling < math.inf else instance  # The whole is reduced.
        if instance.is_terminal.sum() < 2:
            return instance, None
        problem, edge_of_arc = instance.rooted()
        return instance, Form(problem, no_limits(len(problem.cost)), edge_of_arc, instance.paid)

    def tree_on(self, nodes: Mask, budget: Budget) -> Subtree | None:
        return subtree_of(*self._first.tree_on(nodes))


class SteinerTrees(_Connecting):
    """One tree for each component of the graph. No answer may split a component's terminals."""

    def __init__(self, graph: Graph, is_terminal: Mask) -> None:
        super().__init__(graph, first_instance(graph, is_terminal))

    def warm_up(self) -> None:
        methods.warm_up("auto", None)

    def whole(self) -> Instance:
        return reduce(with_components_joined(self._first))

    def _reduced(self, instance: Instance) -> Instance:
        return reduce(instance)

    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        best = BestTree(reduce(part), report_nothing)
        best.confine(window)
        undirected.search(best, budget)
        return Found.by(best)


class Arborescences(_Connecting):
    """The graph's edges are arcs."""

    def __init__(self, graph: Graph, is_terminal: Mask, root: int) -> None:
        super().__init__(graph, directed.first_instance(graph, is_terminal, root))

    def whole(self) -> Instance:
        return self._reduced(self._first)

    def _reduced(self, instance: Instance) -> Instance:
        assert isinstance(instance, DirectedInstance)
        return instance.reduced()

    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        assert isinstance(part, DirectedInstance)
        if (part.is_terminal & ~part.reached()).any():
            return NOTHING
        best = directed.BestArborescence(part.reduced(), report_nothing)
        best.confine(window)
        directed.search(best, budget)
        return Found.by(best)

    def tree_on(self, nodes: Mask, budget: Budget) -> Subtree | None:
        return _if_connected(super().tree_on(nodes, budget))

    def true_cost(self, nodes: Mask, spanning_cost: float, budget: Budget) -> float:
        tree = _if_connected(subtree_of(*self._first.requiring(nodes).tree_on(nodes)))
        return math.inf if tree is None else self.graph.cost_of(tree)


def _if_connected(tree: Subtree | None) -> Subtree | None:
    return tree if tree is not None and len(tree.edges) == len(tree.nodes) - 1 else None
