"""The panels of a pattern as Cytoscape.js elements. The style `side_by_side` maps their columns."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from cytomine.conservation.pattern import Catalogue
from cytomine.cytoscape.figure.layout import arrange
from cytomine.cytoscape.figure.panels import MOST_GROUPS, MOST_PAIRS, Pair, Panel, panels_of
from cytomine.cytoscape.styles import group_colours
from cytomine.errors import counted
from cytomine.report.excerpt import core_of

_LONGEST_ROW = 8
_LONGEST_LABEL = 22
_LONGEST_TITLE = 40
_NARROWEST_CAPTION = 700.0

# In pixels, for the font sizes of the style.
_LETTER, _TITLE_LETTER = 10.0, 12.0
_HEIGHT, _PITCH = 26.0, 32.0
_TITLE_HEIGHT, _MARGIN, _GUTTER = 40.0, 30.0, 40.0


class Figure(NamedTuple):
    elements: dict[str, list[dict[str, Any]]]
    cuts: list[str]
    """What was left out, in sentences."""


class _Slot(NamedTuple):
    """Where a group's stack is centred in every panel, and how its proteins look."""

    x: float
    y: float
    width: float
    cells: dict[str, str]


def draw(catalogue: Catalogue, row: int) -> Figure:
    whole = [(first, second) for first, second in catalogue.pairs_of(row)]
    pairs = core_of(whole, MOST_GROUPS, MOST_PAIRS)
    panels = panels_of(catalogue, row, pairs)
    slots, width, height = _slots(catalogue, pairs, panels)
    titles = [_shortened(panel.linker.network.title, _LONGEST_TITLE) for panel in panels]
    width = max(width, _TITLE_LETTER * max(map(len, titles))) + 2 * _MARGIN
    across, down = width + _GUTTER, _TITLE_HEIGHT + height + 2 * _MARGIN + _GUTTER
    per_row = math.ceil(len(panels) / math.ceil(len(panels) / _LONGEST_ROW))

    sheet = _Sheet()
    for position, (panel, title) in enumerate(zip(panels, titles, strict=True)):
        x, y = position % per_row * across, position // per_row * down
        network = panel.linker.network.title
        sheet.add("title", network, title, (x, y), (width, _TITLE_HEIGHT), network=network)
        sheet.add_panel(panel, slots, x, y + _TITLE_HEIGHT / 2 + _MARGIN)

    cuts = []
    if len(panels) < catalogue.support[row]:
        cuts.append(f"Only the first {len(panels)} of its {catalogue.support[row]:,} networks are drawn.")
    if len(pairs) < len(whole):
        cuts.append(f"Only a core of {len(pairs):,} of its {len(whole):,} edges is drawn.")
    if any(any(panel.hidden.values()) for panel in panels):
        cuts.append("Of large families, only the best-connected paralogs are drawn.")
    caption = " ".join([*_legend(catalogue, row, panels), *cuts])
    span = max(per_row * across - _GUTTER, _NARROWEST_CAPTION)
    tall = _PITCH * math.ceil(len(caption) * _LETTER / span)
    middle = (per_row - 1) * across / 2
    sheet.add("caption", caption, caption, (middle, -_TITLE_HEIGHT - tall / 2), (span, tall))
    return Figure({"nodes": sheet.nodes, "edges": sheet.edges}, cuts)


def _slots(
    catalogue: Catalogue, pairs: Sequence[Pair], panels: Sequence[Panel]
) -> tuple[dict[int, _Slot], float, float]:
    """The slot of each group, from the middle of the top of a panel; and the width and height of them all."""
    groups = list(panels[0].stacks)
    sizes = np.array([_size(group, panels) for group in groups])
    centres = arrange(sizes, np.searchsorted(groups, pairs))
    width, height = (centres + sizes / 2).max(axis=0).tolist()
    colours, slots = group_colours(), {}
    for position, (group, (x, y)) in enumerate(zip(groups, centres.tolist(), strict=True)):
        # A colour that came twice would claim an orthology.
        colour = colours[position] if len(groups) <= len(colours) else "plain"
        cells = {"group": catalogue.grouping.names[group], "colour": colour}
        slots[group] = _Slot(x - width / 2, y, float(sizes[position, 0]), cells)
    return slots, width, height


def _size(group: int, panels: Sequence[Panel]) -> tuple[float, float]:
    """The room for the group's widest label and tallest stack."""
    letters = max(len(_label(panel, node)) for panel in panels for node in panel.stacks[group])
    lines = max(len(panel.stacks[group]) + bool(panel.hidden[group]) for panel in panels)
    return _LETTER * (max(letters, 4) + 1.5), _PITCH * (lines - 1) + _HEIGHT


def _legend(catalogue: Catalogue, row: int, panels: Sequence[Panel]) -> list[str]:
    sentences = [
        f"Pattern {row + 1}: {counted(len(catalogue.edges_of(row)), 'edge')} in {catalogue.support[row]:,} "
        f"of {len(catalogue.linkers):,} networks, log10 adjusted p = {catalogue.log10_adjusted_p[row]:.1f}."
    ]
    if catalogue.grouping.source is not None:
        sentences.append("An ortholog group has the same place in every panel.")
    if any(len(stack) > 1 for panel in panels for stack in panel.stacks.values()):
        sentences.append("Members of one group are stacked.")
    if any(link.via is not None for panel in panels for _, _, link in panel.links):
        sentences.append("Dashed interactions are indirect.")
    return sentences


class _Sheet:
    def __init__(self) -> None:
        self.nodes: list[dict[str, Any]] = []
        self.edges: list[dict[str, Any]] = []

    def add(
        self,
        kind: str,
        name: str,
        label: str,
        at: tuple[float, float],
        size: tuple[float, float],
        **cells: str,
    ) -> str:
        """Add a node, and return its id."""
        key = str(len(self.nodes))
        data = {"id": key, "kind": kind, "name": name, "label": label, "width": size[0], "height": size[1]}
        self.nodes.append({"data": data | cells, "position": {"x": at[0], "y": at[1]}})
        return key

    def add_panel(self, panel: Panel, slots: dict[int, _Slot], middle: float, top: float) -> None:
        network, label = panel.linker.network, panel.linker.membership.label
        keys = {}
        for group, stack in panel.stacks.items():
            slot, hidden = slots[group], panel.hidden[group]
            x, y = middle + slot.x, top + slot.y - _PITCH * (len(stack) + bool(hidden) - 1) / 2
            size, cells = (slot.width, _HEIGHT), {"network": network.title, **slot.cells}
            for node in stack:
                name = network.names[node] or label(node)
                keys[group, node] = self.add("protein", name, _label(panel, node), (x, y), size, **cells)
                y += _PITCH
            if hidden:
                self.add("more", f"{hidden:,} more of this group", f"+{hidden:,}", (x, y), size, **cells)
        for first, second, link in panel.links:
            how = "direct" if link.via is None else f"via {label(link.via)}"
            data = {
                "source": keys[first, link.source],
                "target": keys[second, link.target],
                "name": f"{label(link.source)} ({how}) {label(link.target)}",
                "interaction": "direct" if link.via is None else "indirect",
                "network": network.title,
            }
            if link.via is not None:
                data["via"] = label(link.via)
            if first == second and link.source != link.target:
                stack = panel.stacks[first]
                data["bend"] = _bend(abs(stack.index(link.source) - stack.index(link.target)), slots[first])
            self.edges.append({"data": data})


def _bend(steps: int, slot: _Slot) -> str:
    """An arc that leaves the stack, behind which a straight edge would hide.

    Cytoscape gives the handle as the cosine, sine and ratio that turn and stretch the edge. The curve gets
    half as far out as its handle.
    """
    along, out = steps * _PITCH / 2, slot.width + 20 + 12 * steps
    reach = math.hypot(along, out)
    return f"{along / reach:.6f},{out / reach:.6f},{reach / (2 * along):.6f}"


def _label(panel: Panel, node: int) -> str:
    return _shortened(panel.linker.membership.label(node), _LONGEST_LABEL)


def _shortened(text: str, most: int) -> str:
    """Long names often differ only at the end."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-(most // 2 - 1) :]}"
