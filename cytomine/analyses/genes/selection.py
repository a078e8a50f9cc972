"""Choose the rows of a table of results: by a cut-off, or the top ones."""

import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from cytomine.analyses.columns import as_numbers
from cytomine.analyses.genes.cutoffs import Rule, rules_of, without_bars
from cytomine.analyses.genes.key_column import Key
from cytomine.analyses.genes.result_columns import (
    ADJUSTED,
    FOLD_CHANGE,
    RAW,
    Order,
    column_like,
    columns_of_kind,
    natural_order,
    sort_keys,
)
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import SteinerOptions
from cytomine.errors import InputError, counted, listing
from cytomine.gaps import is_gap
from cytomine.network import Table
from cytomine.progress import log
from cytomine.solvers.arrays import Floats, Mask

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_ORDERS: dict[str, Order] = {"low": "lowest first", "high": "highest first"}
_USUAL_LEVEL = 0.05
_MOST_ROWS_OF_HITS = 200


class Selection(NamedTuple):
    rows: list[int]
    parameters: dict[str, Any]
    """The choice, with the columns and the order that it came to."""


def has_named_columns(table: Table, options: SteinerOptions) -> bool:
    rules = rules_of(options.cutoff) if options.cutoff is not None else []
    ranked = [_ranked_as_asked(options.rank_by)[0]] if options.rank_by is not None else []
    named = [*(rule.column for rule in rules if rule.column is not None), *ranked]
    return all(column_like(wanted, table.columns) for wanted in named)


def select(table: Table, key: Key, options: SteinerOptions, notes: Notes) -> Selection:
    """The rows that pass and that name a gene. The top ones are taken from those that pass."""
    reader, count = _Reader(table, key), len(key.names)
    rules = [reader.settled(rule) for rule in rules_of(options.cutoff)] if options.cutoff is not None else []
    cutoff = ", ".join(map(str, rules))
    passing = np.ones(count, np.bool_)
    for rule in rules:
        passing &= reader.passing(rule)
        reader.warn_if_idle(rule, notes)
    if not (passed := int(passing.sum())):
        each = "; ".join(map(reader.outcome, rules))
        raise InputError(f"No row of {table.title} passes {cutoff} ({each}). Loosen it, or use --top.")
    rows = [row for row in np.flatnonzero(passing).tolist() if key.names[row]]
    said = [f"{passed:,} of {counted(count, 'row')} of {table.title} pass {cutoff}."] if rules else []
    if rules and len(rows) < passed:
        notes.warn(f"Column {key.column!r} names no gene in {passed - len(rows):,} of the rows that pass.")
    column = order = None
    if options.top is not None:
        column, order = reader.ranking(options.rank_by, notes)
        rows = _top(rows, reader, column, order, options.top, notes)
        among = "them" if rules else f"the {counted(count, 'row')} of {table.title}"
        said.append(f"Took the top {len(rows):,} of {among} by {column!r}, {order}.")
    if not rows:
        raise InputError(f"No chosen row of {table.title} has both a gene and a value. Choose other rows.")
    log.info("%s The genes are those of column %r.", " ".join(said), key.column)
    source = {"rows": count, "passed": passed, "taken": len(rows), "order": order}
    return Selection(rows, {"cutoff": cutoff or None, "rank_by": column, "terminals_from": source})


def warn_if_unfiltered(table: Table, key: Key, notes: Notes) -> None:
    """A short table in which all is significant is taken for a list of hits."""
    titles = table.columns
    tested = columns_of_kind(ADJUSTED, titles) or columns_of_kind(RAW, titles)
    is_whole = len(key.names) > _MOST_ROWS_OF_HITS and bool(tested or columns_of_kind(FOLD_CHANGE, titles))
    with suppress(InputError):
        is_whole |= bool(tested) and not (_Reader(table, key).numbers(tested[0]) <= _USUAL_LEVEL).all()
    if is_whole:
        example = f'--cutoff "{tested[0]}<{_USUAL_LEVEL}"' if tested else "--cutoff"
        notes.warn(
            f"{table.title} looks like a whole table of results, and all its {len(key.names):,} rows were "
            f"taken as terminals. Choose among them with {example} or --top 50."
        )


def _top(rows: list[int], reader: "_Reader", column: str, order: Order, top: int, notes: Notes) -> list[int]:
    """The best row of each of the best genes. Ties go by the size of the fold change, then by name."""
    ranks, names = sort_keys(reader.numbers(column), order), reader.key.names
    changes = np.zeros(len(ranks))
    for title in columns_of_kind(FOLD_CHANGE, reader.table.columns)[:1]:
        with suppress(InputError):
            values = reader.numbers(title)
            changes = np.nan_to_num(sort_keys(values, natural_order(title, values)), nan=np.inf)
    best: dict[tuple[str, ...], int] = {}
    ranked = [row for row in rows if not np.isnan(ranks[row])]
    for row in sorted(ranked, key=lambda row: (ranks[row], changes[row], names[row])):
        best.setdefault(names[row], row)
    chosen = list(best.values())
    if len(chosen) > top and ranks[chosen[top]] == (last := ranks[chosen[top - 1]]):
        notes.warn(
            f"--top {top} cuts through {int((ranks[chosen] == last).sum()):,} genes that tie in {column!r}. "
            f"They were taken {'by the size of their fold change, then ' * bool(changes.any())}by name."
        )
    return chosen[:top]


def _ranked_as_asked(wanted: str) -> tuple[str, Order | None]:
    column, _, end = wanted.rpartition(":")
    if column and end.strip().lower() in _ORDERS:
        return column, _ORDERS[end.strip().lower()]
    column, is_absolute = without_bars(wanted)
    return column, "furthest from 0 first" if is_absolute else None


class _Reader:
    def __init__(self, table: Table, key: Key) -> None:
        self.table, self.key = table, key
        self._titles = listing(map(repr, table.columns), 100) or "none"

    def numbers(self, column: str) -> Floats:
        def describe(row: int) -> str:
            return f"{' /// '.join(self.key.names[row]) or f'row {row + 1:,}'} in {self.table.title}"

        return as_numbers(self.table.columns[column], column, describe)

    def settled(self, rule: Rule) -> Rule:
        if rule.column is not None:
            return rule._replace(column=self._column(rule.column))
        if len(found := columns_of_kind(ADJUSTED, self.table.columns)) != 1:
            example = (found or columns_of_kind(RAW, self.table.columns) or ["COLUMN"])[0]
            raise InputError(
                f"{self.table.title} has {'several columns' if found else 'no usual column'} of adjusted "
                f'p-values. Name one, as in --cutoff "{example}<{rule}". The columns are: {self._titles}.'
            )
        return rule._replace(column=found[0])

    def passing(self, rule: Rule) -> Mask:
        """A row without a value never passes."""
        assert rule.column is not None
        compare = _COMPARISONS[rule.sign]
        if isinstance(rule.value, str):
            word, texts = rule.value.casefold(), self._words(rule.column)
            # `change=none` asks for what would otherwise be a gap.
            return np.array([compare(t, word) and (t == word or not is_gap(t)) for t in texts], np.bool_)
        values = self.numbers(rule.column)
        passes: Mask = compare(np.abs(values) if rule.is_absolute else values, rule.value)
        return passes & ~np.isnan(values)

    def _words(self, column: str) -> list[str]:
        return ["" if cell is None else str(cell).strip().casefold() for cell in self.table.columns[column]]

    def warn_if_idle(self, rule: Rule, notes: Notes) -> None:
        """A misspelled word would let every row pass."""
        if rule.column is not None and isinstance(rule.value, str) and not is_gap(rule.value):
            words = dict.fromkeys(filter(None, self._words(rule.column)))
            if rule.value.casefold() not in words:
                notes.warn(f"No row has {rule.value!r} in column {rule.column!r}, only: {listing(words)}.")

    def outcome(self, rule: Rule) -> str:
        assert rule.column is not None
        if (passed := int(self.passing(rule).sum())) or isinstance(rule.value, str):
            return f"{rule} holds for {passed:,}"
        if np.isnan(values := self.numbers(rule.column)).all():
            return f"{rule.column} has no values"
        return f"{rule.column} runs from {np.nanmin(values):.3g} to {np.nanmax(values):.3g}"

    def ranking(self, wanted: str | None, notes: Notes) -> tuple[str, Order]:
        if wanted is None or wanted in self.table.columns:
            column, order = wanted or self._usual_ranking(), None
        else:
            column, order = _ranked_as_asked(wanted)
            column = self._column(column)
        if order is None:
            order = natural_order(column, values := self.numbers(column))
            could_be_p = not ((values < 0) | (values > 1)).any() and (values < _USUAL_LEVEL).any()
            if order == "highest first" and could_be_p:
                notes.warn(
                    f"Column {column!r} lies between 0 and 1, and its highest values count as the best. "
                    f'If these are p-values, give --rank-by "{column}:low".'
                )
        return column, order

    def _usual_ranking(self) -> str:
        """Raw p-values have fewer ties than adjusted ones."""
        titles = self.table.columns
        others = [title for title in titles if title != self.key.column]
        found = columns_of_kind(RAW, titles) or columns_of_kind(ADJUSTED, titles) or others
        if len(found) != 1:
            raise InputError(
                f"Name the column that ranks the rows of {self.table.title} with --rank-by. "
                f"The columns are: {self._titles}."
            )
        return found[0]

    def _column(self, wanted: str) -> str:
        if column := column_like(wanted, self.table.columns):
            return column
        raise InputError(f"{self.table.title} has no column {wanted!r}. Its columns are: {self._titles}.")
