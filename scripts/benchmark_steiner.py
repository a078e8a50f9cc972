"""Time cytomine's proven optimum against NetworkX's approximation, on the same graph in memory.

    python scripts/benchmark_steiner.py NETWORK GENES... [--edge-cost COL]

Each GENES file is one case. Times are the best of the repeats, with the kernels loaded. They include
cytomine's conversion of the networkx graph. Trees are compared by nodes, or by the cost of their edges.
"""

import argparse
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import networkx as nx

import cytomine

Answer = TypeVar("Answer")


def largest_component(path: str, column: str | None) -> nx.Graph:
    """NetworkX needs a simple, connected graph."""
    network, graph = cytomine.read_network(path), nx.Graph()
    costs = map(float, network.edge_columns[column]) if column else [1.0] * network.edge_count
    for u, v, cost in sorted(zip(network.sources, network.targets, costs, strict=True), key=lambda e: -e[2]):
        if u != v:
            graph.add_edge(network.names[u], network.names[v], weight=cost)
    return graph.subgraph(max(nx.connected_components(graph), key=len)).copy()


def best_time(work: Callable[[], Answer], repeats: int) -> tuple[float, Answer]:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - started)
    return min(seconds), answer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("network")
    parser.add_argument("genes", nargs="+", type=Path, help="files of one name per line")
    parser.add_argument("--edge-cost", metavar="COL")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()

    graph = largest_component(arguments.network, arguments.edge_cost)
    column = "weight" if arguments.edge_cost else None
    cytomine.steiner_tree(nx.path_graph(3), [0, 2])
    print("case\tterminals\tcost\tstatus\tseconds\tNetworkX excess\tNetworkX seconds\ttime ratio")
    ratios = []
    for path in arguments.genes:
        genes = [gene for gene in path.read_text().split() if gene in graph]
        ours, tree = best_time(
            partial(cytomine.steiner_tree, graph, genes, edge_cost=column), arguments.repeats
        )
        approximate = partial(nx.approximation.steiner_tree, graph, genes, method="mehlhorn")
        theirs, peer = best_time(approximate, arguments.repeats)
        excess = (peer.size("weight") if column else len(peer)) / tree.objective - 1
        ratios.append(ours / theirs)
        row = f"{tree.objective:.6g}\t{tree.status}\t{ours:.2f}\t{excess:.1%}\t{theirs:.2f}\t{ratios[-1]:.2f}"
        print(f"{path.stem}\t{len(genes)}\t{row}", flush=True)
    print(f"Geometric mean of the time ratios: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
