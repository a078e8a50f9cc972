"""Keep workers busy, each from a thread of its own, and replace those that die."""

import pickle
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from queue import Empty, SimpleQueue
from typing import Any

from cytomine.analyses.workers.jobs import (
    Compiling,
    Done,
    Failure,
    Lost,
    Order,
    Withdrawn,
    Worker,
    unexpected,
)
from cytomine.analyses.workers.packing import packed
from cytomine.analyses.workers.roster import MOST_DEATHS, Chunk, Roster
from cytomine.solvers.budget import Budget

TICK = 0.05
"""Seconds between two looks at anything that cannot be waited for, such as a budget."""
_MOST_UNREAD = 256
"""Workers rest while this many chunks wait for the caller."""
_STARTS = 3
_LONGEST_PARTING = 0.5


class Team:
    def __init__(self, jobs: Sequence[Any], budget: Budget, chunk_seconds: float) -> None:
        """Short jobs go out in chunks that take about `chunk_seconds`."""
        self.roster, self.budget = Roster(jobs), budget
        self.unfinished = len(jobs)
        self.is_closed = threading.Event()
        self.has_started = False
        """Whether any worker has been ready."""
        self.complaint = ""
        """Why the last worker that was given up did not start."""
        self.seconds_each = 0.0
        """What a job took in the last chunk."""
        self.idle: set[Worker] = set()
        self._chunk_seconds = chunk_seconds
        self._finished: SimpleQueue[list[tuple[int, Any]] | Compiling | BaseException] = SimpleQueue()
        self._workers: set[Worker] = set()
        self._compiling: set[Worker] = set()
        self._threads: list[threading.Thread] = []
        self._places: list[threading.Thread] = []

    @property
    def size(self) -> int:
        """The workers that are at work, or on their way."""
        return sum(place.is_alive() for place in self._places)

    def hire(self, recruit: Callable[[], Worker | None]) -> None:
        """Keep one place filled with workers from `recruit`, until that has none."""
        self._places.append(self.in_background(lambda: self._fill(recruit)))

    def in_background(self, work: Callable[[], None]) -> threading.Thread:
        """The work should end when the team closes. What it raises, `results` raises."""

        def guarded() -> None:
            try:
                work()
            except BaseException as error:
                self._finished.put(error)

        thread = threading.Thread(target=guarded, name="cytomine-crew", daemon=True)
        thread.start()
        self._threads.append(thread)
        return thread

    def results(self) -> Iterator[tuple[int, Any]]:
        """Those that are there, or else come within a tick. The clock stops while a worker compiles."""
        for _ in range(max(1, self._finished.qsize())):
            with self.budget.paused() if self._compiling else nullcontext():
                try:
                    news = self._finished.get(timeout=TICK)
                except Empty:
                    return
            if isinstance(news, BaseException):
                raise news
            if isinstance(news, Compiling):
                from cytomine.analyses.running import announce_compiling

                announce_compiling("the solver for the workers", news.is_kept)
            else:
                self.unfinished -= len(news)
                yield from news

    def close(self) -> None:
        self.is_closed.set()
        for worker in self._workers.copy():
            worker.stop()
        deadline = time.monotonic() + _LONGEST_PARTING
        for thread in self._threads:
            if thread is not threading.current_thread():  # Any thread may collect a dropped generator.
                thread.join(max(0.0, deadline - time.monotonic()))

    def _fill(self, recruit: Callable[[], Worker | None]) -> None:
        failed_starts = 0
        while failed_starts < _STARTS and (worker := recruit()):
            self._workers.add(worker)
            try:
                if self.is_closed.is_set():
                    return
                worker.start()
                self.has_started, failed_starts = True, 0
                self._employ(worker)
            except (Lost, Withdrawn) as loss:
                failed_starts += 1
                if failed_starts == _STARTS:
                    self.complaint = str(loss) or "its start was cancelled"
            finally:
                self._workers.discard(worker)
                worker.release()

    def _employ(self, worker: Worker) -> None:
        """Until it dies, or the team closes."""
        most = 1
        while chunk := self._await_chunk(worker, most):
            try:
                done = self._fulfil(worker, chunk)
            except Withdrawn:
                self.roster.give_back(chunk.positions)
                return
            except Lost as loss:
                if self.roster.blame(chunk.positions):
                    self._finished.put([(chunk.positions[0], _fatal(loss))])
                return
            self.roster.give_back(chunk.positions[len(done.results) :])
            self._finished.put(list(zip(chunk.positions, map(_unpacked, done.results), strict=False)))
            self.seconds_each = done.seconds_each
            # Chunks grow with the evidence, and shrink towards the end so that all workers finish together.
            fitting = int(self._chunk_seconds / max(done.seconds_each, 1e-7))
            most = max(1, min(4 * most, fitting, self.roster.waiting // (2 * len(self._workers))))

    def _await_chunk(self, worker: Worker, most: int) -> Chunk | None:
        """Even when no job waits, one may yet come back."""
        try:
            while not self.is_closed.is_set():
                if self.budget.seconds_left and self._finished.qsize() < _MOST_UNREAD:
                    chunk = self.roster.take(most)
                    if chunk.positions:
                        return chunk
                    self.idle.add(worker)
                self.is_closed.wait(TICK)
            return None
        finally:
            self.idle.discard(worker)

    def _fulfil(self, worker: Worker, chunk: Chunk) -> Done:
        reply = worker.ask(Order(packed(chunk.jobs), self.budget.seconds_left, 2 * self._chunk_seconds))
        try:
            while isinstance(reply, Compiling):
                if reply.is_over:
                    self._compiling.discard(worker)
                else:
                    self._compiling.add(worker)
                    self._finished.put(reply)
                reply = worker.ask(None)
        finally:
            self._compiling.discard(worker)
        return reply


def _unpacked(result: bytes) -> Any:
    try:
        return pickle.loads(result)
    except Exception as error:
        return unexpected(error)


def _fatal(loss: Lost) -> Failure:
    return Failure(f"Its worker died {MOST_DEATHS} times ({loss}). If memory ran out, use fewer workers.")
