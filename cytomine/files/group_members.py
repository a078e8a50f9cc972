"""The members of a group, from cells that list them."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from cytomine.genes.accessions import ISOFORM
from cytomine.genes.groups import Member
from cytomine.network import SYMBOL_WITH_COMMA

_PLACEHOLDERS = frozenset({"None", "none", "null", "NULL", "NA", "N/A", "#N/A", "NaN", "-", "...", "…"})
"""Narrower than `is_gap`, and in these spellings only: the fly has genes called `na` and `nan`."""
_MAY_BE_GENES = ("NA", "NaN")
"""These are gaps only beside another identifier of the same gene."""
_WORD = re.compile(rf"""{SYMBOL_WITH_COMMA}(?!\.)|[^\s,;|"]+""")
_COPIES = re.compile(r"\(\d+\)(?=[\s,;|]|$)")
_BRACKETED = re.compile(r"[\[(]([^\[\]()]*,[^\[\]()]*)[\])]")
_FLOAT_ID = re.compile(r"\d+\.0")
"""As pandas writes the Entrez ids of a column with gaps."""
_NOT_A_GENE = re.compile(r"CHEBI:\d+|CPX-\d+|EBI-\d+")


def is_given(cell: str) -> bool:
    return bool(cell) and cell not in _PLACEHOLDERS


def distinct_members(members: Iterable[Iterable[str]]) -> tuple[Member, ...]:
    return tuple(dict.fromkeys(filter(None, map(_member, map(tuple, members)))))


def lone_members(cell: str) -> tuple[Member, ...]:
    """A member for each identifier."""
    return distinct_members([word] for word in _identifiers(cell))


def aligned_members(cells: Sequence[str]) -> tuple[Member, ...] | None:
    """From lists of the same genes in several kinds of identifier. None if their lengths differ."""
    cells = [cell for cell in cells if _identifiers(cell)]
    cells = [cell for cell in cells if cell not in _MAY_BE_GENES] or cells[:1]
    if len(cells) < 2:
        return lone_members("".join(cells))
    between_names = "".join(_WORD.sub("", cell) for cell in cells)
    mark = next((mark for mark in ";|," if mark in between_names), " ")
    # CORUM puts a space after the mark between the genes of one protein, as with histones.
    for pattern in (re.escape(mark), re.escape(mark) + "(?! |$)"):
        lists = [re.split(pattern, cell) for cell in cells]
        if len(set(map(len, lists))) == 1:
            return distinct_members(_identifiers(" ".join(ids)) for ids in zip(*lists, strict=True))
    return None


def _identifiers(cell: str) -> list[str]:
    """Without the counts of copies, the brackets around alternatives, and the ligands of a complex."""
    if "(" in cell or "[" in cell:
        cell = _BRACKETED.sub(r"\1", _COPIES.sub("", cell))
    words = (word for word in _WORD.findall(cell) if is_given(word) or word in _MAY_BE_GENES)
    return [word for word in words if not _NOT_A_GENE.fullmatch(word)]


@lru_cache(maxsize=2**16)  # A catalogue names the same genes many times over.
def _member(ids: tuple[str, ...]) -> Member:
    """Networks rarely tell isoforms and chains apart, so their protein's accession is added."""
    given = [word[:-2] if _FLOAT_ID.fullmatch(word) else word for word in ids if is_given(word)]
    proteins = [match[1] for word in given if "-" in word and (match := ISOFORM.fullmatch(word))]
    return tuple(dict.fromkeys(given + proteins or (word for word in ids if word in _MAY_BE_GENES)))
