"""How much room text takes in Arial and its equals, and how a long label is broken."""

import math
import re
import unicodedata

from cytomine.report.markup import Markup, printable, tag
from cytomine.report.palette import colours

FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"
SIZE, LEADING = 12.0, 14.0

_EMS = {
    0.23: "'ijl",
    0.28: " !,./:;I[\\]ft|",
    0.34: "()-`r{}",
    0.5: '"*^Jcksvxyz',
    0.56: "#$0123456789?L_abdeghnopqu",
    0.62: "+<=>~FTZ",
    0.67: "&ABEKPSVXY",
    0.73: "CDHNRUw",
    0.78: "GOQ",
    0.84: "Mm",
    1.02: "%W@",
}
_WIDTHS = {letter: width for width, letters in _EMS.items() for letter in letters}
_WIDEST_LINE = 150.0
_MOST_LINES, _MOST_LETTERS = 3, 200
_PIECES = re.compile(r"[^ _/|;,:-]+[ _/|;,:-]*|.")


def width_of(text: str, size: float = SIZE) -> float:
    return size * sum(_WIDTHS.get(letter) or _foreign_width(letter) for letter in text)


def _foreign_width(letter: str) -> float:
    """Generous, since the font is not known."""
    if unicodedata.category(letter) in ("Mn", "Me", "Cf"):
        return 0.0
    if (base := unicodedata.normalize("NFD", letter)[0]) in _WIDTHS:
        return _WIDTHS[base]
    if ord(letter) >= 0x2000:
        return 1.3 if unicodedata.category(letter) == "So" else 1.02
    return 0.86 if letter.isupper() or ord(letter) >= 0x900 else 0.68


def shortened(text: str, width: float, size: float = SIZE) -> str:
    """On one line."""
    text = " ".join(printable(text[:_MOST_LETTERS]).split())
    if width_of(text, size) <= width:
        return text
    while text and width_of(text + "…", size) > width:
        text = text[:-1]
    return text + "…"


def lines_of(label: str) -> list[str]:
    text = shortened(label, math.inf)
    if width_of(text) <= _WIDEST_LINE:
        return [text]
    lines = [""]
    for piece in _PIECES.findall(text):
        for part in [piece] if width_of(piece) <= _WIDEST_LINE else piece:
            if width_of((lines[-1] + part).rstrip()) > _WIDEST_LINE and lines[-1]:
                lines.append("")
            lines[-1] += part
    rest = "".join(lines[_MOST_LINES - 1 :])
    return [shortened(line, _WIDEST_LINE) for line in (*lines[: _MOST_LINES - 1], rest) if line.strip()]


def text_at(
    at: complex,
    text: str,
    anchor: str | None = None,
    colour: str = "ink",
    size: float = SIZE,
    **more: str | float | None,
) -> Markup:
    """Centred on the height of `at`, by its baseline: editors ignore `dominant-baseline`."""
    y, fill = at.imag + 0.36 * size, colours()[colour]
    return tag("text", text, x=at.real, y=y, font_size=size, text_anchor=anchor, fill=fill, **more)
