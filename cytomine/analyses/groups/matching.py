"""Find the members of complexes and function groups among a network's nodes."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from cytomine.analyses.genes.matching import Match, NameIndex
from cytomine.analyses.genes.troubles import doubts_about, remedy_for, repairs_made
from cytomine.analyses.study import Study
from cytomine.analyses.values import node_column
from cytomine.errors import listing
from cytomine.gaps import is_gap
from cytomine.genes.groups import GeneGroup, GeneGroups, Member

_BETWEEN_FUNCTIONS = re.compile("[;|]")
"""No comma, which the names of GO terms hold."""


class Placed(NamedTuple):
    """A group, with its members as solvers number them."""

    group: GeneGroup
    nodes: frozenset[int]
    absent: tuple[str, ...] = ()
    """The members that the network lacks, or that are forbidden."""


class Placing(NamedTuple):
    source: str
    placed: list[Placed]
    organism: str | None = None
    """Of a source that mixes several: the one whose groups these are."""


def place(study: Study, source: GeneGroups) -> Placing:
    """A member is found by any of its identifiers."""
    study.notes.pass_on(source.warnings)
    index, position = NameIndex(study.network), study.simple.position.tolist()

    @cache
    def find(member: Member) -> Match | None:
        matches = filter(None, map(index.find_key_or_name, member))
        return min(matches, key=lambda m: (m.is_synonym, not m.is_exact, bool(m.troubles)), default=None)

    @cache
    def nodes_of(member: Member) -> list[int]:
        match = find(member)
        return [position[node] for node in match.nodes if position[node] >= 0] if match else []

    def placed(group: GeneGroup) -> Placed:
        absent = tuple(str(member[0]) for member in group.members if not nodes_of(member))
        return Placed(group, frozenset(chain.from_iterable(map(nodes_of, group.members))), absent)

    organism = _best_organism(source.groups, find)
    groups = [group for group in source.groups if organism is None or group.organism in (organism, None)]
    matches = {str(member[0]): find(member) for group in groups for member in group.members}
    found = {name: match for name, match in matches.items() if match}
    study.notes.pass_on(repairs_made(found, source.title))
    study.notes.pass_on(doubts_about(matches.keys() - found, len(matches), index, source.title))
    if groups and not found:
        study.notes.warn(
            f"No gene of {source.title} is in the network. It has: {listing(islice(matches, 4))}. "
            f"The network has: {index.examples()}. {remedy_for(matches, study.network)}"
        )
    return Placing(source.title, list(map(placed, groups)), organism)


def _best_organism(groups: Iterable[GeneGroup], find: Callable[[Member], Match | None]) -> str | None:
    """Letter case tells the CDK4 of humans from the Cdk4 of mice. None if no organism has a match."""
    found: dict[str, dict[Member, bool]] = {}
    for group in groups:
        for member in group.members:
            if group.organism and (match := find(member)):
                found.setdefault(group.organism, {})[member] = match.is_exact
    return max(sorted(found), key=lambda name: (sum(found[name].values()), len(found[name])), default=None)


def from_column(study: Study, wanted: str) -> Placing:
    """The terminals that have a value in common, in any letter case. A cell may list several."""
    column = node_column(study.network, wanted)
    cells = study.network.node_columns[column]
    groups: dict[str, tuple[str, set[int]]] = {}
    for node in study.is_required.nonzero()[0].tolist():
        for value in _values(cells[study.simple.nodes[node]]):
            groups.setdefault(value.casefold(), (value, set()))[1].add(node)
    placed = [Placed(GeneGroup(name, ()), frozenset(nodes)) for name, nodes in groups.values()]
    return Placing(f"column {column!r}", placed)


def _values(cell: object) -> Iterable[str]:
    items: Sequence[object] = [*cell] if isinstance(cell, list | tuple | set | frozenset) else [cell]
    texts = (text.strip() for item in items for text in _BETWEEN_FUNCTIONS.split(str(item)))
    return sorted(text for text in texts if not is_gap(text))
