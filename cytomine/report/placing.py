"""Where the nodes of a scene go."""

import math

from cytomine.report.scene import Scene


def cytoscape_positions(scene: Scene) -> list[tuple[float, float]]:
    columns = math.isqrt(len(scene.nodes)) + 1
    return [(120.0 * (node.id % columns), 80.0 * (node.id // columns)) for node in scene.nodes]
