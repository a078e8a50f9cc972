"""The next best answers, by ruling out nodes of the earlier ones (a hitting-set tree, after Reiter 1987).

An answer counts only if it lacks a node of each earlier one, so it is never one of those with more added.
"""

import heapq
import itertools
import math

from cytomine.solvers.alternatives.probing import Known, Nodes, Prober
from cytomine.solvers.budget import Budget


class Ranking:
    """Every answer that still counts avoids all the nodes of some set in the queue."""

    def __init__(self, prober: Prober) -> None:
        self._prober = prober
        self.listed = [prober.best]
        self._queue: list[tuple[float, int, Nodes]] = [(0.0, 0, frozenset())]
        self._ages = itertools.count(-1, -1)  # Of equals the newest, or ties would be searched breadth first.

    def extend(self, count: int, budget: Budget) -> None:
        """Until so many follow the best, or there is no other. After OutOfTime it can be called again."""
        prober = self._prober
        while len(self.listed) <= count and self._queue and (lowest := self._queue[0][0]) < math.inf:
            budget.check()
            fresh = [one for one in prober.known.values() if self._earlier_within(one) is None]
            if due := [one for one in fresh if one.rival.loss <= lowest + prober.tie]:
                self.listed.append(max(due, key=self._novelty))
                continue
            barred = self._queue[0][2]
            prober.probe(barred, budget, enough=max(lowest, self._likely_last(fresh, count)))
            known, least = prober.best_without(barred), prober.least_loss(barred)
            if least > lowest:
                heapq.heapreplace(self._queue, (least, next(self._ages), barred))
            elif known is not None and (earlier := self._earlier_within(known)) is not None:
                heapq.heappop(self._queue)
                self._split(barred, earlier, least)

    def _likely_last(self, fresh: list[Known], count: int) -> float:
        """The loss at which the list would end if no better answers turned up."""
        losses = heapq.nsmallest(count + 1 - len(self.listed), (one.rival.loss for one in fresh))
        return losses[-1] if losses else math.inf

    def _split(self, barred: Nodes, earlier: Known, least: float) -> None:
        """A set that holds a waiting one adds nothing: whatever avoids it avoids that one too."""
        prober, rests = self._prober, {waiting - barred for _, _, waiting in self._queue}
        if frozenset() in rests:
            return
        for node in sorted(earlier.nodes):
            alone = frozenset([node])
            if not prober.space.is_required[node] and alone not in rests:
                prober.inherit(barred | alone, bound := max(least, prober.least_loss(alone)))
                heapq.heappush(self._queue, (bound, next(self._ages), barred | alone))

    def _earlier_within(self, answer: Known) -> Known | None:
        return next((earlier for earlier in self.listed if earlier.nodes <= answer.nodes), None)

    def _novelty(self, answer: Known) -> int:
        return min(len(answer.nodes ^ earlier.nodes) for earlier in self.listed)
