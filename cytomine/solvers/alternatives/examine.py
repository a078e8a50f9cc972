"""The order of an examination: which nodes are essential, then what each is worth, then what comes next."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from cytomine.solvers.alternatives import swaps
from cytomine.solvers.alternatives.probing import Prober
from cytomine.solvers.alternatives.ranking import Ranking
from cytomine.solvers.alternatives.space import Space
from cytomine.solvers.alternatives.verdicts import Examination, Without
from cytomine.solvers.arrays import Floats, Ints, Mask, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Solution, Subtree, subtree_of
from cytomine.solvers.module.forests import spanning

Tell = Callable[[str], None]
"""Hears how far the examination has got."""

_FIRST_SHARE = 0.6
"""Of the time that is left, how much a stage may use before the later ones have had their turn."""
_LEAST_TURN = 0.1
"""The share of a stage's remaining time that one node may use, however many others wait."""
_SWAPS_ON_TRIAL = 3


def examine(
    space: Space, best: Solution, next_count: int, budget: Budget, tell: Tell = lambda text: None
) -> Examination:
    """All is left undecided unless the best answer is proven."""
    nodes: list[int] = best.nodes[~space.is_required[best.nodes]].tolist()
    if not nodes or not best.is_optimal or not budget.seconds_left:
        return Examination(tuple(map(Without, nodes)), is_finished=not nodes and best.is_optimal)
    try:
        budget.load(swaps.warm_up)
        budget.load(space.warm_up)
    except OutOfTime:
        return Examination(tuple(map(Without, nodes)))
    examiner = _Examiner(space, Subtree(best.nodes, best.edges), budget)
    ranking, is_finished = Ranking(examiner.prober), False
    for share in (_FIRST_SHARE, 1.0):
        to_decide = _each(nodes, examiner.decide, budget.share(share), "essential or not", tell)
        to_weigh = _each(nodes, examiner.weigh, budget.share(share), "what can replace it", tell)
        with suppress(OutOfTime):
            tell("the next best answers")
            ranking.extend(next_count, budget.share(share) if to_decide or to_weigh else budget)
            if is_finished := not to_weigh:
                break
    rivals = tuple(one.rival for one in ranking.listed[1:])
    return Examination(tuple(map(examiner.verdict, nodes)), rivals, is_finished)


def _each(
    nodes: list[int], step: Callable[[int, Budget], None], budget: Budget, subject: str, tell: Tell
) -> list[int]:
    """Take the step for each node, so that no hard one starves the others. Returns those left over."""
    waiting = nodes
    while waiting and budget.seconds_left:
        left: list[int] = []
        for at, node in enumerate(waiting):
            tell(f"{subject}, node {len(nodes) - len(waiting) + at - len(left) + 1:,} of {len(nodes):,}")
            try:
                budget.check()
                step(node, budget.share(max(_LEAST_TURN, 1 / (len(waiting) - at))))
            except OutOfTime:
                left.append(node)
        waiting = left
    return waiting


class _Examiner:
    def __init__(self, space: Space, best: Subtree, budget: Budget) -> None:
        self.prober, self._swaps = (
            Prober(space, best, budget),
            swaps.Swaps(space.graph, best, space.is_allowed),
        )
        self._space, self._is_inside = space, mask_of(best.nodes, space.graph.node_count)
        self._stand_ins: dict[int, Ints] = {}

    def decide(self, node: int, budget: Budget) -> None:
        if self._is_essential(node) is None:
            others, costs = self._swap_costs(node)
            for other in others[np.argsort(costs, kind="stable")[:_SWAPS_ON_TRIAL]].tolist():
                if self.prober.learn(self._swapped(node, other), budget):
                    break
            self.prober.probe(frozenset([node]), budget, enough=0.0)

    def weigh(self, node: int, budget: Budget) -> None:
        if node in self._stand_ins:
            return
        prober, barred = self.prober, frozenset([node])
        prober.probe(barred, budget)
        stand_ins = self._single_stand_ins(node, budget)
        if len(stand_ins):
            prober.learn(self._swapped(node, int(stand_ins[0])), budget)
        else:
            prober.draw_near(barred, budget)
        self._stand_ins[node] = stand_ins

    def verdict(self, node: int) -> Without:
        known, least = self.prober.best_without(frozenset([node])), self.prober.least_loss(frozenset([node]))
        return Without(
            node, self._is_essential(node), known and known.rival, least, self._stand_ins.get(node)
        )

    def _is_essential(self, node: int) -> bool | None:
        barred = frozenset([node])
        if self.prober.most_loss(barred) == 0:
            return False
        return True if self.prober.least_loss(barred) > 0 else None

    def _single_stand_ins(self, node: int, budget: Budget) -> Ints:
        """None is needed where the rest of the answer does as well alone."""
        prober = self.prober
        known = prober.best_without(frozenset([node]))
        if known is None:
            return np.empty(0, np.int32)
        most = prober.optimum + prober.at_par(known.rival.loss)
        if self._cost_of_rest(node, budget) <= most:
            return np.empty(0, np.int32)
        others, costs = self._swap_costs(node, most)
        stand_ins = []
        for other, cost in zip(others[costs <= most].tolist(), costs[costs <= most].tolist(), strict=True):
            budget.check()
            if self._space.true_cost(self._swapped(node, other), cost, budget) <= most:
                stand_ins.append(other)
        return np.array(stand_ins, np.int32)

    def _cost_of_rest(self, node: int, budget: Budget) -> float:
        graph, rest = self._space.graph, self._is_inside.copy()
        rest[node] = False
        if len(edges := spanning(graph, rest)) != len(self.prober.best.rival.tree.edges) - 1:
            return math.inf
        return self._space.true_cost(rest, graph.cost_of(subtree_of(rest, edges)), budget)

    def _swap_costs(self, node: int, most: float = math.inf) -> tuple[Ints, Floats]:
        if len(self.prober.best.nodes) > 1:
            return self._swaps.costs(node, most)
        others = np.setdiff1d(self._space.lone_answers(), node).astype(np.int32)
        return others, self._space.graph.node_cost[others]

    def _swapped(self, node: int, other: int) -> Mask:
        nodes = self._is_inside.copy()
        nodes[node], nodes[other] = False, True
        return nodes
