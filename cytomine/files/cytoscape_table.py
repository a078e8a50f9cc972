"""Cytoscape's exported edge tables, which have both ends in the edge's name: `A (pp) B`."""

from __future__ import annotations

from cytomine.files.delimited.cells import column_of
from cytomine.files.delimited.grid import Grid
from cytomine.files.delimited.header import Layout
from cytomine.files.delimited.numbering import Numbering
from cytomine.files.delimited.vocabulary import is_interaction_type, plain
from cytomine.files.text import Text, excerpt
from cytomine.network import Network
from cytomine.regexes import lazy_regex

_TYPE = lazy_regex(r"(?<= )\(([^()]*(?:\([^()]*\)[^()]*)?)\)(?= )")


def name_columns(layout: Layout) -> list[int]:
    """The columns that hold the ends. None do unless this is such a table."""
    rows = [row.cells for row in layout.rows]
    return [
        column
        for column in _columns_called(layout.header or [], "name", "sharedname", "edgename")
        if sum(_TYPE.search(name) is not None for name in column_of(rows, column)) > len(rows) / 2
    ]


def read_edge_table(text: Text, grid: Grid, columns: list[int]) -> Network:
    """An edge that was renamed in one column may have kept its name in the other."""
    typed = _columns_called(grid.names, "interaction", "sharedinteraction")[:1]
    numbering, row = Numbering(text), 0
    for block in zip(*map(grid.blocks, columns + typed), strict=True):
        sources, targets = [], []
        for cells in zip(*block, strict=True):
            kind = cells[-1] if typed else ""
            ends = next(filter(None, (_ends(name, kind) for name in cells[: len(columns)])), None)
            if not ends:
                raise text.error(
                    f"the name {excerpt(cells[0])} does not show the two ends of the edge, as 'A (pp) B' "
                    "does. Mend it, or export the network itself from Cytoscape.",
                    grid.offset_of(row),
                )
            sources.append(ends[0].strip())
            targets.append(ends[1].strip())
            row += 1
        numbering.add_rows(sources, targets)
    return numbering.network(grid.columns(range(len(grid.names))), grid.offset_of)


def _columns_called(header: list[str], *wanted: str) -> list[int]:
    words = [plain(cell) for cell in header]
    return [words.index(word) for word in wanted if word in words]


def _ends(name: str, kind: str) -> list[str] | None:
    """The names of nodes can hold brackets too. None unless there is just one reading."""
    if len(ends := name.split(f" ({kind}) ")) == 2:
        return ends
    matches = list(_TYPE.finditer(name))
    matches = [match for match in matches if is_interaction_type(match[1])] or matches
    return [name[: matches[0].start()], name[matches[0].end() :]] if len(matches) == 1 else None
