"""Let a drawing settle: edges pull, nodes spread evenly over an ellipse, and labels push all else away."""

from typing import NamedTuple

import numpy as np

from cytomine.report.layout.geometry import Capsules, Floats, Ints, Points, from_segment, unit

_EDGE_LENGTH = 22.0
"""What shows of an edge at rest."""
_NODE_MARGIN, _EDGE_MARGIN = 12.0, 9.0
_LEAST_GAP = 3.0
_LONGEST_MOVE = 9.0
_MOVES_PER_SURVEY = 4
_MOMENTUM = 0.8
_LONGEST_RING = 2000.0


def crowded_hubs(sizes: Points, edges: Ints) -> Ints:
    """For each leaf of a hub whose leaves are too many for a ring: that hub. For other nodes, -1.

    The edges of such a hub may pass behind its leaves, or the ring would fill the page.
    """
    arcs = np.concatenate([edges, edges[:, ::-1]])
    leaves, hubs = arcs[np.bincount(edges.ravel(), minlength=len(sizes))[arcs[:, 0]] == 1].T
    rings = np.bincount(arcs[:, 1], (sizes.real + sizes.imag)[arcs[:, 0]] / 2, len(sizes))
    hub_of = np.full(len(sizes), -1)
    hub_of[leaves] = np.where(rings[hubs] > _LONGEST_RING, hubs, -1)
    return hub_of


class _Near(NamedTuple):
    """Nodes, each with an edge from u to v that is not its own and that it could meet in one move."""

    nodes: Ints
    u: Ints
    v: Ints
    share: Floats
    """How far along the edge its nearest point lies."""
    away: Points
    distance: Floats
    gap: Floats


class Relaxation:
    """With `is_planar`, no node ever passes through an edge, so a drawing without crossings gains none."""

    def __init__(self, points: Points, sizes: Points, edges: Ints, loose: Ints, *, is_planar: bool) -> None:
        self.points = points.copy()
        self._capsules, self._edges, self._loose = Capsules.around(sizes), edges, loose
        self._is_planar = is_planar
        self._degree = np.bincount(edges.ravel(), minlength=len(points))
        self._is_adjacent = np.zeros((len(points), len(points)), np.bool_)
        self._is_adjacent[edges[:, 0], edges[:, 1]] = self._is_adjacent[edges[:, 1], edges[:, 0]] = True
        self._crowded_hub = crowded_hubs(sizes, edges)
        self._area = (sizes.real + 22) * (sizes.imag + 22)
        self._edge_push = 0.3 if is_planar else max(0.04, 0.2 * (len(points) / len(edges)) ** 3)
        if not is_planar and len(edges) < len(points):  # A tree in which there was no room for the edges.
            self._edge_push = 0.02
        self._speed = np.zeros_like(points)
        # A page's width sets the size of the labels, so a large drawing grows downwards.
        self._aspect = float(np.interp(len(points), (80, 300), (1.3, 0.88)))
        crowd = self._degree[edges].min(axis=1)
        slack = 6 if is_planar else np.interp(len(points), (10, 30), (28, 14))
        self._length = _EDGE_LENGTH + slack * np.sqrt(crowd - 1)
        self._pull = 0.1 / (np.ones(len(edges)) if is_planar else crowd)
        is_spoke = self._crowded_hub[edges].max(axis=1) >= 0  # Long and slack, so that the hub stands free.
        self._length[is_spoke], self._pull[is_spoke] = 5 * _EDGE_LENGTH, 0.03
        self._survey()

    def settle(self, surveys: int, gravity: float) -> None:
        for _ in range(surveys):
            self._advance(1.0, gravity)

    def clear(self, gravity: float) -> None:
        """Tries to get the nodes off each other and, if it is planar, off all edges. It may grow a third."""
        for survey in range(60):
            if survey > 3 and not self.has_overlap() and not self._has_graze():
                return
            self._advance(0.85**survey, gravity)
            if survey > 30:
                self._enlarge(1.01)

    def part(self) -> None:
        """The last resort: it grows until no two nodes touch."""
        for _ in range(100):
            if self.has_overlap():
                self._enlarge(1.05)

    def _enlarge(self, factor: float) -> None:
        self.points *= factor
        self._survey()

    def _advance(self, strength: float, gravity: float) -> None:
        field = self._field(gravity)
        for _ in range(_MOVES_PER_SURVEY):
            near = self._near_edges()
            force = strength * (field + self._pulls()) + self._pushes(near)
            speed = _MOMENTUM * self._speed + force / (1 + 0.15 * self._degree)
            speed = unit(speed) * np.minimum(np.abs(speed), _LONGEST_MOVE)
            self._speed = self._braked(speed, near) if self._is_planar else speed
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
        is_near &= (self._edges[edges] != self._crowded_hub[nodes, None]).all(axis=1)
        self._edge_pairs = nodes[is_near], *self._edges[edges[is_near]].T

    def _field(self, gravity: float) -> Points:
        """In the plane, a repulsion of 1/d and a pull in proportion to d balance at an even density."""
        repulsion = (self._offsets * (self._area / np.pi / (self._squares + 100))).sum(axis=1)
        centred = self.points - self.points.mean()
        inwards = (centred.real + 1j * self._aspect * centred.imag) * 2 / (1 + self._aspect)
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

    def _near_edges(self) -> _Near:
        nodes, u, v = self._edge_pairs
        offsets, share = from_segment(self.points[nodes], self.points[u], self.points[v])
        distance, away = np.abs(offsets), unit(offsets)
        near = _Near(nodes, u, v, share, away, distance, distance - self._capsules.reach(nodes, away))
        matters = near.gap < 2 * _LONGEST_MOVE
        return _Near(*(field[matters] for field in near))  # type: ignore[arg-type]

    def _pushes(self, near: _Near) -> Points:
        first, second = self._node_pairs
        gaps, away = self._capsules.gaps(self.points, first, second)
        push = 0.3 * away * (_NODE_MARGIN - gaps).clip(0, 25)
        force = self._sum(first, push) - self._sum(second, push)
        push = near.away * (_EDGE_MARGIN - near.gap).clip(0, 25) * self._edge_push
        if self._is_planar:  # So that no crowd presses a node flat against an edge.
            push += near.away * (12 - near.distance).clip(0) * 2
            for hub in (near.u, near.v):  # A node that is wedged between spokes has room further out.
                depth = self._is_adjacent[near.nodes, hub] * (_EDGE_MARGIN - 3 - near.gap).clip(0, 10)
                force += self._sum(near.nodes, 0.3 * depth * unit(self.points[near.nodes] - self.points[hub]))
        force += self._sum(near.nodes, push)
        return force - self._sum(near.u, push * (1 - near.share)) - self._sum(near.v, push * near.share)

    def _braked(self, speed: Points, near: _Near) -> Points:
        """A node and an edge each keep to their side of the line between them, and slide along it."""
        nearest = self.points[near.nodes] - near.distance * near.away
        movers = np.concatenate([near.nodes, near.u, near.v])
        towards = np.concatenate([-near.away, near.away, near.away])
        behind = ((np.tile(nearest, 3) - self.points[movers]) * towards.conj()).real
        behind[: len(nearest)] = 0
        allowed = np.tile(0.4 * near.distance, 3) + behind.clip(0)
        is_tight = allowed < _LONGEST_MOVE
        movers, towards, allowed = movers[is_tight], towards[is_tight], allowed[is_tight]
        for _ in range(3):
            excess = ((speed[movers] * towards.conj()).real - 0.5 * allowed).clip(0)
            speed = speed - self._sum(movers, excess * towards) / np.bincount(
                movers, excess > 0, len(speed)
            ).clip(1)
        approach, factors = (speed[movers] * towards.conj()).real, np.ones(len(speed))
        is_fast = approach > allowed
        np.minimum.at(factors, movers[is_fast], allowed[is_fast] / approach[is_fast])
        return speed * factors

    def _has_graze(self) -> bool:
        return self._is_planar and bool((self._near_edges().gap < _LEAST_GAP).any())

    def has_overlap(self) -> bool:
        return bool((self._capsules.gaps(self.points, *self._node_pairs)[0] < 2 * _LEAST_GAP).any())

    def _sum(self, nodes: Ints, forces: Points) -> Points:
        count = len(self.points)
        return np.bincount(nodes, forces.real, count) + 1j * np.bincount(nodes, forces.imag, count)
