"""Time a whole `cytomine batch` command with one worker and with more, and check that the tables agree.

    python scripts/benchmark_workers.py NETWORK SETS [--workers N] [more flags of batch]

Run the batch once before, so that the kernels are compiled.
"""

import argparse
import csv
import io
import subprocess
import sys
from functools import partial

from comparison.measuring import best_time


def table(flags: list[str], workers: int) -> list[dict[str, str]]:
    """Without the seconds of each set."""
    command = [sys.executable, "-m", "cytomine", "batch", *flags, "--workers", str(workers)]
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True)
    return [{**row, "seconds": ""} for row in csv.DictReader(io.StringIO(done.stdout), delimiter="\t")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("network")
    parser.add_argument("sets")
    parser.add_argument("--workers", type=int, default=2)
    arguments, more = parser.parse_known_args()

    flags = [arguments.network, "--sets", arguments.sets, *more]
    shared, rows = best_time(partial(table, flags, arguments.workers), 1)
    alone, same_rows = best_time(partial(table, flags, 1), 1)
    if rows != same_rows:
        raise SystemExit("The tables differ.")
    proven = sum(row["status"] == "optimal" for row in rows)
    print(f"{len(rows)} sets, {proven} proven optimal. One worker: {alone:.1f} s.")
    print(f"{arguments.workers} workers: {shared:.1f} s, which is {alone / shared:.2f} times as fast.")


if __name__ == "__main__":
    main()
