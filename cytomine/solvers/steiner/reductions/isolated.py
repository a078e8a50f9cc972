"""The Iso Rules: delete neighbours of a centre that lead nowhere but to its other neighbours.

Nodes are deleted one after another, so that two of them cannot each count on the other.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.neighbours import Neighbours, neighbours
from cytomine.solvers.steiner.reductions.sweep import WORK_PER_CALL, sweep


class _Centre(NamedTuple):
    spoke: Floats
    """The cost of each node's edge to the centre; infinite if it has none, and 0 for the centre itself."""
    is_linking: Mask
    """For a neighbour, whether it has a neighbour of its own beyond the centre's."""
    visited_for: Ints
    """The last centre for which a node was put into a `pocket`."""
    pocket: Ints


def iso_1(instance: Instance, budget: Budget) -> Instance:
    """The centre is a terminal, so every tree holds it, and it can take over a neighbour's edges."""
    return _without_isolated(instance, budget, instance.is_terminal)


def iso_2(instance: Instance, budget: Budget) -> Instance:
    """The centre is none. Neighbours that lead only to one linking neighbour are a detour around its edge."""
    return _without_isolated(instance, budget, ~instance.is_terminal)


def _without_isolated(instance: Instance, budget: Budget, is_centre: Mask) -> Instance:
    count, around = instance.node_count, neighbours(instance)
    is_gone, is_linking = np.zeros((2, count), np.bool_)
    state = _Centre(np.full(count, np.inf), is_linking, *np.full((2, count), -1, np.int32))
    sweep(lambda first: _visit_centres(around, is_centre, is_gone, state, first), count, budget)
    return instance.without(is_gone)


@kernel
def _visit_centres(around: Neighbours, is_centre: Mask, is_gone: Mask, state: _Centre, centre: int) -> int:
    work = 0
    while centre < len(is_gone) and work < WORK_PER_CALL:
        if is_centre[centre] and not is_gone[centre]:
            spokes = range(around.start[centre], around.start[centre + 1])
            state.spoke[centre] = 0.0
            for at in spokes:
                state.spoke[around.other[at]] = around.cost[at]
            for at in spokes:
                node = around.other[at]
                work += around.start[node + 1] - around.start[node]
                state.is_linking[node], is_spared = _look_beyond(around, is_gone, state.spoke, node)
                is_gone[node] |= is_spared and around.is_terminal[centre] and not around.is_terminal[node]
            for at in spokes:
                node = around.other[at]
                is_open = not (is_gone[node] or state.is_linking[node] or state.visited_for[node] == centre)
                if is_open and not around.is_terminal[centre]:
                    _empty_pocket(around, is_gone, state, centre, node)
            state.spoke[centre] = np.inf
            for at in spokes:
                state.spoke[around.other[at]] = np.inf
        centre += 1
    return centre


@subroutine
def _look_beyond(around: Neighbours, is_gone: Mask, spoke: Floats, node: int) -> tuple[bool, bool]:
    """Whether the node is linking, and whether each of its edges costs as much as the far end's spoke."""
    is_spared = True
    for at in range(around.start[node], around.start[node + 1]):
        if not is_gone[around.other[at]]:
            if spoke[around.other[at]] == np.inf:
                return True, False
            is_spared &= spoke[around.other[at]] <= around.cost[at]
    return False, is_spared


@subroutine
def _empty_pocket(around: Neighbours, is_gone: Mask, state: _Centre, centre: int, first: int) -> None:
    """Delete the neighbours that hang together with this one and are not linking, if no tree needs them."""
    pocket, size, scanned = state.pocket, 1, 0
    pocket[0], state.visited_for[first] = first, centre
    outlet, way_in, way_out, is_needed = -1, np.inf, np.inf, False
    while scanned < size:
        node = pocket[scanned]
        scanned += 1
        is_needed |= around.is_terminal[node]
        way_in = min(way_in, state.spoke[node] + around.node_cost[node])
        for at in range(around.start[node], around.start[node + 1]):
            other = around.other[at]
            if other == centre or is_gone[other]:
                continue
            if state.is_linking[other]:
                is_needed |= outlet >= 0 and outlet != other
                outlet, way_out = other, min(way_out, around.cost[at])
            elif state.visited_for[other] != centre:
                pocket[size], state.visited_for[other] = other, centre
                size += 1
    if not is_needed and (outlet < 0 or state.spoke[outlet] <= way_in + way_out):
        for node in pocket[:size]:
            is_gone[node] = True
