"""What `cytomine info` prints for a person."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

from cytomine.errors import counted, listing
from cytomine.wording import table

_MOST_LENGTH_ROWS = 12
_LONGEST_BAR = 30

Info = dict[str, Any]


def info_text(info: Info) -> str:
    parts = [_contents(info)]
    if info["diameter"]:
        parts += [_shape(info), _degrees(info), _path_lengths(info["path_lengths"]), _separability(info)]
    return "\n\n".join(part for part in parts if part)


def _contents(info: Info) -> str:
    extras = [
        counted(info[key], noun)
        for key, noun in (("loops", "loop"), ("parallel_edges", "repeat"))
        if info[key]
    ]
    components = f"{info['components']:,}"
    if info["components"] > 1:
        components += f" (the largest has {counted(info['largest_component'], 'node')})"
    symbols, confidence = info["symbol_column"], info["confidence_column"]
    rows = {
        "Network": info["network"],
        "Nodes": f"{info['nodes']:,}"
        + (f" ({info['isolated_nodes']:,} isolated)" if info["isolated_nodes"] else ""),
        "Edges": f"{info['edges']:,}" + (f" (with {' and '.join(extras)})" if extras else ""),
        "Components": components,
        "Terminals": f"{info['terminals']:,}" if info["terminals"] else "",
        "Names like": listing(info["example_names"]),
        "Node columns": listing(info["node_columns"], 200) or "none",
        "Edge columns": listing(info["edge_columns"], 200) or "none",
        "Symbols": symbols and f"{listing(info['example_labels'])} (column {symbols!r})",
        "Confidence": confidence and f"{confidence!r}, which --confidence auto takes",
    }
    return _labelled(rows)


def _shape(info: Info) -> str:
    diameter = _range(info["diameter"]) + (" in the largest component" if info["components"] > 1 else "")
    if (inner := info["diameter_without_leaves"]) and any(row["degree"] == 1 for row in info["degrees"]):
        diameter += f"; {_range(inner)} without the nodes of degree 1"
    hubs = ", ".join(f"{hub['label']} ({hub['degree']:,})" for hub in info["hubs"])
    return _labelled({"Hubs": hubs, "Diameter": diameter})


def _range(bounds: dict[str, int]) -> str:
    lower, upper = bounds["lower"], bounds["upper"]
    return f"{lower:,}" if lower == upper else f"{lower:,} to {upper:,} (not settled)"


def _degrees(info: Info) -> str:
    """In classes that double: 1, 2, 3-4, 5-8."""
    classes = _classes(info["degrees"], "degree", "nodes", lambda d: d and 1 + (d - 1).bit_length())
    mean = sum(row["degree"] * row["nodes"] for row in info["degrees"]) / info["nodes"]
    return _histogram(f"Distinct neighbours (mean {mean:,.1f})", ("Degree", "Nodes"), classes, "{:,}".format)


def _path_lengths(paths: Info) -> str:
    width = math.ceil(len(paths["lengths"]) / _MOST_LENGTH_ROWS)
    classes = _classes(paths["lengths"], "length", "share", lambda length: (length - 1) // width)
    sample = "" if paths["exact"] else f"estimated from a sample of {counted(paths['sources'], 'node')}; "
    title = f"Shortest paths ({sample}mean {paths['mean']:,.2f})"
    return _histogram(title, ("Length", "Pairs"), classes, lambda s: f"{s:.1%}" if s >= 0.001 else "<0.1%")


def _separability(info: Info) -> str:
    keys = ("above_degree", "removed", "largest_component")
    rows = [[f"{row[key]:,}" for key in keys] for row in info["separability"]]
    header = ["Above degree", "Removed", "Largest component"]
    return _titled("Without the hubs", [(*row, "") for row in (header, *rows)]) if rows else ""


def _classes(rows: list[Info], key: str, amount: str, class_of: Callable[[int], int]) -> dict[str, float]:
    """The sum over each class of rows, under the range of its keys."""
    classes = {}
    for _, members in groupby(rows, lambda row: class_of(row[key])):
        group = list(members)
        name = f"{group[0][key]:,}" + (f"-{group[-1][key]:,}" if len(group) > 1 else "")
        classes[name] = sum(row[amount] for row in group)
    return classes


def _histogram(
    title: str, header: Sequence[str], classes: dict[str, float], written: Callable[[float], str]
) -> str:
    most = max(classes.values())
    rows = [
        (name, written(amount), "#" * round(_LONGEST_BAR * amount / most)) for name, amount in classes.items()
    ]
    return _titled(title, [(*header, ""), *rows])


def _titled(title: str, rows: Sequence[Sequence[str]]) -> str:
    """The last column is for bars."""
    return "\n  ".join([title, *table(rows)])


def _labelled(rows: dict[str, str]) -> str:
    return "\n".join(f"{label:<14}{value}" for label, value in rows.items() if value)
