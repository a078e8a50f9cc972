"""Solve again without some nodes, with all that earlier searches have left: cores, bounds and trees."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cytomine.solvers.alternatives.cores import Cores
from cytomine.solvers.alternatives.space import Space, is_joined
from cytomine.solvers.alternatives.verdicts import Rival
from cytomine.solvers.arrays import ROUNDING, Mask, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.standing import Window, cost_step

Nodes = frozenset[int]

_TIE = 1e-9
"""Answers are equally good if they differ by this share of what the best adds up."""
_RUNGS = (0, 1, 3, 8, 20, 50)
"""The losses up to which cores are made, in eighths of what an average node of the best answer adds."""
_TRUSTED_RUNG = 4
"""A known answer that loses more than this is seldom the best, so the search climbs up to it rung by rung."""
_NUDGE = 1e-4
"""The share of that average by which a new node is dearer, when an answer is drawn towards the best."""


class Known(NamedTuple):
    nodes: Nodes
    rival: Rival


class Prober:
    """It speaks in losses: what an answer costs beyond the best."""

    def __init__(self, space: Space, best: Subtree, budget: Budget) -> None:
        self.space, self._whole, graph = space, space.whole(), space.graph
        self.optimum, self._step = graph.cost_of(best), cost_step(self._whole)
        size = _magnitude(graph, best)
        prizes = -float(graph.node_cost[graph.node_cost < 0].sum())
        self.tie = min(_TIE * size + 64 * ROUNDING * prizes, self._step / 2 or math.inf)
        self._average = size / len(best.nodes)
        unit = max(self._step, self._average / 8)
        self._rungs = [*(self.tie + rung * unit for rung in _RUNGS), math.inf]
        self._anchor = frozenset([] if space.anchor is None else [space.anchor])
        is_anchor = _images(self._whole, self._anchor)
        self._with_anchor, self._without_anchor = (
            Cores(space, half, self.optimum, self._average, budget)
            for half in (
                self._whole.requiring(is_anchor),
                self._whole.with_edges(self._whole.edges_avoiding(is_anchor)),
            )
        )
        self._lone = space.lone_answers()
        self._least: dict[Nodes, float] = {}
        self.best = Known(frozenset(best.nodes.tolist()), Rival(best, self.optimum, 0.0))
        self.known = {self.best.nodes: self.best}
        """Every answer that any search has come across."""
        self._leaders: dict[Nodes, tuple[int, Known | None]] = {}

    def learn(self, nodes: Mask | None, budget: Budget) -> Known | None:
        tree = None if nodes is None else self.space.tree_on(nodes, budget)
        if tree is None:
            return None
        cost, members = self.space.graph.cost_of(tree), frozenset(tree.nodes.tolist())
        loss = cost - self.optimum
        return self.known.setdefault(
            members, Known(members, Rival(tree, cost, loss if loss > self.tie else 0.0))
        )

    def best_without(self, barred: Nodes) -> Known | None:
        """Of those known. Of equals, the one most like the best answer."""
        seen, leader = self._leaders.get(barred, (0, None))
        for one in itertools.islice(self.known.values(), seen, None):
            if barred.isdisjoint(one.nodes) and (leader is None or self._beats(one, leader)):
                leader = one
        self._leaders[barred] = len(self.known), leader
        return leader

    def _beats(self, one: Known, other: Known) -> bool:
        a, b, best = one.rival.loss, other.rival.loss, self.best.nodes
        if (a == 0) != (b == 0) or abs(a - b) > self.tie / 8:
            return a < b
        return len(one.nodes ^ best) < len(other.nodes ^ best)

    def least_loss(self, barred: Nodes) -> float:
        """What is proven so far. It equals `most_loss` once the best answer without these nodes is known."""
        least, most = self._least.get(barred, 0.0), self.most_loss(barred)
        return most if most <= least + self.tie else least

    def most_loss(self, barred: Nodes) -> float:
        known = self.best_without(barred)
        return math.inf if known is None else known.rival.loss

    def at_par(self, loss: float) -> float:
        """The highest loss that counts as equal to this one."""
        return loss * (1 + 64 * ROUNDING) + self.tie

    def inherit(self, barred: Nodes, least: float) -> None:
        """Record a bound that holds for some of these nodes, and so for all."""
        self._least[barred] = max(least, self._least.get(barred, 0.0))

    def probe(self, barred: Nodes, budget: Budget, enough: float = math.inf) -> None:
        """Find the best answer without these nodes, or prove that it loses more than enough."""
        alone = next((node for node in self._lone[: len(barred) + 1].tolist() if node not in barred), None)
        if alone is not None and frozenset([alone]) not in self.known:
            self.learn(np.arange(self.space.graph.node_count) == alone, budget)
        while (least := self.least_loss(barred)) < (most := self.most_loss(barred)) and least <= enough:
            budget.check()
            if most == math.inf and least > 0 and self._is_cut_by(barred):
                self.inherit(barred, math.inf)
                return
            just_better = most - max(self.tie, self._step) / 2
            ceiling = min(just_better, self.at_par(enough))
            if barred != self._anchor and ceiling > self._rungs[_TRUSTED_RUNG]:
                ceiling = min(ceiling, next(rung for rung in self._rungs[1:] if rung > least))
            self._search_halves(barred, Window(least + self.tie / 2, ceiling), budget)
            self.inherit(barred, min(self.most_loss(barred), self._next_above(ceiling)))

    def draw_near(self, barred: Nodes, budget: Budget) -> None:
        """Take back the changes in the best answer without these nodes that have nothing to do with them."""
        known, whole = self.best_without(barred), self._whole
        if known is None or len(added := known.nodes - self.best.nodes) < 2:
            return
        is_new = _images(whole, added) & ~whole.is_terminal
        nudged = replace(whole, node_cost=whole.node_cost + _NUDGE * self._average * is_new)
        part = nudged.without(~_images(whole, (self.best.nodes | known.nodes) - barred) & ~whole.is_terminal)
        if is_joined(part):
            self.learn(self.space.search(part, Window(), budget).nodes, budget)

    def _is_cut_by(self, barred: Nodes) -> bool:
        """Knowing that no answer does without these nodes spares the wider cores."""
        whole = self._whole
        is_barred = _images(whole, barred)
        rest = whole.with_edges(whole.edges_avoiding(is_barred))
        return bool((is_barred & whole.is_terminal).any()) or not is_joined(rest)

    def _search_halves(self, barred: Nodes, losses: Window, budget: Budget) -> None:
        """The answers that hold the anchor; and the others, unless all of those lose too much."""
        if barred.isdisjoint(self._anchor):
            self._search(self._with_anchor, barred, losses, budget)
        if not self._anchor:
            return
        if barred != self._anchor:
            self.probe(self._anchor, budget, enough=losses.ceiling)
        if self.least_loss(self._anchor) <= min(losses.ceiling, self.most_loss(barred)):
            self._search(self._without_anchor, barred, losses, budget)

    def _search(self, cores: Cores, barred: Nodes, losses: Window, budget: Budget) -> None:
        window = Window(self.optimum + losses.floor, self.optimum + losses.ceiling)
        part: Instance | None = cores.whole
        if barred != self._anchor:  # Its own search needs no core, and often shows that none is needed.
            core = cores.up_to(self.optimum + next(rung for rung in self._rungs if rung >= losses.ceiling))
            is_barred = _images(core.instance, barred)
            if (is_barred & core.instance.is_terminal).any():  # Reductions have shown that all need it.
                return
            part = core.without(is_barred, window.ceiling, budget)
        budget.check()
        if part is not None and is_joined(part):
            found = self.space.search(part.without_lone_nodes(), window, budget)
            self.learn(found.nodes, budget)
            if not found.is_settled:
                raise OutOfTime

    def _next_above(self, loss: float) -> float:
        """The least loss that an answer can have, if it has more than this."""
        if not self._step or loss == math.inf:
            return loss
        return max(loss, self._step * (math.floor(loss / self._step) + 1))


def _images(instance: Instance, nodes: Nodes) -> Mask:
    """The instance's nodes that stand for these of the first graph."""
    return mask_of(instance.image[list(nodes)], instance.node_count + 1)[:-1]


def _magnitude(graph: Graph, tree: Subtree) -> float:
    """What the tree adds up, regardless of signs; or the least that anything costs, if that is nothing."""
    size = float(np.abs(graph.node_cost[tree.nodes]).sum() + graph.edge_cost[tree.edges].sum())
    costs = np.abs(np.append(graph.node_cost, graph.edge_cost))
    return size or float(costs[costs > 0].min(initial=1.0))
