"""The marks of a drawing: Cytoscape's shapes around a label, lines and arrowheads."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cytomine.report.layout.geometry import Points
from cytomine.report.lettering import LEADING, width_of
from cytomine.report.markup import Content, Markup, pixels, tag
from cytomine.report.palette import Look, Stroke, colours

ARROW = 9.0
_ROOM = {
    "ELLIPSE": (1.08, 14, 23, 1.4),
    "DIAMOND": (1.3, 16, 31, 2.6),
    "HEXAGON": (1.0, 32, 30, 1.1),
    "ROUND_RECTANGLE": (1.0, 14, 21, 1.0),
    "RECTANGLE": (1.0, 10, 18, 1.0),
}
"""A factor and a margin for the label's width; the height with one line, and a factor for further lines."""


class Panel(NamedTuple):
    """A part of a figure, whose top left corner is 0."""

    content: Content
    extent: complex


def moved(content: Content, to: complex, **attributes: str | None) -> Markup:
    return tag("g", content, transform=f"translate({xy(to)})", **attributes)


def xy(*points: complex) -> str:
    return " ".join(f"{pixels(point.real)},{pixels(point.imag)}" for point in points)


def size_around(lines: Sequence[str], shape: str) -> complex:
    factor, margin, height, growth = _ROOM[shape]
    more = len(lines) - 1
    width = max(map(width_of, lines)) * factor * (1.2 if more and factor > 1 else 1) + margin
    height_in_all = height + growth * LEADING * more
    return complex(max(width, 1.3 * height_in_all), height_in_all)


def is_inside(shape: str, size: complex, offsets: Points) -> np.ndarray:
    x, y = np.abs(offsets.real) * 2 / size.real, np.abs(offsets.imag) * 2 / size.imag
    if shape == "ELLIPSE":
        return np.asarray(x * x + y * y < 1)
    slant = {"DIAMOND": 1.0, "HEXAGON": _hexagon_tip(size) * 2 / size.real}.get(shape, 0.0)
    return np.asarray((x + slant * y < 1) & (y < 1))


def _hexagon_tip(size: complex) -> float:
    return 0.35 * size.imag


def shape_at(centre: complex, size: complex, look: Look, stroke: Stroke) -> list[Markup]:
    paint = {"fill": look.fill, "stroke": look.border}
    if stroke.is_double:
        inner = _outline(look.shape, centre, size, fill="none", stroke=colours()["paper"], stroke_width=1.4)
        return [_outline(look.shape, centre, size, **paint, stroke_width=4), inner]
    width = look.border_width or (2 if stroke.dashes else 1.1)
    return [_outline(look.shape, centre, size, **paint, stroke_width=width, stroke_dasharray=stroke.dashes)]


def _outline(shape: str, centre: complex, size: complex, **paint: str | float | None) -> Markup:
    a, b = size.real / 2, size.imag / 2
    if shape == "ELLIPSE":
        return tag("ellipse", cx=centre.real, cy=centre.imag, rx=a, ry=b, **paint)
    if shape.endswith("RECTANGLE"):
        corner, radius = centre - size / 2, min(7, b / 1.6) if shape == "ROUND_RECTANGLE" else None
        return tag("rect", x=corner.real, y=corner.imag, width=2 * a, height=2 * b, rx=radius, **paint)
    flat = a - _hexagon_tip(size)
    upper = [-a, -1j * b] if shape == "DIAMOND" else [-a, complex(-flat, -b), complex(flat, -b)]
    return tag("polygon", points=xy(*(centre + side * point for side in (1, -1) for point in upper)), **paint)


def line_along(path: str, colour: str, width: float, stroke: Stroke) -> Iterable[Markup]:
    if stroke.is_double:
        yield tag("path", d=path, fill="none", stroke=colour, stroke_width=width + 2.6)
        colour, width = colours()["paper"], 1.6
    opacity = stroke.opacity if stroke.opacity < 1 else None
    paint = {"fill": "none", "stroke": colour, "stroke_dasharray": stroke.dashes}
    yield tag("path", d=path, stroke_width=width, stroke_opacity=opacity, **paint)


def arrowhead(tip: complex, heading: complex, colour: str, *, is_hollow: bool = False) -> Markup:
    """A polygon and not a marker, which would need an id that no other figure on the page has."""
    way = heading / (abs(heading) or 1)
    corners = xy(tip - way, *(tip - way * complex(ARROW, side * 3.6) for side in (1, -1)))
    return tag("polygon", points=corners, fill=colours()["paper"] if is_hollow else colour, stroke=colour)
