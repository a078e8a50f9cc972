"""Better trees from random spanning forests, each searched exactly by the tree programme."""

import numpy as np

from cytomine.solvers.arrays import mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree.incumbent import BestKTree, excess
from cytomine.solvers.module.forests import Surroundings

_MOST_EDGES_IN_VAIN = 2_000_000


def shake(best: BestKTree, most_failures: int, budget: Budget) -> None:
    """Until this many forests in a row hold nothing better; fewer on a large instance."""
    graph, random = best.instance.graph, np.random.default_rng(most_failures)
    if not len(graph.u):
        return
    around, nodes = Surroundings(graph), best.current(best.nodes)
    weight = around.edge_weights()
    weight -= weight.min()
    length, cost, failures = excess(around.step_cost, best.fair_cost), np.inf, 0
    while failures < min(most_failures, _MOST_EDGES_IN_VAIN / len(weight)):
        budget.check()
        noise, failures = random.uniform(0.1, 1), failures + 1
        noisy = weight * random.uniform(1, 1 + noise, len(weight))
        if failures % 2:
            noisy[nodes[graph.u] & nodes[graph.v]] *= 0.3
        else:
            kept = nodes & (random.random(len(nodes)) > 0.05 * noise)
            paths = around.paths_from(kept, length * random.uniform(1, 1 + noise, len(length)))
            noisy[~(kept[graph.u] & kept[graph.v])] = np.inf
            noisy[paths] = -1
        tree = best.offer_forest(spanning_forest(graph.node_count, graph.u, graph.v, noisy))
        if tree is not None and (new_cost := graph.cost_of(tree)) <= cost:
            failures *= new_cost == cost
            nodes, cost = mask_of(tree.nodes, len(nodes)), new_cost
