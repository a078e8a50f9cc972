"""Find the nodes that a user's names mean."""

import re
from collections.abc import Hashable, Iterator
from difflib import get_close_matches
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from cytomine.errors import listing
from cytomine.network import SYMBOL_COLUMNS, SYMBOL_WITH_COMMA, Column, Network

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

    def find_key_or_name(self, item: Hashable) -> Match | None:
        """A key means its own node alone, even if others have the same name."""
        node = self._node_of_key.get(item)
        return self.find(str(item)) if node is None else Match("name", [node])

    @cached_property
    def _node_of_key(self) -> dict[Hashable, int]:
        return {key: node for node, key in enumerate(self._network.keys)}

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


def split_names(text: str, index: NameIndex) -> list[str]:
    """Names typed with commas between them. The network settles what else is, or is not, a separator."""

    def is_name(text: str) -> bool:  # A node table, which is joined later, may hold the symbols.
        return bool(index.find(text) or re.fullmatch(SYMBOL_WITH_COMMA, text.strip()))

    names: list[str] = []
    pieces = [quoted or plain for quoted, plain in _PIECE.findall(text) if (quoted or plain).strip()]
    at = 0
    while at < len(pieces):
        # A name such as ADE5,7 holds a comma itself.
        ends = range(min(len(pieces), at + _MOST_PIECES_IN_A_NAME), at + 1, -1)
        end = next((end for end in (at + 1, *ends) if is_name(",".join(pieces[at:end]))), at + 1)
        name, at = ",".join(pieces[at:end]).strip(), end
        words = re.split(r"\s*;\s*", name) if ";" in name else name.split()
        is_list = len(pieces) == 1 and not index.find(name) and any(map(index.find, words))
        names += filter(None, words) if is_list else [name]
    return names
