"""Solve a question for several sizes, which lend each other their trees and bounds."""

import itertools
import math
from collections.abc import Callable, Sequence
from contextlib import suppress

from cytomine.solvers.budget import Budget, OutOfTime, Overtime
from cytomine.solvers.graph.costed import Report, Solution, Subtree
from cytomine.solvers.ktree.bounds import counting_bounds, entry_costs
from cytomine.solvers.ktree.question import Method, NoTree, Question
from cytomine.solvers.ktree.solve import solve
from cytomine.solvers.ktree.subtrees import best_within

_FOR_ONE_SIZE = 0.2
"""The least share of the remaining time that a size may use."""


def solve_range(
    question: Question, sizes: Sequence[int], method: Method, budget: Budget, report: Callable[[int], Report]
) -> list[Solution | None]:
    """A solution for each of the rising sizes, or None where none was found.

    The largest comes first, so that the others can be cut from its tree if time runs out. Then come the
    smallest, which are the soonest proven.
    """
    solutions: dict[int, Solution] = {}
    hint = None
    for done, k in enumerate([sizes[-1], *sizes[:-1]]):
        if solutions and not budget.seconds_left:
            break
        share = budget.share(max(_FOR_ONE_SIZE, 1 / (len(sizes) - done)))
        with suppress(NoTree):
            solutions[k] = solve(question._replace(k=k), method, share, report(k), hint)
            hint = solutions[k].nodes
    with suppress(OutOfTime):
        _pass_trees_on(question, sizes, solutions, Overtime(budget))
    _pass_bounds_on(question, solutions)
    return [solutions.get(k) for k in sizes]


def _pass_trees_on(
    question: Question, sizes: Sequence[int], solutions: dict[int, Solution], budget: Budget
) -> None:
    """Each size takes the best part of its neighbour's tree, if that beats its own."""
    bound_at = counting_bounds(question)
    upwards = itertools.pairwise(sizes if question.allows_fewer else ())
    for neighbour, k in (*itertools.pairwise(reversed(sizes)), *upwards):
        own, other = solutions.get(k), solutions.get(neighbour)
        if other is None or (own and own.is_optimal):
            continue
        budget.check()
        tree = best_within(question._replace(k=k), Subtree(other.nodes, other.edges), budget)
        if tree is None:
            continue
        cost = question.graph.cost_of(tree)
        if own is None:
            solutions[k] = Solution(*tree, cost, -math.inf, is_optimal=False).with_bound(bound_at(k))
        elif cost < own.cost:
            solutions[k] = own._replace(nodes=tree.nodes, edges=tree.edges, cost=cost).with_bound(own.bound)


def _pass_bounds_on(question: Question, solutions: dict[int, Solution]) -> None:
    sizes = sorted(solutions)
    if question.allows_fewer:
        for larger, k in itertools.pairwise(reversed(sizes)):
            solutions[k] = solutions[k].with_bound(solutions[larger].bound)
    elif len(question.roots) <= 1 and not question.quotas:  # Then any answer has a leaf to spare.
        least = float(entry_costs(question.graph).min())
        for smaller, k in itertools.pairwise(sizes):
            solutions[k] = solutions[k].with_bound(solutions[smaller].bound + (k - smaller) * least)
