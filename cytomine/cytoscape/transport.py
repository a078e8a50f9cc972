"""How one request travels to cyREST, and how long it is waited for."""

import json
import threading
import time
import weakref
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Any, NamedTuple
from urllib.parse import quote

import requests

from cytomine.cytoscape.address import is_loopback
from cytomine.errors import CytoscapeError

_BURST_SECONDS = 2.0


class Request(NamedTuple):
    method: str
    path: tuple[str, ...]
    """Segments below the base, not yet escaped, so that a name can never become a route."""
    query: Mapping[str, str] | None = None
    body: Any = None


class Reply(NamedTuple):
    status: int
    content: Any
    """The parsed JSON, or the text if it is not JSON."""


class NoReplyError(CytoscapeError):
    """A request got no reply, so it may or may not have taken effect."""


class Transport(ABC):
    greeting_seconds = 2.0
    """How long the first, trivial request may take before Cytoscape counts as absent."""

    def __init__(self, url: str) -> None:
        self.url = url
        self._latest: Future[Reply] | None = None

    def exchange(self, request: Request, seconds: float) -> Reply:
        """Send from a thread, as a socket's timeout bounds neither a name lookup nor a trickle."""
        reply: Future[Reply] = Future()

        def work() -> None:
            try:
                reply.set_result(self._send(request, seconds))
            except Exception as error:
                reply.set_exception(error)

        self._latest = reply
        threading.Thread(target=work, daemon=True).start()
        if not _finishes(reply, seconds):
            raise NoReplyError(f"no reply came within {seconds:.0f} s")
        self._latest = None
        return reply.result()

    def settle(self, seconds: float) -> None:
        """Wait for a request that Ctrl-C abandoned: Cytoscape carries it out all the same."""
        if self._latest is not None:
            _finishes(self._latest, seconds)

    @abstractmethod
    def _send(self, request: Request, seconds: float) -> Reply: ...


class HttpTransport(Transport):
    def __init__(self, url: str) -> None:
        super().__init__(url)
        self._idle: list[tuple[float, requests.Session]] = []
        weakref.finalize(self, _close, self._idle)

    @contextmanager
    def _connection(self) -> Iterator[requests.Session]:
        """One is reused only within a burst of requests, so that Cytoscape has not closed it meanwhile."""
        try:
            since, session = self._idle.pop()
        except IndexError:
            since, session = 0.0, requests.Session()
            # requests would send even 127.0.0.1 through the proxy that the environment names.
            session.trust_env = not is_loopback(self.url)
        if time.monotonic() - since > _BURST_SECONDS:
            session.close()
        try:
            yield session
        finally:
            self._idle.append((time.monotonic(), session))

    def _send(self, request: Request, seconds: float) -> Reply:
        with self._connection() as session:
            try:
                response = session.request(
                    request.method,
                    "/".join([self.url, *(quote(segment, safe="") for segment in request.path)]),
                    params=request.query,
                    json=request.body,
                    headers={"Accept": "application/json", "Content-Type": "application/json"},
                    timeout=seconds,
                    allow_redirects=False,
                )
            except requests.Timeout as error:
                raise NoReplyError(f"no reply came within {seconds:.0f} s") from error
            except requests.RequestException as error:
                raise NoReplyError("the connection failed") from error
        return Reply(response.status_code, parse(response.content.decode("utf-8", "replace")))


def _close(idle: list[tuple[float, requests.Session]]) -> None:
    for _, session in idle:
        session.close()


def parse(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text


def _finishes(reply: Future[Reply], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not reply.done() and time.monotonic() < deadline:
        wait([reply], timeout=0.1)  # In slices, as Ctrl-C cannot end a wait on Windows.
    return reply.done()
