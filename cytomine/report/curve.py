"""The objective of the best tree against its size."""

from collections.abc import Iterator, Sequence

from cytomine.report.axes import Axes, line, ticks
from cytomine.report.glyphs import Panel
from cytomine.report.lettering import text_at
from cytomine.report.markup import Markup, tag
from cytomine.report.numerals import figure_of
from cytomine.report.palette import colours
from cytomine.report.phrases import objective_noun, proof_in_short
from cytomine.wording import Answer, shown_k

_PLOT = 330 + 220j
_SIZE = 11.5


def curve_panel(answer: Answer) -> Panel:
    """Each point needs only `k`, `objective`, `bound`, `gap` and `status`."""
    points, noun = answer["curve"], objective_noun(answer)
    ks = ticks([point["k"] for point in points], least_step=1)
    axes = Axes(ks, ticks([point[field] for point in points for field in ("objective", "bound")]), _PLOT)
    across = "Most nodes allowed, k" if answer["maximises"] else "Nodes in the tree, k"
    at, content = axes.at, [*axes.frame(across, f"{noun.capitalize()} of the tree")]
    content.append(line([at(point["k"], point["objective"]) for point in points], "accent", 1.5))
    for point in points:
        spot, is_proven = at(point["k"], point["objective"]), point["status"] == "optimal"
        title = f"k = {point['k']}: {noun} {figure_of(point['objective'])}, {proof_in_short(point)}"
        marks = _mark(
            spot, None if is_proven else at(point["k"], point["bound"]), 3.2 if len(points) < 50 else 2
        )
        content.append(tag("g", tag("title", title), marks, class_="point", data_k=point["k"]))
    shown = next(point for point in points if point["k"] == shown_k(answer))
    content.append(_ring(at(shown["k"], shown["objective"])))
    content += _key(points, shown["k"], complex(axes.corner.real + 5, axes.extent.imag + 16))
    return Panel(content, axes.extent + 42j)


def _mark(spot: complex, bound: complex | None, radius: float = 3.2) -> Iterator[Markup]:
    if bound is not None:
        yield line([spot, bound, bound - 3, bound + 3], "open")
    fill = colours()["accent" if bound is None else "paper"]
    yield tag("circle", cx=spot.real, cy=spot.imag, r=radius, fill=fill, stroke=colours()["accent"])


def _ring(spot: complex) -> Markup:
    return tag("circle", cx=spot.real, cy=spot.imag, r=6.5, fill="none", stroke=colours()["ink"])


def _key(points: Sequence[Answer], k: int, at: complex) -> Iterator[Markup]:
    yield from (_ring(at), text_at(at + 12, f"The tree shown, k = {k}", size=_SIZE))
    at += 18j
    if any(point["status"] == "optimal" for point in points):
        yield from (*_mark(at, None), text_at(at + 12, "Proven optimal", size=_SIZE))
        at += 115
    if any(point["status"] != "optimal" for point in points):
        yield from (*_mark(at + 3j, at - 6j), text_at(at + 12, "Not proven, with its bound", size=_SIZE))
