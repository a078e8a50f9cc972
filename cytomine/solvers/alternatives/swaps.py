"""What a tree costs with one node exchanged, for all nodes that could take its place at once.

Kruskal's algorithm can line up the remaining nodes so that, between any two, the widest gap is the dearest
edge on their path in the spanning forest. A new node then joins a line, which is easy to price.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.adjacency import Adjacency, adjacency
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.graph.spanning import spanning_forest


class _Line(NamedTuple):
    order: Ints
    piece: Ints
    """For each place, its component of the forest. They count from 0 along the line."""
    widest: Floats
    """Row r holds, for each place, the widest of the 2**r gaps after it."""
    row: Ints
    """For each distance, the last row that is no longer."""


class _Joining(NamedTuple):
    """For each outside node, how far along the line it has come, and at what cost beyond the forest's."""

    place: Ints
    attached: Floats
    """With the stretch of the line that it has reached joined to it."""
    loose: Floats
    """With that stretch still to be joined."""


class Swaps:
    """Edges count in both directions. Each component of the answer is a tree of its own."""

    def __init__(self, graph: Graph, best: Subtree, is_allowed: Mask) -> None:
        self._nodes, self._node_cost = best.nodes, graph.node_cost
        is_inside = mask_of(best.nodes, graph.node_count)
        number = np.cumsum(is_inside, dtype=np.int32) - 1
        at_u, at_v = is_inside[graph.u], is_inside[graph.v]
        inner = indices(at_u & at_v)
        inner = inner[np.argsort(graph.edge_cost[inner], kind="stable")]
        self._inner = Graph(
            number[graph.u[inner]],
            number[graph.v[inner]],
            graph.edge_cost[inner],
            graph.node_cost[best.nodes],
        )
        leaving = indices((at_u != at_v) & is_allowed[graph.u] & is_allowed[graph.v])
        near, far = (np.where(at[leaving], graph.u[leaving], graph.v[leaving]) for at in (at_u, at_v))
        outside, far = np.unique(far, return_inverse=True)
        self._outside, self._link_cost = outside.astype(np.int32), graph.edge_cost[leaving]
        self._links = adjacency(len(best.nodes), number[near], far.astype(np.int32))
        self._tree_of = component_labels(len(best.nodes), self._inner.u, self._inner.v)

    def costs(self, node: int, most: float = math.inf) -> tuple[Ints, Floats]:
        """The nodes that can join the rest of its tree in its place, and the answer's cost with each.

        Costs above `most` may be too high: a far dearer edge, added and taken off again, would blur the rest.
        """
        u, v, edge_cost, node_cost = self._inner
        gone = int(np.searchsorted(self._nodes, node))
        others = np.delete(node_cost, gone).sum()
        edges = indices((u != gone) & (v != gone) & (edge_cost <= most - others - self._node_cost.min()))
        edges = edges[spanning_forest(len(node_cost), u[edges], v[edges], edge_cost[edges])]
        members = indices(self._tree_of == self._tree_of[gone])
        members = members[members != gone]
        own = edges[self._tree_of[u[edges]] == self._tree_of[gone]]
        line = _lined_up(members, u[own], v[own], edge_cost[own])
        count = len(self._outside)
        joining = _Joining(np.full(count, -1, np.int32), np.full(count, np.inf), np.full(count, np.inf))
        _join_each(line, self._links, self._link_cost, joining)
        fits = (joining.attached < np.inf) & (line.piece[joining.place] == line.piece[-1])
        nodes, rest = self._outside[fits], edge_cost[edges].sum() + others
        return nodes, rest + joining.attached[fits] + self._node_cost[nodes]


def _lined_up(members: Ints, u: Ints, v: Ints, cost: Floats) -> _Line:
    """The edges are a forest, the cheapest first. Each puts one stretch of the line behind another."""
    stretch_of = {node: [node] for node in members.tolist()}
    gap_after = dict.fromkeys(stretch_of, np.inf)
    for a, b, gap in zip(u.tolist(), v.tolist(), cost.tolist(), strict=True):
        shorter, longer = sorted((stretch_of[a], stretch_of[b]), key=len)
        gap_after[longer[-1]] = gap
        longer += shorter
        stretch_of.update(dict.fromkeys(shorter, longer))
    order = [node for first, stretch in stretch_of.items() if stretch[0] == first for node in stretch]
    rows = [np.array([gap_after[node] for node in order])]
    while (span := 2 ** (len(rows) - 1)) < len(order):
        rows.append(np.maximum(rows[-1], np.roll(rows[-1], -span)))
    ends = np.isinf(rows[0])
    row = np.frexp(np.arange(len(order)))[1] - 1
    return _Line(np.array(order, np.int32), np.cumsum(ends, dtype=np.int32) - ends, np.array(rows), row)


@kernel
def _join_each(line: _Line, links: Adjacency, link_cost: Floats, joining: _Joining) -> None:
    """Between two of a node's neighbours the widest gap may be cut, once the stretch before it is joined."""
    place, attached, loose = joining
    for here in range(len(line.order)):
        node = line.order[here]
        for at in range(links.start[node], links.start[node + 1]):
            new = links.other[at]
            last = place[new]
            if last < 0:
                loose[new] = 0.0 if line.piece[here] == 0 else np.inf
            elif line.piece[here] != line.piece[last]:
                loose[new] = attached[new] if line.piece[here] == line.piece[last] + 1 else np.inf
                attached[new] = np.inf
            elif last < here:
                row = line.row[here - last]
                gap = max(line.widest[row, last], line.widest[row, here - (1 << row)])
                loose[new] = min(loose[new], attached[new] - gap)
            attached[new] = min(attached[new], loose[new] + link_cost[links.arc[at]])
            place[new] = here


@cache
def warm_up() -> None:
    ring = np.arange(4, dtype=np.int32)
    graph = Graph(ring, np.roll(ring, 1), np.ones(4), np.ones(4))
    Swaps(graph, Subtree(ring[:3], ring[1:3]), ring >= 0).costs(1)
