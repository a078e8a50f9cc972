"""All the cells of a delimited file, by column."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from cytomine.errors import counted
from cytomine.files.delimited.bulk import holds_comment, split_columns, split_rows
from cytomine.files.delimited.cells import SPACES, filled, is_comment, split
from cytomine.files.delimited.header import Layout
from cytomine.files.delimited.margins import is_marked_row, warn_of_marked_rows
from cytomine.files.delimited.pieces import Piece, joined, pack, unpack
from cytomine.files.delimited.sample import Row, Sample
from cytomine.files.delimited.separator import SEPARATOR_NAMES
from cytomine.files.delimited.strips import split_strips
from cytomine.files.text import excerpt
from cytomine.network import LazyColumns
from cytomine.wording import numbered_apart

_MOST_PADDING_PER_CHARACTER = 20


class Diversion(NamedTuple):
    """Columns that are handed on piece by piece, and not kept."""

    indices: tuple[int, ...]
    take: Callable[..., None]


class Grid:
    def __init__(self, sample: Sample, layout: Layout, diversion: Diversion | None = None) -> None:
        self._text, self._separator, self._layout = sample.text, sample.separator, layout
        diverted = diversion.indices if diversion else ()
        self._pieces: dict[int, list[Piece]] = {i: [] for i in range(layout.width) if i not in diverted}
        self._header = layout.header_row
        self._header_lines = _spellings(self._header, self._separator) if self._header else set()
        self._padding = 0
        self._commented_rows = list(self._marked_above())
        self.short_rows: list[tuple[int, int]] = []
        """The offset and number of cells of each row that lacks its last cells."""
        for side_by_side in filter(None, self._cut()):
            if diversion:
                diversion.take(*(side_by_side[index] for index in diverted))
            for index, pieces in self._pieces.items():
                pieces.append(side_by_side[index])
        warn_of_marked_rows(self._text, self._commented_rows)
        self.names = self._name_columns()

    def pieces(self, index: int) -> Sequence[Piece]:
        """All columns are cut at the same rows."""
        return self._pieces[index]

    def blocks(self, index: int) -> Iterator[list[str]]:
        """The cells of a column, a piece at a time."""
        return map(unpack, self._pieces[index])

    def columns(self, indices: Iterable[int]) -> LazyColumns:
        """These columns by name. They do not keep the file's text in memory."""
        pieces = {self.names[index]: self._pieces[index] for index in indices}
        return LazyColumns(pieces, lambda name: joined(pieces[name]))

    def offset_of(self, row: int) -> int:
        """Where a row is in the text. Slow, and meant for messages."""
        lines = self._text.lines(self._layout.rows[0].offset)
        offsets = (o for o, line in lines if self._is_data(line, split(line, self._separator)))
        return next(islice(offsets, row, None), self._layout.rows[-1].offset)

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
        _, line = next(self._text.lines(offset))
        others = "the header has" if self._header else "the other rows have"
        marks = SEPARATOR_NAMES.get(self._separator, repr(self._separator))
        width = self._layout.width
        return f"{excerpt(line)} has {counted(count, 'cell')} where {others} {width}, separated by {marks}"

    def _marked_above(self) -> Iterator[int]:
        """The comments above the first row that are shaped like one, and not like a sentence."""
        separator, width = self._separator, self._layout.width
        for offset, line in self._text.lines(self._header.end if self._header else 0):
            if offset >= self._layout.rows[0].offset:
                return
            is_row = line not in self._header_lines and is_marked_row(line, separator, width)
            if is_row and " " not in split(line, separator)[0]:
                yield offset

    def _cut(self) -> Iterator[Sequence[Piece]]:
        """The pieces of each run of rows, by the quickest way that is right for it."""
        for start, run in self._text.long_blocks(self._layout.rows[0].offset):
            strips = not self._repeats_header(run) and split_strips(run, self._separator, self._layout.width)
            if strips:
                yield strips
                continue
            for offset, block in self._text.blocks(start, start + len(run)):
                yield list(map(pack, self._split(offset, block)))

    def _repeats_header(self, block: str) -> bool:
        """As it does where files were joined."""
        # A letter is ruled out far sooner than a line.
        if not self._header or not all(letter in block for letter in self._header.cells[-1][:8].strip('"')):
            return False
        return any(line in block for line in self._header_lines)

    def _split(self, offset: int, block: str) -> Sequence[Sequence[str]]:
        separator, width = self._separator, self._layout.width
        repeats_header = self._repeats_header(block)
        if not repeats_header and (columns := split_columns(block, separator, width)):
            return columns
        lines = block[:-1].split("\n")
        rows = split_rows(lines, separator)
        if not repeats_header and set(map(len, rows)) == {width} and not holds_comment(block):
            columns = [[row[index] for row in rows] for index in range(width)]
            if all(map(str.strip, columns[0])):
                return columns
        kept = []
        for line, row in zip(lines, rows, strict=True):
            if self._is_data(line, row):
                kept.append(row if len(row) == width else self._fit(row, offset))
            elif line not in self._header_lines and is_marked_row(line, separator, width):
                self._commented_rows.append(offset)
            offset += len(line) + 1
        return list(zip(*kept, strict=True))

    def _is_data(self, line: str, cells: list[str]) -> bool:
        return any(map(str.strip, cells)) and not is_comment(line) and line not in self._header_lines

    def _fit(self, cells: list[str], offset: int) -> list[str]:
        width = self._layout.width
        if len(cells) > width:
            if any(map(str.strip, cells[width:])):
                remedy = "Put quotes around a name or number that holds the separator, or mend the row."
                raise self._text.error(f"{self.describe(offset, len(cells))}. {remedy}", offset)
            return cells[:width]
        self._padding += width - len(cells)
        if self._padding > _MOST_PADDING_PER_CHARACTER * self._text.length:
            raise self._text.error(f"{self.describe(offset, len(cells))}. Give every row its cells.", offset)
        if len(cells) < len(filled(self._layout.header or ["column"] * width)):
            self.short_rows.append((offset, len(cells)))
        return cells + [""] * (width - len(cells))

    def _is_empty(self, index: int) -> bool:
        return index in self._pieces and not any(map(any, self.blocks(index)))

    def _name_columns(self) -> list[str]:
        """A column without a header cell is named by its number, and a repeated name gets `(2)`."""
        header = list(self._layout.header or [""] * self._layout.width)
        while len(header) > 1 and not header[-1] and self._is_empty(len(header) - 1):
            header.pop()  # Made by trailing separators.
        wanted = [" ".join(cell.split()) or str(number) for number, cell in enumerate(header, 1)]
        names, seconds = numbered_apart(wanted), dict[str, str]()
        for cell, own, name in zip(header, wanted, names, strict=True):
            if cell and name != own and seconds.setdefault(own, name) == name:
                self._text.warn(f"has more than one column called {own!r}. The second is {name!r}.")
        return names


def _spellings(header: Row, separator: str) -> set[str]:
    """Of files that were joined, one may have quotes and another none."""
    return {header.line, separator.join(header.cells), separator.join(f'"{cell}"' for cell in header.cells)}
