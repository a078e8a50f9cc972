"""Requests by way of py4cytoscape, which can reach Desktop from a remote notebook."""

import atexit
import contextlib
import io
import logging
import os
import shutil
import sys
import tempfile
from importlib import import_module
from typing import Any

from cytomine.cytoscape.transport import NoReplyError, Reply, Request, Transport, parse
from cytomine.errors import CytoscapeError, InputError

_LOG_FOLDER = "PY4CYTOSCAPE_DETAIL_LOGGER_DIR"


class Py4cytoscapeTransport(Transport):
    greeting_seconds = 20.0  # Each request crosses a relay, twice.

    def __init__(self, url: str) -> None:
        super().__init__(url)
        self._library = _import_quietly()

    def exchange(self, request: Request, seconds: float) -> Reply:
        if unsendable := [segment for segment in request.path if "/" in segment]:
            raise CytoscapeError(
                f"py4cytoscape cannot address {unsendable[0]!r}, as it holds a slash. Rename it in Cytoscape."
            )
        # py4cytoscape prints every refusal, even an expected one such as "no view".
        with contextlib.redirect_stderr(io.StringIO()):
            return super().exchange(request, seconds)

    def _send(self, request: Request, seconds: float) -> Reply:
        send = getattr(self._library, f"cyrest_{request.method.lower()}")
        options = {"base_url": self.url, "parameters": request.query, "require_json": False}
        if request.method in ("POST", "PUT"):
            options["body"] = request.body
        try:
            return Reply(200, send("/".join(request.path), **options))
        except Exception as error:  # It raises several kinds, with the HTTP error as their context.
            for cause in (error, error.__context__):
                response = getattr(cause, "response", None)
                if response is not None and response.status_code:
                    return Reply(response.status_code, parse(response.text))
            raise NoReplyError(f"py4cytoscape reported: {error}") from error


def _import_quietly() -> Any:
    """Import py4cytoscape without the `logs` folder that it makes in the working directory."""
    redirect = "py4cytoscape" not in sys.modules and _LOG_FOLDER not in os.environ
    if redirect:
        folder = os.environ[_LOG_FOLDER] = tempfile.mkdtemp(prefix="cytomine-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    try:
        library = import_module("py4cytoscape")
    except ImportError as error:
        raise InputError(
            'transport="py4cytoscape" needs the py4cytoscape package. '
            "Install cytomine with its `notebook` extra, or run: pip install py4cytoscape"
        ) from error
    finally:
        if redirect:
            del os.environ[_LOG_FOLDER]
    if redirect:
        logging.getLogger("py4...").setLevel(logging.WARNING)  # It would log every whole body.
    return library
