"""Cytoscape's simple interaction format: `source type target...`, or a node on its own."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cytomine.files.bulk import split_columns
from cytomine.files.cells import is_comment, split, trimmed
from cytomine.files.header import warn_of_title
from cytomine.files.numbering import Numbering
from cytomine.files.sample import Sample, is_blank
from cytomine.files.sif_evidence import count_titles
from cytomine.files.text import excerpt, lines_of
from cytomine.network import Network


class _Record(NamedTuple):
    offset: int
    source: str
    kind: str
    target: str | None
    """None for a lone node."""


def read_sif(sample: Sample) -> Network:
    text, separator = sample.text, sample.separator
    titles = count_titles(sample)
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
            for record in records:
                if record.target is None:
                    numbering.add_node(record.source)
            edges = [record for record in records if record.target is not None]
            sources, types = [edge.source for edge in edges], [edge.kind for edge in edges]
            targets = [edge.target or "" for edge in edges]
        numbering.add_rows(sources, targets)
        interactions += map(sys.intern, types)

    def offset_of(row: int) -> int:
        records = (record for place in text.blocks(start) for record in _records(sample, *place))
        offsets = (record.offset for record in records if record.target is not None)
        return next(islice(offsets, row, None), start)

    return numbering.network({"interaction": interactions}, offset_of)


def _records(sample: Sample, start: int, block: str) -> Iterator[_Record]:
    for offset, line in lines_of(start, block):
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
