"""Turn a network's columns into the costs of its nodes and edges."""

from typing import NamedTuple

import numpy as np

from cytomine.analyses.notes import Notes
from cytomine.analyses.options import LARGEST_COST, NodeCostOptions, TreeOptions
from cytomine.analyses.values import Values, edge_values, node_values
from cytomine.errors import InputError, counted
from cytomine.network import Network
from cytomine.solvers.arrays import Floats

_BELOW_ONE = float(np.nextafter(1.0, 0.0))


class Term(NamedTuple):
    """One part of the objective."""

    values: Floats
    words: str = ""
    """What it adds up; empty if it plays no part."""


def edge_costs(network: Network, options: TreeOptions, notes: Notes) -> Term:
    """Infinite for an edge that cannot be used."""
    if options.confidence is not None:
        costs = _confidence_costs(edge_values(network, options.confidence), notes)
        return Term(costs, f"-ln({options.confidence}) of edges")
    column = network._cost_column if options.edge_cost is None else options.edge_cost
    if column is None:
        return Term(np.zeros(network.edge_count))
    return Term(_plain_costs(edge_values(network, column), notes), f"{column!r} of edges")


def node_costs(network: Network, options: NodeCostOptions, edges: Term, notes: Notes) -> Term:
    """The costs before any hub penalty."""
    if (column := options.node_cost) is not None:
        return Term(_plain_costs(node_values(network, column), notes), f"{column!r} of nodes")
    if (column := options.node_pvalue) is not None:
        return Term(_pvalue_costs(node_values(network, column), notes), f"-ln(1 - {column}) of nodes")
    if edges.words:
        return Term(np.zeros(network.node_count))
    return Term(np.ones(network.node_count), "1 per node")


def _plain_costs(values: Values, notes: Notes) -> Floats:
    values.refuse(
        values.numbers < 0, "A cost cannot be negative: shift the values, or choose another column."
    )
    values.refuse(
        values.numbers > LARGEST_COST,
        f"A cost must be finite, at most {LARGEST_COST:g}: correct it, or remove that {values.noun}.",
    )
    return values.filled(values.numbers, notes)


def _confidence_costs(values: Values, notes: Notes) -> Floats:
    scores, column = values.numbers, values.column
    rule = "A confidence lies between 0 and 1, or 0 and 1000. If these are costs, use --edge-cost."
    values.refuse((scores < 0) | np.isinf(scores), rule)
    highest = float(np.nanmax(scores, initial=0.0))
    if len(scores) and not highest:
        raise InputError(f"Column {column!r} gives every edge a confidence of 0. Choose another column.")
    scale = 1000 if highest > 2 else 1
    if 2 < highest <= 100:
        notes.warn(
            f"Column {column!r} goes up to {highest:g}, so it is read on a scale of 0 to 1000. "
            "If it has another scale, convert it to probabilities."
        )
    if capped := int((scores > scale).sum()):
        notes.warn(
            f"Column {column!r} is above {scale} for {counted(capped, 'edge')}, which counts as {scale}."
        )
    if unusable := int((scores == 0).sum()):
        notes.warn(f"Left out {counted(unusable, 'edge')} with a confidence of 0 in column {column!r}.")
    with np.errstate(divide="ignore"):
        return values.filled(-np.log(np.minimum(scores / scale, 1.0)), notes)


def _pvalue_costs(values: Values, notes: Notes) -> Floats:
    p = values.numbers
    values.refuse((p < 0) | (p > 1), "A p-value lies between 0 and 1. If these are costs, use --node-cost.")
    costs = -np.log1p(-np.minimum(p, _BELOW_ONE))
    if certain := int((p == 1).sum()):
        notes.warn(
            f"Column {values.column!r} has a p-value of 1 for {counted(certain, 'node')}. That would cost "
            f"infinity, and costs {np.nanmax(costs):.1f} instead, as the largest number below 1 does."
        )
    return values.filled(costs, notes)
