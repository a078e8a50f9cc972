"""Conserved patterns and their significance, straight from the definitions."""

import math
from fractions import Fraction
from itertools import combinations, product

import networkx as nx


def random_graphs(r, count, nodes=5, edges=7, directed=False):
    """With loops and parallel edges. They are drawn from one pool, so that they share much."""
    pool = [(f"n{r.randrange(nodes)}", f"n{r.randrange(nodes)}") for _ in range(edges)]
    kind, share = nx.MultiDiGraph if directed else nx.MultiGraph, r.uniform(0.4, 0.9)
    return [kind([edge for edge in pool if r.random() < share]) for _ in range(count)]


def contracted(graph, groups=None, indirect=False):
    pairs = set(graph.edges())
    if indirect:
        pairs |= {(u, w) for u in graph for v in graph[u] for w in graph[v] if u != w}
    if groups is not None:
        pairs = {pair for u, v in pairs for pair in product(groups.get(u, ()), groups.get(v, ()))}
    return pairs if graph.is_directed() else {tuple(sorted(pair)) for pair in pairs}


def patterns(edge_sets, support, min_edges=1, maximal=False):
    """Each pattern's edges with its networks, by trying every set of edges."""

    def holders(edges):
        return tuple(place for place, own in enumerate(edge_sets) if own.issuperset(edges))

    edges = sorted(edge for edge in set().union(*edge_sets) if len(holders([edge])) >= support)
    frequent = {
        frozenset(chosen): held
        for size in range(1, len(edges) + 1)
        for chosen in combinations(edges, size)
        if len(held := holders(chosen)) >= support and nx.is_connected(nx.Graph(chosen))
    }

    def is_kept(chosen, held):
        larger = [
            frequent[more] for edge in edges if (more := chosen | {edge}) != chosen and more in frequent
        ]
        return len(chosen) >= min_edges and not (larger if maximal else held in larger)

    return {chosen: held for chosen, held in frequent.items() if is_kept(chosen, held)}


def patterns_of_few_networks(edge_sets, support):
    """The same for more edges, by trying every set of networks."""
    found = set()
    for size in range(support, len(edge_sets) + 1):
        for chosen in combinations(edge_sets, size):
            common = set.intersection(*chosen)
            for nodes in nx.connected_components(nx.Graph(common)):
                found.add(frozenset(edge for edge in common if edge[0] in nodes))
    return {edges: tuple(at for at, own in enumerate(edge_sets) if own >= edges) for edges in found}


def at_least(chances, least):
    """The exact chance that at least so many independent events happen."""
    ways = [Fraction(1)]
    for chance in chances:
        ways = [
            same * (1 - chance) + fewer * chance for same, fewer in zip([*ways, 0], [0, *ways], strict=True)
        ]
    return sum(ways[least:])


def log10_p(edges, support, edge_sets, directed):
    def chance(u, v, own):
        arcs = own if directed else own | {edge[::-1] for edge in own}
        ends = sum(arc[0] == u for arc in arcs) * sum(arc[1] == v for arc in arcs)
        return min(1, Fraction(ends, max(1, len(own)) * (1 if directed else 2)))

    tail = at_least([math.prod(chance(u, v, own) for u, v in edges) for own in edge_sets], support)
    return math.log10(tail.numerator) - math.log10(tail.denominator)
