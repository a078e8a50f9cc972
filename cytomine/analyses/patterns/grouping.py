"""Put the nodes of several networks into ortholog groups."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from cytomine.analyses.columns import find_column
from cytomine.analyses.notes import Notes
from cytomine.analyses.patterns.mismatch import check_mapped, check_shared
from cytomine.analyses.patterns.orthology import Placement, place_by_orthologs
from cytomine.conservation.groups import Grouping, Membership
from cytomine.conservation.orthologs import Orthologs, groups_in
from cytomine.errors import InputError, listing
from cytomine.genes.spelling import folded
from cytomine.network import Network

_LOCUS_TAG = re.compile(r"\d{4}|\.\d")
"""What stands in for the symbol of a gene that has none: CG12262, LOC100996, F52C9.8."""


def group_nodes(
    networks: Sequence[Network], orthologs: Orthologs | None, column: str | None, notes: Notes
) -> Grouping:
    """By ortholog files, by a node column, by the column that a format declares, or else by name."""
    if orthologs is not None:
        notes.pass_on(orthologs.warnings)
        placements, examples = place_by_orthologs(networks, orthologs, notes)
        grouping = _numbered(networks, placements, orthologs.title)
        remedy = "Use the same kind of identifier on both sides, and orthologs that cover every species."
        check_mapped(grouping, f"The orthologs have: {examples}.", remedy, notes)
    elif column is not None:
        grouping = _group_by_column(networks, column, notes)
    else:
        grouping = _group_by_default(networks, notes)
    if orthologs is not None or column is not None:
        _warn_of_spellings(grouping, notes)
    check_shared(grouping, notes)
    return grouping


def _warn_of_spellings(grouping: Grouping, notes: Notes) -> None:
    spellings: dict[str, list[str]] = {}
    for name in grouping.names:
        spellings.setdefault(folded(name), []).append(name)
    if alike := [" and ".join(names) for names in spellings.values() if len(names) > 1]:
        notes.warn(
            f"These groups of {grouping.source} are spelled almost alike, but count as different ones: "
            f"{listing(alike, 4)}. If they are the same, spell them the same."
        )


def _group_by_default(networks: Sequence[Network], notes: Notes) -> Grouping:
    if declared := sorted({network._group_column for network in networks if network._group_column}):
        placements = [_placed(network, network._group_column) for network in networks]
        grouping = _numbered(networks, placements, f"the column {listing(map(repr, declared))}")
    else:
        grouping = group_by_name(networks)
    if empty := [member for member in grouping.memberships if not member.mapped]:
        notes.warn(
            f"No node of {listing((member.network.title for member in empty), 4)} has a "
            f"{'group' if grouping.source else 'name'}, so nothing can be found conserved there. "
            "Give the groups with --ortholog-column or --orthologs."
        )
    return grouping


def group_by_name(networks: Sequence[Network]) -> Grouping:
    """Equal names are the same node. A node without a name is in no group."""
    names = sorted(set().union(*(network.names for network in networks)) - {""})
    number = {name: group for group, name in enumerate(names)} | {"": -1}
    memberships = []
    for network in networks:
        groups = np.fromiter(map(number.__getitem__, network.names), np.int32, network.node_count)
        nodes = np.flatnonzero(groups >= 0).astype(np.int32)
        memberships.append(Membership(network=network, nodes=nodes, groups=groups[nodes]))
    return Grouping(names=names, labels=_labels(names, memberships), memberships=memberships)


def _group_by_column(networks: Sequence[Network], wanted: str, notes: Notes) -> Grouping:
    placements, lacking = [], []
    for network in networks:
        try:
            placements.append(_placed(network, find_column(wanted, network.node_columns, "node")))
        except InputError as error:
            placements.append(Placement(wanted, {}))
            lacking.append(f"{network.title}: {error}")
    if lacking and len(networks) - len(lacking) < 2:
        raise InputError(
            f"{lacking[0]} Name a column that the networks have, or give a file with --orthologs."
        )
    grouping = _numbered(networks, placements, f"the column {wanted!r}")
    offered = (
        lacking[0] if lacking else f"The column has: {listing(grouping.names[:3]) or 'only empty cells'}."
    )
    check_mapped(grouping, offered, "Fill in the column in every network, or choose another.", notes)
    return grouping


def _placed(network: Network, column: str | None) -> Placement:
    if column is None:
        return Placement("name", {node: [name] for node, name in enumerate(network.names) if name})
    cells = enumerate(network.node_columns[column])
    return Placement(column, {node: sorted(groups) for node, cell in cells if (groups := groups_in(cell))})


def _numbered(networks: Sequence[Network], placements: Sequence[Placement], source: str) -> Grouping:
    names = sorted({group for placed in placements for groups in placed.groups.values() for group in groups})
    number = {name: group for group, name in enumerate(names)}
    memberships = []
    for network, (column, groups, symbols) in zip(networks, placements, strict=True):
        order = sorted(groups)
        memberships.append(
            Membership(
                network=network,
                nodes=np.array([node for node in order for _ in groups[node]], np.int32),
                groups=np.array([number[group] for node in order for group in groups[node]], np.int32),
                column=column,
                symbols=symbols,
            )
        )
    labels = _labels(names, memberships)
    return Grouping(names=names, labels=labels, memberships=memberships, source=source)


def _labels(names: Sequence[str], memberships: Sequence[Membership]) -> list[str]:
    """A member's symbol, from the largest network that has one: so a pattern reads in one species' terms."""
    candidates: dict[int, list[tuple[bool, int, str]]] = {}
    for member in memberships:
        network = member.network
        if not network.symbol_column and not member.symbols:
            continue
        for node, group in zip(member.nodes.tolist(), member.groups.tolist(), strict=True):
            if symbol := member.symbols.get(node) or network._symbol(node):
                rank = (_LOCUS_TAG.search(symbol) is not None, -network.node_count, symbol)
                candidates.setdefault(group, []).append(rank)
    labels = [min(candidates[group])[-1] if group in candidates else name for group, name in enumerate(names)]
    uses = Counter(labels)
    return [
        f"{label} ({name})" if uses[label] > 1 and label != name else label
        for label, name in zip(labels, names, strict=True)
    ]
