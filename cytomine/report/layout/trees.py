"""Layouts of a tree that are free of crossings by construction, and take linear time."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import numpy as np

from cytomine.report.layout.geometry import Ints, Points

_ROW_GAP, _GUTTER = 7.0, 46.0


def adjacency(count: int, edges: Ints) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for u, v in edges.tolist():
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours


class Rooted:
    """The breadth-first tree of a root's component."""

    def __init__(self, neighbours: Sequence[Sequence[int]], root: int) -> None:
        self.order = [root]
        self.children: dict[int, list[int]] = {root: []}
        for node in self.order:
            for other in neighbours[node]:
                if other not in self.children:
                    self.children[other] = []
                    self.children[node].append(other)
                    self.order.append(other)
        self.size: dict[int, int] = {}
        for node in reversed(self.order):
            self.size[node] = 1 + sum(self.size[child] for child in self.children[node])

    @classmethod
    def at_centroid(cls, neighbours: Sequence[Sequence[int]], member: int = 0) -> Rooted:
        """So that no branch has more than half of the nodes."""
        tree = cls(neighbours, member)
        return cls(neighbours, next(n for n in reversed(tree.order) if 2 * tree.size[n] > len(tree.order)))


def fanned(tree: Rooted, step: float) -> Points:
    """Each branch keeps to a wedge of its own, which is convex if the root is the centroid."""
    points = np.zeros(len(tree.order), np.complex128)
    wedges = {tree.order[0]: (0.0, math.tau)}
    for node in tree.order:
        start, width = wedges[node]
        children = _spread(sorted(tree.children[node], key=tree.size.__getitem__, reverse=True))
        for place, child in enumerate(children):
            share = min(width * tree.size[child] / (tree.size[node] - 1), math.pi)
            wedges[child] = start, share
            # The children of a hub stand in tiers, so that its ring need not hold them side by side.
            tier = place % 2 if len(children) > 10 else 0
            length = step * (0.75 + 0.28 * math.sqrt(len(children) - 1) + 0.6 * tier)
            points[child] = points[node] + cmath.rect(length, start + share / 2)
            start += share
    return points


def _spread(heavy_first: list[int]) -> list[int]:
    """The heaviest in the middle, and the other heavy ones apart, with light ones between them."""
    golden = (math.sqrt(5) - 1) / 2
    places = sorted(range(len(heavy_first)), key=lambda rank: (0.5 + rank * golden) % 1)
    return [heavy_first[rank] for rank in places]


def layered(tree: Rooted, sizes: Points) -> Points:
    """From the root on the left, with a column for each depth. Branches close up as far as they can."""
    pitch = float(sizes.imag.max()) + _ROW_GAP
    outlines: dict[int, list[tuple[float, float]]] = {}  # The top and bottom row of a branch, by depth.
    drop: dict[int, float] = {}
    for node in reversed(tree.order):
        outline: list[tuple[float, float]] = []
        children = _spread(sorted(tree.children[node], key=tree.size.__getitem__, reverse=True))
        for child in children:
            own = outlines.pop(child)
            overlaps = (bottom - top + 1 for (_, bottom), (top, _) in zip(outline, own, strict=False))
            drop[child] = row = max(overlaps, default=0.0)
            tops = [top for top, _ in outline] + [top + row for top, _ in own[len(outline) :]]
            outline = [(tops[d], bottom + row) for d, (_, bottom) in enumerate(own)] + outline[len(own) :]
        middle = drop[children[-1]] / 2 if children else 0.0
        drop.update({child: drop[child] - middle for child in children})
        outlines[node] = [(0.0, 0.0), *((top - middle, bottom - middle) for top, bottom in outline)]
    points, column, left = np.zeros(len(sizes), np.complex128), tree.order[:1], 0.0
    while column:
        width = float(sizes[column].real.max())
        points.real[column] = left + width / 2
        for node in column:
            for child in tree.children[node]:
                points.imag[child] = points[node].imag + pitch * drop[child]
        column, left = [child for node in column for child in tree.children[node]], left + width + _GUTTER
    return points


def in_rows(points: Points, cell: complex) -> Points:
    """Each point in the nearest row, and pushed along it until it has a cell to itself."""
    rows = np.round(points.imag / cell.imag)
    order = np.lexsort((points.real, rows))
    placed = 1j * cell.imag * rows
    for row in np.split(order, np.flatnonzero(np.diff(rows[order])) + 1):
        steps = cell.real * np.arange(len(row))
        wanted = points.real[row] - steps
        pushed = np.maximum.accumulate(wanted) + np.minimum.accumulate(wanted[::-1])[::-1]
        placed.real[row] = pushed / 2 + steps
    return placed
