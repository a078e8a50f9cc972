"""A network as solvers take it: simple, undirected, and numbered whatever the order of its rows."""

from collections.abc import Sequence

import numpy as np

from cytomine.network import Network
from cytomine.solvers.arrays import Floats, Ints, indices, pair_keys


class SimpleGraph:
    """Nodes in the order of their names, and the cheapest edge of each pair. Loops are left out."""

    def __init__(self, network: Network, edge_costs: Floats, forbidden: Sequence[int] = ()) -> None:
        count = network.node_count
        self.nodes = np.array(by_name(network), np.int32)
        """The network's node at each position."""
        self.position = np.empty(count, np.int32)
        self.position[self.nodes] = np.arange(count)

        sources, targets = self.position[network.sources], self.position[network.targets]
        self._is_backwards, self._edge_costs = sources > targets, edge_costs
        pair = pair_keys(sources, targets, count)
        rows = indices(sources != targets)
        self._rows = rows[np.argsort(pair[rows])]
        starts = indices(np.diff(pair[self._rows], prepend=-1) != 0)
        first = self._rows[starts]
        u, v = np.minimum(sources[first], targets[first]), np.maximum(sources[first], targets[first])
        self.neighbour_counts = np.bincount(np.append(u, v), minlength=count)
        """In the whole network, so that forbidding one node does not change the cost of another."""

        cheapest = np.minimum.reduceat(edge_costs[self._rows], starts)
        usable = np.isfinite(cheapest)
        if forbidden:
            number = self._leave_out(forbidden)
            u, v = number[u], number[v]
            usable &= (u >= 0) & (v >= 0)
        self.u, self.v, self.edge_cost = u[usable], v[usable], cheapest[usable]
        self._starts, self._ends = starts[usable], np.append(starts[1:], len(rows))[: len(starts)][usable]

    def network_edges(self, edges: Ints) -> list[int]:
        """The network's edge behind each of these. Of equals, direction decides before row order."""
        return [
            min(
                self._rows[self._starts[edge] : self._ends[edge]].tolist(),
                key=lambda row: (self._edge_costs[row], self._is_backwards[row], row),
            )
            for edge in edges
        ]

    def _leave_out(self, forbidden: Sequence[int]) -> Ints:
        """Returns the new position of each old one, or -1."""
        stays = ~np.isin(self.nodes, forbidden)
        number = np.where(stays, np.cumsum(stays) - 1, -1).astype(np.int32)
        self.nodes, self.neighbour_counts = self.nodes[stays], self.neighbour_counts[stays]
        self.position = number[self.position]
        return number


def by_name(network: Network) -> list[int]:
    names, nodes = network.names, range(network.node_count)
    if len(set(names)) == len(names):
        return sorted(nodes, key=names.__getitem__)
    return sorted(nodes, key=lambda node: (names[node], network.label(node), repr(network.keys[node])))
