"""Steiner tree instances: SteinLib's and DIMACS's STP, and PACE's `.gr`."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from cytomine.files.delimited.bulk import split_columns
from cytomine.files.delimited.cells import SPACES, is_number
from cytomine.files.text import Text, excerpt, lines_of
from cytomine.network import Column, Network

MOST_NODES = 10_000_000
"""A declared node costs memory even if no line mentions it."""

_FORMS = {
    "e": "E node node cost",
    "a": "A node node cost",
    "t": "T node",
    "tp": "TP node prize",
    "root": "Root node",
    "rootp": "RootP node",
    "nodes": "Nodes count",
    "edges": "Edges count",
    "arcs": "Arcs count",
    "terminals": "Terminals count",
}
_VALUE_COLUMNS = {"t": "score", "tp": "prize"}
_MOST_DIGITS = 18
_SECTIONS_READ = ("graph", "terminals")
_NOTES = frozenset({"optimal", "obstacles", "name", "name:"})
_SECTIONS_THAT_CHANGE_THE_PROBLEM = frozenset({"maximumdegrees", "nodeweights", "presolve"})


@dataclass
class _Instance:
    counts: dict[str, int] = field(default_factory=dict)
    ends: list[int] = field(default_factory=list)
    costs: list[str] = field(default_factory=list)
    arcs: list[int] = field(default_factory=list)
    """The edges that have a direction."""
    terminals: list[int] = field(default_factory=list)
    values: dict[str, dict[int, str]] = field(default_factory=dict)
    terminal_lines: int = 0
    roots: list[int] = field(default_factory=list)
    section: str = ""


class _BadLineError(Exception):
    """What is wrong with a line, to follow its text in a message."""


def read_stp(text: Text) -> Network:
    instance = _parse(text)
    names = [str(number) for number in range(1, instance.counts["nodes"] + 1)]
    ends = np.array(instance.ends, np.int32) - 1
    has_costs = any(instance.costs)
    edge_columns: dict[str, Column] = {"cost": instance.costs} if has_costs else {}
    if 0 < len(instance.arcs) < len(instance.costs):
        edge_columns["directed"] = np.isin(np.arange(len(instance.costs)), instance.arcs).tolist()
    return Network(
        title=text.path.name,
        names=names,
        keys=names,
        sources=ends[0::2].copy(),
        targets=ends[1::2].copy(),
        edge_keys=range(len(instance.costs)),
        node_columns={
            column: [values.get(number, "0") for number in range(1, len(names) + 1)]
            for column, values in instance.values.items()
        },
        edge_columns=edge_columns,
        directed=bool(instance.arcs),
        _root=instance.roots[0] - 1 if len(set(instance.roots)) == 1 else None,
        terminals=tuple(number - 1 for number in dict.fromkeys(instance.terminals)),
        _cost_column="cost" if has_costs else None,
        _score_column=next(iter(instance.values)) if len(instance.values) == 1 else None,
    )


def _parse(text: Text) -> _Instance:
    instance = _Instance()
    for start, block in text.blocks(0):
        if not _read_edge_block(instance, block):
            for offset, line in lines_of(start, block):
                _read_line(text, instance, line, offset)
    _check_counts(text, instance)
    return instance


def _read_edge_block(instance: _Instance, block: str) -> bool:
    """Take a block at once if it is nothing but sound edges with whole costs, as most of a large file is."""
    columns = split_columns(block, SPACES, 4) if instance.section == "graph" else None
    if not columns or set(columns[0]) != {"E"}:
        return False
    _, sources, targets, costs = columns
    words = sources * 2
    words[0::2], words[1::2] = sources, targets
    if not "".join(words + costs).isdecimal() or max(map(len, words)) > _MOST_DIGITS:
        return False
    ends = list(map(int, words))
    if min(ends) < 1 or max(ends) > instance.counts.get("nodes", 0):
        return False
    instance.ends += ends
    instance.costs += costs
    return True


def _read_line(text: Text, instance: _Instance, line: str, offset: int) -> None:
    words = line.partition("#")[0].split()
    if not words:
        return
    keyword = words[0].lower()
    if keyword == "section":
        instance.section = "".join(words[1:]).lower()
        if instance.section in _SECTIONS_THAT_CHANGE_THE_PROBLEM:
            text.warn(f"{excerpt(line)} was ignored, so the answer may not be the instance's.", offset)
    elif keyword in ("end", "eof"):
        instance.section = ""
    elif instance.section in _SECTIONS_READ and keyword not in _NOTES:
        try:
            _read_statement(instance, keyword, words[1:])
        except _BadLineError as error:
            raise text.error(f"{excerpt(line)} {error}", offset) from None


def _read_statement(instance: _Instance, keyword: str, words: list[str]) -> None:
    if keyword in ("e", "a") and len(words) in (2, 3):
        if keyword == "a":
            instance.arcs.append(len(instance.costs))
        instance.ends += _node(instance, words[0]), _node(instance, words[1])
        instance.costs.append(_value(words[2]) if len(words) == 3 else "")
    elif keyword in ("t", "root", "rootp") and len(words) == 1:
        instance.terminals.append(_node(instance, words[0]))
        instance.terminal_lines += keyword == "t"
        if keyword != "t":
            instance.roots.append(instance.terminals[-1])
    elif keyword in _VALUE_COLUMNS and len(words) == 2:
        instance.values.setdefault(_VALUE_COLUMNS[keyword], {})[_node(instance, words[0])] = _value(words[1])
        instance.terminal_lines += 1
    elif keyword in ("nodes", "edges", "arcs", "terminals") and len(words) == 1:
        if keyword in instance.counts:
            raise _BadLineError("repeats a count. Keep one instance in a file.")
        instance.counts[keyword] = _whole(words[0])
        if instance.counts.get("nodes", 0) > MOST_NODES:
            raise _BadLineError(f"is above the limit of {MOST_NODES:,} nodes. Check the count.")
    elif keyword == "aa":
        raise _BadLineError("gives two arcs at once. Give each as 'A node node cost'.")
    elif keyword in _FORMS:
        raise _BadLineError(f"is not of the form '{_FORMS[keyword]}'. Mend the line.")
    else:
        raise _BadLineError("is not a line of STP that cytomine reads. Mend it, or start it with #.")


def _whole(word: str) -> int:
    if not word.isdecimal() or len(word) > _MOST_DIGITS:
        raise _BadLineError(f"has {excerpt(word)} where a whole number belongs. Mend the line.")
    return int(word)


def _node(instance: _Instance, word: str) -> int:
    if "nodes" not in instance.counts:
        raise _BadLineError("comes before the count of nodes. Put 'Nodes count' first in SECTION Graph.")
    number, last = _whole(word), instance.counts["nodes"]
    if not 1 <= number <= last:
        raise _BadLineError(f"names node {number}, but nodes are numbered 1 to {last}. Mend it or the count.")
    return number


def _value(word: str) -> str:
    if not word.isdecimal() and not is_number(word):
        raise _BadLineError(f"has {excerpt(word)} where a number belongs. Mend the line.")
    return word


def _check_counts(text: Text, instance: _Instance) -> None:
    if not instance.counts.get("nodes"):
        raise text.error("declares no nodes. It needs a SECTION Graph with a line 'Nodes count'.")
    # Collections differ on whether a root counts as a terminal.
    terminals = instance.terminal_lines
    links, arcs = len(instance.costs), len(instance.arcs)
    found = {
        "edges": [links - arcs] if "arcs" in instance.counts else [links, links - arcs],
        "arcs": [arcs],
        "terminals": [terminals, terminals + len(instance.roots)],
    }
    for kind, counts in found.items():
        declared = instance.counts.get(kind, counts[0])
        if declared not in counts:
            remedy = "If it was cut short, fetch it again; else mend the count."
            raise text.error(f"declares {declared:,} {kind} but lists {counts[0]:,}. {remedy}")
    if instance.section in _SECTIONS_READ:
        raise text.error("stops inside a section. If it was cut short, fetch it again; else add END.")
