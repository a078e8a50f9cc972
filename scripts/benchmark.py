"""Run cytomine and its peers side by side: NetworkX's Mehlhorn, pcst-fast2 and steinerpy.

    python scripts/benchmark.py DATA [--parts peers commands scale] [--only REGEX] [--without TOOL...]

DATA is the folder that holds `networks` and `suite`. It needs the `benchmark` extra. The tables are printed
with tabs. docs/benchmark.md gives the method.
"""

import argparse
import json
import math
import multiprocessing
import re
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from comparison import scale, tools
from comparison.cases import Case, save_problem, suite
from comparison.measuring import Run, apart, command

LARGE = 100_000
"""The Steiner cases with more edges than this are the ones summed up."""
CYTOMINE = ("-m", "cytomine")
GAL_GENES = "YPL248C,YML051W,YBR020W,YMR043W,YNL216W,YFL026W,YGL035C,YDR395W"


def show(*cells: object) -> None:
    print(*cells, sep="\t", flush=True)


def elsewhere(work: Callable[[], int]) -> int:
    """This process must stay small, or its size would count toward the peaks of those that it starts."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work).result()


def chosen_cases(asked: argparse.Namespace) -> list[Case]:
    return [case for case in suite(asked.data) if re.search(asked.only, case.name)]


def compare_peers(asked: argparse.Namespace, folder: Path) -> None:
    show("case", "tool", "value", "worse than optimal", "proven gap", "seconds", "peak MB")
    ratios = defaultdict(list)
    for case in chosen_cases(asked):
        edges, seconds = elsewhere(partial(save_problem, case, folder / "problem")), {}
        for tool in (
            tool for tool in tools.TOOLS if tool not in asked.without and tools.can_solve(tool, case)
        ):
            run = apart(
                partial(tools.runs, tool, case, folder / "problem", asked.cap, asked.repeats), asked.cap
            )
            if isinstance(run, str):
                show(case.name, tool, run)
                continue
            (value, gap), seconds[tool] = run.answer, run.seconds
            worse, proof = abs(value / case.optimum - 1), "none" if math.isnan(gap) else f"{gap:.2%}"
            show(case.name, tool, f"{value:.6f}", f"{worse:.2%}", proof, *_cost_of(run))
        peer = "NetworkX" if case.analysis == "steiner" else "pcst-fast2"
        for tool in seconds if edges > LARGE and peer in seconds else ():
            ratios[case.analysis, tool, peer].append(seconds[tool] / seconds[peer])
    show(f"\nOver {LARGE:,} edges", "time of", "as a share of", "cases", "geometric mean", "least", "most")
    for (analysis, tool, peer), own in ratios.items():
        if tool != peer:
            figures = statistics.geometric_mean(own), min(own), max(own)
            show(analysis, tool, peer, len(own), *(f"{figure:.3f}" for figure in figures))


def time_commands(asked: argparse.Namespace, folder: Path) -> None:
    show("whole command", "seconds", "peak MB")
    network, script = (
        asked.data / "networks" / "galFiltered.sif",
        Path(tools.__file__).with_stem("networkx_command"),
    )
    ours = (*CYTOMINE, "steiner", network, "--terminals", GAL_GENES)
    show("galFiltered, first run", *_cost_of(command(ours, {"CYTOMINE_CACHE_DIR": str(folder / "empty")})))
    in_turns = [(command(ours), command((script, network, GAL_GENES))) for _ in range(5 * asked.repeats)]
    warm, peer = map(min, zip(*in_turns, strict=True))
    show("galFiltered", *_cost_of(warm))
    show("galFiltered, a NetworkX script", *_cost_of(peer))
    show("galFiltered, time ratio", f"{warm.seconds / peer.seconds:.2f}")
    for case in chosen_cases(asked):
        show(case.name, *_cost_of(min(command((*CYTOMINE, *case.words)) for _ in range(asked.repeats))))


def time_scale(asked: argparse.Namespace, folder: Path) -> None:
    network, genes, rows = folder / "woven.tsv", folder / "genes.txt", defaultdict(list)
    show("edges", "costs", "first tree in memory", "as a command", "whole run: seconds", "peak MB", "gap")
    for copies in (1, 10):
        edges = elsewhere(partial(scale.write_woven, asked.data, copies, network, genes))
        for cost in (None, "cost"):
            words = (
                *CYTOMINE,
                "steiner",
                network,
                "--terminals",
                genes,
                *(("--edge-cost", cost) if cost else ()),
            )
            first = apart(partial(scale.first_trees, network, genes, cost, 3 * asked.repeats), asked.cap)
            if isinstance(first, str):
                raise SystemExit(f"The first tree: {first}")
            hasty = min(command((*words, "--time-limit", scale.AT_ONCE)) for _ in range(asked.repeats))
            whole, costs = command((*words, "--json")), "of edges" if cost else "1 per node"
            gap = f"{json.loads(whole.answer)['gap']:.2%}"
            show(f"{edges:,}", costs, f"{first.seconds:.3f}", f"{hasty.seconds:.2f}", *_cost_of(whole), gap)
            rows[costs].append((first.seconds, hasty.seconds))
    for costs, (small, large) in rows.items():
        show("ratio", costs, *(f"{more / less:.1f}" for less, more in zip(small, large, strict=True)))


def _cost_of(run: Run) -> tuple[str, str]:
    return f"{run.seconds:.3f}", f"{run.megabytes:.0f}"


PARTS = {"peers": compare_peers, "commands": time_commands, "scale": time_scale}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--only", default="", metavar="REGEX", help="of the cases' names")
    parser.add_argument("--without", nargs="+", choices=tools.TOOLS, default=[], metavar="TOOL")
    parser.add_argument("--cap", type=float, default=30.0, metavar="S", help="for one run (default: 30)")
    parser.add_argument("--repeats", type=int, default=3)
    asked = parser.parse_args()
    for part in asked.parts:
        with tempfile.TemporaryDirectory() as folder:
            PARTS[part](asked, Path(folder))
        show()


if __name__ == "__main__":
    main()
