"""Cytoscape's simple interaction format: `source type target...`, or a node on its own."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cytomine.files.bulk import split_columns
from cytomine.files.cells import (
    SPACES,
    column_of,
    filled,
    is_comment,
    is_number,
    is_numeric,
    split,
    trimmed,
)
from cytomine.files.gene_sets import refuse_gene_sets
from cytomine.files.header import warn_of_title
from cytomine.files.numbering import Numbering
from cytomine.files.sample import Row, Sample, is_blank
from cytomine.files.text import excerpt
from cytomine.files.vocabulary import end_columns, is_header_word, is_interaction_type, is_title
from cytomine.network import Network

_CERTAIN = 2


class _Record(NamedTuple):
    offset: int
    source: str
    kind: str
    target: str | None
    """None for a lone node."""


def is_sif(sample: Sample) -> bool:
    """By content; the extension only settles a doubt, and then with a warning."""
    rows = [filled(row.cells) for row in sample.rows[_count_titles(sample) :]]
    full = [row for row in rows if len(row) > 2]
    if len(full) <= sum(len(row) == 2 for row in rows) / 2 or any(
        _is_header(sample, r) for r in sample.rows[:9]
    ):
        return False
    if any(_is_header(sample, comment) and len(comment.cells) == len(full[0]) for comment in sample.comments):
        return False
    evidence = weigh_middle_column(full)
    named_sif = ".sif" in map(str.casefold, sample.text.path.suffixes)
    if evidence < _CERTAIN:
        refuse_gene_sets(sample)
    if _has_further_columns(full) and not (named_sif and not is_numeric(column_of(full, 3))):
        return False
    has_gaps = not rows[0][0] or sum(not all(row) for row in full) > len(full) / 2
    if has_gaps and evidence < _CERTAIN and not named_sif:
        return False  # Only a table has empty cells, such as the corner above row names.
    if abs(evidence) >= _CERTAIN and not (named_sif and evidence < 0):
        return evidence > 0
    verdict = evidence > 0 or (named_sif and evidence > -_CERTAIN)
    if not (named_sif and evidence > 0):
        reading = "SIF (source, type, target)" if verdict else "an edge list (source, target, more)"
        sample.text.warn(
            f"could be SIF or an edge list, and was read as {reading}. "
            "To choose, add a header that calls two columns source and target."
        )
    return verdict


def weigh_middle_column(rows: list[list[str]]) -> int:
    """Positive if the second column holds interaction types, negative if nodes; 2 or -2 if certainly."""
    rows = [row for row in rows if len(row) > 2 and row[1] and row[2]]
    if not rows:
        return -_CERTAIN
    first, second, third = ([row[index] for row in rows] for index in range(3))
    with_second, with_third = (len(set(first) & set(other)) for other in (second, third))
    if sum(map(is_interaction_type, second)) > len(rows) / 2 and with_second <= with_third:
        return _CERTAIN
    if sum(map(is_interaction_type, third)) > len(rows) / 2:
        return -_CERTAIN
    numeric = [is_numeric(column) for column in (first, second, third)]
    if not with_third and len(set(second) & set(third)) > len(rows) / 4:
        return -_CERTAIN
    if numeric[0] == numeric[2] != numeric[1]:
        return _CERTAIN if with_third else 1 if numeric[0] or len(set(second)) == 1 else 0
    if numeric[2] or any(map(is_number, third)) != any(map(is_number, first)):
        return -_CERTAIN
    if with_third > 4 * with_second:
        return _CERTAIN
    if with_second > 4 * with_third:
        return -_CERTAIN
    types, targets = len(set(second)), len(set(third))
    return (types < targets) - (types > targets)


def read_sif(sample: Sample) -> Network:
    text, separator = sample.text, sample.separator
    titles = _count_titles(sample)
    if titles:
        warn_of_title(sample, sample.rows[0])
    start = sample.rows[titles].offset
    numbering = Numbering(text)
    interactions: list[str] = []
    for offset, block in text.blocks(start):
        columns = split_columns(block, separator, 3)
        if columns and all(map(str.strip, columns[2])):
            sources, types, targets = (trimmed(column, "".join(column)) for column in columns)
        else:
            records = list(_records(sample, offset, block))
            for name in (source for _, source, _, target in records if target is None):
                numbering.add_node(name)
            sources = [source for _, source, _, target in records if target is not None]
            types = [kind for _, _, kind, target in records if target is not None]
            targets = [target for *_, target in records if target is not None]
        numbering.add_rows(sources, targets)
        interactions += map(sys.intern, types)

    def offset_of(row: int) -> int:
        records = (record for place in text.blocks(start) for record in _records(sample, *place))
        return next(
            islice((record.offset for record in records if record.target is not None), row, None), start
        )

    return numbering.network({"interaction": interactions}, offset_of)


def _records(sample: Sample, offset: int, block: str) -> Iterator[_Record]:
    for line in block[:-1].split("\n"):
        cells = [] if is_comment(line) or is_blank(line) else split(line, sample.separator)
        words = [cell for cell in cells if cell]
        if len(words) == 1:
            yield _Record(offset, words[0], "", None)
        elif len(words) > 2:
            yield from (_Record(offset, words[0], words[1], target) for target in words[2:])
        elif len(cells) == 2 == len(words):
            raise sample.text.error(
                f"{excerpt(line)} has two cells. A line of SIF is a source, a type and targets, or a lone "
                "node. Complete it, and separate the cells with tabs if names hold spaces.",
                offset,
            )
        elif words:
            yield _Record(offset, *cells[:3])
        offset += len(line) + 1


def _has_further_columns(rows: list[list[str]]) -> bool:
    """Whether what follows the first target is something else than more targets."""
    fourth = column_of(rows, 3)
    names = {*column_of(rows, 0), *column_of(rows, 2)}
    if is_numeric(fourth):
        return not all(map(str.isdigit, (*names, *fourth))) or (
            len(fourth) == len(rows) and not names & {*fourth}
        )
    return len(fourth) > len(rows) / 2 and not names & {*fourth} and len({len(row) for row in rows}) < 3


def _is_header(sample: Sample, row: Row) -> bool:
    cells = [cell for cell in row.cells[:40] if cell]
    if len(cells) < 2 or not (end_columns(cells) or all(map(is_header_word, cells))):
        return False
    return not is_interaction_type(cells[1]) or not any(sample.recurs(cell, row) for cell in cells[:3])


def _count_titles(sample: Sample) -> int:
    """Leading lines of prose. By SIF's rules they would be lone nodes, or edges between their words."""
    for index, row in enumerate(sample.rows[:-1]):
        cells = filled(row.cells)
        words = cells[:2] if sample.separator == SPACES else cells[:1]
        if sample.separator != SPACES and len(cells) > 2:
            return index
        if not is_title(" ".join(cells)) or any(
            is_interaction_type(w) or sample.recurs(w, row) for w in words
        ):
            return index
    return len(sample.rows) - 1
