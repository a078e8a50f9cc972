"""A network as solvers take it: simple, undirected, and numbered whatever the order of its rows."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cytomine.network import Network
from cytomine.solvers.arrays import Floats, Ints

_KEY_BITS = 63


class SimpleGraph:
    """Nodes in the order of their names, and the cheapest edge of each pair. Loops are left out."""

    def __init__(self, network: Network, edge_costs: Floats, forbidden: Sequence[int] = ()) -> None:
        count = network.node_count
        self.nodes = np.array(by_name(network), np.int32)
        """The network's node at each position."""
        self.position = np.empty(count, np.int32)
        self.position[self.nodes] = np.arange(count)

        sources, targets = self.position.take(network.sources), self.position.take(network.targets)
        self._is_backwards, self._edge_costs = sources > targets, edge_costs
        self._rows, u, v = _sorted_pairs(np.minimum(sources, targets), np.maximum(sources, targets), count)
        self._is_first = np.ones(len(u) + 1, np.bool_)
        """Of its pair, for each of `_rows` and for their end."""
        self._is_first[1:-1] = (u[1:] != u[:-1]) | (v[1:] != v[:-1])
        starts = np.flatnonzero(self._is_first[:-1])
        cheapest = edge_costs.take(self._rows) if edge_costs.any() else np.zeros(len(u))
        if len(starts) < len(u):
            u, v, cheapest = u.take(starts), v.take(starts), np.minimum.reduceat(cheapest, starts)
        is_loop = u == v
        ends_at = np.diff(np.searchsorted(u, np.arange(count + 1, dtype=np.int32)))
        self.neighbour_counts = ends_at + np.bincount(v, minlength=count)
        """In the whole network, so that forbidding one node does not change the cost of another."""
        self.neighbour_counts[u[is_loop]] -= 2

        usable = np.isfinite(cheapest) & ~is_loop
        if forbidden:
            number = self._leave_out(forbidden)
            u, v = number.take(u), number.take(v)
            usable &= (u >= 0) & (v >= 0)
        if not usable.all():
            u, v, cheapest, starts = u[usable], v[usable], cheapest[usable], starts[usable]
        self.u, self.v, self.edge_cost, self._starts = u, v, cheapest, starts

    def network_edges(self, edges: Ints) -> list[int]:
        """The network's edge behind each of these. Of equals, direction decides before row order."""
        starts = self._starts[edges]
        rows: list[int] = self._rows[starts].tolist()
        for at in np.flatnonzero(~self._is_first[starts + 1]).tolist():
            parallel = self._parallel(starts.item(at))
            rows[at] = min(parallel, key=lambda row: (self._edge_costs[row], self._is_backwards[row], row))
        return rows

    def _parallel(self, start: int) -> list[int]:
        end = start + 1
        while not self._is_first[end]:
            end += 1
        rows: list[int] = self._rows[start:end].tolist()
        return rows

    def _leave_out(self, forbidden: Sequence[int]) -> Ints:
        """Returns the new position of each old one, or -1."""
        stays = ~np.isin(self.nodes, forbidden)
        number = np.where(stays, np.cumsum(stays) - 1, -1).astype(np.int32)
        self.nodes, self.neighbour_counts = self.nodes[stays], self.neighbour_counts[stays]
        self.position = number[self.position]
        return number


def _sorted_pairs(low: Ints, high: Ints, node_count: int) -> tuple[Ints, Ints, Ints]:
    """The rows in the order of their pairs, and the two ends in that order."""
    node_bits, row_bits = node_count.bit_length(), len(low).bit_length()
    keys = low.astype(np.int64)
    keys <<= node_bits
    keys |= high
    if 2 * node_bits + row_bits > _KEY_BITS:
        rows = np.argsort(keys, kind="stable").astype(np.int32)
        return rows, low[rows], high[rows]
    # Sorting numbers is several times as quick as finding their order, so each carries its row along.
    keys <<= row_bits
    keys |= np.arange(len(keys), dtype=np.int32)
    keys.sort()
    rows, high = _pop_bits(keys, row_bits), _pop_bits(keys, node_bits)
    return rows, keys.astype(np.int32), high


def _pop_bits(keys: NDArray[np.int64], count: int) -> Ints:
    lowest = keys.astype(np.int32)
    lowest &= (1 << count) - 1
    keys >>= count
    return lowest


def by_name(network: Network) -> list[int]:
    names, nodes = network.names, range(network.node_count)
    if len(set(names)) == len(names):
        return sorted(nodes, key=names.__getitem__)
    return sorted(nodes, key=lambda node: (names[node], network.label(node), repr(network.keys[node])))
