"""Requests to cyREST, with its refusals and silences turned into errors that a user can act on."""

from collections.abc import Mapping
from typing import Any, TypeVar

from cytomine.cytoscape.transport import NoReplyError, Reply, Request, Transport
from cytomine.errors import CytoscapeError

_T = TypeVar("_T")

_PATIENCE_SECONDS = 30.0
_ELEMENTS_PER_SECOND = 1000  # A generous floor: only a Desktop that hangs is slower.


class RefusalError(CytoscapeError):
    """Cytoscape answered a request with an error."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class NotRunningError(CytoscapeError):
    """Nothing answered the greeting, so no request has been sent."""


class Client:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._seconds = _PATIENCE_SECONDS

    def greet(self) -> None:
        """Fail at once unless Cytoscape is there."""
        url = self._transport.url
        remedy = (
            "Start Cytoscape Desktop and wait until its window is ready. "
            "If its cyREST listens elsewhere, give that address with --url (in Python, url=)."
        )
        try:
            reply = self._transport.exchange(Request("GET", ("version",)), self._transport.greeting_seconds)
        except NoReplyError as error:
            raise NotRunningError(
                f"Cytoscape is not running at {url}, or is not answering: {error}. {remedy}"
            ) from error
        if not (isinstance(reply.content, dict) and "cytoscapeVersion" in reply.content):
            raise CytoscapeError(f"Something answers at {url}, but it is not Cytoscape. {remedy}")

    def allow_for(self, elements: int) -> None:
        """Wait longer for requests that carry this many nodes and edges."""
        self._seconds = _PATIENCE_SECONDS + elements / _ELEMENTS_PER_SECOND

    def settle(self) -> None:
        self._transport.settle(self._seconds)

    def get(self, shape: type[_T], *path: object, query: Mapping[str, str] | None = None) -> _T:
        return _shaped(self.send("GET", *path, query=query), shape, path)

    def get_field(self, shape: type[_T], field: str, *path: object) -> _T:
        return _shaped(self.get(dict, *path).get(field), shape, path)

    def command(self, namespace: str, verb: str, /, **arguments: str) -> Any:
        """Run a command. Its arguments travel as JSON, so no parser reads a user's text."""
        path = ("commands", namespace, verb)
        return _shaped(self.send("POST", *path, body=arguments), dict, path).get("data")

    def send(
        self, method: str, *path: object, query: Mapping[str, str] | None = None, body: Any = None
    ) -> Any:
        request = Request(method, tuple(map(str, path)), query, body)
        described = f"{method} {'/'.join(request.path)}"
        try:
            reply = self._transport.exchange(request, self._seconds)
        except NoReplyError as error:
            raise NoReplyError(
                f"Cytoscape stopped answering ({described}: {error}). "
                "Check that it is still open and shows no dialog, then try again."
            ) from error
        if reason := _complaint(reply):
            raise RefusalError(f"Cytoscape refused {described}: {reason.rstrip('.')}.", reply.status)
        return reply.content


def unreadable(what: str) -> CytoscapeError:
    return CytoscapeError(
        f"Cytoscape's reply to {what} is not what cyREST sends. Check that Cytoscape is 3.8 or later."
    )


def _shaped(content: Any, shape: type[_T], path: tuple[object, ...]) -> _T:
    if not isinstance(content, shape):
        raise unreadable("/".join(map(str, path)))
    return content


def _complaint(reply: Reply) -> str | None:
    errors = reply.content.get("errors") if isinstance(reply.content, dict) else None
    if isinstance(errors, list) and errors and isinstance(errors[0], dict):
        return " ".join(str(errors[0].get("message")).split())[:300]
    return None if 200 <= reply.status < 300 else f"HTTP status {reply.status}"
