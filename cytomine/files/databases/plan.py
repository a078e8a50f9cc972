"""Which column of a download plays which role, told from its header however that was saved."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from cytomine.files.delimited.cells import is_number
from cytomine.files.delimited.header import Layout, heading_row, layout_below
from cytomine.files.delimited.sample import Sample
from cytomine.files.delimited.vocabulary import plain
from cytomine.files.limits import MOST_TITLE_ROWS

Roles = dict[str, tuple[int, ...]]
"""The column of each role, or its two columns if each end of an edge has one."""

_MOST_LINES_ABOVE = 80
"""BioGRID's first format starts with a description of itself."""
_MOST_RECORDS_ABOVE = 4
"""A line of a title can look like one."""
_MOST_COLUMNS = 200


@dataclass(frozen=True)
class Plan:
    sample: Sample
    layout: Layout
    roles: Roles


def plan_by_header(sample: Sample, patterns: Mapping[str, str], fits: Callable[[Roles], bool]) -> Plan | None:
    """The patterns are of plain headings. In one, `@` stands for the letter or number of an end."""
    records = 0
    for offset, line in islice(sample.text.lines(), _MOST_LINES_ABOVE):
        header = heading_row(sample, offset, line)
        cells = header.cells
        if 1 < len(cells) <= _MOST_COLUMNS and fits(find_roles(cells, patterns)):
            rows = [row for row in sample.rows if row.offset > offset]
            layout = layout_below(sample, header, rows)
            roles = find_roles(layout.header or [], patterns)
            return Plan(sample, layout, roles) if fits(roles) else None
        records += sum(map(is_number, cells)) > 1 or "-" in cells
        if records > _MOST_RECORDS_ABOVE:
            break
    return None


def plan_by_position(
    sample: Sample,
    headings: Sequence[str],
    patterns: Mapping[str, str],
    is_record: Callable[[list[str]], bool],
) -> Plan | None:
    """For a file that has lost its header, as `grep` leaves it, or that has one in other words."""
    first = next(
        (index for index, row in enumerate(sample.rows[:MOST_TITLE_ROWS]) if is_record(row.cells)), None
    )
    if first is None:
        return None
    while first and "-" in sample.rows[first - 1].cells:
        first -= 1  # A record with gaps, and no title.
    rows = sample.rows[first:]
    width = max(len(row.cells) for row in rows)
    header = [*headings, *[""] * width][:width]
    return Plan(sample, Layout(header, None, rows, width), find_roles(header, patterns))


def find_roles(header: Sequence[str], patterns: Mapping[str, str]) -> Roles:
    words = [plain(cell) for cell in header]
    roles = {}
    for role, pattern in patterns.items():
        sides = [pattern.replace("@", end) for end in ("[a1]", "[b2]")] if "@" in pattern else [pattern]
        # R puts an X where the header had a #.
        matchers = [re.compile(f"x?(?:{side})").fullmatch for side in sides]
        found = [next((at for at, word in enumerate(words) if matches(word)), -1) for matches in matchers]
        if min(found) >= 0:
            roles[role] = tuple(found)
    return roles
