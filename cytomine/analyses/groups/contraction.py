"""A Steiner tree in which each complex, and each function's local tree, is one node (Betzler, §3.5.3)."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cytomine.analyses.groups.conflicts import Chosen
from cytomine.analyses.options import SteinerOptions
from cytomine.analyses.searching import Search, searching
from cytomine.analyses.study import Study
from cytomine.errors import listing
from cytomine.findings import Group, Preprocessing
from cytomine.result import Ending, Tree
from cytomine.solvers.arrays import Ints, Mask, indices, mask_of, pair_keys
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph, Solution, Subtree
from cytomine.solvers.graph.spanning import spanning_forest

_SECONDS_TO_COMPARE, _SHARE_TO_COMPARE = 5.0, 0.2
"""The search without groups gives the bound. It gets at most these seconds; this share is saved for it."""

_Step = tuple[Chosen, Solution | None]
"""A group, and its local tree if it is a function."""


class _Contracted(NamedTuple):
    graph: Graph
    is_terminal: Mask
    image: Ints
    """The node that stands for each node of the whole graph."""
    origin: Ints
    """The edge of the whole graph behind each edge."""


def solve_with_groups(
    study: Study, groups: Sequence[Chosen], options: SteinerOptions
) -> tuple[Solution, Tree, Preprocessing | None]:
    """The tree's status and bound speak of the problem without groups."""
    graph = study.graph
    with searching(study, options) as search:
        steps = _with_local_trees(study, groups, search)
        fixed = _fixed_edges(graph, steps)
        small = _contract(graph, study.is_required, fixed, steps)
        left = study.budget.seconds_left
        kept = min(_SECONDS_TO_COMPARE, _SHARE_TO_COMPARE * left) if steps else 0.0
        free = found = search.as_asked(small.graph, small.is_terminal, study.budget.at_most(left - kept))
        if steps:
            free = search.exactly(study.budget.at_most(_SECONDS_TO_COMPARE), ", without groups")

    answer = _expand(graph, small, fixed, found)
    cost = graph.cost_of(answer)
    is_forest = len(answer.nodes) - len(answer.edges) > len(np.unique(study.components[study.is_required]))
    solution = Solution(*answer, cost, -math.inf, False, removals=found.removals)
    # A forest is no answer to the problem without groups, so that problem's bound says nothing about it.
    solution = solution if is_forest else solution.with_bound(free.bound)
    tree = study.tree(solution)
    contracted = found._replace(cost=cost, bound=cost if found.is_optimal else min(cost, found.bound))
    if not solution.is_optimal:
        _warn_of_loss(study, steps, answer, is_forest)
        ending = _ending(study, found, steps, has_skipped=len(steps) < len(groups))
        tree = replace(tree, bound=None if is_forest else solution.bound, ending=ending)
    preprocessing = Preprocessing(
        tuple(_named(study, *step) for step in steps),
        is_forest,
        {**_verdict(study, contracted), "terminals": int(small.is_terminal.sum())},
        _verdict(study, free),
    )
    return solution, tree, preprocessing if steps else None


def _with_local_trees(study: Study, groups: Sequence[Chosen], search: Search) -> list[_Step]:
    """Each is sought in the whole network, so none depends on another. Together they get half of the time."""
    budget = study.budget.share(0.5)
    steps: list[_Step] = []
    skipped = []
    for group in groups:
        if group.kind == "complex":
            steps.append((group, None))
        elif budget.seconds_left:
            is_terminal = mask_of(group.terminals, study.graph.node_count)
            steps.append(
                (group, search.as_asked(study.graph, is_terminal, budget.share(0.5), f", {group.name}"))
            )
        else:
            skipped.append(group.name)
    if skipped:
        study.notes.warn(
            f"No time was left for the local trees of {listing(skipped)}, so they are not contracted."
        )
    if cut := [g.name for g, local in steps if local and study.ending(local) in ("time limit", "interrupt")]:
        study.notes.warn(f"The search for the local trees of {listing(cut)} was stopped before its proof.")
    if split := [group.name for group, local in steps if local and len(local.nodes) - len(local.edges) > 1]:
        study.notes.warn(
            f"No path joins all the terminals of {listing(split)}, so each part has a local tree."
        )
    return steps


def _fixed_edges(graph: Graph, steps: Sequence[_Step]) -> Ints:
    """The local trees, then the cheapest edges within each complex, less any edge that closes a cycle."""
    complex_of = np.full(graph.node_count, -1)
    is_local = np.zeros(len(graph.u), np.bool_)
    for number, (group, local) in enumerate(steps):
        if local is None:
            complex_of[group.terminals] = number
        else:
            is_local[local.edges] = True
    is_inner = (complex_of[graph.u] >= 0) & (complex_of[graph.u] == complex_of[graph.v])
    return _forest(graph, is_local, is_inner)


def _forest(graph: Graph, first: Mask, then: Mask) -> Ints:
    """A spanning forest of both sets of edges that prefers the first set, and within each the cheap ones."""
    edges = indices(first | then)
    edges = edges[np.lexsort((graph.edge_cost[edges], ~first[edges]))]
    return np.sort(
        edges[spanning_forest(graph.node_count, graph.u[edges], graph.v[edges], np.zeros(len(edges)))]
    )


def _contract(graph: Graph, is_terminal: Mask, fixed: Ints, steps: Sequence[_Step]) -> _Contracted:
    """A contracted node costs all that it holds, so a tree costs the same in both graphs."""
    complexes = [group.terminals for group, local in steps if local is None]
    a = np.concatenate([graph.u[fixed], *(members[:-1] for members in complexes)])
    b = np.concatenate([graph.v[fixed], *(members[1:] for members in complexes)])
    image = np.unique(component_labels(graph.node_count, a, b), return_inverse=True)[1].astype(np.int32)
    node_cost = np.bincount(image, graph.node_cost).astype(np.float64)
    np.add.at(node_cost, image[graph.u[fixed]], graph.edge_cost[fixed])

    u, v = image[graph.u], image[graph.v]
    edges = indices(u != v)
    edges = edges[np.argsort(graph.edge_cost[edges], kind="stable")]
    edges = edges[np.unique(pair_keys(u[edges], v[edges], len(node_cost)), return_index=True)[1]]
    small = Graph(np.minimum(u, v)[edges], np.maximum(u, v)[edges], graph.edge_cost[edges], node_cost)
    return _Contracted(small, mask_of(image[is_terminal], len(node_cost)), image, edges)


def _expand(graph: Graph, small: _Contracted, fixed: Ints, found: Solution) -> Subtree:
    """Where an edge that costs nothing joins two pieces of a complex, it is taken too."""
    is_inside = mask_of(found.nodes, small.graph.node_count)[small.image]
    is_taken = mask_of(np.append(fixed, small.origin[found.edges]), len(graph.u))
    is_free = is_inside[graph.u] & is_inside[graph.v] & (graph.edge_cost == 0)
    return Subtree(indices(is_inside), _forest(graph, is_taken, is_free))


def _ending(study: Study, found: Solution, steps: Sequence[_Step], *, has_skipped: bool) -> Ending:
    """`groups` promises that more time would give the same answer."""
    if has_skipped:
        return "interrupt" if study.budget.interrupted else "time limit"
    searches = (found, *(local for _, local in steps if local))
    return next(filter(None, map(study.ending, searches)), "groups")


def _warn_of_loss(study: Study, steps: Sequence[_Step], answer: Subtree, is_forest: bool) -> None:
    if not steps:
        return
    done = {
        "contracting the complexes": [group.name for group, local in steps if local is None],
        "fixing the local trees of": [group.name for group, local in steps if local is not None],
    }
    what = " and ".join(f"{step} {listing(names)}" for step, names in done.items() if names)
    study.notes.warn(f"Optimality in the original network was given up by {what}.")
    if is_forest:
        graph = study.graph
        piece = component_labels(graph.node_count, graph.u[answer.edges], graph.v[answer.edges])
        split = [group.name for group, local in steps if local is None and np.ptp(piece[group.terminals])]
        study.notes.warn(
            f"The answer's edges do not join all the terminals of {listing(split)}. It is a forest in the "
            "network, held together by complexes."
        )


def _verdict(study: Study, solution: Solution) -> dict[str, Any]:
    return {
        "status": "optimal" if solution.is_optimal else "feasible",
        "ending": study.ending(solution),
        "objective": solution.cost,
        "bound": solution.bound,
    }


def _named(study: Study, group: Chosen, local: Solution | None) -> Group:
    members = study.simple.nodes[group.terminals].tolist()
    tree = None
    if local is not None:
        roles = tuple(np.where(np.isin(local.nodes, group.terminals), "terminal", "connector").tolist())
        names = [study.network.names[node] for node in members]
        tree = replace(study.tree(local, terminals=names, root=[]), roles=roles, warnings=())
    keys = [study.network.keys[node] for node in members]
    return Group(group.name, group.kind, group.source, keys, tree, tuple(members))
