"""A worker that is a process on this machine.

It is a fresh interpreter on a pair of pipes. Unlike the pools of multiprocessing, that never runs the
caller's script again, may start from a daemon, and can die without harm to the other workers.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

from cytomine.analyses.workers.child import GREETING
from cytomine.analyses.workers.jobs import Compiling, Done, Lost, Order, Withdrawn, described

# The path is set first, so that no file in the working folder stands in for a module.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    "from cytomine.analyses.workers.child import main; main()"
)
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# glibc grows to these in a process that has read a network. Below them, each large array is mapped anew.
_REUSED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**26)}


def _search_path() -> list[Path]:
    """The caller's, but for the "" of a prompt or notebook: the working folder may have changed since."""
    home = Path(__file__).parents[3]
    folders = [Path(entry).absolute() for entry in sys.path if isinstance(entry, str) and entry]
    return folders if home in folders else [home, *folders]


class Process:
    def __init__(self, payload: bytes) -> None:
        """The payload is the task and the shared data, packed."""
        self._payload = payload
        self._child: subprocess.Popen[bytes] | None = None
        self._is_stopped = False
        self._starting = threading.Lock()

    def start(self) -> None:
        # Where Python is frozen or embedded, the executable is the whole application.
        if getattr(sys, "frozen", False) or "python" not in Path(sys.executable or "").name.lower():
            raise Lost("this Python has no interpreter to start")
        with self._starting:
            if self._is_stopped:
                raise Lost("stopped")
            try:
                self._child = subprocess.Popen(
                    [sys.executable, "-c", _PROGRAM, *_search_path()],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=_REUSED_MEMORY | dict(os.environ) | _ONE_THREAD,
                )
            except OSError as error:
                raise Lost(described(error)) from None
        if not any(line.endswith(GREETING) for line in self._pipes[1]):
            raise Lost(self._ending())
        if complaint := self._exchange(self._payload):
            raise Lost(complaint)

    def ask(self, order: Order | None) -> Done | Compiling:
        if order:
            try:
                self._exchange(order)
            except Lost:  # It died before it saw these jobs.
                raise Withdrawn from None
        return cast(Done | Compiling, self._exchange(None))

    def stop(self) -> None:
        with self._starting:
            self._is_stopped = True
        if self._child:
            self._child.kill()

    def release(self) -> None:
        self.stop()
        if self._child:
            for pipe in self._pipes:
                with suppress(OSError):
                    pipe.close()
            self._child.wait()

    @property
    def _pipes(self) -> tuple[IO[bytes], IO[bytes]]:
        assert self._child and self._child.stdin and self._child.stdout
        return self._child.stdin, self._child.stdout

    def _exchange(self, message: object) -> Any:
        outgoing, incoming = self._pipes
        try:
            if message is not None:
                pickle.dump(message, outgoing, pickle.HIGHEST_PROTOCOL)
                outgoing.flush()
            return pickle.load(incoming)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise Lost(self._ending()) from None

    def _ending(self) -> str:
        assert self._child
        try:
            status = self._child.wait(1)
        except subprocess.TimeoutExpired:
            return "it stopped answering"
        with suppress(ValueError):
            return f"killed by {signal.Signals(-status).name}"
        return f"exit status {status}"
