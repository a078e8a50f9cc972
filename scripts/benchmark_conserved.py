"""Time the mining of conserved patterns against the same search in plain Python, and against gSpan.

    python scripts/benchmark_conserved.py NETWORK... [--support N] [--gspan-support N]

Nodes of equal names are the same node. It needs the `benchmark` extra. All start from networks in memory,
with the kernels loaded, and their patterns must agree. Only cytomine also weighs and ranks them.
"""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np
from comparison.measuring import best_time
from fast_gspan.gbolt_wrapper import GBoltWrapper

import cytomine
from cytomine.analyses.patterns.grouping import group_by_name
from cytomine.analyses.patterns.mining import as_one_graph
from cytomine.solvers.budget import Budget
from cytomine.solvers.patterns.contraction import contract
from cytomine.solvers.patterns.search import Wanted
from cytomine.solvers.patterns.solve import mine

Edge = tuple[str, str]
Pattern = tuple[frozenset[Edge], int]
"""Its edges and its support."""


def frequent_edges(networks: Sequence[cytomine.Network], support: int) -> dict[Edge, int]:
    """Each with its networks as the bits of a number, the rarest first."""
    masks: dict[Edge, int] = {}
    for place, network in enumerate(networks):
        bit = 1 << place
        ends = (
            map(network.names.__getitem__, nodes.tolist()) for nodes in (network.sources, network.targets)
        )
        for u, v in zip(*ends, strict=True):
            edge = (u, v) if u <= v else (v, u)
            masks[edge] = masks.get(edge, 0) | bit
    kept = [(edge, mask) for edge, mask in masks.items() if mask.bit_count() >= support]
    return dict(sorted(kept, key=lambda item: item[1].bit_count()))


def plain_search(frequent: dict[Edge, int], support: int) -> list[tuple[list[Edge], int]]:
    """Grow by a neighbouring edge, take in all that cost no further network, and bar those tried before."""
    at: dict[str, list[tuple[Edge, int]]] = {}
    for edge, mask in frequent.items():
        for node in set(edge):
            at.setdefault(node, []).append((edge, mask))
    found: list[tuple[list[Edge], int]] = []
    barred: set[Edge] = set()

    def grow(edges: list[Edge], nodes: set[str], border: dict[Edge, int], mask: int) -> None:
        edges, nodes, waiting, further = edges.copy(), nodes.copy(), list(border.items()), {}
        met = {*edges, *border}
        for edge, held in waiting:
            if held & mask == mask:
                if edge in barred:
                    return
                edges.append(edge)
                for node in edge:
                    if node not in nodes:
                        nodes.add(node)
                        new = [item for item in at[node] if item[0] not in met]
                        met.update(item[0] for item in new)
                        waiting += new
            elif (held & mask).bit_count() >= support:
                further[edge] = held
        found.append((edges, mask.bit_count()))
        untried = [edge for edge in further if edge not in barred]
        for edge in untried:
            grow(edges, nodes, further, mask & further[edge])
            barred.add(edge)
        barred.difference_update(untried)

    for seed, mask in frequent.items():
        grow([], set(), {seed: mask}, mask)
        barred.add(seed)
    return found


def without_loops(network: cytomine.Network) -> cytomine.Network:
    """gSpan is for graphs without them."""
    kept = network.sources != network.targets
    return replace(network, sources=network.sources[kept], targets=network.targets[kept])


def labelled_graphs(networks: Sequence[cytomine.Network], frequent: dict[Edge, int]) -> list[nx.Graph]:
    """gSpan gets only the frequent edges, which spares it nearly all of the input."""
    label = {name: number for number, name in enumerate(sorted(set(chain(*frequent))))}
    graphs = []
    for place in range(len(networks)):
        graph = nx.Graph((label[u], label[v]) for (u, v), mask in frequent.items() if mask >> place & 1)
        nx.set_node_attributes(graph, {node: node for node in graph}, "label")
        graphs.append(graph)
    return graphs


def closed_ones(subgraphs: list[dict[str, Any]], frequent: dict[Edge, int]) -> Iterator[Pattern]:
    """gSpan lists every frequent subgraph. This step is not timed."""
    names = sorted(set(chain(*frequent)))
    supports = {}
    for subgraph in subgraphs:
        pairs = (sorted((code[2], code[4])) for code in subgraph.get("dfs_codes", ()))
        supports[frozenset((names[u], names[v]) for u, v in pairs)] = subgraph["support"]
    open_ones = {
        edges - {edge}
        for edges, count in supports.items()
        for edge in edges
        if supports.get(edges - {edge}) == count
    }
    return ((edges, count) for edges, count in supports.items() if edges and edges not in open_ones)


def time_cytomine(
    networks: Sequence[cytomine.Network], support: int, repeats: int
) -> tuple[float, float, set[Pattern]]:
    """The seconds of the search and of the whole function, and the patterns."""
    whole, found = best_time(
        lambda: cytomine.conserved_patterns(networks, min_support=support, top=0, time_limit=np.inf), repeats
    )
    grouping = group_by_name(networks)
    contracted = contract(
        as_one_graph(grouping.memberships, len(grouping.names), False), support, False, Budget()
    )
    wanted = Wanted(support, len(networks), 1, False)
    search, _ = best_time(lambda: mine(contracted, wanted, Budget(), lambda _: None), repeats)
    return search, whole, {(frozenset(pattern.edges), pattern.support) for pattern in found}


def require_equal(ours: set[Pattern], theirs: set[Pattern], peer: str) -> None:
    if ours != theirs:
        raise SystemExit(
            f"cytomine found {len(ours):,} patterns and {peer} {len(theirs):,}, and they differ."
        )


def report(task: str, ours: float, theirs: float) -> None:
    print(
        f"  {task:<44}{ours:8.3f} s against {theirs:7.2f} s: {theirs / ours:7.1f} times as fast", flush=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("networks", nargs="+")
    parser.add_argument("--support", type=int, default=60)
    parser.add_argument("--gspan-support", type=int, default=74)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    networks, repeats = list(map(cytomine.read_network, arguments.networks)), arguments.repeats
    cytomine.conserved_patterns(networks[:2], min_support=2)

    search, whole, ours = time_cytomine(networks, arguments.support, repeats)
    counting, frequent = best_time(lambda: frequent_edges(networks, arguments.support), repeats)
    plain, theirs = best_time(lambda: plain_search(frequent, arguments.support), repeats)
    require_equal(ours, {(frozenset(edges), count) for edges, count in theirs}, "plain Python")
    print(f"Support {arguments.support}: {len(ours):,} patterns. Against plain Python:")
    report("the search, from the frequent edges", search, plain)
    report("all, from the networks", whole, counting + plain)

    networks = list(map(without_loops, networks))
    search, _, ours = time_cytomine(networks, arguments.gspan_support, repeats)
    frequent = frequent_edges(networks, arguments.gspan_support)
    graphs, miner = labelled_graphs(networks, frequent), GBoltWrapper(min_support=arguments.gspan_support)
    gspan, subgraphs = best_time(lambda: miner.mine_frequent_subgraphs(graphs), repeats)
    require_equal(
        ours, {p for p in closed_ones(subgraphs, frequent) if p[1] >= arguments.gspan_support}, "gSpan"
    )
    print(
        f"Support {arguments.gspan_support}: {len(ours):,} patterns, of gSpan's {len(subgraphs):,} subgraphs:"
    )
    report("the search, from the frequent edges", search, gspan)


if __name__ == "__main__":
    main()
