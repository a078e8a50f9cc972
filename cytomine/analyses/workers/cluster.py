"""Share jobs among the threads of a Dask cluster's workers.

The tasks name only functions of the standard library, so the scheduler needs no cytomine.
"""

import asyncio
import pickle
import time
import uuid
from collections.abc import Callable, Coroutine, Generator, Sequence
from concurrent import futures
from contextlib import closing, suppress
from functools import partial
from operator import methodcaller
from typing import Any, cast

from cytomine.analyses.workers.connection import Connection
from cytomine.analyses.workers.desk import Desk
from cytomine.analyses.workers.jobs import Compiling, Done, Lost, Order, Task, Withdrawn, described
from cytomine.analyses.workers.packing import packed
from cytomine.analyses.workers.team import TICK, Team
from cytomine.errors import InputError
from cytomine.progress import log
from cytomine.solvers.budget import Budget

_CHUNK_SECONDS = 0.5
"""Long beside a task's way through the scheduler."""
_ROLL_CALL, _LONGEST_QUEUING, _LONGEST_VACANCY = 0.25, 3.0, 20.0
"""Seconds."""
_PIECE = 2**22
"""Bytes. Dask warns of larger tasks."""


def check_cluster(address: str) -> None:
    with closing(Connection(address)) as connection:
        opening = connection.run(connection.open)
        while not futures.wait([opening], TICK).done:  # On Windows, Ctrl-C does not end a wait.
            pass
        opening.result()


def on_cluster(
    task: Task, shared: object, jobs: Sequence[Any], budget: Budget, address: str
) -> Generator[tuple[int, Any], None, None]:
    team = Team(jobs, budget, _CHUNK_SECONDS)
    with closing(team), closing(Connection(address)) as connection:
        try:
            team.in_background(_Cluster(connection, team, pickle.dumps(Desk(packed((task, shared))))).staff)
            while team.unfinished and budget.seconds_left:
                yield from team.results()
        finally:
            team.is_closed.set()  # Before the connection goes, so that nobody is hired anew.


class _Site:
    """A Dask worker."""

    def __init__(self, address: str, threads: int) -> None:
        self.address, self.vacancies = address, threads
        self.is_gone = False
        self.copy: Any = None
        """The future of its own copy of the shared data. Dask would drop a mere replica."""


class _Cluster:
    def __init__(self, connection: Connection, team: Team, desk: bytes) -> None:
        self.connection, self.team, self._desk = connection, team, desk
        self._sites: dict[str, _Site] = {}
        self._pieces: list[Any] = []

    def staff(self) -> None:
        """Follow the workers as they come and go."""
        team, connection = self.team, self.connection
        connection.run(connection.open).result()
        staffed, has_complained = time.monotonic(), False
        while not team.is_closed.is_set():
            self._call_roll(connection.run(connection.workers).result())
            if team.size:
                staffed = time.monotonic()
                if team.complaint and not has_complained:
                    has_complained = True
                    log.warning("A worker of the cluster is left out: %s.", team.complaint)
            elif team.complaint and not team.has_started:
                raise InputError(f"No worker of the cluster could start: {team.complaint}.")
            elif time.monotonic() - staffed > _LONGEST_VACANCY:
                raise InputError(
                    f"The Dask cluster at {connection.address} has had no worker for "
                    f"{_LONGEST_VACANCY:.0f} s. Start some with: dask worker {connection.address}"
                )
            team.is_closed.wait(_ROLL_CALL)

    def _call_roll(self, threads: dict[str, int]) -> None:
        for address in self._sites.keys() - threads.keys():
            self._sites.pop(address).is_gone = True
        for address in threads.keys() - self._sites.keys():
            self._sites[address] = _Site(address, threads[address])
            self._hire_at(self._sites[address])
        # Where jobs are few, they are spread over the workers.
        while self.team.size < self.team.unfinished and any(site.vacancies for site in self._sites.values()):
            self._hire_at(max(self._sites.values(), key=lambda site: site.vacancies))

    def _hire_at(self, site: _Site) -> None:
        site.vacancies -= 1
        self.team.hire(lambda: None if site.is_gone else _Remote(self, site))

    def submit(self, function: Callable[..., object], argument: object, site: _Site | None = None) -> Any:
        """Only on the connection's loop. No two runs share a key."""
        key = f"cytomine-{uuid.uuid4().hex}"
        return self.connection.client.submit(function, argument, key=key, workers=site and site.address)

    def copy_at(self, site: _Site) -> Any:
        """The scheduler keeps the pieces within their tasks, so they outlive any worker."""
        if not self._pieces or any(map(_is_spoilt, self._pieces)):
            starts = range(0, len(self._desk), _PIECE)
            self._pieces = [self.submit(bytes, self._desk[start : start + _PIECE]) for start in starts]
        if site.copy is None or _is_spoilt(site.copy):
            site.copy = self.submit(b"".join, self._pieces, site)
        return site.copy


def _is_spoilt(future: Any) -> bool:
    return future.status in ("cancelled", "error")


class _Remote:
    """A worker that is a process behind a `Desk`."""

    def __init__(self, cluster: _Cluster, site: _Site) -> None:
        self._cluster, self._site, self._connection = cluster, site, cluster.connection
        self._desk: Any = None
        self._task: Any = None

    def start(self) -> None:
        async def starting() -> object:
            if fault := await self._connection.fault_of(self._site.address):
                return Lost(f"at {self._site.address}, {fault}")
            self._desk = self._cluster.submit(pickle.loads, self._cluster.copy_at(self._site), self._site)
            return await self._at_desk(methodcaller("start"))

        self._outcome(starting)

    def ask(self, order: Order | None) -> Done | Compiling:
        if self._is_over:
            raise Withdrawn
        request = methodcaller("ask", order and tuple(order))
        return cast(Done | Compiling, self._outcome(partial(self._at_desk, request), may_withdraw=True))

    def stop(self) -> None:
        """The connection closes with the team, which ends all its tasks."""

    def release(self) -> None:
        async def releasing() -> None:
            for future in filter(None, (self._task, self._desk)):
                future.release()

        self._connection.run(releasing)

    @property
    def _is_over(self) -> bool:
        return self._site.is_gone or self._cluster.team.is_closed.is_set()

    async def _at_desk(self, request: Callable[[Desk], object]) -> object:
        self._task = self._cluster.submit(request, self._desk, self._site)
        return await self._task

    def _outcome(self, work: Callable[[], Coroutine[Any, Any, object]], may_withdraw: bool = False) -> object:
        """An order that queues behind other people's tasks is withdrawn if another worker is idle."""
        pending, since = self._connection.run(work), time.monotonic()
        try:
            while not (pending.done() or futures.wait([pending], _ROLL_CALL).done):
                if self._is_over:
                    raise Lost("its Dask worker left")
                if may_withdraw and self._cluster.team.idle and time.monotonic() - since > _LONGEST_QUEUING:
                    since = time.monotonic()
                    if self._is_queuing():
                        raise Withdrawn
        finally:
            pending.cancel()
        try:
            outcome = pending.result()
        except (futures.CancelledError, asyncio.CancelledError):  # Older releases of Dask lead to the second.
            raise Withdrawn from None
        except Exception as error:
            if self._connection.client.status != "running":
                raise Withdrawn from None
            raise Lost(described(error)) from None
        if isinstance(outcome, Lost | Withdrawn):
            raise outcome
        return outcome

    def _is_queuing(self) -> bool:
        async def asking() -> bool:
            task = self._task
            return not await self._connection.client.call_stack(keys=[task.key]) and not task.done()

        with suppress(Exception):
            return self._connection.run(asking).result(_LONGEST_QUEUING)
        return False
