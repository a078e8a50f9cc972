"""Let a drawing settle: edges pull, nodes spread evenly over an ellipse, and labels push all else away."""

import numpy as np

from cytomine.report.layout.geometry import Capsules, Floats, Ints, Points, from_segment, unit

_EDGE_LENGTH = 22.0
"""What shows of an edge at rest."""
_NODE_MARGIN, _EDGE_MARGIN = 12.0, 9.0
_LEAST_GAP = 3.0
_LONGEST_MOVE = 9.0
_MOVES_PER_SURVEY = 4
_MOMENTUM = 0.8
_ASPECT = 1.3


class Relaxation:
    """With `is_planar`, no node ever passes through an edge, so a drawing without crossings gains none."""

    def __init__(self, points: Points, sizes: Points, edges: Ints, loose: Ints, *, is_planar: bool) -> None:
        self.points = points.copy()
        self._capsules, self._edges, self._loose = Capsules.around(sizes), edges, loose
        self._is_planar = is_planar
        self._degree = np.bincount(edges.ravel(), minlength=len(points))
        self._area = (sizes.real + 22) * (sizes.imag + 22)
        self._speed = np.zeros_like(points)
        crowd = self._degree[edges].min(axis=1)
        self._length = _EDGE_LENGTH + (6 if is_planar else 14) * np.sqrt(crowd - 1)
        self._pull = 0.1 if is_planar else 0.1 / crowd
        self._survey()

    def settle(self, surveys: int, gravity: float) -> None:
        for _ in range(surveys):
            self._advance(1.0, gravity)

    def clear(self, gravity: float) -> None:
        """Ends with no two nodes touching; and if it is planar, with no edge touching another's node."""
        for strength in 0.85 ** np.arange(1.0, 30.0):
            if strength < 0.5 and self._is_clear():
                return
            self._advance(strength, gravity)
        for _ in range(200):
            if self._is_clear():
                return
            self.points *= 1.03
            self._survey()

    def _advance(self, strength: float, gravity: float) -> None:
        field = self._field(gravity)
        for _ in range(_MOVES_PER_SURVEY):
            pushes, room = self._pushes()
            force = strength * (field + self._pulls()) + pushes
            speed = _MOMENTUM * self._speed + force / (1 + 0.15 * self._degree)
            self._speed = unit(speed) * np.minimum(np.abs(speed), room)
            self.points += self._speed
        self._survey()

    def _survey(self) -> None:
        """Lists the pairs that can come to touch before the next survey."""
        points, (spine, radius) = self.points, self._capsules
        extent = spine + radius + _LONGEST_MOVE * _MOVES_PER_SURVEY
        self._offsets = points[:, None] - points
        self._squares = self._offsets.real**2 + self._offsets.imag**2
        self._node_pairs = np.nonzero(np.triu(self._squares < (extent[:, None] + extent) ** 2, 1))
        starts, ends = points[self._edges].T
        around = np.abs(ends - starts) / 2 + _LONGEST_MOVE * _MOVES_PER_SURVEY
        nodes, edges = np.nonzero(np.abs(points[:, None] - (starts + ends) / 2) < extent[:, None] + around)
        distances = np.abs(from_segment(points[nodes], starts[edges], ends[edges])[0])
        is_near = distances < extent[nodes] + _LONGEST_MOVE * _MOVES_PER_SURVEY
        is_near &= (self._edges[edges] != nodes[:, None]).all(axis=1)
        self._edge_pairs = nodes[is_near], *self._edges[edges[is_near]].T

    def _field(self, gravity: float) -> Points:
        """In the plane, a repulsion of 1/d and a pull in proportion to d balance at an even density."""
        repulsion = (self._offsets * (self._area / np.pi / (self._squares + 100))).sum(axis=1)
        centred = self.points - self.points.mean()
        inwards = (centred.real + 1j * _ASPECT * centred.imag) * 2 / (1 + _ASPECT)
        field: Points = 0.02 * (repulsion - gravity * inwards)
        return field

    def _pulls(self) -> Points:
        force = np.zeros_like(self.points)
        for edges, length, pull in ((self._edges, self._length, self._pull), (self._loose, 60.0, 0.006)):
            u, v = edges.T
            along = self.points[v] - self.points[u]
            way = unit(along)
            excess = np.abs(along) - self._capsules.reach(u, way) - self._capsules.reach(v, way) - length
            # A long edge pulls little harder than a short one, or a hub would crush its inner tier.
            pulled = way * pull * np.where(excess > 0, excess / (1 + np.abs(excess) / 40), 2 * excess)
            force += self._sum(u, pulled) - self._sum(v, pulled)
        return force

    def _pushes(self) -> tuple[Points, Floats]:
        """And how far each node may move."""
        first, second = self._node_pairs
        gaps, away = self._capsules.gaps(self.points, first, second)
        push = 0.3 * away * (_NODE_MARGIN - gaps).clip(0, 25)
        force = self._sum(first, push) - self._sum(second, push)
        nodes, u, v = self._edge_pairs
        gaps, offsets, share = self._edge_gaps()
        push = (0.3 if self._is_planar else 0.04) * unit(offsets) * (_EDGE_MARGIN - gaps).clip(0, 25)
        force += self._sum(nodes, push) - self._sum(u, push * (1 - share)) - self._sum(v, push * share)
        room = np.full(len(force), _LONGEST_MOVE)
        if self._is_planar:
            allowed = 0.45 * np.abs(offsets)
            is_tight = allowed < _LONGEST_MOVE
            for movers in self._edge_pairs:
                np.minimum.at(room, movers[is_tight], allowed[is_tight])
        return force, room

    def _edge_gaps(self) -> tuple[Floats, Points, Floats]:
        nodes, u, v = self._edge_pairs
        offsets, share = from_segment(self.points[nodes], self.points[u], self.points[v])
        return np.abs(offsets) - self._capsules.reach(nodes, unit(offsets)), offsets, share

    def _is_clear(self) -> bool:
        if self._is_planar and (self._edge_gaps()[0] < _LEAST_GAP).any():
            return False
        return not (self._capsules.gaps(self.points, *self._node_pairs)[0] < 2 * _LEAST_GAP).any()

    def _sum(self, nodes: Ints, forces: Points) -> Points:
        count = len(self.points)
        return np.bincount(nodes, forces.real, count) + 1j * np.bincount(nodes, forces.imag, count)
