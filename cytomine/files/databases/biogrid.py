"""BioGRID's own tables: TAB 3.0, 2.0 and 1.0."""

from __future__ import annotations

import re

from cytomine.files.databases.choice import chosen
from cytomine.files.databases.download import Download, Flags, aliases
from cytomine.files.databases.plan import Plan, Roles, plan_by_header, plan_by_position
from cytomine.files.delimited.cells import is_number
from cytomine.files.delimited.sample import Sample
from cytomine.files.id_columns import whole_number
from cytomine.network import Column, LazyColumns, Network

_ROLES = {
    "id": "biogridid(interactor)?@",
    "old id": "interactor@",
    "symbol": "officialsymbol(interactor|for)?@",
    "entrez": "entrezgene(interactor)?@",
    "systematic": "systematicname(interactor)?@",
    "synonyms": "synonyms(interactor)?@|aliasesfor@",
    "swissprot": "swissprotaccessionsinteractor@",
    "trembl": "tremblaccessionsinteractor@",
    "refseq": "refseqaccessionsinteractor@",
    "taxon": "organism(id)?interactor@|organism@id",
    "organism": "organismnameinteractor@",
    "system": "experimentalsystem(name)?",
    "kind": "experimentalsystemtype",
}
_LISTS = ("systematic", "synonyms", "swissprot", "trembl", "refseq")
_GENETIC = re.compile("genetic|synthetic|dosage|phenotypic", re.IGNORECASE)
"""Every genetic experimental system has one of these words, and no physical one."""


def _pairs(*headings: str) -> list[str]:
    return [f"{heading} Interactor {end}" for heading in headings for end in "AB"]


_FIRST_HEADINGS = [
    "BioGRID Interaction ID",
    *_pairs("Entrez Gene", "BioGRID ID", "Systematic Name", "Official Symbol", "Synonyms"),
    *("Experimental System", "Experimental System Type", "Author", "Publication Source"),
    *_pairs("Organism ID"),
    *("Throughput", "Score", "Modification"),
]
_TAB2 = [*_FIRST_HEADINGS, "Phenotypes", "Qualifications", "Tags", "Source Database"]
_TAB3 = [
    *_FIRST_HEADINGS,
    *("Qualifications", "Tags", "Source Database"),
    *(f"{kind} Accessions Interactor {end}" for end in "AB" for kind in ("SWISS-PROT", "TREMBL", "REFSEQ")),
    *(f"Ontology Term {what}" for what in ("IDs", "Names", "Categories", "Qualifier IDs", "Qualifier Names")),
    "Ontology Term Types",
    *_pairs("Organism Name"),
]


def recognise(sample: Sample) -> Plan | None:
    headings = _TAB3 if len(sample.rows[-1].cells) >= len(_TAB3) else _TAB2
    return plan_by_header(sample, _ROLES, _fits) or plan_by_position(sample, headings, _ROLES, _is_record)


def read(plan: Plan) -> Network:
    download = Download(plan)
    # Not every gene has an Entrez number, so without BioGRID's own the symbol must do.
    role = next(role for role in ("id", "old id", "symbol") if role in plan.roles)
    download.identify(role, whole_number, "taxon" if role != "id" and "taxon" in plan.roles else None)
    ids = download.ids
    symbols = ["" if cell == "N/A" else cell for cell in download.of_nodes("symbol")]
    numbers = _numbers(download, "entrez")
    lists = [download.of_nodes(role) for role in _LISTS]
    symbols = [symbol or systematic for symbol, systematic in zip(symbols, lists[0], strict=True)]
    # A bare number of BioGRID's would be taken for the Entrez number of another gene.
    ids[:] = [f"biogrid:{each}" for each in ids] if role == "id" else ids

    def load(name: str) -> Column:
        if name == "symbol":
            return symbols
        return [
            aliases([number, *"|".join(cells).split("|"), each], symbol, "N/A")
            for each, symbol, number, *cells in zip(ids, symbols, numbers, *lists, strict=True)
        ]

    taxa = list(zip(_numbers(download, "taxon"), download.of_nodes("organism"), strict=True))
    network, whole = download.network(LazyColumns(["symbol", "alias"], load), download.other_columns())
    return chosen(network, download.text.source, taxa, whole, _is_genetic(download), by_symbol=True)


def _numbers(download: Download, role: str) -> list[str]:
    return [number if number.isdigit() else "" for number in map(whole_number, download.of_nodes(role))]


def _fits(roles: Roles) -> bool:
    return "symbol" in roles and bool({"id", "entrez", "taxon", "system", "kind", "synonyms"} & {*roles})


def _is_record(cells: list[str]) -> bool:
    if len(cells) < len(_TAB2) or cells[12].casefold() not in ("physical", "genetic"):
        return False
    return all(is_number(cells[index]) for index in (0, 3, 4, 15, 16))


def _is_genetic(download: Download) -> Flags | None:
    role = next((role for role in ("kind", "system") if role in download.roles), None)
    return download.coded(role).flags(_GENETIC.search) if role else None
