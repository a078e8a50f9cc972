"""Networks to and from Cytoscape.js JSON, as Desktop's JSON app reads and writes it."""

import re

from tests.standin.session import Network


def read(session, document, collection):
    network = Network(next(session.suids), collection)
    nodes, edges = network.tables["node"], network.tables["edge"]
    if isinstance(document.get("data"), dict):
        network.tables["network"].write(network.suid, _cells(document["data"]), local=True)
    suids = {}
    for item in document["elements"]["nodes"]:
        data = item["data"]
        if _text(data["id"]) not in suids:
            suid = suids[_text(data["id"])] = next(session.suids)
            nodes.write(suid, {"name": _text(data["id"]), **_cells(data)})
        if "position" in item:
            network.positions[suids[_text(data["id"])]] = {
                axis: float(item["position"][axis]) for axis in "xy"
            }
    for item in document["elements"]["edges"]:
        data = item["data"]
        for end in ("source", "target"):
            if _text(data[end]) not in suids:
                raise ValueError(f"{end} node is not a member of this network")
        suid = next(session.suids)
        network.ends[suid] = suids[_text(data["source"])], suids[_text(data["target"])]
        edges.write(suid, _cells(data))
    nodes.add_rows(list(suids.values()))
    edges.add_rows(list(network.ends))
    for table, name in ((nodes, "name"), (edges, "name"), (edges, "interaction")):
        shared = table.column(f"shared {name}")
        shared.cells = table.column(name).cells | shared.cells
    return network


def write(network):
    tables = network.tables
    nodes = {suid: {"id": str(suid)} for suid in tables["node"].suids}
    edges = {
        suid: {"id": str(suid), "source": str(u), "target": str(v)} for suid, (u, v) in network.ends.items()
    }
    return {
        "format_version": "1.0",
        "generated_by": "cytoscape-3.10.3",
        "target_cytoscapejs_version": "~2.1",
        "data": tables["network"].rows(_spell)[0],
        "elements": {
            "nodes": [{"data": row} for row in tables["node"].rows(_spell, nodes)],
            "edges": [{"data": row} for row in tables["edge"].rows(_spell, edges)],
        },
    }


def write_view(network):
    document = write(network)
    for node in document["elements"]["nodes"]:
        node["position"] = network.view.positions.get(node["data"]["SUID"], {"x": 0.0, "y": 0.0})
    return document


def _text(value):
    return value if isinstance(value, str) else None


def _cells(data):
    return {name: value for name, value in data.items() if name != "selected"} if "selected" in data else data


def _spell(column):
    if column in ("id", "source", "target"):
        return f"{column}_original"
    return re.sub(r"^[^a-zA-Z_]+|[^a-zA-Z_0-9]+", "_", column)
