"""Only the panel's own page is answered, and nothing that it sends is taken for a path."""

import base64
import http.client
import socket
from dataclasses import fields
from urllib.parse import urlsplit

import pytest

from cytomine import Cytoscape
from cytomine.analyses.options import QUESTIONS
from cytomine.panel import server, uploads
from cytomine.panel.assets import load_assets
from cytomine.panel.guards import LARGEST_REQUEST
from cytomine.panel.routes import Routes
from tests.panel.examples import SELECTED, load

JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def actions():
    routes = Routes(Cytoscape("127.0.0.1:1"), warms_up=False)
    routes.close()
    return list(routes.actions)


def status(panel, method, path, headers=JSON, body=b"{}"):
    """Without a client that would tidy the path or the headers."""
    connection = http.client.HTTPConnection(urlsplit(panel.address).netloc, timeout=20)
    connection.request(method, path, body if method == "POST" else None, headers)
    code = connection.getresponse().status
    connection.close()
    return code


def folder(panel):
    return urlsplit(panel.address).path


def test_it_listens_on_loopback_alone():
    with server._listener() as listener:
        assert (listener.family, listener.getsockname()[0]) == (socket.AF_INET, "127.0.0.1")


def test_each_start_has_a_token_of_its_own_and_frees_its_port(panel, standin):
    with server.serving(Cytoscape(standin.url), warms_up=False) as other:
        assert urlsplit(other).path != folder(panel) and len(folder(panel)) > 40
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", urlsplit(other).port))


def test_every_route_needs_the_token(panel, standin, actions):
    token = folder(panel).strip("/")
    for route in [*actions, *load_assets(), "download", "unknown"]:
        for prefix in ("/", f"/{token[:-1]}/", f"/{token}x/", f"/{token.swapcase()}/", "/%C3%A9/"):
            assert status(panel, "POST" if route in actions else "GET", prefix + route) == 403
    assert not standin.calls
    assert all(status(panel, "GET", folder(panel) + route) == 200 for route in load_assets())


def test_host_and_origin_are_checked(panel, standin):
    place, port = urlsplit(panel.address).netloc, urlsplit(panel.address).port
    strangers = [
        *({"Host": host} for host in (f"rebound.example:{port}", "127.0.0.1", f"{place}.example", "")),
        *({"Origin": origin} for origin in ("null", "http://127.0.0.1:1", f"https://{place}", "")),
    ]
    for headers in strangers:
        assert status(panel, "POST", folder(panel) + "session", JSON | headers) == 403
        assert status(panel, "GET", folder(panel), headers) == 403
    assert not standin.calls
    assert status(panel, "POST", folder(panel) + "session", JSON | {"Origin": f"http://{place}"}) == 200


def test_a_link_or_a_form_of_another_site_cannot_act(panel, actions):
    for route in actions:
        assert status(panel, "GET", folder(panel) + route) == 405
        assert status(panel, "OPTIONS", folder(panel) + route) == 405
        assert status(panel, "POST", folder(panel) + route, {"Content-Type": "text/plain"}) == 415


def test_a_large_request_is_refused_before_it_is_read(panel):
    headers = JSON | {"Content-Length": str(LARGEST_REQUEST + 1)}
    assert status(panel, "POST", folder(panel) + "genes", headers, b"") == 413


def test_only_the_pages_own_files_are_served(panel):
    for path in ("../app.py", "..%2Fapp.py", "page/main.js", "index.html/", "%2Fetc%2Fpasswd", "main.js%00"):
        assert status(panel, "GET", folder(panel) + path) == 404
    assert panel.http.get(panel.address.rstrip("/")).url == panel.address


def test_the_policy_allows_no_script_but_ours_and_no_other_site(panel):
    headers = panel.http.get(panel.address).headers
    policy = dict(rule.strip().split(" ", 1) for rule in headers["Content-Security-Policy"].split(";"))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert policy["script-src"] == policy["connect-src"] == "'self'"
    assert "Access-Control-Allow-Origin" not in headers


def test_malformed_requests_get_a_message(panel, standin_bench, actions):
    load(standin_bench)
    for body in (b"", b"[]", b"\xff", b"[" * 100_000, b'{"a": NaN}', b'{"name": "\\ud800"}', b'{"a": 1e999}'):
        assert status(panel, "POST", folder(panel) + "start", body=body) == 400
    names = ("network", "networks", "name", "time", "analysis", "genes", "piece", "format", "first", "number")
    for route in actions:
        for value in (None, True, "x", [[]], {"from": []}):
            assert panel.post(route, **dict.fromkeys(names, value)).status_code in (200, 400), (route, value)


def test_no_field_is_read_as_a_path(panel, standin_bench, tmp_path):
    suid, secret = load(standin_bench), tmp_path / "genes.txt"
    secret.write_text("A\nB\n")
    panel.start("steiner", suid, terminals={"from": "list", "text": str(secret)})
    assert "None of the genes" in panel.outcome()["error"]
    panel.start("steiner", suid, terminals=SELECTED, root=str(secret))
    assert "is not in screen" in panel.outcome()["error"]
    assert (
        "nothing is forbidden"
        in panel.run("steiner", suid, terminals=SELECTED, forbid=str(secret))["warnings"][0]
    )

    for analysis, kind in QUESTIONS.items():
        for option in fields(kind):
            if option.metadata["description"].kind in ("file", "files") or option.name == "scheduler":
                for value in (str(secret), [str(secret)]):
                    panel.refusal("start", analysis=analysis, networks=[suid], values={option.name: value})


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("../../up.tsv", "file.._.._up.tsv"),
        ("C:\\a b#1.txt.gz", "Ca_b1.txt.gz"),
        ("遺伝子.csv", "file.csv"),
        ("", "file"),
    ],
)
def test_an_upload_stays_in_our_folder_and_goes_with_it(name, kept):
    store = uploads.Uploads()
    key = store.receive(uploads.Asked({"name": name, "piece": "YQ=="}))["id"]
    store.receive(uploads.Asked({"id": key, "piece": "Yg=="}))
    path = store.path(key)
    assert (path.parent.name, path.name, path.read_text()) == (key, kept, "ab")
    store.close()
    assert not path.parent.parent.exists()


def test_an_upload_has_a_limit(panel, monkeypatch):
    monkeypatch.setattr(uploads, "LARGEST_FILE", 5)
    piece = base64.b64encode(b"abc").decode()
    assert "gzip" in panel.refusal("upload", piece=piece, **panel.ask("upload", name="a.txt", piece=piece))
