"""Connected components in plain numpy, so that describing a network compiles nothing."""

import numpy as np

from cytomine.solvers.arrays import Ints

_SAMPLED_PER_NODE = 2


def component_labels(node_count: int, u: Ints, v: Ints) -> Ints:
    """For each node, the lowest node of its component."""
    label = np.arange(node_count, dtype=np.int32)
    # A sample of the edges joins most of a dense graph, and leaves little for the others to do.
    if (stride := len(u) // (_SAMPLED_PER_NODE * node_count + 1)) > 1:
        label = _joined(label, u[::stride], v[::stride])
    return _joined(label, u, v)


def _joined(label: Ints, u: Ints, v: Ints) -> Ints:
    """By hooking and pointer jumping."""
    while True:
        u, v = label.take(u), label.take(v)
        if not len(apart := np.flatnonzero(u != v)):
            return label
        u, v = u.take(apart), v.take(apart)
        np.minimum.at(label, np.maximum(u, v), np.minimum(u, v))
        while not np.array_equal(jumped := label.take(label), label):
            label = jumped
