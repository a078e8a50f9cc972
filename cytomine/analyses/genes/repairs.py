"""What an identifier stands for, if a database has dressed it up or a spreadsheet has damaged it."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from cytomine.analyses.genes.date_symbols import Gene, genes_of_date
from cytomine.genes.accessions import ACCESSION, ISOFORM, TAXON, UNIPROT
from cytomine.network import SYMBOL_WITH_COMMA
from cytomine.regexes import lazy_regex

Trouble = Literal[
    "database",
    "taxon",
    "version",
    "isoform",
    "paired",
    "number",
    "date",
    "joined",
    "rounded",
    "serial",
    "shared",
]

_MAY_BE_TROUBLED = lazy_regex(r"[:.|/ (]|^\d.*?[-,'’+]|-(\d|PRO_)|^ENS.*_|^\d{11}")
_LONGEST = 200
_PREFIXED = lazy_regex(r"([A-Za-z][\w/. -]*?) ?::? ?(\S+)")
_OF_ENTREZ = lazy_regex(r"entrez.*|ncbi[ _]?gene|gene ?id|locuslink|hsa|mmu|rno|dre", re.IGNORECASE)
"""Before a number any other prefix matters: HGNC:5 is not the Entrez gene 5."""
_OF_NAMES = lazy_regex(
    r"uniprot.*|ensembl.*|entrez.*|refseq|string(db)?|hgnc(.symbol)?|symbol|gene|sgd|flybase|fb|wormbase|wb|"
    r"tair|sce|eco|ath",
    re.IGNORECASE,
)
"""Before a word other prefixes belong to the gene, as in the fly's mt:ND1 and the zebrafish's si:dkey-1."""
_FASTA = lazy_regex(rf"(?:sp|tr)\|((?:{UNIPROT})(?:-\d+)?)(?:\|\S*)?")
_SYMBOL = r"[A-Z][A-Za-z\d][\w.@-]*"
_WITH_NUMBER = lazy_regex(rf"({_SYMBOL})(?: ?\([1-9]\d*\)|\|[1-9]\d*)")
"""BioNet's TP53(7157) and TCGA's TP53|7157. The number may as well be a residue, so it names no gene."""
_WITH_ENSEMBL = lazy_regex(rf"(ENS[A-Z]*G\d+)(?:\.\d+)?[|_](?!PAR_Y)({_SYMBOL})")
_VERSIONED = lazy_regex(r"(.+)\.\d{1,3}(?:_\d+)?")
_WHOLE = lazy_regex(r"(\d{1,10})[.,]0{1,2}|(\d{1,10})\.0{4,}|([1-9]\d{0,2}(?:[,'’ ]\d{3}){1,2})")
_SCIENTIFIC = lazy_regex(r"([1-9])(?:[.,](\d{1,20}))?([eE]\+|(?<=\d\d)E|(?<=\.\d)E)(\d\d?)")
_MOST_ENTREZ_DIGITS = 10
_CLONE_DIGITS = 7
_LIST_MARK = lazy_regex(r"///|;|,")


class Guess(NamedTuple):
    troubles: tuple[Trouble, ...]
    genes: list[Gene]
    """What it may stand for. Only one is certain, and none means that too much is lost."""
    taxon: str | None = None


def guess(text: str) -> Guess | None:
    """None if there is nothing to repair."""
    if len(text) > _LONGEST or not _MAY_BE_TROUBLED.search(text):
        return None
    if text[0].isdigit() and (number := _from_number(text)):
        return number
    if genes := genes_of_date(text):
        return Guess(("date",), genes)
    if match := _WITH_NUMBER.fullmatch(text) or _WITH_ENSEMBL.fullmatch(text):
        return Guess(("paired",), [match.groups()])
    return _undressed(text)


def several_in(cell: str) -> list[str]:
    """The genes of a cell such as `A /// B` or `A;B`. Empty for one name, a number or a phrase."""
    if not _LIST_MARK.search(cell) or re.fullmatch(rf"{SYMBOL_WITH_COMMA}|[\d,]+", cell):
        return []
    pieces = [name for piece in _LIST_MARK.split(cell) if (name := piece.strip())]
    is_list = "///" in cell or not any(" " in piece for piece in pieces)
    return pieces if is_list else []


def troubled(texts: Iterable[str]) -> dict[str, list[tuple[str, Guess]]]:
    """For each name in lower case, the texts that may stand for it."""
    index: dict[str, list[tuple[str, Guess]]] = {}
    # Most names are short and have no punctuation, which is far quicker to see than by the pattern.
    odd = [text for text in texts if not text.isalnum() or len(text) > _MOST_ENTREZ_DIGITS]
    for text in filter(_MAY_BE_TROUBLED.search, odd):
        parts = several_in(text) if "///" in text else []
        if text.endswith("..."):  # KEGG's label for a box of several genes.
            parts = [text.rstrip(".")]
        for one in [Guess(("joined",), [(part,)]) for part in parts] or filter(None, [guess(text)]):
            for gene in one.genes:
                for spelling in gene:
                    index.setdefault(spelling.casefold(), []).append((text, one))
    return index


def _undressed(text: str) -> Guess | None:
    """The genes' spellings go from the least undressed to the most."""
    steps: dict[Trouble, str] = {}
    taxon = None
    if match := _FASTA.fullmatch(text):
        text = steps["database"] = match[1]
    elif (match := _PREFIXED.fullmatch(text)) and _is_database(match[1], match[2]):
        text = steps["database"] = match[2]
    if match := TAXON.match(text):
        taxon = match[1]
        text = steps["taxon"] = text[match.end() :]
    if (match := _VERSIONED.fullmatch(text)) and ACCESSION.fullmatch(match[1]):
        steps["version"] = match[1]
    elif match := ISOFORM.fullmatch(text):
        steps["isoform"] = match[1]
    return Guess(tuple(steps), [tuple(steps.values())], taxon) if steps else None


def _is_database(prefix: str, rest: str) -> bool:
    if rest.isdigit():
        return bool(_OF_ENTREZ.fullmatch(prefix))
    return bool(_OF_NAMES.fullmatch(prefix) or ACCESSION.fullmatch(rest))


def _from_number(text: str) -> Guess | None:
    if match := _WHOLE.fullmatch(text):
        return Guess(("number",), [(re.sub(r"\D", "", match[match.lastindex or 0]),)])
    if match := _SCIENTIFIC.fullmatch(text):
        digits, length = match[1] + (match[2] or ""), int(match[4]) + 1
        # Java's 1.0798748E8 and R's 1e+05 leave out only zeros. Excel's 1.08E+08 is rounded.
        is_whole = len(digits) >= length or match[3] == "E" or (match[3] == "e+" and len(digits) == 1)
    elif text.isdigit() and text.endswith("000"):
        digits, length, is_whole = text.rstrip("0"), len(text), True
    else:
        return None
    if digits[length:].strip("0"):
        return None
    if length <= _MOST_ENTREZ_DIGITS:
        if is_whole:
            return Guess(("number",), [(digits.ljust(length, "0")[:length],)])
    elif len(digits.rstrip("0")) <= _CLONE_DIGITS and (is_whole or len(digits) >= _CLONE_DIGITS):
        clone = f"{digits.ljust(_CLONE_DIGITS, '0')[:_CLONE_DIGITS]}E{length - _CLONE_DIGITS:02}"
        return Guess(("number",), [(clone, f"{clone}Rik")])  # RIKEN's 2310009E13
    return Guess(("rounded",), [])
