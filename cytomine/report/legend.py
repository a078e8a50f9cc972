"""The key to a drawing, with only what appears in it."""

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence

from cytomine.report.drawing import BAND_WIDTH
from cytomine.report.glyphs import Panel, arrowhead, line_along, moved, shape_at
from cytomine.report.lettering import text_at, width_of
from cytomine.report.markup import Content, tag
from cytomine.report.numerals import telling_apart
from cytomine.report.palette import (
    Look,
    Stroke,
    border_stroke,
    colours,
    edge_colour,
    link_stroke,
    verdict_look,
)
from cytomine.report.phrases import loss_heading, role_meanings, verdict_meanings
from cytomine.report.scales import PLAIN_WIDTH, Scales, Span, look_of, width_at
from cytomine.report.scene import Scene
from cytomine.wording import Answer, loss_limits

_SIZE, _ROW, _GAP = 11.5, 22.0, 22.0
_SWATCH = 24.0
_LINKS = {
    "tree": "Edge of the tree",
    "local": "Edge of a local tree",
    "induced": "Other interaction",
    "neighbour": "Interaction with a neighbour",
}
_CONTRACTED = {"complex": "In a contracted complex", "function": "In a contracted function group"}


def legend(answer: Answer, scene: Scene, scales: Scales, remarks: Sequence[str], width: float) -> Panel:
    content: list[Content] = []
    at, widest = 0.5j * _ROW, 0.0
    for entry in _entries(answer, scene, scales):
        if at.real and at.real + entry.extent.real > width:
            at = 1j * (at.imag + _ROW)
        content.append(moved(entry.content, at))
        widest = max(widest, at.real + entry.extent.real)
        at += entry.extent.real + _GAP
    bottom = at.imag + _ROW / 2 if content else 0.0
    for line in (line for remark in remarks for line in textwrap.wrap(remark, int(width / 6))):
        content.append(text_at(1j * (bottom + 9), line, colour="muted", size=_SIZE))
        bottom, widest = bottom + 16, max(widest, width_of(line, _SIZE))
    return Panel(tag("g", content, class_="legend"), complex(widest, bottom))


def _entries(answer: Answer, scene: Scene, scales: Scales) -> Iterator[Panel]:
    roles = {node.role for node in scene.nodes}
    judged = {node.role for node in scene.nodes if node.verdict}
    for role, meaning in role_meanings(answer).items():
        if role == "member" and scales.scores:
            yield _ramp("Member, by score", scales.scores, lambda share: _shape(look_of("member", share)))
        elif role in roles and not (answer["analysis"] == "steiner" and role in judged):
            yield _entry(_shape(look_of(role)), meaning)
    if judged:
        yield from _verdicts(answer, scene, scales, "member" if "member" in judged else "connector")
    for kind in sorted({node.contracted for node in scene.nodes if node.contracted}):
        yield _entry(_shape(look_of("terminal"), border_stroke(kind)), _CONTRACTED[kind])
    if scene.complexes:
        yield _entry(_line(BAND_WIDTH, colour=colours()["band"]), "Members of a complex")
    links = {edge.link for edge in scene.edges}
    kinds = {bool(edge.record.get("directed", True)) for edge in scene.edges if edge.flow}
    for link, meaning in _LINKS.items():
        if link in links and (link != "tree" or (len(links) > 1 and not kinds)):
            yield _entry(_line(PLAIN_WIDTH if link in ("tree", "local") else 1, link), meaning)
    for is_directed in sorted(kinds, reverse=True):
        arrow = [_line(PLAIN_WIDTH, end=16), arrowhead(_SWATCH, 1, edge_colour(), is_hollow=not is_directed)]
        yield _entry(arrow, "Directed interaction" if is_directed else "Undirected, followed this way")
    if scales.weights:
        title = "Confidence" if scales.weight == "confidence" else "Edge cost"
        yield _ramp(title, scales.weights, lambda share: _line(width_at(share)))


def _verdicts(answer: Answer, scene: Scene, scales: Scales, role: str) -> Iterator[Panel]:
    score = 0.4 if role == "member" and scales.scores else None
    present = {node.verdict for node in scene.nodes}
    for verdict, meaning in verdict_meanings(answer).items():
        if verdict in present:
            swatch = _shape(look_of(role, score, verdict), verdict_look(verdict).stroke)
            yield _entry(
                [swatch, text_at(_SWATCH / 2, "?", "middle", size=9)] if verdict == "undecided" else swatch,
                meaning,
            )
    if scales.losses:
        is_open = any(node.verdict and loss_limits(node.record)[0] == math.inf for node in scene.nodes)
        yield _ramp(
            loss_heading(answer),
            scales.losses,
            lambda loss: _shape(look_of(role, score, "essential", loss)),
            gap=4,
            beyond=" or more" * is_open,
        )


def _shape(look: Look, stroke: Stroke | None = None) -> Content:
    height = 16j if look.shape == "DIAMOND" else 13j
    return shape_at(_SWATCH / 2, _SWATCH - 2 + height, look, stroke or Stroke())


def _line(width: float, link: str | None = None, colour: str | None = None, end: float = _SWATCH) -> Content:
    return [
        *line_along(f"M0,0 H{end:g}", colour or edge_colour(), width, link_stroke(link) if link else Stroke())
    ]


def _entry(swatch: Content, meaning: str) -> Panel:
    return Panel([swatch, text_at(_SWATCH + 6, meaning, size=_SIZE)], _SWATCH + 6 + width_of(meaning, _SIZE))


def _ramp(
    title: str, span: Span, swatch: Callable[[float], Content], gap: float = 1, beyond: str = ""
) -> Panel:
    worst, best = telling_apart(*span)
    lead, best = f"{title}: {worst}", best + beyond
    left = width_of(lead, _SIZE) + 6
    steps = [moved(swatch(step / 3), left + step * (_SWATCH + gap)) for step in range(4)]
    right = left + 4 * (_SWATCH + gap) + 5
    words = [text_at(0, lead, size=_SIZE), text_at(right, best, size=_SIZE)]
    return Panel([words, steps], right + width_of(best, _SIZE))
