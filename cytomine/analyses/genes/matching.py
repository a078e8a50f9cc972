"""Find the nodes that a user's names mean."""

import math
import re
from collections.abc import Hashable, Sequence
from difflib import get_close_matches
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from cytomine.analyses.genes.aliased import links_of
from cytomine.analyses.genes.repairs import Guess, Trouble, guess, troubled
from cytomine.errors import listing
from cytomine.genes.accessions import SYMBOLS, kind_of
from cytomine.genes.aliases import Standing
from cytomine.network import SYMBOL_COLUMNS, Column, Network, usual_columns

_SYNONYM_COLUMNS = ("KEGG_NODE_LABEL_LIST", "alias")
_LABEL_COLUMNS = (
    "name",
    *SYMBOL_COLUMNS,
    "shared name",
    "query term",
    "stringdb::canonical name",
    "canonicalName",
    "identifiers",
    "XrefId",
    "Ensembl",
    "UniProt",
    "Entrez",
    "Entrez id",
    "Entrez gene id",
    "gene id",
    "KEGG_ID",
    "represents",
    *_SYNONYM_COLUMNS,
)


class Match(NamedTuple):
    column: str
    nodes: list[int]
    is_exact: bool = True
    """In letter case."""
    is_synonym: bool = False
    troubles: tuple[Trouble, ...] = ()
    """What had to be repaired, on either side."""
    spelling: str = ""
    """The name that a repair or a synonym led to."""


class Doubt(NamedTuple):
    """Why a name that may well be in the network was not taken."""

    trouble: Trouble
    meanings: list[str]


class NameIndex:
    """Looks names up in the usual label columns and then among the aliases: exactly first, then ignoring
    case, and last with the repairs that are certain.

    A column is read only when a name is not found in those before it.
    """

    def __init__(self, network: Network) -> None:
        self._network, self._links = network, links_of(network)
        self._columns: list[str | None] = [None, *label_columns(network)]
        self._of_synonyms = usual_columns(_SYNONYM_COLUMNS, network.node_columns)
        self._indexes: dict[tuple[str | None, bool], dict[str, list[int]]] = {}
        self._doubts: dict[str, Doubt | None] = {}
        """Of the names that were not found."""

    def find(self, name: str) -> Match | None:
        name = name.strip()
        if nodes := self._of_names.get(name):
            return Match("name", nodes)
        if name not in self._doubts:
            found = self._in_columns(name) or self._in_aliases(name) or self._repaired(name)
            if isinstance(found, Match):
                return found
            self._doubts[name] = found
        return None

    def find_key_or_name(self, item: Hashable) -> Match | None:
        """A key means its own node alone, even if others have the same name."""
        if (node := self._node_of_key.get(item)) is not None:
            return Match("name", [node])
        is_absent = item is None or (isinstance(item, float) and math.isnan(item))  # And not the gene nan.
        return None if is_absent else self.find(str(item))

    def doubt(self, name: str) -> Doubt | None:
        return None if self.find(name) else self._doubts[name.strip()]

    def _in_columns(self, name: str) -> Match | None:
        for ignore_case, text in ((False, name), (True, name.casefold())):
            for column in self._columns:
                if nodes := self._index(column, ignore_case).get(text):
                    # Such a column holds accessions too, and these are certain.
                    is_synonym = column in self._of_synonyms and kind_of([name]) == SYMBOLS
                    return self._match(column or "name", nodes, not ignore_case, is_synonym)
        return None

    def _in_aliases(self, name: str) -> Match | Doubt | None:
        for ignore_case in (False, True) if self._links else ():
            found = ((link.find(name, self._network, ignore_case=ignore_case), link) for link in self._links)
            if hits := [(hit, link.table.title) for hit, link in found if hit]:
                # The symbol of a gene that the network lacks is not another gene's synonym.
                hit, title = min(hits, key=lambda h: (h[0].standing is Standing.SYNONYM, not h[0].nodes))
                if hit.rivals:
                    return Doubt("shared", hit.rivals)
                is_synonym = hit.standing is Standing.SYNONYM
                return self._match(title, hit.nodes, not ignore_case, is_synonym) if hit.nodes else None
        return None

    def _match(self, column: str, nodes: list[int], is_exact: bool, is_synonym: bool) -> Match:
        spelling = self._network.label(nodes[0]) if is_synonym else ""
        return Match(column, nodes, is_exact, is_synonym, spelling=spelling)

    def _repaired(self, name: str) -> Match | Doubt | None:
        own = guess(name)
        if own is None:
            is_known = any(name.casefold() in index for index in self._troubled)
            return self._among_troubled(name, Guess((), [(name,)])) if is_known else None
        is_damaged = own.troubles[0] in ("date", "rounded")
        doubt = Doubt(own.troubles[0], _meanings(own)) if is_damaged else None
        if len(own.genes) != 1:
            return doubt
        for steps, spelling in enumerate(own.genes[0], 1):
            found = self._in_columns(spelling) or self._in_aliases(spelling)
            if isinstance(found, Match):
                return found._replace(troubles=own.troubles[:steps], spelling=spelling)
            doubt = doubt or found
        return next(filter(None, (self._among_troubled(one, own) for one in own.genes[0])), doubt)

    def _among_troubled(self, spelling: str, own: Guess) -> Match | Doubt | None:
        """The network's side may be the one that needs the repair."""
        fits: dict[tuple[int, ...], Match] = {}
        for index in self._troubled:
            for text, theirs in index.get(spelling.casefold(), ()):
                is_other_organism = own.taxon and theirs.taxon and own.taxon != theirs.taxon
                found = None if is_other_organism else self._in_columns(text) or self._in_aliases(text)
                if not isinstance(found, Match):
                    continue
                if len(theirs.genes) > 1:
                    return Doubt("date", [f"perhaps the network's {text}"])
                is_exact = spelling in theirs.genes[0]
                steps = [one.casefold() for one in theirs.genes[0]].index(spelling.casefold()) + 1
                troubles = tuple(dict.fromkeys(own.troubles + theirs.troubles[:steps]))
                fits[tuple(found.nodes)] = found._replace(is_exact=is_exact, troubles=troubles, spelling=text)
            if len(fits) > 1:
                return Doubt("shared", sorted(match.spelling for match in fits.values()))
            if fits:
                return next(iter(fits.values()))
        return None

    @cached_property
    def _troubled(self) -> list[dict[str, list[tuple[str, Guess]]]]:
        texts = dict.fromkeys(text for column in self._columns for text in self._index(column, False))
        return list(filter(None, [troubled(texts), *(link.troubled for link in self._links)]))

    @cached_property
    def _of_names(self) -> dict[str, list[int]]:
        return self._index(None, False)

    @cached_property
    def _node_of_key(self) -> dict[Hashable, int]:
        return dict(zip(self._network.keys, range(self.node_count), strict=True))

    @property
    def node_count(self) -> int:
        return self._network.node_count

    @cached_property
    def has_numbers(self) -> bool:
        """Whether most names are numbers."""
        return sum(map(str.isdigit, self._network.names)) > self.node_count / 2

    @cached_property
    def is_numbered(self) -> bool:
        """Whether the names count the nodes, as those of a benchmark instance do."""
        return sum(str(n) in self._of_names for n in range(self.node_count + 1)) > self.node_count / 2

    def near(self, name: str) -> list[str]:
        """A few names that hold this one as a word, as `TP53 protein` does, or else that look like it."""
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
            cells = self._network.names if column is None else self._network.node_columns[column]
            index = self._indexes[column, ignore_case] = _nodes_by_text(cells, ignore_case)
        return index


def label_columns(network: Network) -> list[str]:
    """The network's columns among those that usually hold names, best first."""
    return usual_columns(_LABEL_COLUMNS, network.node_columns)


def _nodes_by_text(cells: Column, ignore_case: bool) -> dict[str, list[int]]:
    index: dict[str, list[int]] = {}
    rows, texts = (range(len(cells)), cells) if set(map(type, cells)) <= {str} else _texts(cells)
    stripped = map(str.strip, texts)
    for row, text in zip(rows, map(str.casefold, stripped) if ignore_case else stripped, strict=True):
        if text not in index:
            index[text] = [row]
        elif index[text][-1] != row:
            index[text].append(row)
    index.pop("", None)
    return index


def _texts(cells: Column) -> tuple[Sequence[int], Sequence[str]]:
    """The row and text of each name in cells that may be lists, numbers or absent."""
    rows, texts = [], []
    for row, cell in enumerate(cells):
        for item in cell if isinstance(cell, list | tuple) else (cell,):
            if isinstance(item, str | int):
                rows.append(row)
                texts.append(str(item))
    return rows, texts


def _meanings(guessed: Guess) -> list[str]:
    return ["/".join(gene[:2]) for gene in guessed.genes]
