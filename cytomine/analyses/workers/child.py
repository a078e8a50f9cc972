"""The program of a worker process. It reads orders on stdin and replies on stdout.

It confirms the shared data and each order with None.
"""

import gc
import os
import pickle
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from queue import SimpleQueue
from typing import Any, BinaryIO

from cytomine.analyses.workers.jobs import Compiling, Done, Order, Task, attempt, described, unexpected
from cytomine.solvers.budget import Budget, WarmUp

GREETING = b"cytomine worker\n"
"""Replies follow this. What comes before was printed while Python started."""
_OBJECTS_PER_COLLECTION = 100_000

Reply = Callable[[object], None]


def main() -> None:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    incoming, outgoing = os.fdopen(_taken(0), "rb"), os.fdopen(_taken(1), "wb")
    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, inbox), daemon=True).start()
    if hasattr(os, "fork"):
        threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()

    def reply(message: object) -> None:
        pickle.dump(message, outgoing, pickle.HIGHEST_PROTOCOL)
        outgoing.flush()

    try:
        outgoing.write(GREETING)
        outgoing.flush()
        try:
            task, shared = pickle.loads(inbox.get())
            _keep_highs_to_one_thread()
        except Exception as error:
            reply(described(error))
            return
        reply(None)
        while True:
            order = inbox.get()
            reply(None)
            reply(_fulfil(order, task, shared, reply))
    finally:
        os._exit(1)  # An orderly exit would wait for the thread that listens.


def _taken(descriptor: int) -> int:
    """A private copy of a standard stream, which then leads nowhere: a library may print."""
    copy = os.dup(descriptor)
    os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    return copy


def _listen(incoming: BinaryIO, inbox: "SimpleQueue[Any]") -> None:
    """The pipe closes however the caller ends, and then so does this process."""
    try:
        while True:
            inbox.put(pickle.load(incoming))
    finally:
        os._exit(0)


def _end_with(parent: int) -> None:
    """A fork of the caller could keep the pipe open."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(0)


def _keep_highs_to_one_thread() -> None:
    """HiGHS reads no environment variable, but its first run sizes the pool that all later ones use."""
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.run()


def _fulfil(order: Order, task: Task, shared: object, reply: Reply) -> Done:
    budget = Budget(order.seconds_left)
    budget.load_with(partial(_load, reply=reply))
    started = time.perf_counter()
    results = []
    for job in pickle.loads(order.jobs):
        result = attempt(task, shared, job, budget)
        if not budget.seconds_left:
            break
        try:
            results.append(pickle.dumps(result, pickle.HIGHEST_PROTOCOL))
        except Exception as error:
            results.append(pickle.dumps(unexpected(error)))
        if time.perf_counter() - started > order.seconds_enough:
            break
    return Done(results, (time.perf_counter() - started) / max(1, len(results)))


def _load(warm_up: WarmUp, reply: Reply) -> None:
    """Workers compile in turn, so that the first saves the others the work."""
    from cytomine.analyses.running import load_kernels
    from cytomine.solvers.kernel_cache import writable_folder

    with ExitStack() as compiling:
        has_begun = False

        def before_each() -> None:
            nonlocal has_begun
            if has_begun:
                return
            has_begun, folder = True, writable_folder()
            reply(Compiling(is_over=False, is_kept=folder is not None))
            compiling.callback(reply, Compiling(is_over=True))
            if folder:
                from filelock import FileLock

                with suppress(OSError, NotImplementedError):  # Some file systems have no locks.
                    compiling.enter_context(FileLock(folder / "compiling.lock"))

        load_kernels(warm_up, before_each)
