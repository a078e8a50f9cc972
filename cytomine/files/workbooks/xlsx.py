"""What calamine does not tell of an xlsx sheet: its extent before it is loaded, errors and bare formulas."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from html import unescape

from cytomine.files.archive import Archive

Place = tuple[int, int]
"""A row and a column, from 1."""

_BOOK, _RELATIONS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_ATTRIBUTE = re.compile(r"""\s(?:\w+:)?(\w+)=(?:"([^"]*)"|'([^']*)')""")
_FILLED = re.compile(rb' r="([A-Z]{1,3})(\d{1,10})"[^<>]{0,200}(?<!/)>\s*<(?!/)')
_ERROR = re.compile(rb' t="e"')
_FORMULA = re.compile(
    rb"<f(?: [^<>]*)?(?:/>|>(?P<formula>[^<]*)</f>)\s*(?:<v(?: [^<>]*)?>(?P<value>[^<]*)</v>|<v ?/>)?"
)
_HIDDEN_ROW = re.compile(rb'<row [^<>]* hidden="(?:1|true)"[^<>]{0,400}(?<!/)>')
_PLACE = re.compile(rb'<c [^<>]*?\br="([A-Z]{1,3})([1-9]\d{0,9})"')
_LONGEST_TAG = 200
_BLOCK_BYTES = 2**22


@dataclass
class Survey:
    extent: Place = (0, 0)
    errors: list[Place] = field(default_factory=list)
    formulas: dict[Place, str] = field(default_factory=dict)
    """Those that were never calculated."""
    hidden_rows: int = 0


def survey_sheets(archive: Archive) -> dict[str, Survey]:
    """By the sheets' names. Empty for a workbook of another format."""
    if _BOOK not in archive.sizes or _RELATIONS not in archive.sizes:
        return {}
    book, relations = (archive.read(name).decode(errors="replace") for name in (_BOOK, _RELATIONS))
    members = {
        relation.get("Id"): "xl/" + relation.get("Target", "").removeprefix("/").removeprefix("xl/")
        for relation in _elements(relations, "Relationship")
    }
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in _elements(book, "calcPr"))
    return {
        sheet.get("name", ""): _survey(archive.read(member), is_stale)
        for sheet in _elements(book, "sheet")
        if (member := members.get(sheet.get("id"), "")) in archive.sizes
    }


def cell_name(place: Place) -> str:
    """Such as `C5`."""
    (row, column), letters = place, ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


def _elements(xml: str, tag: str) -> list[dict[str, str]]:
    return [
        {name: unescape(double or single) for name, double, single in _ATTRIBUTE.findall(element)}
        for element in re.findall(rf"<(?:\w+:)?{tag}\s[^<]*", xml)
    ]


def _survey(xml: bytes, is_stale: bool) -> Survey:
    errors = [place for match in _ERROR.finditer(xml) if (place := _place_before(xml, match.start()))]
    # A program that cannot calculate stores nothing, or 0 for every formula with a request to calculate.
    is_stale = is_stale and all(match["value"] in (None, b"", b"0") for match in _FORMULA.finditer(xml))
    formulas = {
        place: " ".join(unescape("=" + (match["formula"] or b"").decode(errors="replace")).split())
        for match in _FORMULA.finditer(xml)
        if (is_stale or not match["value"]) and (place := _place_before(xml, match.start()))
        if is_stale or b't="str"' not in _tag_before(xml, match.start())  # Its result is empty text.
    }
    hidden_rows = len(_HIDDEN_ROW.findall(xml)) if b' hidden="' in xml else 0
    return Survey(_extent(xml), errors, formulas, hidden_rows)


def _extent(xml: bytes) -> Place:
    """The declared dimension is no guide: it counts cells that are only formatted, and may be false."""
    height = width = 0
    for start in range(0, len(xml), _BLOCK_BYTES):
        if found := _FILLED.findall(xml, start, start + _BLOCK_BYTES + _LONGEST_TAG):
            height = max(height, *map(int, {row for _, row in found}))
            width = max(width, *map(_column_number, {letters for letters, _ in found}))
    return height, width


def _tag_before(xml: bytes, offset: int) -> bytes:
    start = xml.rfind(b"<c ", max(0, offset - _LONGEST_TAG), offset)
    return xml[start : offset + _LONGEST_TAG].partition(b">")[0] if start >= 0 else b""


def _place_before(xml: bytes, offset: int) -> Place | None:
    match = _PLACE.match(_tag_before(xml, offset))
    return match and (int(match[2]), _column_number(match[1]))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
