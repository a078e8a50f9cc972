"""Cells that were changed after a network was pulled."""

from collections.abc import Hashable, Iterable, Sequence

from cytomine.cytoscape.client import Client
from cytomine.cytoscape.tables import RemoteTable
from cytomine.errors import CytoscapeError, listing
from cytomine.network import Column, Network


def edits_since_pull(
    client: Client, network: Network, node_columns: Iterable[str], edge_columns: Iterable[str]
) -> list[str]:
    """A warning if any of these columns has changed. Added and removed rows are noticed when writing."""
    assert network.suid is not None
    client.allow_for(network.node_count + network.edge_count)
    nodes, edges = RemoteTable(client, network.suid, "node"), RemoteTable(client, network.suid, "edge")
    # A Cytoscape that was started again hands out the same SUIDs, to other nodes.
    if 2 * _count_changed(nodes, "name", network.keys, network.names) > network.node_count:
        raise CytoscapeError(
            f"{network.title!r} is no longer the network that was read: most of its names differ. "
            "Run the analysis again."
        )
    changed = [
        name
        for table, keys, columns, names in (
            (nodes, network.keys, network.node_columns, node_columns),
            (edges, network.edge_keys, network.edge_columns, edge_columns),
        )
        for name in names
        if name in columns and _count_changed(table, name, keys, columns[name])
    ]
    edited = f"{listing(map(repr, changed))} of {network.title!r} was edited after it was read"
    return [f"The column {edited}, so a better answer may exist now."] if changed else []


def _count_changed(table: RemoteTable, name: str, keys: Sequence[Hashable], cells: Column) -> int:
    now: dict[Hashable, object] = {**(table.read_column(name) or {})}  # type: ignore[dict-item]
    present = set(table.values("SUID"))
    pairs = ((cell, now.get(key)) for key, cell in zip(keys, cells, strict=True) if key in present)
    return sum(old != new and _plain(old) != _plain(new) for old, new in pairs)


def _plain(cell: object) -> str:
    """An empty cell has several spellings, and so have NaN and Infinity."""
    return "" if cell in (None, []) else str(cell).replace("NaN", "nan").replace("Infinity", "inf")
