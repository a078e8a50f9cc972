"""The nodes or the edges of a file, with cells that may arrive in any order."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.files.exchange.values import typed
from cytomine.network import Column, LazyColumns

Scope = Hashable
"""The network, collection or view for which alone a cell holds. None stands for the whole file."""

_MOST_SHARED_TEXTS = 2**17


class Cells(NamedTuple):
    """Only the filled ones, since every record may have columns of its own."""

    name: str
    kind: str
    scope: Scope
    rows: array[int]
    values: list[Any]


class Records:
    """A record gets its row when it is first mentioned, which may be before it is declared, or in vain."""

    def __init__(self) -> None:
        self.row_of: dict[str, int] = {}
        self.declared = array("i")
        """Rows in the order of the file."""
        self.is_declared = bytearray()
        self.cells: dict[tuple[str, str, Scope], Cells] = {}
        self.defaults: dict[str, Any] = {}
        self._texts: dict[str, str] = {}

    def __len__(self) -> int:
        return len(self.is_declared)

    def new_row(self) -> int:
        self.is_declared.append(False)
        return len(self.is_declared) - 1

    def row(self, identity: str) -> int:
        row = self.row_of.get(identity)
        if row is None:
            row = self.row_of[identity] = self.new_row()
        return row

    def declare(self, row: int) -> None:
        self.is_declared[row] = True
        self.declared.append(row)

    def put(self, row: int, name: str, value: Any, kind: str = "", scope: Scope = None) -> None:
        """The value is converted to its kind only if the column is ever asked for."""
        if value is None or value == "":
            return
        cells = self.cells.get((name, kind, scope))
        if cells is None:
            cells = self.cells[name, kind, scope] = Cells(name, kind, scope, array("i"), [])
        if type(value) is str:  # Most texts recur, and are then held once.
            if len(self._texts) > _MOST_SHARED_TEXTS:
                self._texts.clear()
            value = self._texts.setdefault(value, value)
        cells.rows.append(row)
        cells.values.append(value)

    def redefine(self, meaning: Callable[[Cells], tuple[str, str]]) -> None:
        """Give each column its real name and kind, once the whole file has been read."""
        for key, cells in self.cells.items():
            self.cells[key] = Cells(*meaning(cells), cells.scope, cells.rows, cells.values)

    def columns(self, rows: NDArray[np.int32], scopes: Sequence[Scope]) -> LazyColumns:
        """Those in which one of these rows has a value. A later scope overrides an earlier one."""
        places = np.full(len(self), -1, np.int32)
        places[rows] = np.arange(len(rows))
        rank = {scope: at for at, scope in enumerate([None, *scopes])}
        layers: defaultdict[str, list[Cells]] = defaultdict(list)
        for cells in self.cells.values():
            if cells.scope in rank and places[cells.rows].max() >= 0:
                layers[cells.name].append(cells)
        defaults, count = self.defaults, len(rows)

        def load(name: str) -> Column:
            column = [defaults.get(name)] * count
            for cells in sorted(layers[name], key=lambda cells: rank[cells.scope]):
                for place, value in zip(places[cells.rows].tolist(), cells.values, strict=True):
                    if place >= 0:
                        column[place] = typed(value, cells.kind)
            return column

        return LazyColumns([*layers, *(defaults if count else ())], load)
