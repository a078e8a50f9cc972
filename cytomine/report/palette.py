"""The looks of styles/, as a figure needs them."""

from functools import cache
from typing import Any, NamedTuple

from cytomine.looks import load_look

_DASHES = {"EQUAL_DASH": "5 3", "DOT": "1.5 2"}
_LEAST_OPACITY = 0.65
"""A thin, broken line that is paler vanishes in print."""


class Look(NamedTuple):
    shape: str
    fill: str
    border: str
    border_width: float | None = None


class Stroke(NamedTuple):
    dashes: str | None = None
    is_double: bool = False
    opacity: float = 1.0


class VerdictLook(NamedTuple):
    stroke: Stroke
    depth: float
    """Of the fill, from 0 to 1."""
    face: str
    """Of the label: plain, bold or italic."""


@cache
def colours() -> dict[str, str]:
    """Of the text, rules and backgrounds, which Cytoscape does not draw."""
    return load_look("report")


@cache
def _styled(field: str) -> dict[str, dict[str, Any]]:
    values: dict[str, dict[str, Any]] = load_look("answer")[field]["values"]
    return values


def role_look(role: str) -> Look:
    style = _styled("role")[role]
    return Look(style["NODE_SHAPE"], style["NODE_FILL_COLOR"], style["NODE_BORDER_PAINT"])


def border_stroke(contracted: str | None) -> Stroke:
    return _stroke(_styled("contracted")[contracted]["NODE_BORDER_STROKE"]) if contracted else Stroke()


def verdict_look(verdict: str) -> VerdictLook:
    style = _styled("verdict")[verdict]
    face = style["NODE_LABEL_FONT_FACE"].split(",")[1]
    return VerdictLook(_stroke(style["NODE_BORDER_STROKE"]), style["NODE_TRANSPARENCY"] / 255, face)


def link_stroke(link: str) -> Stroke:
    style = _styled("link")[link]
    opacity = max(style["EDGE_TRANSPARENCY"] / 255, _LEAST_OPACITY)
    return _stroke(style["EDGE_LINE_TYPE"])._replace(opacity=opacity)


def edge_colour() -> str:
    return str(_styled("chosen")["true"]["EDGE_UNSELECTED_PAINT"])


def tint(colour: str, strength: float) -> str:
    """Between the paper, at 0, and the colour, at 1."""
    pairs = zip(bytes.fromhex(colours()["paper"][1:]), bytes.fromhex(colour[1:]), strict=True)
    return "#" + bytes(round(paper + strength * (own - paper)) for paper, own in pairs).hex().upper()


def _stroke(line_type: str) -> Stroke:
    return Stroke(_DASHES.get(line_type), line_type == "PARALLEL_LINES")
