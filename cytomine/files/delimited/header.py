"""Where the rows of a table start: below which title, and below which header if there is one."""

from __future__ import annotations

import re
from collections import deque
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise

from cytomine.files.delimited.alignment import aligned, has_row_names
from cytomine.files.delimited.cells import (
    SPACES,
    column_of,
    filled,
    is_comment,
    is_identifier,
    is_missing,
    is_number,
    is_numeric,
    split,
)
from cytomine.files.delimited.margins import is_rule, warn_of_title, without_margins
from cytomine.files.delimited.sample import Row, Sample
from cytomine.files.delimited.separator import usual_width
from cytomine.files.delimited.vocabulary import end_columns, is_header_word, is_title
from cytomine.files.limits import COLUMNS_JUDGED, MOST_COLUMNS, MOST_TITLE_ROWS
from cytomine.files.text import excerpt, lines_of


class Verdict(Enum):
    HEADER = auto()
    LIKELY_HEADER = auto()
    LIKELY_DATA = auto()
    DATA = auto()


@dataclass(frozen=True)
class Layout:
    header: list[str] | None
    """One cell per column; empty above row names."""
    header_row: Row | None
    rows: list[Row]
    """The sample's rows of data; at least one."""
    width: int


def find_layout(sample: Sample, *, of_edges: bool) -> Layout:
    """In a table of edges a name is expected to recur, which tells a row of data from a header."""
    rows = sample.rows
    width = usual_width([row.cells for row in rows])
    if width > MOST_COLUMNS:
        raise sample.text.error(f"has more than the limit of {MOST_COLUMNS:,} columns. Keep those you need.")
    if buried := _commented_header_below_titles(sample, width, of_edges):
        return layout_below(sample, buried, [row for row in rows if row.offset > buried.offset])
    titles = _count_titles(sample, width, of_edges)
    first, below = rows[titles], rows[titles + 1 :]
    verdict = judge(sample, first, below, of_edges=of_edges)
    is_headed = verdict is Verdict.HEADER and not is_rule(first)
    if not is_headed and (comment := _commented_header(sample, width, of_edges)):
        return layout_below(sample, comment, rows)
    could_be_data = len(filled(rows[0].cells)) == width and is_identifier(rows[0].cells[0])
    if titles and (verdict is not Verdict.HEADER or could_be_data):
        warn_of_title(sample, rows[0])
    shown = excerpt(first.line)
    if verdict is Verdict.LIKELY_HEADER:
        remedy = "If it is data, put a header above it."
        sample.text.warn(f"{shown} was taken for the header. {remedy}", first.offset)
    if verdict is Verdict.LIKELY_DATA:
        usual = "the ends source and target" if of_edges else "the column of genes name"
        remedy = f"If it is a header, call {usual}."
        sample.text.warn(f"{shown} was taken for data. {remedy}", first.offset)
    if verdict in (Verdict.HEADER, Verdict.LIKELY_HEADER):
        layout = layout_below(sample, first, below)
        if of_edges and layout.width > len(first.cells) and not layout.rows[0].line.startswith('"'):
            cause = "the header is one cell short, so the first column was taken for R's row names."
            sample.text.warn(f"{cause} If it is not, complete the header.", first.offset)
        return layout
    if sample.separator == "\t":  # Editors drop trailing tabs.
        width = max(len(row.cells) for row in rows[titles:])
    return Layout(None, None, rows[titles:], width)


def judge(sample: Sample, row: Row, below: list[Row], *, of_edges: bool) -> Verdict:
    """Weigh the evidence, the strongest first."""
    body = [other.cells for other in below if other.cells != row.cells]
    cells = aligned(row.cells, body)[:COLUMNS_JUDGED]
    columns = [(cell, column_of(body, index)) for index, cell in enumerate(cells) if cell]
    above_numbers = [cell for cell, column in columns if is_numeric(column) and not is_missing(cell)]
    words_above_numbers = [cell for cell in above_numbers if not is_number(cell)]
    # In a toy network, node1 is a name like the node3 below it.
    known = [cell for cell, column in columns if is_header_word(cell) and not _has_sibling(cell, column)]
    if set(known) & set(words_above_numbers) or _is_pandas_default(cells, body):
        return Verdict.HEADER
    if of_edges and end_columns(known) and not any(map(str.isdigit, "".join(known))):
        return Verdict.HEADER
    names = [cell for cell in cells[:2] if cell and of_edges]
    if any(sample.recurs(name, row) for name in names):
        return Verdict.LIKELY_DATA if words_above_numbers else Verdict.DATA
    if words_above_numbers:
        first, names_below = columns[0]
        if not known and first not in above_numbers and _looks_like_data(first, names_below):
            return Verdict.LIKELY_DATA
        return Verdict.HEADER
    if not of_edges and any(cell in column and not is_number(cell) for cell, column in columns):
        return Verdict.DATA
    numbers = [cell for cell, _ in columns if is_number(cell)]
    # A digit makes a known word doubtful on its own: ORF1 is a name. Whole numbers may head time points.
    words = [cell for cell in known if cell.isalpha() or not is_identifier(cell)]
    if numbers:
        if columns[0][0] in words and all(map(str.isdigit, numbers)):
            return Verdict.HEADER
    elif words or len(known) > 1:
        return Verdict.HEADER
    if cells and not cells[0] and body and has_row_names(body):
        return Verdict.HEADER  # The corner above them.
    if numbers or not body or all(_looks_like_data(cell, column) for cell, column in columns[:2]):
        return Verdict.DATA
    if all(_stands_out(cell, column) for cell, column in columns[:2]):
        return Verdict.LIKELY_HEADER
    return Verdict.LIKELY_DATA if of_edges else Verdict.DATA


def _count_titles(sample: Sample, width: int, of_edges: bool) -> int:
    """How many rows stand above the header, or above the data if there is no header."""
    rows = sample.rows
    last = min(MOST_TITLE_ROWS, len(rows) - 1)
    for index, row in enumerate(rows[:last]):
        if not _is_title_row(sample, row, rows[index + 1 :], width, of_edges):
            return index
        if of_edges and any(sample.recurs(cell, row) for cell in row.cells[:2] if not is_number(cell)):
            return index
    return last


def _is_title_row(sample: Sample, row: Row, below: list[Row], width: int, of_edges: bool) -> bool:
    cells = filled(row.cells)
    if _names_columns(below[0]) and judge(sample, below[0], below[1:], of_edges=of_edges) is Verdict.HEADER:
        # Of two rows of headings, the upper one groups the columns and so has fewer words.
        fewer = len({*cells} - {""}) < len({*below[0].cells} - {""})
        if fewer or not _names_columns(row):
            return True
    if len(cells) == 1 < width:
        # Above two columns, one word is R's short header or a name without a value.
        is_word = width == 2 and " " not in cells[0] and not of_edges
        return not is_word and not is_number(cells[0])
    is_prose = is_title(row.line.strip('\t,;|" ')) and not all(map(is_header_word, cells))
    return is_prose and (sample.separator == SPACES or len(cells) < width)


def _names_columns(row: Row) -> bool:
    cells = [cell for cell in row.cells[:COLUMNS_JUDGED] if cell]
    known = sum(map(is_header_word, cells))
    return known >= max(1, len(cells) / 3) and not any(map(is_number, cells))


def _commented_header(sample: Sample, width: int, of_edges: bool) -> Row | None:
    for comment in reversed(sample.comments):
        cells = [cell for cell in comment.cells if cell]
        if len(cells) != width and len(comment.cells) != width:
            continue
        # A sentence divides at spaces and commas by chance; at tabs it does not.
        deliberate = sample.separator == "\t" or not comment.line.lstrip("#").startswith(" ")
        if len(cells) >= min(2, width) and (deliberate or sum(map(is_header_word, cells)) >= len(cells) / 2):
            verdict = judge(sample, comment, sample.rows, of_edges=of_edges)
            if verdict is Verdict.HEADER or (verdict is not Verdict.DATA and sample.separator != SPACES):
                return comment
    return None


def _commented_header_below_titles(sample: Sample, width: int, of_edges: bool) -> Row | None:
    """A header that starts with `#`, where someone has typed a title above it."""
    for index, (title, row) in enumerate(pairwise(sample.rows[:MOST_TITLE_ROWS]), 1):
        is_prose = sample.separator == SPACES and is_title(title.line)
        if not is_prose and (sum(map(bool, title.cells)) >= width or any(map(is_number, title.cells[:2]))):
            return None
        between = (line for block in sample.text.blocks(title.end, row.offset) for line in lines_of(*block))
        comments = [heading_row(sample, *line) for line in deque(between, 5) if is_comment(line[1])]
        named = [comment for comment in comments if _names_columns(comment)]
        below = replace(sample, rows=sample.rows[index:], comments=named)
        if named and not _names_columns(row) and (header := _commented_header(below, width, of_edges)):
            return header
    return None


def heading_row(sample: Sample, offset: int, line: str) -> Row:
    """The line as a header, without the `#` that may start it."""
    return Row(offset, line, split(re.sub(r'^\s*("?)#+ *', r"\1", line), sample.separator))


def layout_below(sample: Sample, header: Row, rows: list[Row]) -> Layout:
    rows = [row for row in rows if row.cells != header.cells]
    if not rows:
        raise sample.text.error("has a header but no rows. Check that it was saved or filtered as you meant.")
    rows = without_margins(sample, rows)
    cells = aligned(header.cells, [row.cells for row in rows])
    return Layout(cells, header, rows, len(cells))


def _is_pandas_default(cells: list[str], body: list[list[str]]) -> bool:
    labels = cells[1:] if cells[:1] == [""] else cells
    counts_up = len(labels) > 1 and labels == [str(number) for number in range(len(labels))]
    return counts_up and bool(body) and (labels != cells or not is_numeric(column_of(body, 0)))


def _has_sibling(cell: str, column: list[str]) -> bool:
    stem = cell[:-1].rstrip("0123456789")
    sibling = re.compile(re.escape(stem) + r"(\d+|[A-Z])")
    return bool(sibling.fullmatch(cell)) and any(sibling.fullmatch(other) for other in column)


def _looks_like_data(cell: str, column: list[str]) -> bool:
    if _has_sibling(cell, column) or (len(cell) == 1 and any(len(other) == 1 for other in column)):
        return True
    return cell.isupper() and any(map(str.isdigit, cell)) and any(map(is_identifier, column))


def _stands_out(cell: str, column: list[str]) -> bool:
    """Words above a column of nothing but symbols or accessions."""
    if len(column) < 3:
        return False
    if all(other.isupper() for other in column):
        return not cell.isupper() and re.search(r"\dorf\d", cell) is None
    return not is_identifier(cell) and sum(map(is_identifier, column)) >= 0.95 * len(column)
