"""A network in Cytoscape as a `Network`."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from cytomine.cytoscape.client import Client, unreadable
from cytomine.cytoscape.networks import find_network, require_open, size_of
from cytomine.cytoscape.runs import is_answer
from cytomine.cytoscape.tables import RemoteTable, network_row
from cytomine.cytoscape.upload import declared_by_source
from cytomine.errors import InputError, counted, listing
from cytomine.network import Column, LazyColumns, Network
from cytomine.progress import log, reporting

_NOT_IN_JAVASCRIPT_NAMES = re.compile(r"^[^a-zA-Z_]+|[^a-zA-Z_0-9]+")
_TOPOLOGY_FIELDS = ("id", "source", "target")
_BOOKKEEPING = ("SUID", "selected")


def pull_networks(client: Client, wanted: Iterable[str | int] | None) -> list[Network]:
    titles = _users_networks(client) if wanted is None else _named_networks(client, wanted)
    return pull_each(client, titles, keep_edge_cells=False)


def pull_each(client: Client, titles: Mapping[int, str], *, keep_edge_cells: bool) -> list[Network]:
    return [
        pull_network(client, suid, titles[suid], keep_edge_cells=keep_edge_cells)
        for suid in reporting(titles, "read {} networks from Cytoscape.")
    ]


def _users_networks(client: Client) -> dict[int, str]:
    titles = require_open(client)
    answers = [suid for suid in titles if is_answer(suid, network_row(client, suid))]
    if answers:
        left_out = listing(repr(titles[suid]) for suid in answers)
        log.info("Left out %s that cytomine made: %s.", counted(len(answers), "network"), left_out)
    return {suid: title for suid, title in titles.items() if suid not in answers}


def _named_networks(client: Client, wanted: Iterable[str | int]) -> dict[int, str]:
    titles: dict[int, str] = {}
    for name in wanted:
        suid, title = find_network(client, name)
        if suid in titles:
            raise InputError(f"The network {title!r} is named twice, and would count twice. Name it once.")
        titles[suid] = title
    return titles


def pull_network(client: Client, suid: int, title: str, *, keep_edge_cells: bool = True) -> Network:
    """Without `keep_edge_cells`, which take most of the memory, edge columns are fetched again on demand."""
    client.allow_for(sum(size_of(client, suid)))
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
    edge_suids = edge_keys if keep_edge_cells else array("q", edge_keys)
    edge_columns = _columns(RemoteTable(client, suid, "edge"), edge_suids, edges if keep_edge_cells else [])
    return replace(
        _of_nodes(suid, title, keys, node_columns),
        sources=sources,
        targets=targets,
        edge_keys=edge_suids,
        edge_columns=_without_bookkeeping(edge_columns),
        **declared_by_source(client, suid, node_columns, edge_columns),
    )


def pull_nodes(client: Client, suid: int, title: str = "") -> Network:
    """The network without its edges, which take most of the time."""
    keys = client.get(list, "networks", suid, "nodes")
    client.allow_for(len(keys))
    return _of_nodes(suid, title, keys, _columns(RemoteTable(client, suid, "node"), keys, []))


def _of_nodes(suid: int, title: str, keys: list[int], columns: LazyColumns) -> Network:
    return Network(
        title=title or f"network {suid}",
        names=["" if name is None else str(name) for name in columns["name"]],
        keys=keys,
        sources=np.zeros(0, np.int32),
        targets=np.zeros(0, np.int32),
        edge_keys=(),
        node_columns=_without_bookkeeping(columns),
        terminals=tuple(node for node, selected in enumerate(columns["selected"]) if selected is True),
        suid=suid,
    )


def _columns(table: RemoteTable, suids: Sequence[int], snapshot: list[dict[str, Any]]) -> LazyColumns:
    """Columns under their real names.

    The snapshot spells `stringdb::score` as `stringdb_score`. A column that this spelling hides
    is read from the table's rows, once, if it is ever asked for.
    """
    described = table.columns()
    fields = {name: _NOT_IN_JAVASCRIPT_NAMES.sub("_", name) for name in described}
    claims = Counter([*_TOPOLOGY_FIELDS, *fields.values()])
    claims.update(f"{name}_original" for name in _TOPOLOGY_FIELDS if name in described)
    present = set().union(*snapshot)  # An empty column is absent, and every answer asks for `interaction`.
    taken = {
        name: [row.get(field) for row in snapshot]
        for name, field in fields.items()
        if claims[field] == 1 and (field in present or (snapshot and name == "interaction"))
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
