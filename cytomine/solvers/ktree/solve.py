"""Answer a k-tree question by the method that was asked for, and say how good the answer is."""

from collections.abc import Sequence

import numpy as np

from cytomine.solvers.arrays import indices
from cytomine.solvers.budget import Budget, Patience
from cytomine.solvers.graph.costed import Report, Solution, Subtree, report_nothing
from cytomine.solvers.ktree import exact, subtrees
from cytomine.solvers.ktree.question import Method, NoTree, Question
from cytomine.solvers.module import solve as module
from cytomine.solvers.module.forests import spanning


def solve(question: Question, method: Method, budget: Budget, report: Report = report_nothing) -> Solution:
    """Raises NoTree if none was found."""
    return _auto(question, budget, report)


def solve_range(
    question: Question, sizes: Sequence[int], method: Method, budget: Budget, report: Report = report_nothing
) -> list[Solution | None]:
    """A solution for each size, or None where none was found. The sizes share the time."""
    solutions: list[Solution | None] = []
    for position, k in enumerate(sizes):
        try:
            solutions.append(
                solve(question._replace(k=k), method, budget.share(1 / (len(sizes) - position)), report)
            )
        except NoTree:
            solutions.append(None)
    return solutions


def warm_up(method: Method) -> None:
    """Call every kernel that the method needs, so that none is compiled in the middle of a search."""
    module.warm_up()
    subtrees.warm_up()


def _auto(question: Question, budget: Budget, report: Report) -> Solution:
    patience = Patience(budget, report)
    best = exact.search(question, patience, patience.report)
    if not best.nodes.any():
        raise NoTree(is_proven=best.bound >= best.total)
    tree = Subtree(indices(best.nodes), np.sort(spanning(question.graph, best.nodes)))
    return best.solution(question.graph, tree)._replace(
        ending="stall" if patience.has_stalled else "time limit"
    )
