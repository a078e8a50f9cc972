"""What the page follows: the open networks, the current one and its selection. It asks every second."""

import hashlib
from typing import Any

from cytomine.cytoscape.client import Client, RefusalError
from cytomine.cytoscape.networks import open_networks, size_of
from cytomine.cytoscape.runs import NAMESPACE
from cytomine.cytoscape.tables import RemoteTable


def overview(client: Client) -> dict[str, Any]:
    """A stamp changes when what it stands for is worth reading again."""
    titles = open_networks(client)
    try:
        current = _current(client, titles)
    except RefusalError:  # There is none, or it was closed just now.
        current = None
    return {
        "networks": [{"suid": suid, "title": title} for suid, title in titles.items()],
        "current": current,
        "runs_stamp": stamp_of(titles, current and current.pop("recorded")),
    }


def _current(client: Client, titles: dict[int, str]) -> dict[str, Any] | None:
    # Not by a command, as elsewhere: each of those is a task that Cytoscape logs.
    if len(titles) == 1:
        (suid,) = titles
    else:
        suid = client.get_field(dict, "data", "networks", "currentNetwork").get("networkSUID", 0)
    if suid not in titles:
        return None
    nodes, edges = size_of(client, suid)
    node_columns, edge_columns, recorded = (
        sorted(RemoteTable(client, suid, kind).columns()) for kind in ("node", "edge", "network")
    )
    own = [name for name in (*node_columns, "", *edge_columns) if not name.startswith(NAMESPACE)]
    return {
        "suid": suid,
        "title": titles[suid],
        "nodes": nodes,
        "edges": edges,
        "selected": len(selected := sorted(client.get(list, "networks", suid, "nodes", "selected"))),
        "selection_stamp": stamp_of(selected),
        "stamp": stamp_of(suid, titles[suid], nodes, edges, own),
        "recorded": [name for name in recorded if name.startswith(NAMESPACE)],
    }


def stamp_of(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:16]
