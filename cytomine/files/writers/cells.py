"""Text and cells as every format can hold them."""

import re
from collections.abc import Iterable
from typing import Any

from cytomine.wording import numbered_apart

_ILLEGIBLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def legible(text: str) -> str:
    r"""On one line, and valid in UTF-8 and XML: a tab is spelled \t, and the like."""
    return text if text.isprintable() else _ILLEGIBLE.sub(lambda found: ascii(found[0])[1:-1], text)


def as_text(cell: Any) -> str:
    if isinstance(cell, list):
        return legible("; ".join(item if isinstance(item, str) else as_text(item) for item in cell))
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return "" if cell is None else legible(str(cell))


def distinct(names: Iterable[str], taken: Iterable[str] = (), *, any_case: bool = False) -> list[str]:
    """Legible names, of which one that repeats gets a number: `x`, `x (2)`."""
    wanted = [legible(name).strip() or "unnamed" for name in names]
    return numbered_apart(wanted, taken, str.casefold if any_case else str)
