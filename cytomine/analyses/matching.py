"""Find the nodes that a user's names mean."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from cytomine.analyses.notes import Notes
from cytomine.errors import InputError, counted, listing
from cytomine.network import SYMBOL_COLUMNS, Column, Network

_LABEL_COLUMNS = (
    "name",
    *SYMBOL_COLUMNS,
    "shared name",
    "query term",
    "stringdb::canonical name",
    "XrefId",
    "Ensembl",
    "represents",
    "KEGG_NODE_LABEL_LIST",
    "alias",
)

_PIECE = re.compile(r'\s*"([^"]*)"\s*(?=[,\n]|$)|([^,\n]+)')
_MOST_PIECES_IN_A_NAME = 4
_MOST_SPELLINGS_TRIED = 3


class Match(NamedTuple):
    column: str
    nodes: list[int]
    is_exact: bool = True


class NameIndex:
    """Looks names up in the usual label columns: exactly first, then ignoring case.

    A column is read only when a name is not found in those before it.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self._columns: list[str | None] = [None, *label_columns(network)]
        self._indexes: dict[tuple[str | None, bool], dict[str, list[int]]] = {}

    def find(self, name: str) -> Match | None:
        for ignore_case, text in ((False, name.strip()), (True, name.strip().casefold())):
            for column in self._columns:
                if nodes := self._index(column, ignore_case).get(text):
                    return Match(column or "name", nodes, not ignore_case)
        return None

    def near(self, name: str) -> list[str]:
        """A few names that hold this one as a word, as `TP53(7157)` does, or else that look like it."""
        wanted = name.strip().casefold()
        spelled = {text.casefold(): text for column in self._columns for text in self._index(column, False)}
        holding = sorted(text for text in spelled if wanted in text and wanted in re.split(r"\W+", text))
        return [spelled[text] for text in holding[:3] or get_close_matches(wanted, spelled, cutoff=0.7)]

    def examples(self) -> str:
        """What the network's names look like, for a message."""
        shown = {
            column or "name": listing(islice(self._index(column, False), 4)) for column in self._columns[:3]
        }
        return "; ".join(f"{names} (column {column!r})" for column, names in shown.items() if names) or "none"

    def _index(self, column: str | None, ignore_case: bool) -> dict[str, list[int]]:
        index = self._indexes.get((column, ignore_case))
        if index is None:
            index = self._indexes[column, ignore_case] = {}
            cells = self._network.names if column is None else self._network.node_columns[column]
            for node, text in _texts(cells):
                nodes = index.setdefault(text.casefold() if ignore_case else text, [])
                if node not in nodes[-1:]:
                    nodes.append(node)
        return index


def label_columns(network: Network) -> list[str]:
    """The network's columns among those that usually hold names, best first."""
    present = sorted(network.node_columns)
    return [name for usual in _LABEL_COLUMNS for name in present if name.casefold() == usual.casefold()]


def _texts(cells: Column) -> Iterator[tuple[int, str]]:
    for row, cell in enumerate(cells):
        for item in cell if isinstance(cell, list | tuple) else (cell,):
            if isinstance(item, str | int) and (text := str(item).strip()):
                yield row, text


def split_names(text: str, network: Network) -> list[str]:
    """Names typed with commas between them. The network settles what else is, or is not, a separator."""
    index = NameIndex(network)
    names: list[str] = []
    pieces = [quoted or plain for quoted, plain in _PIECE.findall(text) if (quoted or plain).strip()]
    at = 0
    while at < len(pieces):
        # A name such as ADE5,7 holds a comma itself.
        ends = range(min(len(pieces), at + _MOST_PIECES_IN_A_NAME), at + 1, -1)
        is_name = index.find(pieces[at])
        end = at + 1 if is_name else next((e for e in ends if index.find(",".join(pieces[at:e]))), at + 1)
        name, at = ",".join(pieces[at:end]).strip(), end
        words = re.split(r"\s*;\s*", name) if ";" in name else name.split()
        is_list = len(pieces) == 1 and not index.find(name) and any(map(index.find, words))
        names += filter(None, words) if is_list else [name]
    return names


class Required(NamedTuple):
    """The nodes that an answer must hold."""

    nodes: list[int]
    columns: tuple[str, ...] = ()
    """The columns in which their names were found, the most used first."""
    is_selection: bool = False


def match_terminals(network: Network, wanted: Sequence[Hashable] | None, notes: Notes) -> Required:
    """The nodes that are wanted, by key or name; by default the network's own terminals."""
    if wanted is None:
        if not network.terminals:
            raise _no_terminals(network)
        return _own(network)
    if not wanted:
        raise InputError("The list of terminals is empty. Name the genes to connect.")
    index = NameIndex(network)
    found, missing = _look_up(network, index, wanted)
    if not found:
        raise InputError(
            f"None of the terminals is in {network.title}. You gave: {listing(missing, 4)}. The network has: "
            f"{index.examples()}. Use the same kind of identifier on both sides."
        )
    if missing:
        verb = "is" if len(missing) == 1 else "are"
        notes.warn(
            f"{len(missing):,} of {counted(len(wanted), 'terminal')} {verb} not in the network: "
            f"{listing(missing, 200)}."
        )
    return _required(found, notes)


def match_roots(network: Network, wanted: Sequence[Hashable] | None, notes: Notes) -> Required:
    """As for terminals, but there may be none, and one that is not found is an error."""
    if wanted is None:
        return _own(network)
    if not wanted:
        raise InputError("The list of roots is empty. Name a node, or ask for none with --unrooted.")
    index = NameIndex(network)
    found, missing = _look_up(network, index, wanted)
    if missing:
        subject = f"root {missing[0]} is" if len(missing) == 1 else f"roots {listing(missing)} are"
        alike = dict.fromkeys(near for name in missing[:_MOST_SPELLINGS_TRIED] for near in index.near(name))
        remedy = (
            f"Did you mean: {listing(alike)}?"
            if alike
            else f"The network has: {index.examples()}. Use the same kind of identifier."
        )
        raise InputError(f"The {subject} not in {network.title}. {remedy}")
    return _required(found, notes)


def _look_up(
    network: Network, index: NameIndex, wanted: Sequence[Hashable]
) -> tuple[dict[Hashable, Match], list[str]]:
    """What was found, and the names that were not."""
    node_of_key = {key: node for node, key in enumerate(network.keys)}
    matches = {
        item: Match("name", [node_of_key[item]]) if item in node_of_key else index.find(str(item))
        for item in wanted
    }
    found = {item: match for item, match in matches.items() if match}
    return found, _in_order(item for item in matches if item not in found)


def _required(found: Mapping[Hashable, Match], notes: Notes) -> Required:
    if repeated := _in_order(item for item, match in found.items() if len(match.nodes) > 1):
        notes.warn(
            f"These names each fit several nodes, all of which are connected: {listing(repeated, 20)}."
        )
    uses = Counter(sorted(match.column for match in found.values()))
    nodes = sorted({node for match in found.values() for node in match.nodes})
    return Required(nodes, tuple(column for column, _ in uses.most_common()))


def _own(network: Network) -> Required:
    nodes = sorted(set(network.terminals))
    return Required(nodes, is_selection=bool(nodes) and network.suid is not None)


def nothing_selected(title: str) -> InputError:
    return InputError(
        f"Nothing is selected in {title}. Select the genes to connect in Cytoscape, "
        "or name them with --terminals."
    )


def _no_terminals(network: Network) -> InputError:
    if network.suid is not None:
        return nothing_selected(network.title)
    return InputError(
        "No terminals were given. Name the genes to connect with --terminals: a file, or names and commas."
    )


def _in_order(items: Iterable[object]) -> list[str]:
    return sorted(map(str, items))
