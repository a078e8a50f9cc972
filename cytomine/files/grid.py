"""All the cells of a delimited file, by column."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from cytomine.errors import counted
from cytomine.files.cells import SPACES, filled, is_comment, split, trimmed
from cytomine.files.header import Layout
from cytomine.files.sample import Sample, is_blank
from cytomine.files.text import excerpt
from cytomine.network import LazyColumns

_JOINT = "\0"
"""Joins packed cells. No text holds it."""
_MOST_PADDING_PER_CHARACTER = 20
_SEPARATOR_NAMES = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars", SPACES: "spaces"}


class Grid:
    """Each column is kept as one string per block of rows, a tenth of the memory that its cells take."""

    def __init__(self, sample: Sample, layout: Layout) -> None:
        self._text, self._separator, self._layout = sample.text, sample.separator, layout
        self._packed: list[list[str]] = [[] for _ in range(layout.width)]
        self._header = layout.header_row
        self._padding = 0
        self._commented_rows: list[int] = []
        self.short_rows: list[tuple[int, int]] = []
        """The offset and number of cells of each row that lacks its last cells."""
        self._not_marks = bytes(set(range(256)) - set(f"{self._separator}\n".encode()))
        for offset, block in self._text.blocks(layout.rows[0].offset):
            columns = self._split_at_once(block) or self._split_by_row(offset, block)
            for packed, cells in zip(self._packed, columns, strict=False):
                packed.append(_JOINT.join(cells))
        if self._commented_rows:
            count = counted(len(self._commented_rows), "row")
            self._text.warn(f"skipped {count} marked as a comment, from here on.", self._commented_rows[0])
        self.names = self._name_columns()

    def blocks(self, index: int) -> Iterator[list[str]]:
        return _unpack(self._packed[index])

    def columns(self, indices: Iterable[int]) -> LazyColumns:
        """These columns by name. They do not keep the file's text in memory."""
        packed = {self.names[index]: self._packed[index] for index in indices}

        def load(name: str) -> list[str]:
            column: list[str] = []
            for block in _unpack(packed[name]):
                column += block
            return column

        return LazyColumns(packed, load)

    def offset_of(self, row: int) -> int:
        """Where a row is in the text. Slow, and meant for messages."""
        lines = self._text.lines(self._layout.rows[0].offset)
        offsets = (o for o, line in lines if self._is_data(line, split(line, self._separator)))
        return next(islice(offsets, row, None))

    def warn_of_short_rows(self) -> None:
        """Refuse them where spaces separate the cells, as nothing then shows which cell is missing."""
        if not self.short_rows:
            return
        offset, count = self.short_rows[0]
        if self._separator == SPACES:
            remedy = "Fill in what is missing, or separate the cells with tabs."
            raise self._text.error(f"{self.describe(offset, count)}. {remedy}", offset)
        rows = counted(len(self.short_rows), "such row")
        self._text.warn(f"{self.describe(offset, count)}. The rest was taken as empty ({rows}).", offset)

    def describe(self, offset: int, count: int) -> str:
        """A row of the wrong width, for a message."""
        line = self._text.content[offset : self._text.content.find("\n", offset)]
        others = "the header has" if self._header else "the other rows have"
        marks = _SEPARATOR_NAMES.get(self._separator, repr(self._separator))
        width = self._layout.width
        return f"{excerpt(line)} has {counted(count, 'cell')} where {others} {width}, separated by {marks}"

    def _split_at_once(self, block: str) -> list[list[str]] | None:
        """The columns of a block whose every line is a plain row of the right width."""
        separator, width = self._separator, self._layout.width
        if '"' in block or self._may_hold_other_lines(block):
            return None
        marks = block.encode().translate(None, self._not_marks)
        rows = marks.count(b"\n")
        if len(marks) != rows * width or marks != (separator * (width - 1) + "\n").encode() * rows:
            return None
        if separator == SPACES and ("\t" in block or not block.isascii()):
            return None
        cells = block.split() if separator == SPACES else block[:-1].replace("\n", separator).split(separator)
        if len(cells) != rows * width:
            return None
        columns = [cells[index::width] for index in range(width)]
        return columns if separator == SPACES or all(map(str.strip, columns[0])) else None

    def _may_hold_other_lines(self, block: str) -> bool:
        """Comments, or the header once more, as where files were joined."""
        if any(mark[0] in block and mark in block for mark in ("#", "//", "% ", "%%")):
            lines = block.split("\n")
            if any(map(is_comment, lines)) or (self._separator == SPACES and " # " in block):
                return True
        return self._header is not None and self._header.line in block

    def _split_by_row(self, offset: int, block: str) -> Sequence[Sequence[str]]:
        lines = block[:-1].split("\n")
        rows = self._split_lines(lines, block)
        width = self._layout.width
        if not self._may_hold_other_lines(block) and all(
            len(row) == width and row[0].strip() for row in rows
        ):
            return list(zip(*rows, strict=True))
        kept = []
        for line, row in zip(lines, rows, strict=True):
            if self._is_data(line, row):
                kept.append(row if len(row) == width else self._fit(row, offset))
            elif self._separator != SPACES and len(filled(row)) == width > 1 and not self._is_header(line):
                self._commented_rows.append(offset)
            offset += len(line) + 1
        return list(zip(*kept, strict=True))

    def _split_lines(self, lines: list[str], block: str) -> list[list[str]]:
        """Cells may be left untrimmed: that is done when their column is asked for."""
        separator = self._separator
        if separator == SPACES:
            return [split(line, SPACES) if '"' in line or "#" in line else line.split() for line in lines]
        if '\\"' not in block:
            try:
                rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
            except csv.Error:
                rows = []
            if len(rows) == len(lines):  # Else a stray quote has swallowed a line.
                return rows
        return [split(line, separator) for line in lines]

    def _is_header(self, line: str) -> bool:
        return self._header is not None and line == self._header.line

    def _is_data(self, line: str, cells: list[str]) -> bool:
        return any(map(str.strip, cells)) and not (
            is_blank(line) or is_comment(line) or self._is_header(line)
        )

    def _fit(self, cells: list[str], offset: int) -> list[str]:
        width = self._layout.width
        if len(cells) > width:
            if any(map(str.strip, cells[width:])):
                remedy = "Put quotes around a name or number that holds the separator, or mend the row."
                raise self._text.error(f"{self.describe(offset, len(cells))}. {remedy}", offset)
            return cells[:width]
        self._padding += width - len(cells)
        if self._padding > _MOST_PADDING_PER_CHARACTER * len(self._text.content):
            raise self._text.error(f"{self.describe(offset, len(cells))}. Give every row its cells.", offset)
        if len(cells) < len(filled(self._layout.header or ["column"] * width)):
            self.short_rows.append((offset, len(cells)))
        return cells + [""] * (width - len(cells))

    def _name_columns(self) -> list[str]:
        """A column without a header cell is named by its number, and a repeated name gets `(2)`."""
        header = list(self._layout.header or [""] * self._layout.width)
        while len(header) > 1 and not header[-1] and not any(map(any, self.blocks(len(header) - 1))):
            header.pop()  # Made by trailing separators.
        names: dict[str, None] = {}
        copies: dict[str, int] = {}
        for number, cell in enumerate(header, 1):
            name = wanted = " ".join(cell.split()) or str(number)
            while name in names:
                copies[wanted] = copies.get(wanted, 1) + 1
                name = f"{wanted} ({copies[wanted]})"
            if cell and copies.get(wanted) == 2:
                self._text.warn(f"has more than one column called {wanted!r}. The second is {name!r}.")
            names[name] = None
        return list(names)


def _unpack(packed: list[str]) -> Iterator[list[str]]:
    return (trimmed(block.split(_JOINT), block) for block in packed)
