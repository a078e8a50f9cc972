"""Conserved patterns as JSON holds them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.conservation.extracted import Extraction, Subgraph
from cytomine.conservation.pattern import Catalogue
from cytomine.network import Network
from cytomine.progress import log, reporting
from cytomine.result import FORMAT

if TYPE_CHECKING:
    from cytomine.conservation.patterns import Patterns, Suggestion

PATTERNS_REPORTED = 300
_DONORS_NAMED = 10
_MOST_INTERACTIONS = 3_000_000
"""Between large families, one edge stands for thousands."""


def has_occurrences(catalogue: Catalogue, row: int, shown: int | None) -> bool:
    """Whether the pattern is small enough, and early enough in the list, to be given with its proteins."""
    return catalogue.is_contracted and (
        row < catalogue.detailed_rows or (row + 1 == shown and catalogue.is_small(row))
    )


class Outline(NamedTuple):
    """What is quick to tell of a pattern, however large."""

    id: int
    similar_to: int | None
    log10_adjusted_p: float
    networks: list[str]
    labels: list[str]
    """Of its nodes, the best-connected first."""
    edge_count: int
    extraction: Extraction | None


class Rows:
    """Describes each pattern when it is asked for: all at once could fill the memory."""

    def __init__(self, patterns: Patterns) -> None:
        self._catalogue = patterns._catalogue
        self._shown = patterns.shown
        self._titles = np.array(patterns._catalogue.titles, object)

    def __len__(self) -> int:
        return len(self._catalogue)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return self._records(self._all_details(range(len(self)), warns=True))

    def chosen(self, rows: Collection[int]) -> Iterator[dict[str, Any]]:
        """The same as in the whole list, if these are its first rows, and perhaps that of the shown one."""
        return self._records(self._all_details(rows, warns=False))

    def in_brief(self) -> Iterator[dict[str, Any]]:
        """Without proteins, and of an extraction only whether it is `whole`."""
        extractions = self._catalogue.extractions
        rows = reporting(range(len(self)), "wrote {} patterns.")
        return self._records(
            (row, {"whole": extractions[row].whole} if row in extractions else {}) for row in rows
        )

    def _records(self, rows: Iterable[tuple[int, dict[str, Any]]]) -> Iterator[dict[str, Any]]:
        pairs = np.array(self._catalogue.grouping.names, object)[self._catalogue.pairs]
        for row, details in rows:
            edges, networks = self._chosen(pairs, self._titles, row)
            yield self._figures(row) | {"edges": edges, "networks": networks} | details

    def encoded(self, encode: Callable[[object], str]) -> Iterator[str]:
        """Each row as JSON. Edges and titles recur, so each is encoded only once."""
        names, titles = (
            np.array([*map(encode, texts)], object)
            for texts in (self._catalogue.grouping.names, self._titles)
        )
        firsts, seconds = names[self._catalogue.pairs.T]
        pairs = "[" + firsts + "," + seconds + "]"
        for row, details in self._all_details(range(len(self)), warns=True):
            edges, networks = map(",".join, self._chosen(pairs, titles, row))
            end = "," + encode(details)[1:] if details else "}"
            yield f'{encode(self._figures(row))[:-1]},"edges":[{edges}],"networks":[{networks}]{end}'

    def outline(self, row: int) -> Outline:
        catalogue, figures = self._catalogue, self._figures(row)
        edges = catalogue.edges_of(row)
        groups, degrees = np.unique(catalogue.pairs[edges], return_counts=True)
        labels = [catalogue.grouping.labels[group] for group in groups.tolist()]
        ranked = sorted(zip((-degrees).tolist(), map(str.casefold, labels), labels, strict=True))
        return Outline(
            id=figures["id"],
            similar_to=figures["similar_to"],
            log10_adjusted_p=figures["log10_adjusted_p"],
            networks=self._titles[catalogue.networks_of(row)].tolist(),
            labels=[label for _, _, label in ranked],
            edge_count=len(edges),
            extraction=catalogue.extractions.get(row),
        )

    def labelled_edges(self, row: int) -> list[list[str]]:
        labels = self._catalogue.grouping.labels
        return [[labels[end] for end in pair] for pair in self._catalogue.pairs_of(row)]

    def occurrences(self, row: int) -> list[dict[str, Any]]:
        """Empty if the pattern's edges stand for themselves."""
        catalogue = self._catalogue
        if catalogue.stored:
            return list(catalogue.stored.details.get(row, {}).get("occurrences", ()))
        networks = catalogue.networks_of(row) if catalogue.is_contracted else []
        news = f"found the proteins behind pattern {row + 1:,} in {{}} networks."
        return [_occurrence(catalogue, row, network) for network in reporting(networks, news)]

    def _all_details(self, rows: Collection[int], *, warns: bool) -> Iterator[tuple[int, dict[str, Any]]]:
        catalogue, room = self._catalogue, _MOST_INTERACTIONS
        for row in reporting(rows, "wrote {} patterns."):
            if catalogue.stored:
                yield row, catalogue.stored.details.get(row, {})
                continue
            details: dict[str, Any] = {}
            had_room = room > 0
            if has_occurrences(catalogue, row, self._shown) and (had_room or row + 1 == self._shown):
                found = details["occurrences"] = self.occurrences(row)
                room -= sum(len(one["interactions"]) + len(one["indirect"]) for one in found)
            if warns and had_room and room <= 0 and row + 1 < catalogue.detailed_rows:
                log.warning(
                    "The JSON leaves out the proteins behind the patterns after pattern %s, as they would be "
                    "too many. --pattern gives those of one.",
                    f"{row + 1:,}",
                )
            if row in catalogue.extractions:
                has_proteins = row < catalogue.detailed_rows or row + 1 == self._shown
                details["extraction"] = _extraction(catalogue, catalogue.extractions[row], has_proteins)
            yield row, details

    def _chosen(self, pairs: NDArray[Any], titles: NDArray[Any], row: int) -> tuple[list[Any], list[Any]]:
        holds = np.unpackbits(self._catalogue.holders[row], count=len(titles)).view(np.bool_)
        return pairs.take(self._catalogue.edges_of(row), axis=0).tolist(), titles[holds].tolist()

    def _figures(self, row: int) -> dict[str, Any]:
        catalogue = self._catalogue
        original = catalogue.similar_to.item(row)
        return {
            "id": row + 1,
            "support": catalogue.support.item(row),
            "log10_p": round(catalogue.log10_p.item(row), 3) + 0.0,
            "log10_adjusted_p": round(catalogue.log10_adjusted_p.item(row), 3) + 0.0,
            "similar_to": None if original < 0 else original + 1,
        }


def describe(patterns: Patterns) -> dict[str, Any]:
    """Its `patterns` are `Rows`, not yet a list."""
    catalogue = patterns._catalogue
    names, labels = catalogue.grouping.names, catalogue.grouping.labels
    answer = {
        "format": FORMAT,
        "version": patterns.version,
        "analysis": patterns.analysis,
        "method": patterns.method,
        "parameters": dict(patterns.parameters),
        "seconds": round(patterns.seconds, 3),
        "warnings": list(patterns.warnings),
        "interrupted": patterns.interrupted,
        "complete": patterns.complete,
        "ending": patterns.ending,
        "suggested_support": patterns.suggested_support,
        "pattern_count": patterns.pattern_count,
        "shown": patterns.shown,
        "groups_from": catalogue.grouping.source,
        "networks": _networks(catalogue),
        "labels": {names[g]: labels[g] for g in np.unique(catalogue.pairs).tolist() if labels[g] != names[g]},
        "sharing": [shared._asdict() | {"networks": list(shared.networks)} for shared in patterns.sharing],
    }
    if patterns._transfers is not None:
        answer["suggestions"] = describe_suggestions(patterns)
    return answer | {"patterns": Rows(patterns)}


def excerpt(patterns: Patterns, count: int = PATTERNS_REPORTED) -> dict[str, Any]:
    """The JSON with only the first patterns and the shown one."""
    answer = describe(patterns)
    return answer | {"patterns": list(answer["patterns"].chosen(first_rows(patterns, count, patterns.shown)))}


def first_rows(patterns: Patterns, count: int, shown: int | None) -> list[int]:
    """With that of the pattern whose id is `shown`."""
    return sorted({*range(min(count, len(patterns))), *([shown - 1] if shown else [])})


def _networks(catalogue: Catalogue) -> list[dict[str, Any]]:
    if catalogue.stored:
        return list(catalogue.stored.networks)
    return [
        {
            "name": member.network.title,
            "nodes": member.network.node_count,
            "edges": member.network.edge_count,
            "mapped": member.mapped,
            "matched_column": member.column,
        }
        | ({} if member.network.suid is None else {"suid": member.network.suid})
        for member in catalogue.grouping.memberships
    ]


def describe_suggestions(patterns: Patterns) -> list[dict[str, Any]]:
    if stored := patterns._catalogue.stored:
        return list(stored.suggestions)
    return [_suggestion(patterns._catalogue, suggestion) for suggestion in patterns._transfers or ()]


def _protein(catalogue: Catalogue, network: int, node: int) -> dict[str, Any]:
    member = catalogue.grouping.memberships[network]
    protein = {"name": member.network.names[node], "label": member.label(node)}
    return protein if member.network.suid is None else protein | {"suid": member.network.keys[node]}


def _names(network: Network, *nodes: int) -> list[str]:
    return [network.names[node] for node in nodes]


def _occurrence(catalogue: Catalogue, row: int, place: int) -> dict[str, Any]:
    network = catalogue.linkers[place].network
    members, links = catalogue.behind(row, place)
    return {
        "network": network.title,
        "proteins": [
            _protein(catalogue, place, node) | {"group": catalogue.grouping.names[group]}
            for group, nodes in members.items()
            for node in nodes
        ],
        "interactions": [_names(network, link.source, link.target) for link in links if link.via is None],
        "indirect": [
            _names(network, link.source, link.via, link.target) for link in links if link.via is not None
        ],
    }


def _extraction(catalogue: Catalogue, extraction: Extraction, has_proteins: bool) -> dict[str, Any]:
    subgraphs = [_subgraph(catalogue, subgraph, has_proteins) for subgraph in extraction.subgraphs]
    return {"complete": extraction.complete, "whole": extraction.whole, "subgraphs": subgraphs}


def _subgraph(catalogue: Catalogue, subgraph: Subgraph, has_proteins: bool) -> dict[str, Any]:
    names, linkers = catalogue.grouping.names, catalogue.linkers
    described: dict[str, Any] = {
        "groups": [[names[group] for group in subgraph.groups_at(at)] for at in range(len(subgraph.groups))],
        "edges": [list(edge) for edge in subgraph.edges],
    }
    if has_proteins:
        described["proteins"] = {
            linkers[place].network.title: _names(linkers[place].network, *nodes)
            for place, nodes in subgraph.embeddings.items()
        }
    return described


def _suggestion(catalogue: Catalogue, suggestion: Suggestion) -> dict[str, Any]:
    def located(network: int, node: int) -> dict[str, Any]:
        return {"network": catalogue.linkers[network].network.title} | _protein(catalogue, network, node)

    return located(suggestion.network, suggestion.node) | {
        "annotation": suggestion.annotation,
        "pattern": suggestion.row + 1,
        "donor_count": len(suggestion.donors),
        "donors": [located(*donor) for donor in suggestion.donors[:_DONORS_NAMED]],
    }
