"""Rule out arcs that no better answer can use."""

import numpy as np

from cytomine.solvers.arborescence.ascent import Dual
from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Mask
from cytomine.solvers.graph.paths import distances


def promising_arcs(problem: Problem, dual: Dual, cutoff: float) -> Mask:
    """An answer that uses an arc also pays for a path to it from the root, and on to a terminal."""
    slack = cutoff - dual.bound
    from_root = distances(problem.out_of, dual.reduced, np.array([problem.root], np.int32), slack)
    to_terminal = distances(problem.into, dual.reduced, problem.terminals, slack)
    return from_root[problem.tail] + dual.reduced + to_terminal[problem.head] <= slack
