"""Time He-Singh, the prize-collecting growth and Bonsai against their yardsticks.

    python scripts/benchmark_ktrees.py DATA

DATA is the folder that holds `networks` and `suite`. It needs the `benchmark` extra. Times are the best of
the repeats, with the kernels loaded. Ours start from arrays of edges, and include building adjacency lists.
"""

import argparse
import csv
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from benchmark_steiner import best_time
from pcst_fast import pcst_fast

import cytomine
from cytomine.solvers.arrays import pair_keys
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.ktree import bonsai, he_singh
from cytomine.solvers.ktree.growth import Prized, tight_edges
from cytomine.solvers.ktree.question import Question

BONSAI_PAPER = {5: 52.5, 20: 185.2, 100: 726.0}


def simple(graph: Graph) -> Graph:
    """Without loops, and with the first of parallel edges."""
    edges = np.sort(np.unique(pair_keys(graph.u, graph.v, graph.node_count), return_index=True)[1])
    edges = edges[graph.u[edges] != graph.v[edges]]
    return Graph(graph.u[edges], graph.v[edges], graph.edge_cost[edges], graph.node_cost)


def random_graph(node_count: int, edge_count: int) -> Graph:
    """He and Singh's model: a random tree, more edges at random, and costs of -ln of a random probability."""
    random, later = np.random.default_rng(0), np.arange(1, node_count)
    ends = np.hstack([[random.integers(later), later], random.integers(node_count, size=(2, edge_count))])
    u, v = random.permutation(node_count).astype(np.int32)[ends]
    graph = simple(Graph(u, v, -np.log1p(-random.random(len(u))), np.zeros(node_count)))
    return Graph(graph.u[:edge_count], graph.v[:edge_count], graph.edge_cost[:edge_count], graph.node_cost)


def scored(network_path: Path, edge_column: str | None, table_path: Path, column: str) -> Graph:
    network = cytomine.read_network(network_path)
    with table_path.open() as table:
        scores = {row["name"]: float(row[column]) for row in csv.DictReader(table, delimiter="\t")}
    cost = np.array(network.edge_columns[edge_column], float) if edge_column else np.zeros(network.edge_count)
    node_cost = -np.array([scores.get(str(name), 0.0) for name in network.names])
    return simple(
        Graph(np.array(network.sources, np.int32), np.array(network.targets, np.int32), cost, node_cost)
    )


def growth_cases(data: Path, dlbcl: Graph, random: Graph) -> Iterator[tuple[str, Prized]]:
    for factor in (0.1, 0.3):
        yield (
            f"DLBCL, λ = {factor}",
            Prized(dlbcl.u, dlbcl.v, np.ones(len(dlbcl.u)), -factor * dlbcl.node_cost),
        )
    network = data / "networks/iRefIndex_v14_MIScore_interactome_C9.costs.txt.gz"
    for prizes in ("tgfb", "protein-tf"):
        graph = scored(network, "cost", data / f"suite/inputs/iref-prizes-{prizes}.tsv", "prize")
        yield f"iRefIndex, {prizes}", Prized(graph.u, graph.v, graph.edge_cost, -graph.node_cost)
    for most in (0.1, 1):
        prize = np.random.default_rng(1).uniform(0, most, random.node_count)
        yield f"random, prizes to {most}", Prized(random.u, random.v, random.edge_cost, prize)


def time_he_singh(graph: Graph, repeats: int) -> None:
    peer = nx.Graph()
    peer.add_weighted_edges_from(
        zip(graph.u.tolist(), graph.v.tolist(), graph.edge_cost.tolist(), strict=True)
    )
    print("He-Singh, k = 100\tcost\tshortest paths' cost\tseconds\tNetworkX Dijkstra seconds\ttime ratio")
    for root in range(3):
        question = Question(graph, 100, np.array([root], np.int32))
        ours, tree = best_time(partial(he_singh.he_singh, question, Budget()), repeats)
        theirs, _ = best_time(partial(nx.single_source_dijkstra_path_length, peer, root), repeats)
        baseline = he_singh.shortest_paths(question, Budget())
        assert tree and baseline
        costs = f"{graph.cost_of(tree):.3f}\t{graph.cost_of(baseline):.3f}"
        print(f"root {root}\t{costs}\t{ours:.2f}\t{theirs:.2f}\t{ours / theirs:.2f}", flush=True)


def time_growth(cases: Iterator[tuple[str, Prized]], repeats: int) -> None:
    print("\nGrowth\tedges\tpcst-fast2 edges\tseconds\tpcst-fast2 seconds\ttime ratio")
    for name, instance in cases:
        ours, forest = best_time(partial(tight_edges, instance, Budget()), repeats)
        ends = np.column_stack([instance.u, instance.v]).astype(np.int64)
        unrooted = partial(pcst_fast, ends, instance.prize, instance.edge_cost, -1, 1, "none", 0)
        theirs, (_, edges) = best_time(unrooted, repeats)
        print(
            f"{name}\t{len(forest)}\t{len(edges)}\t{ours:.4f}\t{theirs:.4f}\t{ours / theirs:.2f}", flush=True
        )


def time_bonsai(dlbcl: Graph, repeats: int) -> None:
    print("\nBonsai on DLBCL\tweight\tthe paper's weight\tseconds")
    for k, published in BONSAI_PAPER.items():
        question = Question(dlbcl, k, np.empty(0, np.int32), allows_fewer=True)
        seconds, tree = best_time(partial(bonsai.bonsai, question, Budget()), repeats)
        assert tree
        print(f"k = {k}\t{-dlbcl.cost_of(tree):.2f}\t{published}\t{seconds:.3f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()

    data, random = arguments.data, random_graph(100_000, 500_000)
    dlbcl = scored(
        data / "networks/dlbcl_heinz_edges.txt.gz", None, data / "suite/inputs/dlbcl-scores.tsv", "shifted"
    )
    he_singh.warm_up()
    bonsai.warm_up()
    time_he_singh(random, arguments.repeats)
    time_growth(growth_cases(data, dlbcl, random), arguments.repeats)
    time_bonsai(dlbcl, arguments.repeats)


if __name__ == "__main__":
    main()
