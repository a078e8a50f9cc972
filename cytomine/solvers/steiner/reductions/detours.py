"""Short searches for another way around an edge or a node.

Each deletion is made before the next search starts, so a detour that merely ties is enough. If a search
`refuels`, it measures the longest stretch between terminals, the special distance: wherever a tree is cut,
one stretch of the detour joins the two parts again.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.heap import Heap, clear, new_heap, pop, push
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.neighbours import Neighbours, neighbours
from cytomine.solvers.steiner.reductions.sweep import WORK_PER_CALL, sweep

EDGES_PER_SEARCH = 400


class Search(NamedTuple):
    around: Neighbours
    remains: Mask
    """The edges that are not deleted."""
    refuels: bool
    longest: Floats
    """For each node, the longest stretch of the path to it; infinite if none was found."""
    stretch: Floats
    """The last stretch of that path."""
    via: Ints
    is_settled: Mask
    seen: Ints
    heap: Heap


def new_search(instance: Instance, *, refuels: bool) -> Search:
    count = instance.node_count
    return Search(
        neighbours(instance, cheapest_first=True),
        np.ones(len(instance.u), np.bool_),
        refuels,
        np.full(count, np.inf),
        np.zeros(count),
        np.full(count, -1, np.int32),
        np.zeros(count, np.bool_),
        np.empty(count, np.int32),
        new_heap(count),
    )


def without_long_edges(instance: Instance, budget: Budget, *, refuels: bool) -> Instance:
    """Delete each edge that costs at least as much as a detour."""
    search = new_search(instance, refuels=refuels)
    sweep(lambda first: _delete_long_edges(search, first), instance.node_count, budget)
    return instance.keeping(search.remains)


@kernel
def _delete_long_edges(search: Search, node: int) -> int:
    around, remains, work = search.around, search.remains, 0
    while node < len(around.node_cost) and work < WORK_PER_CALL:
        dearest, degree = 0.0, around.start[node + 1] - around.start[node]
        for at in range(around.start[node], around.start[node + 1]):
            if remains[around.edge[at]]:
                dearest = around.cost[at]
        seen = explore(search, node, dearest, EDGES_PER_SEARCH + degree)
        for at in range(around.start[node], around.start[node + 1]):
            # The paths that were found form a tree, and no edge of that is deleted.
            if search.via[around.other[at]] != around.edge[at]:
                remains[around.edge[at]] &= search.longest[around.other[at]] > around.cost[at]
        forget(search, seen)
        node, work = node + 1, work + degree + EDGES_PER_SEARCH
    return node


@subroutine
def explore(search: Search, source: int, limit: float, work_left: int) -> int:
    """Dijkstra's algorithm, cut short. Returns how many nodes it has `seen`."""
    around, remains, refuels, longest, stretch, via, is_settled, seen, heap = search
    longest[source], seen[0], count = 0.0, source, 1
    push(heap, source, 0.0)
    while heap.size[0] and work_left > 0:
        node = pop(heap)
        is_settled[node] = True
        is_fresh = node == source or (refuels and around.is_terminal[node])
        spent = 0.0 if is_fresh else stretch[node] + around.node_cost[node]
        for at in range(around.start[node], around.start[node + 1]):
            other, through = around.other[at], spent + around.cost[at]
            work_left -= 1
            if through > limit or work_left < 0:
                break
            worst = max(longest[node], through)
            # Of equal paths the later wins, so that a detour displaces the direct edge.
            is_better = worst < longest[other] or (worst == longest[other] and through <= stretch[other])
            if is_better and remains[around.edge[at]] and not is_settled[other]:
                if longest[other] == np.inf:
                    seen[count] = other
                    count += 1
                longest[other], stretch[other], via[other] = worst, through, around.edge[at]
                push(heap, other, worst + around.node_cost[other])
    return count


@subroutine
def forget(search: Search, count: int) -> None:
    for node in search.seen[:count]:
        search.longest[node], search.via[node], search.is_settled[node] = np.inf, -1, False
    clear(search.heap)
