"""What the summaries share: names in order, wrapped lines and tables."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

Answer = Mapping[str, Any]
"""A result as its JSON."""

WIDTH = 100
NAMES_SHOWN = 60

SHARED_WHOLE = {
    True: "Its networks share all of it protein for protein.",
    False: "Its networks do not share all of it protein for protein: paralogs supply different parts.",
    None: "Whether its networks share all of it protein for protein is undecided.",
}
"""By what the extraction of a pattern found."""


def key_of(node: Answer) -> Any:
    """What tells the node from the others of its answer."""
    return node.get("suid", node.get("key", node["name"]))


def ends_of(edge: Answer) -> list[Any]:
    """The keys of its source and its target."""
    return [edge.get(f"{end}_suid", edge.get(f"{end}_key", edge[end])) for end in ("source", "target")]


def labels_of(outcome: Answer, role: str | None = None) -> list[str]:
    nodes = [node for node in outcome["nodes"] if role in (None, node["role"])]
    nodes.sort(key=lambda node: (-node.get("score", 0), node["label"].casefold()))
    return [node["label"] for node in nodes]


def wrapped(line: str) -> str:
    return textwrap.fill(line, WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned to the right, but for the last column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]).rstrip() for row in rows]
