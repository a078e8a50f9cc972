"""Places for the boxes of a small connected graph. Cytoscape's layouts cannot repeat one in every panel."""

import numpy as np
from numpy.typing import NDArray

from cytomine.report.layout.geometry import Floats, Ints
from cytomine.report.layout.stress import distances_in, least_stress

_EDGE_LENGTH = 95.0
_GAP = 16.0
_SWEEPS = 3
_CLASH_COST = 60.0
"""How far a box will move so that one edge less passes behind a box, and seems to end there."""


def arrange(sizes: Floats, edges: Ints) -> Floats:
    """The centre of each box, given its width and height. No two overlap, and the top left corner is 0, 0."""
    edges = edges[edges[:, 0] != edges[:, 1]]
    half = sizes / 2
    degree = np.bincount(edges.ravel(), minlength=len(sizes))
    unit = max(_EDGE_LENGTH, 1.3 * float(sizes.mean(axis=0).max()))
    ideal = _upright(least_stress(distances_in(len(sizes), edges))) * unit
    places, is_placed = ideal.copy(), np.zeros(len(sizes), np.bool_)
    busiest_first = np.argsort(-degree, kind="stable")
    for box in np.tile(busiest_first, _SWEEPS):
        is_placed[box] = False
        spots = _free_spots(ideal[box], half[box], places[is_placed], half[is_placed])
        costs = np.linalg.norm(spots - ideal[box], axis=1)
        costs += _CLASH_COST * _clashes(box, spots, places, half, edges)
        places[box], is_placed[box] = spots[costs.argmin()], True
    centres: Floats = np.round(places - (places - half).min(axis=0))
    return centres


def _upright(points: Floats) -> Floats:
    """Turned so that the long axis is vertical: narrow panels fit side by side."""
    points = points - points.mean(axis=0)
    turned: Floats = points @ np.linalg.eigh(points.T @ points)[1]
    return turned


def _free_spots(wanted: Floats, half: Floats, others: Floats, their_half: Floats) -> Floats:
    """Places near the one wanted at which the box overlaps no other."""
    steps = np.arange(-6.0, 7.0)
    offsets = np.stack(np.meshgrid(steps, steps), axis=2).reshape(-1, 2) * _GAP
    while True:
        spots: Floats = wanted + offsets
        overlaps = np.any(np.all(np.abs(spots[:, None] - others) < half + their_half + _GAP, axis=2), axis=1)
        if not overlaps.all():
            free: Floats = spots[~overlaps]
            return free
        offsets *= 1.5


def _clashes(box: int, spots: Floats, places: Floats, half: Floats, edges: Ints) -> Ints:
    """For each spot of the box: the edges that pass behind it, and the boxes that its own pass behind."""
    is_own = (edges == box).any(axis=1)
    foreign, neighbours = edges[~is_own], np.setdiff1d(edges[is_own], [box])
    behind_it = _crosses(places[foreign[:, 0]], places[foreign[:, 1]], spots[:, None], half[box])
    behind_others = _crosses(spots[:, None, None], places[neighbours, None], places, half)
    behind_others[:, :, box] = behind_others[:, np.arange(len(neighbours)), neighbours] = False
    clashes: Ints = behind_it.sum(axis=1) + behind_others.sum(axis=(1, 2))
    return clashes


def _crosses(start: Floats, end: Floats, centre: Floats, half: Floats) -> NDArray[np.bool_]:
    """Whether a segment meets a box: it does unless one of three axes separates them."""
    reach, offset, half = (end - start) / 2, centre - (start + end) / 2, half + _GAP / 4
    aside = np.abs(reach[..., 0] * offset[..., 1] - reach[..., 1] * offset[..., 0])
    breadth = (half * np.abs(reach[..., ::-1])).sum(axis=-1)
    crosses: NDArray[np.bool_] = (aside <= breadth) & (np.abs(offset) <= half + np.abs(reach)).all(axis=-1)
    return crosses
