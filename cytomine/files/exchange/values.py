"""From a value as a file spells it to a cell of the type that the file declares."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable
from typing import Any

LIST = "list_of_"
"""Types are named as in CX: `double`, `list_of_string`."""
TRUTHS = {"true": True, "1": True, "false": False, "0": False}

_PARSERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("double", "float", "real"), float),
    **dict.fromkeys(("int", "integer", "long"), int),
    "boolean": lambda text: TRUTHS[text.strip().lower()],
}
_SEPARATOR = re.compile(r",\s")


def typed(value: Any, kind: str) -> Any:
    """Text that is not of its declared type stays text. NaN is how igraph and pandas write no value."""
    if isinstance(value, str) and kind.startswith(LIST):
        value = _items(value)
    if isinstance(value, list):
        return [_scalar(item, kind.removeprefix(LIST)) for item in value]
    return _scalar(value, kind)


def as_text(value: Any) -> str:
    """An id or a name. JSON's `7`, `7.0` and `"7"` are the same."""
    if isinstance(value, str):
        return value
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value)


def is_bracketed(text: str) -> bool:
    return text.startswith("[") and text.endswith("]")


def _items(text: str) -> list[str]:
    """Java prints a list as `[a, b]`, and early CX has `["a","b"]` in a string."""
    if not is_bracketed(text):
        return [text]
    if text.startswith('["') and text.endswith('"]'):
        return re.split(r'",\s?"', text[2:-2])
    return list(filter(None, _SEPARATOR.split(text[1:-1])))


def _scalar(value: Any, kind: str) -> Any:
    if isinstance(value, str):
        try:
            value = _PARSERS[kind](value) if kind in _PARSERS else value
        except (KeyError, ValueError):
            return value
    elif isinstance(value, list | dict):
        return as_text(value)
    return None if isinstance(value, float) and math.isnan(value) else value
