"""How a drawing shows numbers: a score by the depth of a node's colour, an edge's weight by its width."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from cytomine.report.palette import Look, role_look, tint
from cytomine.report.scene import Edge, Node, Scene

PLAIN_WIDTH = 1.6
_THINNEST, _THICKEST = 0.9, 3.1
_PALEST, _PLAIN_DEPTH = 0.12, 0.62


class Span(NamedTuple):
    worst: float
    best: float

    @classmethod
    def of(cls, values: Iterable[float | None], *, high_is_best: bool = True) -> Span | None:
        """None if there is no difference to show."""
        known = sorted({value for value in values if value is not None}, reverse=not high_is_best)
        return cls(known[0], known[-1]) if len(known) > 1 else None

    def share(self, value: float) -> float:
        return (value - self.worst) / (self.best - self.worst)


class Scales:
    def __init__(self, scene: Scene) -> None:
        chosen = [edge.record for edge in scene.edges if edge.is_chosen]
        self.weight = "confidence" if any("confidence" in record for record in chosen) else "cost"
        weights = (record.get(self.weight) for record in chosen)
        self.weights = Span.of(weights, high_is_best=self.weight == "confidence")
        scores = Span.of(node.record.get("score") for node in scene.nodes if node.role == "member")
        self.scores = scores and Span(min(scores.worst, 0), scores.best)  # Near scores must look alike.

    def look(self, node: Node) -> Look:
        is_scaled = self.scores and node.role == "member"
        return look_of(
            node.role, self.scores.share(node.record["score"]) if self.scores and is_scaled else None
        )

    def width(self, edge: Edge) -> float:
        if not edge.is_chosen:
            return 1.0
        weight = edge.record.get(self.weight)
        return PLAIN_WIDTH if self.weights is None or weight is None else width_at(self.weights.share(weight))


def look_of(role: str, share: float | None = None) -> Look:
    """Paler than in Cytoscape, as print darkens and the label must stay clear."""
    look = role_look(role)
    depth = _PLAIN_DEPTH if share is None else _PALEST + (1 - _PALEST) * share
    return look._replace(fill=tint(look.fill, depth))


def width_at(share: float) -> float:
    return _THINNEST + (_THICKEST - _THINNEST) * share
