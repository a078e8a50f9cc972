"""A network in Cytoscape as a `Network`."""

import re
from collections import Counter
from functools import cache
from typing import Any

import numpy as np

from cytomine.cytoscape.client import Client, unreadable
from cytomine.cytoscape.tables import RemoteTable
from cytomine.network import Column, LazyColumns, Network

_NOT_IN_JAVASCRIPT_NAMES = re.compile(r"^[^a-zA-Z_]+|[^a-zA-Z_0-9]+")
_TOPOLOGY_FIELDS = ("id", "source", "target")
_BOOKKEEPING = ("SUID", "selected")


def pull_network(client: Client, suid: int, title: str) -> Network:
    counts = (client.get_field(int, "count", "networks", suid, kind, "count") for kind in ("nodes", "edges"))
    client.allow_for(sum(counts))
    # The only bulk route with real endpoints. It brings every cell too, wanted or not.
    elements = client.get_field(dict, "elements", "networks", suid)
    try:
        nodes, edges = ([item["data"] for item in elements.get(kind) or ()] for kind in ("nodes", "edges"))
        keys, edge_keys = ([int(row.get("SUID") or row["id"]) for row in rows] for rows in (nodes, edges))
        index = {key: node for node, key in enumerate(keys)}
        sources, targets = (
            np.array([index[int(edge[end])] for edge in edges], dtype=np.int32)
            for end in ("source", "target")
        )
    except (KeyError, TypeError, ValueError):
        raise unreadable(f"networks/{suid}") from None
    node_columns = _columns(RemoteTable(client, suid, "node"), keys, nodes)
    edge_columns = _columns(RemoteTable(client, suid, "edge"), edge_keys, edges)
    return Network(
        title=title or f"network {suid}",
        names=["" if name is None else str(name) for name in node_columns["name"]],
        keys=keys,
        sources=sources,
        targets=targets,
        edge_keys=edge_keys,
        node_columns=_without_bookkeeping(node_columns),
        edge_columns=_without_bookkeeping(edge_columns),
        terminals=tuple(node for node, selected in enumerate(node_columns["selected"]) if selected is True),
        suid=suid,
    )


def _columns(table: RemoteTable, suids: list[int], snapshot: list[dict[str, Any]]) -> LazyColumns:
    """Columns under their real names.

    The snapshot spells `stringdb::score` as `stringdb_score`. A column that this spelling hides
    is read from the table's rows, once, if it is ever asked for.
    """
    described = table.columns()
    fields = {name: _NOT_IN_JAVASCRIPT_NAMES.sub("_", name) for name in described}
    claims = Counter([*_TOPOLOGY_FIELDS, *fields.values()])
    claims.update(f"{name}_original" for name in _TOPOLOGY_FIELDS if name in described)
    present = set().union(*snapshot)
    taken = {
        name: [row.get(field) for row in snapshot]
        for name, field in fields.items()
        if claims[field] == 1 and field in present
    }
    rows = cache(table.rows)

    def load(name: str) -> Column:
        cells = taken[name] if name in taken else [rows().get(suid, {}).get(name) for suid in suids]
        if described[name].type == "Double":  # JSON has no NaN or Infinity, so they come as text.
            return [float(cell) if isinstance(cell, str) and cell else cell for cell in cells]
        return cells

    return LazyColumns(described, load)


def _without_bookkeeping(columns: LazyColumns) -> LazyColumns:
    return LazyColumns((name for name in columns if name not in _BOOKKEEPING), columns.__getitem__)
