"""Suggest a protein's annotations for its orthologs that sit in the same conserved pattern."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from cytomine.analyses.columns import find_column
from cytomine.analyses.notes import Notes
from cytomine.conservation.orthologs import groups_in
from cytomine.conservation.pattern import Catalogue
from cytomine.conservation.patterns import Suggestion
from cytomine.errors import InputError, counted
from cytomine.network import Network
from cytomine.progress import reporting
from cytomine.solvers.budget import Budget

MOST_SUGGESTIONS = 200_000

Annotations = list[dict[int, dict[str, str]]]
"""By network and node: each annotation as it is written, under its spelling in lower case."""


def annotations_of(networks: Sequence[Network], wanted: str) -> Annotations:
    """A network without the column has no annotation."""
    columns = dict.fromkeys(name for network in networks for name in network.node_columns)
    alike = [name for name in columns if name.strip().casefold() == wanted.strip().casefold()]
    if not alike:
        find_column(wanted, columns, "node", "Give the annotations with --node-table.")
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
    is_uneven = _uneven_groups(catalogue, annotations)
    found: dict[tuple[int, int, str], Suggestion] = {}
    for row in reporting(range(len(catalogue) if is_uneven.any() else 0), "transferred within {} patterns."):
        if len(found) >= MOST_SUGGESTIONS or (row and not budget.seconds_left):
            notes.warn(
                f"Annotations were transferred within the first {counted(row, 'pattern')} only: "
                + ("they gave too many." if len(found) >= MOST_SUGGESTIONS else "time ran out.")
            )
            break
        if is_uneven[catalogue.pairs[catalogue.edges_of(row)]].any():
            for new in _suggestions(catalogue, annotations, row):
                found.setdefault((new.network, new.node, new.annotation.casefold()), new)
    return tuple(sorted(found.values(), key=lambda new: new.node in annotations[new.network]))


def _uneven_groups(catalogue: Catalogue, annotations: Annotations) -> NDArray[np.bool_]:
    """Where all members have the same annotations, there is nothing to transfer."""
    is_uneven = np.zeros(len(catalogue.grouping.names), np.bool_)
    for group in np.unique(catalogue.pairs).tolist():
        kinds = {
            frozenset(known.get(node, ()))
            for linker, known in zip(catalogue.linkers, annotations, strict=True)
            for node in linker.members(group)
        }
        is_uneven[group] = len(kinds) > 1
    return is_uneven


def _suggestions(catalogue: Catalogue, annotations: Annotations, row: int) -> Iterator[Suggestion]:
    active = {network: catalogue.members_of(row, network) for network in catalogue.networks_of(row)}
    for group in catalogue.groups_of(row):
        proteins = [(network, node) for network, members in active.items() for node in members[group]]
        holders: dict[str, list[tuple[int, int]]] = {}
        for network, node in proteins:
            for term in annotations[network].get(node, ()):
                holders.setdefault(term, []).append((network, node))
        for network, node in proteins:
            for term in sorted(holders.keys() - annotations[network].get(node, {}).keys()):
                # A paralog in its own network is no evidence of conservation.
                if donors := tuple(donor for donor in holders[term] if donor[0] != network):
                    yield Suggestion(
                        network, node, annotations[donors[0][0]][donors[0][1]][term], row, donors
                    )
