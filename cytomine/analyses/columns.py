"""Find the column that the user means, and read its cells as numbers however they are spelled."""

import math
import numbers
from collections.abc import Callable, Collection
from contextlib import suppress
from decimal import Decimal
from itertools import islice

import numpy as np

from cytomine.errors import InputError, listing
from cytomine.gaps import is_gap
from cytomine.network import Column
from cytomine.regexes import lazy_regex
from cytomine.solvers.arrays import Floats

_CELLS_SAMPLED, _SHARE_OF_NEW_TEXTS = 2000, 0.95
"""If the first cells recur this much, as scores do, each text is parsed only once."""
_LIMIT = lazy_regex(r"\s*[<>≤≥]=?\s*-?[\d.,]")
_GROUPING_SPACE = lazy_regex(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_TO_ASCII = {ord("\u2212"): "-"} | {0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)}  # Full width.
_ACCOUNTING = lazy_regex(r"\(([\d.,]+%?)\)|([\d.,]+)-")
"""How some of Excel's formats write a negative number."""
_GROUPED = {
    ",": lazy_regex(r"[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ".": lazy_regex(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}


def find_column(wanted: str, present: Collection[str], kind: str, remedy: str = "") -> str:
    """The column of this name, or else the only one that differs from it just in case or padding."""
    if wanted in present:
        return wanted
    if len(alike := columns_alike(wanted, present)) == 1:
        return alike[0]
    raise no_such_column(wanted, present, kind, remedy)


def columns_alike(wanted: str, present: Collection[str]) -> list[str]:
    """Those that have this name, but for case or padding."""
    return [name for name in present if name.strip().casefold() == wanted.strip().casefold()]


def no_such_column(wanted: str, present: Collection[str], kind: str, remedy: str) -> InputError:
    existing = (
        f"The {kind} columns are: {listing(map(repr, present), 100)}." if present else "There are none."
    )
    return InputError(f"There is no {kind} column {wanted!r}. {existing} {remedy}".strip())


def as_numbers(cells: Column, column: str, describe: Callable[[int], str]) -> Floats:
    """The cells as numbers, NaN where one is absent. `describe` names a row for an error."""
    with suppress(ValueError, OverflowError, TypeError):
        return _plain_numbers(cells)
    texts = {cell: _tidy(cell) for cell in {cell for cell in cells if isinstance(cell, str)}}
    mark = _decimal_mark(texts.values(), column)
    known = {cell: _parse(text, mark) for cell, text in texts.items()}
    values = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        if cell is None:  # As most are where a short table was joined to a large network.
            continue
        value = known[cell] if isinstance(cell, str) else _number(cell)
        if value is None:
            # An empty cell takes the worst value, so it is no remedy for the likes of <0.001.
            remedy = (
                "It is only a limit: put in the exact value, or else the number alone."
                if _LIMIT.match(str(cell))
                else "Correct the cell, leave it empty, or choose another column."
            )
            raise InputError(
                f"Column {column!r} holds {repr(cell)[:60]} for {describe(row)}, which is not a number. "
                + remedy
            )
        values[row] = value
    return values


def _plain_numbers(cells: Column) -> Floats:
    """Raises unless every cell is a number, or text that Python reads as one."""
    first = list(islice(cells, _CELLS_SAMPLED))
    if set(map(type, first)) == {str} and len(set(first)) < _SHARE_OF_NEW_TEXTS * len(first):
        return np.fromiter(map(_Parsed().__getitem__, cells), np.float64, len(cells))
    kinds = set(map(type, cells))
    if not kinds <= {str, int, float}:
        raise TypeError
    return np.fromiter(map(float, cells) if str in kinds else cells, np.float64, len(cells))


class _Parsed(dict[str, float]):
    def __missing__(self, text: str) -> float:
        return self.setdefault(text, float(str.strip(text)))


def _number(cell: object) -> float | None:
    if isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool):
        try:
            return float(cell)
        except OverflowError:
            return math.inf
    return math.nan if str(cell) == "<NA>" else None


def _tidy(cell: str) -> str:
    return _GROUPING_SPACE.sub("", cell.strip().translate(_TO_ASCII)).casefold()


def _decimal_mark(texts: Collection[str], column: str) -> str:
    """One cell such as 0,5 or 0.5 settles it for the whole column."""
    with_comma = sorted(text for text in texts if "," in text and _parse(text, ",") is not None)
    if any(_parse(text, ".") is None for text in with_comma):
        return ","
    if with_comma and not any(_parse(t, ",") is None and _parse(t, ".") is not None for t in texts):
        raise InputError(
            f"Column {column!r} holds {with_comma[0]!r}, in which the comma may mark decimals or "
            "thousands. Save the numbers with a decimal point and no thousands separator."
        )
    return "."


def _parse(text: str, mark: str) -> float | None:
    if is_gap(text):
        return math.nan
    if negative := _ACCOUNTING.fullmatch(text):
        text = f"-{negative[1] or negative[2]}"
    digits = text.removesuffix("%").rstrip()
    grouping = "," if mark == "." else "."
    if grouping in digits and not _GROUPED[grouping].fullmatch(digits):
        return None
    try:
        return float(digits.replace(grouping, "").replace(mark, ".")) / (100 if digits != text else 1)
    except ValueError:
        return None
