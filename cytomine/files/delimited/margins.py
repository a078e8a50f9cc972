"""Rows that people add around a table's data: titles, units below the header, totals, and comments."""

from __future__ import annotations

import re

from cytomine.errors import counted
from cytomine.files.delimited.cells import SPACES, column_of, filled, is_comment, is_number, is_numeric, split
from cytomine.files.delimited.sample import Row, Sample, is_blank
from cytomine.files.limits import COLUMNS_JUDGED
from cytomine.files.text import Text, excerpt
from cytomine.regexes import lazy_regex

_TOTAL = lazy_regex(r"((grand )?totals?|sum):?", re.IGNORECASE)
_RULE = lazy_regex(r"[-–—=_:]*")
_LAST_CHARACTERS = 2**14


def without_margins(sample: Sample, rows: list[Row]) -> list[Row]:
    """The sample's rows below a header. A row of totals is cut from the text too."""
    if len(rows) > 1 and _holds_units(rows[0], rows[1:]):
        if not is_rule(rows[0]):
            sample.text.warn(f"{excerpt(rows[0].line)} was skipped as a row of units.", rows[0].offset)
        rows = rows[1:]
    text = sample.text
    offset, line = _last_line(text)
    label, *values = [cell for cell in split(line, sample.separator) if cell] or [""]
    if offset > rows[0].offset and _TOTAL.fullmatch(label) and values and all(map(is_number, values)):
        text.warn(f"{excerpt(line)} was skipped as a row of totals.", offset)
        text.content = text.content[:offset]
    return [row for row in rows if row.offset < text.length]


def is_marked_row(line: str, separator: str, width: int) -> bool:
    """Whether this comment may be a row whose name starts with the mark. In prose the mark stands alone."""
    if not is_comment(line):
        return False
    cells = split(line, separator)
    fits = width in (len(cells), len(filled(cells))) and any(cells[1:])
    return fits and (separator != SPACES or any(map(str.isalnum, cells[0])))


def warn_of_title(sample: Sample, row: Row) -> None:
    remedy = "Start it with # to say so, or mend it if it is data."
    sample.text.warn(f"{excerpt(row.line)} was skipped as a title. {remedy}", row.offset)


def warn_of_marked_rows(text: Text, offsets: list[int]) -> None:
    if offsets:
        text.warn(f"skipped {counted(len(offsets), 'row')} marked as a comment, from here on.", offsets[0])


def is_rule(row: Row) -> bool:
    return all(map(_RULE.fullmatch, row.cells))


def _holds_units(row: Row, below: list[Row]) -> bool:
    """It has nothing but words above columns of numbers, and no name in front."""
    body = [other.cells for other in below]
    words = [
        (index, cell) for index, cell in enumerate(row.cells[:COLUMNS_JUDGED]) if not _RULE.fullmatch(cell)
    ]
    if not words:
        return is_rule(row)
    return all(index and not is_number(cell) and is_numeric(column_of(body, index)) for index, cell in words)


def _last_line(text: Text) -> tuple[int, str]:
    lines = list(text.lines(max(0, text.length - _LAST_CHARACTERS)))[1:]  # The first may be a fragment.
    return next(((offset, line) for offset, line in reversed(lines) if not is_blank(line)), (0, ""))
