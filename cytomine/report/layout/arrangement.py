"""Lay out any graph: each component by the means that suit it, and then all side by side."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cytomine.report.layout.folding import folded
from cytomine.report.layout.geometry import Ints, Points, bounds, lying
from cytomine.report.layout.packing import packed
from cytomine.report.layout.relaxation import Relaxation
from cytomine.report.layout.stress import distances_in, least_stress
from cytomine.report.layout.trees import Rooted, adjacency, fanned, in_rows, layered

MOST_RELAXED = 750
"""In nodes. The time of a relaxation grows with their square."""
MOST_MESHED = 400
"""In nodes, of a component with cycles."""
MOST_MESH_EDGES = 1500
_LARGEST_LAYERED = 1150 + 1000j
_GAP = 34.0


class Graph(NamedTuple):
    sizes: Points
    """Of each node: its width, plus i times its height."""
    edges: Ints
    """Each pair once, and no loops."""
    loose: Ints
    """Further edges, which pull a little and may cross anything."""


class Arrangement(NamedTuple):
    points: Points
    """The centres. The top left corner of the boxes is 0."""
    components: list[Ints]
    is_layered: bool = False


def arrange(
    graph: Graph, *, root: int | None = None, heading: complex = 0, by_size: bool = True
) -> Arrangement:
    """A tree with a `root` reads from it if it fits a page. Each component has room for a `heading`."""
    count = len(graph.sizes)
    if not count:
        return Arrangement(graph.sizes, [])
    if root is not None and len(graph.edges) == count - 1 and count <= MOST_RELAXED:
        points = layered(Rooted(adjacency(count, graph.edges), root), graph.sizes)
        corner, extent = bounds(points, graph.sizes)
        if extent.real <= _LARGEST_LAYERED.real and extent.imag <= _LARGEST_LAYERED.imag:
            return Arrangement(points - corner, [np.arange(count)], is_layered=True)
    parts = sorted(_components(graph), key=lambda part: -len(part[0]) * by_size)
    points, extents = np.zeros(count, np.complex128), []
    for nodes, part in parts:
        own = _relaxed(part) if count <= MOST_RELAXED else _unrelaxed(part)
        if root is not None and root in nodes:  # Mirrored, so that the root is towards the top left.
            offset = own[nodes == root][0] - own.mean()
            own = own.real * np.copysign(1, -offset.real) + 1j * own.imag * np.copysign(1, -offset.imag)
        corner, extent = bounds(own, part.sizes)
        points[nodes] = own - corner + 1j * heading.imag
        extents.append(complex(max(extent.real, heading.real), extent.imag + heading.imag))
    for (nodes, _), corner in zip(parts, packed(extents, _GAP), strict=True):
        points[nodes] += corner
    return Arrangement(points, [nodes for nodes, _ in parts])


def _components(graph: Graph) -> Iterator[tuple[Ints, Graph]]:
    """The nodes of each, and the graph on them alone."""
    count = len(graph.sizes)
    neighbours = adjacency(count, graph.edges)
    part, place = np.full(count, -1), np.zeros(count, np.intp)
    members: list[Ints] = []
    for node in range(count):
        if part[node] < 0:
            members.append(np.array(Rooted(neighbours, node).order))
            part[members[-1]], place[members[-1]] = len(members) - 1, np.arange(len(members[-1]))

    def divided(edges: Ints) -> list[Ints]:
        edges = edges[part[edges[:, 0]] == part[edges[:, 1]]]
        edges = edges[np.argsort(part[edges[:, 0]], kind="stable")]
        return np.split(place[edges], np.searchsorted(part[edges[:, 0]], np.arange(1, len(members))))

    for nodes, edges, loose in zip(members, divided(graph.edges), divided(graph.loose), strict=True):
        yield nodes, Graph(graph.sizes[nodes], edges, loose)


def _outline(graph: Graph, step: float) -> Points:
    """A connected graph by a spanning tree alone, with no regard to its boxes."""
    return lying(fanned(Rooted.at_centroid(adjacency(len(graph.sizes), graph.edges)), step))


def _unrelaxed(graph: Graph) -> Points:
    cell = complex(graph.sizes.real.max() + 12, graph.sizes.imag.max() + 12)
    return in_rows(_outline(graph, 2 * cell.real), cell)


def _sprawls(points: Points, sizes: Points) -> bool:
    """Whether it is too wide for a screen, though mostly empty."""
    extent = bounds(points, sizes)[1]
    return extent.real > 1800 and extent.real * extent.imag > 8 * float((sizes.real * sizes.imag).sum())


def _relaxed(graph: Graph) -> Points:
    count = len(graph.sizes)
    step = float(graph.sizes.real.mean()) + 25
    if count <= 2:
        return np.arange(count) * complex(step)
    is_tree = len(graph.edges) == count - 1
    if is_tree:
        start = folded(_outline(graph, step), graph.edges)
    elif count <= MOST_MESHED and len(graph.edges) <= MOST_MESH_EDGES:
        start = lying(least_stress(distances_in(count, graph.edges)) @ np.array([1, 1j])) * step
    else:
        return _unrelaxed(graph)
    # A small tree looks best stretched out, and a large one must fill its page.
    gravity = float(np.interp(count, (10, 60), (0.13, 0.65)))
    if not is_tree:  # The more edges, the more room they need.
        gravity = float(np.interp(count, (30, 200), (0.2, max(0.2, 0.65 * count / len(graph.edges)))))
    relaxation = Relaxation(start, *graph, is_planar=is_tree)
    relaxation.settle(int(np.interp(count, (3, 20, 100), (15, 50, 110))), gravity)
    relaxation.clear(gravity)
    # Edges behind nodes are better than labels too small to read.
    if is_tree and (relaxation.has_overlap() or _sprawls(relaxation.points, graph.sizes)):
        relaxation = Relaxation(relaxation.points, *graph, is_planar=False)
        relaxation.settle(50, gravity)
        relaxation.clear(gravity)
    relaxation.part()
    return relaxation.points
