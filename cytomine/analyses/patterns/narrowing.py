"""Cut a table down to the rows that concern a network, so that many networks need not each read it all."""

from dataclasses import replace
from functools import cache

from cytomine.analyses.genes.aliased import links_of
from cytomine.analyses.genes.matching import label_columns
from cytomine.analyses.genes.repairs import guess, several_in
from cytomine.conservation.orthologs import items_of
from cytomine.network import Network, Table, at_rows

_ROWS_QUOTED = 4
"""The first rows always stay: a message shows them if nothing fits."""


class Narrower:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._rows: dict[str, list[int]] = {}
        forms_of = cache(_forms)
        for column in table.columns.values():
            for row, cell in enumerate(column):
                for form in forms_of(str(cell)):
                    self._rows.setdefault(form, []).append(row)
        self._first = range(min([_ROWS_QUOTED, *map(len, table.columns.values())]))

    def rows_for(self, network: Network) -> Table:
        """At least every row in which some cell names one of its nodes, in any case or once repaired."""
        if links_of(network):
            return self._table
        columns = [network.names, *(network.node_columns[name] for name in label_columns(network))]
        texts = {str(name) for column in columns for cell in column for name in items_of(cell)}
        names = set().union(*map(_forms, texts)) - {""}
        rows = sorted({row for name in names for row in self._rows.get(name, ())}.union(self._first))
        return replace(self._table, columns=at_rows(self._table.columns, rows))


def _forms(text: str) -> set[str]:
    names = [text.strip(), *several_in(text)]
    repaired = (one for found in filter(None, map(guess, names)) for gene in found.genes for one in gene)
    return {name.casefold() for name in (*names, *repaired)}
