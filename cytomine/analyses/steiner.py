"""Connect a set of genes as cheaply as possible."""

import time
from collections.abc import Hashable, Sequence

import numpy as np

from cytomine.analyses.canonical import SimpleGraph
from cytomine.analyses.costs import edge_costs, measure, node_costs, with_table
from cytomine.analyses.matching import match_terminals
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import SteinerOptions
from cytomine.errors import InputError, listing
from cytomine.network import Network, Table
from cytomine.result import Tree
from cytomine.solvers.arrays import Ints, Mask, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph


def connect(
    network: Network, wanted: Sequence[Hashable] | None, table: Table | None, options: SteinerOptions
) -> Tree:
    """The cheapest tree that holds the wanted nodes, or one per component that holds any."""
    started, budget, notes = time.monotonic(), Budget(options.time_limit), Notes()
    if not network.node_count:
        raise InputError(f"{network.title} has no nodes. Choose another network.")
    notes.pass_on(network.warnings)
    joined = network if table is None else with_table(network, table, options, notes)
    terminals = match_terminals(joined, wanted, notes)
    graph = SimpleGraph(network, edge_costs(network, options, notes))
    node_cost = node_costs(joined, options, notes)[graph.nodes]
    node_cost += options.hub_penalty * np.log(np.maximum(graph.neighbour_counts, 1))
    is_terminal = mask_of(graph.position[terminals.nodes], network.node_count)

    # numba takes a while to import, so bad input is refused before it is.
    from cytomine.analyses.running import Progress, load_kernels, stopping_at_ctrl_c
    from cytomine.solvers.steiner.solve import solve, warm_up

    with stopping_at_ctrl_c(budget):
        load_kernels(warm_up, budget)
        costed = Graph(graph.u, graph.v, graph.edge_cost, node_cost)
        solution = solve(costed, is_terminal, budget, Progress())

    _explain_shape(joined, graph, is_terminal, solution.edges, notes)
    return Tree(
        # Columns that Cytoscape does not have must not be taken for its own.
        network=joined if network.suid is None else network,
        node_indices=tuple(graph.nodes[solution.nodes].tolist()),
        roles=tuple("terminal" if is_terminal[node] else "connector" for node in solution.nodes),
        edge_indices=tuple(graph.network_edges(solution.edges)),
        analysis="steiner",
        method=options.method,
        parameters={
            "terminals": [network.names[node] for node in graph.nodes[is_terminal]],
            "node_table": table and table.title,
            **options.to_dict(),
        },
        status="optimal" if solution.is_optimal else "feasible",
        objective=solution.cost,
        bound=solution.bound,
        seconds=time.monotonic() - started,
        measure=measure(network, options),
        matched_columns=terminals.columns,
        interrupted=budget.interrupted,
        warnings=tuple(notes.warnings),
    )


def _explain_shape(
    network: Network, graph: SimpleGraph, is_terminal: Mask, edges: Ints, notes: Notes
) -> None:
    parts = component_labels(len(is_terminal), graph.u[edges], graph.v[edges])[is_terminal]
    labels, sizes = np.unique(parts, return_counts=True)
    if len(parts) == 1:
        notes.warn("There is only one terminal, so the tree is that node alone.")
    elif len(labels) > 1:
        apart = graph.nodes[is_terminal][parts != labels[sizes.argmax()]]
        notes.warn(
            f"The terminals lie in {len(labels):,} separate components of the network, so there is one tree "
            f"for each. Outside the one with the most: {listing(map(network.label, apart.tolist()), 20)}."
        )
