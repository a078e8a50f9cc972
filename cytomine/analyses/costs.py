"""Turn a network's columns into the costs of its nodes and edges."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cytomine.analyses.columns import as_numbers, find_column
from cytomine.analyses.joining import join_table
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import LARGEST_COST, CostOptions
from cytomine.errors import InputError, counted
from cytomine.network import Column, Network, Table
from cytomine.solvers.arrays import Floats, Mask

_BELOW_ONE = float(np.nextafter(1.0, 0.0))


class _Values(NamedTuple):
    """A column read as numbers, with what it takes to point at a bad one."""

    column: str
    noun: str
    describe: Callable[[int], str]
    numbers: Floats

    def refuse(self, bad: Mask, rule: str) -> None:
        if bad.any():
            row, count = int(bad.argmax()), int(bad.sum())
            others = f" (and the like for {counted(count - 1, f'other {self.noun}')})" if count > 1 else ""
            raise InputError(
                f"Column {self.column!r} holds {self.numbers[row]:g} for {self.describe(row)}{others}. {rule}"
            )


def with_table(network: Network, table: Table, options: CostOptions, notes: Notes) -> Network:
    """The network with the table's columns; of repeated rows, the cheapest."""
    column = options.node_pvalue if options.node_cost is None else options.node_cost
    if column is not None:
        column = find_column(column, dict.fromkeys([*table.columns, *network.node_columns]), "node")
    return join_table(network, table, column if column in table.columns else None, notes)


def edge_costs(network: Network, options: CostOptions, notes: Notes) -> Floats:
    """Infinite for an edge that cannot be used."""
    if options.confidence is not None:
        return _confidence_costs(_edge_values(network, options.confidence), notes)
    column = network.cost_column if options.edge_cost is None else options.edge_cost
    if column is None:
        return np.zeros(network.edge_count)
    return _plain_costs(_edge_values(network, column), notes)


def node_costs(network: Network, options: CostOptions, notes: Notes) -> Floats:
    """The costs before any hub penalty."""
    if options.node_cost is not None:
        return _plain_costs(_node_values(network, options.node_cost), notes)
    if options.node_pvalue is not None:
        return _pvalue_costs(_node_values(network, options.node_pvalue), notes)
    return np.full(network.node_count, 0.0 if _edges_cost(network, options) else 1.0)


def measure(network: Network, options: CostOptions) -> str:
    """What a tree's cost adds up, in words."""
    parts = []
    if options.confidence is not None:
        parts.append(f"-ln({options.confidence}) of edges")
    elif _edges_cost(network, options):
        parts.append(f"{options.edge_cost or network.cost_column!r} of edges")
    if options.node_cost is not None:
        parts.append(f"{options.node_cost!r} of nodes")
    elif options.node_pvalue is not None:
        parts.append(f"-ln(1 - {options.node_pvalue}) of nodes")
    return " + ".join((parts or ["1 per node"]) + ["hub penalty"] * (options.hub_penalty > 0))


def _edges_cost(network: Network, options: CostOptions) -> bool:
    return (options.edge_cost, options.confidence, network.cost_column) != (None, None, None)


def _edge_values(network: Network, wanted: str) -> _Values:
    def describe(edge: int) -> str:
        return f"the edge {network.label(network.sources[edge])} - {network.label(network.targets[edge])}"

    column = find_column(wanted, network.edge_columns, "edge")
    return _read(network.edge_columns[column], column, "edge", describe)


def _node_values(network: Network, wanted: str) -> _Values:
    column = find_column(wanted, network.node_columns, "node", "More can be added with --node-table.")
    return _read(network.node_columns[column], column, "node", network.label)


def _read(cells: Column, column: str, noun: str, describe: Callable[[int], str]) -> _Values:
    numbers = as_numbers(cells, column, describe)
    if len(numbers) and np.isnan(numbers).all():
        raise InputError(
            f"Column {column!r} has no value for any {noun} of the network. Choose another column."
        )
    return _Values(column, noun, describe, numbers)


def _plain_costs(values: _Values, notes: Notes) -> Floats:
    values.refuse(
        values.numbers < 0, "A cost cannot be negative: shift the values, or choose another column."
    )
    values.refuse(
        values.numbers > LARGEST_COST,
        f"A cost must be finite, at most {LARGEST_COST:g}: correct it, or remove that {values.noun}.",
    )
    return _filled(values.numbers, values, notes)


def _confidence_costs(values: _Values, notes: Notes) -> Floats:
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
        return _filled(-np.log(np.minimum(scores / scale, 1.0)), values, notes)


def _pvalue_costs(values: _Values, notes: Notes) -> Floats:
    p = values.numbers
    values.refuse((p < 0) | (p > 1), "A p-value lies between 0 and 1. If these are costs, use --node-cost.")
    costs = -np.log1p(-np.minimum(p, _BELOW_ONE))
    if certain := int((p == 1).sum()):
        notes.warn(
            f"Column {values.column!r} has a p-value of 1 for {counted(certain, 'node')}. That would cost "
            f"infinity, and costs {np.nanmax(costs):.1f} instead, as the largest number below 1 does."
        )
    return _filled(costs, values, notes)


def _filled(costs: Floats, values: _Values, notes: Notes) -> Floats:
    """What has no value takes the worst cost of the others."""
    absent = np.isnan(costs)
    if absent.any():
        worst = int(np.where(np.isfinite(costs), costs, -1.0).argmax())
        notes.warn(
            f"Column {values.column!r} has no value for {int(absent.sum()):,} of "
            f"{counted(len(costs), values.noun)}. They take the worst value, {values.numbers[worst]:g}."
        )
        costs = np.where(absent, costs[worst], costs)
    return costs + 0.0  # Turns -0.0 into 0.0.
