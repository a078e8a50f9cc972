"""Which ties of a scene shape its layout."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cytomine.disjoint_sets import DisjointSets
from cytomine.looks import load_look
from cytomine.report.layout.arrangement import Arrangement, Graph, arrange
from cytomine.report.lettering import width_of
from cytomine.report.scene import Scene

Pair = tuple[int, int]


def place(scene: Scene, sizes: Sequence[complex], heading: complex = 0) -> Arrangement:
    """`sizes` has a box for each node, and then one for each of the scene's complexes."""
    firm, loose = _ties(scene)
    graph = Graph(np.array(sizes, complex), *(np.array(e, np.intp).reshape(-1, 2) for e in (firm, loose)))
    roots = [node.id for node in scene.nodes if node.role == "root"]
    flows = any(edge.flow for edge in scene.edges) and all(edge.link != "neighbour" for edge in scene.edges)
    return arrange(graph, root=roots[0] if roots and flows else None, heading=heading, by_size=not heading)


def cytoscape_positions(scene: Scene) -> list[tuple[float, float]]:
    look = load_look("subnetwork")["defaults"]
    widths = (width_of(node.label[:40], look["NODE_LABEL_FONT_SIZE"]) for node in scene.nodes)
    sizes = [complex(max(look["NODE_WIDTH"], width) + 12, look["NODE_HEIGHT"] + 4) for width in widths]
    arrangement = place(scene, sizes + [20 + 20j] * len(scene.complexes))
    stretch = 2 if arrangement.is_layered else 1  # Its edges are straight, and need wider gutters.
    points = arrangement.points[: len(sizes)].tolist()
    return [(round(stretch * point.real, 1), round(point.imag, 1)) for point in points]


def _ties(scene: Scene) -> tuple[list[Pair], list[Pair]]:
    """The answer's own edges, with as few others as join its pieces; and the rest."""
    pieces = DisjointSets()
    firm = sorted({edge.pair for edge in scene.edges if edge.is_chosen and edge.source != edge.target})
    for pair in firm:
        pieces.join(*pair)
    others = [
        (member, len(scene.nodes) + place)
        for place, members in enumerate(scene.complexes.values())
        for member in members
    ]
    # A neighbour hangs from its least busy contact, so that not all gather at one hub.
    beside = [edge.pair for edge in scene.edges if not edge.is_chosen]
    load = Counter(end for pair in (*firm, *beside) for end in pair)
    others += sorted(beside, key=lambda pair: load[pair[0]])
    loose: list[Pair] = []
    for pair in others:
        (firm if pieces.join(*pair) else loose).append(pair)
    return firm, loose
