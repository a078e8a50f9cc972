"""An instance with prizes as a directed problem.

Each node with a prize gets a twin, which is a terminal. The twin is reached for nothing from its node, or
else from the root by a skip arc that forfeits the prize. Without a terminal to serve as the root, a new node
does, and may use one entry arc.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.arborescence.problem import Problem, new_problem
from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.steiner.arcs import arcs_from
from cytomine.solvers.steiner.instance import Instance


class Directed(NamedTuple):
    instance: Instance
    problem: Problem
    """Its first nodes are the instance's. Its arcs are those of edges, entries, groups, twins and skips."""
    offset: float
    """What a tree costs beyond its arcs."""
    edge_of_arc: Ints
    twinned: Ints

    @property
    def is_entry(self) -> Mask:
        tail, count = self.problem.tail, self.instance.node_count
        return (tail >= count) & (self.problem.head < count)

    @property
    def skips(self) -> slice:
        return slice(len(self.problem.cost) - len(self.twinned), None)

    def narrowed(self, arcs: Mask) -> Instance:
        """The instance of the trees that need only these arcs."""
        instance = self.instance.requiring(mask_of(self.twinned[~arcs[self.skips]], self.instance.node_count))
        return instance.keeping(mask_of(self.edge_of_arc[arcs[: len(self.edge_of_arc)]], len(instance.u)))

    def saturated_nodes(self, cost: Floats, reduced: Floats) -> Mask:
        """The instance's nodes on short paths to all prizes that arcs of reduced cost 0 can reach."""
        length = np.where(reduced == 0, cost, np.inf)
        length[self.skips] = 1 + 2 * cost.sum()
        nodes = grow_tree(self.problem, length)
        assert nodes is not None  # A finished ascent saturates a path to every terminal.
        return nodes[: self.instance.node_count]


def directed(instance: Instance, counted: Mask | None = None, groups: Sequence[Ints] = ()) -> Directed:
    """`counted` nodes get a twin even without a prize. A tree must hold a node of each of the `groups`.

    Trees of one node are left out, as are those with a leaf that neither pays for its edge nor is counted.
    """
    count, is_rooted = instance.node_count, instance.is_terminal.any()
    root = int(instance.ranked_terminals[0]) if is_rooted else count
    tail, head, cost, edge_of_arc = arcs_from(root, instance.graph)

    # Whoever collects a prize pays for an arc into its node, so the least that this costs comes off both.
    prize = np.maximum(-instance.node_cost, 0.0)
    netted = prize.copy()
    np.minimum.at(netted, head, cost)
    prize -= netted
    twinned = indices(prize > 0 if counted is None else (prize > 0) | (counted & ~instance.is_terminal))
    twins = np.arange(count + 1, count + 1 + len(twinned), dtype=np.int32)
    entered = twinned[:0] if is_rooted else twinned
    entry_fee = float(netted[entered].max(initial=0.0))  # Keeps the cost of an entry at 0 or more.
    entry_cost = np.maximum(instance.node_cost[entered], 0.0) + (entry_fee - netted[entered])
    linked = np.concatenate([*groups, twinned])
    goals = np.repeat(count + 1 + len(twins) + np.arange(len(groups), dtype=np.int32), list(map(len, groups)))

    problem = new_problem(
        np.concatenate([tail, np.full_like(entered, root), linked, np.full_like(twinned, root)]),
        np.concatenate([head, entered, goals, twins, twins]),
        np.concatenate([cost - netted[head], entry_cost, np.zeros(len(linked)), prize[twinned]]),
        np.concatenate([instance.is_terminal, [False], np.ones(len(twins) + len(groups), np.bool_)]),
        root,
    )
    offset = instance.paid - entry_fee - math.fsum(prize[twinned].tolist())
    return Directed(instance, problem, offset, edge_of_arc, twinned)
