"""What ortholog files say, before it is matched to any network."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cytomine.errors import InputError
from cytomine.gaps import GENE_LIKE_GAPS, is_gap

IDENTIFIER = "identifier"
SYMBOL = "gene symbol"
ENTREZ = "Entrez gene id"
GI = "protein gi"
NODE_KEY = "node key"

_FLOAT = re.compile(r"-?\d{1,15}\.0+|\d(\.\d{1,15})?[eE]\+[01]?\d")
_LIST_MARK = re.compile(r"[,;|\s\[]")


class Roster(NamedTuple):
    """Proteins known by one kind of identifier, in a row for each of a protein's groups."""

    kind: str
    identifiers: Sequence[str]
    groups: Sequence[str]
    species: Sequence[str]
    symbols: Sequence[str]
    """Empty where the file gives none."""

    @classmethod
    def of(cls, kind: str, rows: Iterable[tuple[str, str, str, str]]) -> Roster:
        """From rows of an identifier, a group, a species and a symbol."""
        return cls(kind, *(tuple(zip(*rows, strict=True)) or ((), (), (), ())))


class TwoColumns(NamedTuple):
    """Proteins and groups in either order, or pairs of orthologs: only the networks' names can tell."""

    title: str
    left: Sequence[str]
    right: Sequence[str]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Orthologs:
    """Which proteins are in which ortholog groups."""

    title: str
    """Where it came from, in words."""
    rosters: Sequence[Roster] = ()
    unsettled: Sequence[TwoColumns] = ()
    warnings: tuple[str, ...] = ()

    @classmethod
    def from_mapping(cls, groups: Mapping[Any, object]) -> Orthologs:
        """From each protein's name or node key to its group, or to a collection of groups."""
        rows = [
            (as_text(protein), group, "", "")
            for protein, cell in groups.items()
            for group in map(as_text, items_of(cell))
            if not is_gap(group)
        ]
        if not rows:
            raise InputError("The mapping of orthologs gives no protein a group. Use {protein: group}.")
        return cls(title="the mapping of orthologs", rosters=[Roster.of(NODE_KEY, rows)])

    def __repr__(self) -> str:
        return f"<Orthologs from {self.title}>"


def as_text(cell: object) -> str:
    """A table with gaps turns the identifier 12 into 12.0, and R writes 100000 as 1e+05."""
    if cell is None:
        return ""
    text = str(cell).strip()
    if not text.isascii() and text.isdecimal():
        return unicodedata.normalize("NFKC", text)
    is_whole = (text[-1:] == "0" or "+" in text) and _FLOAT.fullmatch(text) and float(text).is_integer()
    return str(int(float(text))) if is_whole else text


def _is_protein(text: str) -> bool:
    return not is_gap(text) or text.casefold() in GENE_LIKE_GAPS


def items_of(cell: object) -> Iterable[object]:
    return (cell,) if isinstance(cell, str | bytes) or not isinstance(cell, Iterable) else cell


def groups_in(cell: object) -> list[str]:
    """The groups in a cell: one, a list, or several in one text."""
    items = _listed(_unbracketed(cell), bars="@" not in cell) if isinstance(cell, str) else items_of(cell)
    return [text for text in dict.fromkeys(map(as_text, items)) if not is_gap(text)]


def proteins_in(cell: str) -> list[str]:
    """The proteins in a cell. Bars belong to identifiers, as in sp|P04637|P53_HUMAN."""
    if not _LIST_MARK.search(cell):
        return [as_text(cell)] if _is_protein(cell) else []
    proteins: list[str] = []
    for piece in _unbracketed(cell).split(", "):
        parts = list(_listed(piece, bars=False))
        # ADE5,7 is one gene.
        is_name = len(parts) == 2 and len(parts[1]) == 1 and parts[1].isdigit() and not parts[0].isdigit()
        proteins += [piece.strip()] if is_name else map(as_text, parts)
    return list(filter(_is_protein, proteins))


def _unbracketed(text: str) -> str:
    """The items of a Python or JSON list that was written to a table."""
    text = text.strip()
    return re.sub("['\"]", "", text[1:-1]) if text[:1] == "[" and text[-1:] == "]" else text


def _listed(text: str, *, bars: bool) -> Iterator[str]:
    """Commas and spaces divide identifiers, but not a phrase such as `heat shock protein 70, putative`."""
    for part in re.split("[;|\n]" if bars else "[;\n]", text):
        pieces = [piece.split() for piece in part.split(",")]
        if all(len(words) < 2 or all(re.search(r"\d", word) for word in words) for words in pieces):
            yield from (word for words in pieces for word in words)
        else:
            yield part
