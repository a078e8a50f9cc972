"""The graph that the search runs on. Its costs are whole numbers, so every sum and comparison is exact."""

import math
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.graph.adjacency import adjacency
from cytomine.solvers.graph.costed import Graph

_BITS = 52
"""The ceiling is scaled to this many bits. Sums are exact up to twice as much; greater ones do not matter."""
_TIE_BREAKING_SHARE = 0.25
"""Of one cost step, how much may be spread over a tree's edges."""


class Space(NamedTuple):
    start: Ints
    other: Ints
    length: Floats
    """The edges at node v are at `start[v]:start[v + 1]` in `other` and `length`."""
    node_cost: Floats
    terminals: Ints
    rank: Ints
    """Of each node among the terminals, or -1."""
    ceiling: float
    """Dearer trees are of no interest."""


class Scale(NamedTuple):
    """Turns costs into whole numbers: exactly if they are multiples of a step, and else rounding down."""

    step: float
    exponent: int
    spread: int
    """The most that is added to an edge, since pruning needs a strict difference. It reorders no trees."""

    def costs(self, costs: Floats) -> Floats:
        return np.floor(np.ldexp(np.round(costs / self.step) if self.step else costs, self.exponent))

    def ceiling(self, ceiling: float, node_count: int) -> float:
        steps = math.floor(ceiling / self.step + 0.25) if self.step else ceiling
        return float(math.floor(math.ldexp(steps, self.exponent)) + self.spread * node_count)


def scale_for(ceiling: float, step: float, node_count: int) -> Scale:
    if not step or ceiling >= step * 2.0 ** (_BITS - 2):
        return Scale(0.0, _BITS - math.frexp(ceiling)[1], 0)
    exponent = _BITS - math.frexp(ceiling / step + 2)[1]
    return Scale(step, exponent, math.floor(_TIE_BREAKING_SHARE * 2**exponent / node_count))


def whole_space(graph: Graph, is_terminal: Mask, ceiling: float, scale: Scale) -> tuple[Space, Graph]:
    """The space, and the graph in its costs before ties are broken."""
    count, too_dear = graph.node_count, 2 * ceiling + scale.step
    edge_cost, node_cost = (
        scale.costs(np.minimum(cost, too_dear)) for cost in (graph.edge_cost, graph.node_cost)
    )
    length = edge_cost + np.random.default_rng(0).integers(0, scale.spread + 1, len(edge_cost))
    lists = adjacency(count, *graph.both_ways()[:2])
    terminals, rank = indices(is_terminal), np.full(count, -1, np.int32)
    rank[terminals] = np.arange(len(terminals))
    length, ceiling = np.tile(length, 2)[lists.arc], scale.ceiling(ceiling, count)
    space = Space(lists.start, lists.other, length, node_cost, terminals, rank, ceiling)
    return space, Graph(graph.u, graph.v, edge_cost, node_cost)
