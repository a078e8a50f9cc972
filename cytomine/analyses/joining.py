"""Join a table of node values to a network by name."""

from collections.abc import Collection
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from cytomine.analyses.columns import as_numbers
from cytomine.analyses.matching import NameIndex
from cytomine.analyses.notes import Notes
from cytomine.errors import InputError, counted, listing
from cytomine.network import Column, LazyColumns, Network, Table


class Ranking(NamedTuple):
    """The column that decides which of a node's rows is the best."""

    column: str
    prefers_high: bool


def join_table(
    network: Network,
    table: Table,
    ranking: Ranking | None,
    types: Collection[str],
    notes: Notes,
    *,
    any_case: bool = True,
) -> Network:
    """The network with the table's columns, which hide its own of the same name.

    Of several rows for one node the best counts, but in the columns of `types` they all do.
    """
    notes.pass_on(table.warnings)
    ranked = ranking.column if ranking else None
    key, pairs = _pair_rows(network, table, ranked, any_case)
    values = np.zeros(len(pairs))
    if ranked is not None:
        names, cells = table.columns[key], table.columns[ranked]
        values = as_numbers([cells[row] for row, _ in pairs], ranked, lambda at: str(names[pairs[at][0]]))
    places: dict[int, list[int]] = {}
    # Absent values sort last.
    for at in np.argsort(-values if ranking and ranking.prefers_high else values, kind="stable").tolist():
        places.setdefault(pairs[at][1], []).append(at)
    repeated = {network.label(node) for node, found in places.items() if len(found) > 1}
    if repeated and (ranking or not types):
        notes.warn(
            f"{table.title} has repeated rows for {counted(len(repeated), 'node')}, of which the "
            f"{'best' if ranking else 'first'} counts: {listing(sorted(repeated))}."
        )

    def load(name: str) -> Column:
        if name not in table.columns:
            return network.node_columns[name]
        column = table.columns[name]
        paired = values.tolist() if name == ranked else [column[row] for row, _ in pairs]
        own: dict[int, object]
        if repeated and name in types and name != ranked:
            own = {node: sorted({paired[at] for at in found if paired[at]}) for node, found in places.items()}
        else:
            own = {node: paired[found[0]] for node, found in places.items()}
        return [own.get(node) for node in range(network.node_count)]

    return replace(network, node_columns=LazyColumns([*network.node_columns, *table.columns], load))


def _pair_rows(
    network: Network, table: Table, value_column: str | None, any_case: bool
) -> tuple[str, list[tuple[int, int]]]:
    """The table's column that names the most nodes (the first, of equals), and its (row, node) pairs."""
    index = NameIndex(network)
    best_key, best_pairs, most = "", [], 0
    for key in table.columns:
        if key == value_column:
            continue
        cells = table.columns[key]
        pairs = _pairs(cells, index, any_case)
        if (count := len({node for _, node in pairs})) > most:
            best_key, best_pairs, most = key, pairs, count
        if len({row for row, _ in pairs}) == len(cells) or most == network.node_count:
            break
    if not most:
        if (
            value_column
            and value_column == next(iter(table.columns))
            and _pairs(table.columns[value_column], index, any_case)
        ):
            raise InputError(
                f"Column {value_column!r} of {table.title} holds the names of nodes. Choose a column of "
                f"numbers from: {listing(map(repr, list(table.columns)[1:]), 100) or 'there is no other'}."
            )
        first = next(iter(table.columns.values()), ())
        raise InputError(
            f"No row of {table.title} names a node of {network.title}. The table starts with: "
            f"{listing(islice(filter(None, first), 4)) or 'empty cells'}. "
            f"The network has: {index.examples()}. Use the same kind of identifier on both sides."
        )
    return best_key, best_pairs


def _pairs(names: Column, index: NameIndex, any_case: bool) -> list[tuple[int, int]]:
    """A row that fits only in another letter case may be another gene, so it yields to an exact row."""
    found = ((row, index.find(str(name))) for row, name in enumerate(names) if name is not None)
    pairs = [(row, node, match.is_exact) for row, match in found if match for node in match.nodes]
    named_exactly = {node for _, node, is_exact in pairs if is_exact}
    return [
        (row, node) for row, node, is_exact in pairs if is_exact or (any_case and node not in named_exactly)
    ]
