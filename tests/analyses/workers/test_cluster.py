import csv
import importlib
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import networkx
import numpy as np
import psutil
import pytest

from cytomine.analyses.connecting import Connector
from cytomine.analyses.workers import cluster as cluster_module
from cytomine.analyses.workers import connection
from cytomine.analyses.workers.crew import Crew
from cytomine.cli.main import main
from cytomine.errors import InputError
from cytomine.files import journal
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from tests.analyses.workers import tasks
from tests.analyses.workers.tasks import is_running, marks, until

distributed = pytest.importorskip("distributed")


@contextmanager
def started(workers, threads=1, processes=False):
    with distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=threads,
        processes=processes,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        yield cluster, Crew(scheduler=cluster.scheduler_address)


def is_clean(cluster):
    scheduler = cluster.scheduler
    clients = [name for name in scheduler.clients if name != "fire-and-forget"]
    return not (scheduler.tasks or clients or any(worker.state.tasks for worker in cluster.workers.values()))


def test_a_killed_worker_loses_nothing_and_results_equal_the_serial_ones(tmp_path):
    random = np.random.default_rng(0)
    pairs = np.array(np.triu_indices(60, 1), np.int32)
    ends = np.ascontiguousarray(pairs[:, np.sort(random.choice(pairs.shape[1], 200, replace=False))])
    connector = Connector(Graph(ends[0], ends[1], random.integers(1, 4, 200).astype(float), np.zeros(60)))
    lists = [random.choice(60, 6, replace=False) for _ in range(30)]
    serial = dict(Crew(1).run(tasks.connect, connector, lists, Budget()))
    assert all(cost > 0 for cost, _, _ in serial.values())
    with started(2, processes=True) as (cluster, crew), ThreadPoolExecutor() as elsewhere:
        jobs = [(tmp_path if at in (10, 11) else None, terminals) for at, terminals in enumerate(lists)]
        run = elsewhere.submit(list, crew.run(tasks.connect_at_gate, connector, jobs, Budget(90)))
        [victim, *_] = until(lambda: marks(tmp_path, "waiting"))
        dask_worker = psutil.Process(victim).parent()
        assert dask_worker.pid in [nanny.pid for nanny in cluster.workers.values()]
        dask_worker.kill()
        until(lambda: not is_running(victim))
        (tmp_path / "gate").touch()
        assert sorted(run.result()) == sorted(serial.items())
        until(lambda: not cluster.scheduler.tasks)


def test_shared_data_goes_once_to_each_worker_even_a_late_one(tmp_path):
    shared = tasks.Traced(tmp_path)
    shared.ballast = bytes(11_000_000)
    with started(1) as (cluster, crew), ThreadPoolExecutor() as elsewhere:
        run = elsewhere.submit(dict, crew.run(tasks.meet, shared, range(3_000), Budget(60)))
        until(lambda: marks(tmp_path, "begun"))
        with pytest.raises(ValueError, match="No clients found"):
            distributed.default_client()
        cluster.scale(2)
        assert {at: job for at, (job, _) in run.result().items()} == {at: at for at in range(3_000)}
        assert sorted(marks(tmp_path, "arrival")) == sorted(marks(tmp_path, "begun"))
        received = [worker.transfer_incoming_log for worker in cluster.workers.values()]
        assert max(sum(transfer["total"] for transfer in log) for log in received) < 12_000_000
        until(lambda: is_clean(cluster) and not any(map(is_running, marks(tmp_path, "arrival"))))


def test_two_runs_share_threads_and_a_fatal_job_harms_neither(tmp_path):
    with started(1, threads=2) as (cluster, crew), ThreadPoolExecutor() as elsewhere:
        other = elsewhere.submit(dict, crew.run(tasks.multiply, 3, range(500), Budget(60)))
        results = dict(crew.run(tasks.misbehave, tmp_path, [0, "dies", 2], Budget(60)))
        assert other.result() == {at: 3 * at for at in range(500)}
        assert "died 3 times" in results.pop(1).message
        assert results == {0: 0, 2: 2}
        until(lambda: is_clean(cluster))


def test_an_interrupt_frees_the_cluster(tmp_path):
    budget = Budget()
    with started(1, threads=2) as (cluster, crew), ThreadPoolExecutor() as elsewhere:
        run = elsewhere.submit(list, crew.run(tasks.hang_after_first, tmp_path, [1, 2, 3], budget))
        try:
            until(lambda: len(marks(tmp_path, "hanging")) == 2)
        finally:
            budget.interrupt()
        assert run.result() == []
        until(lambda: is_clean(cluster) and not any(map(is_running, marks(tmp_path, "hanging"))))


def test_an_order_behind_someone_elses_task_moves_to_an_idle_worker(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_module, "_LONGEST_QUEUING", 0.3)
    with started(2) as (cluster, crew), distributed.Client(cluster, set_as_default=False) as client:
        results = crew.run(tasks.meet, tasks.Traced(tmp_path), range(20_000), Budget(60))
        next(results)
        busy = cluster.workers[0].address
        theirs = client.submit(tasks.wait_at_gate, tmp_path, "theirs", None, workers=busy)
        try:
            assert len(list(results)) == 19_999
            assert not theirs.done()
        finally:
            (tmp_path / "gate").touch()
        assert theirs.result() == "theirs"


@pytest.mark.parametrize(
    ("leaver", "message"), [("scheduler", "gone away"), ("workers", "has had no worker")]
)
def test_a_cluster_that_goes_away_is_an_error(tmp_path, monkeypatch, leaver, message):
    monkeypatch.setattr(cluster_module, "_LONGEST_VACANCY", 0.3)
    with started(1) as (cluster, crew):
        results = crew.run(tasks.hang_after_first, tmp_path, range(3), Budget(60))
        assert next(results) == (0, 0)
        until(lambda: marks(tmp_path, "hanging"))
        cluster.close() if leaver == "scheduler" else cluster.scale(0)
        with pytest.raises(InputError, match=message):
            next(results)
    until(lambda: not any(map(is_running, marks(tmp_path, "hanging"))))


class Foreign:
    """In place of `edition`: one version here, and another or none once it has travelled."""

    def __init__(self, theirs):
        self.theirs = theirs

    def __call__(self):
        return "0.1.0 (ours)"

    def __reduce__(self):
        return self.theirs


@pytest.mark.parametrize(
    ("theirs", "message"),
    [
        ((partial, (str, "0.0.9 (old)")), r"is version 0.0.9 \(old\), but here it is 0.1.0"),
        (
            (exec, ("raise ModuleNotFoundError(\"No module named 'cytomine'\", name='cytomine')",)),
            "not installed",
        ),
        ((importlib.import_module, ("cytomine.of_a_later_version",)), "is not version 0.1.0"),
    ],
)
def test_workers_need_the_same_cytomine(monkeypatch, theirs, message):
    with started(1) as (_, crew):
        Crew.as_asked(*crew)
        monkeypatch.setattr(connection, "edition", Foreign(theirs))
        with pytest.raises(InputError, match=message):
            Crew.as_asked(*crew)


def test_a_cluster_needs_workers(monkeypatch):
    monkeypatch.setattr(connection, "_AWAITING_WORKERS", 0)
    with started(0) as (_, crew), pytest.raises(InputError, match="has no workers"):
        list(crew.run(tasks.multiply, 2, [1], Budget()))


@pytest.mark.parametrize("listens", [False, True])
def test_no_scheduler_at_the_address(monkeypatch, listens):
    monkeypatch.setattr(connection, "_CONNECTING", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            Crew.as_asked(None, f"127.0.0.1:{ours.getsockname()[1]}")


@pytest.mark.parametrize(
    "address",
    ["", "node1", "tcp://", ":8786", "node1:port", "node1:99999", "ftp://node1:21", "[::1", "a:b:c"],
)
def test_a_malformed_address(address):
    with pytest.raises(InputError, match="needs a host and a port"):
        connection.check_address(address)


def test_the_dashboards_address():
    with pytest.raises(InputError, match="looks like a dashboard"):
        connection.check_address("http://node1:8787/status")


def test_without_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed.comm", None)
    with pytest.raises(InputError, match=r"extra \[cluster\]"):
        connection.check_address("node1:8786")


def test_the_command_gives_one_table_wherever_it_runs(tmp_path, monkeypatch):
    def table(*flags):
        arguments = ["batch", "net.sif", "--sets", "sets.gmt", "--alternatives", "--permutations", "9"]
        assert main([*arguments, "--out", "table.tsv", *flags]) == 0
        with Path("table.tsv").open(encoding="utf-8") as file:
            return [row | {"seconds": ""} for row in csv.DictReader(file, delimiter="\t")]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(journal, "journal_folder", lambda: tmp_path / "journals")
    edges = networkx.barabasi_albert_graph(60, 2, seed=1).edges
    Path("net.sif").write_text("".join(f"GEN{u}\tpp\tGEN{v}\n" for u, v in edges))
    genes = ["\t".join(f"GEN{node}" for node in range(first, 60, 11)) for first in range(10, 15)]
    Path("sets.gmt").write_text("".join(f"S{at}\tna\t{names}\n" for at, names in enumerate(genes)))
    serial = table("--workers", "1")
    assert [row["status"] for row in serial] == ["optimal"] * 5
    with started(2) as (cluster, crew):
        assert table("--scheduler", crew.scheduler) == serial
        assert cluster.scheduler.n_tasks
