"""Hide a fifth of each gene set, connect the rest, and count the hidden genes among the connectors.

    python scripts/benchmark_recovery.py NETWORK SETS

SETS has a set on each line: its name and its genes, with tabs. Chance is what as many random genes of the
same degrees would be expected to find. The intervals hold 95% of the ratios when the sets are drawn again.
"""

import argparse
import gzip
import logging
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

import cytomine
from cytomine.analyses.chance.strata import DegreeStrata

HIDDEN_SHARE, RESAMPLES = 0.2, 2000

Genes = Sequence[int]


class Split(NamedTuple):
    given: Genes
    hidden: Genes


@cache
def numbered(path: str) -> nx.Graph:
    """The largest component. Numbers in place of names keep NetworkX's ties from following the hash seed."""
    network = cytomine.read_network(path)
    ends = zip(network.sources, network.targets, strict=True)
    whole = nx.Graph((network.names[u], network.names[v]) for u, v in ends if u != v)
    graph = whole.subgraph(max(nx.connected_components(whole), key=len))
    number = {name: at for at, name in enumerate(sorted(graph))}
    result = nx.Graph()
    result.add_nodes_from((at, {"gene": name}) for name, at in number.items())
    result.add_edges_from(sorted(sorted((number[u], number[v])) for u, v in graph.edges), weight=1)
    return result


def splits_of(path: Path, graph: nx.Graph, repeats: int, seed: int) -> list[Split]:
    """The repeats of a set follow each other, and up to five of them hide different genes."""
    raw, number = path.read_bytes(), {gene: node for node, gene in graph.nodes(data="gene")}
    random, splits = np.random.default_rng(seed), []
    for line in (gzip.decompress(raw) if path.suffix == ".gz" else raw).decode().splitlines():
        genes = random.permutation(sorted({number[gene] for gene in line.split("\t")[1:] if gene in number}))
        if count := int(HIDDEN_SHARE * len(genes)):
            for turned in (np.roll(genes, repeat * count).tolist() for repeat in range(repeats)):
                splits.append(Split(turned[count:], turned[:count]))
    return splits


def approximate_connectors(path: str, genes: Genes) -> Genes:
    return sorted(set(nx.approximation.steiner_tree(numbered(path), genes, method="mehlhorn")) - set(genes))


def connectors_by_method(path: str, splits: Sequence[Split], penalty: float) -> Mapping[str, list[Genes]]:
    graph, sets = nx.Graph(numbered(path).edges), {str(at): split.given for at, split in enumerate(splits)}
    solve = partial(cytomine.steiner_batch, graph, sets, time_limit=300)
    plain, penalised = solve(alternatives=True, next_best=0), solve(hub_penalty=penalty)
    for batch in (plain, penalised):
        if unsettled := sum(row["status"] != "optimal" or bool(row.get("undecided")) for row in batch.rows):
            raise SystemExit(f"{unsettled} of the {len(sets)} lists were not settled.")

    def column(batch: cytomine.Batch, name: str) -> list[Genes]:
        return [[int(gene) for gene in row[name]] for row in batch.rows]

    essential, everyone = column(plain, "essential"), column(plain, "connectors")
    with ProcessPoolExecutor() as pool:
        approximate = list(pool.map(partial(approximate_connectors, path), sets.values()))
    return {
        "Essential connectors": essential,
        "Replaceable connectors": [sorted(set(a) - set(e)) for a, e in zip(everyone, essential, strict=True)],
        "All connectors": everyone,
        f"With `--hub-penalty {penalty:g}`": column(penalised, "connectors"),
        "NetworkX's tree": approximate,
    }


def tally(split: Split, connectors: Genes, stratum: NDArray[np.int32]) -> tuple[int, int, float]:
    """The connectors, the hidden ones among them, and how many of those chance would give."""
    given, hidden = (np.bincount(stratum[list(genes)], minlength=stratum.max() + 1) for genes in split)
    own = stratum[list(connectors)]
    by_chance = hidden[own] / (np.bincount(stratum) - given)[own]
    return len(connectors), len(set(connectors) & set(split.hidden)), float(by_chance.sum())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("network")
    parser.add_argument("sets", type=Path)
    parser.add_argument("--hub-penalty", type=float, default=0.5)
    parser.add_argument("--repeats", type=int, default=1, help="how many fifths of each set to hide in turn")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")

    graph = numbered(arguments.network)
    splits = splits_of(arguments.sets, graph, arguments.repeats, arguments.seed)
    degrees, set_count = np.array([degree for _, degree in graph.degree]), len(splits) // arguments.repeats
    stratum = DegreeStrata(degrees).stratum
    resamples = np.random.default_rng(arguments.seed).integers(set_count, size=(RESAMPLES, set_count))
    hidden = sum(len(split.hidden) for split in splits)
    any_gene = hidden / sum(len(graph) - len(split.given) for split in splits)
    print(
        f"{set_count} sets, {hidden:,} hidden genes. Any gene is a hidden one in {any_gene:.2%} of cases.\n"
    )
    print("| Genes | Count | Median degree | Hidden ones | Share | By chance | Times chance |")
    print("| --- " * 7 + "|")
    for method, lists in connectors_by_method(arguments.network, splits, arguments.hub_penalty).items():
        tallies = np.array([tally(*pair, stratum) for pair in zip(splits, lists, strict=True)])
        by_set = tallies.reshape(set_count, arguments.repeats, -1).sum(axis=1)
        (count, found, chance), resampled = by_set.sum(axis=0), by_set[resamples].sum(axis=1)
        low, high = np.percentile(resampled[:, 1] / resampled[:, 2], [2.5, 97.5])
        degree = np.median([degrees[gene] for genes in lists for gene in genes])
        print(
            f"| {method} | {count:,.0f} | {degree:.0f} | {found:,.0f} | {found / count:.1%} | "
            f"{chance / count:.1%} | {found / chance:.2f} ({low:.2f}–{high:.2f}) |"
        )


if __name__ == "__main__":
    main()
