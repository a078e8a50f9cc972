"""Join a table of node values to a network by name."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cytomine.analyses.columns import as_numbers
from cytomine.analyses.genes.key_column import Key, find_key, read_key, texts_of
from cytomine.analyses.genes.matching import Match, NameIndex, label_columns
from cytomine.analyses.genes.repairs import guess
from cytomine.analyses.genes.troubles import doubts_about, remedy_for, repairs_made
from cytomine.analyses.notes import Notes
from cytomine.errors import InputError, counted, listing
from cytomine.network import SYMBOL_COLUMNS, Column, LazyColumns, Network, Table, usual_columns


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
    """The network with the table's columns, which hide its own of the same name, except for its labels.

    Of several rows for one node the best counts, but in the columns of `types` they all do.
    """
    notes.pass_on(table.warnings)
    ranked = ranking.column if ranking else None
    index = NameIndex(network)
    key = _key(network, table, ranked, index)
    if not (pairs := key.pairs(any_case=any_case)):
        raise _no_row_fits(network, table, key, index)
    names = key.distinct
    notes.pass_on(key.warnings)
    notes.pass_on(repairs_made({name: key.matches[name] for _, _, name in pairs}, table.title))
    notes.pass_on(doubts_about([n for n in names if n not in key.matches], len(names), index, table.title))
    values = np.zeros(len(pairs))
    if ranked is not None:
        cells = table.columns[ranked]
        values = as_numbers([cells[row] for row, _, _ in pairs], ranked, lambda at: pairs[at][2])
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
    of_symbols = usual_columns(SYMBOL_COLUMNS, table.columns)

    def load(name: str) -> Column:
        if name not in table.columns:
            return network.node_columns[name]
        column = table.columns[name]
        if name == key.column:
            paired: list[Any] = [_as_label(own, key.matches[own]) for _, _, own in pairs]
        elif name == ranked:
            paired = values.tolist()
        else:
            column = texts_of(column, index) if name in of_symbols else column
            paired = [column[row] for row, _, _ in pairs]
        own: dict[int, object]
        if repeated and name in types and name != ranked:
            own = {node: sorted({paired[at] for at in found if paired[at]}) for node, found in places.items()}
        else:
            own = {node: paired[found[0]] for node, found in places.items()}
        cells = [own.get(node) for node in range(network.node_count)]
        if name == ranked or name in types or not (labels := _labels_hidden(network, name)):
            return cells
        # A key may be an accession or a synonym under any header, so the node's own label is the surer.
        first, second = (labels, cells) if name == key.column else (cells, labels)
        return [other if one in (None, "") else one for one, other in zip(first, second, strict=True)]

    return replace(network, node_columns=LazyColumns([*network.node_columns, *table.columns], load))


def _labels_hidden(network: Network, column: str) -> Column:
    """What a table's column of this name would take from the nodes that have no row."""
    if own := network.symbol_column:
        best = usual_columns(SYMBOL_COLUMNS, {column, own})[0]
        if best == column:
            return network.node_columns[own]
    return network.node_columns[column] if column in label_columns(network) else ()


def _key(network: Network, table: Table, value_column: str | None, index: NameIndex) -> Key:
    key = find_key(table, index, [value_column])
    if key.matches:
        return key
    if (
        value_column
        and not index.is_numbered
        and value_column == next(iter(table.columns))
        and read_key(value_column, table.columns[value_column], index).matches
    ):
        raise InputError(
            f"Column {value_column!r} of {table.title} holds the names of nodes. Choose a column of "
            f"numbers from: {listing(map(repr, list(table.columns)[1:]), 100) or 'there is no other'}."
        )
    raise _no_row_fits(network, table, key, index)


def _no_row_fits(network: Network, table: Table, key: Key, index: NameIndex) -> InputError:
    names = key.distinct
    return InputError(
        f"No row of {table.title} names a node of {network.title}. The table starts with: "
        f"{listing(names[:4]) or 'numbers or empty cells'}. The network has: {index.examples()}. "
        + " ".join(doubts_about(names, len(names), index, table.title) or [remedy_for(names, network)])
    )


def _as_label(name: str, match: Match) -> str:
    """The table's 2-Sep must not become the label of SEPT2."""
    is_damaged = {"date", "number"} & set(match.troubles) and guess(name)
    return match.spelling if is_damaged else name
