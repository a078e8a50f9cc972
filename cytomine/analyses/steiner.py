"""Connect a set of genes as cheaply as possible."""

import numpy as np

from cytomine.analyses.study import Study
from cytomine.errors import listing
from cytomine.result import Tree
from cytomine.solvers.arrays import indices


def connect(study: Study) -> Tree:
    """The cheapest tree that holds the terminals, or one per component that holds any."""
    _explain_shape(study)

    # numba takes a while to import, so bad input is refused before it is.
    from cytomine.solvers.steiner.solve import solve, warm_up

    with study.solving(warm_up) as report:
        solution = solve(study.graph, study.is_required, study.budget, report)
    return study.tree(solution)


def _explain_shape(study: Study) -> None:
    terminals = indices(study.is_required)
    parts = study.components[terminals]
    labels, sizes = np.unique(parts, return_counts=True)
    if len(parts) == 1:
        study.notes.warn("There is only one terminal, so the tree is that node alone.")
    elif len(labels) > 1:
        apart = terminals[parts != labels[sizes.argmax()]]
        study.notes.warn(
            f"The terminals lie in {len(labels):,} separate components of the network, so there is one tree "
            f"for each. Outside the one with the most: {listing(study.labels(apart), 20)}."
        )
