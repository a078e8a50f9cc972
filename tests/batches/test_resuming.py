import itertools
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import cytomine
from cytomine.analyses.connecting import Connector
from cytomine.analyses.workers.crew import Crew
from cytomine.files.journal import Journal
from tests.batches.conftest import rows_in

DYING = """
import itertools, os, pathlib, sys
from cytomine.analyses.connecting import Connector
from cytomine.cli.main import main
from cytomine.files import journal

journal.journal_folder = lambda: pathlib.Path("journals")
calls, solve = itertools.count(), Connector.solve
Connector.solve = lambda *given: os._exit(9) if next(calls) == 4 else solve(*given)
main(["batch", "net.tsv", "--sets", "sets.gmt", "--workers", "1", "--out", "table.tsv"])
"""


@pytest.fixture
def solver(monkeypatch):
    """Counts the sets that it starts on, and raises a signal amid the one that `stop_at` names."""

    class Solver:
        started, signals = 0, {}

        def stop_at(self, number, by=signal.SIGINT):
            self.started, self.signals = 0, {number: by}

    def solve(*given, solve=Connector.solve):
        spy.started += 1
        if by := spy.signals.pop(spy.started, None):
            signal.raise_signal(by)
        return solve(*given)

    spy, before = Solver(), signal.signal(signal.SIGINT, signal.default_int_handler)
    monkeypatch.setattr(Connector, "solve", solve)
    yield spy
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("by", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_batch_gives_its_table_and_resumes(run, solver, journals, files, by):
    whole = rows_in(run("--alternatives")[1])
    solver.stop_at(3, by)
    status, _, said = run("--alternatives", "--out", "table.tsv")
    partial = rows_in(Path("table.tsv").read_text())
    assert (status, partial[:2]) == (130, whole[:2])
    assert {(row["status"], row["objective"]) for row in partial[2:]} == {("unfinished", "")}
    assert "Kept 2 finished sets. To resume, run the same batch again" in said

    solver.started = 0
    status, table, said = run("--alternatives")
    assert (status, rows_in(table), solver.started) == (0, whole, 4)
    assert "kept 2 of 6 sets" in said
    assert not list(journals.iterdir())
    assert {path.name for path in files.iterdir()} == {"journals", "net.tsv", "sets.gmt", "table.tsv"}


def test_a_batch_that_died_resumes(run, solver, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(cytomine.__file__).parents[1]))
    assert subprocess.run([sys.executable, "-c", DYING], check=False, timeout=300).returncode == 9
    assert not Path("table.tsv").exists()
    resumed = rows_in(run()[1])
    assert solver.started == 2
    assert resumed == rows_in(run()[1])


def test_a_file_is_not_replaced_by_a_table_of_nothing(run, solver):
    Path("table.tsv").write_text("earlier")
    solver.stop_at(1)
    status, _, said = run("--out", "table.tsv")
    assert (status, Path("table.tsv").read_text()) == (130, "earlier")
    assert "No set was finished" in said


def test_an_unfinished_table_replaces_no_file_and_waits_for_no_tree(run, solver):
    Path("table.tsv").write_text("earlier")
    solver.stop_at(3)
    status, _, said = run("--out", "table.tsv", "--out", "table.json")
    assert (status, Path("table.tsv").read_text()) == (130, "earlier")
    assert "table.tsv is left as it was" in said
    assert Path("table.unfinished.tsv").read_text().count("optimal") == 2
    stored = cytomine.read_result("table.json")
    assert (stored.interrupted, stored.rows[1]["status"], len(stored.trees)) == (True, "optimal", 0)


@pytest.mark.parametrize(("limit", "solved"), [("0", 4), ("99", 6)])
def test_sets_that_the_time_cut_short_are_kept_only_for_the_same_limit(run, solver, limit, solved):
    solver.stop_at(3)
    run("--alternatives", "--time-limit", "0")
    solver.started = 0
    resumed = rows_in(run("--alternatives", "--time-limit", limit)[1])
    assert solver.started == solved
    assert resumed == rows_in(run("--alternatives", "--time-limit", limit)[1])


@pytest.mark.parametrize("failing", [3, 4], ids=["tree", "random list"])
def test_only_the_work_that_failed_is_done_again(run, solver, journals, monkeypatch, failing):
    def solve(*given, solve=Connector.solve):
        if next(calls) == failing:
            raise MemoryError
        return solve(*given)

    calls = itertools.count(1)
    monkeypatch.setattr(Connector, "solve", solve)
    status, table, _ = run("--permutations", "1")
    assert (status, table.count("Out of memory")) == (0, 1)
    solver.started = 0
    assert "Out of memory" not in run("--permutations", "1")[1]
    assert (solver.started, list(journals.iterdir())) == (2, [])


@pytest.mark.parametrize("change", ["seed", "source"])
def test_other_random_lists_or_another_cytomine_start_afresh(run, solver, monkeypatch, change):
    solver.stop_at(5)
    assert "Kept 2" in run("--permutations", "1")[2]
    if change == "source":
        monkeypatch.setattr("cytomine.analyses.batches.setting.edition", lambda: "later")
    assert "Resuming" not in run("--permutations", "1", "--seed", str(int(change == "seed")))[2]


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        ({"workers": None}, True),
        ({"hub_penalty": 0.1}, False),
        ({"edge_cost": "length"}, False),
        ({"forbid": "GEN0"}, False),
        ({"time_limit": 99}, True),
        ({"alternatives": True}, False),
        ({"permutations": 1}, False),
        ({"root": "GEN0"}, False),
        ({"method": "mehlhorn"}, False),
    ],
)
def test_only_the_same_question_resumes(files, solver, caplog, change, kept):
    solver.stop_at(3)
    assert cytomine.steiner_batch("net.tsv", "sets.gmt", workers=1).interrupted
    assert not cytomine.steiner_batch("net.tsv", "sets.gmt", **{"workers": 1} | change).interrupted
    assert ("Resuming" in caplog.text) == kept


@pytest.mark.parametrize(
    ("file", "old", "new", "solved"),
    [("sets.gmt", "number 0\t", "number 0\tGEN1\t", 3), ("net.tsv", "GEN60\t", "GEN59\t", 6)],
)
def test_a_changed_file_reuses_nothing_stale(run, solver, file, old, new, solved):
    solver.stop_at(5)
    run()
    Path(file).write_text(Path(file).read_text().replace(old, new))
    solver.started = 0
    resumed = rows_in(run()[1])
    assert solver.started == solved
    assert resumed == rows_in(run()[1])


def test_another_batch_leaves_the_journal_alone(run, solver):
    solver.stop_at(3)
    run()
    Path("other.gmt").write_text("X\tna\tGEN1\tGEN20\n")
    assert run(sets="other.gmt")[0] == 0
    assert "kept 2 of 6" in run()[2]


def test_the_work_outlasts_a_table_that_cannot_be_saved(run, solver, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("cytomine.files.results._replace", full_disk)
        assert run("--out", "table.tsv")[0] == 2
    assert (run("--out", "table.tsv")[0], solver.started) == (0, 6)


def test_the_work_outlasts_the_workers(run, monkeypatch):
    def give_up(*given, run=Crew.run):
        yield from itertools.islice(run(*given), 2)
        raise cytomine.InputError("The cluster has gone.")

    with monkeypatch.context() as patch:
        patch.setattr(Crew, "run", give_up)
        status, _, said = run()
    assert (status, "Kept 2 finished sets" in said, "has gone" in said) == (2, True, True)
    assert "kept 2 of 6" in run()[2]


def test_an_unwritable_place_gives_one_warning(run, solver, journals):
    journals.write_text("a file is in the way")
    solver.stop_at(4)
    status, table, said = run()
    assert (status, table.count("optimal"), said.count("cannot resume")) == (130, 3, 1)
    assert "To resume" not in said


def reopened():
    return Journal("j", pytest.fail)


def written(entries):
    journal = reopened()
    for key, entry in entries.items():
        journal.add(key, entry)
    journal.close()


def test_a_torn_line_loses_only_itself(journals):
    written({"a": b"first", "b": b"second"})
    whole = (journals / "j.journal").read_bytes()
    for length, padding in itertools.product(range(whole.rindex(b"\n"), len(whole), 3), (b"", b"\0\0")):
        (journals / "j.journal").write_bytes(whole[:length] + padding)
        written({"c": b"third"})
        assert reopened().entries == {"a": b"first", "c": b"third"}


def test_two_runs_share_a_journal_and_one_may_remove_it():
    one, other = reopened(), reopened()
    for journal, key in ((one, "a"), (other, "b"), (one, "c")):
        journal.add(key, key.encode())
    assert reopened().entries == {"a": b"a", "b": b"b", "c": b"c"}
    other.close()
    other.remove()
    one.close()
    assert reopened().entries == {"a": b"a", "c": b"c"}
