"""Dual ascent (Wong 1984): a lower bound, and reduced costs that say which arcs can matter.

Every answer enters each set of nodes that holds a terminal but not the root. So an amount can be
taken off all arcs that enter such a set, and added to the bound. Doing so again and again for one
terminal, while its set grows along the arcs that reach zero, is Dijkstra's algorithm run backwards.
Terminals with few entering arcs go first, since they use up the least. One whose set meets a node
with a turn of its own to come leaves the work to that node.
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
_WIDE, _PATIENCE_WHEN_WIDE = 1000, 2.0
"""Each turn grows its set anew, so with this many arcs in a cut, fewer turns are worth a weaker bound."""


class Dual(NamedTuple):
    """Every answer costs at least `bound` plus the `reduced` costs of its arcs."""

    bound: float
    reduced: Floats


class Ledger(NamedTuple):
    """What each terminal's cuts added to the bound. They are nested, so one number per node tells all."""

    column: Ints
    """Of each terminal, by its node."""
    radius: Floats
    """The sum over the terminal's cuts."""
    depth: Floats
    """For a node and a terminal, the sum over those that leave the node outside. Infinite if all do."""


def new_ledger(column: Ints, terminal_count: int) -> Ledger:
    return Ledger(column, np.zeros(terminal_count), np.full((len(column), terminal_count), np.inf))


_NO_LEDGER = new_ledger(np.empty(0, np.int32), 0)


class _Moat(NamedTuple):
    """The set that grows around one terminal. It is empty between turns."""

    members: Ints
    is_member: Mask
    distance: Floats
    entering: Ints
    """For a node outside, the number of its arcs into the set."""
    frontier: Heap
    toward: Ints
    """For a node that has a distance, the member that it leads to."""


class _Turns(NamedTuple):
    """Which terminals are still to be reached, and so where a set can stop growing."""

    waiting: Heap
    is_rooted: Mask
    """Known to be reached from the root by arcs of reduced cost 0."""
    twin: Ints
    """A terminal that hangs on this node by a free arc; else the node itself."""
    first_sleeper: Ints
    next_sleeper: Ints
    """For each twin, a linked list of the terminals that wait for it to finish."""


def dual_ascent(
    problem: Problem, budget: Budget, cuts: Cuts | None = None, ledger: Ledger = _NO_LEDGER
) -> Dual:
    """The bound is infinite if a terminal cannot be reached. `cuts` receives the cuts that were used."""
    count = problem.node_count
    moat = _Moat(
        np.empty(count, np.int32),
        np.zeros(count, np.bool_),
        np.full(count, np.inf),
        np.zeros(count, np.int32),
        new_heap(count),
        np.empty(count, np.int32),
    )
    waiting, terminals = new_heap(count), problem.terminals
    waiting.items[: len(terminals)] = terminals
    waiting.keys[: len(terminals)] = 0.0
    waiting.slot[terminals] = np.arange(len(terminals))
    waiting.size[0] = len(terminals)
    turns = _Turns(
        waiting, np.arange(count) == problem.root, _twins(problem), *np.full((2, count), -1, np.int32)
    )

    bound, reduced = 0.0, problem.cost.copy()
    while waiting.size[0] and bound < np.inf and budget.seconds_left:
        bound += _take_turns(problem, reduced, turns, moat, cuts or new_cuts(0, 0), ledger)
    return Dual(bound, reduced)


def _twins(problem: Problem) -> Ints:
    is_end = problem.is_terminal & (np.diff(problem.out_of.start) == 0) & (np.diff(problem.into.start) <= 2)
    firsts, afters = problem.into.start[:-1][is_end], problem.into.start[1:][is_end]
    links = problem.into.arc[np.append(firsts[firsts < afters], afters[firsts < afters] - 1)]
    links = links[(problem.cost[links] == 0) & ~problem.is_terminal[problem.tail[links]]]
    twin = np.arange(problem.node_count, dtype=np.int32)
    twin[problem.tail[links]] = problem.head[links]
    return twin


@kernel
def _take_turns(
    problem: Problem, reduced: Floats, turns: _Turns, moat: _Moat, cuts: Cuts, ledger: Ledger
) -> float:
    waiting, is_rooted, twin, first_sleeper, next_sleeper = turns
    gain, work = 0.0, 0
    while waiting.size[0] and work < _ARCS_PER_CALL:
        terminal = pop(waiting)
        if not is_rooted[terminal]:
            rival = waiting.keys[0] if waiting.size[0] else np.inf
            widest = rival * (_PATIENCE if rival <= _WIDE else _PATIENCE_WHEN_WIDE)
            size, radius, width, met = _grow(problem.into, reduced, turns, moat, cuts, terminal, widest)
            if met < 0 and width == 0:
                return np.inf
            if len(ledger.column):
                _book(ledger, moat, size, radius)
            work += _pay(problem.into, reduced, moat, size, radius)
            gain += radius
            if met < 0:
                push(waiting, terminal, float(width))
                continue
            if is_rooted[met]:
                _flood(problem.out_of, reduced, is_rooted, moat.members, moat.toward[met])
            elif twin[met] != met:  # That twin may yet be reached some other way than through its node.
                next_sleeper[terminal], first_sleeper[twin[met]] = first_sleeper[twin[met]], terminal
                continue
        while first_sleeper[terminal] >= 0:
            sleeper = first_sleeper[terminal]
            first_sleeper[terminal] = next_sleeper[sleeper]
            push(waiting, sleeper, 0.0)
    return gain


@subroutine
def _is_goal(turns: _Turns, node: int) -> bool:
    is_goal: bool = turns.is_rooted[node] or turns.waiting.slot[turns.twin[node]] >= 0
    return is_goal


@subroutine
def _grow(
    into: Adjacency, reduced: Floats, turns: _Turns, moat: _Moat, cuts: Cuts, terminal: int, widest: float
) -> tuple[int, float, int, int]:
    """Returns the set's size, radius and entering arcs, and the goal that it met, or -1.

    A goal is rooted, or has its own turn to come. Whatever reaches it reaches this terminal too.
    """
    members, is_member, distance, entering, frontier, toward = moat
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
            width += not is_member[other]
            entering[other] += 1
            if through < distance[other]:  # Never so for a member.
                distance[other], toward[other] = through, node
                push(frontier, other, through)
                if through == radius and _is_goal(turns, other):
                    return size, radius, width, other
        if _is_goal(turns, node):
            return size, radius, width, node
    return size, radius, width, -1


@subroutine
def _flood(out_of: Adjacency, reduced: Floats, is_rooted: Mask, stack: Ints, first: int) -> None:
    """Mark what the root now reaches through this node, so that no later set has to search its way there."""
    stack[0], size = first, 1
    is_rooted[first] = True
    while size:
        size -= 1
        node = stack[size]
        for at in range(out_of.start[node], out_of.start[node + 1]):
            other = out_of.other[at]
            if not is_rooted[other] and reduced[out_of.arc[at]] == 0:
                is_rooted[other] = True
                stack[size] = other
                size += 1


@subroutine
def _book(ledger: Ledger, moat: _Moat, size: int, radius: float) -> None:
    column = ledger.column[moat.members[0]]
    for node in moat.members[:size]:
        ledger.depth[node, column] = min(
            ledger.depth[node, column], ledger.radius[column] + moat.distance[node]
        )
    ledger.radius[column] += radius


@subroutine
def _pay(into: Adjacency, reduced: Floats, moat: _Moat, size: int, radius: float) -> int:
    """Take from each arc the part of the radius for which it entered the set, and empty the set."""
    members, is_member, distance, entering, frontier, _ = moat
    work = size
    for node in members[:size]:
        work += into.start[node + 1] - into.start[node]
        since = distance[node]
        for at in range(into.start[node], into.start[node + 1]):
            arc, until = into.arc[at], min(distance[into.other[at]], radius)
            left = max(0.0, reduced[arc] - max(0.0, until - since))
            reduced[arc] = 0.0 if since + reduced[arc] <= until else left  # Exactly, whatever the rounding.
    for nodes in (members[:size], frontier.items[: frontier.size[0]]):
        for node in nodes:
            is_member[node], distance[node], entering[node] = False, np.inf, 0
    clear(frontier)
    return work
