"""Place the nodes of a connected graph about as far apart as their paths are long."""

import numpy as np

from cytomine.report.layout.geometry import Floats, Ints

_STRESS_ROUNDS = 200


def distances_in(count: int, edges: Ints) -> Floats:
    degree = np.bincount(edges.ravel(), minlength=count)
    # Edges between busy boxes are longer, so that a complex has room and a tail takes little.
    lengths = np.sqrt(np.maximum(degree[edges].sum(axis=1) / 4, 1))
    distances = np.full((count, count), np.inf)
    distances[edges[:, 0], edges[:, 1]] = distances[edges[:, 1], edges[:, 0]] = lengths
    np.fill_diagonal(distances, 0)
    for via in range(count):
        distances = np.minimum(distances, distances[:, via, None] + distances[via])
    return distances


def least_stress(distances: Floats) -> Floats:
    """Points about these distances apart: classical scaling, then stress majorisation."""
    count = len(distances)
    points = np.random.default_rng(0).normal(0, 0.05, (count, 2))  # Twins would start on one spot.
    if count < 2:
        return points
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-0.5 * centring @ distances**2 @ centring)
    points += vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0))
    weights = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / count)
    for _ in range(_STRESS_ROUNDS):
        offsets = points[:, None] - points
        pulls = weights * distances / np.maximum(np.linalg.norm(offsets, axis=2), 1e-9)
        points = inverse @ (pulls[:, :, None] * offsets).sum(axis=1)
    return points
