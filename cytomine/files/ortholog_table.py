"""Tables of orthologs: OrthoFinder's, those with a column headed as groups, and two plain columns."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from cytomine.conservation.orthologs import (
    IDENTIFIER,
    SYMBOL,
    Roster,
    TwoColumns,
    groups_in,
    proteins_in,
)
from cytomine.errors import counted
from cytomine.files.delimited.cells import column_of, filled, is_number
from cytomine.files.delimited.grid import Grid
from cytomine.files.delimited.header import Layout
from cytomine.files.delimited.sample import Row, Sample
from cytomine.files.delimited.separator import usual_width
from cytomine.files.delimited.vocabulary import is_header_word, plain
from cytomine.files.id_columns import id_column
from cytomine.files.limits import COLUMNS_JUDGED, MOST_TITLE_ROWS
from cytomine.files.text import excerpt
from cytomine.gaps import is_gap

_ORTHOFINDER_ROW = re.compile(r'[ "]*(?:OG|N\d+\.HOG)\d{7}[ "]*([\t,;|])', re.IGNORECASE)
_KEGG_GROUP = re.compile(r"(ec|ko|rn):\S+", re.IGNORECASE)
# These match headings in lower case, without anything but letters and digits.
_GROUP = re.compile(
    "((ortho|ortholog|orthologue|orthologous|orthology|homology|homolog|gene|protein)?(group|family|cluster)|"
    "h?og|cog|kog|ko|ec|homologene(group)?|hid|dbclass)s?(id|name|key|number)?"
)
_SPECIES = re.compile("(ncbi|common)?(species|organism|taxon|taxonomy|tax|genome)(id|name)?")
_SYMBOL = re.compile("(gene)?symbol|genename|preferredname")
_REMARK = re.compile(
    ".*(type|confidence|score|evalue|identity|identical|coverage|description|bootstrap).*|"
    "(note|comment|remark|status|source|evidence)s?"
)
_REMEDY = (
    "Keep two columns, of proteins and their groups or of pairs of orthologs; or head the column of groups "
    "`group`."
)


def read_ortholog_table(sample: Sample, name: str) -> list[Roster] | TwoColumns:
    first = next((row for row in sample.rows[:MOST_TITLE_ROWS] if _ORTHOFINDER_ROW.match(row.line)), None)
    if first and (match := _ORTHOFINDER_ROW.match(first.line)):
        # The commas between its members would mislead the search for a separator.
        sample = sample.split_at(match[1])
    headings, columns = _headed_columns(sample)
    words = [_plain(heading) for heading in headings]
    group = _group_column(words, columns)
    others = [index for index in range(len(columns)) if index != group]
    if group is not None and words[group] == "hog":
        others = [index for index in others if words[index] not in ("og", "genetreeparentclade")]
    elif words[-1] == "total" and all(map(is_number, columns[-1])):
        raise sample.text.error(
            "counts the genes of each group, and does not name them. Give Orthogroups.tsv."
        )
    elif not first and len(columns) > 2:
        others = [index for index in others if not _REMARK.fullmatch(words[index])]
    if group is not None:
        return _rosters(columns[group], {i: (headings[i], columns[i]) for i in others}, name)
    if len(others) != 2:
        raise sample.text.error(
            f"is not a file of orthologs that cytomine knows: it has {counted(len(columns), 'column')}, "
            f"as in {excerpt(sample.rows[-1].line)}, and none is headed as groups. {_REMEDY}"
        )
    left, right = (columns[index] for index in others)
    if all(is_gap(one) or is_gap(other) for one, other in zip(left, right, strict=True)):
        return []
    return TwoColumns(name, left, right)


def _headed_columns(sample: Sample) -> tuple[list[str], list[Sequence[str]]]:
    """A first row that may be data is kept as data too: as a header it matches no node, and does no harm."""
    rows = _below_titles(sample.rows)
    width = max(len(row.cells) for row in rows) if sample.separator == "\t" else _width(rows)
    header: Row | None = None
    if _is_header(rows[0], rows[1:]):
        header, rows = rows[0], rows[1:]
    elif (
        sample.comments and len(sample.comments[-1].cells) == width and _is_header(sample.comments[-1], rows)
    ):
        header = sample.comments[-1]
    if not rows:
        raise sample.text.error("has a header but no rows. Check that it was saved or filtered as you meant.")
    headings = header.cells if header else []
    if header and len(headings) == width - 1 and _counts_rows(column_of((row.cells for row in rows), 0)):
        headings = ["", *headings]  # R writes nothing above its row names.
    width = max(width, len(headings))
    headings = headings + [""] * (width - len(headings))
    grid = Grid(sample, Layout(None, header, rows, width))
    columns = [id_column(grid, index) for index in range(width)]
    kept = [index for index in range(width) if any(columns[index]) or headings[index]]
    if len(kept) > 2 and not headings[0] and header and _counts_rows(columns[0]):
        del kept[0]
    return [headings[index] for index in kept], [columns[index] for index in kept]


def _below_titles(rows: list[Row]) -> list[Row]:
    width = _width(rows)
    for index, row in enumerate(rows[: min(MOST_TITLE_ROWS, len(rows) - 1)]):
        fits = len(row.cells) == width or _is_header(row, rows[index + 1 :])
        if (fits and len(filled(row.cells)) > 1) or _ORTHOFINDER_ROW.match(row.line):
            return rows[index:]
        if len(filled(row.cells)) > 1 and "\t" in row.line:
            return rows[index:]
    return rows[-1:] if len(rows) <= MOST_TITLE_ROWS and len(filled(rows[-1].cells)) > 1 else rows


def _width(rows: Sequence[Row]) -> int:
    return usual_width([row.cells for row in rows])


def _is_header(row: Row, below: Sequence[Row]) -> bool:
    cells = filled(row.cells)
    if len(cells) < 2 or _ORTHOFINDER_ROW.match(row.line):
        return False
    if below and _ORTHOFINDER_ROW.match(below[0].line) and len(cells) > 2:
        return True
    if below and len(cells) > max(len(other.cells) for other in below) and "\t" not in row.line:
        return False  # A sentence.
    others = [other.cells for other in below if other.cells != row.cells]
    if any(
        _GROUP.fullmatch(_plain(c)) and c not in column_of(others, i)
        for i, c in enumerate(cells[:COLUMNS_JUDGED])
    ):
        return True
    is_wide = max(len(cells), len(filled(others[0])) if others else 0) > 2
    return is_wide and (not cells[0] or any(is_header_word(c) or _REMARK.fullmatch(_plain(c)) for c in cells))


def _counts_rows(cells: Sequence[str]) -> bool:
    return all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells)


def _group_column(words: Sequence[str], columns: Sequence[Sequence[str]]) -> int | None:
    if len(columns) < 2:
        return None
    if headed := [index for index, word in enumerate(words) if _GROUP.fullmatch(word)]:
        # A hierarchical group refines its OG, and the likes of EC may only annotate a group.
        return min(headed, key=lambda index: (words[index] != "hog", "group" not in words[index]))
    for index, cells in enumerate(columns):
        cell = next(filter(None, cells[len(cells) // 2 :]), "")
        if _KEGG_GROUP.fullmatch(cell) or _ORTHOFINDER_ROW.match(cell + "\t"):
            return index
    return 0 if len(words) > 2 and not words[0] and all(words[1:]) else None  # As OrthoFinder 1 has it.


def _rosters(
    group_cells: Sequence[str], others: Mapping[int, tuple[str, Sequence[str]]], name: str
) -> list[Roster]:
    """A column headed as genes holds one kind of identifier; any other holds the proteins of one species."""

    def headed(pattern: re.Pattern[str]) -> list[Sequence[str]]:
        return [cells for heading, cells in others.values() if pattern.fullmatch(_plain(heading))]

    split_groups = {cell: groups_in(cell) for cell in set(group_cells)}
    taxa = headed(_SPECIES)
    symbols = next(iter(headed(_SYMBOL)), [""] * len(group_cells))
    proteins = {i: column for i, column in others.items() if not _SPECIES.fullmatch(_plain(column[0]))}
    rows: dict[str, list[tuple[str, str, str, str]]] = defaultdict(list)
    for index, (heading, cells) in proteins.items():
        kind, species = IDENTIFIER, name
        if len(proteins) > 1 and is_header_word(heading):
            kind = SYMBOL if _SYMBOL.fullmatch(_plain(heading)) else heading
        elif len(proteins) > 1:
            species = heading or f"column {index + 1}"
        each_species = taxa[0] if taxa else [species] * len(cells)
        rows[kind] += (
            (protein, group, taxon, "" if is_gap(symbol) else symbol)
            for cell, groups, taxon, symbol in zip(cells, group_cells, each_species, symbols, strict=True)
            for protein in proteins_in(cell)
            for group in split_groups[groups]
        )
    return [Roster.of(kind, listed) for kind, listed in rows.items()]


def _plain(heading: str) -> str:
    return plain(heading, most=200)  # BioMart's start with the whole name of a species.
