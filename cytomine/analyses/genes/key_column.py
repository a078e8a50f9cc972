"""Find the column of a table that names a network's nodes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from cytomine.analyses.columns import is_absent
from cytomine.analyses.genes.matching import Match, NameIndex
from cytomine.analyses.genes.repairs import several_in
from cytomine.network import Column, Table

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)
_FRACTION = re.compile(r"-.*|0[.,].*|.*e-\d+|\d+[.,](?!0+$|\d{3}$)\d+", re.IGNORECASE)
_NAMES_IDENTIFIERS = re.compile(r"entrez|ncbi|gene|node|name|(\b|_)ids?\b", re.IGNORECASE)
_SAMPLED = 200
_FAIR_SHARE = 0.1
_LONGEST_PLACEHOLDER = 4


class Key(NamedTuple):
    column: str
    names: list[tuple[str, ...]]
    """Of each row: one, none, or those of a cell such as `A /// B`."""
    matches: dict[str, Match]

    @property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(name for names in self.names for name in names))


def find_key(table: Table, index: NameIndex, skipped: Iterable[str | None] = ()) -> Key:
    """The column that names the most nodes; of equals the first. If none names any, the likeliest, and a key
    without rows if none can hold names."""
    titles = [title for title in table.columns if title not in skipped]
    weights = {title: _weight(title, table.columns[title], index) for title in titles}
    best, most = Key("", [], {}), -1.0
    for title in sorted(filter(weights.get, titles), key=lambda title: -weights[title]):
        is_settled = most > _FAIR_SHARE * min(index.node_count, len(best.names)) and not index.has_numbers
        if most >= weights[title] * index.node_count or (is_settled and weights[title] < 1):
            break
        key = read_key(title, table.columns[title], index)
        count = weights[title] * len({node for match in key.matches.values() for node in match.nodes})
        if count > most:
            best, most = key, count
        if count >= len(key.names):
            break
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
    suspects = (text for text, count in uses.items() if text == "---" or (count > 1 and is_absent(text)))
    gaps = {text for text in suspects if not ((match := index.find(text)) and match.is_exact)}
    return ["" if text in gaps else text for text in texts] if gaps - {""} else texts


def _weight(title: str, cells: Column, index: NameIndex) -> float:
    """Counts, measurements and row numbers fit Entrez ids by chance."""
    sample = list(islice(_given(cells), _SAMPLED))
    if not sample:
        return 0.0
    if sum(_NUMBER.fullmatch(text) is not None for text in sample) < 0.8 * len(sample):
        return 1.0
    if sum(_FRACTION.fullmatch(text) is not None for text in sample) > len(sample) / 4:
        return 0.5 if all(map(index.find, sample)) else 0.0
    if _NAMES_IDENTIFIERS.search(title):
        return 1.0
    numbers = [text.removesuffix(".0") for text in sample]
    counts_rows = len(numbers) > 2 and any(
        numbers == [str(row + start) for row in range(len(numbers))] for start in (0, 1)
    )
    return 0.0 if counts_rows and not index.is_numbered else 0.5


def _given(cells: Column) -> Iterator[str]:
    return (text for cell in cells if cell is not None and not is_absent(text := str(cell).strip()))
