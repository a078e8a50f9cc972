"""Improve an arborescence by adding or removing one node at a time, and spanning the rest anew."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.adjacency import Adjacency, incidence
from cytomine.solvers.graph.edmonds import Workspace, new_workspace, span
from cytomine.solvers.steiner.directed.instance import DirectedInstance
from cytomine.solvers.steiner.local_search import passes

_ARCS_PER_PASS = 500_000
_MOST_PASSES = 4


class _Graph(NamedTuple):
    tail: Ints
    head: Ints
    arc_cost: Floats
    node_cost: Floats
    terminals: Ints
    root: int
    lists: Adjacency
    """Each arc a is listed at its tail as 2a, and at its head as 2a + 1."""


class _Tree(NamedTuple):
    has: Mask
    members: Ints
    place: Ints
    """Of each node in `members`."""
    inner: Ints
    """All arcs among the members."""
    share: Floats
    """What a node costs for each of its children."""


class _Trial(NamedTuple):
    """The arcs that are being spanned, with their ends as places."""

    arcs: Ints
    tail: Ints
    head: Ints
    cost: Floats
    children: Ints
    """For each place; -1 if no terminal hangs on it."""
    space: Workspace


def improve(instance: DirectedInstance, nodes: Mask) -> Mask:
    """From nodes that hold an arborescence, those of one that is no dearer."""
    nodes, cost = instance.tree_on(nodes)[0], np.inf
    for _ in passes(instance, _MOST_PASSES):
        last_cost = cost
        nodes, cost = _one_pass(instance, nodes)
        if cost >= last_cost:
            break
    return nodes


def _one_pass(instance: DirectedInstance, nodes: Mask) -> tuple[Mask, float]:
    count, u, v = instance.node_count, instance.u, instance.v
    served = np.bincount(u[nodes[v]], minlength=count)
    is_near = nodes | ((served > 0) & (np.bincount(v[nodes[u]], minlength=count) > 0))
    candidates = indices(is_near & ~instance.is_terminal)
    candidates = candidates[np.lexsort((-served[candidates], ~nodes[candidates]))]
    # Each trial spans at least the tree, so no more nodes than these get their turn.
    size = np.count_nonzero(nodes)
    is_near[candidates[size + _ARCS_PER_PASS // size :]] = False
    candidates, near = candidates[is_near[candidates]], indices(is_near[u] & is_near[v])
    u, v, arc_count = u[near], v[near], len(near)
    lists = incidence(count, u, v)
    terminals = indices(instance.is_terminal)
    graph = _Graph(u, v, instance.edge_cost[near], instance.node_cost, terminals, instance.root, lists)
    members, place, children = np.empty((3, count), np.int32)
    inner, arcs, tail, head = np.empty((4, arc_count), np.int32)
    tree = _Tree(np.zeros(count, np.bool_), members, place, inner, np.zeros(count))
    trial = _Trial(arcs, tail, head, np.empty(arc_count), children, new_workspace(count, arc_count))
    return tree.has, _toggle_each(graph, tree, trial, indices(nodes), candidates)


@kernel
def _toggle_each(graph: _Graph, tree: _Tree, trial: _Trial, nodes: Ints, candidates: Ints) -> float:
    """Changes that cost nothing are made too, since they open the way to others."""
    size = arc_count = work = 0
    for node in nodes:
        size, arc_count = size + 1, _add(graph, tree, node, size, arc_count)
    cost = _span(graph, tree, trial, size, arc_count)
    size, arc_count = _adopt(graph, tree, trial, size, arc_count)
    for node in candidates:
        work += arc_count
        if work > _ARCS_PER_PASS:
            break
        is_new = not tree.has[node]
        tree.has[node] = False
        wider = _add(graph, tree, node, size, arc_count) if is_new else arc_count
        trial_cost = _span(graph, tree, trial, size + is_new, wider)
        if trial_cost <= cost and (not is_new or trial.children[size] > 0):
            cost = trial_cost
            size, arc_count = _adopt(graph, tree, trial, size + is_new, wider)
        else:
            tree.has[node] = not is_new
    return cost


@subroutine
def _add(graph: _Graph, tree: _Tree, node: int, size: int, arc_count: int) -> int:
    """Make the node the next member. Returns the new number of inner arcs."""
    tree.has[node], tree.members[size], tree.place[node], tree.share[node] = True, node, size, 0.0
    lists = graph.lists
    for at in range(lists.start[node], lists.start[node + 1]):
        if tree.has[lists.other[at]]:
            tree.inner[arc_count] = lists.arc[at] >> 1
            arc_count += 1
    return arc_count


@subroutine
def _span(graph: _Graph, tree: _Tree, trial: _Trial, size: int, arc_count: int) -> float:
    """The cost of an arborescence on the nodes that the tree has, without its dead ends."""
    count, root = 0, tree.place[graph.root]
    for arc in tree.inner[:arc_count]:
        tail, head = graph.tail[arc], graph.head[arc]
        if tree.has[tail] and tree.has[head]:
            trial.arcs[count], trial.tail[count], trial.head[count] = arc, tree.place[tail], tree.place[head]
            # The share steers Edmonds' algorithm away from nodes that serve little.
            trial.cost[count] = graph.arc_cost[arc] + tree.share[tail]
            count += 1
    # `root + 0` is 64 bits wide, as it is from Python, so the kernel is compiled once.
    span(trial.space, size, trial.tail[:count], trial.head[:count], trial.cost[:count], root + 0)
    children, chosen, cost = trial.children, trial.space.nodes.chosen, 0.0
    for place in range(size):
        children[place] = -1
    children[root] = 0
    for terminal in graph.terminals:
        place, is_parent = tree.place[terminal], 0
        while children[place] < 0:
            if chosen[place] < 0:
                return np.inf
            cost += graph.arc_cost[trial.arcs[chosen[place]]] + graph.node_cost[tree.members[place]]
            children[place], place, is_parent = is_parent, trial.tail[chosen[place]], 1
        children[place] += is_parent
    return cost


@subroutine
def _adopt(graph: _Graph, tree: _Tree, trial: _Trial, size: int, arc_count: int) -> tuple[int, int]:
    """Make the last trial the tree. Returns the new numbers of members and inner arcs."""
    members = arcs = 0
    for place in range(size):
        node, children = tree.members[place], trial.children[place]
        tree.has[node] = children >= 0
        tree.members[members], tree.place[node] = node, members
        tree.share[node] = graph.node_cost[node] / max(children, 1)
        members += children >= 0
    for arc in tree.inner[:arc_count]:
        tree.inner[arcs] = arc
        arcs += tree.has[graph.tail[arc]] and tree.has[graph.head[arc]]
    return members, arcs
