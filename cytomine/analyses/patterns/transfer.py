"""Suggest a protein's annotations for its orthologs that sit in the same conserved pattern."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from cytomine.analyses.columns import columns_alike, no_such_column
from cytomine.analyses.notes import Notes
from cytomine.conservation.orthologs import groups_in
from cytomine.conservation.pattern import Catalogue
from cytomine.conservation.patterns import Suggestion
from cytomine.errors import InputError
from cytomine.network import Network
from cytomine.progress import Pace
from cytomine.solvers.budget import Budget, OutOfTime

MOST_SUGGESTIONS = 200_000
_MOST_DONORS = 20_000_000

Annotations = list[dict[int, dict[str, str]]]
"""By network and node: each annotation as it is written, under its spelling in lower case."""
_Protein = tuple[int, int]
"""A network and its node."""


def annotations_of(networks: Sequence[Network], wanted: str) -> Annotations:
    """A network without the column has no annotation."""
    columns = dict.fromkeys(name for network in networks for name in network.node_columns)
    if not (alike := columns_alike(wanted, columns)):
        raise no_such_column(wanted, columns, "node", "Give the annotations with --node-table.")
    annotations: Annotations = []
    for network in networks:
        name = next((name for name in (wanted, *alike) if name in network.node_columns), None)
        cells = enumerate(() if name is None else network.node_columns[name])
        annotations.append(
            {
                node: {term.casefold(): term for term in terms}
                for node, cell in cells
                if (terms := groups_in(cell))
            }
        )
    if not any(annotations):
        raise InputError(f"The column {wanted!r} is empty in every network. Give --transfer another.")
    return annotations


def suggest(
    catalogue: Catalogue, annotations: Annotations, budget: Budget, notes: Notes
) -> tuple[Suggestion, ...]:
    """Those for proteins with no annotation come first, and then those of the best patterns."""
    is_uneven, pace = _uneven_groups(catalogue, annotations), Pace()
    found: dict[tuple[int, int, str], Suggestion] = {}
    row = donor_count = 0

    def check() -> None:
        budget.check()
        pace.report(f"transferring within pattern {row + 1:,} of {len(catalogue):,}.")

    cause = None
    try:
        for row in range(len(catalogue) if is_uneven.any() else 0):
            for family in _families(catalogue, row, is_uneven, check):
                for term, receivers, donors in _transfers(family, annotations):
                    check()
                    spelling = annotations[donors[0][0]][donors[0][1]][term]
                    fresh = [protein for protein in receivers if (*protein, term) not in found]
                    donor_count += len(donors) if fresh else 0
                    for network, node in fresh:
                        if len(found) == MOST_SUGGESTIONS or donor_count > _MOST_DONORS:
                            raise _TooMany
                        found[network, node, term] = Suggestion(network, node, spelling, row, donors)
    except _TooMany:
        cause = "there were too many."
    except OutOfTime:
        cause = "the run was interrupted." if budget.interrupted else "time ran out. Raise --time-limit."
    if cause:
        notes.warn(f"The suggestions are incomplete from pattern {row + 1:,} on: {cause}")

    def urgency(new: Suggestion) -> tuple[bool, int, str, str]:
        network = catalogue.linkers[new.network].network
        return new.node in annotations[new.network], new.row, network.title, network.names[new.node]

    return tuple(sorted(found.values(), key=urgency))


class _TooMany(Exception):
    pass


def _uneven_groups(catalogue: Catalogue, annotations: Annotations) -> NDArray[np.bool_]:
    """Where all members have the same annotations, there is nothing to transfer."""
    is_uneven = np.zeros(len(catalogue.grouping.names), np.bool_)
    first: dict[int, dict[str, str]] = {}
    for member, known in zip(catalogue.grouping.memberships, annotations, strict=True):
        for node, group in zip(member.nodes.tolist(), member.groups.tolist(), strict=True):
            terms = known.get(node, {})
            if first.setdefault(group, terms).keys() != terms.keys():
                is_uneven[group] = True
    return is_uneven


def _families(
    catalogue: Catalogue, row: int, is_uneven: NDArray[np.bool_], check: Callable[[], None]
) -> list[list[_Protein]]:
    """For each uneven group of the row, the members that take part."""
    pairs = catalogue.pairs[catalogue.edges_of(row)]
    families: dict[int, list[_Protein]] = {group: [] for group in np.unique(pairs[is_uneven[pairs]]).tolist()}
    for network in catalogue.networks_of(row) if families else ():
        check()
        linker = catalogue.linkers[network]
        # A sole member must take part, so only paralogs need their links looked up.
        paralogs = [group for group in families if len(linker.members(group)) > 1]
        active: set[tuple[int, int]] = set()
        for first, second in pairs[np.isin(pairs, paralogs).any(axis=1)].tolist() if paralogs else ():
            check()
            for link in linker.links(first, second):
                active.update(((first, link.source), (second, link.target)))
        for group, family in families.items():
            nodes = linker.members(group)
            family += [(network, node) for node in nodes if len(nodes) == 1 or (group, node) in active]
    return list(families.values())


def _transfers(
    family: list[_Protein], annotations: Annotations
) -> Iterator[tuple[str, list[_Protein], tuple[_Protein, ...]]]:
    """An annotation, proteins that lack it, and the donors that these have in common."""
    holders: dict[str, list[_Protein]] = {}
    for network, node in family:
        for term in annotations[network].get(node, ()):
            holders.setdefault(term, []).append((network, node))
    for term, having in sorted(holders.items()):
        # A paralog in its own network is no evidence of conservation, and so no donor.
        homes = {network for network, _ in having}
        lacking: dict[int | None, list[_Protein]] = {}
        for network, node in family:
            if term not in annotations[network].get(node, ()):
                lacking.setdefault(network if network in homes else None, []).append((network, node))
        for home, receivers in lacking.items():
            if donors := tuple(donor for donor in having if donor[0] != home):
                yield term, receivers, donors
