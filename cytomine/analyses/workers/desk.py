"""What runs on a Dask worker: each of its threads minds one worker process.

The work then shares no interpreter with other threads or runs, can be ended amid a solve, and cannot bring
the Dask worker down.
"""

import threading
import weakref
from collections.abc import Callable
from typing import Any, TypeVar

from cytomine.analyses.workers.jobs import Compiling, Done, Lost, Order, Withdrawn
from cytomine.analyses.workers.process import Process

_Reply = TypeVar("_Reply")
_TICK = 0.1


class Desk:
    """Dask holds it as a result, so its process ends when the caller lets go of it, or disconnects."""

    def __init__(self, payload: bytes) -> None:
        self._payload, self._process = payload, Process(payload)
        self._has_started = False
        weakref.finalize(self, self._process.release)

    def __reduce__(self) -> tuple[Any, ...]:
        return Desk, (self._payload,)

    def start(self) -> Lost | Withdrawn | None:
        self._has_started = True
        return self._minding(self._process.start)

    def ask(self, order: tuple[Any, ...] | None) -> Done | Compiling | Lost | Withdrawn:
        if not self._has_started:  # Dask has made this desk anew, after a restart or from its disk.
            return Withdrawn()
        return self._minding(lambda: self._process.ask(Order(*order) if order else None))

    def _minding(self, wait: Callable[[], _Reply]) -> _Reply | Lost | Withdrawn:
        """Dask does not stop a running task that is cancelled. It only marks it."""
        from distributed import get_worker

        worker, is_over = get_worker(), threading.Event()
        key, process = worker.get_current_task(), self._process

        def watch() -> None:
            while not is_over.wait(_TICK):
                task = worker.state.tasks.get(key)
                if task is None or task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                    process.stop()

        threading.Thread(target=watch, daemon=True).start()
        try:
            return wait()
        except (Lost, Withdrawn) as ending:
            return type(ending)(*ending.args)  # Raised, it would fill the cluster's log.
        finally:
            is_over.set()
