"""Serving the panel to this computer alone."""

import logging
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from cytomine.cytoscape import Cytoscape
from cytomine.errors import CytomineError
from cytomine.panel.app import App
from cytomine.panel.guards import LARGEST_REQUEST, LOOPBACK, Guard
from cytomine.panel.routes import Routes

_THREADS = 8
_LARGEST_HEADERS = 2**16
"""A browser sends along the cookies of every other program on 127.0.0.1."""


@contextmanager
def serving(desktop: Cytoscape, *, warms_up: bool = True) -> Iterator[str]:
    """Gives the page's address. Leaving the block stops a run, and waits for its answer to be written."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with _listener() as listener, closing(Routes(desktop, warms_up=warms_up)) as routes:
        guard = Guard(listener.getsockname()[1], secrets.token_urlsafe(32))
        channels: dict[int, Any] = {}
        server = create_server(
            App(guard, routes),
            map=channels,
            sockets=[listener],
            threads=_THREADS,
            ident="cytomine",
            max_request_body_size=LARGEST_REQUEST,
            max_request_header_size=_LARGEST_HEADERS,
            log_socket_errors=False,
        )
        stopping = threading.Event()
        thread = threading.Thread(target=_serve, args=(channels, stopping), daemon=True)
        thread.start()
        try:
            yield guard.address
        finally:
            server.task_dispatcher.shutdown()
            stopping.set()
            server.pull_trigger()  # type: ignore[union-attr]
            thread.join()
            # Not by the loop: woken by a request, it could close the trigger before that is pulled.
            wasyncore.close_all(channels)


def _serve(channels: dict[int, Any], stopping: threading.Event) -> None:
    while not stopping.is_set():
        wasyncore.loop(timeout=1, map=channels, count=1)


def _listener() -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, 0))
    except OSError as error:
        raise CytomineError(
            f"The panel cannot listen on {LOOPBACK}: {error.strerror}. Let Python do so in your firewall."
        ) from None
