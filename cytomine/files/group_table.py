"""Tables of groups: a row for each group, as in CORUM, or a row for each of a group's genes."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, repeat

from cytomine.errors import counted
from cytomine.files.delimited.cells import filled, is_numeric
from cytomine.files.delimited.grid import Grid
from cytomine.files.delimited.header import Layout, layout_below
from cytomine.files.delimited.margins import warn_of_title
from cytomine.files.delimited.sample import Row, Sample
from cytomine.files.gmt import IF_IN_COLUMNS
from cytomine.files.group_columns import GroupColumns, group_columns
from cytomine.files.group_members import aligned_members, is_given, lone_members
from cytomine.files.text import Text, excerpt
from cytomine.genes.groups import GeneGroup, Kind, Member
from cytomine.genes.spelling import folded

_KINDS: dict[str, Kind] = {"complex": "complex", "function": "function"}
_GROUP_LIKE = re.compile(r"[^,;|]*[a-z]{3}[^,;|]* .*|.* [a-z]{4}.*|GO:\d+|CPX-\d+|R-[A-Z]{3}-\d+")
"""Words, or the accession of a term, complex or pathway."""


def read_group_table(sample: Sample, header: Row) -> list[GeneGroup]:
    layout = layout_below(sample, header, [row for row in sample.rows if row.offset > header.offset])
    columns = group_columns(layout.header or [])
    assert columns is not None  # Aligning the header with its rows keeps its words.
    return _groups(sample.text, Grid(sample, layout), columns)


def read_pairs(sample: Sample) -> list[GeneGroup]:
    """Two columns without a header."""
    first = next(index for index, row in enumerate(sample.rows) if len(filled(row.cells)) > 1)
    if first:
        warn_of_title(sample, sample.rows[0])
    grid = Grid(sample, Layout(None, None, sample.rows[first:], 2))
    name = _column_of_groups([list(_cells(grid, index)) for index in (0, 1)])
    if name is None:
        raise sample.text.error(
            f"{excerpt(sample.rows[first].line)} does not show which column is the group and which the "
            f"gene. Put a header above it, with the words group and gene. {IF_IN_COLUMNS}",
            sample.rows[first].offset,
        )
    return _groups(sample.text, grid, GroupColumns(name, [1 - name]))


def _column_of_groups(columns: list[list[str]]) -> int | None:
    """Groups are named in words, stand beside lists, or recur while genes do not."""
    if any(is_numeric(column) and not "".join(column).isdigit() for column in columns):
        return None  # Measurements.
    half = len(columns[0]) / 2
    has_words = [sum(bool(_GROUP_LIKE.fullmatch(cell[:200])) for cell in c) > half for c in columns]
    has_lists = [sum(len(lone_members(cell)) > 1 for cell in column) > half for column in columns]
    counts = [len(set(column)) for column in columns]
    recurs = [count <= 0.75 * other and other == len(columns[0]) for count, other in (counts, counts[::-1])]
    for evidence in (has_words, has_lists[::-1], recurs):
        if sum(evidence) == 1:
            return evidence.index(True)
    return None


def _groups(text: Text, grid: Grid, columns: GroupColumns) -> list[GeneGroup]:
    grid.warn_of_short_rows()
    members: dict[tuple[str, ...], list[Member]] = defaultdict(list)
    unaligned = []
    wanted = (columns.name, columns.id, columns.organism, columns.kind, *columns.members)
    for row, cells in enumerate(zip(*(_cells(grid, index) for index in wanted), strict=False)):
        group, lists = cells[:4], cells[4:]
        if not any(group[:2]):
            raise text.error("this row names no group. Fill in the group on every row.", grid.offset_of(row))
        if (found := aligned_members(lists)) is None:
            found = lone_members(" ".join(lists))
            unaligned.append(row)
        members[group] += found
    if unaligned:
        text.warn(
            f"the lists of subunits differ in length ({counted(len(unaligned), 'such row')}), "
            "so each of their identifiers is matched on its own.",
            grid.offset_of(unaligned[0]),
        )
    return _merged(members, columns.usual_kind)


def _merged(members: dict[tuple[str, ...], list[Member]], usual_kind: Kind | None) -> list[GeneGroup]:
    """Rows that spell a group in another letter case, or with a full stop, are of one group."""
    spellings: dict[tuple[str, ...], list[tuple[str, ...]]] = defaultdict(list)
    for cells in members:
        spellings[tuple(map(folded, cells))].append(cells)
    groups = []
    for alike in spellings.values():
        name, group_id, organism, kind = min(alike)
        groups.append(
            GeneGroup(
                name or group_id,
                tuple(dict.fromkeys(member for cells in alike for member in members[cells])),
                group_id if is_given(group_id) else None,
                organism if is_given(organism) else None,
                _KINDS.get(kind.lower(), usual_kind),
            )
        )
    return groups


def _cells(grid: Grid, index: int | None) -> Iterable[str]:
    return repeat("") if index is None else chain.from_iterable(grid.blocks(index))
