"""The nodes and edges of a scene, drawn."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from cytomine.report.glyphs import (
    ARROW,
    Panel,
    arrowhead,
    is_inside,
    line_along,
    moved,
    shape_at,
    size_around,
    xy,
)
from cytomine.report.layout.bends import control_point, on_curve
from cytomine.report.layout.geometry import bounds, is_obstructed
from cytomine.report.layout.relaxation import crowded_hubs
from cytomine.report.lettering import LEADING, lines_of, text_at, width_of
from cytomine.report.markup import Markup, tag
from cytomine.report.palette import (
    Look,
    Stroke,
    border_stroke,
    colours,
    edge_colour,
    link_stroke,
    tint,
    verdict_look,
)
from cytomine.report.phrases import edge_title, node_title
from cytomine.report.placing import place
from cytomine.report.scales import Scales
from cytomine.report.scene import Edge, Node, Scene

BAND_WIDTH = 9.0
_CAPTION_HEIGHT = 26.0
_SHARES = np.linspace(0, 1, 401) + 0j
_ROOM_FOR_WEIGHT, _BOLD_EXTRA = 3 + 3j, 0.06
"""For a heavy border, and the share by which a bold label is wider."""
_MANY_EDGES = 2
"""Per node. From here on they are paler, so that the labels stay in front."""

Arrow = tuple[complex, complex]
"""Its tip and its heading."""


def _lines_of(node: Node) -> list[str]:
    *first, last = lines_of(node.label)
    last += " ?" * (node.verdict == "undecided")
    return [*first, f"{last} +{node.hidden:,}" if node.hidden else last]


class Drawing:
    def __init__(self, scene: Scene, scales: Scales, captions: Mapping[int, str]) -> None:
        """`captions` head the modules, by rank."""
        self._scene, self._scales, self._captions = scene, scales, captions
        self._looks = [scales.look(node) for node in scene.nodes]
        self._looks += [Look("ROUND_RECTANGLE", colours()["band"], "none")] * len(scene.complexes)
        self._lines = [_lines_of(node) for node in scene.nodes]
        self._lines += map(lines_of, scene.complexes)
        sizes = [size_around(lines, look.shape) for lines, look in zip(self._lines, self._looks, strict=True)]
        for node in scene.nodes:
            if node.verdict == "essential":
                sizes[node.id] += _ROOM_FOR_WEIGHT + _BOLD_EXTRA * sizes[node.id].real
        heading = complex(1.08 * max(map(width_of, captions.values())), _CAPTION_HEIGHT) if captions else 0
        self._heading, self._sizes = heading, np.array(sizes)
        self._points, self._components, self._is_layered = place(scene, sizes, heading)
        self._spots = [*self._points.tolist()]  # Grows by whatever reaches beyond the nodes.
        pairs = {edge.pair for edge in scene.edges if edge.is_chosen and edge.source != edge.target}
        ends = np.array(sorted(pairs), np.intp).reshape(-1, 2)
        hubs = crowded_hubs(self._sizes, ends)
        self.crowded_hubs: set[int] = set(hubs[hubs >= 0].tolist())
        self._has_cycles = len(pairs) >= len(scene.nodes)
        self._is_dense = len(pairs) > _MANY_EDGES * len(scene.nodes)
        self.obstructed: set[tuple[int, int]] = set()
        """The edges of a tree, beside those of crowded hubs, for which the layout could not make way."""
        if not self._has_cycles and not self._is_layered:
            hidden = ends[is_obstructed(self._points, self._sizes, ends)].tolist()
            self.obstructed = {(u, v) for u, v in hidden if self.crowded_hubs.isdisjoint((u, v))}

    def panel(self) -> Panel:
        by_pair: dict[tuple[int, int], list[Edge]] = {}
        for edge in sorted(self._scene.edges, key=lambda edge: edge.is_chosen):
            by_pair.setdefault(edge.pair, []).append(edge)
        content = [
            *self._bands(),
            tag("g", map(self._edge, by_pair.values()), class_="edges"),
            tag("g", map(self._node, self._scene.nodes), class_="nodes"),
            *self._headings(),
        ]
        beyond = np.full(len(self._spots) - len(self._sizes), 0j)
        corner, extent = bounds(np.array(self._spots), np.concatenate([self._sizes, beyond]))
        return Panel(moved(content, -corner), extent)

    def _node(self, node: Node) -> Markup:
        if node.verdict:
            stroke, _, face = verdict_look(node.verdict)
        else:
            stroke, face = border_stroke(node.contracted), "plain"
        marks = self._box(node.id, stroke, "ink", face)
        return tag("g", tag("title", node_title(node)), marks, class_="node", data_node=node.handle)

    def _box(self, box: int, stroke: Stroke, colour: str, face: str = "plain") -> Iterator[Markup]:
        centre, lines = self._spots[box], self._lines[box]
        weight, style = (face if face == kind else None for kind in ("bold", "italic"))
        yield from shape_at(centre, complex(self._sizes[box]), self._looks[box], stroke)
        for row, line in enumerate(lines):
            at = centre + 1j * LEADING * (row - (len(lines) - 1) / 2)
            yield text_at(at, line, "middle", colour, font_weight=weight, font_style=style)

    def _bands(self) -> Iterator[Markup]:
        """No edge need join the members of a complex, so bands tie them to its name."""
        for box, members in enumerate(self._scene.complexes.values(), len(self._scene.nodes)):
            curves = ((self._spots[box], self._control(box, m, True), self._spots[m]) for m in members)
            path = " ".join(f"M{xy(start)} Q{xy(control, end)}" for start, control, end in curves)
            band = line_along(path, colours()["band"], BAND_WIDTH, Stroke())
            yield tag("g", band, self._box(box, Stroke(), "band-ink"), class_="complex")

    def _headings(self) -> Iterator[Markup]:
        for nodes in self._components if self._captions else ():
            corner = bounds(self._points[nodes], self._sizes[nodes])[0] - 1j * _CAPTION_HEIGHT
            self._spots += [corner, corner + self._heading]
            caption = self._captions[self._scene.nodes[nodes[0]].rank or 1]
            yield text_at(corner + 7j, caption, colour="muted", font_weight="bold")

    def _edge(self, edges: Sequence[Edge]) -> Markup:
        """Edges that run both ways between two nodes share a line."""
        edge, nodes = edges[-1], self._scene.nodes
        is_pale = self._is_dense or not self.crowded_hubs.isdisjoint(edge.pair)
        colour = tint(edge_colour(), 0.5 if is_pale else 1)
        width = self._scales.width(edge) * (0.65 if is_pale and not self._scales.weights else 1)
        heads = {e.ends[1] for e in edges if e.flow}
        tips: list[Arrow]
        if edge.source == edge.target:
            path, tips = self._loop(edge.source), []
        elif self._is_layered and heads:
            path, tips = self._across_gutter(*sorted(edge.pair, key=heads.__contains__))
        else:
            path, tips = self._curve(edge, heads)
        return tag(
            "g",
            tag("title", edge_title(edge, nodes)),
            line_along(path, colour, width, link_stroke(edge.link)),
            (arrowhead(*tip, colour, is_hollow=not edge.record.get("directed", True)) for tip in tips),
            class_="edge",
            data_ends=f"{nodes[edge.source].handle} {nodes[edge.target].handle}",
        )

    def _control(self, u: int, v: int, may_be_straight: bool) -> complex:
        control = control_point(self._points, self._sizes, np.array([u, v]), may_be_straight=may_be_straight)
        self._spots.append((self._spots[u] + 2 * control + self._spots[v]) / 4)
        return control

    def _curve(self, edge: Edge, heads: set[int]) -> tuple[str, list[Arrow]]:
        u, v = edge.pair
        middle = (self._spots[u] + self._spots[v]) / 2
        is_clear = edge.is_chosen and not self._has_cycles and edge.pair not in self.obstructed
        control = middle if is_clear else self._control(u, v, edge.link != "induced")
        ends, tips = [], []
        for near, far in ((u, v), (v, u)):
            end = self._spots[near]
            if near in heads:
                trail = on_curve(end, np.array(control), self._spots[far], _SHARES)
                look = self._looks[near]
                rim = self._sizes[near] + max(2, look.border_width or 0) * (1 + 1j)
                tip = trail[is_inside(look.shape, rim, trail - end).argmin()]
                end = tip + (control - tip) / abs(control - tip) * (ARROW - 1)
                tips.append((tip, tip - end))
            ends.append(end)
        is_straight = abs(control - middle) < 1
        return f"M{xy(ends[0])} " + (f"L{xy(ends[1])}" if is_straight else f"Q{xy(control, ends[1])}"), tips

    def _across_gutter(self, parent: int, child: int) -> tuple[str, list[Arrow]]:
        def rim(node: int) -> float:
            return float(self._sizes.real[np.isclose(self._points.real, self._spots[node].real)].max()) / 2

        start, end = self._spots[parent] + rim(parent), self._spots[child] - rim(child) - ARROW
        tip, sweep = self._spots[child] - self._sizes[child].real / 2 - 1, 0.55 * (end - start).real
        path = f"M{xy(self._spots[parent])} L{xy(start)} C{xy(start + sweep, end - sweep, end)}"
        return f"{path} L{xy(tip - ARROW + 1)}", [(tip, 1)]

    def _loop(self, node: int) -> str:
        top = self._spots[node] - 0.5j * self._sizes[node].imag
        self._spots.append(top - 10j)
        return f"M{xy(top - 4 + 1j)} C{xy(top - 13 - 12j, top + 13 - 12j, top + 4 + 1j)}"
