"""The connected sets of any size."""

import math
from abc import abstractmethod

import numpy as np

from cytomine.solvers.alternatives.space import NOTHING, Found, Space, edge_floors
from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, Solution, Subtree, report_nothing
from cytomine.solvers.module.directed import directed
from cytomine.solvers.module.forests import spanning
from cytomine.solvers.module.incumbent import BestModule
from cytomine.solvers.module.pruning import pruned
from cytomine.solvers.module.solve import search
from cytomine.solvers.steiner.instance import Instance, first_instance
from cytomine.solvers.steiner.standing import Window


class Anchored(Space):
    """Bounds are far stronger with a root, so where there is none, a node of the best answer serves."""

    def __init__(self, graph: Graph, roots: Ints, best: Solution) -> None:
        super().__init__(graph, mask_of(roots, graph.node_count))
        self._best = best
        worth = graph.degrees(best.edges)[best.nodes], -graph.node_cost[best.nodes]
        self._anchor = int(best.nodes[np.lexsort(worth)[-1]])

    def whole(self) -> Instance:
        return first_instance(self.graph, self.is_required)

    def floors(self, instance: Instance, ceiling: float, budget: Budget) -> Floats:
        if not len(instance.u):
            return np.empty(0)
        if instance.is_terminal.any() or instance.image[self._anchor] < 0:
            return self._plain_floors(instance, ceiling, budget)
        is_anchor = np.arange(instance.node_count) == instance.image[self._anchor]
        floors = self._plain_floors(instance.requiring(is_anchor), ceiling, budget)
        if (apart := ~(is_anchor[instance.u] | is_anchor[instance.v])).any():
            others = self._plain_floors(instance.keeping(apart), ceiling, budget)
            floors[apart] = np.minimum(floors[apart], others)
        return floors

    @abstractmethod
    def _plain_floors(self, instance: Instance, ceiling: float, budget: Budget) -> Floats: ...

    def lone_answers(self) -> Ints:
        nodes = indices(self.is_allowed & (self.is_required.sum() == self.is_required))
        return nodes[np.argsort(self.graph.node_cost[nodes], kind="stable")]


class Modules(Anchored):
    def __init__(self, graph: Graph, roots: Ints, best: Solution, is_taken: Mask | None = None) -> None:
        """The nodes that earlier modules have taken are out of reach."""
        super().__init__(graph, roots, best)
        if is_taken is not None:
            self.is_allowed = ~is_taken

    def whole(self) -> Instance:
        return super().whole().with_edges(self.is_allowed[self.graph.u] & self.is_allowed[self.graph.v])

    def _plain_floors(self, instance: Instance, ceiling: float, budget: Budget) -> Floats:
        form = directed(instance)
        problem, is_entry = form.problem, form.is_entry
        if not len(problem.terminals):
            return np.full(len(instance.u), math.inf)
        # As in the search for a module, a toll on entries keeps the ascent from adding up many trees.
        target = min(ceiling, self._best.cost / 2) - form.offset
        toll = max(0.0, problem.cost[form.skips].sum() - target) * is_entry.any()
        problem = problem._replace(cost=problem.cost + toll * is_entry)
        dual = dual_ascent(problem, budget)
        return edge_floors(instance, problem, form.edge_of_arc, dual, form.offset - toll, ceiling)

    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        if not len(part.u):
            return NOTHING
        best = BestModule(part, report_nothing)
        best.confine(window)
        search(best, budget)
        return Found.by(best)

    def tree_on(self, nodes: Mask) -> Subtree | None:
        graph = self.graph._replace(node_cost=np.where(nodes, self.graph.node_cost, np.inf))
        return pruned(graph, spanning(self.graph, nodes), self.is_required)
