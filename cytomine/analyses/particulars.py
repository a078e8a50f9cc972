"""Choose what a result tells of its nodes and edges, beside their names."""

import math
import numbers
from collections.abc import Collection, Iterable
from itertools import compress, repeat
from typing import Any

import numpy as np

from cytomine.analyses.columns import as_numbers
from cytomine.errors import InputError
from cytomine.findings import KeyField
from cytomine.network import Column, LazyColumns, Network, Table
from cytomine.regexes import lazy_regex

MOST_TABLE_COLUMNS = 40
"""A matrix of counts may have thousands."""

_ONLY_LOOKS_LIKE_A_NUMBER = lazy_regex(r"\s*(0\d+|\d+(_\d+)+|\d{16,})\s*")


def key_field(network: Network) -> KeyField | None:
    if network.suid is not None:
        return "suid"
    names, keys = network.names, network.keys
    if keys is names:
        return None
    if set(map(type, keys)) == {str}:
        return None if list(keys) == list(names) else "key"
    with_text_keys = compress(zip(keys, names, strict=True), map(isinstance, keys, repeat(str)))
    is_renamed = any(key != name for key, name in with_text_keys)
    return "key" if is_renamed or len(set(names)) < len(names) else None


def reported_columns(network: Network, table: Table | None, used: Collection[str]) -> LazyColumns:
    """The columns that the run used and those of its table, with cells that JSON can hold.

    One that only repeats the nodes' names comes out empty.
    """

    def load(name: str) -> Column:
        cells = network.node_columns[name]
        if name not in used and _names_the_nodes(cells, network):
            return ()
        return _as_numbers(cells) or list(map(_plain, cells))

    in_table = [name for name in table.columns if name in network.node_columns] if table else []
    return LazyColumns([*used, *in_table[:MOST_TABLE_COLUMNS]], load)


def _names_the_nodes(cells: Column, network: Network) -> bool:
    return all(
        cell is None or str(cell) in (network.names[node], network.label(node))
        for node, cell in enumerate(cells)
    )


def _as_numbers(cells: Column) -> Column | None:
    if any(isinstance(cell, str) and _ONLY_LOOKS_LIKE_A_NUMBER.fullmatch(cell) for cell in cells):
        return None
    try:
        values = as_numbers(cells, "", str)
    except InputError:
        return None
    finite = values[np.isfinite(values)]
    are_whole = (finite == finite.round()).all() and (np.abs(finite) < 2**53).all()
    given = np.flatnonzero(~np.isnan(values))
    column: list[Any] = [None] * len(values)
    for row, value in zip(given.tolist(), values[given].tolist(), strict=True):
        column[row] = int(value) if are_whole and math.isfinite(value) else _plain(value)
    return column


def _plain(cell: Any) -> Any:
    """None if it is absent, and otherwise text, a truth value, a finite number, or a flat list of these."""
    if isinstance(cell, list | tuple | set | frozenset):
        items: Iterable[Any] = sorted(cell, key=str) if isinstance(cell, set | frozenset) else cell
        return [value for value in map(_single, items) if value is not None] or None
    return _single(cell)


def _single(cell: Any) -> Any:
    if isinstance(cell, bool | np.bool_):
        return bool(cell)
    if isinstance(cell, numbers.Integral) and abs(int(cell)) < 2**63:
        return int(cell)
    if isinstance(cell, float | np.floating):
        return float(cell) if math.isfinite(cell) else {math.inf: "Inf", -math.inf: "-Inf"}.get(float(cell))
    return None if cell is None else str(cell) or None
