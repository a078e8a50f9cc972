"""List every closed frequent connected edge set, each once.

As in MULE, a pattern grows depth first by a neighbouring edge, and the edges that were tried before are
barred. But a step takes in at once every edge that costs no further network, so it lands on a closed
pattern; if that needs a barred edge, the pattern was listed in that edge's branch. So no pattern is looked
up, and the memory is that of one path (Boley, Horváth, Poigné and Wrobel 2010).
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.bits import Words, bit_count, empty_masks
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.adjacency import Adjacency, adjacency
from cytomine.solvers.patterns.contraction import Contracted
from cytomine.solvers.patterns.found import Found, blank
from cytomine.solvers.patterns.significance import Model, log_tail, log_tests

STEPS_PER_CALL = 3_000_000
_ROWS_PER_CALL, _EDGES_PER_CALL = 20_000, 1_000_000


class Wanted(NamedTuple):
    min_support: int
    max_support: int
    min_edges: int
    maximal: bool


class _Graph(NamedTuple):
    """The frequent edges, the rarest first: most steps that meet a barred edge then do so early."""

    original: Ints
    u: Ints
    v: Ints
    masks: Words
    at: Adjacency


class _Path(NamedTuple):
    """The patterns from a seed edge down to the present one. Depth 0 is the empty pattern."""

    masks: Words
    log_chances: Floats
    """By depth and network: the chance that a random network holds the pattern."""
    edge_count: Ints
    node_count: Ints
    border_end: Ints
    tried: Ints
    """By depth: the place in `border` of the next edge to try, before which all are barred; or the seed."""
    edges: Ints
    nodes: Ints
    place: Ints
    """Where each of the pattern's nodes is in `nodes`; anything, for other nodes."""
    border: Ints
    """Depth after depth: the neighbouring edges that would leave the pattern frequent."""


class Search:
    """A search that is run a slice at a time."""

    def __init__(self, contracted: Contracted, model: Model, wanted: Wanted) -> None:
        self._contracted, self._model, self.wanted = contracted, model, wanted
        self._graph = graph = _graph_of(contracted, wanted.min_support)
        networks, nodes, edges = len(contracted.edge_counts), len(contracted.groups), len(graph.u)
        depths = networks - wanted.min_support + 3  # Each step loses a network.
        self._path = _Path(
            ~empty_masks(depths, networks),
            np.zeros((depths, networks)),
            *np.zeros((4, depths), np.int32),
            *(np.zeros(size, np.int32) for size in (edges, nodes, nodes, 2 * edges)),
        )
        self._depth, self._scratch = 0, np.zeros((3, networks + 1))
        self._batch = blank(_ROWS_PER_CALL, _EDGES_PER_CALL + edges, networks)

    @property
    def is_finished(self) -> bool:
        return self._depth == 0 and bool(self._path.tried[0] == len(self._graph.u))

    def advance(self) -> Found:
        """The patterns of the next slice of work."""
        path, graph, contracted = self._path, self._graph, self._contracted
        if path.border_end[self._depth] + len(graph.u) > len(path.border):
            path = self._path = path._replace(border=np.tile(path.border, 2))
        self._depth, rows = _explore(
            graph, self._model, self.wanted, path, self._depth, self._batch, self._scratch, STEPS_PER_CALL
        )
        found = self._batch.take(np.arange(rows))
        tests = log_tests(
            found.node_count, found.edge_count, contracted.comparable_groups, contracted.directed
        )
        return found._replace(log_expected=found.log_p + tests)


def _graph_of(contracted: Contracted, min_support: int) -> _Graph:
    order = np.argsort(contracted.support, kind="stable").astype(np.int32)
    order = order[contracted.support[order] >= min_support]
    u, v = contracted.u[order], contracted.v[order]
    ends, others = np.column_stack((u, v)).ravel(), np.column_stack((v, u)).ravel()
    is_listed = np.column_stack((np.ones(len(u), np.bool_), u != v)).ravel()  # A loop is listed once.
    at = adjacency(len(contracted.groups), ends[is_listed], others[is_listed])
    at = at._replace(arc=(np.flatnonzero(is_listed) // 2).astype(np.int32)[at.arc])
    return _Graph(order, u, v, contracted.masks[order], at)


@kernel
def _explore(
    graph: _Graph,
    model: Model,
    wanted: Wanted,
    path: _Path,
    depth: int,
    batch: Found,
    scratch: Floats,
    steps: int,
) -> tuple[int, int]:
    """Go on from this depth until the steps or the room run out. Returns the depth and the batch's size."""
    rows = written = 0
    while steps > 0 and rows < len(batch.support) and written <= _EDGES_PER_CALL:
        if path.border_end[depth] + len(graph.u) > len(path.border):
            break
        if path.tried[depth] == (path.border_end[depth] if depth else len(graph.u)):
            if depth == 0:
                break
            depth -= 1
            path.tried[depth] += 1
            continue
        edge = path.border[path.tried[depth]] if depth else path.tried[0]
        support, work = (
            _step(graph, path, depth, edge, wanted.min_support) if edge >= path.tried[0] else (0, 1)
        )
        steps -= work
        if not support:
            path.tried[depth] += 1
            continue
        depth += 1
        steps -= _weigh(graph, model, path, depth)
        size, can_grow = path.edge_count[depth], path.border_end[depth] > path.border_end[depth - 1]
        if support <= wanted.max_support and size >= wanted.min_edges and not (wanted.maximal and can_grow):
            for at in range(size):
                batch.edges[written + at] = graph.original[path.edges[at]]
            for word in range(path.masks.shape[1]):
                batch.masks[rows, word] = path.masks[depth, word]
            batch.edge_count[rows], batch.node_count[rows] = size, path.node_count[depth]
            batch.support[rows] = support
            batch.log_p[rows] = log_tail(path.log_chances[depth], support, scratch)
            steps -= size + scratch.shape[1] * (8 + support // 16)
            rows, written = rows + 1, written + size
    return depth, rows


@subroutine
def _step(graph: _Graph, path: _Path, depth: int, edge: int, min_support: int) -> tuple[int, int]:
    """Put the closure of the pattern and this edge one deeper. Returns its support or 0, and the work."""
    child, seed, support = depth + 1, path.tried[0], 0
    for word in range(path.masks.shape[1]):
        path.masks[child, word] = path.masks[depth, word] & graph.masks[edge, word]
        support += bit_count(path.masks[child, word])
    path.edge_count[child], path.node_count[child] = path.edge_count[depth], path.node_count[depth]
    first, end = path.border_end[max(0, depth - 1)], path.border_end[depth]
    path.tried[child] = kept = end
    if depth == 0:
        _include_node(path, child, graph.u[edge])
    for at in range(first, end):
        other = path.border[at]
        shared = _shared(graph, path, child, other)
        if shared == support:
            if at < path.tried[depth] or other < seed:
                return 0, 1 + at - first
            _include(graph, path, child, other)
        elif shared >= min_support:
            path.border[kept] = other
            kept += 1
            path.tried[child] += at < path.tried[depth]
    work, scanned = 1 + end - first, path.node_count[depth]
    while scanned < path.node_count[child]:
        node = path.nodes[scanned]
        for at in range(graph.at.start[node], graph.at.start[node + 1]):
            other, work = graph.at.arc[at], work + 1
            shared = _shared(graph, path, child, other)
            if shared < min_support or _is_among(path, graph.at.other[at], scanned):  # Or met from there.
                continue
            if shared < support:
                path.border[kept] = other
                kept += 1
            elif other < seed:
                return 0, work
            else:
                _include(graph, path, child, other)
        scanned += 1
    path.border_end[child] = kept
    return support, work


@subroutine
def _shared(graph: _Graph, path: _Path, depth: int, edge: int) -> int:
    """How many networks hold both the pattern and this edge."""
    count = 0
    for word in range(path.masks.shape[1]):
        count += bit_count(path.masks[depth, word] & graph.masks[edge, word])
    return count


@subroutine
def _is_among(path: _Path, node: int, count: int) -> bool:
    """Whether it is one of the pattern's first nodes."""
    return bool(path.place[node] < count and path.nodes[path.place[node]] == node)


@subroutine
def _include(graph: _Graph, path: _Path, depth: int, edge: int) -> None:
    path.edges[path.edge_count[depth]] = edge
    path.edge_count[depth] += 1
    _include_node(path, depth, graph.u[edge])
    _include_node(path, depth, graph.v[edge])


@subroutine
def _include_node(path: _Path, depth: int, node: int) -> None:
    count = path.node_count[depth]
    if not _is_among(path, node, count):
        path.nodes[count], path.place[node] = node, count
        path.node_count[depth] += 1


@subroutine
def _weigh(graph: _Graph, model: Model, path: _Path, depth: int) -> int:
    """Take the step's edges into each network's chance, and return the work."""
    chances, before = path.log_chances[depth], path.log_chances[depth - 1]
    for network in range(len(chances)):
        chances[network] = before[network]
    added = path.edges[path.edge_count[depth - 1] : path.edge_count[depth]]
    for edge in added:
        as_tail, as_head = model.as_tail[graph.u[edge]], model.as_head[graph.v[edge]]
        for network in range(len(chances)):
            chances[network] += min(0.0, as_tail[network] + as_head[network])
    return len(added) * len(chances) // 8
