"""What conserved patterns write on the nodes and edges of each network."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.conservation.links import Linker
from cytomine.conservation.patterns import Patterns, Suggestion
from cytomine.cytoscape.tables import Cells
from cytomine.cytoscape.upload import Placement
from cytomine.errors import listing

MOST_IDS = 20
"""A hub can be in a hundred thousand patterns. A cell lists the first, which are the best."""

_Pairs = dict[int, set[int]]
"""For each node or edge, the rows of `Catalogue.pairs` that it stands behind."""


class Marks(NamedTuple):
    """The cells of each field, by SUID. `role` and `chosen` have a cell for exactly what is in a pattern."""

    nodes: dict[str, Cells]
    edges: dict[str, Cells]
    held: int
    """How many of the listed patterns the network holds."""


class _Standing(NamedTuple):
    """Of one node or edge: the patterns that it is in."""

    ids: list[int]
    total: int
    support: int
    significance: float
    is_shown: bool


class Marker:
    """Patterns share their edges, so the work in Python is for each pair of groups, not for each pattern."""

    def __init__(self, result: Patterns, shown: int | None) -> None:
        self._catalogue = catalogue = result._catalogue
        self._shown_row = -1 if shown is None else shown - 1
        self._significance = np.nan_to_num(0.0 - catalogue.log10_adjusted_p)
        rows = np.repeat(np.arange(len(catalogue)), np.diff(catalogue.start))
        order = np.argsort(catalogue.edges, kind="stable")
        starts = np.searchsorted(catalogue.edges[order], np.arange(1, len(catalogue.pairs)))
        self._rows_of_pair = np.split(rows[order], starts)
        self._transfers = result._transfers is not None
        self._suggestions: dict[int, list[Suggestion]] = defaultdict(list)
        for suggestion in result._transfers or ():
            self._suggestions[suggestion.network].append(suggestion)

    def marks(self, network: int, placement: Placement) -> Marks:
        is_held = self._catalogue.held_by(network)
        held = {
            pair: kept for pair, rows in enumerate(self._rows_of_pair) if len(kept := rows[is_held[rows]])
        }
        members, nodes, edges = self._behind(network, placement, held)
        standings = {pairs: self._standing(pairs, held) for pairs in _distinct(nodes) | _distinct(edges)}
        roles = {suid: "member" if suid in members else "connector" for suid in nodes}
        return Marks(
            {
                "role": Cells("String", roles),
                **_fields(nodes, standings),
                **self._groups(network, placement),
                **self._suggested(network, placement),
            },
            {"chosen": Cells("Boolean", dict.fromkeys(edges, True)), **_fields(edges, standings)},
            int(is_held.sum()),
        )

    def _behind(self, network: int, at: Placement, pairs: Iterable[int]) -> tuple[set[int], _Pairs, _Pairs]:
        """The ends of the links; those and the nodes between them; and the edges. All are SUIDs."""
        catalogue = self._catalogue
        # Not the catalogue's own linker, which would keep its index of every network.
        linker = Linker(
            catalogue.linkers[network].membership, directed=catalogue.directed, indirect=catalogue.indirect
        )
        members: set[int] = set()
        nodes: _Pairs = defaultdict(set)
        edges: _Pairs = defaultdict(set)
        for pair in pairs:
            for link in linker.links(*catalogue.pairs[pair].tolist()):
                members.update((at.nodes[link.source], at.nodes[link.target]))
                for node in (link.source, link.target, link.via):
                    if node is not None:
                        nodes[at.nodes[node]].add(pair)
                for edge in link.edges:
                    edges[at.edges[edge]].add(pair)
        return members, nodes, edges

    def _standing(self, pairs: Collection[int], held: Mapping[int, NDArray[np.intp]]) -> _Standing:
        rows = np.concatenate([held[pair] for pair in pairs])
        if len(pairs) > 1:
            is_in = np.zeros(len(self._catalogue), np.bool_)
            is_in[rows] = True
            rows = np.flatnonzero(is_in)
        return _Standing(
            (rows[:MOST_IDS] + 1).tolist(),
            len(rows),
            int(self._catalogue.support[rows].max()),
            round(float(self._significance[rows].max()), 3),
            self._shown_row in rows,
        )

    def _groups(self, network: int, placement: Placement) -> dict[str, Cells]:
        grouping = self._catalogue.grouping
        if grouping.source is None:  # A node's group is its name.
            return {}
        membership = grouping.memberships[network]
        names: dict[int, list[str]] = defaultdict(list)
        for node, group in zip(membership.nodes.tolist(), membership.groups.tolist(), strict=True):
            names[placement.nodes[node]].append(grouping.names[group])
        return {"group": Cells("String", {suid: "; ".join(groups) for suid, groups in names.items()})}

    def _suggested(self, network: int, placement: Placement) -> dict[str, Cells]:
        if not self._transfers:
            return {}
        annotations: dict[int, list[str]] = defaultdict(list)
        reasons: dict[int, list[str]] = defaultdict(list)
        memberships = self._catalogue.grouping.memberships
        for suggestion in self._suggestions[network]:
            suid = placement.nodes[suggestion.node]
            donors = listing(
                f"{memberships[donor].label(node)} in {self._catalogue.linkers[donor].network.title}"
                for donor, node in suggestion.donors
            )
            annotations[suid].append(suggestion.annotation)
            reasons[suid].append(
                f"{suggestion.annotation}: suggested by pattern {suggestion.row + 1}, from {donors}"
            )
        return {
            "suggestion": Cells("String", annotations, is_list=True),
            "suggestion_basis": Cells("String", reasons, is_list=True),
        }


def _distinct(elements: _Pairs) -> set[frozenset[int]]:
    return set(map(frozenset, elements.values()))


def _fields(elements: _Pairs, standings: Mapping[frozenset[int], _Standing]) -> dict[str, Cells]:
    cells = [(suid, standings[frozenset(pairs)]) for suid, pairs in elements.items()]
    return {
        "patterns": Cells("Integer", {suid: standing.ids for suid, standing in cells}, is_list=True),
        "count": Cells("Integer", {suid: standing.total for suid, standing in cells}),
        "support": Cells("Integer", {suid: standing.support for suid, standing in cells}),
        "significance": Cells("Double", {suid: standing.significance for suid, standing in cells}),
        "emphasis": Cells("String", {suid: "shown" if s.is_shown else "listed" for suid, s in cells}),
    }
