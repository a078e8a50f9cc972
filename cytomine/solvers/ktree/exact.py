"""The default method: a good tree at once, then a proof if one is in reach."""

import math
from contextlib import suppress

import numpy as np

from cytomine.solvers.arrays import Ints, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Report
from cytomine.solvers.ktree.bounds import counting_bound
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.ktree.pricing import limited_form, shrink_by_prices
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.module.forests import Surroundings


def search(question: Question, budget: Budget, report: Report, hint: Ints | None = None) -> BestKTree:
    """`hint` holds nodes near which a good tree may lie."""
    best, count = BestKTree(question, report), question.graph.node_count
    best.offer_forest(np.empty(0, np.int32))
    start = question.roots[:1]
    best.offer_forest(
        best.forest_around(mask_of(start, count), Surroundings(best.instance.graph), by_paths=False)
    )
    if hint is not None:
        best.offer(mask_of(hint, count))
    best.offer(best.nodes if best.nodes.any() else mask_of(start, count))
    best.raise_bound(counting_bound(question) - best.offset)
    with suppress(OutOfTime):
        if best.bound < best.total and question.k > 1:
            _prove(best, budget)
        best.raise_bound(math.inf)
    return best


def _prove(best: BestKTree, budget: Budget) -> None:
    budget.check()
    prices = shrink_by_prices(best, budget)
    if prices is None:
        return
    from cytomine.solvers.arborescence.search import branch_and_cut  # Loads HiGHS.

    form, limits = limited_form(best, prices)
    if (limits.most >= 0).all():
        branch_and_cut(form.problem, best, budget, limits)
