"""What the search for a module does with each part of it.

The loop is that of Steiner trees: dual ascent, a heuristic, deletion, and branch and cut on the rest. Bounds
are far stronger with a root. So where there is none, the trees that hold the largest prize are searched
apart from the others.
"""

import numpy as np

from cytomine.solvers.arborescence.ascent import Dual, dual_ascent
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.budget import Budget
from cytomine.solvers.module.branching import Cutter, Part, split_on_busiest
from cytomine.solvers.module.directed import Directed
from cytomine.solvers.module.incumbent import BestModule
from cytomine.solvers.module.reductions import leading_to, reduce_once

_WORTH_ANOTHER_ROUND = 0.7
"""The share of the edges that a round of dual ascent must get below."""
_WORTH_REDUCING_AGAIN = 0.9
_SPARES_LOCAL_SEARCH = 0.3
"""Local search is slow on a large graph, and is skipped if only this share of the edges is left."""
_HOPE, _WORTH_A_GAMBLE = 0.25, 0.3
"""A gamble assumes that this share of the gap is real, and is made if that leaves this share of the edges."""


class Steps:
    """Each works on `best.instance`, which is the part's."""

    def __init__(self, best: BestModule, budget: Budget) -> None:
        self._best, self._budget, self._cutter = best, budget, Cutter()
        self._has_gambled = False

    def start(self, part: Part) -> list[Part]:
        self._reduce()
        instance = self._best.instance
        if instance.is_terminal.any() or not len(instance.u):
            return self._shrink(part)
        root = int(instance.node_cost.argmin())
        others = instance.without(leading_to(instance, root))
        return [
            Part(part.bound, others, self._shrink),
            Part(part.bound, instance.requiring(np.arange(instance.node_count) == root), self._shrink),
        ]

    def _shrink(self, part: Part) -> list[Part]:
        best = self._best
        self._reduce()
        self._budget.check()
        instance, edge_count = best.instance, len(best.instance.u)
        if not edge_count or (ascent := self._ascend()) is None:
            return []
        form, dual = ascent
        nodes = form.saturated_nodes(form.problem.cost, dual.reduced)
        last_cutoff = None
        for offer in (best.offer_as_is, best.offer):
            offer(nodes)
            if dual.bound > best.cutoff:
                return []
            self._budget.check()
            if best.cutoff != last_cutoff:
                last_cutoff = best.cutoff
                narrowed = form.narrowed(promising_arcs(form.problem, dual, best.cutoff))
            if len(narrowed.u) < _SPARES_LOCAL_SEARCH * edge_count:
                break
            self._budget.check()
        is_rooted = instance.is_terminal.any()
        if len(narrowed.u) <= _WORTH_ANOTHER_ROUND * edge_count or is_rooted != narrowed.is_terminal.any():
            step = self._shrink
        elif is_rooted:
            step = self._finish if self._has_gambled else self._gamble
        else:
            step = self.start
        return [Part(best.as_total(dual.bound), narrowed, step)]

    def _gamble(self, part: Part) -> list[Part]:
        """Also search the arcs of the lowest reduced costs alone: the best tree is often among them."""
        best, self._has_gambled = self._best, True
        if (ascent := self._ascend()) is None:
            return []
        form, dual = ascent
        hope = dual.bound + _HOPE * (best.cutoff - dual.bound)
        likely = form.narrowed(promising_arcs(form.problem, dual, hope))
        if len(likely.u) > _WORTH_A_GAMBLE * len(part.instance.u):
            return [part._replace(step=self._finish)]
        return [part._replace(step=self._shrink), Part(part.bound, likely, self._shrink)]

    def _finish(self, part: Part) -> list[Part]:
        best, cutter = self._best, self._cutter
        is_worth_cuts = cutter.is_worth_trying(part.instance)
        if is_worth_cuts and cutter.settles(best.direct().problem, best, self._budget):
            return []
        if (ascent := self._ascend()) is None:
            return []
        form, dual = ascent
        nodes = form.saturated_nodes(form.problem.cost, dual.reduced)
        return [Part(part.bound, child, self._shrink) for child in split_on_busiest(best.instance, nodes)]

    def _ascend(self) -> tuple[Directed, Dual] | None:
        """None if the bound settles the part."""
        best = self._best
        form = best.direct()
        problem, is_entry = form.problem, form.is_entry
        # Each entry is charged the best gain so far, so that only a better tree is worth entering.
        toll = max(0.0, problem.cost[form.skips].sum() - best.cost) * is_entry.any()
        form = form._replace(problem=problem._replace(cost=problem.cost + toll * is_entry))
        dual = dual_ascent(form.problem, self._budget)
        dual = dual._replace(bound=dual.bound - toll)
        best.raise_bound(dual.bound)
        if dual.bound > best.cutoff:
            return None
        self._budget.check()
        return form, dual

    def _reduce(self) -> None:
        best = self._best
        while True:
            best.consider_single_nodes()
            edge_count = len(best.instance.u)
            best.instance = reduce_once(best.instance)
            if len(best.instance.u) >= _WORTH_REDUCING_AGAIN * edge_count:
                best.consider_single_nodes()
                return
