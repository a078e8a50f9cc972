"""The objective of the best tree against its size."""

import math
from collections.abc import Iterator, Sequence

from cytomine.report.glyphs import Panel, xy
from cytomine.report.lettering import text_at, width_of
from cytomine.report.markup import Markup, tag
from cytomine.report.numerals import figure_of, telling_apart
from cytomine.report.palette import colours
from cytomine.report.phrases import objective_noun, proof_in_short
from cytomine.wording import Answer

_PLOT = 330 + 220j
_SIZE = 11.5


def curve_panel(answer: Answer) -> Panel:
    """Each point needs only `k`, `objective`, `bound`, `gap` and `status`."""
    points, noun = answer["curve"], objective_noun(answer)
    ks = _ticks([point["k"] for point in points], least_step=1)
    values = _ticks([point[field] for point in points for field in ("objective", "bound")])
    labels = telling_apart(*values)
    corner = complex(max(width_of(label, _SIZE) for label in labels) + 30, 10)

    def at(k: float, value: float) -> complex:
        across, up = (k - ks[0]) / (ks[-1] - ks[0]), (value - values[0]) / (values[-1] - values[0])
        return corner + complex(across * _PLOT.real, (1 - up) * _PLOT.imag)

    content = []
    for value, label in zip(values, labels, strict=True):
        content.append(_line([at(ks[0], value), at(ks[-1], value)], "rule", 0.7))
        content.append(text_at(at(ks[0], value) - 7, label, "end", "muted", _SIZE))
    for k in ks:
        foot = at(k, values[0])
        content += [
            _line([foot, foot + 4j], "muted"),
            text_at(foot + 14j, f"{k:g}", "middle", "muted", _SIZE),
        ]
    below, beside = corner + _PLOT.real / 2 + 1j * (_PLOT.imag + 33), 6 + 1j * (corner + _PLOT / 2).imag
    content += [
        _line([corner, corner + 1j * _PLOT.imag, corner + _PLOT], "muted"),
        text_at(below, "Most nodes allowed, k" if answer["maximises"] else "Nodes in the tree, k", "middle"),
        text_at(beside, f"{noun.capitalize()} of the tree", "middle", transform=f"rotate(-90,{xy(beside)})"),
        _line([at(point["k"], point["objective"]) for point in points], "accent", 1.5),
    ]
    for point in points:
        spot, is_proven = at(point["k"], point["objective"]), point["status"] == "optimal"
        title = f"k = {point['k']}: {noun} {figure_of(point['objective'])}, {proof_in_short(point)}"
        marks = _mark(
            spot, None if is_proven else at(point["k"], point["bound"]), 3.2 if len(points) < 50 else 2
        )
        content.append(tag("g", tag("title", title), marks, class_="point", data_k=point["k"]))
    content += [_ring(spot), *_key(points, complex(corner.real + 5, below.imag + 24))]
    return Panel(content, complex(corner.real + _PLOT.real + 14, below.imag + 50))


def _ticks(values: Sequence[float], least_step: float = 0.0) -> list[float]:
    """Round numbers that enclose the values."""
    low, high = min(values), max(values)
    rough = max(high - low if high - low > 1e-9 * abs(high) else abs(high) or 1, 1e-300) / 6
    power = 10.0 ** math.floor(math.log10(rough))
    step = max(least_step, next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough))
    first, last = math.floor(low / step), math.ceil(high / step)
    return [step * place for place in range(first, max(last, first + 1) + 1)]


def _line(points: Sequence[complex], colour: str, width: float = 1.0) -> Markup:
    return tag("polyline", points=xy(*points), fill="none", stroke=colours()[colour], stroke_width=width)


def _mark(spot: complex, bound: complex | None, radius: float = 3.2) -> Iterator[Markup]:
    if bound is not None:
        yield _line([spot, bound, bound - 3, bound + 3], "open")
    fill = colours()["accent" if bound is None else "paper"]
    yield tag("circle", cx=spot.real, cy=spot.imag, r=radius, fill=fill, stroke=colours()["accent"])


def _ring(spot: complex) -> Markup:
    return tag("circle", cx=spot.real, cy=spot.imag, r=6.5, fill="none", stroke=colours()["ink"])


def _key(points: Sequence[Answer], at: complex) -> Iterator[Markup]:
    yield from (_ring(at), text_at(at + 12, f"The tree shown, k = {points[-1]['k']}", size=_SIZE))
    at += 18j
    if any(point["status"] == "optimal" for point in points):
        yield from (*_mark(at, None), text_at(at + 12, "Proven optimal", size=_SIZE))
        at += 115
    if any(point["status"] != "optimal" for point in points):
        yield from (*_mark(at + 3j, at - 6j), text_at(at + 12, "Not proven, with its bound", size=_SIZE))
