"""From the contents of a file to a Network, with word of whatever was odd."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from cytomine.errors import InputError, counted
from cytomine.files.exchange.choosing import Choice, choose
from cytomine.files.exchange.contents import POSITION, Contents
from cytomine.files.exchange.naming import NAME_COLUMNS, are_identifiers, node_keys, node_names
from cytomine.files.source import Source
from cytomine.files.text import excerpt
from cytomine.network import Column, LazyColumns, Network

_BOOKKEEPING = ("SUID", "selected")


def choose_networks(contents: Contents, source: Source) -> Choice:
    source.resume_with(partial(build_network, contents))
    return choose(contents, source)


def build_network(contents: Contents, source: Source, choice: Choice | None = None) -> Network:
    choice = choice or choose_networks(contents, source)
    if not len(choice.nodes):
        raise InputError(f"{source.path} has no nodes. Check that the right network was saved, and whole.")
    _refuse_clashing_ids(contents, source)
    rows = choice.nodes.tolist()
    ids = [contents.node_ids[row] for row in rows]
    columns = contents.nodes.columns(choice.nodes, choice.scopes)
    names = node_names(ids, columns, by_cytoscape=contents.by_cytoscape)
    name_of = dict(zip(rows, names, strict=True))
    source.warnings.extend(f"{source.title} {oddity}" for oddity in _oddities(contents, choice, name_of))
    numbers = np.zeros(len(contents.nodes), np.int32)
    numbers[choice.nodes] = np.arange(len(rows))
    return Network(
        title=source.title,
        names=names,
        keys=node_keys(names, ids),
        sources=numbers[choice.ends[:, 0]],
        targets=numbers[choice.ends[:, 1]],
        edge_keys=range(len(choice.edges)),
        node_columns=_node_columns(contents, columns, names, ids),
        edge_columns=_shown(contents, contents.edges.columns(choice.edges, choice.scopes)),
        directed=contents.directed,
    )


def _shown(contents: Contents, columns: Mapping[str, Column]) -> LazyColumns:
    """Cytoscape hides the columns that start with two underscores. A saved selection is no request."""
    hidden = {n for n in columns if contents.by_cytoscape and (n in _BOOKKEEPING or n.startswith("__"))}
    return LazyColumns((name for name in columns if name not in hidden), columns.__getitem__)


def _node_columns(contents: Contents, columns: LazyColumns, names: list[str], ids: list[str]) -> LazyColumns:
    stored = {name: name for name in _shown(contents, columns) if name not in POSITION.values()}
    for name in NAME_COLUMNS:
        if name in stored and all(
            cell in (own, None) for cell, own in zip(columns[name], names, strict=True)
        ):
            del stored[name]
    stored |= {axis: name for axis, name in POSITION.items() if name in columns and axis not in columns}
    if ids != names and not contents.by_cytoscape and are_identifiers(ids):
        # Names are looked up in a column of aliases.
        stored.setdefault("id" if "alias" in stored else "alias", "")
    return LazyColumns(stored, lambda name: columns[stored[name]] if stored[name] else ids)


def _refuse_clashing_ids(contents: Contents, source: Source) -> None:
    for cells in contents.nodes.cells.values() if contents.repeated else ():
        if cells.name not in (*NAME_COLUMNS, "label"):
            continue
        first: dict[int, Any] = {}
        for row, name in zip(cells.rows, cells.values, strict=True):
            if row in contents.repeated and first.setdefault(row, name) != name:
                raise InputError(
                    f"{source.path} gives the id {excerpt(contents.node_ids[row])} to both "
                    f"{excerpt(str(first[row]))} and {excerpt(str(name))}. Give each node an id of its own."
                )


def _oddities(contents: Contents, choice: Choice, name_of: dict[int, str]) -> Iterator[str]:
    undeclared = {row for row in name_of if not contents.nodes.is_declared[row]}
    collapsed = {row for row, members in contents.members.items() if not name_of.keys() >= set(members.nodes)}
    for rows, message in (
        (undeclared, "has edges to {} that it does not declare, such as {}. They were added."),
        (contents.repeated, "declares {} more than once, such as {}. Each was read as one node."),
        (
            contents.groups - collapsed,
            "has groups ({}, such as {}). Their members were read as ordinary nodes.",
        ),
        (
            collapsed,
            "has collapsed groups ({}, such as {}), whose members were not read. "
            "To include those, expand the groups in Cytoscape and save it again.",
        ),
    ):
        if present := sorted(rows.intersection(name_of)):
            yield message.format(counted(len(present), "node"), excerpt(name_of[present[0]]))
    if choice.is_union and (twins := [name for name, uses in Counter(name_of.values()).items() if uses > 1]):
        yield (
            f"has {counted(len(twins), 'name')} that several nodes bear, such as {excerpt(twins[0])}. "
            "They stay separate nodes, and do not join the networks."
        )
