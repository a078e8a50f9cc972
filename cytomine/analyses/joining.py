"""Join a table of node values to a network by name."""

from dataclasses import replace
from itertools import islice

import numpy as np

from cytomine.analyses.columns import as_numbers
from cytomine.analyses.matching import NameIndex
from cytomine.analyses.notes import Notes
from cytomine.errors import InputError, counted, listing
from cytomine.network import Column, LazyColumns, Network, Table


def join_table(network: Network, table: Table, least_of: str | None, notes: Notes) -> Network:
    """The network with the table's columns, which hide its own of the same name.

    Of several rows for one node, that with the least value in the table's column `least_of` counts.
    """
    notes.pass_on(table.warnings)
    key, pairs = _pair_rows(network, table, least_of)
    values = np.zeros(len(pairs))
    if least_of is not None:
        names, cells = table.columns[key], table.columns[least_of]
        values = as_numbers([cells[row] for row, _ in pairs], least_of, lambda at: str(names[pairs[at][0]]))
    chosen: dict[int, int] = {}
    repeated = set()
    for at in np.argsort(values, kind="stable").tolist():  # Absent values sort last.
        if chosen.setdefault(node := pairs[at][1], at) != at:
            repeated.add(network.label(node))
    if repeated:
        notes.warn(
            f"{table.title} has repeated rows for {counted(len(repeated), 'node')}, of which the "
            f"{'first' if least_of is None else 'best'} counts: {listing(sorted(repeated))}."
        )

    def load(name: str) -> Column:
        if name not in table.columns:
            return network.node_columns[name]
        column = table.columns[name]
        paired = values.tolist() if name == least_of else [column[row] for row, _ in pairs]
        return [paired[chosen[node]] if node in chosen else None for node in range(network.node_count)]

    return replace(network, node_columns=LazyColumns([*network.node_columns, *table.columns], load))


def _pair_rows(network: Network, table: Table, value_column: str | None) -> tuple[str, list[tuple[int, int]]]:
    """The table's column that names the most nodes (the first, of equals), and its (row, node) pairs."""
    index = NameIndex(network)
    best_key, best_pairs, most = "", [], 0
    for key in table.columns:
        if key == value_column:
            continue
        cells = table.columns[key]
        pairs = _pairs(cells, index)
        if (count := len({node for _, node in pairs})) > most:
            best_key, best_pairs, most = key, pairs, count
        if len({row for row, _ in pairs}) == len(cells) or most == network.node_count:
            break
    if not most:
        first = next(iter(table.columns.values()), ())
        raise InputError(
            f"No row of {table.title} names a node of {network.title}. The table starts with: "
            f"{listing(islice(filter(None, first), 4)) or 'empty cells'}. "
            f"The network has: {index.examples()}. Use the same kind of identifier on both sides."
        )
    return best_key, best_pairs


def _pairs(names: Column, index: NameIndex) -> list[tuple[int, int]]:
    """A row that fits only in another letter case may be another gene, so it yields to an exact row."""
    found = ((row, index.find(str(name))) for row, name in enumerate(names) if name is not None)
    pairs = [(row, node, match.is_exact) for row, match in found if match for node in match.nodes]
    named_exactly = {node for _, node, is_exact in pairs if is_exact}
    return [(row, node) for row, node, is_exact in pairs if is_exact or node not in named_exactly]
