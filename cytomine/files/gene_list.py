"""Gene lists: a name per line, names side by side, a table, or one set of a collection."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from cytomine.errors import InputError, counted
from cytomine.files.delimited.cells import (
    SPACES,
    column_of,
    filled,
    is_fraction,
    is_identifier,
    is_number,
    is_numeric,
    split,
)
from cytomine.files.delimited.sample import Sample, data_lines, take_sample
from cytomine.files.delimited.vocabulary import gene_column, is_header_word, is_title
from cytomine.files.gene_sets import holds_gene_sets
from cytomine.files.limits import COLUMNS_JUDGED, MOST_TITLE_ROWS
from cytomine.files.source import FilePath, Part
from cytomine.files.text import Text, opened
from cytomine.genes.lists import GeneList
from cytomine.genes.spelling import without_code
from cytomine.network import Table
from cytomine.regexes import lazy_regex

# A plain list, the commonest kind, is spared the imports for tables and collections.
if TYPE_CHECKING:
    from cytomine.files.delimited.header import Layout
    from cytomine.genes.groups import GeneGroup

_REMARK = re.compile(r"\s#(\s.*)?$")
_PLAIN_WORD = lazy_regex("[A-Za-z][a-z]{5,}|[Aa]lpha|[Bb]eta|[Gg]amma|[Dd]elta|[Kk]appa|acid|ion|cell")
_NAME = re.compile(
    r"""\s*("[^"]*"|[A-Za-z]+\d+(?:,\d(?!\w))+|[^\t,;]*)[^\S\t]*(?:[\t,;]|$)"""  # Yeast has ADE5,7.
)


def read_genes(path: FilePath) -> GeneList:
    """The distinct names in the order of the file, or the table if they are a column of one.

    A line that could be a title or a name is kept: a name that is not in the network gets a warning,
    and a dropped gene would not.
    """
    with opened(path, may_be_gene_sets=True) as text:
        text.content = without_code(text.content).removesuffix("\n") + "\n"
        known = len(text.warnings)
        sample = take_sample(text)
        if groups := _collection(sample):
            return _gene_set(text, groups)
        if layout := _table_layout(sample):
            from cytomine.files.delimited.grid import Grid

            grid = Grid(sample, layout)
            table = Table(text.source.title, grid.columns(range(len(grid.names))))
            return GeneList(table=table, warnings=tuple(text.warnings))
        del text.warnings[known:]  # They are about a table.
        if not (names := list(dict.fromkeys(filter(None, _listed_names(sample))))):
            raise text.error("holds no names. Write one gene on each line.")
        return GeneList(names, warnings=tuple(text.warnings))


def _collection(sample: Sample) -> list[GeneGroup]:
    """The sets, if it has any. Where the path asks for one, it may be a catalogue of any format."""
    is_certain = holds_gene_sets(sample)
    if not is_certain and not sample.text.source.unclaimed:
        return []
    from cytomine.files.gene_groups import groups_in

    try:
        return groups_in(sample.text)
    except InputError:
        if is_certain:
            raise
        return []


def _gene_set(text: Text, groups: list[GeneGroup]) -> GeneList:
    parts = [Part(one.name, counted(len(one.members), "gene"), (one.id,) if one.id else ()) for one in groups]
    is_unchosen = not text.source.unclaimed
    try:
        index = text.source.choose(parts, "gene sets", None)
    except InputError as error:
        hint = "\nTo connect each of them, give the file to cytomine batch with --sets." * is_unchosen
        raise InputError(f"{error}{hint}") from None
    if index is None or not groups[index].members:
        raise text.error("has no gene in that set. Choose another.")
    title = text.source.title if text.source.chosen else f"{text.source.title}#{groups[index].name}"
    names = [member[0] for member in groups[index].members]
    return GeneList(names, warnings=tuple(text.warnings), gene_set=title)


def _table_layout(sample: Sample) -> Layout | None:
    """The layout, if the columns differ in kind, so that only one of them holds the genes."""
    rows = [filled(row.cells) for row in sample.rows]
    is_scored_name = len(rows[0]) == 2 and is_fraction(rows[0][1])
    if sum(len(row) > 1 for row in rows) < max(len(rows) / 2, 1 if is_scored_name else 2):
        return None
    from cytomine.files.delimited.header import find_layout

    layout = find_layout(sample, of_edges=False)
    header, body = layout.header or [], [row.cells for row in layout.rows]
    columns = [cells for at in range(min(layout.width, COLUMNS_JUDGED)) if (cells := column_of(body, at))]
    numeric = [is_numeric(column) for column in columns]
    has_fractions = any(is_fraction(cell) for column in columns for cell in column)
    mixed = any(numeric) and not all(numeric)
    even = all(len(row) == layout.width for row in body)
    starts_with_genes = all(map(is_identifier, columns[0])) if columns else False
    named = gene_column(header) is not None
    if sample.separator in (SPACES, "|"):  # Names hold these too, so it takes more to make a table.
        named = named and gene_column([" ".join(header)]) is None  # `Gene symbol` is one heading.
        scored = any(numeric) and (has_fractions or (mixed and (bool(header) or starts_with_genes)))
        return layout if even and (named or scored) else None
    if named or (header and (any(numeric) or not header[0])) or (any(numeric) and has_fractions):
        return layout
    described = any(sum(map(is_identifier, column)) < len(column) / 2 for column in columns[1:])
    nearly_even = sum(len(row) == layout.width for row in body) >= 0.8 * len(body)
    return layout if nearly_even and (mixed or (described and starts_with_genes)) else None


def _listed_names(sample: Sample) -> Iterable[str]:
    lines = [_REMARK.sub("", line).strip() for _, line in data_lines(sample.text, sample.rows[0].offset)]
    lines = lines[_count_headings(lines) :]
    if sum(map(_is_spaced_list, lines)) > (len(lines) - 1) / 2:
        return [name for line in lines for name in split(line, SPACES)]
    return [name for line in lines for name in _names_on(line)]


def _names_on(line: str) -> list[str]:
    return [split(cell, "\t")[0] for cell in _NAME.findall(line) if cell]


def _count_headings(lines: list[str]) -> int:
    """Titles, and a header such as `Gene symbol` or the `x` that R writes."""
    count = 0
    for index, line in enumerate(lines[:MOST_TITLE_ROWS]):
        names = _names_on(line)
        is_from_r = names == ["x"] and all(len(other) > 1 for other in lines[index + 1 :])
        if is_from_r or (gene_column(names) is not None and _are_header_words(names)):
            return index + 1
        if index == count and is_title(line.strip('\t,;" ')) and index + 1 < len(lines):
            count += 1
        elif len(names) == 1 and " " not in names[0]:
            break
    return count


def _are_header_words(names: list[str]) -> bool:
    return sum(gene_column([name]) is not None or is_header_word(name) for name in names) > len(names) / 2


def _is_spaced_list(line: str) -> bool:
    """`TP53 EGFR` and `Trp53 Egfr` are two names each, but `IRAK Complex` and `Node 1` are one."""
    words = split(line, SPACES)
    if len(words) < 2 or re.search("[\t,;]", line):
        return False
    if line.count('"') > 1 or len(words) > 6:
        return True
    if any(map(is_number, words)) and not all(map(is_number, words)):
        return False
    return sum(_PLAIN_WORD.fullmatch(word) is not None for word in words) < len(words) / 3
