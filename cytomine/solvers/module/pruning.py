"""The best subtree of a forest, of any size (the strong pruning of Johnson, Minkoff and Phillips 2000)."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.costed import Graph, Subtree, subtree_of
from cytomine.solvers.graph.spanning import cut_leaf, tally_edges


class _Nodes(NamedTuple):
    worth: Floats
    """What the node gains with the best of the branches that were cut off it."""
    is_needed: Mask
    has: Mask
    degree: Ints
    edges_xor: Ints
    order: Ints


def pruned(graph: Graph, forest: Ints, is_terminal: Mask) -> Subtree | None:
    """None if the forest does not connect the terminals. A branch that gains nothing is cut off."""
    count, u, v = graph.node_count, graph.u[forest], graph.v[forest]
    nodes = _Nodes(
        -graph.node_cost, is_terminal.copy(), np.zeros(count, np.bool_), *np.zeros((3, count), np.int32)
    )
    _prune(u, v, graph.edge_cost[forest], nodes, int(is_terminal.argmax()) if is_terminal.any() else -1)
    if (is_terminal & ~nodes.has).any():
        return None
    return subtree_of(nodes.has, forest[nodes.has[u] & nodes.has[v]])


@kernel
def _prune(u: Ints, v: Ints, cost: Floats, nodes: _Nodes, root: int) -> None:
    worth, is_needed, has, degree, edges_xor, order = nodes
    tally_edges(u, v, degree, edges_xor)
    top, cut = 0, 0
    for first in range(len(worth)):
        leaf = first
        while True:
            if worth[leaf] > worth[top]:
                top = leaf
            if degree[leaf] != 1 or leaf == root:
                break
            order[cut], cut = leaf, cut + 1
            parent, gain = cut_leaf(u, v, degree, edges_xor, leaf), worth[leaf] - cost[edges_xor[leaf]]
            worth[parent] += max(gain, 0.0)
            is_needed[parent] |= is_needed[leaf]
            leaf = parent
    has[top if root < 0 else root] = True
    for at in range(cut - 1, -1, -1):
        leaf = order[at]
        edge = edges_xor[leaf]
        if has[u[edge] + v[edge] - leaf] and (is_needed[leaf] or worth[leaf] > cost[edge]):
            has[leaf] = True
