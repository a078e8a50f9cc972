"""Time `alternatives=True` against solving afresh without each node, and check that both find the same.

    python scripts/benchmark_alternatives.py DATA [--only REGEX]

DATA is the folder that holds `networks` and `suite`. Each case runs once, with the network read and the
kernels loaded. The fresh solves give the verdicts and losses alone, and no stand-ins or next best answers.
"""

import argparse
import csv
import logging
import math
import os
import re
import shlex
import statistics
from collections import defaultdict
from dataclasses import fields, replace
from functools import cache, partial
from pathlib import Path

from comparison.measuring import best_time

import cytomine
from cytomine.analyses.options import TreeOptions
from cytomine.asking import analyse
from cytomine.cli.parser import build_parser


def fresh_losses(network: cytomine.Network, options: TreeOptions, best: cytomine.Tree) -> list[float | None]:
    """None where the fresh solve ends without a proof."""
    losses: list[float | None] = []
    for node in best.without or ():
        try:
            other = analyse(network, replace(options, forbid=[node]))
        except cytomine.InputError:
            losses.append(math.inf)
            continue
        is_split = len(other.nodes) - len(other.edges) > len(best.nodes) - len(best.edges)
        loss = abs(other.objective - best.objective) if other.status == "optimal" else None
        losses.append(math.inf if is_split else loss)
    return losses


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", default="", metavar="REGEX", help="of the cases' names")
    arguments = parser.parse_args()
    logging.disable()
    os.chdir(arguments.data)
    with Path("suite/interactomes.tsv").open() as suite:
        cases = [case for case in csv.DictReader(suite, delimiter="\t") if case["kind"] != "patterns"]

    read, ratios = cache(cytomine.read_network), defaultdict(list)
    print("case\tnodes\tessential\tfinished\tseconds\twith next best\tafresh\ttime ratio")
    for case in (case for case in cases if re.search(arguments.only, case["id"])):
        flags = build_parser().parse_args(shlex.split(case["arguments"]))
        options = flags.options(**{field.name: getattr(flags, field.name) for field in fields(flags.options)})
        network, asked = read(flags.network), replace(options, alternatives=True)
        analyse(network, asked)  # Loads the kernels.
        in_full, best = best_time(partial(analyse, network, asked), 1)
        ours, _ = best_time(partial(analyse, network, replace(asked, next_best=0)), 1)
        first, _ = best_time(partial(analyse, network, options), 1)
        afresh, losses = best_time(partial(fresh_losses, network, options, best), 1)
        omissions = best.without or {}
        for (node, omission), loss in zip(omissions.items(), losses, strict=True):
            is_proven = loss is not None and omission.loss == omission.least_loss
            if is_proven and not math.isclose(
                omission.least_loss, loss or 0.0, abs_tol=1e-8 * best.objective
            ):
                raise SystemExit(f"{case['id']}: without {node} the loss is {loss}, not {omission.loss}.")
        ratios[options.analysis].append(ratio := ours / (first + afresh))
        essential = sum(omission.is_essential is True for omission in omissions.values())
        is_finished = best._alternatives is not None and best._alternatives.is_finished
        times = f"{ours:.2f}\t{in_full:.2f}\t{first + afresh:.2f}\t{ratio:.2f}"
        print(f"{case['id']}\t{len(omissions)}\t{essential}\t{is_finished}\t{times}", flush=True)
    for analysis, own in ratios.items():
        print(f"{analysis}: geometric mean of the time ratios {statistics.geometric_mean(own):.2f}")


if __name__ == "__main__":
    main()
