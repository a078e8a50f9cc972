"""Pruning by separators (Iwata and Shigemura 2019).

If a partial tree is part of an optimal one, the rest keeps away from two kinds of node: those to which
the set is joined more cheaply, and those that are nearer to the tree than a key path which they would
spare. So the other nodes must hold a path from the tree's own node to each of the other terminals.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.bits import Words, has_bit
from cytomine.solvers.compiler import subroutine
from cytomine.solvers.graph.heap import pop, push
from cytomine.solvers.steiner.hard.subsets.space import Space
from cytomine.solvers.steiner.hard.subsets.wave import SETTLED, TOUCHED, TRACED, WORK, Wave

_OPEN, _CLOSED, _KNOCKED, _BARRED, _REACHED = range(5)
"""A closed node opens once the trees in question cost no more than its own. A knocked one is then reached."""


class Flood(NamedTuple):
    state: Ints
    onward: Floats
    """How much further a bar reaches from this node."""
    stack: Ints


def new_flood(node_count: int) -> Flood:
    return Flood(np.empty(node_count, np.int32), np.empty(node_count), np.empty(node_count, np.int32))


@subroutine
def prune_by_separators(space: Space, wave: Wave, flood: Flood, mask: Words, size: int) -> None:
    """Go through the settled nodes from the dearest down, opening each to a flood from another terminal."""
    state, settled = flood.state, wave.settled[: wave.tally[SETTLED]]
    for node in range(len(state)):
        state[node], flood.onward[node] = _OPEN, 0.0
    for node in settled:
        state[node] = _CLOSED
    _bar_surroundings(space, wave, flood)

    outsider, missing = 0, len(space.terminals) - size
    while has_bit(mask, outsider):
        outsider += 1
    source = space.terminals[outsider]
    if state[source] == _OPEN:
        missing -= _flood(space, wave, flood, mask, source)
    elif state[source] == _CLOSED:
        state[source] = _KNOCKED
    opened = len(settled)
    for at in range(len(settled) - 1, -1, -1):
        while opened and wave.cost[settled[opened - 1]] >= wave.cost[settled[at]]:
            opened -= 1
            if state[settled[opened]] == _KNOCKED:
                missing -= _flood(space, wave, flood, mask, settled[opened])
            elif state[settled[opened]] == _CLOSED:
                state[settled[opened]] = _OPEN
        wave.is_live[settled[at]] &= missing == 0 and state[settled[at]] == _REACHED


@subroutine
def _bar_surroundings(space: Space, wave: Wave, flood: Flood) -> None:
    """Around the nodes that all live trees hold. Dijkstra's algorithm, on what is left of each reach."""
    state, onward, heap = flood.state, flood.onward, wave.heap
    for node in wave.touched[: wave.tally[TOUCHED]]:
        if wave.trees[node] == wave.tally[TRACED] and wave.reach[node] > 0:
            state[node], onward[node] = _BARRED, wave.reach[node]
            push(heap, node, -onward[node])
    while heap.size[0]:
        node = pop(heap)
        wave.tally[WORK] += 8 + space.start[node + 1] - space.start[node]
        for at in range(space.start[node], space.start[node + 1]):
            other, left = space.other[at], onward[node] - space.length[at]
            if left > 0:
                state[other] = _BARRED
                if left - space.node_cost[other] > onward[other]:
                    onward[other] = left - space.node_cost[other]
                    push(heap, other, -onward[other])


@subroutine
def _flood(space: Space, wave: Wave, flood: Flood, mask: Words, source: int) -> int:
    """Returns how many of the other terminals it reaches."""
    state, stack = flood.state, flood.stack
    state[source], stack[0] = _REACHED, source
    size, found, work = 1, 0, 0
    while size:
        size -= 1
        node = stack[size]
        found += space.rank[node] >= 0 and not has_bit(mask, space.rank[node])
        work += space.start[node + 1] - space.start[node]
        for other in space.other[space.start[node] : space.start[node + 1]]:
            if state[other] == _OPEN:
                state[other], stack[size] = _REACHED, other
                size += 1
            elif state[other] == _CLOSED:
                state[other] = _KNOCKED
    wave.tally[WORK] += work // 2
    return found
