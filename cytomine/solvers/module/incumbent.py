"""The best tree so far of an instance with prizes."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cytomine.solvers.arrays import Ints, Mask, digest, indices, mask_of
from cytomine.solvers.graph.costed import Report, Subtree
from cytomine.solvers.module.directed import Directed, directed
from cytomine.solvers.module.forests import Surroundings, spanning
from cytomine.solvers.module.pruning import pruned
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.local_search import improve, passes
from cytomine.solvers.steiner.standing import Standing

_MOST_PASSES = 5


class PrizeStanding(Standing, ABC):
    """Speaks in the costs of the directed form that it made last."""

    def __init__(self, instance: Instance, report: Report) -> None:
        super().__init__(instance, report)
        self._offset = 0.0
        self._polished: set[int] = set()

    @property
    def offset(self) -> float:
        return self._offset

    def direct(self, counted: Mask | None = None, groups: Sequence[Ints] = ()) -> Directed:
        form = directed(self.instance, counted, groups)
        self._offset = form.offset
        self._polished.clear()
        return form

    @abstractmethod
    def offer(self, nodes: Mask) -> None:
        """Consider the best tree on these nodes of the directed form, and what lies near it."""

    def consider(self, tree: Subtree) -> None:
        instance = self.instance
        self.keep_if_better(
            mask_of(tree.nodes, instance.node_count), tree.edges, instance.graph.cost_of(tree)
        )

    def is_new(self, nodes: Mask) -> bool:
        """Whether these nodes are offered for the first time."""
        known = len(self._polished)
        self._polished.add(digest(nodes))
        return len(self._polished) > known


class BestModule(PrizeStanding):
    def offer(self, nodes: Mask) -> None:
        tree = self.offer_as_is(nodes)
        if tree is None or not self.is_new(mask_of(tree.nodes, self.instance.node_count)):
            return
        graph, around = self.instance.graph, Surroundings(self.instance.graph)
        for _ in passes(self.instance, _MOST_PASSES):
            changed = self.offer_as_is(self._rerouted(self.extended(tree, around)))
            if changed is None or graph.cost_of(changed) >= graph.cost_of(tree):
                return
            tree = changed

    def offer_as_is(self, nodes: Mask) -> Subtree | None:
        graph = self.instance.graph
        tree = pruned(graph, spanning(graph, nodes[: graph.node_count]), self.instance.is_terminal)
        if tree is not None:
            self.consider(tree)
        return tree

    def consider_single_nodes(self) -> None:
        instance = self.instance
        terminals = indices(instance.is_terminal)
        if instance.node_count and len(terminals) <= 1:
            node = terminals[0] if len(terminals) else instance.node_cost.argmin()
            self.consider(Subtree(np.array([node], np.int32), np.empty(0, np.int32)))

    def extended(self, tree: Subtree, around: Surroundings) -> Subtree:
        """With the paths that pay, and those to any terminals that it lacks."""
        graph = around.graph
        paths = around.paths_from(mask_of(tree.nodes, graph.node_count), around.step_cost)
        return pruned(graph, np.append(tree.edges, paths), self.instance.is_terminal) or tree

    def _rerouted(self, tree: Subtree) -> Mask:
        """Other connectors for the same prizes."""
        instance = self.instance
        nodes = mask_of(tree.nodes, instance.node_count)
        is_kept = instance.is_terminal | (nodes & (instance.node_cost < 0))
        if is_kept.sum() < 2:
            return nodes
        steiner = replace(instance, node_cost=np.maximum(instance.node_cost, 0.0), is_terminal=is_kept)
        return improve(steiner, nodes, tree.edges)[0]
