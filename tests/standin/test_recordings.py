"""The stand-in answers as Desktop was recorded to."""

import json
import re
from urllib.parse import unquote

from tests.standin.commands import COMMANDS
from tests.standin.lexicon import Style
from tests.standin.routing import resolve

GENES = ["BTRC", "SMAD5", "PML", "TP53", "BRCA1", "BRCA2"]


def path_of(exchange):
    return [unquote(segment) for segment in exchange["path"].strip("/").split("/")[1:]]


def is_served(exchange):
    path = path_of(exchange)
    if exchange["method"] == "POST" and path[0] == "commands" and path[2] not in COMMANDS.get(path[1], ()):
        return "Failed to find command" in exchange["response_body"]
    return resolve(exchange["method"], tuple(path)) is not None


def recreate(standin, bench, exchange):
    """Give the session what the recorded one had, and return the request with our SUIDs in it."""
    session, note, path = standin.session, exchange["note"], path_of(exchange)
    session.clear()
    nodes = {gene: {"display name": gene, "width": 1} for gene in GENES}
    suid = bench.load([GENES[:2]], nodes=nodes, select=GENES[:2])
    network = session.networks[suid]
    text = re.sub(
        r'"view": "SUID:\d+', f'"view": "VIEW:{network.view.suid}', json.dumps(exchange["request_body"])
    )
    body = json.loads(re.sub(r"SUID:\d+", f"SUID:{suid}", text).replace("VIEW:", "SUID:"))

    if "styles" in path[:2] and len(path) > 2 and exchange["status"] != 404:
        title = path[path.index("styles") + 1]
        session.styles.setdefault(title, Style(title, mappings={"NODE_FILL_COLOR": {}}))
    if path == ["styles"]:
        stem, _, number = json.loads(exchange["response_body"])["title"].rpartition("_")
        session.styles |= {
            title: Style(title) for title in [stem, *(f"{stem}_{n}" for n in range(int(number)))]
        }
    if path == ["networks"] and "TRUNCATED" in note:
        body["elements"]["nodes"] += [
            {"data": {"id": e["data"]["target"]}} for e in body["elements"]["edges"]
        ]
    if "no current network" in note or "no view selected" in note:
        session.current = None
    session.missing_apps = {"filetransfer"} if "app not installed" in note else set()
    return [suid if segment.isdecimal() else segment for segment in path], body


def shapes(value, where=""):
    """Which types occur at which places of a JSON value."""
    if isinstance(value, dict):
        return {(where, "object")}.union(*(shapes(item, f"{where}.{key}") for key, item in value.items()))
    if isinstance(value, list):
        return {(where, "array")}.union(*(shapes(item, f"{where}[]") for item in value))
    return set() if value is None else {(where, type(value).__name__)}


def compare(exchange, response):
    assert response.status_code == exchange["status"]
    recorded = exchange["response_body"]
    if not recorded or "TRUNCATED" in recorded:
        assert bool(response.text) == bool(recorded)
        return
    ours, theirs = response.json(), json.loads(recorded)
    if exchange["note"] == "read mappings":  # Ours has one kind of mapping; theirs has all three.
        assert shapes(ours) <= shapes(theirs)
    else:  # Theirs may have list columns.
        assert shapes(ours) == {shape for shape in shapes(theirs) if shape[0] != "[].listType"}
    if not response.ok:
        for field in ("type", "message"):
            said = [re.sub(r"\[qtp.*?\]", "", reply["errors"][0][field]) for reply in (ours, theirs)]
            assert said[0] == said[1]
    elif "visualproperties" in exchange["path"]:
        assert sorted(ours["values"]) == sorted(theirs["values"])
    elif isinstance(theirs, dict) and theirs.keys() & {"title", "message", "apiVersion"}:
        assert ours == theirs


def test_recorded_exchanges_of_served_routes_replay(shared, standin, standin_bench):
    lines = (shared / "cyrest" / "desktop-exchanges.jsonl").read_text(encoding="utf-8").splitlines()
    exchanges = list(filter(is_served, map(json.loads, lines)))
    assert len(exchanges) >= 50
    for exchange in exchanges:
        print(exchange["note"])  # Shown if the exchange fails.
        path, body = recreate(standin, standin_bench, exchange)
        compare(
            exchange, standin_bench.request(exchange["method"], *path, body=body, query=exchange["query"])
        )
