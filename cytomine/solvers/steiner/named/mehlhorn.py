"""Mehlhorn's (1988) heuristic: a minimum spanning tree of the terminals' distances, from one search.

With costs on edges alone it is within 2 - 2/k of the optimum for k terminals. A distance here also counts
the nodes on the way; as paths share nodes, that gives no such guarantee.
"""

import numpy as np

from cytomine.solvers.arrays import Ints
from cytomine.solvers.steiner.instance import Instance
from cytomine.solvers.steiner.neighbours import trace
from cytomine.solvers.steiner.regions import nearest_terminals, spanning_links


def mehlhorn(instance: Instance) -> Ints:
    """The edges of one tree for each component. Paths within a region form a tree, so none is cut out."""
    nearest = nearest_terminals(instance, 1)
    links = spanning_links(instance, nearest)[0]
    paths = trace(instance, nearest.via[0], np.append(instance.u[links], instance.v[links]))[0]
    return np.append(links, paths)
