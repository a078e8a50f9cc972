"""Which columns of a network fit which option, judged by their cells."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from cytomine.analyses.columns import as_numbers
from cytomine.analyses.genes.matching import label_columns
from cytomine.analyses.options.fields import Holding
from cytomine.cytoscape.client import Client, RefusalError
from cytomine.cytoscape.pull import pull_nodes
from cytomine.cytoscape.runs import NAMESPACE
from cytomine.cytoscape.tables import RemoteTable
from cytomine.errors import InputError
from cytomine.network import CONFIDENCE_COLUMNS, Column, usual_columns

_OF_EVERY_EDGE = ("name", "interaction", "shared interaction")
_MOST_VALUES_SUGGESTED = 30


def describe_columns(client: Client, suids: Sequence[int]) -> dict[str, Any]:
    if len(suids) == 1:
        return _by_cells(client, suids[0])
    # Several networks are asked only for classes, which the type tells without the cells of each.
    types = {n: c.type for suid in suids for n, c in RemoteTable(client, suid, "node").columns().items()}
    names = [name for name in types if types[name] != "Double" and _is_the_users(name)]
    nodes = [{"name": name, "holds": ["classes"], "values": []} for name in names]
    return {"node": nodes, "edge": [], "confidence": None}


def _is_the_users(column: str) -> bool:
    return not column.startswith(NAMESPACE) and column not in ("SUID", "selected", "shared name")


def _by_cells(client: Client, suid: int) -> dict[str, Any]:
    network = pull_nodes(client, suid)
    labels = label_columns(network)  # Entrez ids are numbers, but no scores.
    nodes = [
        _described(name, cells, is_label=name in labels)
        for name, cells in network.node_columns.items()
        if _is_the_users(name)
    ]
    edges = [_described(name, cells) for name, cells in _edge_columns(client, suid)]
    known = usual_columns(CONFIDENCE_COLUMNS, (one["name"] for one in edges if "costs" in one["holds"]))
    for one in edges:
        if one["name"] in known and "confidences" not in one["holds"]:
            one["holds"].append("confidences")
    return {"node": nodes, "edge": edges, "confidence": next(iter(known), None)}


def _edge_columns(client: Client, suid: int) -> Iterator[tuple[str, Column]]:
    """One at a time, since all the rows of a large network take long."""
    table = RemoteTable(client, suid, "edge")
    for name, column in table.columns().items():
        if name in _OF_EVERY_EDGE or not _is_the_users(name) or column.is_list or column.type == "Boolean":
            continue
        try:
            yield name, table.values(name)
        except RefusalError:  # As for a slash in the name, which no address can hold.
            yield name, [row.get(name) for row in table.rows().values()]


def _described(name: str, cells: Column, *, is_label: bool = False) -> dict[str, Any]:
    given = [cell for cell in cells if cell not in (None, "", [])]
    holds = [] if is_label or not given else list(_as_numbers(given))
    if given and (not holds or all(type(cell) is int for cell in given)):
        holds.append("classes")
    texts = {
        str(item).lower() if isinstance(item, bool) else str(item)
        for cell in (given if "numbers" not in holds else ())
        for item in (cell if isinstance(cell, list) else [cell])
    }
    values = (
        sorted(texts, key=lambda text: (text != "true", text)) if len(texts) <= _MOST_VALUES_SUGGESTED else []
    )
    return {"name": name, "holds": holds, "values": values}


def _as_numbers(cells: Column) -> Iterator[Holding]:
    numbers = np.zeros(0)
    with suppress(InputError):
        numbers = as_numbers(cells, "", str)
    if not len(numbers := numbers[~np.isnan(numbers)]):
        return
    yield "numbers"
    if numbers.min() >= 0:
        yield "costs"
        if numbers.max() <= 1:
            yield from ("p-values", "confidences")
        elif 100 < numbers.max() <= 1000 and (numbers % 1 == 0).all():  # STRING's scale.
            yield "confidences"
