"""The default method: a good tree at once, then a proof if one is in reach."""

import math
from functools import cache

import numpy as np

from cytomine.solvers.arrays import Ints, mask_of
from cytomine.solvers.budget import Budget, OutOfTime, Overtime
from cytomine.solvers.graph.costed import Report
from cytomine.solvers.ktree import greedy, subtrees
from cytomine.solvers.ktree.bounds import counting_bound
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.ktree.steps import Steps
from cytomine.solvers.module import solve as module
from cytomine.solvers.module.branching import explore
from cytomine.solvers.module.forests import Surroundings


def first_tree(question: Question, budget: Budget, report: Report, hint: Ints | None = None) -> BestKTree:
    """With at most one root and no quotas, this finds a tree if there is one."""
    overtime = Overtime(budget)
    best, count = BestKTree(question, budget, report), question.graph.node_count
    start = mask_of(question.roots[:1], count)
    best.raise_bound(bound := counting_bound(question))
    check = overtime.check if question.k > 1 else Budget().check  # No later step seeks the best single node.
    forest = None
    try:
        check()
        around = Surroundings(best.instance.graph)
        check()
        forest = best.forest_around(start, around, by_paths=False)
        check()
        best.offer_forest(forest)
        if not best.nodes.any():  # Paths of few steps leave the most room for roots and quotas.
            best.offer_forest(around.paths_from(start, np.ones(len(around.head))))
        if hint is not None:
            overtime.check()
            best.offer(mask_of(hint, count))
        overtime.check()
        best.offer(best.nodes if best.nodes.any() else start)
    except OutOfTime:
        if not best.nodes.any():
            within = None if forest is None else greedy.greedy_within(question, forest)
            if tree := within or greedy.greedy_tree(question):
                best.consider_first(tree)
    best.raise_bound(bound)  # Again, as it may meet the tree by now.
    return best


def prove(best: BestKTree, budget: Budget) -> None:
    """Improve the tree and the bound until they meet, or the budget ends."""
    if best.question.k > 1:
        explore(best, Steps(best, budget).start, budget)
    else:  # The first tree was the best of all single nodes.
        best.raise_bound(math.inf)


@cache
def warm_up() -> None:
    """Call every kernel once."""
    module.warm_up()
    subtrees.warm_up()
    greedy.warm_up()
