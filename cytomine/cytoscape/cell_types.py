"""The Cytoscape type of a column from a file or a graph."""

import math
import re
from typing import Any

import numpy as np

from cytomine.cytoscape.tables import Cells
from cytomine.gaps import is_gap
from cytomine.network import Column

# No leading zero: 007 is an identifier, and would not survive as a number.
_INTEGER = re.compile(r"[+-]?(0|[1-9][0-9]{0,17})")
_DECIMAL = re.compile(r"[+-]?((0|[1-9][0-9]{0,17})(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?")


def typed(column: Column, *, as_text: bool = False) -> Cells:
    """The narrowest type that holds every cell, with the cells keyed by their position."""
    cells = {row: cell for row, cell in enumerate(column) if not _is_empty(cell)}
    if cells and all(isinstance(cell, list | tuple) for cell in cells.values()):
        return Cells("String", {row: list(map(str, cell)) for row, cell in cells.items() if cell}, True)
    texts = {row: str(cell) for row, cell in cells.items()}
    words = {row: word for row, text in texts.items() if not is_gap(word := text.strip().lower())}
    distinct = set(words.values())
    if as_text or not distinct:
        return Cells("String", texts)
    if distinct <= {"true", "false"}:
        return Cells("Boolean", {row: word == "true" for row, word in words.items()})
    if all(map(_INTEGER.fullmatch, distinct)):
        small = all(abs(int(word)) < 2**31 for word in distinct)
        return Cells("Integer" if small else "Long", {row: int(word) for row, word in words.items()})
    if all(_DECIMAL.fullmatch(word) and math.isfinite(float(word)) for word in distinct):
        return Cells("Double", {row: float(word) for row, word in words.items()})
    return Cells("String", texts)


def _is_empty(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    return cell is None or (isinstance(cell, float | np.floating) and math.isnan(cell))
