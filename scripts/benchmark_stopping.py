"""Measure how promptly whole commands stop, at the time limit and at Ctrl-C.

    python scripts/benchmark_stopping.py DATA [--only REGEX] [--limit S] [--moments S...]

DATA is the folder of reference data. Each case runs once with a short time limit, and once for each moment
at which it is sent Ctrl-C, which needs POSIX. Moments count from when the input has been read.

    own      by how many seconds the answer's `seconds` exceed the limit
    whole    the same for the whole command, from when the input has been read until the process has gone
    Ctrl-C   the seconds until the process has gone: * if it gave no answer, and - if it had finished before

A case misses if it overruns by more than a second plus 10%, if Ctrl-C takes more than a second, or if the
exit status is wrong. Ctrl-C gives no answer while the solver is still loading, nor in `info`.
"""

import argparse
import gzip
import json
import pkgutil
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

_CUE = "The clock starts.\n"
_LONGEST_WAIT = 60
"""Seconds, after which a command that should have stopped is killed."""


class Case(NamedTuple):
    arguments: str
    has_limit: bool = True
    clock: str = "cytomine.solvers.budget:Budget.__init__"
    """The clock starts when this is first called."""
    is_first_run: bool = False


_BIOGRID = "networks/robust_BioGRID_symbol.txt.gz"
_IREF = "networks/iRefIndex_v14_MIScore_interactome_C9.costs.txt.gz --edge-cost cost"
_DLBCL = "networks/dlbcl_heinz_edges.txt.gz --node-table suite/inputs/dlbcl-scores.tsv --score shifted"
_CROHN = "--terminals suite/inputs/iref-gwas-crohn-s-disease.txt"
_CUBE = "made/cube.tsv --terminals made/cube-even.txt"
_LARGE = "made/large.tsv --edge-cost cost"
_PRIZES = "--node-table made/large-prizes.tsv --prize prize"
_CELLS = "conserved/pinnacle-cell-types/networks/*"
_SPECIES = "conserved/biogrid-homologene/*.el* --orthologs conserved/biogrid-homologene/homologene*"

CASES = {
    "steiner-cube": Case(f"steiner {_CUBE}"),
    "steiner-large": Case(f"steiner {_LARGE} --terminals made/large-terminals.txt"),
    "steiner-all-reductions": Case(f"steiner {_IREF} --terminals made/genes.txt --reductions all"),
    "steiner-dreyfus-wagner": Case(
        f"steiner {_IREF} --terminals suite/inputs/iref-covid.txt --method dreyfus-wagner --reductions none"
    ),
    "steiner-klein-ravi": Case(f"steiner {_BIOGRID} --terminals made/genes.txt --method klein-ravi"),
    "steiner-mehlhorn": Case(f"steiner {_LARGE} --terminals made/large-terminals.txt --method mehlhorn"),
    "steiner-directed": Case("steiner made/arcs.tsv --terminals made/cube-even.txt --directed --root n0"),
    "steiner-functions": Case(f"steiner {_CUBE} --functions made/cube-halves.gmt"),
    "steiner-alternatives": Case(f"steiner {_IREF} {_CROHN} --alternatives --next-best 100"),
    "steiner-permutations": Case(f"steiner {_IREF} {_CROHN} --permutations 9999"),
    "ktree-cheapest": Case(f"ktree {_IREF} -k 500"),
    "ktree-heaviest": Case(f"ktree {_DLBCL} -k 300"),
    "ktree-large": Case(f"ktree {_LARGE} -k 1000"),
    "ktree-quotas": Case(
        f"ktree {_IREF} -k 200 --node-table made/types.tsv --at-least 7:type=a --at-least 7:type=b"
    ),
    "ktree-range": Case(f"ktree {_IREF} -k 101-300"),
    "ktree-alternatives": Case(f"ktree {_IREF} -k 5-40 --root TLR4 --alternatives"),
    "ktree-he-singh": Case(f"ktree {_IREF} -k 500 --method he-singh"),
    "ktree-he-singh-at-least": Case(f"ktree {_IREF} -k 500 --method he-singh-at-least"),
    "ktree-shortest-paths": Case(f"ktree {_IREF} -k 2000 --method shortest-paths"),
    "ktree-bonsai": Case(f"ktree {_LARGE} {_PRIZES} -k 1000 --method bonsai"),
    "ktree-tree-dp": Case("ktree made/tree.tsv --edge-cost cost -k 50000 --method tree-dp"),
    "ktree-colour-coding": Case(f"ktree {_DLBCL} -k 20 --method colour-coding"),
    "ktree-shape": Case(f"ktree {_IREF} --shape star:5,6,6,6,6"),
    "module-cube": Case("module made/cube.tsv --node-table made/cube-scores.tsv --score score"),
    "module-large": Case(f"module {_LARGE} {_PRIZES} --count 5"),
    "module-alternatives": Case(
        f"module {_IREF} --node-table suite/inputs/iref-prizes-protein-tf.tsv --prize prize --alternatives"
    ),
    "conserved-low-support": Case(f"conserved {_CELLS} --min-support 10"),
    "conserved-every-pattern": Case(f"conserved {_CELLS} --min-support 50 --top 0"),
    "conserved-indirect": Case(f"conserved {_SPECIES} --min-support 3 --indirect --extract"),
    "conserved-extract": Case(f"conserved {_SPECIES} --min-support 2 --extract"),
    "batch-hard-set": Case("batch made/cube.tsv --sets made/cube-sets.gmt --workers 1"),
    "batch-workers": Case(f"batch {_BIOGRID} --sets genesets/DisGeNET* --workers 2", has_limit=False),
    "info": Case("info made/large.tsv", has_limit=False, clock="cytomine.analyses.info:describe"),
    "start-up": Case(f"ktree {_LARGE} -k 1000", has_limit=False, clock="cytomine.cli.main:run"),
    "compiling": Case(f"steiner {_CUBE}", has_limit=False, is_first_run=True),
}


def make_inputs(data: Path, folder: Path) -> None:
    """A hypercube, whose proofs are out of reach; ten times the human interactome; a long tree; and lists."""
    import numpy as np

    def write(name: str, rows: Iterable[str], header: str = "") -> None:
        (folder / name).write_text(header + "\n".join(rows) + "\n", encoding="utf-8")

    def write_edges(name: str, *columns: Any) -> None:
        rows = zip(*(column.tolist() for column in columns), strict=True)
        write(name, (f"n{u}\tn{v}\t{cost:.4f}" for u, v, cost in rows), "source\ttarget\tcost\n")

    random, corners = np.random.default_rng(0), range(1 << 10)
    arcs = [(corner, corner ^ 1 << bit) for corner in corners for bit in range(10)]
    even = [f"n{corner}" for corner in corners if corner.bit_count() % 2 == 0]
    write("arcs.tsv", (f"n{u}\tn{v}" for u, v in arcs), "source\ttarget\n")
    write("cube.tsv", (f"n{u}\tn{v}" for u, v in arcs if u < v), "source\ttarget\n")
    write("cube-even.txt", even)
    write("cube-scores.tsv", (f"n{at}\t{(-1) ** at.bit_count()}" for at in corners), "name\tscore\n")
    write("cube-halves.gmt", ["\t".join(["low", "", *even[:256]]), "\t".join(["high", "", *even[256:]])])
    write("cube-sets.gmt", ["easy\t\tn0\tn3", "\t".join(["hard", "", *even])])

    nodes, edges = 200_000, 2_500_000
    weights = np.arange(20.0, nodes + 20) ** -0.75
    ends = random.choice(nodes, (2, edges), p=weights / weights.sum())
    write_edges("large.tsv", *ends, random.uniform(0.1, 1, edges))
    chosen = random.permutation(np.unique(ends))[:2000].tolist()
    write("large-terminals.txt", (f"n{node}" for node in chosen))
    write("large-prizes.tsv", (f"n{node}\t{random.uniform(0, 2):.4f}" for node in chosen), "name\tprize\n")
    children = np.arange(1, nodes)
    parents = np.maximum(0, children - random.integers(1, 50, nodes - 1))
    write_edges("tree.tsv", parents, children, random.uniform(0.1, 1, nodes - 1))

    with gzip.open(data / _IREF.split()[0], "rt", encoding="utf-8") as lines:
        genes = random.permutation(sorted({line.split()[0] for line in lines})).tolist()
    write("genes.txt", genes[:3000])
    write("types.tsv", (f"{gene}\t{'ab'[at % 2]}" for at, gene in enumerate(genes[:400])), "name\ttype\n")


def command_of(case: Case, data: Path, made: Path) -> list[str]:
    def expanded(word: str) -> list[str]:
        if "/" not in word:
            return [word]
        paths = made.glob(word.removeprefix("made/")) if word.startswith("made/") else data.glob(word)
        return sorted(map(str, paths)) or sys.exit(f"{data} has no {word}.")

    return [part for word in case.arguments.split() for part in expanded(word)] + ["--json"]


def probe(clock: str, scratch: str, *arguments: str) -> int:
    """Be the command, and say when its clock starts. No batch may resume an earlier one."""
    path, _, name = clock.replace(":", ".").rpartition(".")
    owner = pkgutil.resolve_name(path)
    original: Callable[..., Any] = getattr(owner, name)

    def announced(*given: Any, **named: Any) -> Any:
        setattr(owner, name, original)
        print(_CUE, end="", file=sys.stderr, flush=True)
        return original(*given, **named)

    setattr(owner, name, announced)
    if arguments[0] == "batch":
        mock.patch("cytomine.files.journal.journal_folder", lambda: Path(scratch)).start()
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    sys.argv[1:] = arguments
    status: int = pkgutil.resolve_name("cytomine.cli.main:run")()
    return status


class Run(NamedTuple):
    status: int
    seconds: float
    """Until the process had gone: from Ctrl-C if it got that, and otherwise from the start of the clock."""
    got_ctrl_c: bool
    answer: dict[str, Any] | None
    messages: str


def run(case: Case, command: Sequence[str], moment: float | None = None) -> Run:
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as output:
        with (
            mock.patch.dict("os.environ", {"CYTOMINE_CACHE_DIR": scratch} if case.is_first_run else {}),
            subprocess.Popen(
                [sys.executable, __file__, "--probe", case.clock, scratch, *command],
                stdout=output,
                stderr=subprocess.PIPE,
                text=True,
            ) as process,
        ):
            assert process.stderr
            messages = ""
            while (line := process.stderr.readline()) not in (_CUE, ""):
                messages += line
            started, got_ctrl_c = time.monotonic(), False
            if moment is not None:
                time.sleep(moment)
                if got_ctrl_c := process.poll() is None:
                    started = time.monotonic()
                    process.send_signal(signal.SIGINT)
            try:
                messages += process.communicate(timeout=_LONGEST_WAIT)[1]
            except subprocess.TimeoutExpired:
                process.kill()
        seconds = time.monotonic() - started
        output.seek(0)
        try:
            answer = json.load(output)
        except ValueError:
            answer = None
    return Run(process.returncode, seconds, got_ctrl_c, answer, messages)


def measure(case: Case, command: list[str], limit: float, moments: Sequence[float]) -> tuple[str, list[str]]:
    """The figures, and what is amiss."""
    cells, misses = ["", ""], []
    if case.has_limit:
        timed = run(case, [*command, "--time-limit", str(limit)])
        if "Compiling" in timed.messages:
            timed = run(case, [*command, "--time-limit", str(limit)])
        if timed.status or timed.answer is None:
            return "", [f"exit status {timed.status}: {timed.messages.strip()[-300:]}"]
        overruns = [timed.answer["seconds"] - limit, timed.seconds - limit]
        cells = [f"{seconds:+.2f} " for seconds in overruns]
        if max(overruns) > 1 + 0.1 * limit:
            misses.append("the time limit")
    for moment in moments:
        stopped = run(case, command, moment)
        is_finished = stopped.status == 0 or (stopped.status == -signal.SIGINT and stopped.answer)
        if is_finished and (not stopped.got_ctrl_c or stopped.seconds < 0.2):
            cells.append("- ")
            continue
        cells.append(f"{stopped.seconds:.2f}{' ' if stopped.answer else '*'}")
        if stopped.status != 130 or "Traceback" in stopped.messages:
            misses.append(f"exit status {stopped.status} at {moment} s: {stopped.messages.strip()[-300:]}")
        elif stopped.seconds > 1:
            misses.append(f"Ctrl-C at {moment} s")
    return "".join(f"{cell:>8}" for cell in cells), misses


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", metavar="REGEX", default="", help="the cases whose names match")
    parser.add_argument("--limit", metavar="S", type=float, default=1.5)
    parser.add_argument("--moments", metavar="S", type=float, nargs="*", default=[0.1, 0.7, 1.4])
    arguments = parser.parse_args()
    cases = {name: case for name, case in CASES.items() if re.search(arguments.only, name)}
    heads = ["own ", "whole ", *(f"{moment:g} s " for moment in arguments.moments)]
    print(f"{'':26}{f'limit {arguments.limit:g} s ':>16}{'Ctrl-C':>9}")
    print(f"{'case':26}" + "".join(f"{head:>8}" for head in heads))
    missed = 0
    with tempfile.TemporaryDirectory() as made:
        make_inputs(arguments.data, Path(made))
        for name, case in cases.items():
            command = command_of(case, arguments.data, Path(made))
            figures, misses = measure(case, command, arguments.limit, arguments.moments)
            print(f"{name:26}{figures}" + f"  missed: {'; '.join(misses)}" * bool(misses), flush=True)
            missed += bool(misses)
    print(f"{len(cases) - missed} of {len(cases)} cases stop in time.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(probe(*sys.argv[2:]) if sys.argv[1:2] == ["--probe"] else main())
