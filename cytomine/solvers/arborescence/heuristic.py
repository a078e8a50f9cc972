"""The shortest-path heuristic (Takahashi and Matsuyama 1980)."""

from collections.abc import Iterator

import numpy as np

from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.heap import Heap, new_heap, pop, push


def grow_tree(problem: Problem, length: Floats) -> Mask | None:
    """From the root, add a shortest path to the nearest terminal until all are in. None if one is cut off."""
    count = problem.node_count
    in_tree = np.zeros(count, np.bool_)
    distance, previous = np.full(count, np.inf), np.empty(count, np.int32)
    missing = _grow(problem, length, in_tree, distance, previous, new_heap(count))
    return None if missing else in_tree


def whole_tree(problem: Problem, usable: Mask | None = None) -> Mask:
    """On arcs that are known to lead to every terminal, as those do that a finished ascent has saturated."""
    tree = grow_tree(problem, problem.cost if usable is None else np.where(usable, problem.cost, np.inf))
    assert tree is not None
    return tree


def trees_along(problem: Problem, x: Floats, allowed: Mask, *, connects: bool) -> Iterator[Mask]:
    """Node sets that follow a fractional answer. If it `connects`, all of its nodes are one."""
    use = problem.node_use(x)
    for guide in (use[problem.head], x):
        # A trace of the cost is left, to choose between arcs that are fully used.
        tree = grow_tree(problem, np.where(allowed, problem.cost * (1.001 - guide), np.inf))
        if tree is not None:
            yield tree
    if connects:
        use[problem.root] = 1.0
        yield use > 0


@kernel
def _grow(
    problem: Problem, length: Floats, in_tree: Mask, distance: Floats, previous: Ints, heap: Heap
) -> int:
    """Returns how many terminals are left out."""
    out_of, is_terminal, root = problem.out_of, problem.is_terminal, problem.root
    missing = 0
    for flag in is_terminal:
        missing += flag
    in_tree[root], distance[root] = True, 0.0
    push(heap, root, 0.0)
    while missing and heap.size[0]:
        node = pop(heap)
        if is_terminal[node] and not in_tree[node]:
            # One search serves all paths: the new nodes go back in at distance 0.
            while not in_tree[node]:
                missing -= is_terminal[node]
                in_tree[node], distance[node] = True, 0.0
                push(heap, node, 0.0)
                node = previous[node]
            continue
        for at in range(out_of.start[node], out_of.start[node + 1]):
            other, through = out_of.other[at], distance[node] + length[out_of.arc[at]]
            if through < distance[other]:
                distance[other], previous[other] = through, node
                push(heap, other, through)
    return missing
