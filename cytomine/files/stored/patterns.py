"""`Patterns` from their JSON, whose shape has been checked."""

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from cytomine.conservation.extracted import Extraction, Subgraph
from cytomine.conservation.groups import Grouping
from cytomine.conservation.pattern import Catalogue, Stored
from cytomine.conservation.patterns import Patterns, Sharing
from cytomine.errors import InputError
from cytomine.files.stored.shapes import require
from cytomine.wording import Answer


class _NoNetworks(Sequence[Any]):
    """Stands wherever the networks would, so that whatever needs them is refused."""

    def __len__(self) -> NoReturn:
        raise InputError(
            "Conserved patterns that were read from a file lack their networks, so they cannot be painted in "
            "Cytoscape. Save them as .cx2 and open that, or run the analysis again."
        )

    def __getitem__(self, index: Any) -> NoReturn:
        self.__len__()


def stored_patterns(answer: Answer) -> Patterns:
    listed = len(answer["patterns"])
    require(answer["shown"] in (range(1, listed + 1) or [None]), "does not show one of its patterns")
    require(listed <= answer["pattern_count"], "lists more patterns than it counts")
    for suggestion in answer.get("suggestions", ()):
        require(suggestion["donors"] and 1 <= suggestion["pattern"] <= listed, "has a stray suggestion")
    return Patterns(
        _catalogue=_catalogue(answer),
        min_support=answer["parameters"]["min_support"],
        sharing=tuple(Sharing(tuple(s["networks"]), s["patterns"], s["edges"]) for s in answer["sharing"]),
        _transfers=() if "suggestions" in answer else None,
        warnings=tuple(answer["warnings"]),
        version=answer.get("version"),
        **{field: answer[field] for field in ("method", "parameters", "seconds", "interrupted", "ending")},
        **{field: answer[field] for field in ("pattern_count", "suggested_support", "shown")},
    )


def _catalogue(answer: Answer) -> Catalogue:
    rows = answer["patterns"]
    place = {network["name"]: place for place, network in enumerate(answer["networks"])}
    require(len(place) == len(answer["networks"]) > 0, "has no networks, or one twice")
    holders = np.zeros((len(rows), (len(place) + 7) // 8), np.uint8)
    for row, pattern in enumerate(rows):
        _check(pattern, row + 1, len(rows))
        held = [place.get(title, -1) for title in pattern["networks"]]
        require(len(set(held) - {-1}) == len(held) == pattern["support"] > 0, "has a wrong support")
        holders[row] = np.packbits(np.bincount(held, minlength=len(place)))
    pairs: dict[tuple[str, str], int] = {}
    edges = np.fromiter(
        (pairs.setdefault((u, v), len(pairs)) for row in rows for u, v in row["edges"]), np.int32
    )
    names = sorted({name for pair in pairs for name in pair})
    group = {name: group for group, name in enumerate(names)}
    details = {
        row: found
        for row, pattern in enumerate(rows)
        if (found := {field: pattern[field] for field in ("occurrences", "extraction") if field in pattern})
    }
    return Catalogue(
        grouping=Grouping(
            names=names,
            labels=[answer["labels"].get(name, name) for name in names],
            memberships=_NoNetworks(),
            source=answer["groups_from"],
        ),
        linkers=_NoNetworks(),
        directed=answer["parameters"]["directed"],
        indirect=answer["parameters"]["indirect"],
        pairs=np.array([(group[u], group[v]) for u, v in pairs], np.int32).reshape(-1, 2),
        start=np.cumsum([0, *(len(row["edges"]) for row in rows)], dtype=np.int64),
        edges=edges,
        holders=holders,
        support=np.array([row["support"] for row in rows], np.int32),
        log10_p=np.array([row["log10_p"] for row in rows], np.float64),
        log10_adjusted_p=np.array([row["log10_adjusted_p"] for row in rows], np.float64),
        similar_to=np.array([(row["similar_to"] or 0) - 1 for row in rows], np.int32),
        extractions={
            row: _extraction(found["extraction"], group)
            for row, found in details.items()
            if "extraction" in found
        },
        stored=Stored(answer["networks"], details, answer.get("suggestions", [])),
    )


def _check(pattern: Answer, id: int, listed: int) -> None:
    require(pattern["id"] == id, f"has no pattern {id:,} in its place")
    require(pattern["edges"], "has a pattern without edges")
    require(max(pattern["log10_p"], pattern["log10_adjusted_p"]) < 1, "has a chance above 1")
    require((pattern["similar_to"] or 0) <= listed, "has a near-copy of no pattern")
    if (occurrences := pattern.get("occurrences")) is not None:
        groups = {name for pair in pattern["edges"] for name in pair}
        require([one["network"] for one in occurrences] == pattern["networks"], "has a stray occurrence")
        for one in occurrences:
            names = {protein["name"] for protein in one["proteins"]}
            links = (*one["interactions"], *one["indirect"])
            require(all(link[0] in names and link[-1] in names for link in links), "lacks a protein")
            require({protein["group"] for protein in one["proteins"]} <= groups, "has a stray protein")


def _extraction(record: Answer, group: dict[str, int]) -> Extraction:
    """As much as a summary needs. The JSON is written again from the record itself."""
    subgraphs = []
    for subgraph in record["subgraphs"]:
        groups, edges = subgraph["groups"], tuple(map(tuple, subgraph["edges"]))
        require(all(own and own[0] in group for own in groups), "has a subgraph with a stray group")
        require(all(0 <= end < len(groups) for edge in edges for end in edge), "has a stray edge")
        subgraphs.append(Subgraph(tuple(group[own[0]] for own in groups), edges, {}))
    return Extraction(tuple(subgraphs), record["complete"], record["whole"])
