"""For one colouring: the cheapest piece of each kind, top and set of colours.

No colour repeats within a piece, and so no node does. Only pieces that might complete to a better answer
are kept. A piece's cost leaves out its top, so that merging adds costs and never subtracts.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.heap import Heap, new_heap, pop, push
from cytomine.solvers.ktree.colours.recipes import Recipe
from cytomine.solvers.ktree.embedding.arcs import Arcs

Bits = NDArray[np.int64]

MOST_COLOURS = 62
PAUSED, FOUND, FINISHED, FULL = range(4)

_STEPS_PER_CALL = 1 << 20
_STEPS_PER_DRAFT = 8
_SLOT_BITS = 19
_SCATTER = 0x2545F4914F6CDD1D


class Limits(NamedTuple):
    pieces: int = 1 << 23
    sets_per_top: int = 1 << (_SLOT_BITS - 1)
    steps_per_top: int = 1 << 26
    beam: int = 1 << 30
    """Pieces to keep per kind, top and number of roots held. If that drops any, the run is a heuristic."""


class Colouring(NamedTuple):
    """A colour is a bit. Root i alone has bit i, and nodes without a colour are left out."""

    of_node: Bits
    node_cost: Floats
    root_count: int
    by_entry: Bits
    """The colours, in the rising order of `entry`."""
    entry: Floats
    """The least that a node of each adds to a tree."""


class Pieces(NamedTuple):
    colours: Bits
    cost: Floats
    left: Ints
    """A piece that this is made of, or -1 for a single node."""
    right: Ints
    """The other piece, or the complement (~) of the arc that it grew by."""


class Drafts(NamedTuple):
    """The pieces of the kind and top at hand, in a hash table by colours and in a heap by cost."""

    pieces: Pieces
    heap: Heap
    in_slot: Ints
    slot: Ints
    kept: Ints
    """By the number of roots held."""


class Table(NamedTuple):
    pieces: Pieces
    start: Ints
    """[kind, top]: where such pieces begin, cheapest first. Those of the next top end them."""
    drafts: Drafts
    cursor: Ints
    """The next kind and top, and the number of pieces."""
    answer: Ints
    """After `FOUND`: a piece and its top."""
    steps: NDArray[np.int64]
    """One number: the work so far."""


class _Task(NamedTuple):
    kind: int
    top: int
    cutoff: float
    most_drafts: int
    last_step: int


def new_table(recipe: Recipe) -> Table:
    def pieces(count: int) -> Pieces:
        return Pieces(np.empty(count, np.int64), np.empty(count), *np.empty((2, count), np.int32))

    (kinds, tops), most = recipe.floor.shape, Limits().sets_per_top
    in_slot, kept = np.full(1 << _SLOT_BITS, -1, np.int32), np.zeros(MOST_COLOURS, np.int32)
    return Table(
        pieces=pieces(Limits().pieces),
        start=np.zeros((kinds, tops + 1), np.int32),
        drafts=Drafts(pieces(most), new_heap(most), in_slot, np.empty(most, np.int32), kept),
        cursor=np.zeros(3, np.int32),
        answer=np.zeros(2, np.int32),
        steps=np.zeros(1, np.int64),
    )


def arcs_in(pieces: Pieces, piece: int) -> list[int]:
    left, right = int(pieces.left[piece]), int(pieces.right[piece])
    if left < 0:
        return []
    return arcs_in(pieces, left) + (arcs_in(pieces, right) if right >= 0 else [~right])


@kernel
def advance(
    arcs: Arcs, recipe: Recipe, colouring: Colouring, table: Table, limits: Limits, cutoff: float
) -> int:
    """Fill in more of the table. `FULL` means that this colouring does not fit within the limits."""
    cursor, steps, pause = table.cursor, table.steps, table.steps[0] + _STEPS_PER_CALL
    while cursor[0] < len(recipe.size):
        kind, top, outcome = cursor[0], cursor[1], PAUSED
        table.start[kind, top] = cursor[2]
        if top == len(colouring.of_node):
            cursor[0], cursor[1] = kind + 1, 0
            continue
        cursor[1] += 1
        steps[0] += 1
        if colouring.of_node[top] and recipe.floor[kind, top] < cutoff:
            task = _Task(kind, top, cutoff, limits.sets_per_top, steps[0] + limits.steps_per_top)
            _draft_all(arcs, recipe, colouring, table, task)
            outcome = _keep_drafts(recipe, colouring, table, limits, task)
        if outcome != PAUSED or steps[0] > pause:
            return outcome
    return FINISHED


@subroutine
def _draft_all(arcs: Arcs, recipe: Recipe, colouring: Colouring, table: Table, task: _Task) -> None:
    if recipe.size[task.kind] == 1:
        # Typed as the other callers' arguments are, or `_draft` would be compiled twice.
        _draft(recipe, colouring, table, task, (colouring.of_node[task.top], 0.0, np.int64(-1), np.int64(-1)))
    if recipe.grown_from[task.kind] >= 0:
        _grow(arcs, recipe, colouring, table, task)
    for kind, left, right in recipe.merges:
        if kind == task.kind:
            _merge(recipe, colouring, table, task, left, right)


@subroutine
def _grow(arcs: Arcs, recipe: Recipe, colouring: Colouring, table: Table, task: _Task) -> None:
    pieces, start = table.pieces, table.start[recipe.grown_from[task.kind]]
    own, rest = colouring.of_node[task.top], recipe.rest[0, task.kind, task.top]
    for arc in range(arcs.start[task.top], arcs.start[task.top + 1]):
        table.steps[0] += 1
        for piece in range(start[arcs.head[arc]], start[arcs.head[arc] + 1]):
            table.steps[0] += 1
            cost = pieces.cost[piece] + arcs.cost[arc]
            if cost + rest >= task.cutoff or table.steps[0] > task.last_step:
                break
            if not pieces.colours[piece] & own:
                draft = pieces.colours[piece] | own, cost, np.int64(piece), np.int64(~arc)
                _draft(recipe, colouring, table, task, draft)


@subroutine
def _merge(recipe: Recipe, colouring: Colouring, table: Table, task: _Task, left: int, right: int) -> None:
    pieces, start, top = table.pieces, table.start, task.top
    own, rest = colouring.of_node[top], recipe.rest[0, task.kind, top]
    for a in range(start[left, top], start[left, top + 1]):
        for b in range(a + 1 if left == right else start[right, top], start[right, top + 1]):
            table.steps[0] += 1
            cost = pieces.cost[a] + pieces.cost[b]
            if cost + rest >= task.cutoff or table.steps[0] > task.last_step:
                break
            if pieces.colours[a] & pieces.colours[b] == own:
                draft = pieces.colours[a] | pieces.colours[b], cost, np.int64(a), np.int64(b)
                _draft(recipe, colouring, table, task, draft)


@subroutine
def _draft(
    recipe: Recipe, colouring: Colouring, table: Table, task: _Task, draft: tuple[Any, float, Any, Any]
) -> None:
    """Note a piece, unless it is hopeless or one of the same colours costs no more."""
    colours, cost, left, right = draft
    pieces, heap, in_slot, slot_of, _ = table.drafts
    table.steps[0] += _STEPS_PER_DRAFT
    slot = (colours * _SCATTER >> 64 - _SLOT_BITS) & len(in_slot) - 1
    while in_slot[slot] >= 0 and pieces.colours[in_slot[slot]] != colours:
        slot = slot + 1 & len(in_slot) - 1
    at = in_slot[slot]
    if at < 0:
        at = heap.size[0]
        if at == task.most_drafts or cost + _rest(recipe, colouring, task, colours) >= task.cutoff:
            return
        in_slot[slot], slot_of[at] = at, slot
    elif pieces.cost[at] <= cost:
        return
    pieces.colours[at], pieces.cost[at], pieces.left[at], pieces.right[at] = colours, cost, left, right
    push(heap, at, cost)


@subroutine
def _rest(recipe: Recipe, colouring: Colouring, task: _Task, colours: int) -> float:
    """A bound on the top and the missing nodes. Those have missing colours, and missing roots among them."""
    bound: float = colouring.node_cost[task.top]
    missing, at = recipe.size[-1] - recipe.size[task.kind], 0
    while missing:
        if not colours & colouring.by_entry[at]:
            bound += colouring.entry[at]
            missing -= 1
        at += 1
    for root in range(len(recipe.rest) - 1):
        if not colours >> root & 1:
            bound = max(bound, recipe.rest[1 + root, task.kind, task.top])
    return bound


@subroutine
def _keep_drafts(recipe: Recipe, colouring: Colouring, table: Table, limits: Limits, task: _Task) -> int:
    """Move the drafts into the table, cheapest first. That also empties them for the next top."""
    (drafts, heap, in_slot, slot_of, kept), pieces, outcome = table.drafts, table.pieces, PAUSED
    is_full = heap.size[0] == task.most_drafts or table.cursor[2] + heap.size[0] > limits.pieces
    is_full |= table.steps[0] > task.last_step
    for held in range(colouring.root_count + 1):
        kept[held] = 0
    while heap.size[0]:
        at, to, held = pop(heap), table.cursor[2], 0
        in_slot[slot_of[at]] = -1
        for root in range(colouring.root_count):
            held += drafts.colours[at] >> root & 1
        if is_full or kept[held] == limits.beam:
            continue
        kept[held] += 1
        table.cursor[2] += 1
        pieces.colours[to], pieces.cost[to] = drafts.colours[at], drafts.cost[at]
        pieces.left[to], pieces.right[to] = drafts.left[at], drafts.right[at]
        is_answer = recipe.is_answer[task.kind] and held == colouring.root_count and kept[held] == 1
        if is_answer and drafts.cost[at] + colouring.node_cost[task.top] < task.cutoff:
            table.answer[0], table.answer[1], outcome = to, task.top, FOUND
    return FULL if is_full else outcome
