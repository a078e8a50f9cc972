"""STRING: the tables of its website and its API, which give symbols, and its bulk files, which do not."""

from __future__ import annotations

import re

from cytomine.files.databases.choice import chosen
from cytomine.files.databases.download import Download, aliases
from cytomine.files.databases.plan import Plan, plan_by_header
from cytomine.files.delimited.sample import Sample
from cytomine.files.delimited.vocabulary import plain
from cytomine.files.id_columns import whole_number
from cytomine.files.source import Source
from cytomine.network import Column, LazyColumns, Network

_ROLES = {
    "symbol": "node@|preferredname@",
    "id": "node@stringid|stringid@",
    "external id": "node@externalid",  # Before version 11, beside a serial number.
    "serial number": "node@stringinternalid",
    "taxon": "ncbitaxonid",
}
_ID = re.compile(r"([1-9]\d*)\.(.+)")
"""Looser than `accessions.TAXON`: the header shows that these are no decimals, so digits may follow."""


def recognise(sample: Sample) -> Plan | None:
    return plan_by_header(
        sample, _ROLES, lambda roles: "symbol" in roles and bool({"id", "external id"} & {*roles})
    )


def read(plan: Plan) -> Network:
    download = Download(plan)
    download.identify("external id" if "external id" in plan.roles else "id", str)
    ids, symbols = download.ids, download.of_nodes("symbol")
    parsed = [match.groups() if (match := _ID.fullmatch(each)) else ("", each) for each in ids]
    taxa = [taxon for taxon, _ in parsed]
    if "taxon" in plan.roles and len(stated := [*filter(None, download.coded("taxon").values)]) == 1:
        taxa = [taxon or whole_number(stated[0]) for taxon in taxa]
    nodes: dict[str, Column] = {
        "symbol": symbols,
        "alias": [
            aliases([each, bare], symbol)
            for each, (_, bare), symbol in zip(ids, parsed, symbols, strict=True)
        ],
    }
    columns = download.other_columns()
    # The API calls it `score`, which elsewhere is no probability.
    scores = sorted((name for name in columns if plain(name) in ("combinedscore", "score")), key=plain)
    renamed = {"combined_score": scores[0]} if scores and "combined_score" not in columns else {}
    edges = LazyColumns([*columns, *renamed], lambda name: columns[renamed.get(name, name)])
    network, whole = download.network(nodes, edges)
    return chosen(network, download.text.source, [(taxon, "") for taxon in taxa], whole, by_symbol=True)


def with_organisms(network: Network, source: Source) -> Network:
    """A bulk file is a plain edge list, but for the taxon at the start of every name."""
    matches = [_ID.fullmatch(name) for name in network.names]
    taxa = [(match[1], "") for match in matches if match]
    return chosen(network, source, taxa) if len(taxa) == len(matches) else network
