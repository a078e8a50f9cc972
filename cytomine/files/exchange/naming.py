"""What the nodes of a file are called."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from cytomine.files.decoding import composed
from cytomine.files.delimited.numbering import distinct_labels
from cytomine.files.exchange.values import as_text
from cytomine.network import Column

NAME_COLUMNS = ("name", "shared name")
LABEL_COLUMNS = ("label", "represents")

_SERIAL = re.compile(r"(n|v|node)?[-_ ]?\d{1,18}(::n\d+)*", re.IGNORECASE)
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\0-\x08\x0e-\x1b\x7f\ufeff\u200b\u200e\u200f\u2060]")


def tidy_name(value: Any) -> str:
    """On one line. What `Text` tidies can still be there as an escape, such as `&#160;`."""
    return composed(" ".join(_INVISIBLE.sub("", as_text(value)).split()))


def node_names(ids: Sequence[str], columns: Mapping[str, Column], *, by_cytoscape: bool) -> list[str]:
    """networkx writes a node's own name as its id, and then a label is only what is shown for it."""
    are_serial = by_cytoscape or all(map(_SERIAL.fullmatch, ids))
    wanted = NAME_COLUMNS + (LABEL_COLUMNS if are_serial else ())
    other_cases = [column for usual in wanted for column in sorted(columns) if column.casefold() == usual]
    names = [""] * len(ids)
    for column in dict.fromkeys([*NAME_COLUMNS, *other_cases]):
        if column in columns and not all(names):
            cells = columns[column]
            names = [name or _as_name(cell) for name, cell in zip(names, cells, strict=True)]
    # A bare number of Cytoscape's own could be taken for an Entrez id.
    return [
        name or (f"node {own}" if by_cytoscape and _SERIAL.fullmatch(own) else own or "node")
        for name, own in zip(names, map(tidy_name, ids), strict=True)
    ]


def node_keys(names: Sequence[str], ids: Sequence[str]) -> list[str]:
    keys = distinct_labels(names, ids)
    if len(set(keys)) < len(keys):  # Each graph of a file may have the same ids.
        return distinct_labels(names, [str(number) for number in range(1, len(ids) + 1)])
    return keys


def are_identifiers(ids: Sequence[str]) -> bool:
    """Whether these may mean something outside the file. Entrez numbers are far too sparse to be a count."""
    if not all(map(_SERIAL.fullmatch, ids)):
        return True
    return all(map(str.isdecimal, ids)) and max(map(int, ids)) > 10 * len(ids)


def _as_name(cell: Any) -> str:
    return tidy_name(", ".join(map(as_text, cell)) if isinstance(cell, list) else cell)
