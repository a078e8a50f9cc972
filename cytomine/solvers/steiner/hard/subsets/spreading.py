"""The labels of one set: join those of its parts, and send the result along edges by Dijkstra's algorithm."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.bits import Words, has_bit, lowest_bit
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.heap import clear, pop, push
from cytomine.solvers.steiner.hard.subsets.guides import Guides, affordable, own_radii
from cytomine.solvers.steiner.hard.subsets.separators import Flood, prune_by_separators
from cytomine.solvers.steiner.hard.subsets.space import Space
from cytomine.solvers.steiner.hard.subsets.store import Store
from cytomine.solvers.steiner.hard.subsets.unions import Unions
from cytomine.solvers.steiner.hard.subsets.wave import SETTLED, TOUCHED, TRACED, WORK, Wave, clean, lower

_STEPS_PER_CALL = 5_000_000


class Branches(NamedTuple):
    """The stack for tracing a tree: labels, and the longest key path above each."""

    label: Ints
    longest: Floats


@kernel
def label_unions(
    space: Space,
    guides: Guides,
    store: Store,
    unions: Unions,
    wave: Wave,
    flood: Flood,
    branches: Branches,
    at: int,
) -> int:
    """Store the unions that keep a label, from this one on, while there is room. Returns the next one."""
    wave.tally[WORK] = 0
    while at < unions.filled[0] and wave.tally[WORK] < _STEPS_PER_CALL and _has_room(store, len(wave.cost)):
        mask = unions.mask[at]
        members = wave.members[: _list_members(mask, wave.members)]
        if len(members) == 1:
            lower(wave, space.terminals[members[0]], 0.0, True, -1, -1)
        _join_parts(store, unions, wave, unions.last_pair[at])
        guide_count = _consult_guides(space, guides, wave, mask, members)
        if guide_count >= 0 and _send(space, guides, store, wave, branches, mask, members, guide_count):
            prune_by_separators(space, wave, flood, mask, len(members))
            _keep_live(store, wave, mask)
        clean(wave)
        at += 1
    return at


@subroutine
def _has_room(store: Store, labels: int) -> bool:
    count: int = store.filled[0]
    return count + 2 <= len(store.start) and store.start[count] + labels <= len(store.node)


@subroutine
def _list_members(mask: Words, members: Ints) -> int:
    size = 0
    for word in range(len(mask)):
        bits = mask[word]
        while bits:
            members[size] = 64 * word + lowest_bit(bits)
            bits &= bits - np.uint64(1)
            size += 1
    return size


@subroutine
def _join_parts(store: Store, unions: Unions, wave: Wave, pair: int) -> None:
    while pair >= 0:
        first, second = unions.pairs[pair, 0], unions.pairs[pair, 1]
        start, stop = store.start[first], store.start[first + 1]
        for left in range(start, stop):
            wave.label[store.node[left]] = left
        for right in range(store.start[second], store.start[second + 1]):
            node = store.node[right]
            left = wave.label[node]
            if start <= left < stop and store.cost[left] + store.cost[right] < wave.cost[node]:
                lower(wave, node, store.cost[left] + store.cost[right], True, left, right)
        wave.tally[WORK] += 20 + stop - start + store.start[second + 1] - store.start[second]
        pair = unions.pairs[pair, 2]


@subroutine
def _consult_guides(space: Space, guides: Guides, wave: Wave, mask: Words, members: Ints) -> int:
    """Give up the joined trees that cost too much. Returns how many guides apply; -1 if none is left."""
    count, live = 0, wave.tally[TOUCHED]
    for guide in range(len(guides.root)):
        if live and not has_bit(mask, guides.root[guide]):
            wave.guides[count], radii = guide, wave.radii[count]
            own_radii(space, guides, guide, mask, members, radii)
            count += 1
            wave.tally[WORK] += (2 + live) * len(members) // 2
            for node in wave.touched[: wave.tally[TOUCHED]]:
                if wave.is_live[node] and wave.cost[node] > affordable(guides, guide, members, radii, node):
                    wave.is_live[node] = False
                    live -= 1
    return count if live else -1


@subroutine
def _send(
    space: Space,
    guides: Guides,
    store: Store,
    wave: Wave,
    branches: Branches,
    mask: Words,
    members: Ints,
    guide_count: int,
) -> bool:
    """Settle nodes while a live tree waits. Dead ones go along, to outbid others. False if all die."""
    cost, is_live, heap = wave.cost, wave.is_live, wave.heap
    waiting, limit, is_any_live = 0, space.ceiling, False
    for node in wave.touched[: wave.tally[TOUCHED]]:
        push(heap, node, cost[node])
        waiting += is_live[node]
    while waiting and heap.keys[0] <= limit:
        node = pop(heap)
        wave.settled[wave.tally[SETTLED]] = node
        wave.tally[SETTLED] += 1
        wave.tally[WORK] += 8 + space.start[node + 1] - space.start[node]
        if is_live[node]:
            waiting -= 1
            if wave.right[node] >= 0 or wave.left[node] < 0:
                waiting -= _trace(space, store, wave, branches, node)
            else:
                for at in range(guide_count):
                    if cost[node] > affordable(guides, wave.guides[at], members, wave.radii[at], node):
                        is_live[node] = False
                        break
                wave.tally[WORK] += guide_count * len(members) // 2
            is_any_live |= is_live[node]
        # The rest holds each other terminal and a neighbour of it, so a dearer tree could be bettered.
        if space.rank[node] >= 0 and not has_bit(mask, space.rank[node]):
            limit = cost[node]
        onward = cost[node] + space.node_cost[node]
        for at in range(space.start[node], space.start[node + 1]):
            other, through = space.other[at], onward + space.length[at]
            if through < cost[other]:
                waiting += int(is_live[node]) - int(is_live[other])
                lower(wave, other, through, is_live[node], node, -1)
                push(heap, other, through)
            if space.rank[other] >= 0 and not has_bit(mask, space.rank[other]):
                wave.contacts[other] += 1
                if wave.contacts[other] == space.start[other + 1] - space.start[other]:
                    limit = cost[node]
    for node in heap.items[: heap.size[0]]:
        is_live[node] = False
    clear(heap)
    return is_any_live


@subroutine
def _trace(space: Space, store: Store, wave: Wave, branches: Branches, top: int) -> int:
    """Walk a joined tree, which also serves each of its nodes. Returns how many live trees that outbids.

    On the way it notes the longest key path above each node: joining the rest there would spare that path.
    """
    whole, earlier = wave.cost[top] + space.node_cost[top], wave.tally[TRACED]
    wave.tally[TRACED] += 1
    branches.label[0], branches.label[1] = wave.left[top], wave.right[top]
    branches.longest[0] = branches.longest[1] = 0.0
    size, outbid = 2 * (wave.right[top] >= 0), 0
    while size:
        size -= 1
        label, longest = branches.label[size], branches.longest[size]
        above = store.cost[label]
        while store.right[label] < 0 and store.left[label] >= 0:
            label = store.left[label]
            node = store.node[label]
            longest = max(longest, above - store.cost[label] - space.node_cost[node])
            cost = max(whole - space.node_cost[node], wave.cost[top])
            if cost < wave.cost[node]:
                outbid += wave.is_live[node]
                lower(wave, node, cost, False, -1, -1)
                push(wave.heap, node, cost)
            if wave.trees[node] == earlier:
                wave.trees[node] += 1
                wave.reach[node] = min(wave.reach[node], longest) if earlier else longest
            wave.tally[WORK] += 2
        if store.right[label] >= 0:
            branches.label[size], branches.label[size + 1] = store.left[label], store.right[label]
            branches.longest[size] = branches.longest[size + 1] = longest
            size += 2
    return outbid


@subroutine
def _keep_live(store: Store, wave: Wave, mask: Words) -> None:
    count = store.filled[0]
    label = store.start[count]
    for node in wave.settled[: wave.tally[SETTLED]]:
        left, right = wave.left[node], wave.right[node]
        if right < 0 <= left:
            wave.is_live[node] &= wave.is_live[left]
            left = wave.label[left]
        if wave.is_live[node]:
            store.node[label], store.cost[label] = node, wave.cost[node]
            store.left[label], store.right[label] = left, right
            wave.label[node] = label
            label += 1
    if label > store.start[count]:
        for word in range(len(mask)):
            store.mask[count, word] = mask[word]
        store.start[count + 1] = label
        store.filled[0] += 1
