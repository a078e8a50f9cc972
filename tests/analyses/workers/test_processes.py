import logging
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import pytest

from cytomine.analyses.workers import cores, local
from cytomine.analyses.workers.crew import Crew, Failure
from cytomine.analyses.workers.jobs import Order, Withdrawn
from cytomine.analyses.workers.packing import packed
from cytomine.analyses.workers.process import Process
from cytomine.analyses.workers.roster import Roster
from cytomine.solvers.budget import Budget
from tests.analyses.workers import tasks
from tests.analyses.workers.tasks import is_running, marks, until

ROOT = Path(__file__).resolve().parents[3]


def script(folder, text, **options):
    """It has no guard for `__main__`."""
    (folder / "script.py").write_text(
        "from cytomine.analyses.workers.crew import Crew\n"
        "from cytomine.solvers.budget import Budget\n"
        "from tests.analyses.workers import tasks\n" + text
    )
    return subprocess.Popen(
        [sys.executable, str(folder / "script.py")],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        **options,
    )


@pytest.mark.parametrize("crew", [Crew(1), Crew()])
def test_little_work_stays_in_this_process(crew):
    assert list(crew.run(tasks.own_pid, 0, range(20), Budget())) == [(at, os.getpid()) for at in range(20)]


def test_shared_data_reaches_each_worker_once(tmp_path):
    results = list(Crew(2).run(tasks.meet, tasks.Traced(tmp_path), range(20_000), Budget()))
    assert sorted((at, job) for at, (job, _) in results) == [(at, at) for at in range(20_000)]
    workers = {pid for _, (_, pid) in results}
    assert len(workers) == 2
    assert sorted(marks(tmp_path, "arrival")) == sorted(workers)
    assert not any(map(psutil.pid_exists, workers))


def test_workers_take_over_by_default_once_they_pay(monkeypatch):
    monkeypatch.setattr(local, "usable_cores", lambda: 2)
    seen = []
    for _, pid in Crew().run(tasks.own_pid, 0.02, range(100_000), Budget(60)):
        seen.append(pid)
        if len(set(seen)) == 3:
            break
    assert seen[0] == os.getpid()
    assert len(set(seen)) == 3


@pytest.mark.parametrize(
    ("waiting", "seconds_each", "seconds_left", "processes"),
    [
        (200, 0.004, math.inf, 1),
        (446, 0.13, math.inf, 8),
        (40, 0.1, math.inf, 3),
        (2, 30, math.inf, 3),
        (0, 30, math.inf, 1),
        (446, 0.13, 1, 1),
    ],
)
def test_how_many_processes_pay(waiting, seconds_each, seconds_left, processes):
    assert local.worth_hiring(waiting, seconds_each, seconds_left, cores=8) == processes


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs affinity masks")
def test_cores_are_those_that_the_process_may_use():
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(before)})
    try:
        assert cores.usable_cores() == 1
    finally:
        os.sched_setaffinity(0, before)


@pytest.mark.parametrize(
    ("files", "count"),
    [
        ({}, 64),
        ({"cpu.max": "max 100000"}, 64),
        ({"cpu.max": "250000 100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
    ],
)
def test_a_containers_quota_limits_the_cores_and_the_workers(tmp_path, monkeypatch, caplog, files, count):
    (tmp_path / "cpu").mkdir()
    for name, content in files.items():
        (tmp_path / name).write_text(content + "\n")
    monkeypatch.setattr(cores, "_CGROUP", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert [Crew.as_asked(asked, None).workers for asked in (None, count, 1000)] == [None, count, count]
    [warning] = caplog.messages
    assert warning.startswith(f"--workers is 1000, but only {count} core")


def test_jobs_are_drawn_only_as_needed():
    class Endless(Sequence):
        furthest = 0

        def __len__(self):
            return 10**12

        def __getitem__(self, at):
            self.furthest = max(self.furthest, at)
            return at

    jobs = Endless()
    results = Crew(2).run(tasks.multiply, 2, jobs, Budget())
    assert all(result == 2 * at for _, (at, result) in zip(range(5_000), results, strict=False))
    results.close()
    assert jobs.furthest < 1_000_000


def test_bad_jobs_fail_alone_and_as_in_one_process(tmp_path, capfd):
    errors = ["refuses", "raises", "exits"]
    jobs = [*range(300), "dies once", 0, "dies", "prints", "unpicklable", *errors, *range(300)]
    results = dict(Crew(2).run(tasks.misbehave, tmp_path, jobs, Budget()))
    failures = {jobs[at]: result.message for at, result in results.items() if isinstance(result, Failure)}
    assert len(results) == len(jobs)
    assert all(results[at] == job for at, job in enumerate(jobs) if job not in failures)
    assert "died 3 times (exit status 9)" in failures.pop("dies")
    assert "cannot pickle" in failures.pop("unpicklable")
    alone = Crew(1).run(tasks.misbehave, tmp_path, errors, Budget())
    assert failures == {errors[at]: failure.message for at, failure in alone}
    assert failures["refuses"] == "No such gene."
    assert failures["raises"].endswith("KeyError: 3")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("kind", [np.int32, np.int64, np.float64, np.bool_])
def test_arrays_arrive_as_fast_and_writable_as_they_left(kind):
    array = pickle.loads(packed(np.ones(3, kind)))
    assert array.dtype is np.dtype(kind)
    assert array.flags.writeable
    assert array.tolist() == [1, 1, 1]


def test_only_a_job_that_was_alone_is_blamed():
    roster = Roster("abcd")
    assert not roster.blame(roster.take(3).positions)
    assert roster.take(3).jobs == ["a"]
    assert [roster.blame(roster.take(3).positions) for _ in range(3)] == [False, False, True]
    assert [roster.take(3).jobs for _ in range(3)] == [["c"], ["d"], []]


def test_a_worker_that_dies_while_idle_blames_no_job():
    worker = Process(packed((tasks.multiply, 2)))
    worker.start()
    worker.stop()
    with pytest.raises(Withdrawn):
        worker.ask(Order(packed([1]), 60, 60))
    worker.release()


@pytest.mark.parametrize("ending", ["interrupt", "deadline", "close", "raise"])
def test_no_worker_outlives_the_run(tmp_path, ending):
    budget = Budget(tasks.NEVER / 2)
    workers = []

    def consume():
        for at, _ in Crew(2).run(tasks.hang_after_first, tmp_path, range(9), budget):
            assert at == 0
            until(lambda: len(marks(tmp_path, "hanging")) == 2)
            workers.extend(marks(tmp_path, "hanging"))
            if ending == "close":
                break
            if ending == "raise":
                raise ZeroDivisionError
            end = budget.interrupt if ending == "interrupt" else lambda: setattr(budget, "_deadline", 0)
            threading.Timer(0.1, end).start()

    with ThreadPoolExecutor() as elsewhere:
        error = elsewhere.submit(consume).exception(60)
    assert isinstance(error, ZeroDivisionError) if ending == "raise" else error is None
    assert len(workers) == 2
    until(lambda: not any(map(psutil.pid_exists, workers)))


def test_a_worker_has_the_callers_time_and_one_thread():
    budget = Budget(500)
    [(_, (seconds_left, blas, highs))] = Crew(2).run(tasks.time_and_threads, None, [0], budget)
    assert budget.seconds_left - 1 < seconds_left < 500
    assert (blas, highs) == ("1", "kError")


def test_workers_end_with_a_killed_caller(tmp_path):
    text = f"list(Crew(2).run(tasks.hang_after_first, {str(tmp_path)!r}, [1, 2], Budget()))"
    with script(tmp_path, text) as caller:
        try:
            until(lambda: len(marks(tmp_path, "hanging")) == 2)
        finally:
            caller.kill()
    until(lambda: not any(map(is_running, marks(tmp_path, "hanging"))))


def test_workers_ignore_ctrl_c():
    assert list(Crew(2).run(tasks.interrupt_itself, None, ["unharmed"], Budget())) == [(0, "unharmed")]


def test_a_script_needs_no_guard_and_may_be_a_daemon(tmp_path):
    (tmp_path / "work").mkdir()
    for name in ("signal", "random", "queue", "cytomine"):
        (tmp_path / "work" / f"{name}.py").write_text("raise SystemExit")
    text = (
        "import multiprocessing, os, sys, cytomine.analyses.workers.local\n"
        "sys.path.insert(0, '')  # As at a prompt.\n"
        "multiprocessing.current_process().daemon = True\n"
        "print([pid != os.getpid() for _, pid in Crew(2).run(tasks.own_pid, 0, [0], Budget())])\n"
        "forgotten = Crew(2).run(tasks.hang_after_first, '.', range(9), Budget())\n"
        "print(next(forgotten))"
    )
    with script(tmp_path, text, cwd=tmp_path / "work") as caller:
        assert caller.communicate(timeout=60)[0] == "[True]\n(0, 0)\n"
    assert caller.returncode == 0


@pytest.mark.parametrize(("name", "cause"), [("python3", "FileNotFoundError"), ("Viewer.exe", "this Python")])
def test_this_process_works_alone_if_no_worker_starts(monkeypatch, tmp_path, caplog, name, cause):
    monkeypatch.setattr(sys, "executable", str(tmp_path / name))
    assert list(Crew(2).run(tasks.multiply, 2, [1, 2], Budget())) == [(0, 2), (1, 4)]
    [warning] = caplog.messages
    assert warning.startswith(f"No worker would start ({cause}")


def test_a_cold_cache_is_told_once_and_stops_the_clock(tmp_path, monkeypatch, caplog):
    (tmp_path / "meeting").mkdir()
    monkeypatch.setenv("CYTOMINE_CACHE_DIR", str(tmp_path / "cache"))
    budget, started = Budget(500), time.monotonic()
    with caplog.at_level(logging.WARNING):
        assert dict(Crew(2).run(tasks.compile_slowly, tmp_path, "ab", budget)) == {0: "a", 1: "b"}
    assert budget.seconds_left > 500 - (time.monotonic() - started) + 0.1
    [notice] = caplog.messages
    assert notice.startswith("Compiling the solver")
