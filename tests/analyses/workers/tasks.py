"""Tasks that workers import. They leave their traces as files in a folder."""

import os
import signal
import time
import uuid
from pathlib import Path

from cytomine.errors import InputError

NEVER = 600
"""Seconds that no test waits for."""


def mark(folder, kind):
    (Path(folder) / f"{kind}-{os.getpid()}-{uuid.uuid4().hex}").touch()


def marks(folder, kind):
    """The process of each mark."""
    return [int(path.name.split("-")[1]) for path in Path(folder).glob(f"{kind}-*")]


def until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


def is_running(pid):
    import psutil

    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Traced:
    """Shared data that marks each arrival."""

    has_met = False

    def __init__(self, folder):
        self.folder = folder

    def __setstate__(self, state):
        self.folder = state["folder"]
        mark(self.folder, "arrival")


def multiply(factor, job, budget):
    return factor * job


def own_pid(seconds, job, budget):
    time.sleep(seconds)
    return os.getpid()


def time_and_threads(_, job, budget):
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("threads", 2)  # Refused if the pool has another size.
    return budget.seconds_left, os.environ["OPENBLAS_NUM_THREADS"], highs.run().name


def interrupt_itself(_, job, budget):
    signal.raise_signal(signal.SIGINT)
    return job


def compile_slowly(folder, job, budget):
    def warm_up():
        import numba

        numba.njit(lambda: 1)()
        mark(folder, "begun")
        time.sleep(0.3)
        assert len(marks(folder, "begun")) == len(marks(folder, "ended")) + 1, "not in turn"
        mark(folder, "ended")

    meet(Traced(folder / "meeting"), job, budget)
    budget.load(warm_up)
    return job


def meet(traced, job, budget):
    """No job ends before two processes have begun one."""
    if not traced.has_met:
        traced.has_met = True
        mark(traced.folder, "begun")
        until(lambda: len(marks(traced.folder, "begun")) >= 2)
    return job, os.getpid()


def hang_after_first(folder, job, budget):
    """Heeds no budget, like a long call into a solver."""
    if job:
        mark(folder, "hanging")
        time.sleep(NEVER)
    return job


def wait_at_gate(folder, job, budget):
    mark(folder, "waiting")
    until((Path(folder) / "gate").exists)
    return job


def misbehave(folder, job, budget):
    if job == "dies" or (job == "dies once" and not marks(folder, "death")):
        mark(folder, "death" if job == "dies once" else "fatal")
        os._exit(9)
    if job == "prints":
        os.write(1, b"noise\n")
        os.write(2, b"noise\n")
    if job == "unpicklable":
        return (each for each in ())
    if job in (
        errors := {"refuses": InputError("No such gene."), "raises": KeyError(3), "exits": SystemExit()}
    ):
        raise errors[job]
    return job


def connect_at_gate(connector, job, budget):
    gate, terminals = job
    if gate:
        wait_at_gate(gate, job, budget)
    return connect(connector, terminals, budget)


def connect(connector, terminals, budget):
    import numpy as np

    budget.load(connector.warm_up)
    is_terminal = np.isin(np.arange(len(connector.graph.node_cost)), terminals)
    solution = connector.solve(is_terminal, budget)
    return solution.cost, solution.nodes.tolist(), solution.edges.tolist()
