"""Splits many lines at once: several times faster than `cells.split` on each, with the same cells.

Cells may be left untrimmed, to be trimmed by the column.
"""

from __future__ import annotations

import csv
import re
from functools import cache

from cytomine.files.delimited.cells import COMMENT_MARKS, SPACES, split
from cytomine.regexes import lazy_regex

_COMMENT_LINE = lazy_regex(rf'\n[^\S\n]*(?:{"|".join(COMMENT_MARKS)}|"# )')


def split_columns(block: str, separator: str, width: int) -> list[list[str]] | None:
    """The columns of a block, if every line of it is a row of this width, with no quoted cell or comment."""
    if _may_quote_a_cell(block, separator) or holds_comment(block):
        return None
    marks = only(f"{separator}\n", block)
    rows = marks.count(b"\n")
    if len(marks) != rows * width or marks != (separator * (width - 1) + "\n").encode() * rows:
        return None
    if separator == SPACES and ("\t" in block or "#" in block or not block.isascii()):
        return None
    cells = block.split() if separator == SPACES else block[:-1].replace("\n", separator).split(separator)
    if len(cells) != rows * width:
        return None
    columns = [cells[index::width] for index in range(width)]
    return columns if separator == SPACES or all(map(str.strip, columns[0])) else None


def split_rows(lines: list[str], separator: str) -> list[list[str]]:
    """One row for each line."""
    if separator == SPACES:
        return [split(line, SPACES) if '"' in line or "#" in line else line.split() for line in lines]
    if not any("\\" in line and '\\"' in line for line in lines):
        try:
            rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            rows = []
        if len(rows) == len(lines):  # Else a stray quote has swallowed a line.
            return rows
    return [split(line, separator) for line in lines]


def holds_comment(block: str) -> bool:
    # Looking for one character is far quicker than looking for a pattern.
    return any(mark[0] in block for mark in COMMENT_MARKS) and bool(_COMMENT_LINE.search("\n" + block))


def _may_quote_a_cell(block: str, separator: str) -> bool:
    """PSI-MITAB is full of quotes, but within its cells."""
    if '"' not in block or separator == SPACES:
        return '"' in block
    # A pattern that starts with the rare character is found far sooner.
    quotes = (match.start() for match in re.finditer(rf'"(?<![^\n {re.escape(separator)}]")', block))
    return any(block[max(0, at - 8) : at].rstrip(" ")[-1:] in ("", "\n", separator) for at in quotes)


def only(characters: str, block: str) -> bytes:
    """The skeleton of a block: just these ASCII characters of it."""
    return block.encode().translate(None, _all_but(characters))


@cache
def _all_but(characters: str) -> bytes:
    return bytes(set(range(256)) - set(characters.encode()))
