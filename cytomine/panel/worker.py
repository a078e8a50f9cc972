"""The one thread that solves. While it has no job, it loads the solvers, so that no click waits for them."""

import threading
from collections.abc import Callable, Iterable
from contextlib import suppress

from cytomine.errors import CytomineError, InputError
from cytomine.panel.job import Job
from cytomine.progress import Watch, log


class Worker:
    def __init__(self, chores: Iterable[Callable[[], object]]) -> None:
        self.job: Job | None = None
        """The present one, or else the last."""
        self._chores, self._chore_watch = list(chores), Watch()
        self._is_closed, self._changed = False, threading.Condition()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    @property
    def is_compiling(self) -> bool:
        return bool(self._chores and self._chore_watch.news)

    def start(self, job: Job) -> None:
        with self._changed:
            if self._is_closed or (self.job is not None and not self.job.is_over):
                raise InputError("Another run is under way. Wait for it, or stop it.")
            self.job = job
            self._chore_watch.stop()
            self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._chore_watch.stop()
            self._changed.notify()
        if self.job is not None and not self.job.is_over:
            log.info("Stopping the run, and writing its best answer.")
            self.job.watch.stop()
            while not self.job.ended.wait(0.1):  # In slices, as Ctrl-C cannot end a wait on Windows.
                pass
        self._thread.join(1)

    def _work(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting_job() or self._chores or self._is_closed)
                job, self._chore_watch = self._waiting_job(), Watch()
                if job is None and self._is_closed:
                    return
            if job is not None:
                job.run()
            else:
                self._do_chore(self._chore_watch)

    def _waiting_job(self) -> Job | None:
        return self.job if self.job is not None and self.job.stage == "waiting" else None

    def _do_chore(self, watch: Watch) -> None:
        """One that is cut short by a job is done again after it."""
        try:
            with watch.watching(), suppress(KeyboardInterrupt):
                self._chores[0]()
        except Exception as error:  # A run will meet it too, and tell the page.
            log.warning("%s", error, exc_info=not isinstance(error, CytomineError))
            self._chores.clear()
        if not watch.is_stopped:
            del self._chores[:1]
