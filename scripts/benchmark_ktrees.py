"""Time He-Singh, the prize-collecting growth and Bonsai against their yardsticks, and `auto` against them.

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
from comparison.measuring import best_time
from pcst_fast import pcst_fast

import cytomine
from cytomine.solvers.arrays import pair_keys
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.ktree import bonsai, exact, he_singh
from cytomine.solvers.ktree.growth import Prized, tight_edges
from cytomine.solvers.ktree.question import Method, Question
from cytomine.solvers.ktree.solve import solve

BONSAI_PAPER = {5: 52.5, 20: 185.2, 100: 726.0}
IREF_PRIZES = ("tgfb", "protein-tf")
NO_ROOTS = np.empty(0, np.int32)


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


def irefindex(data: Path, prizes: str) -> Graph:
    network = data / "networks/iRefIndex_v14_MIScore_interactome_C9.costs.txt.gz"
    return scored(network, "cost", data / f"suite/inputs/iref-prizes-{prizes}.tsv", "prize")


def growth_cases(data: Path, dlbcl: Graph, random: Graph) -> Iterator[tuple[str, Prized]]:
    for factor in (0.1, 0.3):
        yield (
            f"DLBCL, λ = {factor}",
            Prized(dlbcl.u, dlbcl.v, np.ones(len(dlbcl.u)), -factor * dlbcl.node_cost),
        )
    for prizes in IREF_PRIZES:
        graph = irefindex(data, prizes)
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
    print("\nBonsai on DLBCL\tweight\tthe paper's weight\tseconds\tauto's weight\tproven\tauto's seconds")
    for k, published in BONSAI_PAPER.items():
        question = Question(dlbcl, k, NO_ROOTS, allows_fewer=True)
        seconds, tree = best_time(partial(bonsai.bonsai, question, Budget()), repeats)
        assert tree
        auto_seconds, best = best_time(partial(solve, question, Method(), Budget()), repeats)
        auto = f"{-best.cost:.2f}\t{best.is_optimal}\t{auto_seconds:.3f}"
        print(f"k = {k}\t{-dlbcl.cost_of(tree):.2f}\t{published}\t{seconds:.3f}\t{auto}", flush=True)


def time_auto(graph: Graph, root_count: int) -> None:
    """One run from each of some random roots, with the default time limit."""
    roots = np.random.default_rng(0).choice(graph.node_count, (root_count, 1), replace=False).astype(np.int32)
    print(
        "\nauto on iRefIndex\tproven\tmedian seconds\tmost seconds\tHe-Singh's median seconds\tits extra cost"
    )
    for k in (10, 20, 50, 100):
        rows = []
        for root in roots:
            question = Question(graph, k, root)
            ours, best = best_time(partial(solve, question, Method(), Budget(30)), 1)
            theirs, rival = best_time(partial(solve, question, Method("he-singh"), Budget()), 1)
            rows.append((best.is_optimal, ours, theirs, rival.cost / best.cost - 1))
        proven, seconds, rival_seconds, extra = np.array(rows).T
        times = f"{np.median(seconds):.2f}\t{seconds.max():.2f}\t{np.median(rival_seconds):.2f}"
        print(f"k = {k}\t{proven.sum():.0f} of {root_count}\t{times}\t{extra.mean():.1%}", flush=True)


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
    exact.warm_up()
    time_he_singh(random, arguments.repeats)
    time_growth(growth_cases(data, dlbcl, random), arguments.repeats)
    time_bonsai(dlbcl, arguments.repeats)
    unscored = irefindex(data, IREF_PRIZES[0])
    time_auto(unscored._replace(node_cost=np.zeros(unscored.node_count)), 20)


if __name__ == "__main__":
    main()
