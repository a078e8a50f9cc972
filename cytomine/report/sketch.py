"""A tree that is too large to label, drawn as dots. Only its busiest nodes are named."""

from collections import Counter

import numpy as np

from cytomine.report.glyphs import Panel, shape_at, xy
from cytomine.report.layout.geometry import bounds
from cytomine.report.lettering import LEADING, shortened, text_at, width_of
from cytomine.report.markup import Markup, tag
from cytomine.report.palette import Look, Stroke, colours
from cytomine.report.placing import place
from cytomine.report.scales import Scales
from cytomine.report.scene import Scene

_SIDE, _MARGIN = 1400.0, 50 + 10j
_MOST_NAMED = 60


def sketch(scene: Scene, scales: Scales) -> Panel:
    points = place(scene, [1 + 1j] * (len(scene.nodes) + len(scene.complexes))).points
    corner, extent = bounds(points, np.zeros_like(points))
    scale = _SIDE / max(extent.real, extent.imag)
    at = ((points - corner) * scale + _MARGIN).tolist()
    dot = (1.2 + 1j) * float(np.interp(len(at), (1000, 20_000), (8, 3)))
    path = " ".join(f"M{xy(at[edge.source], at[edge.target])}" for edge in scene.edges)
    content = [tag("path", d=path, fill="none", stroke=colours()["faint"], stroke_width=0.6)]
    for node in scene.nodes:
        look = scales.look(node)
        mark = shape_at(at[node.id], dot, look._replace(border="none", fill=look.border), Stroke())
        content.append(tag("g", tag("title", node.label), mark, class_="node", data_node=node.handle))
    return Panel(content + _names(scene, at), extent * scale + 2 * _MARGIN)


def _names(scene: Scene, at: list[complex]) -> list[Markup]:
    plate = Look("ROUND_RECTANGLE", colours()["paper"], colours()["faint"])
    taken: list[tuple[complex, complex]] = []
    marks = []
    for node, _ in Counter(end for edge in scene.edges for end in edge.pair).most_common(_MOST_NAMED):
        label = shortened(scene.nodes[node].label, 2 * _MARGIN.real - 8)
        size = complex(width_of(label) + 8, LEADING + 2)
        apart = ((at[node] - centre, (size + other) / 2) for centre, other in taken)
        if all(abs(offset.real) > room.real or abs(offset.imag) > room.imag for offset, room in apart):
            taken.append((at[node], size))
            marks += [*shape_at(at[node], size, plate, Stroke()), text_at(at[node], label, "middle")]
    return marks
