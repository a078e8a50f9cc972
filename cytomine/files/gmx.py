"""A set to a column, below its name: GSEA's GMX, and what people make in a spreadsheet."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest

from cytomine.files.delimited.cells import SPACES, filled, split
from cytomine.files.delimited.sample import Sample, data_lines
from cytomine.files.delimited.vocabulary import end_columns
from cytomine.files.gene_sets import NO_DESCRIPTION
from cytomine.files.gmt import is_declared_gmt, is_gene, may_be_gene
from cytomine.files.group_members import distinct_members
from cytomine.files.text import excerpt
from cytomine.genes.groups import GeneGroup

_DESCRIPTION = re.compile(rf"{NO_DESCRIPTION}|https?:.*|.* .*", re.IGNORECASE)
_LEAST_DISTINCT = 0.9
"""Genes recur in a column of interactions, but hardly in a set."""


def has_sets_in_columns(sample: Sample) -> bool:
    if _is_declared(sample):
        return True
    header, *body = _table(row.cells for row in sample.rows)
    if sample.separator == SPACES or len(body) < 2 or end_columns(header[:2]):
        return False
    columns = [filled([*column]) for column in zip_longest(*body[_is_described(body[0]) :], fillvalue="")]
    names = filled(header)
    if len(names) < 2 or not all(names) or any(columns[len(names) :]):
        return False
    are_sets = any(columns) and all(
        all(column) and _mostly(_is_symbol, column) and len(set(column)) >= _LEAST_DISTINCT * len(column)
        for column in filter(None, columns)
    )
    are_names = not any(map(_is_symbol if is_declared_gmt(sample) else is_gene, names))
    # A line of GMT never starts with an empty cell.
    return are_sets and (are_names or not all(row[0] for row in body))


def read_gmx(sample: Sample) -> list[GeneGroup]:
    text, start = sample.text, sample.rows[0].offset
    below = (split(line, sample.separator) for _, line in data_lines(text, sample.rows[0].end))
    header, *rows = _table([sample.rows[0].cells, *below])
    if not _is_declared(sample):
        text.warn(f"each column was taken as a set, the first named {excerpt(header[0])}.", start)
    is_described = bool(rows) and (
        _is_described(rows[0]) or (_is_declared(sample) and not _mostly(may_be_gene, rows[0]))
    )
    groups = []
    for place, (name, *cells) in enumerate(zip_longest(header, *rows, fillvalue=""), 1):
        members = distinct_members([gene] for gene in cells[is_described:])
        if name:
            groups.append(GeneGroup(name, members, description=cells[0] if is_described else ""))
        elif members:
            error = text.error(f"column {place} has genes but no name. Put one above them.", start)
            groups.append(GeneGroup("unnamed", (), fault=str(error)))
    return groups


def _is_declared(sample: Sample) -> bool:
    return ".gmx" in sample.text.source.title.lower()


def _table(rows: Iterable[list[str]]) -> list[list[str]]:
    """Without the row numbers that R and pandas write, or the NA with which R pads short columns."""
    header, *body = rows
    is_numbered = not header[0] and len(header) > 1 and all(row[0].isdigit() for row in body)
    body = [["" if cell == "NA" else cell for cell in row] for row in body]
    return [row[is_numbered:] or [""] for row in (header, *body)]


def _is_described(row: list[str]) -> bool:
    return all(map(_DESCRIPTION.fullmatch, row))


def _is_symbol(cell: str) -> bool:
    """A column of numbers may as well be counts."""
    return may_be_gene(cell) and not cell.isdigit()


def _mostly(test: Callable[[str], bool], cells: Sequence[str]) -> bool:
    return sum(map(test, cells)) > sum(map(bool, cells)) / 2
