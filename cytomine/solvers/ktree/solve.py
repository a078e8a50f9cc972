"""Answer a k-tree question by the method that was asked for, and say how good the answer is."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from cytomine.solvers.arrays import Ints
from cytomine.solvers.budget import Budget, OutOfTime, Overtime, Patience
from cytomine.solvers.graph.costed import Ending, Report, Solution, Subtree, report_nothing
from cytomine.solvers.ktree import bonsai, bounds, colour_coding, exact, he_singh, shapes, subtrees
from cytomine.solvers.ktree.greedy import greedy_tree
from cytomine.solvers.ktree.question import Method, NoTree, Question
from cytomine.solvers.module.forests import spanning

_Approximation = Callable[[Question, Budget], Subtree | None]

_FOR_THE_SEARCH = 0.95
"""The share of its time that `auto` may search. The rest is for the approximations."""


def solve(
    question: Question,
    method: Method,
    budget: Budget,
    report: Report = report_nothing,
    hint: Ints | None = None,
) -> Solution:
    """Raises NoTree if none was found. `hint` holds nodes near which a good tree may lie."""
    if method.name == "auto":
        return _auto(question, method, budget, report, hint)
    if method.name == "tree-dp":
        return _on_a_forest(question, budget)
    if method.name == "colour-coding":
        start = exact.first_tree(question, budget, report, hint).tree if method.shape is None else None
        tree, risk = colour_coding.colour_coding(
            question, budget, error_probability=method.error_probability, shape=method.shape, start=start
        )
        return _judged(question, tree, budget, is_proven=risk == 0)._replace(risk=risk)
    return _judged(question, _approximations(method)[method.name](question, budget), budget, is_proven=False)


def warm_up(question: Question, method: Method) -> None:
    """Call every kernel that the method needs, so that none is compiled in the middle of a search."""
    if method.name == "auto" and method.shape is not None:
        shapes.warm_up()
        return
    subtrees.warm_up()
    if len(question.roots) and not question.allows_fewer:
        bounds.warm_up()
    if method.name in ("auto", "colour-coding"):
        exact.warm_up()
    if method.name == "colour-coding":
        colour_coding.warm_up()
    elif question.allows_fewer:
        bonsai.warm_up()
    else:
        he_singh.warm_up()


def _approximations(method: Method) -> dict[str, _Approximation]:
    return {
        "he-singh": he_singh.he_singh,
        "he-singh-at-least": partial(he_singh.he_singh, at_least=True),
        "shortest-paths": he_singh.shortest_paths,
        "bonsai": partial(bonsai.bonsai, epsilon=method.epsilon),
    }


def _on_a_forest(question: Question, budget: Budget) -> Solution:
    forest = spanning(question.graph, np.ones(question.graph.node_count, np.bool_))
    try:
        tree = subtrees.best_subtree(question, forest, Overtime(budget))
    except OutOfTime:
        return _judged(question, greedy_tree(question), budget, is_proven=False)
    return _judged(question, tree, budget, is_proven=True)


def _auto(question: Question, method: Method, budget: Budget, report: Report, hint: Ints | None) -> Solution:
    spare = budget.seconds_left * (1 - _FOR_THE_SEARCH)
    patience = Patience(budget.share(_FOR_THE_SEARCH), report)
    if method.shape is not None:
        solution = shapes.best_embedding(question, method.shape, patience, patience.report)
        return solution._replace(ending=patience.ending)
    overtime = Overtime(budget)
    best = exact.first_tree(question, patience, patience.report, hint)
    # Merely to begin, an approximation takes about as long as that did.
    may_approximate = overtime.seconds_left or not best.nodes.any()
    exact.prove(best, patience)
    ending = patience.ending
    if best.bound < best.total and may_approximate and not budget.interrupted:
        # So that no named method does better. He-Singh includes the shortest paths.
        names = ["bonsai"] if question.allows_fewer else ["he-singh", "he-singh-at-least"]
        for name in names:
            rival = _approximations(method)[name](question, budget.at_most(spare / len(names)))
            if rival is not None:
                best.consider_first(rival)
    if (tree := best.tree) is None:
        raise NoTree(is_proven=best.bound >= best.total)
    return best.solution(question.graph, tree)._replace(ending=ending)


def _judged(question: Question, tree: Subtree | None, budget: Budget, *, is_proven: bool) -> Solution:
    """With a bound that takes no search. Raises NoTree if there is no tree."""
    if tree is None:
        raise NoTree(is_proven=is_proven)
    graph = question.graph
    cost = graph.cost_of(tree)
    bound = cost if is_proven else bounds.counting_bound(question)
    if bound < cost and budget.seconds_left:
        bound = max(bound, bounds.distance_bound(question))
    ending: Ending = "method" if budget.seconds_left else "time limit"
    return Solution(*tree, cost, -math.inf, is_optimal=False, ending=ending).with_bound(bound)
