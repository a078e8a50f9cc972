"""eggNOG-mapper's annotations, which give each protein its groups at several taxonomic levels."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from cytomine.conservation.orthologs import IDENTIFIER, Roster
from cytomine.errors import InputError, listing
from cytomine.files.delimited.cells import split
from cytomine.files.delimited.grid import Grid
from cytomine.files.delimited.header import Layout
from cytomine.files.delimited.sample import Row, Sample
from cytomine.files.delimited.vocabulary import plain
from cytomine.files.id_columns import id_column
from cytomine.files.limits import MOST_TITLE_ROWS
from cytomine.gaps import is_gap

_GROUP = re.compile(r"([^\s,;@]+)@(\d+)(?:\|([^,;]*))?")
_SUBFAMILY = re.compile(r"[A-Za-z]+-\d+\W*")
"""After the bar, version 3 has a part of the group's id, and version 2 the name of the level."""
_HEADING = re.compile(r'([\t,;|])[ "]*eggNOG[_ ]OGs\b', re.IGNORECASE)
_WELL_KNOWN_LEVELS = {
    "1": "root",
    "131567": "cellular organisms",
    "2": "Bacteria",
    "2157": "Archaea",
    "2759": "Eukaryota",
    "33090": "Viridiplantae",
    "33154": "Opisthokonta",
    "4751": "Fungi",
    "33208": "Metazoa",
    "33213": "Bilateria",
    "7742": "Vertebrata",
    "40674": "Mammalia",
}
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class Annotations:
    title: str
    proteins: Sequence[str]
    cells: Sequence[str]
    symbols: Sequence[str]

    @cached_property
    def entries(self) -> dict[str, list[tuple[str, str, str]]]:
        """For each distinct cell: the family, taxid and rest of each group in it."""
        return {cell: _GROUP.findall(cell) for cell in set(self.cells)}

    @cached_property
    def coverage(self) -> dict[str, float]:
        """Of the proteins that have any group, the share that have one at each level."""
        counts = Counter(taxid for cell in self.cells for taxid in {entry[1] for entry in self.entries[cell]})
        grouped = sum(bool(self.entries[cell]) for cell in self.cells)
        return {taxid: count / grouped for taxid, count in counts.items()}


def read_annotations(sample: Sample, title: str) -> Annotations | None:
    """None if the file is of another format."""
    header = None
    for row in (*sample.comments, *sample.rows[:MOST_TITLE_ROWS]):
        if heading := _HEADING.search(row.line):
            sample = sample.split_at(heading[1])
            header = Row(row.offset, row.line, split(row.line, sample.separator))
            break
    start = header.end if header else 0
    rows = [row for row in sample.rows if row.offset >= start]
    headings = list(map(plain, header.cells)) if header else []
    if "eggnogogs" in headings:
        column = headings.index("eggnogogs")
    else:  # Many strip the lines that start with #, and the header with them.
        found = Counter(i for row in rows for i, cell in enumerate(row.cells) if i and _GROUP.match(cell))
        if not found or found.most_common(1)[0][1] < len(rows) / 2:
            return None
        column = found.most_common(1)[0][0]
    if not rows:
        raise sample.text.error("has a header but no rows. Check that eggNOG-mapper finished.")
    width = max(len(headings), *(len(row.cells) for row in rows))
    grid = Grid(sample, Layout(None, header, rows, width))
    query = next((i for i, word in enumerate(headings) if word.startswith("query")), 0)
    proteins, cells = id_column(grid, query), id_column(grid, column)
    symbols: Sequence[str] = [""] * len(proteins)
    if "preferredname" in headings:
        symbols = ["" if is_gap(s) else s for s in id_column(grid, headings.index("preferredname"))]
    annotations = Annotations(title, proteins, cells, symbols)
    if not annotations.coverage:
        raise sample.text.error("gives no protein a group in eggNOG_OGs. Check eggNOG-mapper's run.")
    return annotations


def at_one_level(files: Sequence[Annotations], wanted: str | None, warnings: list[str]) -> tuple[Roster, str]:
    """The groups of all files at the same level, without which they would share none; and that level."""
    names = dict(_WELL_KNOWN_LEVELS)
    groups: dict[str, set[str]] = defaultdict(set)
    for family, taxid, rest in sorted({e for file in files for cell in file.entries.values() for e in cell}):
        groups[taxid].add(_group_id(family, taxid, rest))
        if rest and not _SUBFAMILY.fullmatch(rest):
            names[taxid] = rest.strip()
    shown = {taxid: f"{names[taxid]} ({taxid})" if taxid in names else taxid for taxid in groups}
    coverage = {taxid: min(file.coverage.get(taxid, 0) for file in files) for taxid in groups}
    widest = sorted(groups, key=lambda taxid: (-coverage[taxid], int(taxid)))
    if wanted is None:
        shared = [taxid for taxid in widest if coverage[taxid] >= _NEARLY_ALL * coverage[widest[0]]]
        level = max(shared, key=lambda taxid: len(groups[taxid]))
    else:
        word = str(wanted).strip().casefold()
        spellings = {t: (t, names.get(t, t), shown[t], f"{t}|{names.get(t)}") for t in widest}
        level = next((taxid for taxid in widest if word in map(str.casefold, spellings[taxid])), "")
        if not level:
            raise InputError(
                f"No eggNOG group is at the level {wanted!r}. Give --ortholog-level the taxid or name of "
                f"one of these, the most widely shared first: {listing(map(shown.get, widest), 12)}."
            )
    shares = sorted((file.coverage.get(level, 0), file.title) for file in files)
    if thin := [f"{1 - share:.0%} in {title}" for share, title in shares if share < _NEARLY_ALL]:
        warnings.append(
            f"Annotated proteins have no group at eggNOG level {shown[level]}: {listing(thin, 4)}. "
            f"Choose with --ortholog-level; the most widely shared are {listing(map(shown.get, widest[:4]))}."
        )
    rows = (
        (protein, _group_id(*entry), file.title, symbol)
        for file in files
        for protein, cell, symbol in zip(file.proteins, file.cells, file.symbols, strict=True)
        for entry in file.entries[cell]
        if entry[1] == level
    )
    return Roster.of(IDENTIFIER, rows), shown[level]


def _group_id(family: str, taxid: str, rest: str) -> str:
    return f"{family}@{taxid}|{rest.strip()}" if _SUBFAMILY.fullmatch(rest) else family
