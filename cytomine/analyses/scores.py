"""Turn a column of scores, prizes or p-values into what each node is worth."""

import re

import numpy as np

from cytomine.analyses.columns import as_numbers
from cytomine.analyses.costs import Term
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import LARGEST_COST, ScoreOptions
from cytomine.analyses.values import Values, node_values
from cytomine.errors import InputError, counted, listing, per_cent_at_most
from cytomine.network import Network, Table
from cytomine.regexes import lazy_regex
from cytomine.solvers.arrays import Floats

Fit = dict[str, float]

_NAMES_PVALUES = lazy_regex(r"p|fdr|.*([pq].?val|p.?adj).*", re.IGNORECASE)
_SURELY_NOT_ROUNDED = 1e-12
"""Beside a p-value this small, a 0 is one that underflowed, as edgeR's and DESeq2's do."""


def node_scores(
    network: Network, table: Table | None, options: ScoreOptions, notes: Notes
) -> tuple[Term, Fit | None]:
    """The scores before any hub penalty, and the mixture if they come from one."""
    if options.pvalue is not None and options.fdr is not None:
        scores, fit = _from_pvalues(node_values(network, options.pvalue), table, options.fdr, notes)
        return Term(scores, f"scores from {options.pvalue!r}"), fit
    given = (options.score, options.prize, network._score_column)
    column = next((name for name in given if name is not None), None)
    if column is None:
        present = listing(map(repr, network.node_columns), 100)
        raise InputError(
            "A module needs values on the nodes. Name a node column with --score, --prize, or --pvalue and "
            f"--fdr. {f'The node columns are: {present}.' if present else 'Add one with --node-table.'}"
        )
    values = node_values(network, column)
    values.refuse(
        np.abs(values.numbers) > LARGEST_COST,
        f"A score must be finite, at most {LARGEST_COST:g} in size: correct it, or leave the cell empty.",
    )
    if _NAMES_PVALUES.fullmatch(values.column) and not ((values.numbers < 0) | (values.numbers > 1)).any():
        notes.warn(
            f"Column {values.column!r} looks like p-values, but as scores its highest values count as the "
            "best. For p-values, use --pvalue and --fdr."
        )
    if options.prize is not None:
        values.refuse(values.numbers < 0, "A prize cannot be negative. For either sign, use --score.")
        return Term(np.nan_to_num(values.numbers) + 0.0, f"{column!r} of nodes"), None
    scores = _filled(values.numbers, values, notes, "To give them 0, use --prize.")
    return Term(scores, f"{column!r} of nodes"), None


def _from_pvalues(values: Values, table: Table | None, fdr: float, notes: Notes) -> tuple[Floats, Fit]:
    from cytomine.analyses.mixture import fit_mixture  # Other runs are spared the import.

    # The mixture describes the whole experiment, so it also takes the genes that the network lacks.
    tested = _every_row(table, values.column) if table and values.column in table.columns else values
    p = tested.numbers
    tested.refuse((p < 0) | (p > 1), "A p-value lies between 0 and 1. If these are scores, use --score.")
    least = p[p > 0].min(initial=1)
    tested.refuse(
        (p == 0) & (least > _SURELY_NOT_ROUNDED),
        "A p-value of 0 would score infinity, and one below 5e-324 reads as 0. Save the column without "
        "rounding, or put in the least p-value that the test can give, 1e-323 or more (the least other one "
        f"here is {least:g}).",
    )
    if zeros := int((p == 0).sum()):
        notes.warn(
            f"Column {values.column!r} has {counted(zeros, 'p-value')} of 0, too small to be stored. "
            f"The least other one, {least:g}, stands in."
        )
    mixture = fit_mixture(np.maximum(p[~np.isnan(p)], least))
    if fdr >= mixture.pi_upper:
        notes.warn(
            f"--fdr {fdr:g} lets every node pass, since at most {per_cent_at_most(mixture.pi_upper)} of the "
            "p-values are noise. Give a lower rate, and the p-values of every gene that was tested, not of "
            "the hits alone."
        )
    scores = mixture.scores(np.maximum(values.numbers, least), fdr)
    remedy = "Give the p-values of every gene that was tested."
    return _filled(scores, values, notes, remedy), mixture.to_dict(fdr)


def _every_row(table: Table, column: str) -> Values:
    def describe(row: int) -> str:
        first = next(cells for name, cells in table.columns.items() if name != column)
        return f"{first[row] or 'a row'} in {table.title}"

    return Values(column, "row", describe, as_numbers(table.columns[column], column, describe))


def _filled(scores: Floats, values: Values, notes: Notes, remedy: str) -> Floats:
    """A table of the hits alone would make a hit of every other node, which the user must hear of."""
    remark = f" That scores above 0, so they all count as hits. {remedy}" if np.nanmin(scores) > 0 else ""
    return 0.0 - values.filled(-scores, notes, remark)
