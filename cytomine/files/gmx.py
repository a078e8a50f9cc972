"""A set to a column, below its name: GSEA's GMX, and what people make in a spreadsheet."""

import re
from itertools import zip_longest

from cytomine.accessions import ACCESSION
from cytomine.files.delimited.cells import SPACES, is_comment, split
from cytomine.files.delimited.sample import Sample, is_blank
from cytomine.files.delimited.vocabulary import end_columns
from cytomine.files.gmt import SYMBOL
from cytomine.files.group_members import distinct_members
from cytomine.files.text import excerpt
from cytomine.gene_groups import GeneGroup

_DESCRIPTION = re.compile(r"|na|n/a|https?:.*|.* .*", re.IGNORECASE)
_LEAST_DISTINCT = 0.9
"""Genes recur in a column of interactions, but hardly in a set."""


def has_sets_in_columns(sample: Sample) -> bool:
    if ".gmx" in sample.text.source.title.lower():
        return True
    header, *body = (row.cells for row in sample.rows)
    if sample.separator == SPACES or len(body) < 2 or end_columns(header[:2]):
        return False
    columns = [_cut(column) for column in zip_longest(*body[_is_described(body[0]) :], fillvalue="")]
    names = _cut(tuple(header))
    if len(names) < 2 or not all(names) or any(columns[len(names) :]):
        return False
    are_sets = all(
        all(column) and _are_genes(column) and len(set(column)) >= _LEAST_DISTINCT * len(column)
        for column in filter(None, columns)
    )
    # A line of GMT never starts with an empty cell.
    return are_sets and (not any(map(_is_gene, names)) or not all(row[0] for row in body))


def read_gmx(sample: Sample) -> list[GeneGroup]:
    text, header = sample.text, sample.rows[0]
    lines = (line for _, line in text.lines(header.end) if not is_blank(line) and not is_comment(line))
    rows = [split(line, sample.separator) for line in lines]
    is_declared = ".gmx" in text.source.title.lower()
    if not is_declared:
        text.warn(
            f"each column was taken as a set, the first named {excerpt(header.cells[0])}.", header.offset
        )
    is_described = bool(rows) and (_is_described(rows[0]) or (is_declared and not _are_genes(rows[0])))
    groups = []
    for place, (name, *cells) in enumerate(zip_longest(header.cells, *rows, fillvalue=""), 1):
        members = distinct_members([gene] for gene in cells[is_described:])
        if name:
            groups.append(GeneGroup(name, members, description=cells[0] if is_described else ""))
        elif members:
            error = text.error(f"column {place} has genes but no name. Put one above them.", header.offset)
            groups.append(GeneGroup("unnamed", (), fault=str(error)))
    return groups


def _cut(cells: tuple[str, ...]) -> tuple[str, ...]:
    """Without the empty cells at the end."""
    return cells[: max((at for at, cell in enumerate(cells, 1) if cell), default=0)]


def _is_described(row: list[str]) -> bool:
    return all(map(_DESCRIPTION.fullmatch, row))


def _is_gene(cell: str) -> bool:
    return bool(SYMBOL.fullmatch(cell) or ACCESSION.fullmatch(cell))


def _are_genes(cells: list[str] | tuple[str, ...]) -> bool:
    return sum(map(_is_gene, cells)) > sum(map(bool, cells)) / 2
