"""Dual ascent (Wong 1984): a lower bound, and reduced costs that say which arcs can matter.

Every answer enters each set of nodes that holds a terminal but not the root. So an amount can be
taken off all arcs that enter such a set, and added to the bound. Doing so again and again for one
terminal, while its set grows along the arcs that reach zero, is Dijkstra's algorithm run backwards.
Terminals with few entering arcs go first, since they use up the least.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.cuts import Cuts, new_cuts, record_cut
from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.adjacency import Adjacency
from cytomine.solvers.graph.heap import Heap, clear, new_heap, pop, push

_ARCS_PER_CALL = 5_000_000
_PATIENCE = 1.25
"""A terminal keeps its turn until its cut is this many times as wide as the next terminal's."""


class Dual(NamedTuple):
    """Every answer costs at least `bound` plus the `reduced` costs of its arcs."""

    bound: float
    reduced: Floats


class _Moat(NamedTuple):
    """The set that grows around one terminal. It is empty between turns."""

    members: Ints
    is_member: Mask
    distance: Floats
    entering: Ints
    """For a node outside, the number of its arcs into the set."""
    frontier: Heap


def dual_ascent(problem: Problem, budget: Budget, cuts: Cuts | None = None) -> Dual:
    """The bound is infinite if a terminal cannot be reached. `cuts` receives the cuts that were used."""
    count = problem.node_count
    moat = _Moat(
        np.empty(count, np.int32),
        np.zeros(count, np.bool_),
        np.full(count, np.inf),
        np.zeros(count, np.int32),
        new_heap(count),
    )
    is_active = problem.is_terminal.copy()
    is_active[problem.root] = True
    waiting, terminals = new_heap(count), problem.terminals
    waiting.items[: len(terminals)] = terminals
    waiting.keys[: len(terminals)] = 0.0
    waiting.slot[terminals] = np.arange(len(terminals))
    waiting.size[0] = len(terminals)

    bound, reduced = 0.0, problem.cost.copy()
    while waiting.size[0] and bound < np.inf and budget.seconds_left:
        bound += _take_turns(problem.into, reduced, is_active, waiting, moat, cuts or new_cuts(0, 0))
    return Dual(bound, reduced)


@kernel
def _take_turns(
    into: Adjacency, reduced: Floats, is_active: Mask, waiting: Heap, moat: _Moat, cuts: Cuts
) -> float:
    gain, work = 0.0, 0
    while waiting.size[0] and work < _ARCS_PER_CALL:
        terminal = pop(waiting)
        widest = _PATIENCE * waiting.keys[0] if waiting.size[0] else np.inf
        is_active[terminal] = False
        size, radius, width = _grow(into, reduced, is_active, moat, cuts, terminal, widest)
        if width == 0:
            return np.inf
        if width > 0:
            is_active[terminal] = True
            push(waiting, terminal, float(width))
        work += _pay(into, reduced, moat, size, radius)
        gain += radius
    return gain


@subroutine
def _grow(
    into: Adjacency, reduced: Floats, is_active: Mask, moat: _Moat, cuts: Cuts, terminal: int, widest: float
) -> tuple[int, float, int]:
    """Returns the set's size, radius and entering arcs; -1 arcs if it met the root or an active terminal.

    Whatever reaches that other terminal reaches this one too, so this one needs no further turn.
    """
    members, is_member, distance, entering, frontier = moat
    size, radius, width = 0, 0.0, 0
    distance[terminal] = 0.0
    push(frontier, terminal, 0.0)
    while frontier.size[0]:
        if frontier.keys[0] > radius:
            if width > widest:
                break
            record_cut(cuts, into, members[:size], is_member)
            radius = frontier.keys[0]
        node = pop(frontier)
        members[size] = node
        is_member[node] = True
        size += 1
        width -= entering[node]
        for at in range(into.start[node], into.start[node + 1]):
            other, through = into.other[at], radius + reduced[into.arc[at]]
            if not is_member[other]:
                width += 1
                entering[other] += 1
                if through < distance[other]:
                    distance[other] = through
                    push(frontier, other, through)
                    if is_active[other] and through == radius:
                        return size, radius, -1
        if is_active[node]:
            return size, radius, -1
    return size, radius, width


@subroutine
def _pay(into: Adjacency, reduced: Floats, moat: _Moat, size: int, radius: float) -> int:
    """Take from each arc the part of the radius for which it entered the set, and empty the set."""
    members, is_member, distance, entering, frontier = moat
    work = size
    for node in members[:size]:
        work += into.start[node + 1] - into.start[node]
        for at in range(into.start[node], into.start[node + 1]):
            arc, until = into.arc[at], min(distance[into.other[at]], radius)
            if distance[node] + reduced[arc] <= until:
                reduced[arc] = 0.0  # Exactly, whatever the rounding.
            elif until > distance[node]:
                reduced[arc] = max(0.0, reduced[arc] - (until - distance[node]))
    for nodes in (members[:size], frontier.items[: frontier.size[0]]):
        for node in nodes:
            is_member[node], distance[node], entering[node] = False, np.inf, 0
    clear(frontier)
    return work
