"""Find dvfree components: connected sets of non-terminals with only a few neighbours, their boundary.

Trying every set of i nodes as a boundary takes n^(i+1) steps. Instead, each component that is left without
the terminals is tried whole, and small ones are grown from every node, greedily.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Ints, Mask, indices
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.neighbours import Neighbours, neighbours
from cytomine.solvers.steiner.reductions.sweep import sweep

_MOST_MEMBERS, _WIDEST_BOUNDARY = 32, 12
"""Where the growth from one node gives up."""
_SEEDS_PER_CALL = 1000


class _Growth(NamedTuple):
    seen: Ints
    """The members in the order in which they came, then the boundary."""
    is_seen: Mask
    is_barred: Mask
    """Terminals, and the members and boundaries of the pockets so far."""
    pocket: Ints


def find_pockets(instance: Instance, most: int, budget: Budget) -> Ints:
    """For each node, a member that names its pocket, or -1. Each has up to `most` neighbours, in no other."""
    count, around, pocket = instance.node_count, neighbours(instance), _between_terminals(instance, most)
    seen = np.empty(_MOST_MEMBERS + _WIDEST_BOUNDARY + 1, np.int32)
    growth = _Growth(seen, np.zeros(count, np.bool_), instance.is_terminal | (pocket >= 0), pocket)
    sweep(lambda first: _grow_pockets(around, growth, most, first), count, budget)
    return pocket


def _between_terminals(instance: Instance, most: int) -> Ints:
    u, v, is_terminal, count = instance.u, instance.v, instance.is_terminal, instance.node_count
    inner, rim = ~(is_terminal[u] | is_terminal[v]), indices(is_terminal[u] != is_terminal[v])
    label = component_labels(count, u[inner], v[inner])
    member, terminal = np.where(is_terminal[u[rim]], (v[rim], u[rim]), (u[rim], v[rim]))
    contacts = np.unique(label[member].astype(np.int64) * count + terminal)
    is_pocket = np.bincount(contacts // count, minlength=count)[label] <= most
    return np.where(is_pocket & ~is_terminal, label, np.int32(-1))


@kernel
def _grow_pockets(around: Neighbours, growth: _Growth, most: int, first: int) -> int:
    last = min(first + _SEEDS_PER_CALL, len(growth.pocket))
    for seed in range(first, last):
        if not growth.is_barred[seed]:
            members = growth.seen[: _grow(around, growth, most, seed)]
            for node in members:
                growth.pocket[node] = seed
                for at in range(around.start[node], around.start[node + 1]):
                    growth.is_barred[around.other[at]] = True
    return last


@subroutine
def _grow(around: Neighbours, growth: _Growth, most: int, seed: int) -> int:
    """Keep adding the node that widens the boundary least. Returns the largest pocket's size, or 0."""
    seen, is_seen = growth.seen, growth.is_seen
    seen[0], is_seen[seed] = seed, True
    size, count, largest, edge_ends = 0, 1, 0, 0
    while size < _MOST_MEMBERS:
        best, least = -1, _WIDEST_BOUNDARY - (count - size - 1) + 1
        for place in range(size, count):
            if not growth.is_barred[seen[place]]:
                widening = _unseen_neighbours(around, is_seen, seen[place], least)
                if widening < least:
                    best, least = place, widening
        if best < 0:
            break
        node = seen[best]
        seen[best], seen[size] = seen[size], node
        size += 1
        for at in range(around.start[node], around.start[node + 1]):
            edge_ends += 1
            if not is_seen[around.other[at]]:
                seen[count], is_seen[around.other[at]] = around.other[at], True
                count += 1
        # A tree has nothing to lose, though a path can still become an edge.
        is_tree = edge_ends == 2 * (size - 1) + count - size
        if size > 1 and count - size <= most and (most == 2 or not is_tree):
            largest = size
    for node in seen[:count]:
        is_seen[node] = False
    return largest


@subroutine
def _unseen_neighbours(around: Neighbours, is_seen: Mask, node: int, enough: int) -> int:
    count = 0
    for at in range(around.start[node], around.start[node + 1]):
        count += not is_seen[around.other[at]]
        if count == enough:
            break
    return count
