"""Splits many lines at once: several times faster than `cells.split` on each, with the same cells.

Cells may be left untrimmed, to be trimmed by the column.
"""

from __future__ import annotations

import csv
from functools import cache

from cytomine.files.delimited.cells import COMMENT_MARKS, SPACES, is_comment, split


def split_columns(block: str, separator: str, width: int) -> list[list[str]] | None:
    """The columns of a block, if every line of it is a row of this width, without quotes or comments."""
    if '"' in block or holds_comment(block):
        return None
    marks = only(f"{separator}\n", block)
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


def split_rows(lines: list[str], separator: str) -> list[list[str]]:
    """One row for each line."""
    if separator == SPACES:
        return [split(line, SPACES) if '"' in line or "#" in line else line.split() for line in lines]
    if not any('\\"' in line for line in lines):
        try:
            rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            rows = []
        if len(rows) == len(lines):  # Else a stray quote has swallowed a line.
            return rows
    return [split(line, separator) for line in lines]


def holds_comment(block: str) -> bool:
    # Looking for one character is far quicker than looking for two.
    if not any(mark[0] in block and mark in block for mark in COMMENT_MARKS):
        return False
    return " # " in block or " #\n" in block or any(map(is_comment, block.split("\n")))


def only(characters: str, block: str) -> bytes:
    """The skeleton of a block: just these ASCII characters of it."""
    return block.encode().translate(None, _all_but(characters))


@cache
def _all_but(characters: str) -> bytes:
    return bytes(set(range(256)) - set(characters.encode()))
