"""Tells the format of one ortholog file by its content, and reads OrthoMCL's and HomoloGene's."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import compress

from cytomine.conservation.orthologs import (
    ENTREZ,
    GI,
    IDENTIFIER,
    SYMBOL,
    Roster,
    TwoColumns,
)
from cytomine.errors import counted
from cytomine.files.delimited.cells import filled, is_number
from cytomine.files.delimited.grid import Grid
from cytomine.files.delimited.header import Layout
from cytomine.files.delimited.sample import Sample, data_lines
from cytomine.files.eggnog import Annotations, read_annotations
from cytomine.files.id_columns import id_column
from cytomine.files.ortholog_table import read_ortholog_table
from cytomine.files.text import Text, excerpt
from cytomine.gaps import is_gap

_GROUP_LINE = re.compile(r'[\s"]*([^\s:",;(]+)(\(\d+ genes, ?\d+ taxa\))? ?:(?![^\s",;])(.*)')
_MEMBER = re.compile(r'[^\s",;]+(?:,\d(?![^\s",;]))?')
_TAXON_AFTER = re.compile(r"(.+)\((.+)\)")


def read_ortholog_file(sample: Sample, name: str) -> list[Roster] | TwoColumns | Annotations:
    if annotations := read_annotations(sample, name):
        return annotations
    lines = [row for row in sample.rows if _GROUP_LINE.match(row.line)]
    if len(lines) >= len(sample.rows) / 2:
        return [Roster.of(IDENTIFIER, _group_lines(sample.text, lines[0].offset, name))]
    rows = [row for row in sample.rows if _is_homologene(filled(row.cells))]
    if len(rows) >= len(sample.rows) / 2:
        return _homologene(Grid(sample, Layout(None, None, rows, 6)))
    return read_ortholog_table(sample, name)


def _group_lines(text: Text, start: int, name: str) -> Iterator[tuple[str, str, str, str]]:
    """OrthoMCL's `group: taxon|id taxon|id`, which OrthoFinder writes without the taxa."""
    skipped = []
    for offset, line in data_lines(text, start):
        match = _GROUP_LINE.match(line)
        if not match:
            skipped.append((offset, line))
            continue
        for member in _MEMBER.findall(match[3]):
            if match[2] and (tagged := _TAXON_AFTER.fullmatch(member)):  # OrthoMCL 1 writes id(taxon).
                yield tagged[1], match[1], tagged[2], ""
            else:
                yield member, match[1], member.partition("|")[0] if member.count("|") == 1 else name, ""
    if skipped:
        offset, line = skipped[0]
        count = counted(len(skipped), "such line")
        text.warn(f"{excerpt(line)} does not start with a group and a colon. Skipped {count}.", offset)


def _is_homologene(cells: list[str]) -> bool:
    """A row of group, taxon, gene id, symbol, protein gi and protein accession."""
    return list(map(is_number, cells)) == [True, True, True, False, True, False]


def _homologene(grid: Grid) -> list[Roster]:
    grid.warn_of_short_rows()
    columns = [id_column(grid, index) for index in range(6)]
    is_grouped = [not is_gap(group) for group in columns[0]]
    groups, taxa, genes, symbols, gis, accessions = (list(compress(cells, is_grouped)) for cells in columns)
    unversioned = [accession.partition(".")[0] for accession in accessions]
    kinds = {ENTREZ: genes, SYMBOL: symbols, "protein accession": unversioned, GI: gis}
    return [Roster(kind, identifiers, groups, taxa, symbols) for kind, identifiers in kinds.items()]
