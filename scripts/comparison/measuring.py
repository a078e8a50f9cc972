"""Time and peak memory, each of a process of its own. Windows does not tell the latter."""

import math
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from multiprocessing.queues import Queue
from queue import Empty
from typing import Any, NamedTuple, TypeVar

Answer = TypeVar("Answer")

_SET_UP_SECONDS = 300
_MAXRSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class Run(NamedTuple):
    seconds: float
    megabytes: float
    answer: Any


def best_time(work: Callable[[], Answer], repeats: int) -> tuple[float, Answer]:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - started)
    return min(seconds), answer


def peak_megabytes() -> float:
    """Of this process. On Linux it starts at the size of the parent, which should therefore be small."""
    if sys.platform == "win32":
        return math.nan
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _MAXRSS_PER_MB


def apart(runs: Callable[[], Iterator[Run | None]], cap: float) -> Run | str:
    """The quickest of the runs, or why there is none. They yield None once they are set up."""
    context = multiprocessing.get_context("spawn")
    results = context.Queue()
    process = context.Process(target=_send, args=(runs, results))
    process.start()
    finished: list[Run] = []
    ending, wait = f"no answer in {cap:g} s", float(_SET_UP_SECONDS)
    try:
        with suppress(Empty):
            while not isinstance(news := results.get(timeout=wait), str):
                finished, wait = finished if news is None else [*finished, news], cap
            ending = news
    finally:
        if sys.platform != "win32" and process.pid:
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.join()
    return min(finished, key=lambda run: run.seconds) if finished else ending


def _send(runs: Callable[[], Iterator[Run | None]], results: "Queue[Run | str | None]") -> None:
    if sys.platform != "win32":
        os.setpgrp()  # steinerpy starts workers, which would outlive it and slow the next tool.
    try:
        for run in runs():
            results.put(run)
        results.put("done")
    except Exception as error:  # A peer may fail in any way, and the table should say so.
        results.put(f"failed: {error!r}"[:80])


def command(words: Sequence[object], settings: Mapping[str, str] = {}) -> Run:
    """A whole run of Python with these arguments. Its answer is what it printed."""
    environment = {**os.environ, **settings}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installation has its bytecode.
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
        started, megabytes = time.perf_counter(), math.nan
        process = subprocess.Popen(
            [sys.executable, *map(str, words)], stdout=out, stderr=errors, env=environment
        )
        if sys.platform == "win32":
            process.wait()
        else:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode, megabytes = (
                os.waitstatus_to_exitcode(status),
                usage.ru_maxrss / _MAXRSS_PER_MB,
            )
        seconds = time.perf_counter() - started
        source = errors if process.returncode else out
        source.seek(0)
        text = source.read().decode(errors="replace")
    if process.returncode:
        raise SystemExit(f"{process.args!r} failed:\n{text}")
    return Run(seconds, megabytes, text)
