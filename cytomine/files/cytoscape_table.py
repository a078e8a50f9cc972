"""Cytoscape's exported edge tables, which have both ends in the edge's name: `A (pp) B`."""

from __future__ import annotations

import re
from itertools import repeat

from cytomine.files.cells import column_of
from cytomine.files.grid import Grid
from cytomine.files.header import Layout
from cytomine.files.numbering import Numbering
from cytomine.files.text import Text, excerpt
from cytomine.files.vocabulary import is_interaction_type, plain
from cytomine.network import Network

_TYPE = re.compile(r"(?<= )\(([^()]*(?:\([^()]*\)[^()]*)?)\)(?= )")


def name_column(layout: Layout) -> int | None:
    """The column that holds the ends, if this is such a table."""
    words = [plain(cell) for cell in layout.header or []]
    rows = [row.cells for row in layout.rows]
    for column in (words.index(word) for word in ("name", "sharedname", "edgename") if word in words):
        names = column_of(rows, column)
        if sum(_TYPE.search(name) is not None for name in names) > len(rows) / 2:
            return column
    return None


def read_edge_table(text: Text, grid: Grid, column: int) -> Network:
    words = [plain(name) for name in grid.names]
    typed = next((words.index(word) for word in ("interaction", "sharedinteraction") if word in words), None)
    numbering, row = Numbering(text), 0
    blocks_of_types = repeat(None) if typed is None else grid.blocks(typed)
    for names, types in zip(grid.blocks(column), blocks_of_types, strict=False):
        sources, targets = [], []
        for name, kind in zip(names, types or repeat(""), strict=False):
            readings = _readings(name, kind)
            if len(readings) != 1:
                raise text.error(
                    f"the name {excerpt(name)} does not show the two ends of the edge, as 'A (pp) B' does. "
                    "Mend it, or export the network itself from Cytoscape.",
                    grid.offset_of(row),
                )
            sources.append(name[: readings[0][0]].strip())
            targets.append(name[readings[0][1] :].strip())
            row += 1
        numbering.add_rows(sources, targets)
    return numbering.network(grid.columns(range(len(words))), grid.offset_of)


def _readings(name: str, kind: str) -> list[tuple[int, int]]:
    """Where the type may start and end. The names of nodes can hold brackets too."""
    if name.count(middle := f" ({kind}) ") == 1:
        start = name.index(middle)
        return [(start, start + len(middle))]
    matches = list(_TYPE.finditer(name))
    return [match.span() for match in [each for each in matches if is_interaction_type(each[1])] or matches]
