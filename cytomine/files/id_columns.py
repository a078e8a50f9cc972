"""Columns of identifiers, some of which are numbers that a spreadsheet has formatted."""

import re
from itertools import chain

from cytomine.conservation.orthologs import as_text
from cytomine.files.delimited.grid import Grid

_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,.'’ ]\d{3})*")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d+(E\+\d+)?$)")
_UNLIKE_A_LIST = re.compile(r"^\d\d?\D|\D0")
"""7,157 and 100,001 are numbers, whereas 101,102 may be two."""


def whole_number(cell: str) -> str:
    """An identifier without what a spreadsheet has added: `7157.0`, `7157,0` and `7,157` are `7157`."""
    if cell.isdigit() or not cell[:1].isdigit():
        return "" if cell == "-" else cell
    if _THOUSANDS.fullmatch(cell):
        return re.sub(r"\D", "", cell)
    return as_text(_DECIMAL_COMMA.sub(".", cell)) if len(cell) < 30 else cell


def id_column(grid: Grid, index: int) -> list[str]:
    """The cells, with whole numbers in plain digits. NA may be a gene once; in several rows it is a gap."""
    cells = list(chain.from_iterable(grid.blocks(index)))
    if (joined := "".join(cells)).isascii() and joined.isdigit():
        return cells
    if recurring := {gap for gap in ("NA", "NaN", "nan", "na") if gap in joined and cells.count(gap) > 1}:
        cells = ["" if cell in recurring else cell for cell in cells]
    numbers = [cell for cell in cells if cell[:1].isdigit()]  # Not the heading, nor marks of a gap.
    if all(map(_THOUSANDS.fullmatch, numbers)) and any(map(_UNLIKE_A_LIST.search, numbers)):
        cells = [re.sub(r"\D", "", cell) if cell[:1].isdigit() else cell for cell in cells]
    return [as_text(cell) if cell[:1].isdigit() else cell for cell in cells] if numbers else cells
