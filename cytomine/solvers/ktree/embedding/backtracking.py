"""Place a shape's nodes one by one, and back up as soon as the bound reaches the best cost.

A shape node's number is its depth in the search. Its candidates are the arcs out of its parent's
image, in the order of its branch's ranking.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.ktree.embedding.arcs import Arcs

PAUSED, FOUND, FINISHED = range(3)

_STEPS_PER_CALL = 100_000


class Plan(NamedTuple):
    """The shape, with parents before children."""

    parent: Ints
    is_leaf: Mask
    elder: Ints
    """The twin before this node, or -1. Twins take arcs in the order of the ranking, not in every order."""
    twins_left: Ints
    """This node and the twins after it."""
    row: Ints
    """Of `ranked_arc` and `ranked_bound`."""
    ranked_arc: NDArray[np.int32]
    ranked_bound: NDArray[np.float64]
    by_entry: Ints
    """The graph's nodes, in the rising order of `entry`."""
    entry: Floats
    """The least that each of them adds to a tree."""


class Tops(NamedTuple):
    """The images to try for shape node 0."""

    node: Ints
    cost: Floats
    bound: Floats
    """On the embeddings from there that have not been seen. The search raises it."""


class Stack(NamedTuple):
    image: Ints
    at: Ints
    """The place of the current candidate in the ranking."""
    tried: Ints
    detours: Ints
    """How many more times the nodes from here on may pass over a candidate."""
    spent: Floats
    """On the nodes up to here."""
    aside: Floats
    """A bound on the branches that hang from earlier nodes, but for this node's and its twins'."""
    was_wanted: Mask
    """Whether a later node has had to do without this image."""
    depth_of: Ints
    """For each node of the graph, the shape node on it, or -1."""
    cursor: Ints
    """The number of the top, and the depth at which to go on."""
    least_skipped: Floats
    """One number: the least bound of what was left out under this top for lack of detours."""


def new_stack(size: int, node_count: int, detours: int) -> Stack:
    return Stack(
        image=np.full(size, -1, np.int32),
        at=np.zeros(size, np.int32),
        tried=np.zeros(size, np.int32),
        detours=np.full(size, detours, np.int32),
        spent=np.zeros(size),
        aside=np.zeros(size),
        was_wanted=np.zeros(size, np.bool_),
        depth_of=np.full(node_count, -1, np.int32),
        cursor=np.zeros(2, np.int32),
        least_skipped=np.zeros(1),
    )


@kernel
def advance(arcs: Arcs, plan: Plan, tops: Tops, stack: Stack, cutoff: float) -> int:
    """Search on. After `FOUND` the stack holds an embedding that costs less than the cutoff."""
    cursor = stack.cursor
    for _ in range(_STEPS_PER_CALL):
        depth = cursor[1]
        if depth == 0:
            if not _next_top(tops, stack, cutoff):
                return FINISHED
        elif not _next_image(arcs, plan, stack, depth, cutoff):
            cursor[1] -= 1
            continue
        if depth + 1 == len(plan.parent):
            return FOUND
        if stack.spent[depth] + _cheapest_nodes(plan, stack, len(plan.parent) - depth - 1) < cutoff:
            cursor[1] += 1
            _open(arcs, plan, stack, cursor[1])
    return PAUSED


@subroutine
def _next_top(tops: Tops, stack: Stack, cutoff: float) -> bool:
    top = stack.cursor[0]
    if stack.image[0] >= 0:
        stack.depth_of[stack.image[0]] = -1
        tops.bound[top] = max(tops.bound[top], stack.least_skipped[0])
        top += 1
    while top < len(tops.node) and tops.bound[top] >= cutoff:
        top += 1
    if top == len(tops.node):
        return False
    stack.cursor[0], stack.least_skipped[0] = top, np.inf
    stack.image[0], stack.spent[0] = tops.node[top], tops.cost[top]
    stack.depth_of[tops.node[top]] = 0
    return True


@subroutine
def _open(arcs: Arcs, plan: Plan, stack: Stack, depth: int) -> None:
    stack.at[depth] = _first_candidate(arcs, plan, stack, depth) - 1
    stack.tried[depth], stack.aside[depth] = 0, 0.0
    if depth > 1:
        stack.detours[depth] = stack.detours[depth - 1] - (stack.tried[depth - 1] - 1)
    for later in range(depth + 1, len(plan.parent)):
        if plan.parent[later] < depth and plan.elder[later] < depth:
            first = _first_candidate(arcs, plan, stack, later)
            stack.aside[depth] += _cheapest_twins(arcs, plan, stack, later, first)


@subroutine
def _next_image(arcs: Arcs, plan: Plan, stack: Stack, depth: int, cutoff: float) -> bool:
    if stack.tried[depth]:
        stack.depth_of[stack.image[depth]] = -1
        # A leaf's later candidates cost no less, so they help only by leaving this one to another node.
        # And of more candidates than there are nodes to come, one is sure to stay free.
        is_spare = not stack.was_wanted[depth] or stack.tried[depth] >= len(plan.parent) - depth
        if plan.is_leaf[depth] and is_spare:
            return False
    at = _next_free(arcs, plan, stack, depth, stack.at[depth] + 1)
    bound = stack.spent[depth - 1] + stack.aside[depth] + _cheapest_twins(arcs, plan, stack, depth, at)
    if bound >= cutoff:
        return False
    if stack.tried[depth] > stack.detours[depth]:
        stack.least_skipped[0] = min(stack.least_skipped[0], bound)
        return False
    arc = plan.ranked_arc[plan.row[depth], at]
    stack.at[depth], stack.image[depth], stack.was_wanted[depth] = at, arcs.head[arc], False
    stack.tried[depth] += 1
    stack.spent[depth] = stack.spent[depth - 1] + arcs.cost[arc]
    stack.depth_of[arcs.head[arc]] = depth
    return True


@subroutine
def _first_candidate(arcs: Arcs, plan: Plan, stack: Stack, node: int) -> int:
    elder = plan.elder[node]
    first: int = stack.at[elder] + 1 if elder >= 0 else arcs.start[stack.image[plan.parent[node]]]
    return first


@subroutine
def _is_taken(stack: Stack, image: int) -> bool:
    holder: int = stack.depth_of[image]
    if holder >= 0:
        stack.was_wanted[holder] = True
    return holder >= 0


@subroutine
def _next_free(arcs: Arcs, plan: Plan, stack: Stack, node: int, at: int) -> int:
    end = arcs.start[stack.image[plan.parent[node]] + 1]
    while at < end and _is_taken(stack, arcs.head[plan.ranked_arc[plan.row[node], at]]):
        at += 1
    return at


@subroutine
def _cheapest_twins(arcs: Arcs, plan: Plan, stack: Stack, node: int, at: int) -> float:
    """A bound on the branches of the node and its later twins, if they take candidates from `at` on."""
    total = 0.0
    for _ in range(plan.twins_left[node]):
        at = _next_free(arcs, plan, stack, node, at)
        if at == arcs.start[stack.image[plan.parent[node]] + 1]:
            return np.inf
        total += plan.ranked_bound[plan.row[node], at]
        at += 1
    return total


@subroutine
def _cheapest_nodes(plan: Plan, stack: Stack, count: int) -> float:
    """A bound on this many more nodes. It ignores the shape, but counts no node twice."""
    total, at = 0.0, 0
    for _ in range(count):
        while _is_taken(stack, plan.by_entry[at]):
            at += 1
        total += plan.entry[at]
        at += 1
    return total
