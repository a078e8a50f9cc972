"""Recognises collections of gene sets (GMT and the like), which are neither a network nor one list."""

import re

from cytomine.files.delimited.cells import filled, is_fraction, is_identifier, is_number, split
from cytomine.files.delimited.sample import Sample
from cytomine.files.foreign import misplaced_gene_sets, starts_as_gmt
from cytomine.regexes import lazy_regex

NO_DESCRIPTION = "|na|n/a"
"""The pattern of what GMT and GMX have for a set without one, in either letter case."""
_EMPTY_OR_ADDRESS = lazy_regex(rf"{NO_DESCRIPTION}|https?://\S+", re.IGNORECASE)


def refuse_gene_sets(sample: Sample) -> None:
    if _has_long_sets(sample):
        raise misplaced_gene_sets(sample.text.path)


def holds_gene_sets(sample: Sample) -> bool:
    """Where a list of genes is expected, even a few short sets are told by their descriptions."""
    if starts_as_gmt(sample.text.head) or _has_long_sets(sample):
        return True
    title = sample.text.source.title.lower()
    if ".gmx" in title or (".gmt" in title and max(len(row.cells) for row in sample.rows) > 2):
        return True
    rows = [cells for row in sample.rows if len(cells := filled(split(row.line, "\t"))) > 1]
    if not rows or min(map(len, rows)) < 3:
        return False
    is_described = all(
        _EMPTY_OR_ADDRESS.fullmatch(row[1]) and not any(map(is_fraction, row[2:50])) for row in rows
    )
    is_titled = all(_is_title(row[0]) for row in rows) or len(set(map(len, rows))) > 1
    return is_described and is_titled


def _is_title(cell: str) -> bool:
    return " " in cell or "_" in cell


def _has_long_sets(sample: Sample) -> bool:
    """Their rows are long and of many lengths, and hold a title and then only names."""
    rows = [filled(row.cells) for row in sample.rows]
    widths = {len(row) for row in rows}
    if sample.separator != "\t" or len(widths) < min(4, max(2, len(rows))) or max(widths) < 10:
        return False
    members = [cell for row in rows for cell in row[2:50]]
    genes = sum(is_identifier(cell) and not is_number(cell) for cell in members)
    titled = sum(_is_title(row[0]) or row[1:2] == [""] for row in rows)
    return genes > 0.9 * len(members) and titled > len(rows) / 2
