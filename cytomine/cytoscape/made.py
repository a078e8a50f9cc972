"""Whether a network that cytomine made is still as it was made. If not, it is the user's, and stays."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.runs import NAMESPACE, records_in
from cytomine.cytoscape.tables import Cells, Kind, RemoteTable, network_row

_NOTE = f"{NAMESPACE}as_made"
_KINDS: tuple[Kind, ...] = ("node", "edge")
_NO_CONTENT = ("id", "SUID", "source", "target", "selected")


def note_as_made(client: Client, suid: int, *, with_content: bool = False) -> None:
    """`with_content`, a changed cell or a moved node counts as an edit too."""
    note = {
        **_outline(client, suid, network_row(client, suid)),
        "columns": sorted(_columns(client, suid)),
        "content": _content(client, suid) if with_content else None,
    }
    table = RemoteTable(client, suid, "network")
    column = {_NOTE: Cells("String", {suid: json.dumps(note, ensure_ascii=False)})}
    if _NOTE not in table.columns():  # A subnetwork inherits it.
        table.create(column)
    table.fill(column)


def is_as_made(client: Client, suid: int, row: Mapping[str, Any], parent: int | None = None) -> bool:
    """`row` is its row of the network table. A column that its `parent` has too is no edit of its own."""
    try:
        note = json.loads(row[_NOTE])
        columns, content = set(note.pop("columns")), note.pop("content")
    except (AttributeError, KeyError, TypeError, ValueError):
        return False
    if note != _outline(client, suid, row):
        return False
    added = _columns(client, suid) - columns
    if added and (parent is None or added - _columns(client, parent)):
        return False
    return content is None or content == _content(client, suid)


def is_disposable(client: Client, answer: int, row: Mapping[str, Any], parent: int | None) -> bool:
    """Once an answer has been edited, or analysed itself, it is one of the user's networks."""
    is_analysed = any(record.get("network.SUID") == answer for record in records_in(row).values())
    return not is_analysed and is_as_made(client, answer, row, parent)


def _outline(client: Client, suid: int, row: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "title": row.get("name"),
        "size": list(networks.size_of(client, suid)),
        "annotations": len(row.get("__Annotations") or ()),
    }


def _columns(client: Client, suid: int) -> set[str]:
    names = ((kind, name) for kind in _KINDS for name in RemoteTable(client, suid, kind).columns())
    return {f"{kind} {name}" for kind, name in names if not name.startswith(NAMESPACE)}


def _content(client: Client, suid: int) -> str:
    """A digest of cells and positions. It has no SUID, since those change when a session is reopened."""
    view = networks.first_view(client, suid)
    elements = client.get_field(
        dict, "elements", "networks", suid, *(() if view is None else ("views", view))
    )
    described = []
    for element in (element for kind in _KINDS for element in elements.get(f"{kind}s") or ()):
        cells = element["data"].items()
        own = sorted(
            cell for cell in cells if cell[0] not in _NO_CONTENT and not cell[0].startswith("cytomine_")
        )
        described.append(repr((own, [round(at) for _, at in sorted(element.get("position", {}).items())])))
    return hashlib.sha256("".join(sorted(described)).encode()).hexdigest()
