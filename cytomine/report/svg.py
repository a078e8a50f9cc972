"""An answer as a figure: the drawing, its legend, and a curve or the networks that hold the patterns.

It has real text, and attributes in place of CSS, so that editors of vector graphics take it as it is.
"""

from collections.abc import Sequence

from cytomine.report.curve import curve_panel
from cytomine.report.drawing import Drawing
from cytomine.report.excerpt import excerpt_of
from cytomine.report.glyphs import Panel, moved
from cytomine.report.holders import holders_panel
from cytomine.report.legend import legend
from cytomine.report.lettering import FONT, text_at, width_of
from cytomine.report.markup import Content, Markup, pixels, tag
from cytomine.report.palette import colours
from cytomine.report.phrases import figure_remarks, headline, module_caption, named
from cytomine.report.scales import Scales
from cytomine.report.scene import Scene, scene_of
from cytomine.wording import Answer

_MARGIN, _LETTER = 14 + 14j, 22.0
_NARROWEST_LEGEND, _PAGE_WIDTH = 520.0, 1000.0
"""Shrunk from this width to a journal's 180 mm, the smallest letters keep more than 5 points."""


def svg_of(answer: Answer) -> str:
    drawing = as_svg(figure(answer, scene_of(answer)), headline(answer))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{drawing}\n'


def figure(answer: Answer, scene: Scene) -> Panel:
    if not scene.nodes:
        return Panel(text_at(10j, headline(answer)), width_of(headline(answer)) + 20j)
    is_pattern = answer["analysis"] == "conserved"
    scene, remarks = excerpt_of(scene, is_pattern=is_pattern)
    scales, modules = Scales(scene), answer.get("modules", ())
    captions = {module["rank"]: module_caption(module) for module in modules if len(modules) > 1}
    drawing = Drawing(scene, scales, captions)
    network = drawing.panel()
    if drawing.obstructed:
        remarks.append("Some edges may pass behind nodes at which they do not end.")
    if (hubs := sorted(scene.nodes[hub].label for hub in drawing.crowded_hubs)) and not is_pattern:
        remarks.append(f"The pale edges end at {named(hubs, 8)}, and may pass behind other nodes.")
    # A wide figure is shrunk to fit its page, and its legend must survive that.
    zoom = max(1.0, network.extent.real / _PAGE_WIDTH)
    width = max(network.extent.real, _NARROWEST_LEGEND) / zoom
    key = legend(answer, scene, scales, [*figure_remarks(answer), *remarks], width)
    first = _stacked([network, _enlarged(key, zoom)], gap=20)
    second = holders_panel(answer) if is_pattern else curve_panel(answer) if "curve" in answer else None
    return _lettered(first, _enlarged(second, zoom)) if second else first


def as_svg(panel: Panel, description: str) -> Markup:
    extent = panel.extent + 2 * _MARGIN
    width, height = round(extent.real + 0.5), round(extent.imag + 0.5)
    return tag(
        "svg",
        tag("rect", width=width, height=height, fill=colours()["paper"]),
        moved(panel.content, _MARGIN),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {pixels(width)} {pixels(height)}",
        font_family=FONT,
        stroke_linejoin="round",
        role="img",
        aria_label=description,
    )


def _enlarged(panel: Panel, zoom: float) -> Panel:
    if zoom == 1:
        return panel
    return Panel(tag("g", panel.content, transform=f"scale({zoom:.3f})"), panel.extent * zoom)


def _stacked(panels: Sequence[Panel], gap: float) -> Panel:
    width, top = max(panel.extent.real for panel in panels), 0.0
    content = []
    for panel in panels:
        content.append(moved(panel.content, complex((width - panel.extent.real) / 2, top)))
        top += panel.extent.imag + gap
    return Panel(content, complex(width, top - gap))


def _lettered(first: Panel, second: Panel) -> Panel:
    """Side by side if a page has room, and else one below the other."""
    is_beside = first.extent.real + second.extent.real <= _PAGE_WIDTH
    corner = first.extent.real + _LETTER + 36 if is_beside else 1j * (first.extent.imag + 30)
    content: list[Content] = [
        [text_at(at + 8j, letter, size=17, font_weight="bold"), moved(panel.content, at + _LETTER)]
        for letter, panel, at in (("a", first, 0j), ("b", second, corner))
    ]
    end = corner + second.extent
    return Panel(
        content, complex(max(end.real, first.extent.real) + _LETTER, max(end.imag, first.extent.imag))
    )
