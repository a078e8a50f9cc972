"""Find the connected set of nodes with the best score, of any size."""

from dataclasses import replace

import numpy as np

from cytomine.analyses.options import ModuleOptions
from cytomine.analyses.study import Study
from cytomine.errors import counted
from cytomine.result import Tree


def find_modules(study: Study, options: ModuleOptions) -> Tree:
    """The best module, which also lists the next best that share no node with it."""
    graph, roots = study.graph, study.roots()
    study.warn_if_no_score_is_positive(
        "the module only holds the roots, and what joins them"
        if len(roots)
        else "the module is the best single node"
    )
    if graph.node_cost.min() < 0 and graph.node_cost.max() <= 0 and not graph.edge_cost.any():
        study.notes.warn(
            "Nothing has a cost, so the module simply joins every positive node of a component. Give costs "
            "with --edge-cost, --confidence or --hub-penalty, or limit the size with cytomine ktree."
        )

    # numba takes a while to import, so bad input is refused before it is.
    from cytomine.solvers.module.solve import solve, warm_up

    with study.solving(warm_up) as report:
        solutions = solve(
            graph, roots, options.count, study.budget, report.about(", module {}" * (options.count > 1))
        )
    if len(solutions) < options.count:
        left = np.delete(graph.node_cost, np.concatenate([solution.nodes for solution in solutions]))
        cause = "the search was stopped" if (left < 0).any() else "no other has a positive score"
        study.notes.warn(f"Found {counted(len(solutions), 'module')}, not {options.count:,}: {cause}.")
    modules = tuple(replace(study.tree(solution), rank=rank) for rank, solution in enumerate(solutions, 1))
    return replace(modules[0], modules=modules)
