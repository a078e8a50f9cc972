"""The maximum-weight connected subgraph and the prize-collecting tree, with a proof."""

from collections.abc import Callable
from functools import cache

import numpy as np

from cytomine.solvers.arrays import Ints, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, Report, Solution, Subtree, report_nothing
from cytomine.solvers.module.branching import explore
from cytomine.solvers.module.forests import Surroundings, spanning
from cytomine.solvers.module.incumbent import BestModule
from cytomine.solvers.module.pruning import pruned
from cytomine.solvers.module.reductions import leading_to
from cytomine.solvers.module.steps import Steps
from cytomine.solvers.steiner import solve as steiner
from cytomine.solvers.steiner.instance import first_instance


def solve(
    graph: Graph, roots: Ints, count: int, budget: Budget, report: Callable[[int], Report]
) -> list[Solution]:
    """The cheapest tree that holds the roots, which must be connected; then up to `count` - 1 others.

    Each of those is the cheapest on the nodes that are left, and costs less than 0. `report` takes the rank.
    """
    solutions: list[Solution] = []
    is_left = np.ones(graph.node_count, np.bool_)
    for rank in range(1, count + 1):
        nodes, edges = indices(is_left), indices(is_left[graph.u] & is_left[graph.v])
        rest = graph.restricted(nodes, edges)
        found = best_tree(rest, roots, budget.share(1 if rank == count else 0.5), report(rank))
        solutions.append(found._replace(nodes=nodes[found.nodes], edges=edges[found.edges]))
        is_left[solutions[-1].nodes], roots = False, roots[:0]
        if not budget.seconds_left or not (graph.node_cost[is_left] < 0).any():
            break
    return solutions


def best_tree(graph: Graph, roots: Ints, budget: Budget, report: Report = report_nothing) -> Solution:
    is_root = mask_of(roots, graph.node_count)
    best = BestModule(first_instance(graph, is_root), report)
    search(best, budget)
    tree = pruned(graph, spanning(graph, best.nodes), is_root)
    assert tree is not None
    return best.solution(graph, tree)


def search(best: BestModule, budget: Budget) -> None:
    """Until `best` is settled or the budget ends. Its terminals must be connected."""
    graph, roots = best.instance.graph, indices(best.instance.is_terminal)
    start = roots[:1] if len(roots) else np.array([graph.node_cost.argmin()], np.int32)
    best.consider(best.extended(Subtree(start, roots[:0]), Surroundings(graph)))
    explore(best, Steps(best, budget).start, budget)


@cache
def warm_up() -> None:
    """Call every kernel once, so that none is compiled or loaded in the middle of a search."""
    steiner.warm_up()
    ring = np.arange(4, dtype=np.int32)
    graph = Graph(ring, np.roll(ring, 1), np.ones(4), -np.ones(4))
    pruned(graph, ring[1:], ring == 0)
    leading_to(first_instance(graph, ring < 0), 0)
