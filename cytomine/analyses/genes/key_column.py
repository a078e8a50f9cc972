"""Find the column of a table that names a network's nodes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from cytomine.analyses.genes.matching import Match, NameIndex
from cytomine.analyses.genes.repairs import several_in
from cytomine.gaps import is_gap
from cytomine.network import Column, Table
from cytomine.regexes import lazy_regex

_NUMBER = lazy_regex(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)
_FRACTION = lazy_regex(r"-.*|0[.,].*|.*e-\d+|\d+[.,](?!0+$|\d{3}$)\d+", re.IGNORECASE)
_OF_IDENTIFIERS = lazy_regex(r"entrez|ncbi|gene|node|name|symbol|protein|uniprot|ensembl|hgnc|\b(ids?|orf)\b")
_OF_MEASURES = lazy_regex(
    r"\b(counts?|reads|length|size|width|start|end|stop|pos(ition)?|chr(om(osome)?)?|strand|rank|degree|"
    r"score|prize|cost|weight|cluster|module|group|total|n|tax(on)?(id)?|suid)\b"
    r"|\b(number|num|no) (of )?\w+s$"
)
_OF_OTHER_GENES = lazy_regex(r"partner|interactor|neighbou?r|paralog|synonym|alias")
_SAMPLED = 200
_LONGEST_PLACEHOLDER = 4


class Key(NamedTuple):
    column: str
    names: list[tuple[str, ...]]
    """Of each row: one, none, or those of a cell such as `A /// B`."""
    matches: dict[str, Match]
    warnings: tuple[str, ...] = ()

    @property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(chain.from_iterable(self.names)))

    def pairs(self, *, any_case: bool = True) -> list[tuple[int, int, str]]:
        """Rows and nodes, with the name that joins them. A row that fits only in another letter case or by a
        synonym may be about another gene, so it yields to a closer one."""
        pairs = [
            (row, node, name)
            for row, names in enumerate(self.names)
            for name in names
            if (match := self.matches.get(name)) and (any_case or match.is_exact)
            for node in match.nodes
        ]
        if len({node for _, node, _ in pairs}) == len(pairs):
            return pairs
        distances = {
            name: 2 * match.is_synonym + (not match.is_exact) for name, match in self.matches.items()
        }
        closest: dict[int, int] = {}
        for _, node, name in pairs:
            closest[node] = min(closest.get(node, distances[name]), distances[name])
        kept = {(row, node): name for row, node, name in pairs if distances[name] == closest[node]}
        return [(row, node, name) for (row, node), name in kept.items()]


class _Fit(NamedTuple):
    """Of two columns the greater is the key."""

    nodes: float
    rows: int
    holds_names: bool


def find_key(table: Table, index: NameIndex, skipped: Iterable[str | None] = ()) -> Key:
    """The column that names the most nodes; of equals the one that does so in the most rows, then the first.
    If none names any, the likeliest, and a key without rows if none can hold names.

    Once a column fits well, only those headed as identifiers are still loaded.
    """
    best, most, is_settled = Key("", [], {}), _Fit(-1.0, 0, False), False
    of_names: list[str] = []
    for title in table.columns:
        if title in skipped or (is_settled and not _OF_IDENTIFIERS.search(_words(title))):
            continue
        cells = table.columns[title]
        weight, holds_names = _judged(title, cells, index)
        sample = cells[:: max(1, len(cells) // _SAMPLED)]
        if holds_names and len(set(map(str, sample))) > len(sample) / 2:
            of_names.append(title)
        # Beside a column that fits, descriptions and probe ids are not worth reading to their end.
        if not weight or (most.rows > len(cells) / 10 and not read_key(title, sample, index).matches):
            continue
        key = read_key(title, cells, index)
        rows = len(cells) - sum(map(key.matches.keys().isdisjoint, key.names))
        count = min(rows, len({node for match in key.matches.values() for node in match.nodes}))
        if (fit := _Fit(weight * count, rows, holds_names)) > most:
            best, most = key, fit
            exact = sum(match.is_exact and not match.is_synonym for match in key.matches.values())
            is_settled = weight == 1 and exact > min(len(cells), index.node_count) / 2
    if best.matches and of_names and not most.holds_names:
        warning = (
            f"The numbers in column {best.column!r} of {table.title} were taken as the names of nodes, since "
            f"column {of_names[0]!r} fits the network less well. If they are row numbers or values, remove "
            "them and give --aliases."
        )
        return best._replace(warnings=(warning,))
    return best


def read_key(title: str, cells: Column, index: NameIndex) -> Key:
    texts = texts_of(cells, index)
    names: dict[str, tuple[str, ...]] = {"": ()}
    matches: dict[str, Match] = {}
    for text in dict.fromkeys(filter(None, texts)):
        names[text] = (text,)
        if match := index.find(text):
            matches[text] = match
        elif pieces := several_in(text):
            names[text] = tuple(pieces)
            matches.update((piece, match) for piece in pieces if (match := index.find(piece)))
    return Key(title, [names[text] for text in texts], matches)


def texts_of(cells: Column, index: NameIndex) -> list[str]:
    """Empty for a gap. An NA in many rows is R's gap, unless the network has a gene of just that name."""
    texts = ["" if cell is None else str(cell).strip() for cell in cells]
    uses = Counter(text for text in texts if len(text) <= _LONGEST_PLACEHOLDER)
    suspects = (text for text, count in uses.items() if text == "---" or (count > 1 and is_gap(text)))
    gaps = {text for text in suspects if not ((match := index.find(text)) and match.is_exact)}
    return ["" if text in gaps else text for text in texts] if gaps - {""} else texts


def _judged(title: str, cells: Column, index: NameIndex) -> tuple[float, bool]:
    """What each node that the column names counts for, and whether it surely holds names.

    Counts, measurements and row numbers fit Entrez ids by chance, and a gene's partners are genes too.
    """
    sample, words = list(islice(_given(cells), _SAMPLED)), _words(title)
    if sum(_NUMBER.fullmatch(text) is not None for text in sample) < 0.8 * len(sample):
        return 0.5 if _OF_OTHER_GENES.search(words) else 1.0, True
    if not sample or _OF_MEASURES.search(words):
        return 0.0, False
    if sum(_FRACTION.fullmatch(text) is not None for text in sample) > len(sample) / 4:
        return 0.5 if all(map(index.find, sample)) else 0.0, False
    if _OF_IDENTIFIERS.search(words):
        return 1.0, True
    return 0.0 if _counts_rows(cells) and not index.is_numbered else 0.5, False


def _words(title: str) -> str:
    return re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z])", " ", title[:200]).casefold().strip()


def _counts_rows(cells: Column) -> bool:
    """In any order, since the table may have been sorted."""
    numbers = {text.removesuffix(".0") for text in _given(cells)}
    return len(numbers) > 2 and all(str(row) in numbers for row in range(1, len(numbers)))


def _given(cells: Column) -> Iterator[str]:
    return (text for cell in cells if cell is not None and not is_gap(text := str(cell).strip()))
