"""Cut a table down to the rows that concern a network, so that many networks need not each read it all."""

from dataclasses import replace

from cytomine.analyses.matching import label_columns
from cytomine.conservation.orthologs import items_of
from cytomine.network import LazyColumns, Network, Table

_ROWS_QUOTED = 4
"""The first rows always stay: a message shows them if nothing fits."""


class Narrower:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._rows: dict[str, list[int]] = {}
        for column in table.columns.values():
            for row, cell in enumerate(column):
                self._rows.setdefault(_folded(cell), []).append(row)
        self._first = range(min([_ROWS_QUOTED, *map(len, table.columns.values())]))

    def rows_for(self, network: Network) -> Table:
        """At least every row in which some cell names one of its nodes, in any letter case."""
        columns = [network.names, *(network.node_columns[name] for name in label_columns(network))]
        names = {_folded(name) for column in columns for cell in column for name in items_of(cell)} - {""}
        rows = sorted({row for name in names for row in self._rows.get(name, ())}.union(self._first))
        whole = self._table.columns
        return replace(
            self._table, columns=LazyColumns(whole, lambda name: list(map(whole[name].__getitem__, rows)))
        )


def _folded(cell: object) -> str:
    return str(cell).strip().casefold()
