"""The cells of PSI-MITAB: fields such as `uniprotkb:CDK4(gene name)`, with bars between them."""

from __future__ import annotations

import re
from typing import NamedTuple

from cytomine.files.delimited.cells import is_missing

# A part is in quotes if it holds a bar, a bracket or a colon. Not every database keeps to that.
_QUOTED = re.compile(r'"(?:[^"\\]|\\.?)*"?', re.DOTALL)
_ALIAS_TYPE = re.compile("[ _]|name|label|identity|synonym", re.IGNORECASE)
_BRACKET = re.compile("[()]")

_ENTREZ = frozenset({"entrez gene/locuslink", "entrezgene/locuslink", "entrez gene", "entrezgene", "geneid"})
_NOMENCLATURES = _ENTREZ | {"hgnc", "mgi", "rgd", "mgd/mgi", "genename", "gene name", "symbol"}
_CHECKSUMS = ("rogid", "irogid", "crogid", "icrogid")
_SYMBOL_RANKS = {"gene name": 0, "display_short": 2, "locus name": 3, "orf name": 4, "shortlabel": 5}
_NO_SYMBOL = 6


class Field(NamedTuple):
    database: str
    """In lower case."""
    value: str
    description: str

    @property
    def identifier(self) -> str:
        """A number keeps its database, lest it be taken for an Entrez number."""
        is_vague = (self.value.isdigit() and self.database not in _ENTREZ) or self.database == "complex"
        return f"{self.database}:{self.value}" if is_vague and self.database else self.value


def fields_of(cell: str) -> list[Field]:
    """Marks are looked for in a copy of the cell in which all that is quoted is blotted out."""
    blotted = _QUOTED.sub(_blot, cell) if '"' in cell else cell
    fields, start = [], 0
    for marks in blotted.split("|"):
        fields.append(_field(cell[start : start + len(marks)], marks))
        start += len(marks) + 1
    return [field for field in fields if field.value not in ("", "-")]


def node_id(cell: str) -> str:
    """UniProt's accession if the cell has one, and otherwise its first identifier."""
    fields = fields_of(cell)
    best = max(fields, key=lambda field: field.database.startswith("uniprot"), default=None)
    return best.identifier if best and (best.database or not is_missing(best.value)) else ""


def symbol_of(fields: list[Field]) -> str:
    """The gene's symbol among an interactor's other identifiers and aliases."""
    best = min(fields, key=_rank, default=None)
    return best.value if best and _rank(best) < _NO_SYMBOL else ""


def names_of(fields: list[Field]) -> list[str]:
    return [field.identifier for field in fields if field.database not in _CHECKSUMS]


def taxon_of(cell: str) -> tuple[str, str]:
    """The taxon and its scientific name, which follows the common one. Chemicals have a negative taxon."""
    fields = [field for field in fields_of(cell) if field.value.isdigit() and field.value != "0"]
    if not fields:
        return "", ""
    names = [field.description for field in fields if field.value == fields[0].value and field.description]
    return fields[0].value, names[-1] if names else ""


def _rank(field: Field) -> int:
    if field.value.rpartition(":")[2].isdigit():
        return _NO_SYMBOL
    if field.database in _NOMENCLATURES and not field.description:  # As BioGRID and iRefIndex write it.
        return 1
    return _SYMBOL_RANKS.get(field.description.casefold(), _NO_SYMBOL)


def _blot(match: re.Match[str]) -> str:
    """A quote that is never closed protects nothing."""
    return "_" * len(match[0]) if match[0][1:].endswith('"') else match[0]


def _field(text: str, marks: str) -> Field:
    closing = len(marks.rstrip()) - 1
    opening = _opening_bracket(marks, closing)
    colon = marks.find(":", 0, opening)
    database, value = text[: max(colon, 0)], text[colon + 1 : opening]
    description = text[opening + 1 : closing]
    if (
        database.casefold() in _ENTREZ
        and not value.isdigit()
        and description
        and not _ALIAS_TYPE.search(description)
    ):
        value, description = text[colon + 1 :], ""  # The fly's `Su(H)`.
    return Field(_unquoted(database).casefold(), _unquoted(value), _unquoted(description))


def _opening_bracket(marks: str, closing: int) -> int:
    """Of the description, if the field ends in one. Names have brackets too: `Su(var)3-9(gene name)`."""
    if closing < 0 or marks[closing] != ")":
        return len(marks)
    depth = 0
    for bracket in reversed(list(_BRACKET.finditer(marks))):
        depth += 1 if bracket[0] == ")" else -1
        if not depth:
            return bracket.start()
    return len(marks)


def _unquoted(part: str) -> str:
    part = part.strip()
    return part[1:-1].replace('\\"', '"') if len(part) > 1 and part[0] == part[-1] == '"' else part
