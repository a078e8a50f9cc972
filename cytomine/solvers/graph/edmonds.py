"""Minimum spanning arborescences (Chu and Liu; Edmonds), with Tarjan's mergeable heaps.

Each node takes its cheapest entering arc. Where those close a cycle, the cycle becomes a new node,
and an arc into it costs what it adds beyond the arc that it would displace.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.spanning import find_set


class _Heaps(NamedTuple):
    """Skew heaps of arcs."""

    key: Floats
    owed: Floats
    """Still to be taken off the keys of an arc and of all below it."""
    left: Ints
    right: Ints


class _Nodes(NamedTuple):
    """The graph's nodes, and after them the cycles."""

    top: Ints
    """Of the heap of entering arcs."""
    chosen: Ints
    cycle: Ints
    """The one that the node became a part of."""
    outermost: Ints
    """A union-find forest."""
    walk: Ints
    """The node at which the walk that came by here began."""


class Workspace(NamedTuple):
    heaps: _Heaps
    nodes: _Nodes


def new_workspace(node_count: int, arc_count: int) -> Workspace:
    heaps = _Heaps(*np.empty((2, arc_count)), *np.empty((2, arc_count), np.int32))
    return Workspace(heaps, _Nodes(*np.empty((5, 2 * node_count), np.int32)))


def spanning_arborescence(node_count: int, tail: Ints, head: Ints, cost: Floats, root: int) -> Ints:
    """The arc into each node, and -1 at the root. The root reaches every node."""
    space = new_workspace(node_count, len(cost))
    span(space, int(node_count), tail, head, cost, int(root))
    return space.nodes.chosen[:node_count]


@kernel
def span(space: Workspace, node_count: int, tail: Ints, head: Ints, cost: Floats, root: int) -> None:
    """Leave each node's arc in `chosen`. What the root does not reach hangs on other nodes without one."""
    heaps, nodes = space
    top, chosen, cycle, outermost, walk = nodes
    for node in range(2 * node_count):
        top[node], chosen[node], outermost[node], walk[node] = -1, -1, node, -1
    for arc in range(len(head) - 1, -1, -1):
        heaps.key[arc], heaps.owed[arc], heaps.left[arc], heaps.right[arc] = cost[arc], 0.0, -1, -1
        top[head[arc]] = _meld(heaps, arc, top[head[arc]])
    walk[root], count = root, node_count
    for first in range(node_count):
        node = first
        while node >= 0 and walk[node] < 0:
            walk[node] = first
            node = _choose(heaps, nodes, tail, node)
            if node >= 0 and walk[node] == first:
                while node != count:
                    cycle[node] = outermost[node] = count
                    top[count] = _meld(heaps, top[count], top[node])
                    node = find_set(outermost, tail[chosen[node]])
                count += 1
    # From the outside in: the arc into a cycle displaces that of each part that holds its head.
    for outer in range(count - 1, node_count - 1, -1):
        arc = chosen[outer]
        if arc >= 0:
            node = head[arc]
            while chosen[node] != arc:
                chosen[node] = arc
                node = cycle[node]
    for node in range(node_count):
        if chosen[find_set(outermost, node)] < 0:
            chosen[node] = -1  # No arc enters its cycle.


@subroutine
def _choose(heaps: _Heaps, nodes: _Nodes, tail: Ints, node: int) -> int:
    """Take the cheapest arc from outside the node, and return where it comes from; -1 if there is none."""
    source, rest = node, nodes.top[node]
    while source == node:
        if rest < 0:
            return -1
        arc = rest
        _settle(heaps, arc)
        source, rest = find_set(nodes.outermost, tail[arc]), _meld(heaps, heaps.left[arc], heaps.right[arc])
    nodes.chosen[node], nodes.top[node] = arc, rest
    if rest >= 0:
        heaps.owed[rest] += heaps.key[arc]
    return source


@subroutine
def _meld(heaps: _Heaps, a: int, b: int) -> int:
    """The top of one heap made of two. -1 is the empty heap."""
    top = last = -1
    while a >= 0 and b >= 0:
        _settle(heaps, a)
        _settle(heaps, b)
        if heaps.key[b] < heaps.key[a]:
            a, b = b, a
        if last < 0:
            top = a
        else:
            heaps.left[last] = a
        last, a = a, heaps.right[a]
        heaps.right[last] = heaps.left[last]
    if last < 0:
        return max(a, b)
    heaps.left[last] = max(a, b)
    return top


@subroutine
def _settle(heaps: _Heaps, arc: int) -> None:
    heaps.key[arc] -= heaps.owed[arc]
    for child in (heaps.left[arc], heaps.right[arc]):
        if child >= 0:
            heaps.owed[child] += heaps.owed[arc]
    heaps.owed[arc] = 0.0
