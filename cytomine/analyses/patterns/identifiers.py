"""Find a network's identifiers among those of an ortholog file, however each side dresses them."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import compress

from cytomine.analyses.genes.aliased import links_of
from cytomine.analyses.genes.matching import label_columns
from cytomine.conservation.orthologs import as_text, items_of
from cytomine.genes.accessions import ACCESSION, UNIPROT
from cytomine.network import Column, Network

Hits = dict[int, list[int]]
"""For each node that was found: its rows in the file."""

_DRESSED = re.compile(r"[|:. ]|-\d+$")
_PREFIX = re.compile(r"[A-Za-z][\w/ -]*:(?=.)|\d+\.(?=.*[A-Za-z])")  # KEGG's hsa:, STRING's 9606.
_KEGG_TAG = re.compile(r"^(Dmel|CELE)_")
_DATABASE = re.compile(r"[a-z]{2,3}")
_VERSIONED = re.compile(rf"(.+)\.\d{{1,2}}|({UNIPROT})-\d+")
_LEAST_GAIN = 0.05
_FEWEST_NUMBERED = 30


def bare_forms(text: str) -> set[str]:
    """What an identifier holds besides its database, taxon, version and description, in lower case."""
    forms = {text, *text.split()[:1]}
    if "|" in text:
        parts = text.split()[0].split("|")[1:]
        # In dme|emb it is a gene, and in gi|1|emb|CBH40498.1| a database.
        forms |= {part for part in parts if len(parts) == 1 or not _DATABASE.fullmatch(part)}
    forms |= {form[match.end() :] for form in forms if (match := _PREFIX.match(form))}
    forms |= {_KEGG_TAG.sub("", form) for form in forms}
    forms |= {match[1] or match[2] for form in forms if (match := _VERSIONED.fullmatch(form))}
    return {form.casefold() for form in forms - {text, ""}}


class NodeTexts:
    """The identifiers in one node column."""

    def __init__(self, column: str, cells: Column) -> None:
        self.column = column
        self.pairs = [
            (node, text)
            for node, cell in enumerate(cells)
            for item in ((cell,) if isinstance(cell, str) else items_of(cell))
            if (text := as_text(item))
        ]
        self.texts = {text for _, text in self.pairs}
        self.bare = {text: bare_forms(text) for text in filter(_DRESSED.search, self.texts)}

    @cached_property
    def of_node(self) -> dict[int, list[str]]:
        texts: dict[int, list[str]] = {}
        for node, text in self.pairs:
            texts.setdefault(node, []).append(text)
        return texts

    @cached_property
    def is_numbering(self) -> bool:
        """Whether these just count the nodes, from 0 or 1."""
        count = len(self.texts)
        return count >= _FEWEST_NUMBERED and all(str(number) in self.texts for number in range(1, count))


def identifier_columns(network: Network, *, with_keys: bool = False) -> list[NodeTexts]:
    """The columns that may hold what an ortholog file calls the nodes, the likeliest first."""
    columns = [NodeTexts("name", network.names)]
    if with_keys:
        columns.append(NodeTexts("node key", [str(key) for key in network.keys]))
    for name in dict.fromkeys(filter(None, (network._identifier_column, *label_columns(network)))):
        columns.append(NodeTexts(name, network.node_columns[name]))
    for link in links_of(network):
        columns += [NodeTexts(name, cells) for name, cells in link.identifiers(network.node_count)]
    return columns


def sought_in(columns: Iterable[NodeTexts]) -> set[str]:
    sought: set[str] = set()
    for column in columns:
        sought.update(map(str.casefold, column.texts), *column.bare.values())
    return sought


class IdentifierIndex:
    """The rows of a file's identifiers. Files are far larger than networks, so only those sought are kept."""

    def __init__(self, identifiers: Sequence[str], sought: Collection[str]) -> None:
        self._whole: dict[str, list[int]] = {}
        self._bare: dict[str, list[int]] = {}
        rows = range(len(identifiers))
        for row in compress(rows, map(sought.__contains__, map(str.casefold, identifiers))):
            self._whole.setdefault(identifiers[row].casefold(), []).append(row)
        joined = "".join(identifiers)
        if not any(mark in joined for mark in "|:. -"):  # Far quicker than a search in each.
            return
        for row in compress(rows, map(_DRESSED.search, identifiers)):
            for form in bare_forms(identifiers[row]):
                if form in sought:
                    self._bare.setdefault(form, []).append(row)

    def find(self, column: NodeTexts) -> Hits:
        """Ignoring case. Bare forms count only where they are common: Nkx2.1 is no version of Nkx2."""
        if not self._whole and not self._bare:
            return {}
        whole: Hits = {}
        for node, text in column.pairs:
            if rows := self._whole.get(text.casefold()):
                whole[node] = whole[node] + rows if node in whole else rows
        bare: Hits = {}
        for node, text in column.pairs if self._bare or column.bare else ():
            if node not in whole and (rows := self._bare_rows(text, column.bare)):
                bare.setdefault(node, []).extend(rows)
        return whole | bare if len(bare) > _LEAST_GAIN * len(whole) else whole

    def _bare_rows(self, text: str, bare: Mapping[str, set[str]]) -> list[int]:
        rows = list(self._bare.get(text.casefold(), ()))
        for form in bare.get(text, ()):
            rows += self._whole.get(form, ())
            # Only an accession may be undressed on both sides: F52C9.3 and F52C9.8 are two genes.
            if ACCESSION.fullmatch(form):
                rows += self._bare.get(form, ())
        return rows
