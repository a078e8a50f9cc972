"""Improve a tree by adding or removing one node at a time, and spanning the rest anew."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.adjacency import Adjacency, incidence
from cytomine.solvers.graph.spanning import cut_leaf, find_set
from cytomine.solvers.steiner.instance import Instance

_EDGES_PER_PASS = 3_000_000
_MOST_PASSES = 4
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
    inner: Ints
    """All edges among the tree's nodes, in order."""
    edges: Ints
    trial: Ints
    parent: Ints
    degree: Ints
    """In the last tree that was tried."""
    edges_xor: Ints


def improve(instance: Instance, nodes: Mask, edges: Ints) -> tuple[Mask, Ints]:
    """The nodes and edges of a tree that is no dearer than this one."""
    tree = nodes, edges
    for _ in range(_MOST_PASSES):
        changed = instance.tree_on(_one_pass(instance, *tree)[0])
        if instance.cost_of(*changed) >= instance.cost_of(*tree):
            break
        tree = changed
    return tree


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
    contacts = np.bincount(np.append(u[nodes[v]], v[nodes[u]]), minlength=count)
    is_near = nodes | (contacts > 1)
    near = indices(is_near[u] & is_near[v])
    # Spreading a node's cost over its tree edges steers Kruskal away from nodes that serve little.
    degree = instance.graph.degrees(edges)
    share = np.where(nodes, instance.node_cost / np.maximum(degree, 1), 0.0)
    near = near[np.argsort(instance.edge_cost[near] + share[u[near]] + share[v[near]], kind="stable")]
    u, v = u[near], v[near]
    lists = incidence(count, u, v)
    graph = _Graph(u, v, instance.edge_cost[near], instance.node_cost, instance.is_terminal, lists)

    candidates = indices(is_near & ~instance.is_terminal)
    candidates = candidates[np.lexsort((-contacts[candidates], ~nodes[candidates]))]
    inner = indices(nodes[u] & nodes[v])
    tree = _Tree(nodes.copy(), *np.empty((3, len(u)), np.int32), *np.zeros((3, count), np.int32))
    tree.inner[: len(inner)] = tree.trial[: len(inner)] = inner
    return tree.has, _toggle_each(graph, tree, len(inner), int(instance.is_terminal.sum()), candidates)


@kernel
def _toggle_each(graph: _Graph, tree: _Tree, inner_count: int, terminal_count: int, candidates: Ints) -> int:
    """Changes that cost nothing are made too, since they open the way to others."""
    cost, taken = _span(graph, tree, inner_count, terminal_count)
    inner_count, edge_count = _adopt(graph, tree, inner_count, taken)
    work = 0
    for node in candidates:
        # A new node can only displace tree edges; a gap may be bridged by any edge.
        present = tree.inner[:inner_count] if tree.has[node] else tree.edges[:edge_count]
        work += len(present)
        if work > _EDGES_PER_PASS:
            break
        tree.degree[node] = 0
        trial_cost, taken = _span(
            graph, tree, _toggle(graph, tree, present, node, tree.trial), terminal_count
        )
        if trial_cost <= cost and (tree.has[node] or tree.degree[node] > 0):
            cost = trial_cost
            inner_count = _toggle(graph, tree, tree.inner[:inner_count], node, tree.edges)
            for at in range(inner_count):
                tree.inner[at] = tree.edges[at]
            tree.has[node] = False
            inner_count, edge_count = _adopt(graph, tree, inner_count, taken)
    return work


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
def _span(graph: _Graph, tree: _Tree, size: int, terminal_count: int) -> tuple[float, int]:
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
                terminals += is_new & graph.is_terminal[end]
                cost += is_new * graph.node_cost[end]
                degree[end] += 1
                edges_xor[end] ^= edge
    if terminals < terminal_count or nodes != taken + 1:
        return np.inf, taken
    for edge in tree.trial[:taken]:
        for leaf in (u[edge], v[edge]):
            while (degree[leaf] == 1) & ~graph.is_terminal[leaf]:
                cost -= graph.edge_cost[edges_xor[leaf]] + graph.node_cost[leaf]
                leaf = cut_leaf(u, v, degree, edges_xor, leaf)
    return cost, taken


@subroutine
def _adopt(graph: _Graph, tree: _Tree, inner_count: int, taken: int) -> tuple[int, int]:
    """Make the last tree that was tried the current one. Returns the new lengths of its two lists."""
    for edge in tree.trial[:taken]:
        for end in (graph.u[edge], graph.v[edge]):
            tree.has[end] = tree.degree[end] > 0
    return (
        _copy_inner(graph, tree.has, tree.inner[:inner_count], tree.inner),
        _copy_inner(graph, tree.has, tree.trial[:taken], tree.edges),
    )


@subroutine
def _copy_inner(graph: _Graph, has: Mask, edges: Ints, result: Ints) -> int:
    size = 0
    for edge in edges:
        result[size] = edge
        size += has[graph.u[edge]] & has[graph.v[edge]]
    return size
