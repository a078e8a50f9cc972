"""Put a network's costs and scores together, as the graph that solvers minimise over."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cytomine.analyses.canonical import SimpleGraph
from cytomine.analyses.columns import find_column
from cytomine.analyses.costs import edge_costs, node_costs
from cytomine.analyses.genes.joining import Ranking, join_table
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import NodeCostOptions, ScoreOptions, TreeOptions
from cytomine.analyses.particulars import key_field, reported_columns
from cytomine.analyses.scores import Fit, node_scores
from cytomine.errors import InputError
from cytomine.findings import Particulars
from cytomine.network import Network, Table
from cytomine.solvers.arrays import Floats
from cytomine.solvers.graph.costed import Graph

_PREFERS_HIGH = {"node_cost": False, "node_pvalue": False, "score": True, "prize": True, "pvalue": False}


class Weights(NamedTuple):
    simple: SimpleGraph
    graph: Graph
    """Numbered as `simple` is. A score is a negative cost."""
    edge_costs: Floats
    """Of each of the network's edges."""
    measure: str
    """What the objective adds up, in words."""
    scores: Floats | None
    """The score of each of the network's nodes, if the objective is to be maximised."""
    fit: Fit | None
    particulars: Particulars


def with_table(network: Network, table: Table, options: TreeOptions, notes: Notes) -> Network:
    """The network with the table's columns; of repeated rows, the best."""

    def in_table(wanted: Collection[str]) -> list[str]:
        present = dict.fromkeys([*table.columns, *network.node_columns])
        return [name for one in wanted if (name := find_column(one, present, "node")) in table.columns]

    ranking = None
    for option, prefers_high in _PREFERS_HIGH.items():
        if (wanted := getattr(options, option, None)) is not None and (found := in_table([wanted])):
            ranking = Ranking(found[0], prefers_high)
    return join_table(network, table, ranking, in_table(_type_columns(options)), notes)


def _type_columns(options: TreeOptions) -> list[str]:
    types = [node_type.partition("=")[0] for node_type in getattr(options, "at_least", None) or ()]
    return [*types, *filter(None, [getattr(options, "function_column", None)])]


def _used_columns(network: Network, options: TreeOptions, has_scores: bool) -> list[str]:
    weights = [wanted for option in _PREFERS_HIGH if (wanted := getattr(options, option, None)) is not None]
    if has_scores and not weights and network._score_column is not None:
        weights = [network._score_column]
    used = []
    for wanted in (*weights, *_type_columns(options)):
        with suppress(InputError):  # The step that reads the column has the better message.
            used.append(find_column(wanted, network.node_columns, "node"))
    return used


def weigh(
    network: Network, table: Table | None, forbidden: Sequence[int], options: TreeOptions, notes: Notes
) -> Weights:
    """The network already has the table's columns."""
    edges = edge_costs(network, options, notes)
    simple = SimpleGraph(network, edges.values, forbidden)
    penalty = "hub penalty" if options.hub_penalty else ""
    scores, fit, costs = None, None, np.zeros(network.node_count)
    has_node_costs = bool(penalty)
    if isinstance(options, NodeCostOptions) and not (
        isinstance(options, ScoreOptions) and options.has_scores
    ):
        nodes = node_costs(network, options, edges, notes)
        node_cost, measure = nodes.values, " + ".join(filter(None, (edges.words, nodes.words, penalty)))
        costs += nodes.values
        has_node_costs |= bool(nodes.words)
    else:
        assert isinstance(options, ScoreOptions)
        (scores, words), fit = node_scores(network, table, options, notes)
        node_cost, measure = -scores, ", less ".join(filter(None, (words, edges.words, penalty)))
    penalties = options.hub_penalty * np.log(np.maximum(simple.neighbour_counts, 1))
    graph = Graph(simple.u, simple.v, simple.edge_cost, node_cost[simple.nodes] + penalties)
    costs[simple.nodes] += penalties
    if network.suid is not None:
        network.edge_columns.get("interaction")  # Fetched now, so that the result outlives Cytoscape.
    particulars = Particulars(
        network_size=(network.node_count, network.edge_count),
        key_field=key_field(network),
        node_costs=costs if has_node_costs else None,
        edge_costs=edges.values if edges.words else None,
        has_confidences=options.confidence is not None,
        has_interactions="interaction" in network.edge_columns,
        columns=reported_columns(network, table, _used_columns(network, options, scores is not None)),
    )
    return Weights(simple, graph, edges.values, measure, scores, fit, particulars)
