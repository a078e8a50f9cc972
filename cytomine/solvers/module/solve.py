"""The maximum-weight connected subgraph and the prize-collecting tree, with a proof.

The loop is that of Steiner trees: dual ascent, a heuristic, deletion, and branch and cut on the rest. Bounds
are far stronger with a root. So where there is none, the trees that hold the most promising node are searched
first, and then, without that node, the others.
"""

import math
from contextlib import suppress
from functools import cache

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arrays import Ints, indices, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph, Report, Solution, Subtree, report_nothing
from cytomine.solvers.module.forests import Surroundings, spanning
from cytomine.solvers.module.incumbent import BestModule
from cytomine.solvers.module.pruning import pruned
from cytomine.solvers.module.reductions import leading_to, reduce_once
from cytomine.solvers.steiner import solve as steiner
from cytomine.solvers.steiner.instance import first_instance

_WORTH_ANOTHER_ROUND = 0.7
"""The share of the edges that a round of dual ascent must get below."""
_SPARES_LOCAL_SEARCH = 0.3


def solve(
    graph: Graph, roots: Ints, count: int, budget: Budget, report: Report = report_nothing
) -> list[Solution]:
    """The cheapest tree that holds the roots, which must be connected; then up to `count` - 1 others.

    Each of those is the cheapest on the nodes that are left, and costs less than 0.
    """
    solutions = [best_tree(graph, roots, budget.share(1 if count == 1 else 0.5), report)]
    is_left = ~mask_of(solutions[0].nodes, graph.node_count)
    while len(solutions) < count and (graph.node_cost[is_left] < 0).any() and not budget.interrupted:
        nodes, edges = indices(is_left), indices(is_left[graph.u] & is_left[graph.v])
        number = np.cumsum(is_left, dtype=np.int32) - 1
        rest = Graph(
            number[graph.u[edges]], number[graph.v[edges]], graph.edge_cost[edges], graph.node_cost[nodes]
        )
        found = best_tree(rest, roots[:0], budget.share(1 if len(solutions) + 1 == count else 0.5), report)
        solutions.append(found._replace(nodes=nodes[found.nodes], edges=edges[found.edges]))
        is_left[solutions[-1].nodes] = False
    return solutions


def best_tree(graph: Graph, roots: Ints, budget: Budget, report: Report = report_nothing) -> Solution:
    is_root = mask_of(roots, graph.node_count)
    best = BestModule(first_instance(graph, is_root), report)
    start = roots[:1] if len(roots) else np.array([graph.node_cost.argmin()], np.int32)
    best.consider(best.extended(Subtree(start, roots[:0]), Surroundings(best.instance.graph)))
    with suppress(OutOfTime):
        _settle(best, budget)
        best.raise_bound(math.inf)
    tree = pruned(graph, spanning(graph, best.nodes), is_root)
    assert tree is not None
    return best.solution(graph, tree)


@cache
def warm_up() -> None:
    """Call every kernel once, so that none is compiled or loaded in the middle of a search."""
    steiner.warm_up()
    ring = np.arange(4, dtype=np.int32)
    graph = Graph(ring, np.roll(ring, 1), np.ones(4), -np.ones(4))
    pruned(graph, ring[1:], ring == 0)
    leading_to(first_instance(graph, ring < 0), 0)


def _settle(best: BestModule, budget: Budget) -> None:
    """Search all trees of `best.instance`."""
    while (bound := _shrink(best, budget)) < best.total:
        instance = best.instance
        if instance.is_terminal.any():
            from cytomine.solvers.arborescence.search import branch_and_cut  # Loads HiGHS.

            branch_and_cut(best.direct().problem, best, budget)
            return
        root = _most_promising(best)
        best.instance = instance.requiring(np.arange(instance.node_count) == root)
        best.bound_elsewhere = bound
        _settle(best, budget)
        best.bound_elsewhere = math.inf
        is_covered = leading_to(instance, root)
        best.instance = instance.keeping(~(is_covered[instance.u] | is_covered[instance.v]))


def _most_promising(best: BestModule) -> int:
    return int(best.instance.node_cost.argmin())


def _shrink(best: BestModule, budget: Budget) -> float:
    """Shrink `best.instance` for as long as that pays, and return a bound on its trees."""
    while True:
        _reduce(best)
        edge_count = len(best.instance.u)
        if not edge_count:
            return math.inf
        form = best.direct()
        # Each entry is charged the best gain so far. Then only a better tree is worth entering, and
        # the ascent stops short of the long way round to a bound on what any root could gain.
        toll = max(0.0, form.problem.cost[form.skips].sum() - best.cost) * form.is_entry.any()
        problem = form.problem._replace(cost=form.problem.cost + toll * form.is_entry)
        dual = dual_ascent(problem, budget)
        dual = dual._replace(bound=dual.bound - toll)
        best.raise_bound(dual.bound)
        if dual.bound > best.cutoff:
            return math.inf
        budget.check()
        nodes = form.saturated_nodes(problem.cost, dual.reduced)
        assert nodes is not None  # A finished ascent saturates a path to every terminal.
        last_cutoff = math.inf
        for offer in (best.offer_as_is, best.offer):
            offer(nodes)
            if dual.bound > best.cutoff:
                return math.inf
            budget.check()
            if best.cutoff < last_cutoff:
                last_cutoff = best.cutoff
                narrowed = form.narrowed(promising_arcs(problem, dual, best.cutoff))
            if len(narrowed.u) < _SPARES_LOCAL_SEARCH * edge_count:
                break
        was_rooted, best.instance = best.instance.is_terminal.any(), narrowed
        if len(narrowed.u) > _WORTH_ANOTHER_ROUND * edge_count and was_rooted == narrowed.is_terminal.any():
            return best.as_total(dual.bound)


def _reduce(best: BestModule) -> None:
    edge_count = math.inf
    while len(best.instance.u) < 0.9 * edge_count:
        best.consider_single_nodes()
        edge_count = len(best.instance.u)
        best.instance = reduce_once(best.instance)
    best.consider_single_nodes()
