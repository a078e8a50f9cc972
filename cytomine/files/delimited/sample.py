"""The first rows of a delimited file, from which its layout is judged."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from cytomine.files.delimited.bulk import only
from cytomine.files.delimited.cells import is_comment, split
from cytomine.files.delimited.separator import SEPARATOR_NAMES, find_separator, rival_of_tabs
from cytomine.files.text import Text, lines_of
from cytomine.regexes import lazy_regex

_ROWS = 200
_CHARACTERS = 2**18
_SEARCHED_CHARACTERS = 2**24
_LONGEST_CELL = 2**15
_DECLARATION = re.compile(r'\s*"?sep=(\\t|[^\w\n"])"?[\t;, ]*\n', re.IGNORECASE)
_NO_CELL = re.compile(r'[\s,;|"]*')
_OPENS_CELL = lazy_regex(r'(^|[\t,;|] ?| )"([^"]|"")*$')
_CLOSES_CELL = lazy_regex(r'([^"]|"")*"($|[\t,;| ])')


class Row(NamedTuple):
    offset: int
    line: str
    cells: list[str]

    @property
    def end(self) -> int:
        """The offset of the next line."""
        return self.offset + len(self.line) + 1


@dataclass(frozen=True)
class Sample:
    text: Text
    separator: str
    rows: list[Row]
    """At least one; neither comments nor empty rows."""
    comments: list[Row]
    """Those above the first row, without their `#`: one of them may be the header."""

    def split_at(self, separator: str) -> Sample:
        """For a format that knows its separator better."""
        rows = [row._replace(cells=split(row.line, separator)) for row in self.rows]
        return replace(self, separator=separator, rows=rows)

    def recurs(self, cell: str, row: Row) -> bool:
        """Whether this is a whole cell below the row, other than in a copy of that row."""
        if not cell:
            return False
        word = re.escape(cell[:200])
        pattern = re.compile(rf"""{word}(?<![^\s,;|"']{word})(?![^\s,;|"'])""")
        for _, block in self.text.blocks(row.end, row.end + _SEARCHED_CHARACTERS):
            position = 0
            while match := pattern.search(block, position):
                start = block.rfind("\n", 0, match.start()) + 1
                position = block.find("\n", match.end()) + 1 or len(block)
                line = block[start : position - 1]
                if line != row.line and not is_comment(line) and cell in split(line, self.separator):
                    return True
        return False


def take_sample(text: Text) -> Sample:
    _fold_quoted_line_breaks(text)
    declared = _DECLARATION.match(text.head)
    lines: list[tuple[int, str]] = []
    comments: list[tuple[int, str]] = []
    for offset, line in text.lines(declared.end() if declared else 0):
        if is_comment(line) or (not lines and line.startswith(("%", "!"))):
            if not lines:
                comments = [*comments[-4:], (offset, line)]
        elif not is_blank(line):
            lines.append((offset, line))
            if len(lines) == _ROWS or (len(lines) > 3 and offset - lines[0][0] > _CHARACTERS):
                break
    separator = declared[1].replace("\\t", "\t") if declared else _guess_separator(text, lines)
    rows = [Row(offset, line, cells) for offset, line in lines if any(cells := split(line, separator))]
    if not rows:
        raise text.error("has no rows, only comments or empty cells. Check that it was saved whole.")
    bare = [Row(o, line, split(re.sub(r'^\s*("?)[#%/]+ *', r"\1", line), separator)) for o, line in comments]
    return Sample(text, separator, rows, bare)


def is_blank(line: str) -> bool:
    return _NO_CELL.fullmatch(line) is not None


def data_lines(text: Text, start: int = 0) -> Iterator[tuple[int, str]]:
    """As `Text.lines`, without comments and empty rows."""
    return ((at, line) for at, line in text.lines(start) if not is_blank(line) and not is_comment(line))


def _guess_separator(text: Text, sampled: list[tuple[int, str]]) -> str:
    lines = [line for _, line in sampled]
    separator = find_separator(lines)
    if separator == "\t" and any("\t" in line for line in lines) and (rival := rival_of_tabs(lines)):
        text.warn(
            f"could be divided at tabs or at {SEPARATOR_NAMES[rival]}, and was divided at tabs. "
            f"To choose, put a line sep={rival} or sep=\\t at its top."
        )
    return separator


def _fold_quoted_line_breaks(text: Text) -> None:
    """Turn line breaks inside quoted cells into carriage returns, so that a line is a row from here on."""
    if text.find('"') is None:
        return
    unpaired = [
        (offset, line)
        for start, block in text.blocks(0)
        if b'"' in only('"\n', block).replace(b'""', b"")
        for offset, line in lines_of(start, block)
        if line.count('"') % 2 and len(line) < _LONGEST_CELL
    ]
    if len(unpaired) < 2:
        return
    content, pieces, done = text.content, [], 0
    for (start, first), (end, last) in pairwise(unpaired):
        if start < done or end - start > _LONGEST_CELL or first.startswith("#"):
            continue
        opening, closing = _OPENS_CELL.search(first), _CLOSES_CELL.match(last)
        if not (opening and closing):
            continue
        # With a tab inside the quotes, they are two stray ones in different rows.
        if "\t" not in "".join(content[start + opening.end(1) : end + closing.start(2)].split('"')[1::2]):
            pieces += [content[done:start], content[start:end].replace("\n", "\r")]
            done = end + 1
            pieces.append(content[end:done])
    if pieces:
        text.content = "".join([*pieces, content[done:]])
