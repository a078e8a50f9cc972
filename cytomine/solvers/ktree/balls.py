"""The nodes around a tree, found in a time that depends on their number and not on the graph's size."""

import math
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.adjacency import Adjacency, incidence
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.graph.heap import Heap, clear, new_heap, pop, push


class Ball(NamedTuple):
    """Nodes in the order in which they were reached, which is their rank. The sources come first."""

    nodes: Ints
    distance: Floats
    parent: Ints
    """The rank of the node before, on the way from the sources."""
    edge: Ints
    """The edge from that node."""

    def around(self, core: Subtree) -> Subtree:
        """The ball as a tree, given the tree of its sources."""
        return Subtree(
            np.sort(self.nodes), np.sort(np.concatenate([core.edges, self.edge[len(core.nodes) :]]))
        )


class _Space(NamedTuple):
    """Indexed by node. Between searches every rank is -1, and the heap is empty."""

    rank: Ints
    parent: Ints
    edge: Ints
    heap: Heap


class _Rule(NamedTuple):
    counted: Mask
    most: int
    radius: float
    is_greedy: bool


class Explorer:
    """A step costs its edge and the node that it enters. No cost may be negative."""

    def __init__(self, graph: Graph) -> None:
        self.graph, count = graph, graph.node_count
        lists = incidence(count, graph.u, graph.v)
        self._lists = lists._replace(arc=lists.arc >> 1)
        self._step = graph.edge_cost.take(self._lists.arc) + graph.node_cost.take(lists.other)
        rank, parent, edge = np.full((3, count), -1, np.int32)
        self._space = _Space(rank, parent, edge, new_heap(count))
        self._ball = Ball(np.empty(count, np.int32), np.empty(count), *np.empty((2, count), np.int32))
        self._all = np.ones(count, np.bool_)

    def nearest(self, sources: Ints, most: int, radius: float = math.inf) -> Ball:
        """Dijkstra's search, until it holds so many nodes or all within the radius."""
        return self._search(sources, _Rule(self._all, int(most), float(radius), False))

    def up_to(self, sources: Ints, targets: Mask) -> Ball:
        """Dijkstra's search, until it reaches a target."""
        return self._search(sources, _Rule(targets, 1, math.inf, False))

    def greedy(self, sources: Ints, most: int) -> Ball:
        """Prim's search, which always takes the cheapest step."""
        return self._search(sources, _Rule(self._all, int(most), math.inf, True))

    def induced(self, nodes: Ints) -> tuple[Ints, Ints, Ints]:
        """The edges among the nodes, and the positions of their earlier and later ends. The latter rise."""
        room = int((self._lists.start[nodes + 1] - self._lists.start[nodes]).sum()) // 2
        found = np.empty((3, room), np.int32)
        edges, earlier, later = found[:, : _collect(self._lists, nodes, self._space.rank, found)]
        return edges, earlier, later

    def _search(self, sources: Ints, rule: _Rule) -> Ball:
        count = _spread(self._lists, self._step, sources, rule, self._space, self._ball)
        nodes, distance, parent, edge = self._ball
        return Ball(nodes[:count].copy(), distance[:count].copy(), parent[:count].copy(), edge[:count].copy())


@kernel
def _spread(lists: Adjacency, step: Floats, sources: Ints, rule: _Rule, space: _Space, ball: Ball) -> int:
    heap, count, counted = space.heap, 0, 0
    for rank in range(len(sources)):
        space.rank[sources[rank]] = rank
    while count < len(sources) or (heap.size[0] and counted < rule.most):
        distance = 0.0 if count < len(sources) else heap.keys[0]
        node = sources[count] if count < len(sources) else pop(heap)
        ball.nodes[count], ball.distance[count], space.rank[node] = node, distance, count
        ball.parent[count], ball.edge[count] = space.parent[node], space.edge[node]
        for at in range(lists.start[node], lists.start[node + 1]):
            other, through = lists.other[at], step[at] if rule.is_greedy else distance + step[at]
            if through > rule.radius or space.rank[other] >= 0:
                continue
            if heap.slot[other] < 0 or through < heap.keys[heap.slot[other]]:
                space.parent[other], space.edge[other] = count, lists.arc[at]
                push(heap, other, through)
        count, counted = count + 1, counted + rule.counted[node]
    clear(heap)
    for rank in range(count):
        space.rank[ball.nodes[rank]] = -1
    return count


@kernel
def _collect(lists: Adjacency, nodes: Ints, rank: Ints, found: Ints) -> int:
    count = 0
    for later in range(len(nodes)):
        for at in range(lists.start[nodes[later]], lists.start[nodes[later] + 1]):
            if rank[lists.other[at]] >= 0:
                found[0, count], found[1, count], found[2, count] = (
                    lists.arc[at],
                    rank[lists.other[at]],
                    later,
                )
                count += 1
        rank[nodes[later]] = later
    for node in nodes:
        rank[node] = -1
    return count
