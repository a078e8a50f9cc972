"""Connected components in plain numpy, so that describing a network compiles nothing."""

import numpy as np

from cytomine.solvers.arrays import Ints


def component_labels(node_count: int, u: Ints, v: Ints) -> Ints:
    """For each node, the lowest node of its component (hooking and pointer jumping)."""
    label = np.arange(node_count, dtype=np.int32)
    while len(u):
        np.minimum.at(label, np.maximum(u, v), np.minimum(u, v))
        while not np.array_equal(jumped := label[label], label):
            label = jumped
        u, v = label[u], label[v]
        apart = u != v
        u, v = u[apart], v[apart]
    return label
