"""Rule out arcs that no better answer can use."""

import numpy as np

from cytomine.solvers.arborescence.ascent import Dual
from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.paths import distances


def promising_arcs(problem: Problem, dual: Dual, cutoff: float) -> Mask:
    return least_extra_costs(problem, dual, cutoff - dual.bound) <= cutoff - dual.bound


def least_extra_costs(problem: Problem, dual: Dual, slack: float) -> Floats:
    """What an answer with each arc costs beyond the bound. Those above the slack may be infinite.

    It also pays for a path to the arc from the root, and on to a terminal.
    """
    from_root = distances(problem.out_of, dual.reduced, np.array([problem.root], np.int32), slack)
    to_terminal = distances(problem.into, dual.reduced, problem.terminals, slack)
    extra = np.empty_like(dual.reduced)
    _add_paths(problem.tail, problem.head, from_root, dual.reduced, to_terminal, extra)
    return extra


@kernel
def _add_paths(tail: Ints, head: Ints, before: Floats, reduced: Floats, after: Floats, extra: Floats) -> None:
    for arc in range(len(extra)):
        extra[arc] = before[tail[arc]] + reduced[arc] + after[head[arc]]
