"""Klein and Ravi's (1995) approximation, within 2 ln k of the optimum for k terminals.

Each terminal starts as a tree. A spider is a node with shortest paths, its legs, to two or more trees. Again
and again, the one that costs least per tree is bought and merges them. What is bought is free from then on.

No table of distances is needed. If the nearest two trees are D apart, they can be merged for D/2 each, so a
better spider has no leg as long as that. Such a leg stays in its tree's Voronoi region up to its last edge.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.heap import Heap, clear, new_heap, pop, push
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.neighbours import Neighbours, neighbours
from cytomine.solvers.steiner.regions import nearest_terminals


class _Forest(NamedTuple):
    """A tree is named after one of its nodes."""

    is_bought: Mask
    price: Floats
    """The cost of each node, or 0 once it is bought."""
    tree: Ints
    """For each node the nearest tree, or -1."""
    distance: Floats
    toward: Ints
    """The next node on the way there."""


class _Spider(NamedTuple):
    legs: Heap
    """Trees by their distance from the centre."""
    knee: Ints
    """For each tree, the neighbour of the centre by which its leg leaves."""
    feet: Ints
    """The trees that it merges, the centre's nearest first."""


def klein_ravi(instance: Instance, budget: Budget) -> tuple[Mask, bool]:
    """The nodes that were bought, and whether they connect each component's terminals: time may run out."""
    count, around, nearest = instance.node_count, neighbours(instance), nearest_terminals(instance, 1)
    toward, is_away = np.arange(count, dtype=np.int32), nearest.via[0] >= 0
    toward[is_away] ^= (instance.u ^ instance.v)[nearest.via[0, is_away]]  # The edge's other end.
    is_bought, price = instance.is_terminal.copy(), instance.node_cost.copy()
    forest = _Forest(is_bought, price, nearest.terminal[0], nearest.distance[0], toward)
    spider, heap = _Spider(new_heap(count), *np.empty((2, count), np.int32)), new_heap(count)
    while budget.seconds_left:
        if not _buy_best_spider(around, forest, spider, heap):
            return is_bought, True
    return is_bought, False


@kernel
def _buy_best_spider(around: Neighbours, forest: _Forest, spider: _Spider, heap: Heap) -> bool:
    """False if no trees are left to merge."""
    least, centre = np.inf, -1
    for node in range(len(forest.price)):
        if forest.distance[node] < least:
            quotient = _best_spider_at(around, forest, spider, node, 2 * least)[0]
            if quotient < least:
                least, centre = quotient, node
    if centre < 0:
        return False
    feet = spider.feet[: _best_spider_at(around, forest, spider, centre, np.inf)[1]]
    for foot in feet:
        _buy_leg(forest, spider.knee[foot], heap)
    for foot in feet:
        forest.toward[foot] = feet[0]  # A tree's own node has no way to go, so this can hold its new name.
    for node in range(len(forest.price)):
        if forest.tree[node] >= 0:
            forest.tree[node] = forest.toward[forest.tree[node]]
    _update_regions(around, forest, heap)
    return True


@subroutine
def _best_spider_at(
    around: Neighbours, forest: _Forest, spider: _Spider, centre: int, longest: float
) -> tuple[float, int]:
    """Its cost per tree, and the number of its `feet`. Legs that exceed the `longest` are not tried."""
    legs, own = spider.legs, forest.tree[centre]
    for at in range(around.start[centre], around.start[centre + 1]):
        knee = around.other[at]
        tree, leg = forest.tree[knee], forest.distance[knee] + forest.price[knee] + around.cost[at]
        if tree != own and leg <= longest and (legs.slot[tree] < 0 or leg < legs.keys[legs.slot[tree]]):
            spider.knee[tree] = knee
            push(legs, tree, leg)
    spider.feet[0], spider.knee[own] = own, centre
    cost, size = forest.price[centre] + forest.distance[centre], 1
    while legs.size[0] and (size == 1 or legs.keys[0] <= cost / size):
        cost += legs.keys[0]
        spider.feet[size] = pop(legs)
        size += 1
    clear(legs)
    return (cost / size if size > 1 else np.inf), size


@subroutine
def _buy_leg(forest: _Forest, node: int, heap: Heap) -> None:
    while not forest.is_bought[node]:
        forest.is_bought[node], forest.price[node], forest.distance[node] = True, 0.0, 0.0
        push(heap, node, 0.0)
        node = forest.toward[node]


@subroutine
def _update_regions(around: Neighbours, forest: _Forest, heap: Heap) -> None:
    """Dijkstra's algorithm from the new nodes. A node always follows the one that it is reached through."""
    while heap.size[0]:
        node = pop(heap)
        for at in range(around.start[node], around.start[node + 1]):
            other, through = around.other[at], forest.distance[node] + forest.price[node] + around.cost[at]
            is_left_behind = forest.toward[other] == node and forest.tree[other] != forest.tree[node]
            if through < forest.distance[other] or is_left_behind:
                forest.tree[other], forest.distance[other] = forest.tree[node], through
                forest.toward[other] = node
                push(heap, other, through)
