"""A least-cost test that is quick on a whole interactome, where most detours lead through one core."""

import numpy as np

from cytomine.solvers.arrays import Floats, Mask
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.edges import degrees
from cytomine.solvers.steiner.instance import Instance

_CHEAP = 0.5
"""Of the mean cost."""
_SWEEPS = 4
"""Of Bellman and Ford's algorithm. Any walk is a valid detour, so the distances need not be the shortest."""
_SLACK = 1 + 1e-9
"""Far more than the rounding of long sums."""


def around_hub(instance: Instance) -> Instance:
    """Delete each edge that costs more than a walk between its ends through the node of most cheap edges."""
    u, v, cost, node_cost = graph = instance.graph
    if not cost.any():
        return instance
    distance, remains = np.full(len(node_cost), np.inf), np.empty(len(u), np.bool_)
    cheap = np.flatnonzero(cost <= max(_CHEAP * cost.mean(), cost.min()))
    distance[degrees(len(node_cost), u[cheap], v[cheap]).argmax()] = 0.0
    _keep_short_edges(graph, distance, remains)
    return instance.keeping(remains)


@kernel
def _keep_short_edges(graph: Graph, distance: Floats, remains: Mask) -> None:
    """A distance includes the cost of the hub and the inner nodes."""
    u, v, cost, node_cost = graph
    for _ in range(_SWEEPS):
        for edge in range(len(u)):
            for near, far in ((u[edge], v[edge]), (v[edge], u[edge])):
                through = distance[near] + node_cost[near] + cost[edge]
                if through < distance[far]:
                    distance[far] = through
    for edge in range(len(u)):
        remains[edge] = cost[edge] <= _SLACK * (distance[u[edge]] + distance[v[edge]])
