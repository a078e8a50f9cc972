"""Time cytomine's proofs against a general solver's: HiGHS on the multi-commodity flow model.

    python scripts/benchmark_proofs.py INSTANCE... [--time-limit S]

Each INSTANCE is an STP or .gr file with edge costs. Times leave out reading it, and building the model.
"""

import argparse
import statistics
import time
from pathlib import Path

import highspy
import numpy as np

import cytomine

MOST_FLOWS = 3_000_000
"""A larger model takes gigabytes, and counts as not proved."""


def flow_model(network: cytomine.Network) -> highspy.Highs | None:
    """Buy arcs, so that a unit can flow along them from the first terminal to each of the others."""
    tail, head = np.append(network.sources, network.targets), np.append(network.targets, network.sources)
    (root, *targets), count = network.terminals, len(tail)
    if len(targets) * count > MOST_FLOWS:
        return None
    arcs, highs = np.arange(count, dtype=np.int32), highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, arcs, np.tile(np.array(network.edge_columns["cost"], float), 2))
    highs.changeColsIntegrality(count, arcs, np.ones(count, np.uint8))
    for target in targets:
        first, demand = highs.getNumRow(), np.zeros(network.node_count)
        demand[[root, target]] = -1, 1
        highs.addRows(len(demand), demand, demand, 0, np.zeros(len(demand), np.int32), [], [])
        highs.addRows(count, np.zeros(count), np.full(count, np.inf), count, arcs, arcs, np.ones(count))
        rows = first + np.column_stack((tail, head, len(demand) + arcs)).ravel()
        signs, nothing = np.tile([-1.0, 1.0, -1.0], count), np.zeros(count)
        highs.addCols(count, nothing, nothing, np.ones(count), len(rows), 3 * arcs, rows, signs)
    return highs


def time_to_proof(highs: highspy.Highs | None, seconds: float, optimum: float | None) -> float | None:
    if highs is None:
        return None
    highs.setOptionValue("time_limit", seconds)
    started = time.perf_counter()
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    if optimum is not None and not np.isclose(highs.getObjectiveValue(), optimum, rtol=1e-9):
        raise SystemExit(f"The optima differ: {highs.getObjectiveValue()} and {optimum}.")
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=10.0, metavar="S")
    arguments = parser.parse_args()

    print("instance\tterminals\tseconds\tHiGHS seconds")
    times = []
    for path in arguments.instances:
        network = cytomine.read_network(path)
        for limit in (0.5, arguments.time_limit):  # The first run loads the kernels.
            tree = cytomine.steiner_tree(network, time_limit=limit)
        ours, optimum = (tree.seconds, tree.objective) if tree.status == "optimal" else (None, None)
        times.append((ours, time_to_proof(flow_model(network), arguments.time_limit, optimum)))
        cells = ("open" if seconds is None else f"{seconds:.3f}" for seconds in times[-1])
        print(path.stem, len(network.terminals), *cells, sep="\t", flush=True)
    proved = [sum(seconds is not None for seconds in side) for side in zip(*times, strict=True)]
    print(f"Of {len(times)}, cytomine proved {proved[0]} and HiGHS {proved[1]}.")
    if ratios := [ours / theirs for ours, theirs in times if ours and theirs]:
        print(f"Geometric mean of the time ratios where both did: {statistics.geometric_mean(ratios):.3f}")


if __name__ == "__main__":
    main()
