"""Find the nodes of each network in ortholog files: by which column, kind of identifier and species."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from cytomine.analyses.notes import Notes
from cytomine.analyses.patterns.identifiers import (
    Hits,
    IdentifierIndex,
    NodeTexts,
    identifier_columns,
    sought_in,
)
from cytomine.analyses.patterns.two_columns import settle
from cytomine.conservation.orthologs import ENTREZ, GI, NODE_KEY, SYMBOL, Orthologs, Roster
from cytomine.errors import InputError, listing
from cytomine.gaps import is_gap
from cytomine.network import Network
from cytomine.progress import reporting

_NEARLY_ALL = 0.9
_CLOSE_RIVAL = 0.8


class Placement(NamedTuple):
    """The groups of one network's nodes, by their ids."""

    column: str
    groups: Mapping[int, Sequence[str]]
    symbols: Mapping[int, str] = {}


class _Reading(NamedTuple):
    """One way to find a network in the files."""

    column: NodeTexts
    roster: Roster
    hits: Hits
    rival: str | None = None
    """A species that the identifiers fit about as well, but with other groups."""
    is_tied: bool = False

    def spelling(self, row: int) -> str:
        """The file's identifier, without OrthoMCL's taxon unless the network has that too."""
        identifier = self.roster.identifiers[row]
        return identifier if identifier in self.column.texts else identifier.rpartition("|")[2]


def place_by_orthologs(
    networks: Sequence[Network], orthologs: Orthologs, notes: Notes
) -> tuple[list[Placement], str]:
    """Each network's placement, and examples of the files' identifiers for a message."""
    with_keys = any(roster.kind == NODE_KEY for roster in orthologs.rosters)
    columns = [identifier_columns(network, with_keys=with_keys) for network in networks]
    sought = sought_in(chain.from_iterable(columns))
    rosters = _merged([*orthologs.rosters, *settle(orthologs.unsettled, columns, sought, notes)])
    indexes = [IdentifierIndex(roster.identifiers, sought) for roster in rosters]
    readings = [
        _best_reading(network, own, rosters, indexes)
        for network, own in zip(
            reporting(networks, "found the orthologs of {} networks."), columns, strict=True
        )
    ]
    _report_doubts(networks, readings, orthologs.title, notes)
    return list(map(_placement, networks, readings)), "; ".join(map(_examples, rosters[:4]))


def _merged(rosters: Sequence[Roster]) -> list[Roster]:
    merged = []
    for kind in dict.fromkeys(roster.kind for roster in rosters):
        same = [roster for roster in rosters if roster.kind == kind]
        columns = (list(chain.from_iterable(roster[field] for roster in same)) for field in range(1, 5))
        merged.append(same[0] if len(same) == 1 else Roster(kind, *columns))
    return merged


def _examples(roster: Roster) -> str:
    step = max(1, len(roster.identifiers) // 3)
    return f"{listing(dict.fromkeys(roster.identifiers[step // 2 :: step][:3]))} ({roster.kind})"


def _best_reading(
    network: Network,
    columns: Sequence[NodeTexts],
    rosters: Sequence[Roster],
    indexes: Sequence[IdentifierIndex],
) -> _Reading:
    best = _Reading(columns[0], rosters[0], {})
    for column in columns:
        for roster, index in zip(rosters, indexes, strict=True):
            reading = _Reading(column, roster, index.find(column))
            # NCBI's numbers start from 1, so most of any numbering is among them.
            if len(reading.hits) <= len(best.hits) or (roster.kind in (ENTREZ, GI) and _is_chance(reading)):
                continue
            reading = _narrowed(reading, network.title)
            if len(reading.hits) > len(best.hits):
                best = reading
    return best


def _is_chance(reading: _Reading) -> bool:
    return reading.column.is_numbering and len(reading.hits) < _NEARLY_ALL * len(reading.column.texts)


def _narrowed(reading: _Reading, title: str) -> _Reading:
    """To the exact spelling where there is one, and to one species where identifiers are not unique."""
    roster = reading.roster
    hits = _exact_first(reading, reading.hits)
    if roster.kind != SYMBOL and not any(_is_ambiguous(roster, r) for r in hits.values() if len(r) > 1):
        return reading._replace(hits=hits)
    of_species: dict[str, Hits] = {}
    for node, rows in reading.hits.items():
        for row in rows:
            of_species.setdefault(roster.species[row], {}).setdefault(node, []).append(row)
    most = max(map(len, of_species.values()))
    close = {s: _exact_first(reading, h) for s, h in of_species.items() if len(h) >= _CLOSE_RIVAL * most}
    fit = {species: (len(own), _count_exact(reading, own)) for species, own in close.items()}
    best, *others = sorted(sorted(close), key=fit.__getitem__, reverse=True)
    rival = next((other for other in others if _disagree(roster, close[best], close[other])), None)
    if rival is None:
        return reading._replace(hits=close[best])
    if named := _named_in(title, list(close)):
        return reading._replace(hits=close[named])
    return reading._replace(hits=close[best], rival=rival, is_tied=fit[best] == fit[rival])


def _exact_first(reading: _Reading, hits: Hits) -> Hits:
    kept = {}
    for node, rows in hits.items():
        own = reading.column.of_node[node]
        exact = [row for row in rows if reading.spelling(row) in own]
        if rows := exact or [row for row in rows if not _is_other_case(reading, row, own)]:
            kept[node] = rows
    return kept


def _is_other_case(reading: _Reading, row: int, own: Sequence[str]) -> bool:
    """The fly's dl is not Dl, if the network has both."""
    spelling = reading.spelling(row)
    return spelling in reading.column.texts and spelling.casefold() in map(str.casefold, own)


def _count_exact(reading: _Reading, hits: Hits) -> int:
    return sum(reading.spelling(rows[0]) in reading.column.texts for rows in hits.values())


def _is_ambiguous(roster: Roster, rows: Sequence[int]) -> bool:
    """Whether one identifier has other groups in one species than in another."""
    groups: dict[str, set[str]] = {}
    for row in rows:
        groups.setdefault(roster.species[row], set()).add(roster.groups[row])
    return len(set(map(frozenset, groups.values()))) > 1


def _disagree(roster: Roster, one: Hits, other: Hits) -> bool:
    both = one.keys() & other.keys()
    return sum(_is_ambiguous(roster, one[node] + other[node]) for node in both) > len(one) / 2


def _named_in(title: str, species: Sequence[str]) -> str | None:
    """The species that alone has the most words of a network's title."""

    def words(text: str) -> set[str]:
        return set(re.findall(r"[^\W_]+", text.casefold()))

    shared = Counter({name: len(words(name) & words(title)) for name in species})
    (best, most), (_, fewer) = shared.most_common(2)
    return best if most > fewer else None


def _report_doubts(
    networks: Sequence[Network], readings: Sequence[_Reading], source: str, notes: Notes
) -> None:
    pairs = list(zip(networks, readings, strict=True))
    if doubtful := [(n, r) for n, r in pairs if r.rival is not None and len(r.hits) > n.node_count / 4]:
        network, reading = max(doubtful, key=lambda pair: pair[1].is_tied)
        taken = reading.roster.species[next(iter(reading.hits.values()))[0]]
        cause = f"The identifiers of {network.title} fit both {taken} and {reading.rival} in {source}"
        remedy = "Name each network after its species, or use identifiers that differ between species."
        if reading.is_tied:
            raise InputError(f"{cause}, with other groups in each. {remedy}")
        others = f" So do those of {listing((n.title for n, _ in doubtful[1:]), 4)}." if doubtful[1:] else ""
        notes.warn(f"{cause}, with other groups in each; {taken} was used.{others} {remedy}")
    numbered = [
        network.title
        for network, reading in pairs
        if reading.hits and reading.roster.kind != NODE_KEY and _is_chance(reading)
    ]
    if numbered:
        notes.warn(
            f"The nodes of {listing(numbered, 4)} are numbered in sequence, and may match identifiers in "
            f"{source} only by chance. Check that both use the same numbers."
        )


def _placement(network: Network, reading: _Reading) -> Placement:
    roster = reading.roster
    groups, symbols = {}, {}
    for node, rows in reading.hits.items():
        groups[node] = sorted({roster.groups[row] for row in rows})
        symbol = min(filter(None, (roster.symbols[row] for row in rows)), default="")
        if not is_gap(symbol) and not network._symbol(node):
            symbols[node] = network.label(node) if roster.kind == SYMBOL else symbol
    return Placement(reading.column.column, groups, symbols)
