"""A table that the page's script can sort, and tie to the drawing."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from cytomine.report.glyphs import shape_at
from cytomine.report.markup import Content, Markup, tag
from cytomine.report.numerals import in_a_column
from cytomine.report.palette import Stroke, verdict_look
from cytomine.report.scales import look_of

MOST_ROWS = 5000
_NUMBER = re.compile(r"[-+]?\d{0,30}\.\d{1,30}([eE][-+]?\d{1,2})?", re.ASCII)
_FEW = 10
"""In rows. More may have to be scrolled to, so they are counted."""
_LONG = 36
"""In letters. Such a cell is kept wide, or a phone would break it after every word."""


class Cell(NamedTuple):
    content: Content
    number: float | None = None
    """What it sorts by, if not by its text."""


class Row(NamedTuple):
    cells: Sequence[Any]
    """Texts, numbers, None or `Cell`s."""
    nodes: Iterable[int] = ()
    """Those of the scene that it is about."""
    is_shown: bool = False


def table(
    title: str, headings: Sequence[str], rows: Iterable[Row], count: int, most: int = MOST_ROWS
) -> Markup:
    """Of `count` rows in all. A column with no value is left out."""
    listed = list(islice(rows, most))
    columns = map(_column, zip(*(row.cells for row in listed), strict=True))
    listed = [
        row._replace(cells=cells) for row, cells in zip(listed, zip(*columns, strict=True), strict=True)
    ]
    filled = {c: [row.cells[c] for row in listed if row.cells[c].content] for c in range(len(headings))}
    kinds = {
        column: "number" if all(cell.number is not None for cell in cells) else None
        for column, cells in filled.items()
        if cells or column == 0
    }
    head = tag("tr", (tag("th", headings[c], scope="col", class_=kind) for c, kind in kinds.items()))
    whole = tag("table", tag("thead", head), tag("tbody", (_row(row, kinds) for row in listed)))
    extent = f"The first {len(listed):,} of {count:,} rows." if len(listed) < count else f"{count:,} rows."
    return tag(
        "div",
        tag("div", whole, class_="scroller", role="region", aria_label=title, tabindex=0),
        tag("p", extent, class_="note") if count > min(len(listed), _FEW) else None,
    )


def section(title: str, *content: Content, id: str | None = None) -> Markup:
    return tag("section", tag("h2", title), content, id=id)


def glyph(role: str, verdict: str | None = None) -> Markup:
    """A node's mark in small, for a cell."""
    stroke = verdict_look(verdict).stroke if verdict else Stroke()
    shape = shape_at(9 + 6.5j, 15 + 10j if verdict else 16 + 11j, look_of(role, None, verdict, 0.1), stroke)
    return tag("svg", shape, width=18, height=13, class_="glyph", aria_hidden="true")


def _column(values: Sequence[Any]) -> list[Cell]:
    """Whole numbers alone may be identifiers, and keep their spelling."""
    if not any(isinstance(value, float) for value in values):
        return list(map(_cell, values))
    numbers = {value for value in values if type(value) in (int, float)}
    texts = dict(zip(numbers, in_a_column([*numbers]), strict=True))
    return [Cell(texts[value], value) if type(value) in (int, float) else _cell(value) for value in values]


def _cell(value: Any) -> Cell:
    if isinstance(value, Cell):
        return value
    if isinstance(value, bool):
        return Cell("yes" if value else "no")
    if isinstance(value, int):
        return Cell(str(value), value)
    if isinstance(value, str) and _NUMBER.fullmatch(value):  # In a column that also holds text, as `<0.001`.
        return Cell(value, float(value))
    if isinstance(value, list | tuple):
        return Cell("; ".join(map(str, value)))
    return Cell(value if value is None or isinstance(value, str) else str(value))


def _row(row: Row, kinds: dict[int, str | None]) -> Markup:
    return tag(
        "tr",
        (_data(row.cells[column], kind) for column, kind in kinds.items()),
        class_="shown" if row.is_shown else None,
        data_nodes=" ".join(map(str, row.nodes)) or None,
    )


def _data(cell: Cell, kind: str | None) -> Markup:
    is_long = isinstance(cell.content, str) and len(cell.content) > _LONG
    number = None if cell.number is None else repr(cell.number)
    return tag("td", cell.content, class_="long" if is_long else kind, data_value=number)
