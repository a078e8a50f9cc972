"""Which character separates the cells of a file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from cytomine.files.cells import SPACES, filled, is_number, split
from cytomine.files.vocabulary import is_header_word

_MARKS = "\t;,|"
"""The least likely to be part of a name or a number comes first."""

Rows = Sequence[list[str]]


def find_separator(lines: Sequence[str]) -> str:
    """The separator that divides most of these lines, and most evenly."""
    if not lines:
        return "\t"
    rows = {mark: [split(line, mark) for line in lines] for mark in (*_MARKS, SPACES)}
    divided = {mark: sum(len(filled(row)) > 1 for row in rows[mark]) for mark in rows}
    marks = [mark for mark in _MARKS if divided[mark] > len(lines) / 2]
    if "," in marks and any(_only_decimal_commas(rows[mark]) for mark in (";", "|", SPACES)):
        marks.remove(",")
    if not marks:
        # Lone nodes or a long title may outnumber the rows that have a separator.
        best = max(rows, key=lambda mark: divided[mark])
        if divided["\t"] and (best == SPACES and _evenness(rows[SPACES]) < len(lines)):
            return "\t"
        return best if divided[best] else _undivided(rows)
    best = "\t" if "\t" in marks else max(marks, key=lambda mark: _rank(rows[mark], mark))
    return SPACES if _spaces_fit_better(rows[best], rows[SPACES], best) else best


def usual_width(rows: Rows) -> int:
    """The commonest number of cells in a row; of equally common ones, that of the lowest row."""
    return Counter(len(row) for row in reversed(rows)).most_common(1)[0][0]


def _undivided(rows: dict[str, list[list[str]]]) -> str:
    """For a single column: the separator that trails its cells, if one does."""
    return next((mark for mark in _MARKS if any(len(row) > 1 for row in rows[mark])), "\t")


def _evenness(rows: Rows) -> int:
    width = usual_width(rows)
    return sum(len(row) == width for row in rows) if width > 1 else 0


def _rank(rows: Rows, mark: str) -> tuple[int, bool, int]:
    return _evenness(rows) + sum(len(row) > 1 for row in rows), mark != "|", usual_width(rows)


def _only_decimal_commas(rows: Rows) -> bool:
    lower = rows[len(rows) // 2 :]  # Clear of titles and headers.
    return all(len(row) > 1 and all(is_number(cell) for cell in row if "," in cell) for row in lower)


def _spaces_fit_better(marked: Rows, spaced: Rows, mark: str) -> bool:
    first = next(index for index, row in enumerate(marked) if len(filled(row)) > 1)
    body = spaced[first:]
    width = usual_width(body)
    padded = any(cell.startswith(mark) or cell.endswith(mark) for row in body for cell in row)
    if padded or _evenness(body) < len(body):
        return False
    if first and len(above := spaced[first - 1]) == width and all(map(is_header_word, above)):
        return mark != "\t"
    if mark == "|" and all(
        "|" in row[0] and row[0].count("|") < sum(c.count("|") for c in row) for row in body
    ):
        return True  # Identifiers such as sp|P04637.
    if mark == "|" and all(is_number(row[-1]) for row in body):
        return True
    return _evenness(marked[first:]) < len(body) and (
        mark == "\t" or any(len(r) == 1 for r in marked[first:])
    )
