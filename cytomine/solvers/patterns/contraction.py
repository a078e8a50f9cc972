"""Contract each network by its groups, and keep the edges that enough of them hold."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.arrays import Ints, indices
from cytomine.solvers.bits import Words, empty_masks
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.adjacency import Adjacency, adjacency

MOST_EDGES = 2_000_000
MOST_MASK_WORDS = 20_000_000
"""An edge has a word for every 64 networks, so many networks leave room for fewer edges."""
MOST_DEGREES = 20_000_000
"""A degree is kept for each network and each group that enough networks have."""
_STEPS_PER_CALL = 5_000_000


class TooLarge(Exception):
    """Too much is frequent at this support to be held in memory."""


class Collection(NamedTuple):
    """Several networks as the parts of one graph. An undirected edge is two arcs."""

    network_count: int
    group_count: int
    directed: bool
    network_of: Ints
    tails: Ints
    heads: Ints
    member_nodes: Ints
    member_groups: Ints


class Contracted(NamedTuple):
    """The frequent edges in the order of their ends, which are positions in `groups`."""

    directed: bool
    groups: Ints
    u: Ints
    v: Ints
    masks: Words
    support: Ints
    out_degree: Ints
    """By position and network: the number of partner groups."""
    in_degree: Ints
    edge_counts: NDArray[np.int64]
    """Of each contracted network, frequent or not."""
    comparable_groups: int
    """How many groups have an edge in more than one network."""
    edges_by_support: NDArray[np.int64]
    """For each support, how many edges have it, frequent or not."""


class _Lists(NamedTuple):
    network_of: Ints
    onward: Adjacency
    groups: Adjacency
    members: Adjacency
    position: Ints
    """Of each group among those that can be in a frequent edge, or -1."""


class _Row(NamedTuple):
    """The partners of one group, in all networks."""

    masks: Words
    support: Ints
    partners: Ints


def contract(
    collection: Collection,
    min_support: int,
    indirect: bool,
    budget: Budget,
    report: Callable[[float], None] = lambda _: None,
) -> Contracted:
    """With `indirect`, two nodes also interact if one node joins them. `report` hears the share done."""
    networks, group_count, node_count = *collection[:2], len(collection.network_of)
    presence = _presence(collection)
    groups = indices(presence >= min_support)
    if len(groups) * networks > MOST_DEGREES:
        raise TooLarge(f"the networks times the frequent nodes exceed the limit of {MOST_DEGREES:,}")
    position = np.full(group_count, -1, np.int32)
    position[groups] = np.arange(len(groups))
    lists = _Lists(
        collection.network_of,
        adjacency(node_count, collection.tails, collection.heads),
        adjacency(node_count, collection.member_nodes, collection.member_groups),
        adjacency(group_count, collection.member_groups, collection.member_nodes),
        position,
    )
    row = _Row(empty_masks(group_count, networks), *np.zeros((2, group_count + 1), np.int32))
    most = min(MOST_EDGES, MOST_MASK_WORDS // row.masks.shape[1])
    room = min(most, len(groups) ** 2) + len(groups)
    u, v, support = np.empty((3, room), np.int32)
    out_degree = np.zeros((len(groups), networks), np.int32)
    in_degree = np.zeros_like(out_degree) if collection.directed else out_degree
    found = Contracted(
        *(collection.directed, groups, u, v, empty_masks(room, networks), support, out_degree, in_degree),
        edge_counts=np.zeros(networks, np.int64),
        comparable_groups=int(np.count_nonzero(presence >= min(2, min_support))),
        edges_by_support=np.zeros(networks + 1, np.int64),
    )
    group = count = 0
    while group < group_count:
        if group:
            budget.check()
            report(group / group_count)
        group, count = _contract_groups(lists, row, found, group, count, most, min_support, indirect)
        if count > most:
            raise TooLarge(f"the frequent edges exceed the limit of {most:,}")
    order = np.lexsort((v[:count], u[:count]))
    return found._replace(u=u[order], v=v[order], masks=found.masks[order], support=support[order])


def _presence(collection: Collection) -> NDArray[np.intp]:
    """In how many networks each group has an edge."""
    has_edge = np.zeros(len(collection.network_of), np.bool_)
    has_edge[collection.tails] = has_edge[collection.heads] = True
    kept = has_edge[collection.member_nodes]
    keys = collection.member_groups[kept].astype(np.int64) * collection.network_count
    keys = np.sort(keys + collection.network_of[collection.member_nodes[kept]])
    keys = keys[np.diff(keys, prepend=-1) > 0]  # Far quicker than `np.unique`.
    return np.bincount(keys // collection.network_count, minlength=collection.group_count)


@kernel
def _contract_groups(
    lists: _Lists,
    row: _Row,
    found: Contracted,
    group: int,
    count: int,
    most: int,
    min_support: int,
    indirect: bool,
) -> tuple[int, int]:
    """Goes on from this group and this count of frequent edges, and returns where it stopped."""
    onward, members, steps = lists.onward, lists.members, 0
    while group < len(lists.position) and steps < _STEPS_PER_CALL and count <= most:
        size = 0
        for node in members.other[members.start[group] : members.start[group + 1]]:
            size = _meet(lists, row, found, group, node, -1, size)
            steps += onward.start[node + 1] - onward.start[node]
            if indirect:
                for near in onward.other[onward.start[node] : onward.start[node + 1]]:
                    size = _meet(lists, row, found, group, near, node, size)
                    steps += onward.start[near + 1] - onward.start[near]
        for partner in row.partners[:size]:
            is_new = found.directed or group <= partner
            found.edges_by_support[row.support[partner]] += is_new
            is_kept = is_new and row.support[partner] >= min_support
            for word in range(row.masks.shape[1]):
                if is_kept:
                    found.masks[count, word] = row.masks[partner, word]
                row.masks[partner, word] = 0
            if is_kept:
                found.u[count], found.v[count] = lists.position[group], lists.position[partner]
                found.support[count] = row.support[partner]
                count += 1
            row.support[partner] = 0
        group += 1
    return group, count


@subroutine
def _meet(lists: _Lists, row: _Row, found: Contracted, group: int, node: int, but: int, size: int) -> int:
    """Note that the group interacts with the groups of this node's neighbours, but for one neighbour.

    Returns the new number of its partners.
    """
    network, groups, degree, new_edges = lists.network_of[node], lists.groups, 0, 0
    word, bit = network >> 6, np.uint64(1) << np.uint64(network & 63)
    for near in lists.onward.other[lists.onward.start[node] : lists.onward.start[node + 1]]:
        for at in range(groups.start[near], groups.start[near + 1]):
            partner = groups.other[at]
            if row.masks[partner, word] & bit or near == but:
                continue
            row.masks[partner, word] |= bit
            row.partners[size] = partner
            size += row.support[partner] == 0
            row.support[partner] += 1
            degree += 1
            new_edges += found.directed or group <= partner
            if found.directed and lists.position[partner] >= 0:
                found.in_degree[lists.position[partner], network] += 1
    found.edge_counts[network] += new_edges
    if lists.position[group] >= 0:
        found.out_degree[lists.position[group], network] += degree
    return size
