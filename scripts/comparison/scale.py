"""The human interactome, and ten copies of it woven into one network."""

import logging
import time
from collections.abc import Iterator
from pathlib import Path

from comparison.measuring import Run, peak_megabytes

AT_ONCE = 1e-6
"""A time limit that leaves time for the first tree alone."""


def write_woven(data: Path, copies: int, network_file: Path, genes_file: Path) -> int:
    """Each edge joins the copies of its ends in a random order, so that every degree stays as it is.

    Costs are drawn from iRefIndex's, and each gene is one of its copies. Returns the number of edges.
    """
    import numpy as np

    import cytomine

    random = np.random.default_rng(0)
    human = cytomine.read_network(data / "networks" / "robust_BioGRID_symbol.txt.gz")
    costed = cytomine.read_network(data / "networks" / "iRefIndex_v14_MIScore_interactome_C9.costs.txt.gz")
    names = np.array([[f"{name}_{copy}" for copy in range(copies)] for name in human.names], object)
    partners = random.permuted(np.tile(np.arange(copies), (human.edge_count, 1)), axis=1)
    sources, targets = names[human.sources].ravel(), names[human.targets[:, None], partners].ravel()
    costs = random.choice(np.array(costed.edge_columns["cost"], object), len(sources))
    rows = random.permutation(np.column_stack((sources, targets, costs)))
    network_file.write_text("\n".join(["source\ttarget\tcost", *map("\t".join, rows), ""]), encoding="utf-8")
    genes = (data / "suite" / "inputs" / "biogrid-chordoma.txt").read_text(encoding="utf-8").split()
    genes_file.write_text("\n".join(f"{gene}_{random.integers(copies)}" for gene in genes), encoding="utf-8")
    return len(rows)


def first_trees(network_file: Path, genes_file: Path, cost: str | None, repeats: int) -> Iterator[Run | None]:
    import cytomine

    logging.disable()
    network = cytomine.read_network(network_file)
    for repeat in range(1 + repeats):
        started = time.perf_counter()
        cytomine.steiner_tree(network, genes_file, edge_cost=cost, time_limit=AT_ONCE)
        yield Run(time.perf_counter() - started, peak_megabytes(), None) if repeat else None
