"""Connect a set of genes as cheaply as possible."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from cytomine.analyses.connecting import Connector, Posed, time_for_alternatives
from cytomine.analyses.groups.sources import GroupSources
from cytomine.analyses.options import SteinerOptions
from cytomine.analyses.study import Study
from cytomine.errors import listing
from cytomine.findings import Findings, Neighbourhood
from cytomine.result import Tree
from cytomine.solvers.arrays import Ints, indices, mask_of
from cytomine.solvers.graph.costed import Solution

if TYPE_CHECKING:
    from cytomine.analyses.workers.crew import Crew
    from cytomine.trust import Significance


def connect(study: Study, sources: GroupSources, options: SteinerOptions) -> Tree:
    """The cheapest tree that holds the terminals, or one per component that holds any."""
    parameters: dict[str, Any] = {name: given and given.title for name, given in sources._asdict().items()}
    plan = preprocessing = None
    # Each branch imports what it needs: numba takes a while, so bad input is refused before it is loaded.
    if any(sources) or options.function_column is not None:
        from cytomine.analyses.groups.plan import plan_groups

        with study.budget.paused():
            plan = plan_groups(study, sources, options)
    parameters["contract"] = plan.contract if plan else []
    if plan and plan.groups:
        _explain_shape(study)
        from cytomine.analyses.groups.contraction import solve_with_groups

        solution, tree, preprocessing = solve_with_groups(study, plan.groups, options)
    else:
        solution, tree = _solve_and_check(study, pose(study, options), options)
    findings = replace(
        _findings(study, tree, solution),
        neighbourhood=_neighbourhood(study, solution.nodes, options.neighbours)
        if options.neighbours
        else None,
        preprocessing=preprocessing,
        touched=plan.touched(study, solution.nodes) if plan else None,
    )
    return replace(
        tree,
        _findings=findings,
        parameters={**tree.parameters, **parameters},
        warnings=tuple(study.notes.warnings),
        seconds=study.seconds,
    )


def pose(study: Study, options: SteinerOptions) -> Posed:
    if options.directed:
        from cytomine.analyses.arborescence import Orientation

        return Orientation(study, options.directed_if).pose(study)
    _explain_shape(study)
    return Posed(Connector(study.graph, options.method, options.rules), study.is_required, study.tree)


def _solve_and_check(study: Study, posed: Posed, options: SteinerOptions) -> tuple[Solution, Tree]:
    connector, is_terminal, name = posed
    alternatives = significance = crew = None
    if options.permutations:
        from cytomine.analyses.workers.crew import Crew

        with study.budget.paused():
            crew = Crew.as_asked(options.workers, options.scheduler)
    with study.solving(connector.warm_up) as report:
        solution = connector.solve(is_terminal, study.budget, report)
        if options.alternatives:
            from cytomine.analyses.alternatives import Examined, alternatives_to

            answer = Examined(connector.space(is_terminal), solution, partial(with_findings, study, name))
            budget = time_for_alternatives(study.budget, options.permutations)
            alternatives = alternatives_to(study, answer, budget)
        if crew:
            significance = _against_chance(study, posed, solution, options, crew)
    return solution, replace(name(solution), _alternatives=alternatives, significance=significance)


def _against_chance(
    study: Study, posed: Posed, solution: Solution, options: SteinerOptions, crew: "Crew"
) -> "Significance":
    from cytomine.analyses.chance.comparison import Chance
    from cytomine.analyses.chance.significance import significance_of, telling_progress

    tell = telling_progress(options.permutations, study.budget)
    chance = Chance(posed.connector, study.simple.neighbour_counts, study.is_root)
    comparison = chance.compare(
        posed.is_terminal, solution, options.permutations, options.seed, study.budget, crew, tell
    )
    return significance_of(study, comparison)


def with_findings(study: Study, name: Callable[[Solution], Tree], solution: Solution) -> Tree:
    tree = name(solution)
    return replace(tree, _findings=_findings(study, tree, solution))


def _findings(study: Study, tree: Tree, solution: Solution) -> Findings:
    """The tree's own, with those that every Steiner tree has."""
    return replace(
        tree._findings,
        degrees=tuple(study.simple.neighbour_counts[solution.nodes].tolist()),
        reductions=tuple(removal._asdict() for removal in solution.removals),
    )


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
            + _blame_on_forbidding(study, terminals, len(labels))
        )


def _blame_on_forbidding(study: Study, terminals: Ints, part_count: int) -> str:
    if not study.forbidden:
        return ""
    before = len(np.unique(study.components_if_allowed[terminals]))
    return f" --forbid splits them: with every node allowed they lie in {before:,}." * (before < part_count)


def _neighbourhood(study: Study, tree_nodes: Ints, least: int) -> Neighbourhood:
    graph = study.graph
    is_inside = mask_of(tree_nodes, graph.node_count)
    leaving = indices(is_inside[graph.u] != is_inside[graph.v])
    outer = np.where(is_inside[graph.u], graph.v, graph.u)[leaving]
    contacts = np.bincount(outer, minlength=graph.node_count)
    nodes = indices(contacts >= min(least, graph.node_count))
    # Of equals, a node of few interactions says more about the tree than a hub does.
    nodes = nodes[np.lexsort((study.simple.neighbour_counts[nodes], -contacts[nodes]))]
    return Neighbourhood(
        dict(zip(study.simple.nodes[nodes].tolist(), contacts[nodes].tolist(), strict=True)),
        tuple(study.simple.network_edges(leaving[np.isin(outer, nodes)])),
    )
