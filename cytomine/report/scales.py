"""How a drawing shows numbers: a score by the depth of a node's colour, an edge's weight by its width,
and what is lost without an essential node by the width of its border."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from cytomine.report.palette import Look, role_look, tint, verdict_look
from cytomine.report.scene import Edge, Node, Scene
from cytomine.wording import loss_limits

PLAIN_WIDTH = 1.6
_THINNEST, _THICKEST = 0.9, 3.1
_PALEST, _PLAIN_DEPTH = 0.12, 0.62
_LIGHTEST_BORDER, _HEAVIEST_BORDER, _BROKEN_BORDER = 1.2, 4.0, 1.5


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
        essential = (loss_limits(node.record)[0] for node in scene.nodes if node.verdict == "essential")
        losses = Span.of(float(f"{loss:.3g}") for loss in essential if loss < math.inf)
        self.losses = losses and Span(0, losses.best)

    def look(self, node: Node) -> Look:
        share = self.scores.share(node.record["score"]) if self.scores and node.role == "member" else None
        if self.losses and node.verdict == "essential":
            return look_of(node.role, share, node.verdict, self.losses.share(loss_limits(node.record)[0]))
        return look_of(node.role, share, node.verdict)

    def width(self, edge: Edge) -> float:
        if not edge.is_chosen:
            return 1.0
        weight = edge.record.get(self.weight)
        return PLAIN_WIDTH if self.weights is None or weight is None else width_at(self.weights.share(weight))


def look_of(role: str, share: float | None = None, verdict: str | None = None, loss: float = 0.6) -> Look:
    """Paler than in Cytoscape, as print darkens and the label must stay clear.

    `share` and `loss` are places on their scales. A fill that shows a score shows no verdict.
    """
    look = role_look(role)
    plain = _PLAIN_DEPTH * (verdict_look(verdict).depth if verdict else 1)
    look = look._replace(fill=tint(look.fill, plain if share is None else _PALEST + (1 - _PALEST) * share))
    if verdict != "essential":
        return look._replace(border_width=_BROKEN_BORDER if verdict else None)
    heaviness = math.sqrt(min(loss, 1))  # One great loss must not make all others look like none.
    return look._replace(border_width=_LIGHTEST_BORDER + (_HEAVIEST_BORDER - _LIGHTEST_BORDER) * heaviness)


def width_at(share: float) -> float:
    return _THINNEST + (_THICKEST - _THINNEST) * share
