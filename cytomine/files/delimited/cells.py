"""How a line divides into cells, and what kind of thing a cell holds."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from cytomine.gaps import is_gap
from cytomine.regexes import lazy_regex

SPACES = " "
"""As a separator: any run of spaces and tabs."""
COMMENT_MARKS = ("#", "//", "% ", "%%", "```")

_NUMBER = lazy_regex(
    r"[<>(]?[-+−–]?[$€£]? ?(\d+([.,'’ ]\d+)*[.,]?|[.,]\d+)(e[-+−]?\d+)?\s?[%$€£)-]?|[-+−]?inf(inity)?",
    re.IGNORECASE,
)
_WRAPPED = lazy_regex(r"""'([^']*)'|="([^"]*)"|“([^”]*)”""")


def split(line: str, separator: str) -> list[str]:
    """The trimmed cells of a line. A quote counts only where it encloses a whole cell."""
    if '"' not in line:
        cells = line.split(None if separator == SPACES else separator)
    else:
        found = _cell_pattern(separator).findall(line + separator)
        cells = [bare or quoted.replace('""', '"').replace('\\"', '"') for quoted, bare in found]
    if separator == SPACES and "#" in cells[1:] and cells[0][:1] != "#":
        del cells[cells.index("#") :]
    return trimmed(cells, line)


def trimmed(cells: list[str], source: str) -> list[str]:
    """Cells without padding and the rarer kinds of quotes. `source` is the text that they came from."""
    if not source.isascii() or any(blank in source for blank in " \t\r\f\v\x1c\x1d\x1e\x1f"):
        cells = [cell.strip() for cell in cells]
    if "'" in source or "“" in source or '="' in source or "\r" in source:
        cells = [_unwrapped(cell).replace("\r", "\n") for cell in cells]
    return cells


def filled(cells: list[str]) -> list[str]:
    """The cells up to the last that is not empty."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def is_comment(line: str) -> bool:
    """Spreadsheets put quotes around a comment that holds a separator."""
    start = line.lstrip()
    return start.startswith(COMMENT_MARKS) or start.startswith('"# ')


def is_number(cell: str) -> bool:
    """In any usual spelling: decimal commas, thousands separators, exponents, per cent."""
    return len(cell) < 400 and _NUMBER.fullmatch(unicodedata.normalize("NFKC", cell)) is not None


def is_fraction(cell: str) -> bool:
    """A number that is more than digits, and so no identifier."""
    return is_number(cell) and not cell.isdigit()


def is_missing(cell: str) -> bool:
    """Whether this stands for no value, if it is in a column of numbers. As a name it stays a name."""
    return is_gap(cell) or cell.startswith("#")  # Excel spells its errors in the user's language.


def is_numeric(column: Iterable[str]) -> bool:
    values = [cell for cell in column if not is_missing(cell)]
    return bool(values) and sum(map(is_number, values)) >= 0.75 * len(values)


def is_identifier(cell: str) -> bool:
    """Whether this is shaped like a gene symbol or accession rather than like words."""
    return " " not in cell and (cell.isupper() or any(map(str.isdigit, cell)))


def column_of(rows: Iterable[list[str]], index: int) -> list[str]:
    return [row[index] for row in rows if index < len(row) and row[index]]


def _unwrapped(cell: str) -> str:
    match = _WRAPPED.fullmatch(cell)
    return match[match.lastindex or 0].strip() if match else cell


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    # R escapes a quote with a backslash; everything else doubles it.
    quoted = r'"([^"]*(?:(?:""|(?<=\\)"(?!"))[^"]*)*)"'
    if separator == SPACES:
        return re.compile(rf"{quoted}\s|(\S+)\s")
    mark = re.escape(separator)
    return re.compile(rf" *{quoted} *{mark}|([^{mark}]*){mark}")
