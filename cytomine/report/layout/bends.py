"""Curve an edge around the nodes that a straight line would pass behind."""

import numpy as np

from cytomine.report.layout.geometry import Ints, Points

_BULGES = np.array([0, *(side * bulge for bulge in (14, 28, 44, 62, 84, 110, 140) for side in (1, -1))])
_SHARES = np.linspace(0, 1, 49)[1:-1]


def on_curve(start: complex, control: Points, end: complex, shares: Points) -> Points:
    trail: Points = (1 - shares) ** 2 * start + 2 * shares * (1 - shares) * control + shares**2 * end
    return trail


def control_point(points: Points, sizes: Points, ends: Ints, *, may_be_straight: bool) -> complex:
    """Of the flattest quadratic curve among those that meet the fewest boxes."""
    start, end = points[ends]
    middle, length = (start + end) / 2, abs(end - start)
    bulges = _BULGES[np.abs(_BULGES) <= max(0.6 * length, 28)][0 if may_be_straight else 1 :]
    controls = middle + bulges * 1j * (end - start) / length
    is_near = np.abs(points - middle) < length / 2 + sizes.real / 2 + 20
    is_near[ends] = False
    offsets = on_curve(start, controls[:, None], end, _SHARES + 0j)[:, :, None] - points[is_near]
    half = sizes[is_near] / 2 + (2 + 2j)
    hits = ((np.abs(offsets.real) < half.real) & (np.abs(offsets.imag) < half.imag)).any(axis=1)
    return complex(controls[hits.sum(axis=1).argmin()])
