"""Elements of HTML and SVG. Any string that is not `Markup` is escaped, so users' text stays text."""

import html
import re
from collections.abc import Iterable
from typing import TypeAlias

_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
"""What XML or UTF-8 cannot hold, and the marks that would reverse the text after them."""
_VOID = frozenset({"br", "img", "input", "link", "meta"})


class Markup(str):
    __slots__ = ()


Content: TypeAlias = "str | Iterable[Content] | None"


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


def joined(content: Content) -> Markup:
    if isinstance(content, Markup):
        return content
    if isinstance(content, str):
        return Markup(html.escape(printable(content), quote=False))
    return Markup("".join(map(joined, content or ())))


def tag(element: str, /, *content: Content, **attributes: str | float | None) -> Markup:
    """`class_` is written as `class` and `font_size` as `font-size`. None leaves an attribute out."""
    start = element + "".join(
        f' {name.rstrip("_").replace("_", "-")}="{_value(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{start}/>" if element in _VOID else f"<{start}>{joined(content)}</{element}>")


def pixels(length: float) -> str:
    return f"{round(length, 2) + 0.0:.2f}".rstrip("0").rstrip(".")


def _value(value: str | float) -> str:
    return html.escape(printable(value)) if isinstance(value, str) else pixels(value)
