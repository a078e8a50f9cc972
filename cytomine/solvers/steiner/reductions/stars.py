"""Remove non-terminals at which no tree needs to fork (Duin and Volgenant 1989).

A tree that uses some of a node's edges falls into as many parts without the node. A spanning tree of detours
between the edges' far ends joins them again. If that costs no more, for every choice of three or more edges,
the node only ever joins two neighbours, and an edge for each pair that has no detour can take its place.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.reductions.detours import EDGES_PER_SEARCH, Search, explore, forget, new_search
from cytomine.solvers.steiner.reductions.replacing import Paths, replacing
from cytomine.solvers.steiner.reductions.sweep import sweep

_MOST_RAYS = 5
_STARS_PER_CALL = 3000


class _Star(NamedTuple):
    rays: Ints
    """The places of one node's edges in the lists of neighbours."""
    detour: Floats
    """Between the far ends of each two rays."""


class _Bypasses(NamedTuple):
    are_allowed: bool
    rows: Ints
    """For each new edge, the node that it replaces and the two rays."""
    size: Ints
    is_end: Mask
    """These nodes have new edges, which the lists do not show."""


def without_stars(instance: Instance, budget: Budget, *, refuels: bool, adds_edges: bool) -> Instance:
    """The number of edges never grows."""
    search, count = new_search(instance, refuels=refuels), instance.node_count
    star = _Star(np.empty(_MOST_RAYS, np.int32), np.empty((_MOST_RAYS, _MOST_RAYS)))
    rows = np.empty((len(instance.u) + _MOST_RAYS**2, 3), np.int32)
    new = _Bypasses(adds_edges, rows, np.zeros(1, np.int32), np.zeros(count, np.bool_))
    sweep(lambda first: _remove_stars(search, star, new, first), count, budget)
    nodes, rays = rows[: new.size[0], 0], rows[: new.size[0], 1:]
    ends, edges, path = (
        search.around.other[rays],
        search.around.edge[rays],
        np.arange(len(nodes), dtype=np.int32),
    )
    paths = Paths(ends[:, 0], ends[:, 1], edges.ravel(), np.repeat(path, 2), nodes, path)
    return replacing(instance, ~search.remains, paths)


@kernel
def _remove_stars(search: Search, star: _Star, new: _Bypasses, first: int) -> int:
    around = search.around
    last = min(first + _STARS_PER_CALL, len(around.node_cost))
    for node in range(first, last):
        if around.is_terminal[node] or new.is_end[node]:
            continue
        degree = 0
        for at in range(around.start[node], around.start[node + 1]):
            if search.remains[around.edge[at]]:
                star.rays[min(degree, _MOST_RAYS - 1)] = at
                degree += 1
        if degree <= _MOST_RAYS:
            for ray in star.rays[:degree]:
                search.remains[around.edge[ray]] = False
            if not (_never_forks(search, star, node, degree) and _bypass(search, star, new, node, degree)):
                for ray in star.rays[:degree]:
                    search.remains[around.edge[ray]] = True
    return last


@subroutine
def _never_forks(search: Search, star: _Star, node: int, degree: int) -> bool:
    """Fills in the detours, from one ray after another, and gives up at the first fork that pays."""
    around = search.around
    whole = around.node_cost[node]
    for ray in star.rays[:degree]:
        whole += around.cost[ray]
    for last in range(1, degree):
        # As 64-bit numbers, for which `explore` is compiled already.
        seen = explore(search, around.other[star.rays[last]] + 0, whole, EDGES_PER_SEARCH + degree)
        for ray in range(last):
            star.detour[ray, last] = star.detour[last, ray] = search.longest[around.other[star.rays[ray]]]
        forget(search, seen)
        for chosen in range(1 << last, 2 << last):
            cost, size = around.node_cost[node], 0
            for ray in range(last + 1):
                cost += (chosen >> ray & 1) * around.cost[star.rays[ray]]
                size += chosen >> ray & 1
            if size > 2 and _spanning_cost(star.detour, chosen, last) > cost:
                return False
    return True


@subroutine
def _spanning_cost(detour: Floats, chosen: int, last: int) -> float:
    """Prim's algorithm on the rays whose bits are set, starting from the last of them."""
    total, joined = 0.0, 1 << last
    while joined != chosen:
        least, nearest = np.inf, 0
        for a in range(last + 1):
            for b in range(last):
                if joined >> a & (chosen ^ joined) >> b & 1 and detour[a, b] <= least:
                    least, nearest = detour[a, b], b
        total, joined = total + least, joined | 1 << nearest
    return total


@subroutine
def _bypass(search: Search, star: _Star, new: _Bypasses, node: int, degree: int) -> bool:
    """Note the edges that must replace the node, unless they are too many."""
    around, rays, added = search.around, star.rays, 0
    for a in range(degree):
        for b in range(a):
            if star.detour[a, b] > around.cost[rays[a]] + around.node_cost[node] + around.cost[rays[b]]:
                row = new.size[0] + added
                new.rows[row, 0], new.rows[row, 1], new.rows[row, 2] = node, rays[a], rays[b]
                added += 1
    if added > degree * new.are_allowed:
        return False
    new.size[0] += added
    for ray in rays[:degree]:
        new.is_end[around.other[ray]] |= added > 0
    return True
