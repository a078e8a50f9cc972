"""Ortholog files, whose format is told by their content."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from itertools import compress

from cytomine.conservation.orthologs import (
    ENTREZ,
    GI,
    IDENTIFIER,
    SYMBOL,
    Orthologs,
    Roster,
    TwoColumns,
)
from cytomine.errors import InputError, counted, listing
from cytomine.files.delimited.cells import filled, is_comment, is_number
from cytomine.files.delimited.grid import Grid
from cytomine.files.delimited.header import Layout
from cytomine.files.delimited.sample import Sample, is_blank, take_sample
from cytomine.files.eggnog import Annotations, at_one_level, read_annotations
from cytomine.files.id_columns import id_column
from cytomine.files.ortholog_table import read_ortholog_table
from cytomine.files.source import FilePath
from cytomine.files.text import Text, excerpt, opened
from cytomine.gaps import is_gap

_GROUP_LINE = re.compile(r'[\s"]*([^\s:",;(]+)(\(\d+ genes, ?\d+ taxa\))? ?:(?![^\s",;])(.*)')
_MEMBER = re.compile(r'[^\s",;]+(?:,\d(?![^\s",;]))?')
_TAXON_AFTER = re.compile(r"(.+)\((.+)\)")


def read_orthologs(paths: Sequence[FilePath], level: str | None = None) -> Orthologs:
    """The groups of all these files together. `level` is eggNOG's taxonomic level, by taxid or name."""
    if not paths:
        raise InputError("The list of ortholog files is empty. Name a file.")
    rosters: list[Roster] = []
    unsettled: list[TwoColumns] = []
    annotations: list[Annotations] = []
    warnings: list[str] = []
    names = _short_names(paths)
    for path, name in names.items():
        with opened(path) as text:
            content = _read(take_sample(text), name)
        if isinstance(content, Annotations):
            annotations.append(content)
        elif isinstance(content, TwoColumns):
            unsettled.append(content)
        elif usable := [roster for roster in content if any(roster.identifiers)]:
            rosters += usable
        else:
            raise text.error("gives no protein a group. Check that it was saved or filtered as you meant.")
        warnings += text.warnings
    title = listing(sorted(names.values()), 3)
    if annotations:
        roster, chosen = at_one_level(annotations, level, warnings)
        rosters.append(roster)
        title += f" at eggNOG level {chosen}"
    elif level is not None:
        raise InputError(
            f"--ortholog-level is for eggNOG-mapper annotations, and there are none in {title}. Leave it out."
        )
    return Orthologs(title=title, rosters=rosters, unsettled=unsettled, warnings=tuple(warnings))


def _short_names(paths: Sequence[FilePath]) -> dict[str, str]:
    """Each file once, with its name; or with its path, where organisms' folders hold files of one name."""
    names = {os.fspath(path): os.path.split(path)[1] for path in paths}
    return names if len(set(names.values())) == len(names) else {path: path for path in names}


def _read(sample: Sample, name: str) -> list[Roster] | TwoColumns | Annotations:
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
    for offset, line in text.lines(start):
        if is_blank(line) or is_comment(line):
            continue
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
