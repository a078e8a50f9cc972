"""Cytoscape's simple interaction format: `source type target...`, or a node on its own."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cytomine.files.delimited.bulk import holds_comment, split_columns
from cytomine.files.delimited.cells import is_comment, split
from cytomine.files.delimited.margins import is_marked_row, warn_of_marked_rows, warn_of_title
from cytomine.files.delimited.numbering import Numbering
from cytomine.files.delimited.pieces import Piece, joined, pack
from cytomine.files.delimited.sample import Sample, is_blank
from cytomine.files.delimited.strips import is_filled, split_strips
from cytomine.files.sif_evidence import count_titles
from cytomine.files.text import excerpt, lines_of
from cytomine.network import LazyColumns, Network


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
    types: list[Piece] = []
    marked = _marked_rows(sample, 0, "".join(block for _, block in text.blocks(0, start))[:start])
    for at, run in text.long_blocks(start):
        strips = split_strips(run, separator, 3)
        if strips and is_filled(strips[2]):
            numbering.add_pieces(strips[0], strips[2])
            types.append(strips[1])
        else:
            for offset, block in text.blocks(at, at + len(run)):
                marked += _marked_rows(sample, offset, block)
                if kinds := _add_edges(sample, offset, block, numbering):
                    types.append(pack(kinds))
    warn_of_marked_rows(text, marked)

    def offset_of(row: int) -> int:
        records = (record for place in text.blocks(start) for record in _records(sample, *place))
        offsets = (record.offset for record in records if record.target is not None)
        return next(islice(offsets, row, None), start)

    return numbering.network(LazyColumns(["interaction"], lambda _: joined(types)), offset_of)


def _marked_rows(sample: Sample, start: int, block: str) -> list[int]:
    lines = lines_of(start, block) if holds_comment(block) else ()
    return [offset for offset, line in lines if is_marked_row(line, sample.separator, 3)]


def _add_edges(sample: Sample, offset: int, block: str, numbering: Numbering) -> list[str]:
    """Returns their types."""
    columns = split_columns(block, sample.separator, 3)
    if columns and all(map(str.strip, columns[2])):
        numbering.add_pieces(pack(columns[0]), pack(columns[2]))
        return columns[1]
    records = list(_records(sample, offset, block))
    for record in records:
        if record.target is None:
            numbering.add_node(record.source)
    edges = [record for record in records if record.target is not None]
    numbering.add_rows([edge.source for edge in edges], [edge.target or "" for edge in edges])
    return [edge.kind for edge in edges]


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
