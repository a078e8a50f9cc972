"""From a list, a pasted text or a table to the names in it, and the nodes that they mean."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from cytomine.analyses.genes.key_column import Key, find_key
from cytomine.analyses.genes.matching import Match, NameIndex
from cytomine.analyses.genes.pasted import split_names
from cytomine.analyses.genes.repairs import several_in
from cytomine.analyses.genes.troubles import doubts_about, repairs_made
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import SteinerOptions
from cytomine.errors import InputError, listing
from cytomine.genes.lists import GeneList
from cytomine.network import Network, Table


class Lookup(NamedTuple):
    found: dict[Hashable, Match]
    missing: list[str]
    doubts: list[str]
    """Messages about those of `missing` that may be in the network after all."""
    parameters: dict[str, Any]


def look_up(
    genes: GeneList,
    index: NameIndex,
    role: str,
    notes: Notes,
    options: SteinerOptions | None = None,
    *,
    is_joined: bool = False,
) -> Lookup:
    """`options` may choose among a table's rows. Repairs are reported, unless the table `is_joined` to the
    network, which has reported them."""
    notes.pass_on(genes.warnings)
    names: Iterable[Hashable] = genes.names if genes.text is None else split_names(genes.text, index)
    parameters: dict[str, Any] = {"terminals_from": {"gene_set": genes.gene_set}} if genes.gene_set else {}
    yielding: set[str] = set()
    if genes.table is not None:
        key = find_key(genes.table, index)
        if not key.names:
            raise InputError(
                f"{genes.table.title} has no column of genes, only numbers or empty cells: "
                f"{listing(map(repr, genes.table.columns))}. Save it again with its row names or identifiers."
            )
        notes.pass_on(() if is_joined else key.warnings)
        rows, parameters = _chosen(genes.table, key, options, notes)
        names = [name for row in rows for name in key.names[row]]
        loose = {name for name, match in key.matches.items() if match.is_synonym or not match.is_exact}
        yielding = loose and loose - {name for _, _, name in key.pairs()}
    matches: dict[Hashable, Match | None] = {}
    for item in names:
        match = None if item in yielding else index.find_key_or_name(item)
        if not match and isinstance(item, str) and (pieces := _pieces(item, index)):
            matches.update((piece, index.find(piece)) for piece in pieces)
        else:
            matches[item] = match
    found = {item: match for item, match in matches.items() if match}
    missing = sorted(str(item) for item in matches if item not in found)
    if not is_joined:
        notes.pass_on(repairs_made({str(item): match for item, match in found.items()}, role))
    return Lookup(found, missing, doubts_about(missing, len(matches), index, role), parameters)


def _pieces(name: str, index: NameIndex) -> list[str]:
    """The genes of what a file or a Python list gave as one name, if it is several."""
    if "///" in name:
        return several_in(name)
    return words if len(words := name.split()) > 1 and all(map(index.find, words)) else []


def table_to_choose_from(network: Network, table: Table | None, options: SteinerOptions) -> Table | None:
    """The node table, with all its rows. None if the columns to choose by are the network's own."""
    from cytomine.analyses.genes.selection import has_named_columns

    if table is not None and has_named_columns(table, options):
        return table
    if not network.node_columns:
        raise InputError(
            f"{network.title} has no node columns to choose terminals by. Give a table with --terminals."
        )
    return None


def chosen_nodes(network: Network, options: SteinerOptions, notes: Notes) -> tuple[list[int], dict[str, Any]]:
    """By the network's own columns."""
    key = Key(
        "name", [(str(name or key),) for name, key in zip(network.names, network.keys, strict=True)], {}
    )
    nodes, parameters = _chosen(Table(network.title, network.node_columns), key, options, notes)
    return sorted(nodes), parameters


def _chosen(
    table: Table, key: Key, options: SteinerOptions | None, notes: Notes
) -> tuple[Iterable[int], dict[str, Any]]:
    rows = range(len(key.names))
    if options is None:
        return rows, {}
    from cytomine.analyses.genes.selection import (  # Plain lists are spared the import.
        select,
        warn_if_unfiltered,
    )

    source = {"table": table.title, "column": key.column}
    if options.chooses_rows:
        chosen, parameters = select(table, key, options, notes)
        return chosen, parameters | {"terminals_from": source | parameters["terminals_from"]}
    warn_if_unfiltered(table, key, notes)
    counts = dict.fromkeys(("rows", "passed"), len(rows)) | {"taken": sum(map(bool, key.names))}
    return rows, {"terminals_from": {**source, **counts, "order": None}}
