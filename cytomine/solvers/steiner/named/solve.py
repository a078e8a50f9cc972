"""Reduce, run a published method, and give its tree a bound."""

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arrays import Ints, Mask, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Ending, Graph, Report, Solution, report_nothing, subtree_of
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.instance import Instance, first_instance, with_components_joined
from cytomine.solvers.steiner.named.dreyfus_wagner import dreyfus_wagner
from cytomine.solvers.steiner.named.klein_ravi import klein_ravi
from cytomine.solvers.steiner.named.mehlhorn import mehlhorn
from cytomine.solvers.steiner.reductions import apply
from cytomine.solvers.steiner.reductions.apply import Rules, reduce_thoroughly
from cytomine.solvers.steiner.standing import Standing


def solve_by(
    method: str, rules: Rules, graph: Graph, is_terminal: Mask, budget: Budget, report: Report
) -> Solution:
    first = first_instance(graph, is_terminal)
    if method == "dreyfus-wagner":
        best = BestTree(reduce_thoroughly(with_components_joined(first), budget, rules), report)
        dreyfus_wagner(best, budget)
        return best.solution(graph, subtree_of(*first.tree_on(best.nodes)))

    instance = reduce_thoroughly(with_components_joined(first), budget, rules) if rules else first
    nodes, edges, ending = _APPROXIMATIONS[method](instance, budget)
    standing = Standing(instance, report)
    standing.keep_if_better(nodes, edges, instance.cost_of(nodes, edges))
    bound = (
        dual_ascent(with_components_joined(instance).rooted()[0], budget).bound if budget.seconds_left else 0
    )
    standing.raise_bound(bound)
    tree = first.tree_on(standing.nodes) if rules else (nodes, edges)
    return standing.solution(graph, subtree_of(*tree))._replace(ending=ending)


def warm_up(method: str, rules: Rules) -> None:
    if rules or method == "dreyfus-wagner":
        apply.warm_up_thoroughly(rules)
    ring = np.arange(4, dtype=np.int32)
    for budget in (Budget(), Budget(0)):
        solve_by(
            method,
            (),
            Graph(ring, np.roll(ring, 1), np.ones(4), np.ones(4)),
            ring % 2 == 0,
            budget,
            report_nothing,
        )


def _by_mehlhorn(instance: Instance, budget: Budget) -> tuple[Mask, Ints, Ending]:
    edges = mehlhorn(instance)
    ends = mask_of(np.append(instance.u[edges], instance.v[edges]), instance.node_count)
    return instance.is_terminal | ends, edges, "method"


def _by_klein_ravi(instance: Instance, budget: Budget) -> tuple[Mask, Ints, Ending]:
    nodes, is_finished = klein_ravi(instance, budget)
    if is_finished:
        return *instance.tree_on(nodes), "method"
    return *instance.tree_on(_by_mehlhorn(instance.requiring(nodes), budget)[0]), "time limit"


_APPROXIMATIONS = {"klein-ravi": _by_klein_ravi, "mehlhorn": _by_mehlhorn}
