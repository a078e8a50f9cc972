import socket
import subprocess
import sys

import pytest

from cytomine import Cytoscape, CytoscapeError, InputError
from cytomine.cytoscape.transport import Transport
from tests.cytoscape.examples import EDGES, path_through
from tests.standin.routing import Answer


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("http://127.0.0.1:1234/v1/", "http://127.0.0.1:1234/v1"),
        ("http://localhost:8888", "http://localhost:8888/v1"),
        (" localhost ", "http://localhost:1234/v1"),
        ("8888", "http://127.0.0.1:8888/v1"),
        ("[::1]:9", "http://[::1]:9/v1"),
        ("https://lab.example/cytoscape", "https://lab.example/cytoscape/v1"),
    ],
)
def test_address_is_completed(typed, meant):
    assert repr(Cytoscape(typed)) == f"Cytoscape({meant!r})"


@pytest.mark.parametrize(
    "url",
    ["", "http://", "ftp://host", "host:port", "host:99999", "a b", "http://[::1", "a..b", "h/?x=1", None],
)
def test_bad_address(url):
    with pytest.raises(InputError, match="not an address"):
        Cytoscape(url)


def test_unknown_transport():
    with pytest.raises(InputError, match="'http' or 'py4cytoscape'"):
        Cytoscape(transport="pigeon")


def test_constructing_contacts_nothing_and_a_proxy_is_not_used(standin, monkeypatch, closed_url):
    monkeypatch.setenv("HTTP_PROXY", closed_url)
    for variable in ("NO_PROXY", "no_proxy"):
        monkeypatch.delenv(variable, raising=False)
    desktop = Cytoscape(standin.url)
    assert standin.calls == []
    assert desktop.is_running()


def test_not_running(closed_url):
    assert not Cytoscape(closed_url).is_running()
    with pytest.raises(CytoscapeError, match=r"not running.*Start Cytoscape"):
        Cytoscape(closed_url).pull()


@pytest.mark.parametrize("answer", [Answer(200, "<html>"), Answer(200, {"ok": 1}), Answer(404), Answer(302)])
def test_something_else_on_the_port(standin, answer):
    standin.intercept = lambda call, serve: answer
    with pytest.raises(CytoscapeError, match="not Cytoscape"):
        Cytoscape(standin.url).pull()


def test_silent_socket(monkeypatch):
    assert Transport.greeting_seconds < 3
    monkeypatch.setattr(Transport, "greeting_seconds", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(CytoscapeError, match="no reply"):
        Cytoscape(f"127.0.0.1:{silent.getsockname()[1]}").pull()


def test_py4cytoscape_transport_pulls_and_annotates(bench, p4c, capsys):
    suid = bench.load(EDGES, select=["A", "B"], view=False)
    desktop = Cytoscape(bench.url, transport="py4cytoscape")
    assert sorted(desktop.pull().names) == ["A", "B", "C", "X", "Y"]
    annotation = desktop.annotate(path_through(bench, suid, "X"), name="k=5, 100% é")
    assert annotation.warnings == ()
    assert bench.roles(suid, "k=5, 100% é") == {"A": "terminal", "X": "connector", "B": "terminal"}
    assert capsys.readouterr().err == ""


def test_py4cytoscape_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "py4cytoscape", None)
    with pytest.raises(InputError, match="`notebook` extra"):
        Cytoscape(transport="py4cytoscape")


def test_imports_are_light_and_py4cytoscape_leaves_no_logs(standin, no_bridge, tmp_path):
    code = f"""
import sys
from cytomine import Cytoscape
assert Cytoscape({standin.url!r}).is_running()
assert not {{"py4cytoscape", "networkx", "numba", "cytomine.files"}} & set(sys.modules)
assert Cytoscape({standin.url!r}, transport="py4cytoscape").is_running()
"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    assert list(tmp_path.iterdir()) == []
