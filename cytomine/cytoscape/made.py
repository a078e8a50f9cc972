"""Whether a network that cytomine made is still as it was made. If not, it is the user's, and stays."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client, RefusalError
from cytomine.cytoscape.runs import NAMESPACE, records_in
from cytomine.cytoscape.tables import Cells, Kind, RemoteTable

_NOTE = f"{NAMESPACE}as_made"
_KINDS: tuple[Kind, ...] = ("node", "edge", "network")
_NO_CONTENT = ("id", "SUID", "source", "target", "selected")


def note_as_made(client: Client, suid: int, *, with_cells: bool) -> None:
    """Call it after the layout. A subnetwork goes without its cells, which it shares with its parent."""
    table, columns = RemoteTable(client, suid, "network"), _columns(client, suid)
    note = {
        "columns": sorted(_the_users(columns)),
        "with_cells": with_cells,
        "digest": _digest(client, suid, networks.first_view(client, suid), with_cells),
    }
    column = {_NOTE: Cells("String", {suid: json.dumps(note, ensure_ascii=False)})}
    if ("network", _NOTE) not in columns:  # A subnetwork inherits it.
        table.create(column)
    table.fill(column)


def hand_over(client: Client, suid: int) -> None:
    """From now on it is the user's, even if the edit is taken back."""
    table = RemoteTable(client, suid, "network")
    if _NOTE in table.columns():
        table.delete(_NOTE)


def is_as_made(client: Client, suid: int, row: Mapping[str, Any], parent: int | None = None) -> bool:
    """`row` is its row of the network table. A column that its `parent` has too is no edit of its own."""
    try:
        note = json.loads(row[_NOTE])
        columns, with_cells, digest = set(note["columns"]), note["with_cells"], note["digest"]
    except (KeyError, RecursionError, TypeError, ValueError):
        return False
    view = networks.first_view(client, suid)
    if (
        digest != _digest(client, suid, view, with_cells)
        or row.get("__Annotations")
        or _is_annotated(client, view)
    ):
        return False
    added = _the_users(_columns(client, suid)) - columns
    return not added or (parent is not None and added <= _the_users(_columns(client, parent)))


def is_disposable(client: Client, answer: int, row: Mapping[str, Any], parent: int | None) -> bool:
    """Once an answer has been edited, or analysed itself, it is one of the user's networks."""
    is_analysed = any(record.get("network.SUID") == answer for record in records_in(row).values())
    return not is_analysed and is_as_made(client, answer, row, parent)


def _is_annotated(client: Client, view: int | None) -> bool:
    """Annotations reach their column only when the session is saved."""
    try:
        return view is not None and bool(client.command("annotation", "list", view=f"SUID:{view}"))
    except RefusalError as refusal:
        if "Failed to find command" in str(refusal):  # It is new in Cytoscape 3.9.
            return False
        raise


def _columns(client: Client, suid: int) -> list[tuple[Kind, str]]:
    return [(kind, name) for kind in _KINDS for name in RemoteTable(client, suid, kind).columns()]


def _the_users(columns: list[tuple[Kind, str]]) -> set[str]:
    """Less ours, and those that Cytoscape adds for itself."""
    return {f"{kind} {name}" for kind, name in columns if not name.startswith((NAMESPACE, "__"))}


def _digest(client: Client, suid: int, view: int | None, with_cells: bool) -> str:
    """Of its title and of each element's name and position. SUIDs change when a session is reopened."""
    whole = client.get(dict, "networks", suid, *(() if view is None else ("views", view)))

    def counts(field: str) -> bool:
        if not with_cells:
            return field == "name"
        return field not in _NO_CONTENT and not field.startswith("cytomine_")

    described = []
    for kind in ("nodes", "edges"):
        for element in whole.get("elements", {}).get(kind) or ():
            cells = [(field, cell) for field, cell in sorted(element["data"].items()) if counts(field)]
            position = [round(at) for _, at in sorted(element.get("position", {}).items())]
            described.append(ascii((kind, cells, position)))
    title = ascii(whole.get("data", {}).get("name"))
    return hashlib.sha256("".join([title, *sorted(described)]).encode()).hexdigest()
