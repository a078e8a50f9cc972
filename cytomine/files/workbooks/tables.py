"""Finds the tables that are stacked on one sheet, each with its caption, header and footnotes."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from cytomine.files.delimited.cells import column_of, is_missing, is_number, is_numeric
from cytomine.files.delimited.vocabulary import is_header_word, is_title
from cytomine.files.limits import COLUMNS_JUDGED

Rows = list[list[str]]

_MOST_CAPTION_ROWS = 6
_MOST_BLANK_ROWS = 20
_ROWS_JUDGED = 12


@dataclass(frozen=True)
class Block:
    caption: str
    header: list[str]
    """Empty if none was recognised. The table's reader may still find one."""
    rows: range
    """From the header on, without the footnotes."""
    footnotes: range


def find_blocks(rows: Rows) -> list[Block]:
    """At least one. The rows are of one length, and some cell is filled."""
    counts = [len(row) - row.count("") for row in rows]
    is_list = max(counts) == 1
    starts: list[tuple[int, int]] = []  # Of each caption and its header.
    headings: set[str] = set()
    first = next(index for index, count in enumerate(counts) if count > 1 or (is_list and count))
    for index in range(first, len(rows)):
        follows_gap = index == first or counts[index - 1] < 2
        cells = _cells(rows[index]) if follows_gap and (counts[index] > 1 or is_list) else []
        if not cells or any(map(is_number, cells)):
            continue
        known = sum(map(is_header_word, cells)) >= len(cells) / 3
        if is_list and (not known or any(map(str.isdigit, cells[0]))):  # ORF1 is a name.
            continue
        top = _caption_start(rows, counts, index, is_list)
        if starts and top <= starts[-1][1] + 1:
            continue  # A second row of headings.
        if top == index > first and counts[index - 1]:
            continue
        repeats = not headings.isdisjoint(map(str.casefold, cells))
        is_captioned = top < index and (not top or not counts[top - 1] or " " in _cells(rows[top])[0])
        signs = known + repeats + _heads_numbers(rows, index) + is_captioned
        if signs >= 2 or (signs and index == first and top == index):
            starts.append((top, index))
            headings.update(map(str.casefold, cells))
    leading = starts[0][0] if starts else len(rows)
    blocks = []
    if any(count > 1 or (is_list and count) for count in counts[:leading]):
        blocks.append(_block(rows, counts, "", [], range(leading), is_list))
    for (top, index), (end, _) in pairwise([*starts, (len(rows), 0)]):
        caption = _cells(rows[top])[0] if top < index else ""
        blocks.append(_block(rows, counts, caption, rows[index], range(index, end), is_list))
    return blocks


def _cells(row: list[str]) -> list[str]:
    return [cell for cell in row[:COLUMNS_JUDGED] if cell] or [cell for cell in row if cell][:1]


def _heads_numbers(rows: Rows, index: int) -> bool:
    below = rows[index + 1 : index + 1 + _ROWS_JUDGED]
    return any(
        not is_missing(cell) and is_numeric(column_of(below[:2], at) or column_of(below, at))
        for at, cell in enumerate(rows[index][:COLUMNS_JUDGED])
    )


def _caption_start(rows: Rows, counts: list[int], header: int, is_list: bool) -> int:
    """The first of the rows of one cell that stand above a header. The header's own row if there are none."""
    end = header
    while end > max(0, header - _MOST_BLANK_ROWS) and not counts[end - 1]:
        end -= 1
    top = end
    while top > max(0, end - _MOST_CAPTION_ROWS) and counts[top - 1] == 1:
        top -= 1
    stands_apart = top == 0 or not counts[top - 1]
    if top == end:
        return header
    if is_list:
        lines = [_cells(row)[0] for row in rows[top:end]]
        is_caption = all(map(is_title, lines)) or (len(lines) == 1 and end == header)
        return top if stands_apart and is_caption else header
    if stands_apart:
        return top
    return end - 1 if end == header else header


def _block(
    rows: Rows, counts: list[int], caption: str, header: list[str], span: range, is_list: bool
) -> Block:
    end = span.stop
    while end > span.start + 1 and counts[end - 1] < 2:
        if counts[end - 1] and (is_list or not _is_note(_cells(rows[end - 1])[0])):
            break
        end -= 1
    return Block(caption, header, range(span.start, end), range(end, span.stop))


def _is_note(cell: str) -> bool:
    return cell.count(" ") > 2 or cell.startswith(("*", "†", "‡")) or ": " in cell or is_title(cell)
