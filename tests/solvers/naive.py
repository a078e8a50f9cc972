"""Slow and obvious twins of the solvers."""

import itertools
import math
from fractions import Fraction

import networkx as nx


def subsets(items):
    items = list(items)
    return (set(c) for size in range(len(items) + 1) for c in itertools.combinations(items, size))


def steiner_cost(edges, node_cost, terminals):
    """The optimum over all node sets, in exact arithmetic. `edges` holds (u, v, cost)."""
    edges = sorted(edges, key=lambda edge: edge[2])
    parts = _forest(set(node_cost), edges, terminals)[0]
    costs = []
    for extra in subsets(set(node_cost) - set(terminals)):
        nodes = extra | set(terminals)
        count, taken = _forest(nodes, edges, terminals)
        if count == parts:
            costs.append(sum(map(Fraction, [*taken, *(node_cost[node] for node in nodes)])))
    return float(min(costs))


def _forest(nodes, edges, terminals):
    """The number of parts that hold a terminal, and the edge costs of a minimum spanning forest."""
    part, taken = {node: node for node in nodes}, []
    for u, v, cost in edges:
        if u in part and v in part and part[u] != part[v]:
            old, new = part[u], part[v]
            part = {node: new if label == old else label for node, label in part.items()}
            taken.append(cost)
    return len({part[terminal] for terminal in terminals}), taken


def steiner_cost_by_subsets(edges, node_cost, terminals):
    """The optimum of a connected graph by Dreyfus and Wagner's recurrence, for more nodes."""
    graph = nx.DiGraph()
    for u, v, cost in edges:
        graph.add_edge(u, v, weight=cost + node_cost[v])
        graph.add_edge(v, u, weight=cost + node_cost[u])
    far = dict(nx.all_pairs_dijkstra_path_length(graph))
    root, *others = terminals
    best = {frozenset([t]): {v: far[v][t] for v in graph} for t in others}
    for group in map(frozenset, subsets(others)):
        if len(group) > 1:
            halves = [frozenset(half) for half in subsets(group) if 0 < len(half) < len(group)]
            fork = {v: min(best[half][v] + best[group - half][v] for half in halves) for v in graph}
            best[group] = {v: min(far[v][w] + fork[w] for w in graph) for v in graph}
    return node_cost[root] + best[frozenset(others)][root]


def arborescences(arcs, root, terminals):
    """Every set of arc numbers that is a tree from the root whose leaves are terminals."""
    nodes = {node for arc in arcs for node in arc} - {root}
    choices = [[None, *(i for i, (_, head) in enumerate(arcs) if head == node)] for node in nodes]
    for choice in itertools.product(*choices):
        chosen = [i for i in choice if i is not None]
        parent = {arcs[i][1]: arcs[i][0] for i in chosen}
        on_paths = set()
        for node in terminals:
            for _ in range(len(parent)):
                if node in parent:
                    on_paths.add(node)
                    node = parent[node]
            if node != root:
                break
        else:
            if on_paths == set(parent):
                yield chosen


def thinnest_cut(node_count, arcs, capacity, root, targets):
    inside = (group for group in subsets(set(range(node_count)) - {root}) if group & set(targets))
    widths = (
        sum(c for (tail, head), c in zip(arcs, capacity, strict=True) if head in group and tail not in group)
        for group in inside
    )
    return min(widths, default=math.inf)
