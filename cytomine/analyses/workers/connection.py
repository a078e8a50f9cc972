"""A private Dask client, whose every wait can be given up."""

import asyncio
import logging
import threading
import time
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, TypeVar

from cytomine.analyses.edition import edition
from cytomine.analyses.workers.jobs import described
from cytomine.errors import InputError, listing

_Value = TypeVar("_Value")

_CONNECTING, _AWAITING_WORKERS, _LONGEST_SILENCE, _PARTING = 4.0, 3.0, 20.0, 0.4
"""Seconds."""
_EXAMPLE = "as in tcp://10.0.0.5:8786"


def check_address(address: str) -> None:
    try:
        from distributed.comm import get_address_host_port, parse_address
    except ImportError:
        raise InputError(
            "--scheduler needs Dask, which is not installed. Install cytomine with its extra [cluster], "
            "or run: pip install distributed"
        ) from None
    scheme, _ = parse_address(address)
    if scheme in ("http", "https"):
        raise InputError(
            f"--scheduler {address} looks like a dashboard. Give the scheduler's address, {_EXAMPLE}."
        )
    with suppress(ValueError, ImportError, NotImplementedError):
        host, port = get_address_host_port(address)
        if host and 0 < port < 2**16:
            return
    raise InputError(f"--scheduler needs a host and a port, {_EXAMPLE}, but got {address!r}.")


class Connection:
    """The client lives on an event loop of its own. The coroutines here are for `run`."""

    def __init__(self, address: str) -> None:
        check_address(address)
        self.address = address
        self.client: Any = None
        self._loop = asyncio.new_event_loop()
        self._is_closed, self._closing = False, threading.Lock()
        self._thread = threading.Thread(target=self._serve, name="cytomine-dask", daemon=True)
        self._thread.start()

    def run(self, work: Callable[[], Coroutine[Any, Any, _Value]]) -> "Future[_Value]":
        """From any thread. Closing cancels the future."""
        with self._closing:
            if not self._is_closed:
                return asyncio.run_coroutine_threadsafe(work(), self._loop)
        refused: Future[_Value] = Future()
        refused.cancel()
        return refused

    def close(self) -> None:
        """The scheduler then forgets all that this client held, and cancels its tasks."""
        with self._closing:
            if not self._is_closed:
                self._is_closed = True
                self._loop.call_soon_threadsafe(self._loop.stop)
        if self._thread is not threading.current_thread():
            self._thread.join(_PARTING)

    async def open(self) -> None:
        """Raise InputError unless the cluster has workers, all with this very cytomine."""
        from distributed import Client

        try:
            self.client = Client(self.address, asynchronous=True, set_as_default=False, timeout=_CONNECTING)
            await asyncio.wait_for(self.client, _CONNECTING + 1)
        except Exception as error:
            cause = error.__cause__ or error
            reason = "connection refused" if "ConnectionRefused" in str(cause) else described(cause)
            raise InputError(
                f"No Dask scheduler answers at {self.address} ({reason}). Check the address that "
                "`dask scheduler` printed, or leave out --scheduler to use this machine."
            ) from None
        self.client.unsubscribe_topic("print")  # Other people's tasks would print amid our JSON.
        deadline = time.monotonic() + _AWAITING_WORKERS
        while not (workers := await self.workers()):
            if time.monotonic() > deadline:
                raise InputError(
                    f"The Dask cluster at {self.address} has no workers. "
                    f"Start some with: dask worker {self.address}"
                )
            await asyncio.sleep(0.1)
        faults = dict(zip(workers, await asyncio.gather(*map(self.fault_of, workers)), strict=True))
        if fault := next(filter(None, faults.values()), None):
            unfit = listing((worker for worker in workers if faults[worker] == fault), 3)
            raise InputError(
                f"On the Dask workers at {unfit}, {fault}. Install the same cytomine there as here, "
                "and restart them."
            )

    async def workers(self) -> dict[str, int]:
        """The address of each, and its number of threads."""
        with suppress(Exception):
            if self.client.status == "running":
                return dict(await asyncio.wait_for(self.client.nthreads(), _LONGEST_SILENCE))
        raise InputError(
            f"The Dask scheduler at {self.address} has gone away. Start it again, or leave out "
            "--scheduler to use this machine."
        )

    async def fault_of(self, worker: str) -> str | None:
        """What is wrong with its cytomine, if it says. A worker answers this even while it is busy."""
        try:
            theirs = (await asyncio.wait_for(self.client.run(edition, workers=[worker]), _CONNECTING))[worker]
        except Exception as error:  # The scheduler passes on only the text of the worker's error.
            if "No module named 'cytomine'" in str(error):
                return "cytomine is not installed"
            if "cytomine" in str(error):
                return f"cytomine is not version {edition()}, or is incomplete: {error}"
            return None  # It is leaving, or slow.
        return None if theirs == edition() else f"cytomine is version {theirs}, but here it is {edition()}"

    def _serve(self) -> None:
        def is_theirs(record: logging.LogRecord) -> bool:
            """What our client would log, we say ourselves."""
            return record.thread != self._thread.ident

        dasks_log = logging.getLogger("distributed.client")
        dasks_log.addFilter(is_theirs)
        asyncio.set_event_loop(self._loop)
        try:
            self._loop.run_forever()
            self._loop.run_until_complete(self._wind_up())
        finally:
            self._loop.close()
            dasks_log.removeFilter(is_theirs)

    async def _wind_up(self) -> None:
        if self.client is not None:
            with suppress(Exception):
                await asyncio.wait_for(self.client.close(), _CONNECTING)
        rest = asyncio.all_tasks() - {asyncio.current_task()}
        for task in rest:
            task.cancel()
        await asyncio.gather(*rest, return_exceptions=True)
