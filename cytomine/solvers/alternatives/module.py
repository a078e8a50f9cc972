"""The connected sets of any size."""

import numpy as np

from cytomine.solvers.alternatives.space import NOTHING, Form, Found, Space
from cytomine.solvers.arborescence.limits import no_limits
from cytomine.solvers.arrays import Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, Solution, Subtree, report_nothing
from cytomine.solvers.module.directed import directed
from cytomine.solvers.module.forests import spanning
from cytomine.solvers.module.incumbent import BestModule
from cytomine.solvers.module.pruning import pruned
from cytomine.solvers.module.solve import search
from cytomine.solvers.steiner.instance import Instance, first_instance
from cytomine.solvers.steiner.standing import Window


class Prized(Space):
    """Trees whose nodes may have prizes, with roots or without."""

    def __init__(self, graph: Graph, roots: Ints, best: Solution) -> None:
        super().__init__(graph, mask_of(roots, graph.node_count))
        self._best = best
        worth = graph.degrees(best.edges)[best.nodes], -graph.node_cost[best.nodes]
        if not len(roots):
            self.anchor = int(best.nodes[np.lexsort(worth)[-1]])

    def whole(self) -> Instance:
        return first_instance(self.graph, self.is_required)

    def lone_answers(self) -> Ints:
        nodes = indices(self.is_allowed & (self.is_required.sum() == self.is_required))
        return nodes[np.argsort(self.graph.node_cost[nodes], kind="stable")]


class Modules(Prized):
    def __init__(self, graph: Graph, roots: Ints, best: Solution, is_taken: Mask) -> None:
        """The nodes that earlier modules have taken are out of reach."""
        super().__init__(graph, roots, best)
        self.is_allowed = ~is_taken

    def whole(self) -> Instance:
        whole = super().whole()
        return whole.with_edges(whole.edges_avoiding(~self.is_allowed))

    def prepared(self, instance: Instance, ceiling: float, budget: Budget) -> tuple[Instance, Form | None]:
        """Without a root, an ascent takes far longer than a search that first finds itself one."""
        if not instance.is_terminal.any() or not len(instance.u):
            return instance, None
        form = directed(instance)
        return instance, Form(form.problem, no_limits(len(form.problem.cost)), form.edge_of_arc, form.offset)

    def search(self, part: Instance, window: Window, budget: Budget) -> Found:
        if not len(part.u):
            return NOTHING
        best = BestModule(part, report_nothing)
        best.confine(window)
        search(best, budget)
        return Found.by(best)

    def tree_on(self, nodes: Mask, budget: Budget) -> Subtree | None:
        graph = self.graph._replace(node_cost=np.where(nodes, self.graph.node_cost, np.inf))
        return pruned(graph, spanning(self.graph, nodes), self.is_required)
