"""The unrooted prize-collecting growth of Goemans and Williamson, as Johnson, Minkoff and Phillips state it.

Active clusters grow moats at one speed and pay for them with their prizes. An edge whose cost the moats
cover is tight, and joins two clusters. As Hegde, Indyk and Schmidt describe, an edge's slack is split between
two parts, 2e at `u` and 2e + 1 at `v`, so that a cluster that stops or starts need not visit its edges.

A part's key is the reading of its cluster's clock at which its share is used up. That clock runs only while
the cluster is active. When two clusters merge, the one with fewer parts is reset to the other's clock.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.adjacency import Adjacency, adjacency
from cytomine.solvers.graph.heap import Heap, new_heap, pop, push
from cytomine.solvers.ktree.pairing import Heaps, lowered, meld, new_heaps, without_top

_EVENTS_PER_CALL = 1 << 16
# Slack below this share of the time is rounding noise, and half of it might not move the clock.
_NOISE = 1e-14


class Prized(NamedTuple):
    """A prize-collecting instance. Costs and prizes are finite, and 0 or more."""

    u: Ints
    v: Ints
    edge_cost: Floats
    prize: Floats


class _Nodes(NamedTuple):
    cluster: Ints
    """A cluster goes by one of its nodes."""
    next_member: Ints
    """The members of a cluster form a ring."""
    base: Floats
    """The moats around the node add up to its cluster's clock less this."""


class _Clusters(NamedTuple):
    top: Ints
    part_count: Ints
    is_active: Mask
    end: Floats
    """The time at which the prizes are used up."""
    lag: Floats
    """How far the clock is behind the time, until the end."""


class _Growth(NamedTuple):
    edge_cost: Floats
    node_of: Ints
    """For each part."""
    lists: Adjacency
    parts: Heaps
    nodes: _Nodes
    clusters: _Clusters
    events: Heap
    """Each active cluster, at a time no later than its next event."""
    is_tight: Mask
    active_count: Ints


def tight_edges(instance: Prized, budget: Budget, *, last_active: int = 1) -> Ints:
    """The forest of the edges that are tight when only so many clusters are still active.

    With 0 or 1, it holds a tree T such that c(T) + 2π(V - T) ≤ 2 (c(S) + π(V - S)) for every tree S.
    """
    count, node_of = len(instance.prize), np.column_stack([instance.u, instance.v]).ravel()
    lists, is_active = adjacency(count, node_of, node_of), instance.prize > 0
    growth = _Growth(
        instance.edge_cost,
        node_of,
        lists,
        new_heaps(len(node_of)),
        _Nodes(np.arange(count, dtype=np.int32), np.arange(count, dtype=np.int32), np.zeros(count)),
        _Clusters(
            np.full(count, -1, np.int32),
            np.diff(lists.start),
            is_active,
            instance.prize.copy(),
            np.zeros(count),
        ),
        new_heap(count),
        np.zeros(len(instance.u), np.bool_),
        np.array([np.count_nonzero(is_active)], np.int32),
    )
    _split_edges(growth)
    while _grow(growth, last_active):
        budget.check()
    return indices(growth.is_tight)


@kernel
def _split_edges(growth: _Growth) -> None:
    """Share each edge's cost among its active ends."""
    clusters = growth.clusters
    for part in range(len(growth.node_of)):
        node = growth.node_of[part]
        share = (1 + clusters.is_active[node] - clusters.is_active[growth.node_of[part ^ 1]]) / 2
        growth.parts.key[part] = share * growth.edge_cost[part >> 1]
        clusters.top[node] = meld(growth.parts, clusters.top[node], part)
    for node in range(len(clusters.top)):
        _schedule(growth, node)


@kernel
def _grow(growth: _Growth, last_active: int) -> bool:
    """Handle some events, and tell whether more are left."""
    clusters, events = growth.clusters, growth.events
    for _ in range(_EVENTS_PER_CALL):
        if growth.active_count[0] <= last_active:
            return False
        now = events.keys[0]
        cluster = pop(events)
        if not clusters.is_active[cluster]:
            continue
        if now >= clusters.end[cluster]:
            clusters.is_active[cluster] = False
            growth.active_count[0] -= 1
            continue
        if _next_event(growth, cluster) <= now:
            cluster = _use_up_part(growth, cluster, now)
        _schedule(growth, cluster)
    return True


@subroutine
def _next_event(growth: _Growth, cluster: int) -> float:
    top, end = growth.clusters.top[cluster], growth.clusters.end[cluster]
    time: float = end if top < 0 else min(end, growth.parts.key[top] + growth.clusters.lag[cluster])
    return time


@subroutine
def _schedule(growth: _Growth, cluster: int) -> None:
    if growth.clusters.is_active[cluster]:
        time, slot = _next_event(growth, cluster), growth.events.slot[cluster]
        if slot < 0 or time < growth.events.keys[slot]:
            push(growth.events, cluster, time)


@subroutine
def _clock(clusters: _Clusters, cluster: int, now: float) -> float:
    reading: float = (now if clusters.is_active[cluster] else clusters.end[cluster]) - clusters.lag[cluster]
    return reading


@subroutine
def _use_up_part(growth: _Growth, cluster: int, now: float) -> int:
    """The top part's edge is tight, or its slack is split anew. Return the part's cluster after that."""
    parts, nodes, clusters = growth.parts, growth.nodes, growth.clusters
    part = clusters.top[cluster]
    clusters.top[cluster] = without_top(parts, part)
    near, far = growth.node_of[part], growth.node_of[part ^ 1]
    other = nodes.cluster[far]
    if other == cluster:
        return cluster
    ours, theirs = _clock(clusters, cluster, now), _clock(clusters, other, now)
    slack = growth.edge_cost[part >> 1] - (ours - nodes.base[near]) - (theirs - nodes.base[far])
    if slack <= _NOISE * now:
        growth.is_tight[part >> 1] = True
        if clusters.part_count[cluster] < clusters.part_count[other]:
            cluster, other = other, cluster
        _absorb(growth, cluster, other, now)
        return cluster
    share = slack / 2 if clusters.is_active[other] else slack
    parts.key[part] = ours + share
    clusters.top[cluster] = meld(parts, clusters.top[cluster], part)
    clusters.top[other] = lowered(parts, clusters.top[other], part ^ 1, theirs + (slack - share))
    _schedule(growth, other)
    return cluster


@subroutine
def _absorb(growth: _Growth, large: int, small: int, now: float) -> None:
    nodes, clusters, lists = growth.nodes, growth.clusters, growth.lists
    clock = _clock(clusters, large, now)
    shift, node = clock - _clock(clusters, small, now), small
    while nodes.cluster[node] == small:
        nodes.cluster[node] = large
        nodes.base[node] += shift
        for at in range(lists.start[node], lists.start[node + 1]):
            growth.parts.key[lists.arc[at]] += shift
        node = nodes.next_member[node]
    nodes.next_member[large], nodes.next_member[small] = nodes.next_member[small], nodes.next_member[large]
    clusters.top[large] = meld(growth.parts, clusters.top[large], clusters.top[small])
    clusters.part_count[large] += clusters.part_count[small]
    clusters.end[large] = max(clusters.end[large], now) + max(clusters.end[small] - now, 0.0)
    clusters.lag[large] = now - clock
    growth.active_count[0] -= clusters.is_active[large] and clusters.is_active[small]
    clusters.is_active[large], clusters.is_active[small] = True, False
