"""Which character separates the cells of a file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from cytomine.files.delimited.cells import SPACES, filled, is_number, split
from cytomine.files.delimited.vocabulary import is_header_word

SEPARATOR_NAMES = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars", SPACES: "spaces"}
_MARKS = "\t;,|"
"""The least likely to be part of a name or a number comes first."""
_WIDE = 6

Rows = Sequence[list[str]]


def find_separator(lines: Sequence[str]) -> str:
    """The separator that divides most of these lines, and most evenly."""
    if not lines:
        return "\t"
    rows = {mark: [split(line, mark) for line in lines] for mark in (*_MARKS, SPACES)}
    if _ends_in_wide_table(rows["\t"]):
        return "\t"
    if any(_only_decimal_commas(rows[mark], mark) for mark in (";", "|", SPACES)):
        del rows[","]
    divided = {mark: sum(len(filled(row)) > 1 for row in rows[mark]) for mark in rows}
    marks = [mark for mark in rows if mark != SPACES and divided[mark] > len(lines) / 2]
    if "\t" in marks and (rival := rival_of_tabs(lines)) and _tabs_are_in_cells(lines, rival):
        return rival
    if marks:
        best = "\t" if "\t" in marks else max(marks, key=lambda mark: _rank(rows[mark], mark))
        return SPACES if _spaces_fit_better(rows[best], rows[SPACES], best) else best
    # Lone nodes or a long title outnumber the rows that have a mark, or there are only spaces.
    best = max(divided, key=divided.__getitem__)
    if best == SPACES and divided["\t"] and _evenness(rows[SPACES]) < len(lines):
        return SPACES if _spaces_fit_better(rows["\t"], rows[SPACES], "\t") else "\t"
    if divided[best]:
        return best
    # A single column, perhaps with a trailing separator.
    return next((mark for mark in rows if any(len(row) > 1 for row in rows[mark])), "\t")


def rival_of_tabs(lines: Sequence[str]) -> str | None:
    """The comma or semicolon that divides all lines alike, if tabs miss a row or only ever come after it."""
    for mark in ";,":
        if len(lines) < 2 or mark not in lines[0]:
            continue
        if _evenness([split(line, mark) for line in lines]) == len(lines):
            starts = (line.partition("\t")[0] for line in lines)
            is_first = all(mark in start and not _is_one_cell(start) for start in starts)
            if is_first or not all("\t" in line for line in lines[1:]) or _is_header(lines[0], mark):
                return mark
    return None


def usual_width(rows: Rows) -> int:
    """The commonest number of cells in a row; of equally common ones, that of the lowest row."""
    return Counter(len(row) for row in reversed(rows)).most_common(1)[0][0]


def _tabs_are_in_cells(lines: Sequence[str], mark: str) -> bool:
    """It takes proof: a header without one, or that they only pad cells or stand in quoted ones."""
    unquoted = (re.sub(rf'(^|{mark}) *"[^"]*" *(?={mark}|$)', mark, line) for line in lines)
    cells = (cell.strip() for line in unquoted for cell in line.split(mark))
    return _is_header(lines[0], mark) or not any("\t" in cell for cell in cells)


def _is_one_cell(text: str) -> bool:
    return is_number(text) or re.fullmatch('"[^"]*"', text) is not None


def _is_header(line: str, mark: str) -> bool:
    cells = split(line, mark)
    return "\t" not in line and sum(map(is_header_word, cells)) >= max(2, len(cells) / 2)


def _ends_in_wide_table(rows: Rows) -> bool:
    """However long the text above it is."""
    return len(rows) > 1 and len(rows[-2]) == len(rows[-1]) and len(filled(rows[-1])) >= _WIDE


def _evenness(rows: Rows) -> int:
    """How many rows have the usual width."""
    width = usual_width(rows)
    return sum(len(row) == width for row in rows) if width > 1 else 0


def _rank(rows: Rows, mark: str) -> tuple[int, bool, int]:
    return _evenness(rows) + sum(len(row) > 1 for row in rows), mark != "|", usual_width(rows)


def _only_decimal_commas(rows: Rows, mark: str) -> bool:
    """A cell that holds the mark was quoted, so its commas do not count."""
    lower = rows[len(rows) // 2 :]  # Clear of titles and headers.
    with_comma = [cell for row in lower for cell in row if "," in cell and mark not in cell]
    return bool(with_comma) and all(map(is_number, with_comma)) and all(len(row) > 1 for row in lower)


def _spaces_fit_better(marked: Rows, spaced: Rows, mark: str) -> bool:
    """Whether the mark is only part of the cells. Names with spaces are commoner, so this takes proof."""
    first = next(index for index, row in enumerate(marked) if len(filled(row)) > 1)
    body = spaced[first:]
    if _evenness(body) == len(body) and all(row[0].count('"') % 2 for row in marked if len(row) > 1):
        return True  # As R writes by default, with the mark only inside quotes.
    padded = any(cell.startswith(mark) or cell.endswith(mark) for row in body for cell in row)
    if padded or _evenness(body) < len(body):
        return False
    if mark == "\t":  # Typed by hand, with tabs and spaces mixed.
        return _evenness(marked[first:]) < len(body)
    above = spaced[first - 1] if first else []
    if len(above) == len(body[0]) and sum(map(is_header_word, above)) > len(above) / 2:
        return True
    if mark == "|" and all("|" in row[0] and ("|" in row[1] or is_number(row[-1])) for row in body):
        return True  # Identifiers such as sp|P04637.
    return any(len(row) == 1 for row in marked[first:])
