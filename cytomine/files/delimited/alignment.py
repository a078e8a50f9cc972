"""Puts each heading above its column, where the header is shorter or longer than the rows."""

from __future__ import annotations

from cytomine.files.delimited.cells import column_of, filled, is_number, is_numeric
from cytomine.files.delimited.separator import usual_width
from cytomine.files.delimited.vocabulary import end_columns, gene_column, is_measure
from cytomine.files.limits import COLUMNS_JUDGED


def aligned(header: list[str], body: list[list[str]]) -> list[str]:
    """The header with one cell per column. R leaves out the one above row names."""
    if not body:
        return header
    width = usual_width(body)
    names = [cell for cell in header if cell]
    if len(header) > width == len(names):
        return names
    count = len(filled(header))
    if not (column_of(body, count) and has_row_names(body)) or _names_first_column(header, body):
        return header
    if len(header) == width - 1:
        return ["", *header]
    # A spreadsheet pads R's short header at the wrong end.
    return ["", *header[:-1]] if len(header) == width and _is_shifted(header, body) else header


def _is_shifted(header: list[str], body: list[list[str]]) -> bool:
    """Whether a measure stands above names and left of numbers, or the first end above row numbers."""
    numeric = [is_numeric(column_of(body, index)) for index in range(min(len(header), COLUMNS_JUDGED))]
    if end_columns(header) == (0, 1):
        return not any(numeric[1:3]) and column_of(body, 0) == [str(n + 1) for n in range(len(body))]
    pairs = zip(header, numeric, numeric[1:], strict=False)
    misplaced = any(is_measure(cell) and not here and right for cell, here, right in pairs)
    return misplaced and bool(header[0]) and gene_column(header[:1]) is None


def has_row_names(body: list[list[str]]) -> bool:
    return len({row[0] for row in body} - {""}) == len(body)


def _names_first_column(header: list[str], body: list[list[str]]) -> bool:
    """Whether a short header lacks its last cell: shifted, it would call a column of numbers names."""
    named = end_columns(header) or ((0,) if gene_column(header[:1]) == 0 else ())
    shifted = [column_of(body, index + 1) for index in named]
    if is_numeric(column_of(body, 0)):
        return any(is_numeric(c) and not all(map(str.isdigit, filter(is_number, c))) for c in shifted)
    return any(map(is_numeric, shifted))
