"""Distances between nodes and edges. A node is a capsule: a horizontal spine, thickened by a radius."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Points = NDArray[np.complexfloating[Any, Any]]


class Capsules(NamedTuple):
    spine: Floats
    """Half its length."""
    radius: Floats

    @classmethod
    def around(cls, sizes: Points) -> Capsules:
        """A size is a width plus i times a height."""
        return cls(np.maximum(sizes.real - sizes.imag, 0) / 2, sizes.imag / 2)

    def reach(self, nodes: Ints, towards: Points) -> Floats:
        """How far each node extends along a unit vector."""
        return self.spine[nodes] * np.abs(towards.real) + self.radius[nodes]

    def gaps(self, points: Points, first: Ints, second: Ints) -> tuple[Floats, Points]:
        """The room between each two nodes, and the direction in which the first would gain more."""
        offset = points[first] - points[second]
        beside = np.maximum(np.abs(offset.real) - self.spine[first] - self.spine[second], 0)
        between = np.copysign(beside, offset.real) + 1j * offset.imag
        return np.abs(between) - self.radius[first] - self.radius[second], unit(between + 0.05 * offset)


def unit(vectors: Points) -> Points:
    units: Points = vectors / np.maximum(np.abs(vectors), 1e-12)
    return units


def from_segment(points: Points, starts: Points, ends: Points) -> tuple[Points, Floats]:
    """The vector to each point from the nearest point of its segment, and how far along that lies, 0 to 1."""
    along, offset = ends - starts, points - starts
    share = ((offset * along.conj()).real / np.maximum(along.real**2 + along.imag**2, 1e-12)).clip(0, 1)
    return offset - share * along, share


def has_crossing(points: Points, edges: Ints) -> bool:
    starts, ends = points[edges].T
    back = (ends - starts).conj()[:, None]
    sides = [((corners - starts[:, None]) * unit(back)).imag for corners in (starts, ends)]
    # Without a tolerance, rounding would make the edges of a straight path cross each other.
    straddles = (np.minimum(*sides) < -1e-6) & (np.maximum(*sides) > 1e-6)
    first, second = np.nonzero(straddles & straddles.T)
    return bool((edges[first, :, None] != edges[second, None, :]).all(axis=(1, 2)).any())


def is_obstructed(points: Points, sizes: Points, edges: Ints) -> NDArray[np.bool_]:
    """For each edge: whether it runs through a node that is not one of its ends."""
    offsets = from_segment(points[:, None], *points[edges].T)[0]
    hits = np.abs(offsets) < Capsules.around(sizes).reach(np.arange(len(points))[:, None], unit(offsets)) - 1
    hits[edges.T, np.arange(len(edges))] = False
    return np.asarray(hits.any(axis=0))


def lying(points: Points) -> Points:
    """Centred, and turned so that the long axis is horizontal."""
    centred = points - points.mean()
    turned: Points = centred * np.exp(-0.5j * np.angle((centred**2).sum()))
    return turned


def bounds(points: Points, sizes: Points) -> tuple[complex, complex]:
    """The top left corner of the boxes, and their extent."""
    low, high = points - sizes / 2, points + sizes / 2
    corner = complex(low.real.min(), low.imag.min())
    return corner, complex(high.real.max(), high.imag.max()) - corner
