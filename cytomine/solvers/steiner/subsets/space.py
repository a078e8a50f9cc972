"""The graph that the search runs on. Its costs are whole numbers, so every sum and comparison is exact."""

import math
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.graph.adjacency import adjacency
from cytomine.solvers.graph.costed import Graph

_BITS = 50
"""The ceiling is scaled to this many bits, which leaves room to add several costs in a float."""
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


def whole_space(graph: Graph, is_terminal: Mask, ceiling: float, step: float) -> tuple[Space, Graph]:
    """The space, and the graph in its costs before ties are broken. Every cost is a multiple of `step`."""
    count = graph.node_count
    edge_cost, node_cost = (
        np.minimum(cost, 2 * ceiling + step) for cost in (graph.edge_cost, graph.node_cost)
    )
    if step and ceiling < step * 2.0 ** (_BITS - 2):
        steps = math.floor(ceiling / step + 0.25)
        unit = 2.0 ** (_BITS - math.frexp(steps + 1)[1])
        edge_cost, node_cost = np.round(edge_cost / step) * unit, np.round(node_cost / step) * unit
        ceiling, spread = steps * unit, math.floor(_TIE_BREAKING_SHARE * unit / count)
    else:  # Rounding down keeps every tree that is below the ceiling.
        exponent = _BITS - math.frexp(ceiling)[1]
        edge_cost, node_cost = (np.floor(np.ldexp(cost, exponent)) for cost in (edge_cost, node_cost))
        ceiling, spread = math.floor(math.ldexp(ceiling, exponent)), 0

    # Pruning needs a strict difference, so ties are broken, by less than could reorder two trees.
    length = edge_cost + np.random.default_rng(0).integers(0, spread + 1, len(edge_cost))
    lists = adjacency(count, np.append(graph.u, graph.v), np.append(graph.v, graph.u))
    terminals, rank = indices(is_terminal), np.full(count, -1, np.int32)
    rank[terminals] = np.arange(len(terminals))
    ceiling = float(ceiling + spread * count)
    space = Space(
        lists.start, lists.other, np.tile(length, 2)[lists.arc], node_cost, terminals, rank, ceiling
    )
    return space, Graph(graph.u, graph.v, edge_cost, node_cost)
