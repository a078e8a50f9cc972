"""Find the connected set of nodes with the best score, of any size."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from cytomine.analyses.options import ModuleOptions
from cytomine.analyses.study import Study
from cytomine.errors import counted
from cytomine.result import Tree
from cytomine.solvers.arrays import Ints
from cytomine.solvers.graph.costed import Solution

if TYPE_CHECKING:
    from cytomine.trust import Alternatives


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
        budget = study.time_to_solve(options.count)
        solutions = solve(
            graph, roots, options.count, budget, report.about(", module {}" * (options.count > 1))
        )
        checked = _alternatives(study, roots, solutions) if options.alternatives else {}
    if len(solutions) < options.count:
        left = np.delete(graph.node_cost, np.concatenate([solution.nodes for solution in solutions]))
        cause = "the search was stopped" if (left < 0).any() else "no other has a positive score"
        study.notes.warn(f"Found {counted(len(solutions), 'module')}, not {options.count:,}: {cause}.")
    modules = tuple(
        replace(_module(study, rank, solution), _alternatives=checked.get(rank))
        for rank, solution in enumerate(solutions, 1)
    )
    return replace(modules[0], modules=modules)


def _module(study: Study, rank: int, solution: Solution) -> Tree:
    """The rank tells that it is the best only of what the earlier modules left."""
    return replace(study.tree(solution), rank=rank)


def _alternatives(study: Study, roots: Ints, solutions: list[Solution]) -> dict[int, "Alternatives"]:
    """By rank. Each module is compared with those on the nodes that the earlier ones left."""
    from cytomine.analyses.alternatives import Examined, alternatives_to_each
    from cytomine.solvers.alternatives.module import Modules

    taken_by = np.full(study.graph.node_count, np.inf)
    for rank, solution in enumerate(solutions, 1):
        taken_by[solution.nodes] = rank

    def module(rank: int) -> Examined:
        best = solutions[rank - 1]
        space = Modules(study.graph, roots if rank == 1 else roots[:0], best, taken_by < rank)
        return Examined(space, best, partial(_module, study, rank))

    return alternatives_to_each(study, "module", range(1, len(solutions) + 1), module)
