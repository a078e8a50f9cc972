"""A network's column read as numbers, with what it takes to point at a bad one."""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from cytomine.analyses.columns import as_numbers, find_column
from cytomine.analyses.notes import Notes
from cytomine.errors import InputError, counted, listing
from cytomine.gaps import is_gap
from cytomine.network import Column, Network
from cytomine.solvers.arrays import Floats, Mask

_CELLS_SAMPLED = 1000


class Values(NamedTuple):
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

    def filled(self, costs: Floats, notes: Notes, remark: str = "") -> Floats:
        """The costs that these values give. What has no value takes the worst cost of the others."""
        absent = np.isnan(costs)
        if absent.any():
            worst = int(np.where(np.isfinite(costs), costs, -np.inf).argmax())
            notes.warn(
                f"Column {self.column!r} has no value for {int(absent.sum()):,} of "
                f"{counted(len(costs), self.noun)}. They take the worst value, {self.numbers[worst]:g}."
                + remark
            )
            costs = np.where(absent, costs[worst], costs)
        return costs + 0.0  # Turns -0.0 into 0.0.


def edge_values(network: Network, wanted: str) -> Values:
    def describe(edge: int) -> str:
        return f"the edge {network.label(network.sources[edge])} - {network.label(network.targets[edge])}"

    column = find_column(wanted, network.edge_columns, "edge")
    return _read(network.edge_columns[column], column, "edge", describe)


def usual_confidence(network: Network) -> str:
    """The column that `--confidence auto` means."""
    if (column := "auto" if "auto" in network.edge_columns else network.confidence_column) is not None:
        return column
    numeric = [repr(name) for name, cells in network.edge_columns.items() if _holds_numbers(cells)]
    remedy = f"Name one of its edge columns of numbers: {listing(numeric, 100)}." if numeric else ""
    raise InputError(
        f"{network.title} has none of the usual columns of confidences, such as STRING's combined_score. "
        + (remedy or "It has no edge column of numbers, so leave out --confidence.")
    )


def _holds_numbers(cells: Column) -> bool:
    given = (cell for cell in cells if cell is not None and not is_gap(str(cell)))
    try:
        return len(as_numbers(list(islice(given, _CELLS_SAMPLED)), "", str)) > 0
    except InputError:
        return False


def node_values(network: Network, wanted: str) -> Values:
    column = node_column(network, wanted)
    return _read(network.node_columns[column], column, "node", network.label)


def node_column(network: Network, wanted: str) -> str:
    return find_column(wanted, network.node_columns, "node", "More can be added with --node-table.")


def _read(cells: Column, column: str, noun: str, describe: Callable[[int], str]) -> Values:
    numbers = as_numbers(cells, column, describe)
    if len(numbers) and np.isnan(numbers).all():
        raise InputError(
            f"Column {column!r} has no value for any {noun} of the network. Choose another column."
        )
    return Values(column, noun, describe, numbers)
