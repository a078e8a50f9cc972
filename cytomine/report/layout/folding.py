"""Fold a long, thin drawing into rows, as a snake lies."""

import math

import numpy as np

from cytomine.report.layout.geometry import Ints, Points, has_crossing, lying

_LONGEST = 900.0


def folded(points: Points, edges: Ints) -> Points:
    """Unchanged if it is short, or if folding would make edges cross."""
    points = lying(points)
    length, low, high = float(np.ptp(points.real)), points.imag.min(), points.imag.max()
    pitch = 1.2 * (high - low) + 70
    rows = round(math.sqrt(length / pitch / 1.5))
    if length < _LONGEST or rows < 2:
        return points
    turn = math.pi * pitch / 2
    straight = (length - (rows - 1) * turn) / rows
    row, along = np.divmod(points.real - points.real.min(), straight + turn)
    aside = (points.imag - (low + high) / 2) * (-1) ** row
    angle = np.maximum(along - straight, 0) / turn * math.pi
    bent = np.minimum(along, straight) + 0.5j * pitch + 1j * (aside - pitch / 2) * np.exp(1j * angle)
    snake: Points = np.where(row % 2, straight - bent.conj(), bent) + 1j * pitch * row
    return points if has_crossing(snake, edges) else snake
