"""Routes, replies and cyREST's form of an error."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

_ROUTES: list[tuple[str, list[str], Callable]] = []


class Call(NamedTuple):
    method: str
    path: tuple[str, ...]
    """Unescaped segments below /v1."""
    query: dict[str, str]
    body: Any


class Answer(NamedTuple):
    status: int
    content: Any = None
    """None for no body, a str for plain text, anything else for JSON."""


class RefusalError(Exception):
    def __init__(self, status, resource, code, message):
        super().__init__(message)
        error = {
            "status": status,
            "type": f"urn:cytoscape:ci:cyrest-core:v1:{resource}:errors:{code}",
            "message": message,
            "link": "file:/framework-cytoscape.log",
        }
        self.answer = Answer(status, {"data": {}, "errors": [error]})


def uncaught(message):
    """What cyREST makes of a Java exception that no route handles."""
    return RefusalError(
        500, "error-handling", 0, f"Uncaught exception while processing resource [qtp1-1]: {message}"
    )


def route(method, pattern):
    """Serve a path. `#` matches a SUID and `*` any segment; both are passed after the session and call."""

    def register(handler):
        _ROUTES.append((method, pattern.split("/") if pattern else [], handler))
        return handler

    return register


@lru_cache(maxsize=4096)
def resolve(method, path):
    """The handler of a request and its arguments, or None."""
    for known_method, pattern, handler in _ROUTES:
        if known_method != method or len(pattern) != len(path):
            continue
        pairs = list(zip(pattern, path, strict=True))
        if all(part in ("*", segment) or (part == "#" and segment.isdecimal()) for part, segment in pairs):
            return handler, [
                int(segment) if part == "#" else segment for part, segment in pairs if part in "#*"
            ]
    return None
