"""Put the distinct patterns first. One more edge in one network less is a new pattern, but no news."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.patterns.found import Found

_STEPS_PER_CALL = 20_000_000


class Ranking(NamedTuple):
    listed: Found
    similar_to: Ints
    """The row of which each is a near-copy, or -1."""
    is_finished: bool
    """If not, time ran out, and the last rows were compared with no others."""


class _Sets(NamedTuple):
    """The patterns, the most significant first."""

    first: Ints
    size: Ints
    edges: Ints


class _Index(NamedTuple):
    """For each edge, a linked list of the distinct patterns that have it. Entry 0 ends a list."""

    head: Ints
    last: Ints
    following: Ints
    row: Ints
    compared_with: Ints
    is_marked: Mask


def rank(found: Found, edge_count: int, top: int, budget: Budget) -> Ranking:
    """The best `top`: the distinct ones by significance, then the near-copies by significance.

    A near-copy shares half or more of the edges that it and a more significant distinct pattern have
    between them (a Jaccard index of 1/2).
    """
    order = found.best_first()
    sets = _Sets(found.start[order].astype(np.int32), found.edge_count[order], found.edges)
    head, last = np.zeros((2, edge_count), np.int32)
    following, rows = np.zeros((2, len(found.edges) + 1), np.int32)
    index = _Index(
        head, last, following, rows, np.full(found.rows, -1, np.int32), np.zeros(edge_count, np.bool_)
    )
    similar_to = np.full(found.rows, -1, np.int32)
    row, entries, missing = 0, 1, top
    while True:
        row, entries, missing = _compare(sets, index, similar_to, row, entries, missing)
        is_finished = row == found.rows or not missing
        if is_finished or not budget.seconds_left:
            break
    is_later = (similar_to >= 0) | (np.arange(found.rows) >= row)
    chosen = np.argsort(is_later, kind="stable")
    place = np.append(np.argsort(chosen), -1).astype(np.int32)
    return Ranking(found.take(order[chosen[:top]]), place[similar_to[chosen[:top]]], is_finished)


@kernel
def _compare(
    sets: _Sets, index: _Index, similar_to: Ints, row: int, entries: int, missing: int
) -> tuple[int, int, int]:
    """Goes on from this row, until no distinct pattern is missing. Returns where it stopped."""
    steps = 0
    while row < len(similar_to) and missing and steps < _STEPS_PER_CALL:
        edges = sets.edges[sets.first[row] : sets.first[row] + sets.size[row]]
        for edge in edges:
            index.is_marked[edge] = True
        similar_to[row], work = _original(sets, index, row, edges)
        steps += work + len(edges)
        for edge in edges:
            index.is_marked[edge] = False
        if similar_to[row] < 0:
            missing -= 1
            for edge in edges:
                if index.head[edge]:
                    index.following[index.last[edge]] = entries
                else:
                    index.head[edge] = entries
                index.last[edge], index.row[entries] = entries, row
                entries += 1
        row += 1
    return row, entries, missing


@subroutine
def _original(sets: _Sets, index: _Index, row: int, edges: Ints) -> tuple[int, int]:
    """A distinct pattern that the marked edges nearly copy, or -1; and the work."""
    size, work = len(edges), 0
    # The original has at least half of these edges, and so one of any larger part of them.
    for edge in edges[: size // 2 + 1]:
        entry = index.head[edge]
        while entry:
            other, entry, work = index.row[entry], index.following[entry], work + 1
            if index.compared_with[other] == row or not size <= 2 * sets.size[other] <= 4 * size:
                continue
            index.compared_with[other], shared = row, 0
            for theirs in sets.edges[sets.first[other] : sets.first[other] + sets.size[other]]:
                shared += index.is_marked[theirs]
            work += sets.size[other]
            if 3 * shared >= size + sets.size[other]:
                return other, work
    return -1, work
