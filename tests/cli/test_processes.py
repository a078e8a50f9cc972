"""What only a separate process can show: imports, the cache, signals and hash seeds."""

import json
import os
import signal
import subprocess
import sys

import pytest

from cytomine.cli import demo
from tests.solvers.instances import covering, hypercube

COMMAND = [sys.executable, "-m", "cytomine"]
QUESTION = ["steiner", str(demo.NETWORK), "--terminals", "EGFR,TP53,MYC", "--json"]


def run(*arguments, status=0, **variables):
    done = subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, env=os.environ | variables)
    assert done.returncode == status, done.stderr
    return done


def interrupted(*arguments, cue, **variables):
    """The exit status and JSON of a run that gets Ctrl-C once its progress shows the cue."""
    with subprocess.Popen(
        [*COMMAND, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | variables,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job ignores it.
    ) as process:
        assert any(cue in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.communicate()[0])
    return process.returncode, answer


def question_about(case, folder):
    (folder / "net.tsv").write_text("source\ttarget\n" + "".join(f"n{u}\tn{v}\n" for u, v, _ in case.edges))
    return [
        "steiner",
        str(folder / "net.tsv"),
        "--terminals",
        ",".join(f"n{t}" for t in case.terminals),
        "--json",
    ]


def imports_of(*arguments, status=0):
    return {
        line.rpartition("|")[2].strip()
        for line in run(*arguments, status=status, PYTHONPROFILEIMPORTTIME="1").stderr.splitlines()
    }


def test_heavy_libraries_are_imported_only_when_needed():
    heavy = {"numpy", "numba", "highspy", "networkx", "requests", "py4cytoscape"}
    heavy |= {"cytomine.cytoscape", "cytomine.panel"}
    assert "cytomine.conservation" not in imports_of(*QUESTION)
    assert imports_of("--help") & heavy == set()
    assert imports_of("info", str(demo.NETWORK)) & heavy == {"numpy"}
    assert imports_of("ktree", str(demo.NETWORK), "-k", "999", status=2) & heavy == {"numpy"}
    assert imports_of("conserved", str(demo.NETWORK), status=2) & heavy == {"numpy"}
    assert imports_of(*QUESTION) & heavy <= {"numpy", "numba", "highspy"}
    assert "numba.np.linalg" not in imports_of(*QUESTION), "kernels are loaded without the compiler"


needs_signals = pytest.mark.skipif(
    sys.platform == "win32", reason="a signal cannot be sent to one process there"
)


@needs_signals
def test_the_first_run_fills_the_cache_and_damage_to_it_is_mended(tmp_path):
    cache = tmp_path / "cache"
    assert (
        "Compiling"
        in run("steiner", str(demo.NETWORK), "--terminals", "TP53", CYTOMINE_CACHE_DIR=str(cache)).stderr
    )
    compiled = {file: file.stat().st_mtime_ns for file in cache.glob("*/*")}
    later = run(*question_about(covering(1, ("zero", "unit")), tmp_path), CYTOMINE_CACHE_DIR=str(cache))
    assert "Compiling" not in later.stderr
    assert compiled and compiled == {file: file.stat().st_mtime_ns for file in cache.glob("*/*")}

    hard = question_about(hypercube(7), tmp_path)
    status, answer = interrupted(*hard, cue="a further part", CYTOMINE_CACHE_DIR=str(cache))
    assert (status, answer["status"]) == (130, "feasible")

    smallest = min(compiled, key=lambda file: file.stat().st_size)
    smallest.write_bytes(smallest.read_bytes()[:100])
    mended = run(*QUESTION, CYTOMINE_CACHE_DIR=str(cache))
    assert json.loads(mended.stdout)["status"] == "optimal" and smallest.stat().st_size > 100


def test_it_runs_where_no_cache_can_be_written(tmp_path):
    (tmp_path / "file").touch()
    done = run(*QUESTION, CYTOMINE_CACHE_DIR=str(tmp_path / "file" / "cache"))
    assert json.loads(done.stdout)["status"] == "optimal" and "CYTOMINE_CACHE_DIR" in done.stderr


def test_the_hash_seed_does_not_change_the_tree(tmp_path):
    question = question_about(covering(1, ("zero", "unit"), connectors=25, terminals=50), tmp_path)
    answers = [json.loads(run(*question, PYTHONHASHSEED=seed).stdout) for seed in "123"]
    assert all(answer["status"] == "optimal" and answer["edges"] == answers[0]["edges"] for answer in answers)


@needs_signals
def test_ctrl_c_prints_and_saves_the_best_tree(tmp_path):
    question = question_about(hypercube(8), tmp_path)
    status, answer = interrupted(*question, "--out", str(tmp_path / "tree.json"), cue="gap")
    assert (status, answer["status"], answer["interrupted"]) == (130, "feasible", True)
    assert answer["bound"] < answer["objective"]
    assert json.loads((tmp_path / "tree.json").read_text()) == answer


@pytest.mark.parametrize("command", ["steiner", "ktree", "module", "conserved-(species|cell-types-78)"])
def test_the_known_answers_on_real_interactomes(shared, command):
    """Less the two longest lists of patterns, which take most of a minute to check."""
    suite = shared / "data" / "suite" / "interactomes.tsv"
    checker = [
        sys.executable,
        str(shared / "tools" / "check_answers.py"),
        str(suite),
        "--only",
        f"^{command}",
    ]
    done = subprocess.run(
        [*checker, "--command", f"'{sys.executable}' -m cytomine"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
