"""The exact algorithm of Dreyfus and Wagner. For k terminals it takes 3^k steps and 2^k numbers per node."""

import math

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.heuristic import whole_tree
from cytomine.solvers.arrays import Ints, Mask, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.names import TooManyTerminals
from cytomine.solvers.steiner.subset_table import SubsetTable

MOST_BYTES = 2**31


def dreyfus_wagner(best: BestTree, budget: Budget) -> None:
    """Make `best` optimal. If the budget ends first, it holds a heuristic's tree and a bound."""
    instance = best.instance
    terminals = instance.ranked_terminals
    most = max(1, MOST_BYTES // (8 * instance.node_count)).bit_length()
    if len(terminals) > most and budget.seconds_left:  # Else the reductions may have been cut short.
        raise TooManyTerminals(len(terminals), most)
    problem = instance.rooted()[0]
    first_tree = whole_tree(problem)  # The components were joined.
    best.offer_as_is(first_tree)
    best.raise_bound(dual_ascent(problem, budget).bound)
    try:
        best.offer_as_is(_optimal_nodes(best, terminals, budget))
        best.raise_bound(math.inf)
    except OutOfTime:
        best.offer(first_tree)


def _optimal_nodes(best: BestTree, terminals: Ints, budget: Budget) -> Mask:
    budget.check()
    instance, root, others = best.instance, terminals[:1], terminals[1:]
    if not len(others):
        return instance.is_terminal
    table = SubsetTable(instance, list(others[:, None]))
    for subset in range(1, len(table.cost)):
        budget.check()
        table.fill(subset)
        best.raise_bound(float(table.cost[subset, root[0]]))  # A tree over all terminals holds these.
    edges = table.trees({len(table.cost) - 1: root})
    return mask_of(np.append(instance.u[edges], instance.v[edges]), instance.node_count)
