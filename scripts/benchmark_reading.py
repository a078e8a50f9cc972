"""Time `cytomine.read_network` against `pandas.read_csv` on large edge lists, and give their peak memory.

    python scripts/benchmark_reading.py [FILE...] [--rows N]

Without files it makes up networks the size of human STRING, saved in several ways, in a temporary folder.
Each reading has a process of its own, and the best of the repeats counts. Imports are not timed. cytomine's
time includes every edge column, which it would otherwise leave until it is needed. Needs Linux or macOS.
"""

import argparse
import gzip
import multiprocessing
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
from comparison.measuring import peak_megabytes

PROTEINS = 19_600
_ROWS_AT_ONCE = 500_000


class Shape(NamedTuple):
    header: str
    row: str
    name: Callable[[int], str] = "9606.ENSP{:011}".format


def symbol(number: int) -> str:
    return f"{'GENES'[: 2 + number % 4]}{number}"


SHAPES = {
    "string.txt": Shape("protein1 protein2 combined_score\n", "{} {} {}\n"),
    "string.txt.gz": Shape("protein1 protein2 combined_score\n", "{} {} {}\n"),
    "quoted-crlf.csv": Shape('\ufeff"from","to","score"\r\n', '"{}","{}",{}\r\n'),
    "symbols.tsv": Shape("source\ttarget\tweight\n", "{}\t{}\t0.{}\n", symbol),
    "symbols.sif": Shape("", "{}\tpp\t{}\n", symbol),
    "numbers.csv": Shape("source,target,weight\n", "{},{},{}\n", str),
}


class Reading(NamedTuple):
    seconds: float
    megabytes: float
    rows: int


def make_up(path: Path, shape: Shape, rows: int) -> None:
    rng = np.random.default_rng(1)
    ids = rng.choice(500_000, PROTEINS, replace=False).tolist()
    names = np.array(list(map(shape.name, ids)))
    weights = rng.lognormal(0, 0.7, PROTEINS)
    with gzip.open(path, "wb", compresslevel=1) if path.suffix == ".gz" else path.open("wb") as file:
        file.write(shape.header.encode())
        for start in range(0, rows, _ROWS_AT_ONCE):
            count = min(_ROWS_AT_ONCE, rows - start)
            sources, targets = rng.choice(PROTEINS, (2, count), p=weights / weights.sum())
            scores = np.minimum(999, 150 + rng.exponential(120, count).astype(int))
            columns = (names[np.sort(sources)].tolist(), names[targets].tolist(), scores.tolist())
            file.write("".join(map(shape.row.format, *columns)).encode())


def made_up(rows: int) -> Iterator[Path]:
    for name, shape in SHAPES.items():
        with tempfile.TemporaryDirectory() as folder:
            with fresh_process() as process:
                process.submit(make_up, Path(folder, name), shape, rows).result()
            yield Path(folder, name)


def with_cytomine(path: Path) -> Reading:
    from cytomine import read_network

    started = time.perf_counter()
    network = read_network(path)
    dict(network.edge_columns)
    return Reading(time.perf_counter() - started, peak_megabytes(), network.edge_count)


def with_pandas(path: Path) -> Reading:
    import pandas

    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as file:
        separator = max("\t, ", key=file.readline().count)
    started = time.perf_counter()
    table = pandas.read_csv(path, sep=separator, header=None if ".sif" in path.suffixes else 0)
    return Reading(time.perf_counter() - started, peak_megabytes(), len(table))


def fresh_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="edge lists with a header")
    parser.add_argument("--rows", type=int, default=12_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()

    print("file\tMB\trows\tseconds\tpeak MB\tpandas seconds\tpandas peak MB\ttime ratio")
    for path in arguments.files or made_up(arguments.rows):
        readings = []
        for read in (with_cytomine, with_pandas) * arguments.repeats:
            with fresh_process() as process:
                readings.append(process.submit(read, path).result())
        ours, theirs = min(readings[::2]), min(readings[1::2])
        if ours.rows != theirs.rows:
            sys.exit(f"{path}: cytomine read {ours.rows:,} rows, and pandas {theirs.rows:,}.")
        both = "\t".join(f"{reading.seconds:.1f}\t{reading.megabytes:.0f}" for reading in (ours, theirs))
        size = path.stat().st_size / 2**20
        print(
            f"{path.name}\t{size:.0f}\t{ours.rows}\t{both}\t{ours.seconds / theirs.seconds:.2f}", flush=True
        )


if __name__ == "__main__":
    main()
