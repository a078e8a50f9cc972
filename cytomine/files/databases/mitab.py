"""PSI-MITAB 2.5 to 2.8, as IntAct, MINT, BioGRID, iRefIndex and the other PSICQUIC services write it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial

from cytomine.errors import counted
from cytomine.files.databases.choice import chosen
from cytomine.files.databases.download import Download, Flags, aliases
from cytomine.files.databases.mitab_fields import fields_of, names_of, node_id, symbol_of, taxon_of
from cytomine.files.databases.plan import Plan, Roles, find_roles, plan_by_header, plan_by_position
from cytomine.files.delimited.sample import Sample
from cytomine.genes.accessions import ISOFORM
from cytomine.network import Column, LazyColumns, Network
from cytomine.progress import reporting

_OF_AN_END = "(for)?(interactor)?@"
_ROLES = {
    "id": f"(uniqueidentifiers?|uid){_OF_AN_END}|ids?interactor@",
    "other ids": f"alt(ernative)?(ids?|identifiers?)?{_OF_AN_END}",
    "aliases": f"alias(es)?{_OF_AN_END}",
    "taxon": f"(ncbi)?tax(id|onomyidentifier)?{_OF_AN_END}",
    "interaction": "interactiontypes?",
    "detection method": "((interaction)?detection)?methods?",
    "source database": "source(databases?|db)",
    "expansion": "(complex)?expansion(methods?)?",
    "causal statement": "causalstatements?",
    "first author": "(publication1st|first)?authors?",
    "publication": "publicationidentifiers?|pmids?",
    "interaction id": "interactionidentifiers?",
    "scores": "confidence(values?|scores?)?",
    "negative": "negative",
}
_STANDARD = [
    *("uid A", "uid B", "alt A", "alt B", "alias A", "alias B"),
    *("method", "author", "pmids", "tax A", "tax B"),
    *("interaction type", "source database", "interaction identifier", "confidence", "expansion"),
    *[""] * 19,
    "negative",
    *[""] * 9,
    "causal statement",
]
_TERMS = ("interaction", "detection method", "source database", "expansion", "causal statement")
_AS_WRITTEN = ("first author", "publication", "interaction id")
_TRUE = ("true", "1", "yes", "wahr", "vrai", "verdadero", "vero", "waar", "verdadeiro")
"""A spreadsheet saves it in its own language."""
_SHORTEST_ROW = 15
_MOST_SCORE_TYPES = 50
_IDENTIFIER = re.compile(r'"?[A-Za-z][\w /.-]{0,40}"?:\S|DIP-\d')
_GENETIC = re.compile(r"genetic|sensu biogrid|MI:0208", re.IGNORECASE)


def recognise(sample: Sample) -> Plan | None:
    standard = plan_by_position(sample, _STANDARD, _ROLES, _is_record)
    plan = plan_by_header(sample, _ROLES, _fits)
    if not plan:
        return standard
    column = plan.roles["id"][0]
    if not any(
        _IDENTIFIER.match(cell) for row in plan.layout.rows for cell in row.cells[column : column + 1]
    ):
        return None
    if standard and all(standard.roles.get(role) == columns for role, columns in plan.roles.items()):
        # The columns are in their places, so those with unusual headings are known too.
        return replace(plan, roles=find_roles(_STANDARD[: plan.layout.width], _ROLES))
    return plan


def read(plan: Plan) -> Network:
    download = Download(plan)
    download.identify("id", node_id)
    download.close_loops()
    header = (plan.layout.header_row and plan.layout.header) or []
    taxa = list(map(cache(taxon_of), download.of_nodes("taxon")))
    network, kept = download.network(_node_columns(download), _edge_columns(download, header))
    kept = _without_negatives(download, kept)
    is_genetic = download.coded("interaction").flags(_GENETIC.search) if "interaction" in plan.roles else None
    if complexes := sum(name.startswith("complex:") for name in network.names):
        download.text.warn(
            f"has a node that stands for a complex and is linked to its members ({complexes:,} in all). "
            "It counts like any other node, so a tree may pass through it."
        )
    return chosen(network, download.text.source, taxa, kept, is_genetic)


def _fits(roles: Roles) -> bool:
    return "id" in roles


def _is_record(cells: list[str]) -> bool:
    if len(cells) < _SHORTEST_ROW or not any(map(_IDENTIFIER.match, cells[:2])):
        return False
    taxa = [cell.casefold() for cell in cells[9:11]]
    if not all(cell in ("", "-") or cell.startswith("taxid:") for cell in taxa):
        return False
    return any(cell.startswith("taxid:") for cell in taxa) or "MI:" in cells[6] + cells[11] + cells[12]


def _without_negatives(download: Download, kept: Flags) -> Flags:
    if "negative" not in download.roles:
        return kept
    is_negative = download.coded("negative").flags(lambda cell: cell.casefold() in _TRUE)
    if not (kept & ~is_negative).any():
        raise download.text.error(
            "holds only negative interactions, which were looked for and not found. Give a file of others."
        )
    if count := int(is_negative.sum()):
        download.text.warn(
            f"has {counted(count, 'negative interaction')}, looked for and not found. Left out."
        )
    return kept & ~is_negative


def _node_columns(download: Download) -> Mapping[str, Column]:
    ids = download.ids
    cells = list(zip(*map(download.of_nodes, ("other ids", "aliases", "id")), strict=True))

    @cache
    def parsed() -> dict[str, Column]:
        symbols, others = [], []
        for name, own in zip(reporting(ids, "read the names of {} interactors."), cells, strict=True):
            fields = [field for cell in own for field in fields_of(cell)]
            symbols.append(symbol_of(fields))
            in_full = [f"{field.database}:{field.value}" for field in fields_of(own[-1]) if field.database]
            protein = [isoform[1]] if (isoform := ISOFORM.fullmatch(name)) else []
            others.append(aliases([*names_of(fields), *protein, *in_full], name, symbols[-1]))
        return {"symbol": symbols, "alias": others}

    return LazyColumns(["symbol", "alias"], lambda name: parsed()[name])


def _edge_columns(download: Download, header: list[str]) -> Mapping[str, Column]:
    loaders: dict[str, Callable[[], Column]] = {}
    for role in (*_TERMS, *_AS_WRITTEN):
        if role in download.roles:
            column = download.grid.columns(download.roles[role])
            loaders[role] = partial(_parsed, column, _terms if role in _TERMS else _as_written)
    if "scores" in download.roles:
        cells = download.coded("scores")
        kinds = dict.fromkeys(kind for cell in cells.values for kind in _scores(cell))
        for kind in list(kinds)[:_MOST_SCORE_TYPES]:
            loaders.setdefault(kind, partial(cells.cells, partial(_score, kind)))
    known = {index for columns in download.roles.values() for index in columns}
    rest = download.grid.columns(index for index, cell in enumerate(header) if cell and index not in known)
    for name in rest:
        loaders.setdefault(name, partial(rest.__getitem__, name))
    return LazyColumns(loaders, lambda name: loaders[name]())


def _parsed(only: Mapping[str, Column], parse: Callable[[str], str]) -> Column:
    return list(map(cache(parse), *only.values()))


def _terms(cell: str) -> str:
    return ", ".join(dict.fromkeys(field.description or field.value for field in fields_of(cell)))


def _as_written(cell: str) -> str:
    return "" if cell == "-" else cell


def _scores(cell: str) -> dict[str, str]:
    """By their type. Of several of one type the first counts."""
    scores: dict[str, str] = {}
    for field in fields_of(cell):
        scores.setdefault(field.database or "score", field.value)
    return scores


def _score(kind: str, cell: str) -> str:
    return _scores(cell).get(kind, "")
