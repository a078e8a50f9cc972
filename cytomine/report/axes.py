"""The frame of a plot."""

import math
from collections.abc import Iterator, Sequence

from cytomine.report.glyphs import xy
from cytomine.report.lettering import text_at, width_of
from cytomine.report.markup import Markup, tag
from cytomine.report.numerals import telling_apart
from cytomine.report.palette import colours

_SIZE = 11.5


class Axes:
    def __init__(self, across: Sequence[float], up: Sequence[float], size: complex) -> None:
        """`across` and `up` are the ticks, and `size` is that of the area within the axes."""
        self._across, self._up, self._size = across, up, size
        self._labels = telling_apart(*up)
        self.corner = complex(max(width_of(label, _SIZE) for label in self._labels) + 30, 10)
        self.extent = self.corner + size + 14 + 41j

    def at(self, x: float, y: float) -> complex:
        xs, ys = self._across, self._up
        across, up = (x - xs[0]) / (xs[-1] - xs[0]), (y - ys[0]) / (ys[-1] - ys[0])
        return self.corner + complex(across * self._size.real, (1 - up) * self._size.imag)

    def frame(self, across_title: str, up_title: str) -> Iterator[Markup]:
        xs, corner, size = self._across, self.corner, self._size
        for y, label in zip(self._up, self._labels, strict=True):
            yield line([self.at(xs[0], y), self.at(xs[-1], y)], "rule", 0.7)
            yield text_at(self.at(xs[0], y) - 7, label, "end", "muted", _SIZE)
        for x, label in zip(xs, telling_apart(*xs), strict=True):
            foot = self.at(x, self._up[0])
            yield line([foot, foot + 4j], "muted")
            yield text_at(foot + 14j, label, "middle", "muted", _SIZE)
        below, beside = corner + size.real / 2 + 1j * (size.imag + 33), 6 + 1j * (corner + size / 2).imag
        yield line([corner, corner + 1j * size.imag, corner + size], "muted")
        yield text_at(below, across_title, "middle")
        yield text_at(beside, up_title, "middle", transform=f"rotate(-90,{xy(beside)})")


def ticks(values: Sequence[float], least_step: float = 0.0) -> list[float]:
    """Round numbers that enclose the values."""
    low, high = min(values), max(values)
    rough = max(high - low if high - low > 1e-9 * abs(high) else abs(high) or 1, 1e-300) / 6
    power = 10.0 ** math.floor(math.log10(rough))
    step = max(least_step, next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough))
    first, last = math.floor(low / step), math.ceil(high / step)
    return [step * place for place in range(first, max(last, first + 1) + 1)]


def line(points: Sequence[complex], colour: str, width: float = 1.0) -> Markup:
    return tag("polyline", points=xy(*points), fill="none", stroke=colours()[colour], stroke_width=width)
