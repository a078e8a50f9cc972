"""From an edge between two groups back to the real interactions of one network."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.conservation.groups import Membership
from cytomine.network import Network

_Ints = NDArray[np.int32]

_MOST_REMEMBERED = 100_000
"""Links, or neighbours, of one network. Those behind a giant pattern would fill the memory."""


class Link(NamedTuple):
    """Two nodes that interact: `source` is in the first group that was asked for, `target` in the second."""

    source: int
    target: int
    edges: tuple[int, ...]
    """Every edge between them, or every edge of the two hops."""
    via: int | None = None
    """Of an indirect interaction: the node between them."""


def arcs_of(network: Network, directed: bool) -> tuple[_Ints, _Ints]:
    """The tails and heads. Arc i is edge i % edge_count: an edge without a direction runs both ways."""
    if directed and network.directed is not False:
        return network.sources, network.targets
    return np.append(network.sources, network.targets), np.append(network.targets, network.sources)


class _Neighbours(dict[int, dict[int, list[int]]]):
    """For each node that is asked for: its neighbours, and the edges to each."""

    def __init__(self, network: Network, near: _Ints, far: _Ints) -> None:
        self._size = 0
        order = np.argsort(near, kind="stable")
        self._start = np.searchsorted(near[order], np.arange(network.node_count + 1))
        self._far, self._edge = far[order], (order % max(1, network.edge_count)).astype(np.int32)

    def __missing__(self, node: int) -> dict[int, list[int]]:
        span = slice(self._start[node], self._start[node + 1])
        if self._size > _MOST_REMEMBERED:
            self.clear()
            self._size = 0
        self._size += span.stop - span.start
        neighbours = self[node] = {}
        for other, edge in dict.fromkeys(
            zip(self._far[span].tolist(), self._edge[span].tolist(), strict=True)
        ):
            neighbours.setdefault(other, []).append(edge)
        return neighbours


class Linker:
    """Finds the links of one network. It indexes only what is asked for."""

    def __init__(self, membership: Membership, *, directed: bool, indirect: bool) -> None:
        self.membership, self.network = membership, membership.network
        self._directed, self._indirect = directed, indirect
        self._known: dict[tuple[int, int], list[Link]] = {}
        self._targets: dict[int, dict[int, list[int]]] = {}
        self._known_count = 0

    def members(self, group: int) -> list[int]:
        """The group's nodes, in the order of their names."""
        return self._members.get(group, [])

    def links(self, first: int, second: int) -> list[Link]:
        """The direct interactions between two groups; failing those, and if allowed, the indirect ones."""
        links = self._known.get((first, second))
        if links is None:
            if self._known_count > _MOST_REMEMBERED:
                self._known, self._known_count = {}, 0
            links = list(self._direct(first, second))
            if not links and self._indirect:
                links = list(self._over_one_hop(first, second))
            if first == second and not self._directed:  # Each was met from both its ends.
                links = [link for link in links if self._rank[link.source] <= self._rank[link.target]]
            self._known[first, second] = links
            self._known_count += len(links)
        return links

    def _direct(self, first: int, second: int) -> Iterator[Link]:
        targets = set(self.members(second))
        for source in self.members(first):
            onward = self._onward[source]
            for target in sorted(onward.keys() & targets, key=self._rank.__getitem__):
                yield Link(source, target, tuple(onward[target]))

    def _over_one_hop(self, first: int, second: int) -> Iterator[Link]:
        targets_of = self._leading_to(second)
        for source in self.members(first):
            onward = self._onward[source]
            # Of several nodes between, that with the fewest partners is the most telling.
            between = sorted(onward.keys() & targets_of.keys(), key=self._hubs_first.__getitem__)
            vias = {target: via for via in between for target in targets_of[via] if target != source}
            for target in sorted(vias, key=self._rank.__getitem__):
                via = vias[target]
                yield Link(source, target, (*onward[via], *self._back[target][via]), via)

    def _leading_to(self, group: int) -> dict[int, list[int]]:
        """For each node, the group's members that it has an edge to."""
        if group not in self._targets:
            targets = self._targets[group] = {}
            for member in self.members(group):
                for node in self._back[member]:
                    targets.setdefault(node, []).append(member)
        return self._targets[group]

    @cached_property
    def _hubs_first(self) -> list[int]:
        size, (tails, heads) = self.network.node_count, arcs_of(self.network, self._directed)
        partners = np.bincount(np.unique(tails.astype(np.int64) * size + heads) // size, minlength=size)
        keys: list[int] = (-partners * size - self._rank).tolist()
        return keys

    @cached_property
    def _rank(self) -> list[int]:
        order = sorted(range(self.network.node_count), key=self.network.names.__getitem__)
        ranks: list[int] = np.argsort(order).tolist()
        return ranks

    @cached_property
    def _members(self) -> dict[int, list[int]]:
        members: dict[int, list[int]] = {}
        pairs = zip(self.membership.nodes.tolist(), self.membership.groups.tolist(), strict=True)
        for node, group in sorted(pairs, key=lambda pair: self._rank[pair[0]]):
            members.setdefault(group, []).append(node)
        return members

    @cached_property
    def _onward(self) -> _Neighbours:
        return _Neighbours(self.network, *arcs_of(self.network, self._directed))

    @cached_property
    def _back(self) -> _Neighbours:
        if not self._directed:
            return self._onward
        tails, heads = arcs_of(self.network, self._directed)
        return _Neighbours(self.network, heads, tails)
