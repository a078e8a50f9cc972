"""Find the connected set of nodes with the best score, of any size."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from cytomine.analyses.options import ModuleOptions
from cytomine.analyses.study import Study
from cytomine.errors import counted
from cytomine.result import Tree
from cytomine.solvers.arrays import Ints
from cytomine.solvers.graph.costed import Solution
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
        solutions = solve(
            graph, roots, options.count, study.budget, report.about(", module {}" * (options.count > 1))
        )
        checked = _alternatives(study, roots, solutions) if options.alternatives else [None] * len(solutions)
    if len(solutions) < options.count:
        left = np.delete(graph.node_cost, np.concatenate([solution.nodes for solution in solutions]))
        cause = "the search was stopped" if (left < 0).any() else "no other has a positive score"
        study.notes.warn(f"Found {counted(len(solutions), 'module')}, not {options.count:,}: {cause}.")
    modules = tuple(
        replace(study.tree(solution), rank=rank, alternatives=alternatives)
        for rank, (solution, alternatives) in enumerate(zip(solutions, checked, strict=True), 1)
    )
    return replace(modules[0], modules=modules)


def _module(study: Study, rank: int, solution: Solution) -> Tree:
    """The rank tells that it is the best only of what the earlier modules left."""
    return replace(study.tree(solution), rank=rank)


def _alternatives(study: Study, roots: Ints, solutions: list[Solution]) -> Sequence[Alternatives | None]:
    """Each module is compared with those on the nodes that the earlier ones left."""
    from cytomine.analyses.alternatives import alternatives_to, turn
    from cytomine.solvers.alternatives.module import Modules

    found, is_taken = [], np.zeros(study.graph.node_count, np.bool_)
    for at, solution in enumerate(solutions):
        space = Modules(study.graph, roots[: 0 if at else None], solution, is_taken.copy())
        subject = f" for module {at + 1}" * (len(solutions) > 1)
        name = partial(_module, study, at + 1)
        found.append(alternatives_to(study, space, solution, name, turn(study, at, solutions), subject))
        is_taken[solution.nodes] = True
    return found
