"""Check that JSON from a file has the expected shape, and drop the fields that are not known.

A shape is a type, None, a literal text, a `Check`, a tuple of alternatives, a list of one shape, or a
dictionary of fields. A field that ends in `?` may be absent, and `*` stands for all that are not named.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

_MOST_LEVELS = 8
_LARGEST_NUMBER = 1e200
"""Above any sum of costs, and low enough to compute with."""


class Damaged(Exception):
    """Its text says what is wrong, and `place` where."""

    place = ""


class Check(NamedTuple):
    holds: Callable[[Any], bool]


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= _LARGEST_NUMBER


def _is_plain(value: Any, levels: int = _MOST_LEVELS) -> bool:
    if isinstance(value, list | dict):
        items = value.values() if isinstance(value, dict) else value
        return levels > 0 and all(_is_plain(item, levels - 1) for item in items)
    return _is_cell(value)


def _is_cell(value: Any) -> bool:
    if type(value) is int:
        return _is_number(value)
    return math.isfinite(value) if type(value) is float else value is None or type(value) in (str, bool)


def rows_of(length: int, kind: type) -> Check:
    """A list of pairs or triples. There can be millions, so they are checked in bulk."""
    return Check(
        lambda rows: (
            type(rows) is list
            and {type(row) is list and len(row) for row in rows} <= {length}
            and {type(item) for row in rows for item in row} <= {kind}
        )
    )


NUMBER = Check(_is_number)
AMOUNT = Check(lambda value: _is_number(value) and value >= 0)
SHARE = Check(lambda value: _is_number(value) and 0 <= value <= 1)
WHOLE = Check(lambda value: type(value) is int and _is_number(value))
COUNT = Check(lambda value: type(value) is int and _is_number(value) and value >= 0)
TEXTS = Check(lambda value: type(value) is list and set(map(type, value)) <= {str})
CELL = Check(lambda value: all(map(_is_cell, value if type(value) is list else [value])))
ANYTHING = Check(_is_plain)


def conformed(value: Any, shape: Any) -> Any:
    if isinstance(shape, dict) and type(value) is dict:
        return _record(value, shape)
    if isinstance(shape, list) and type(value) is list:
        return [_at(f"[{index}]", item, shape[0]) for index, item in enumerate(value)]
    if type(shape) is tuple:
        for alternative in shape:
            if type(value) is type(alternative) and isinstance(value, list | dict):
                return conformed(value, alternative)
            if _fits(value, alternative):
                return value
    elif _fits(value, shape):
        return value
    raise Damaged("has a value that it cannot have")


def _fits(value: Any, shape: Any) -> bool:
    if isinstance(shape, Check):
        return shape.holds(value)
    return type(value) is shape or ((shape is None or isinstance(shape, str)) and value == shape)


def _record(value: dict[str, Any], shape: dict[str, Any]) -> dict[str, Any]:
    for field in shape:
        if field not in value and field[-1] not in "?*":
            raise Damaged(f"lacks the field {field!r}")
    record = {}
    for field, item in value.items():
        spellings = ("*",) if field.endswith(("?", "*")) else (field, f"{field}?", "*")
        if known := [shape[spelling] for spelling in spellings if spelling in shape]:
            record[field] = _at(f".{field[:40]}", item, known[0])
    return record


def _at(step: str, value: Any, shape: Any) -> Any:
    try:
        return conformed(value, shape)
    except Damaged as damage:
        damage.place = step + damage.place
        raise


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Damaged(otherwise)
