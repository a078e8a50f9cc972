"""Find the members of complexes and function groups among a network's nodes."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from cytomine.analyses.columns import is_absent
from cytomine.analyses.matching import Match, NameIndex
from cytomine.analyses.study import Study
from cytomine.analyses.values import node_column
from cytomine.errors import listing
from cytomine.gene_groups import GeneGroup, GeneGroups, Member

_BETWEEN_FUNCTIONS = re.compile("[;|]")
"""No comma, which the names of GO terms hold."""


class GroupSources(NamedTuple):
    groups: GeneGroups | None
    functions: GeneGroups | None
    catalogue: GeneGroups | None


class Placed(NamedTuple):
    """A group, with its members as solvers number them."""

    group: GeneGroup
    nodes: frozenset[int]
    absent: tuple[str, ...] = ()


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
        matches = filter(None, map(index.find, member))
        return min(matches, key=lambda match: not match.is_exact, default=None)

    def placed(group: GeneGroup) -> Placed:
        nodes = {position[node] for match in filter(None, map(find, group.members)) for node in match.nodes}
        return Placed(group, frozenset(nodes - {-1}), tuple(m[0] for m in group.members if not find(m)))

    def fit(organism: str) -> tuple[int, int]:
        """Letter case tells the CDK4 of humans from the Cdk4 of mice."""
        members = {
            member for group in source.groups if group.organism == organism for member in group.members
        }
        matches = list(filter(None, map(find, members)))
        return sum(match.is_exact for match in matches), len(matches)

    organisms = sorted({group.organism for group in source.groups if group.organism})
    organism = max(organisms, key=fit, default=None)
    result = [placed(group) for group in source.groups if group.organism in (organism, None)]
    if source.groups and not any(one.nodes for one in result):
        examples = listing(islice((member[0] for group in source.groups for member in group.members), 4))
        study.notes.warn(
            f"No gene of {source.title} is in the network. It has: {examples}. The network has: "
            f"{index.examples()}. Use the same kind of identifier, or add it with --node-table."
        )
    return Placing(source.title, result, organism)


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
    return sorted(text for text in texts if not is_absent(text))
