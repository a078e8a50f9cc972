"""Put rectangles close together, in the order given."""

import math
from collections.abc import Sequence

_ASPECT = 1.15


def packed(extents: Sequence[complex], gap: float) -> list[complex]:
    """The top left corner of each. They fill shelves, on which low ones are stacked."""
    boxes = [extent + gap * (1 + 1j) for extent in extents]
    widest = max(box.real for box in boxes)
    even = math.sqrt(_ASPECT * sum(box.real * box.imag for box in boxes))
    trials = (_shelved(boxes, max(widest, even * slack)) for slack in (1.0, 1.1, 1.2, 1.35, 1.5, 1.8))
    return min(trials, key=lambda trial: trial[1])[0]


def _shelved(boxes: Sequence[complex], width: float) -> tuple[list[complex], float]:
    """And the width of the least page that holds them."""
    corners = []
    top = height = left = right = filled = page = 0.0
    for box in boxes:
        if filled + box.imag > height or left + box.real > width:
            left, filled = right, 0.0
        if left + box.real > width:
            top, height, left, right = top + height, 0.0, 0.0, 0.0
        corners.append(complex(left, top + filled))
        filled, right, height = filled + box.imag, max(right, left + box.real), max(height, box.imag)
        page = max(page, right, _ASPECT * (top + height))
    return corners, page
