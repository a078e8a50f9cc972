"""Improve a tree by adding or removing one node at a time, and spanning the rest anew."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import ROUNDING, Floats, Ints, Mask, indices
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.adjacency import Adjacency, incidence
from cytomine.solvers.graph.edges import edges_among, edges_at
from cytomine.solvers.graph.spanning import cut_leaf, find_set
from cytomine.solvers.steiner.instance import Instance

_EDGES_PER_PASS = 3_000_000
_MOST_PASSES, _EDGES_IN_ALL_PASSES = 4, 1_200_000
_NOISE = 0.6


class _Graph(NamedTuple):
    """Edges are numbered in the order in which Kruskal's algorithm should try them."""

    u: Ints
    v: Ints
    edge_cost: Floats
    node_cost: Floats
    is_terminal: Mask
    lists: Adjacency
    """Arcs 2e and 2e + 1 are the two directions of edge e."""


class _Tree(NamedTuple):
    has: Mask
    is_held: Mask
    """Of the nodes that a new node's cycles pass, those that stay in the tree whichever edges go."""
    inner: Ints
    """All edges among the tree's nodes, in order."""
    edges: Ints
    trial: Ints
    parent: Ints
    degree: Ints
    """In the last tree that was tried."""
    edges_xor: Ints
    up: Ints
    """Each node's edge toward the top of the current tree."""
    depth: Ints
    branches: Ints
    """Each node's degree in the current tree."""
    visitor: Ints
    """The last new node whose cycles have passed each node."""


def improve(instance: Instance, nodes: Mask, edges: Ints) -> tuple[Mask, Ints]:
    """The nodes and edges of a tree that is no dearer than this one, which must be connected."""
    tree = nodes, edges
    for _ in passes(instance, _MOST_PASSES):
        changed = instance.tree_on(_one_pass(instance, *tree)[0])
        if instance.cost_of(*changed) >= instance.cost_of(*tree):
            break
        tree = changed
    return tree


def passes(instance: Instance, most: int) -> range:
    """Fewer on a huge graph, since no clock is read between them."""
    return range(min(most, 1 + _EDGES_IN_ALL_PASSES // (1 + len(instance.u))))


def wander(
    instance: Instance, tree: tuple[Mask, Ints], random: np.random.Generator
) -> tuple[tuple[Mask, Ints], int]:
    """One pass under costs with noise, which may lead uphill. Returns the new tree, and the steps taken."""
    noise = random.uniform(1, 1 + _NOISE, instance.node_count)
    edge_cost = instance.edge_cost * (noise[instance.u] + noise[instance.v]) / 2
    nodes, work = _one_pass(
        replace(instance, edge_cost=edge_cost, node_cost=instance.node_cost * noise), *tree
    )
    return instance.tree_on(nodes), 2 * work


def _one_pass(instance: Instance, nodes: Mask, edges: Ints) -> tuple[Mask, int]:
    """The new tree's nodes, and the edges that were looked at."""
    count, u, v = instance.node_count, instance.u, instance.v
    touching = edges_at(nodes, u, v)
    a, b = u[touching], v[touching]
    contacts = np.bincount(np.append(a[nodes[b]], b[nodes[a]]), minlength=count)
    is_near = nodes | (contacts > 1)
    near = edges_among(is_near, u, v)
    # Spreading a node's cost over its tree edges steers Kruskal away from nodes that serve little.
    degree = instance.graph.degrees(edges)
    share = np.where(nodes, instance.node_cost / np.maximum(degree, 1), 0.0)
    near = near[np.argsort(instance.edge_cost[near] + share[u[near]] + share[v[near]], kind="stable")]
    u, v = u[near], v[near]
    lists = incidence(count, u, v)
    graph = _Graph(u, v, instance.edge_cost[near], instance.node_cost, instance.is_terminal, lists)

    candidates = indices(is_near & ~instance.is_terminal)
    candidates = candidates[np.lexsort((-contacts[candidates], ~nodes[candidates]))]
    inner = edges_among(nodes, u, v)
    by_edge, by_node = np.empty((3, len(u)), np.int32), np.full((7, count), -1, np.int32)
    tree = _Tree(nodes.copy(), np.zeros(count, np.bool_), *by_edge, *by_node)
    tree.inner[: len(inner)] = tree.trial[: len(inner)] = inner
    return tree.has, _toggle_each(graph, tree, len(inner), int(instance.is_terminal.sum()), candidates)


@kernel
def _toggle_each(graph: _Graph, tree: _Tree, inner_count: int, terminal_count: int, candidates: Ints) -> int:
    """Changes that cost nothing are made too, since they open the way to others."""
    cost, taken = _span(graph, tree, inner_count, graph.is_terminal, terminal_count)
    inner_count, edge_count = _adopt(graph, tree, inner_count, taken)
    work = 0
    for node in candidates:
        if not tree.has[node]:
            may_pay, steps = _may_pay(graph, tree, node)
            work += steps
            if not may_pay and work <= _EDGES_PER_PASS:
                continue
        # A new node can only displace tree edges; a gap may be bridged by any edge.
        present = tree.inner[:inner_count] if tree.has[node] else tree.edges[:edge_count]
        work += len(present)
        if work > _EDGES_PER_PASS:
            break
        tree.degree[node] = 0
        size = _toggle(graph, tree, present, node, tree.trial)
        trial_cost, taken = _span(graph, tree, size, graph.is_terminal, terminal_count)
        if trial_cost <= cost and (tree.has[node] or tree.degree[node] > 0):
            cost = trial_cost
            inner_count = _toggle(graph, tree, tree.inner[:inner_count], node, tree.edges)
            for at in range(inner_count):
                tree.inner[at] = tree.edges[at]
            tree.has[node] = False
            inner_count, edge_count = _adopt(graph, tree, inner_count, taken)
    return work


@subroutine
def _may_pay(graph: _Graph, tree: _Tree, node: int) -> tuple[bool, int]:
    """Try a new node on the tree's paths between its neighbours alone, where all that it displaces lies."""
    lists, trial = graph.lists, tree.trial
    size, top, before = 0, -1, 0.0
    for at in range(lists.start[node], lists.start[node + 1]):
        other = lists.other[at]
        if not tree.has[other]:
            continue
        trial[size] = lists.arc[at] >> 1
        size += 1
        if top < 0:
            top, tree.visitor[other], tree.degree[other] = other, node, 0
            before += graph.node_cost[other]
            continue
        # Climb from the deeper side until the path from this neighbour meets those before it.
        is_met = tree.visitor[other] == node
        if not is_met:
            tree.visitor[other], tree.degree[other] = node, 0
            before += graph.node_cost[other]
        while not is_met:
            is_own = tree.depth[other] > tree.depth[top]
            lower = other if is_own else top
            edge = tree.up[lower]
            upper = graph.u[edge] + graph.v[edge] - lower
            is_met = tree.visitor[upper] == node
            if not is_met:
                tree.visitor[upper], tree.degree[upper] = node, 0
                before += graph.node_cost[upper]
            trial[size] = edge
            size += 1
            before += graph.edge_cost[edge]
            tree.degree[lower] += 1
            tree.degree[upper] += 1
            other, top = (upper, top) if is_own else (other, upper)
    if size < 3:
        return False, lists.start[node + 1] - lists.start[node]
    for edge in trial[:size]:
        for end in (graph.u[edge], graph.v[edge]):
            tree.is_held[end] = graph.is_terminal[end] | (tree.degree[end] < tree.branches[end])
    tree.is_held[node] = False
    _sort(trial[:size])
    after = _span(graph, tree, size, tree.is_held, 0)[0]
    return after <= before * (1 + ROUNDING) and tree.degree[node] > 0, size


@subroutine
def _sort(items: Ints) -> None:
    """Shell's method, which needs no room."""
    gap = len(items)
    while gap > 1:
        gap = gap // 3 + 1 if gap > 12 else 1
        for last in range(gap, len(items)):
            item, at = items[last], last
            while at >= gap and items[at - gap] > item:
                items[at] = items[at - gap]
                at -= gap
            items[at] = item


@subroutine
def _toggle(graph: _Graph, tree: _Tree, edges: Ints, node: int, result: Ints) -> int:
    """Write the edges less the node's if it is in the tree, or else merged with the node's."""
    lists, size = graph.lists, 0
    if tree.has[node]:
        for edge in edges:
            result[size] = edge
            size += graph.u[edge] != node and graph.v[edge] != node
        return size
    copied = 0
    for at in range(lists.start[node], lists.start[node + 1]):
        if tree.has[lists.other[at]]:
            while copied < len(edges) and edges[copied] < lists.arc[at] >> 1:
                result[size] = edges[copied]
                size, copied = size + 1, copied + 1
            result[size] = lists.arc[at] >> 1
            size += 1
    for edge in edges[copied:]:
        result[size] = edge
        size += 1
    return size


@subroutine
def _span(graph: _Graph, tree: _Tree, size: int, is_held: Mask, held_count: int) -> tuple[float, int]:
    """Run Kruskal on `trial`, leaving the taken edges at its front, and cut off dead ends."""
    u, v, parent, degree, edges_xor = graph.u, graph.v, tree.parent, tree.degree, tree.edges_xor
    for edge in tree.trial[:size]:
        a, b = u[edge], v[edge]
        parent[a], degree[a], edges_xor[a] = a, 0, 0
        parent[b], degree[b], edges_xor[b] = b, 0, 0
    cost, taken, nodes, terminals = 0.0, 0, 0, 0
    for edge in tree.trial[:size]:
        a, b = find_set(parent, u[edge]), find_set(parent, v[edge])
        if a != b:
            parent[max(a, b)] = min(a, b)
            tree.trial[taken] = edge
            taken += 1
            cost += graph.edge_cost[edge]
            for end in (u[edge], v[edge]):
                is_new = degree[end] == 0
                nodes += is_new
                terminals += is_new & is_held[end]
                cost += is_new * graph.node_cost[end]
                degree[end] += 1
                edges_xor[end] ^= edge
    if terminals < held_count or nodes != taken + 1:
        return np.inf, taken
    for edge in tree.trial[:taken]:
        for leaf in (u[edge], v[edge]):
            while (degree[leaf] == 1) & ~is_held[leaf]:
                cost -= graph.edge_cost[edges_xor[leaf]] + graph.node_cost[leaf]
                leaf = cut_leaf(u, v, degree, edges_xor, leaf)
    return cost, taken


@subroutine
def _adopt(graph: _Graph, tree: _Tree, inner_count: int, taken: int) -> tuple[int, int]:
    """Make the last tree that was tried the current one. Returns the new lengths of its two lists."""
    for edge in tree.trial[:taken]:
        for end in (graph.u[edge], graph.v[edge]):
            tree.has[end] = tree.degree[end] > 0
    edge_count = _copy_inner(graph, tree.has, tree.trial[:taken], tree.edges)
    _hang(graph, tree, tree.edges[:edge_count])
    return _copy_inner(graph, tree.has, tree.inner[:inner_count], tree.inner), edge_count


@subroutine
def _hang(graph: _Graph, tree: _Tree, edges: Ints) -> None:
    """Find each node's way up, by cutting off leaves until one node is left."""
    u, v, degree, order, count = graph.u, graph.v, tree.degree, tree.parent, 0
    for edge in edges:
        for end in (u[edge], v[edge]):
            tree.branches[end], tree.depth[end] = degree[end], 0
    for edge in edges:
        for leaf in (u[edge], v[edge]):
            while degree[leaf] == 1:
                tree.up[leaf], order[count], count = tree.edges_xor[leaf], leaf, count + 1
                leaf = cut_leaf(u, v, degree, tree.edges_xor, leaf)
    for at in range(count - 1, -1, -1):
        edge = tree.up[order[at]]
        tree.depth[order[at]] = tree.depth[u[edge] + v[edge] - order[at]] + 1


@subroutine
def _copy_inner(graph: _Graph, has: Mask, edges: Ints, result: Ints) -> int:
    size = 0
    for edge in edges:
        result[size] = edge
        size += has[graph.u[edge]] & has[graph.v[edge]]
    return size
