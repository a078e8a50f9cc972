"""Fixtures for tests that need a Cytoscape."""

import contextlib
import json
import logging
import os
import socket
import threading

import pytest

from tests.standin import StandIn
from tests.standin.routing import Call
from tests.standin.server import HANG_UP
from tests.standin.workbench import Workbench


@pytest.fixture
def standin():
    """An empty stand-in. Tests that inject faults or count requests always use it."""
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def no_sockets(standin, monkeypatch):
    """Hand cytomine's requests straight to the stand-in, as JSON. HTTP would take most of the test's time."""
    from cytomine.cytoscape.transport import HttpTransport, NoReplyError, Reply

    over_http = HttpTransport.exchange

    def exchange(transport, request, seconds):
        if transport.url != standin.url:
            return over_http(transport, request, seconds)
        body = json.loads(json.dumps(request.body, allow_nan=False))
        answer = standin.answer(Call(request.method, request.path, dict(request.query or {}), body))
        if answer is HANG_UP:
            raise NoReplyError("the connection failed")
        return Reply(*json.loads(json.dumps(answer)))

    monkeypatch.setattr(HttpTransport, "exchange", exchange)


@pytest.fixture
def standin_bench(standin):
    """A `Workbench` on the stand-in, whatever CYTOMINE_TEST_URL says."""
    with contextlib.closing(Workbench(standin.url)) as bench:
        yield bench


@pytest.fixture
def bench(request):
    """A `Workbench` on the Desktop at CYTOMINE_TEST_URL, or else on the stand-in.

    On a Desktop, the networks and styles that appear during the test are removed after it.
    """
    url = os.environ.get("CYTOMINE_TEST_URL")
    if not url:
        yield request.getfixturevalue("standin_bench")
        return
    with contextlib.closing(Workbench(url)) as desktop:
        before, current = {kind: desktop.get(kind) for kind in ("networks", "styles")}, desktop.current()
        yield desktop
        for kind, known in before.items():
            for new in set(desktop.get(kind)) - set(known):
                desktop.send("DELETE", kind, new)
        if current is not None:
            desktop.make_current(current)


@pytest.fixture
def closed_url():
    """An address at which nothing listens, and nothing else can start to."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{reserved.getsockname()[1]}/v1"


@pytest.fixture
def no_bridge(monkeypatch, closed_url):
    """Keep py4cytoscape, here and in child processes, from its public relay and from any proxy."""
    monkeypatch.setenv("JUPYTER_BRIDGE_URL", closed_url)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1,localhost")


@pytest.fixture
def p4c(no_bridge, monkeypatch, tmp_path_factory):
    """py4cytoscape, as an independent client. Pass `base_url=bench.url` to each call."""
    monkeypatch.setenv("PY4CYTOSCAPE_DETAIL_LOGGER_DIR", str(tmp_path_factory.mktemp("py4cytoscape")))
    import py4cytoscape
    from py4cytoscape import py4cytoscape_notebook as notebook

    # This skips the probe that would fall back on the relay.
    notebook.execution_environment(notebook.ExecutionEnvironment.SHARED_WORKSTATION)
    logging.getLogger("py4...").setLevel(logging.WARNING)
    return py4cytoscape
