"""Put the distinct patterns first. One more edge in one network less is a new pattern, but no news."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Ints
from cytomine.solvers.budget import Budget, Overtime
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.patterns.contraction import Contracted
from cytomine.solvers.patterns.found import Found

MOST_TIMES_LARGER = 4
"""A complex inside a far larger pattern is news of its own."""
_STEPS_PER_CALL = 10_000_000


class Ranking(NamedTuple):
    listed: Found
    similar_to: Ints
    """The row of which each is a near-copy, or -1."""
    is_finished: bool
    """If not, time ran out, and the last rows were compared with no others."""


class _Sets(NamedTuple):
    """The patterns, the most significant first."""

    first: Ints
    edge_count: Ints
    node_count: Ints
    edges: Ints
    u: Ints
    v: Ints


class _Index(NamedTuple):
    """For each node, a linked list of the distinct patterns that have it. Entry 0 ends a list."""

    head: Ints
    following: Ints
    row: Ints


class _Scratch(NamedTuple):
    nodes: Ints
    node_seen_in: Ints
    row_seen_in: Ints
    shared: Ints


def rank(found: Found, contracted: Contracted, top: int, budget: Budget) -> Ranking:
    """The best `top`: the distinct ones by significance, then the near-copies by significance.

    A near-copy has more than half of its nodes in more significant distinct patterns, not counting those
    that are far larger.
    """
    overtime = Overtime(budget)  # A search that ran out of time still deserves a ranking.
    order, node_count = found.best_first(), len(contracted.groups)
    sets = _Sets(
        found.start[order].astype(np.int32),
        found.edge_count[order],
        found.node_count[order],
        found.edges,
        contracted.u,
        contracted.v,
    )
    room = int(found.node_count.sum()) + 1
    index = _Index(*(np.zeros(size, np.int32) for size in (node_count, room, room)))
    scratch = _Scratch(*np.full((2, node_count), -1, np.int32), *np.full((2, found.rows), -1, np.int32))
    similar_to = np.full(found.rows, -1, np.int32)
    row, entries, missing = 0, 1, min(top, found.rows)
    while True:
        row, entries, missing = _compare(sets, index, scratch, similar_to, row, entries, missing)
        if (is_finished := row == found.rows or not missing) or not overtime.seconds_left:
            break
    is_later = (similar_to >= 0) | (np.arange(found.rows) >= row)
    chosen = np.argsort(is_later, kind="stable")
    place = np.append(np.argsort(chosen), -1).astype(np.int32)
    return Ranking(found.take(order[chosen[:top]]), place[similar_to[chosen[:top]]], is_finished)


@kernel
def _compare(
    sets: _Sets, index: _Index, scratch: _Scratch, similar_to: Ints, row: int, entries: int, missing: int
) -> tuple[int, int, int]:
    """Goes on from this row, until no distinct pattern is missing. Returns where it stopped."""
    steps = 0
    while row < len(similar_to) and missing and steps < _STEPS_PER_CALL:
        nodes = scratch.nodes[: _list_nodes(sets, scratch, row)]
        similar_to[row], work = _original(sets, index, scratch, row, nodes)
        steps += work + sets.edge_count[row]
        if similar_to[row] < 0:
            missing -= 1
            for node in nodes:
                index.following[entries], index.row[entries] = index.head[node], row
                index.head[node] = entries
                entries += 1
        row += 1
    return row, entries, missing


@subroutine
def _list_nodes(sets: _Sets, scratch: _Scratch, row: int) -> int:
    count = 0
    for edge in sets.edges[sets.first[row] : sets.first[row] + sets.edge_count[row]]:
        for node in (sets.u[edge], sets.v[edge]):
            if scratch.node_seen_in[node] != row:
                scratch.node_seen_in[node], scratch.nodes[count] = row, node
                count += 1
    return count


@subroutine
def _original(sets: _Sets, index: _Index, scratch: _Scratch, row: int, nodes: Ints) -> tuple[int, int]:
    """If the row is a near-copy, the distinct pattern that has most of its nodes, else -1; and the work."""
    original, most, known, work = -1, 0, 0, 0
    for node in nodes:
        entry, is_known = index.head[node], False
        while entry:
            other, entry, work = index.row[entry], index.following[entry], work + 1
            if sets.node_count[other] > MOST_TIMES_LARGER * len(nodes):
                continue
            if scratch.row_seen_in[other] != row:
                scratch.row_seen_in[other], scratch.shared[other] = row, 0
            scratch.shared[other] += 1
            if scratch.shared[other] > most or (scratch.shared[other] == most and other < original):
                original, most = other, scratch.shared[other]
            is_known = True
        known += is_known
    return original if 2 * known > len(nodes) else -1, work
