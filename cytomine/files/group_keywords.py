"""The groups of the Steiner Package (Betzler 2006).

Table 3.2 has a line with `complex` or `function`, a line with the name, then the genes.
Table 3.6 has `SAGA (complex): YDR448W YDR176W`, and its genes may run on in the next lines.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from cytomine.files.delimited.cells import trimmed
from cytomine.files.delimited.sample import data_lines
from cytomine.files.group_members import lone_members
from cytomine.files.limits import MOST_TITLE_ROWS
from cytomine.files.text import Text, excerpt
from cytomine.genes.groups import GeneGroup, Kind

_PADDING = ' \t,;|"'
_KEYWORD = re.compile(r"(?P<kind>complex|function) ?:?", re.IGNORECASE)
_ONE_LINE = re.compile(
    r"(?P<name>[^\t]*)\t?\( ?(?P<kind>complex|function) ?\)\s?:(?P<genes>.*)", re.IGNORECASE
)


@dataclass
class _Entry:
    offset: int
    kind: Kind
    name: str = ""
    genes: list[str] = field(default_factory=list)


def has_keywords(text: Text) -> bool:
    return any(_opening(*line) for line in islice(_lines(text), MOST_TITLE_ROWS))


def read_keyword_groups(text: Text) -> list[GeneGroup]:
    entries: list[_Entry] = []
    for offset, line in _lines(text):
        if entry := _opening(offset, line):
            entries.append(entry)
        elif not entries:
            remedy = "Start it with # if it is a title, or put complex or function above its group."
            text.warn(f"{excerpt(line)} is above the first group, and was skipped. {remedy}", offset)
        elif not entries[-1].name:
            entries[-1].name = line
        else:
            _refuse_mistyped_opening(text, offset, line)
            entries[-1].genes.append(line)
    for entry in entries:
        if not entry.name:
            raise text.error(f"this {entry.kind} has no name. Put one on the next line.", entry.offset)
    return [GeneGroup(e.name, lone_members(" ".join(e.genes)), kind=e.kind) for e in entries]


def _lines(text: Text) -> Iterator[tuple[int, str]]:
    return ((offset, trimmed([line.strip(_PADDING)], line)[0]) for offset, line in data_lines(text))


def _opening(offset: int, line: str) -> _Entry | None:
    if not (match := _KEYWORD.fullmatch(line) or _ONE_LINE.fullmatch(line)):
        return None
    kind: Kind = "complex" if match["kind"].lower() == "complex" else "function"
    parts = match.groupdict()
    return _Entry(offset, kind, parts.get("name", "").strip(_PADDING), [parts.get("genes", "")])


def _refuse_mistyped_opening(text: Text, offset: int, line: str) -> None:
    """Taken for genes, it would join two groups without a word."""
    if re.search(r"\b(complex(es)?|functions?)\b|\) ?:", line, re.IGNORECASE):
        raise text.error(
            f"{excerpt(line)} is neither genes nor the start of a group. "
            "Write complex or function alone on a line, or 'NAME (complex): GENE GENE'.",
            offset,
        )
