"""STRING's protein.aliases: a row for each protein, alias and source of the alias."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from cytomine.genes.aliases import AliasColumn, AliasTable, Standing
from cytomine.progress import Pace

STRING_HEADER = ("string_protein_id", "alias", "source")
OLD_HEADER = "## string_protein_id ## alias ## source ##"
"""Up to version 11.0, where a row lists all its sources with spaces between them."""

_OF_SYMBOLS = tuple(
    map(re.compile, (".*_HGNC_symbol", "BioMart_HUGO|Ensembl_(MGI|RGD)", ".*UniProt_GN_Name", ".*KEGG_NAME"))
)
"""The best first."""
_OF_ENTREZ = "Entrez gene id"
_OF_IDENTIFIERS = {
    "Ensembl gene id": re.compile("Ensembl_gene|.*ensembl_gene_id|.*HGNC_Ensembl_ID.*", re.IGNORECASE),
    "UniProt accession": re.compile(".*UniProt_AC|.*uniprot_ids"),
    _OF_ENTREZ: re.compile(".*(entrez_(gene_)?id|GeneID).*", re.IGNORECASE),
}
_OF_SYNONYMS = re.compile("synonym|alias|prev|paralog|_DE_|archive", re.IGNORECASE)
_ROWS_BETWEEN_REPORTS = 2**16


class _Use(NamedTuple):
    column: AliasColumn
    symbol_rank: int | None
    may_be_entrez: bool


def string_aliases(title: str, rows: Iterable[tuple[str, ...]]) -> AliasTable:
    identifiers = {name: AliasColumn(name, Standing.IDENTIFIER, [], []) for name in _OF_IDENTIFIERS}
    references = AliasColumn("alias", Standing.REFERENCE, [], [])
    synonyms = AliasColumn("synonym", Standing.SYNONYM, [], [])

    @cache
    def use_of(cell: str) -> _Use:
        sources = cell.split()
        rank = next((at for at, usual in enumerate(_OF_SYMBOLS) if any(map(usual.fullmatch, sources))), None)
        kind = next((name for name, own in _OF_IDENTIFIERS.items() if any(map(own.fullmatch, sources))), None)
        column = synonyms if sources and all(map(_OF_SYNONYMS.search, sources)) else references
        return _Use(identifiers[kind] if kind else column, rank, kind == _OF_ENTREZ or "Entrez" in cell)

    records: dict[str, int] = {}
    best: dict[int, tuple[int, str]] = {}
    pace = Pace()
    for done, (protein, alias, source) in enumerate(rows):
        if not done % _ROWS_BETWEEN_REPORTS:
            pace.report(f"read {done:,} aliases.")
        record = records.setdefault(protein, len(records))
        column, rank, may_be_entrez = use_of(source)
        if alias.isdigit():  # Those of OMIM and others would pass for Entrez ids.
            if not may_be_entrez or column is synonyms:
                continue
            column = identifiers[_OF_ENTREZ]
        elif not alias or " " in alias:  # Descriptions are many, and long.
            continue
        elif rank is not None:
            best[record] = min(best.get(record, (rank, alias)), (rank, alias))
        column.names.append(alias)
        column.records.append(record)
    columns = [
        AliasColumn(STRING_HEADER[0], Standing.IDENTIFIER, list(records), list(records.values())),
        AliasColumn("symbol", Standing.SYMBOL, [symbol for _, symbol in best.values()], list(best)),
        *identifiers.values(),
        references,
        synonyms,
    ]
    return AliasTable(title, [column for column in columns if column.names], declares_symbols=True)
