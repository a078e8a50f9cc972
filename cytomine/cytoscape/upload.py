"""Loading a network from a file or a graph into Cytoscape."""

import hashlib
import json
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from cytomine.cytoscape import networks
from cytomine.cytoscape.cell_types import typed
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.creation import create_network
from cytomine.cytoscape.made import note_as_made
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import NAMESPACE
from cytomine.cytoscape.tables import Cells, Kind, RemoteTable, network_row
from cytomine.errors import CytoscapeError
from cytomine.network import Network

LARGEST_DRAWN = 50_000
"""In nodes plus edges. A larger network takes minutes to lay out, and shows nothing but ink."""

_ROW = f"{NAMESPACE}row"
_DIGEST = f"{NAMESPACE}digest"
_DECLARED = {"directed": "Boolean"} | {
    f"_{what}_column": "String" for what in ("group", "identifier", "cost", "score")
}
"""What a format says of its network, and Cytoscape has no place for."""
_BUILT_IN = ["SUID", "name", "shared name", "selected", _ROW]
_RESERVED: dict[Kind, list[str]] = {
    "node": [*_BUILT_IN, "id"],
    "edge": [*_BUILT_IN, "source", "target", "interaction", "shared interaction"],
}


class Placement(NamedTuple):
    """Where a network is in Cytoscape: its SUID, and those of its nodes and edges in order."""

    network: int
    nodes: Sequence[Any]
    edges: Sequence[Any]
    is_new: bool = False


def place(client: Client, changes: Changes, network: Network) -> Placement:
    """Where the network is, once it has been loaded if it did not come from Cytoscape."""
    if network.suid is None:
        return _upload(client, changes, network)
    return Placement(network.suid, network.keys, network.edge_keys)


def _upload(client: Client, changes: Changes, network: Network) -> Placement:
    """Load the network, unless an earlier run has loaded the very same one and it is still whole."""
    elements = _elements(network)
    columns = {kind: _typed_columns(network, kind, elements[f"{kind}s"]) for kind in _RESERVED}
    declared = {
        _column_of(field): Cells(kind, {0: value})
        for field, kind in _DECLARED.items()
        if (value := getattr(network, field)) is not None
    }
    digest = hashlib.sha256(json.dumps([network.title, elements, columns, declared]).encode()).hexdigest()
    for suid in networks.open_networks(client, column=_DIGEST, query=digest):
        if network_row(client, suid).get(_DIGEST) == digest and (found := _locate(client, suid, network)):
            return found

    before = networks.open_networks(client)
    title = networks.free_title(network.title or "network", list(before.values()))
    suid = create_network(client, changes, before, title, elements)
    placement = _locate(client, suid, network)
    if placement is None:
        raise CytoscapeError(f"Cytoscape loaded only part of {network.title!r}. Try again.")
    suids = {"node": placement.nodes, "edge": placement.edges, "network": [suid]}
    columns["network"] = {_DIGEST: Cells("String", {0: digest}), **declared}
    for kind, by_position in columns.items():
        by_suid = {
            name: cells._replace(values={suids[kind][row]: cell for row, cell in cells.values.items()})
            for name, cells in by_position.items()
        }
        table = RemoteTable(client, suid, kind)
        table.create(by_suid)
        table.fill(by_suid)
    with changes.optional(f"{network.title!r} is not laid out; choose a layout in the Layout menu."):
        _draw(client, suid, network.node_count + network.edge_count)
    note_as_made(client, suid, with_cells=True)
    return placement._replace(is_new=True)


def is_loaded(row: Mapping[str, Any]) -> bool:
    """Whether cytomine loaded the network that has this row in its network table."""
    return bool(row.get(_DIGEST))


def declared_by_source(
    client: Client, suid: int, node_columns: Collection[str], edge_columns: Collection[str]
) -> dict[str, Any]:
    """Of a network that cytomine loaded: the fields of `Network` that its format had set."""
    row = network_row(client, suid) if _ROW in node_columns else {}
    values = {field: row.get(_column_of(field)) for field in _DECLARED}
    return {
        field: value
        for field, value in values.items()
        if isinstance(value, bool) or value in (edge_columns if field == "_cost_column" else node_columns)
    }


def _column_of(field: str) -> str:
    return NAMESPACE + field.removeprefix("_")


def _elements(network: Network) -> dict[str, Any]:
    names = network.names
    usable = len(set(names)) == len(names) and all(names)
    ids = names if usable else [str(node) for node in range(len(names))]
    ends = zip(network.sources.tolist(), network.targets.tolist(), _interactions(network), strict=True)
    given = network.edge_columns.get("name", [None] * network.edge_count)
    return {
        "nodes": [{"data": {"id": ids[row], "name": name, _ROW: row}} for row, name in enumerate(names)],
        "edges": [
            {
                "data": {
                    "source": ids[u],
                    "target": ids[v],
                    "name": str(given[row] or f"{names[u]} ({interaction}) {names[v]}"),
                    "interaction": interaction,
                    _ROW: row,
                }
            }
            for row, (u, v, interaction) in enumerate(ends)
        ],
    }


def _interactions(network: Network) -> list[str]:
    given = network.edge_columns.get("interaction", [None] * network.edge_count)
    return ["interacts with" if cell is None else str(cell) for cell in given]


def _typed_columns(network: Network, kind: Kind, elements: Sequence[dict[str, Any]]) -> dict[str, Cells]:
    """The columns that the elements do not carry, under names that Cytoscape has free."""
    columns = dict(network.node_columns if kind == "node" else network.edge_columns)
    if kind == "edge":
        columns.pop("interaction", None)
    # Cytoscape's own exports bring these along.
    for name in columns.keys() & {"name", "shared name", "shared interaction"}:
        sent = (element["data"].get(name.removeprefix("shared ")) for element in elements)
        if all(cell in (None, "", own) for cell, own in zip(columns[name], sent, strict=True)):
            del columns[name]
    result: dict[str, Cells] = {}
    for name, column in columns.items():
        title = networks.free_title(str(name).strip() or "column", [*_RESERVED[kind], *result])
        result[title] = typed(column, as_text=name == network.symbol_column)
    return result


def _locate(client: Client, suid: int, network: Network) -> Placement | None:
    """The SUID of each node and edge, or None if some were removed or added."""
    found = []
    sizes: dict[Kind, int] = {"node": network.node_count, "edge": network.edge_count}
    for kind, size in sizes.items():
        table = RemoteTable(client, suid, kind)
        present = client.get(list, "networks", suid, f"{kind}s")
        rows = table.read_column(_ROW) or {}
        by_row = {rows.get(element): element for element in present}
        if len(present) != size or by_row.keys() != set(range(size)):
            return None
        found.append([by_row[row] for row in range(size)])
    return Placement(suid, found[0], found[1])


def _draw(client: Client, suid: int, size: int) -> None:
    if size > LARGEST_DRAWN:
        if networks.first_view(client, suid) is not None:
            client.send("DELETE", "networks", suid, "views")
    elif (view := networks.await_view(client, suid)) is not None:
        networks.lay_out(client, suid, view)
