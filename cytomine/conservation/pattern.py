"""One conserved pattern. Patterns can be many, so each is only a row of shared arrays."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.conservation.extracted import Extraction
from cytomine.conservation.groups import Grouping
from cytomine.conservation.links import Link, Linker
from cytomine.errors import InputError, counted, listing
from cytomine.wording import proteins_by_group

if TYPE_CHECKING:
    import networkx

    from cytomine.conservation.patterns import Patterns

_MOST_DETAILED_EDGES = 1_000_000
"""Each edge of a pattern counts once for each of its networks."""


class Stored(NamedTuple):
    """What a result that was read from a file has in place of its networks, as the JSON gave it."""

    networks: Sequence[dict[str, Any]]
    details: Mapping[int, dict[str, Any]]
    """By row: `occurrences` and `extraction`."""
    suggestions: list[dict[str, Any]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Catalogue:
    """The listed patterns as arrays, one row each, the best first."""

    grouping: Grouping
    linkers: Sequence[Linker]
    """One for each network. The titles of their networks differ."""
    directed: bool
    indirect: bool
    pairs: NDArray[np.int32]
    """The two groups of each edge that is in a pattern."""
    start: NDArray[np.int64]
    edges: NDArray[np.int32]
    """The edges of row i, as rows of `pairs`, are `edges[start[i]:start[i + 1]]`."""
    holders: NDArray[np.uint8]
    """For each row, which networks hold it, as `numpy.packbits` packs them."""
    support: NDArray[np.int32]
    log10_p: NDArray[np.float64]
    log10_adjusted_p: NDArray[np.float64]
    similar_to: NDArray[np.int32]
    """The row of which each is a near-copy, or -1."""
    extractions: dict[int, Extraction] = field(default_factory=dict)
    """By row, where one was asked for and there was time."""
    stored: Stored | None = None
    is_hurried: bool = False
    """After Ctrl-C the answer is wanted at once, and finding the proteins of all rows can take seconds."""

    def __len__(self) -> int:
        return len(self.support)

    @cached_property
    def titles(self) -> list[str]:
        """Of the networks."""
        if self.stored:
            return [network["name"] for network in self.stored.networks]
        return [linker.network.title for linker in self.linkers]

    @property
    def is_contracted(self) -> bool:
        """Whether a pattern's edges stand for other edges than themselves."""
        return self.indirect or self.grouping.source is not None

    @cached_property
    def detailed_rows(self) -> int:
        """How many rows the JSON gives with their proteins."""
        work = np.cumsum(np.diff(self.start) * self.support)
        return 0 if self.is_hurried else int(np.searchsorted(work, _MOST_DETAILED_EDGES, side="right"))

    def is_small(self, row: int) -> bool:
        """Whether the JSON would have room for the proteins of this row alone."""
        return len(self.edges_of(row)) * self.support.item(row) <= _MOST_DETAILED_EDGES

    def edges_of(self, row: int) -> NDArray[np.int32]:
        return self.edges[self.start[row] : self.start[row + 1]]

    def pairs_of(self, row: int) -> list[list[int]]:
        pairs: list[list[int]] = self.pairs[self.edges_of(row)].tolist()
        return pairs

    def groups_of(self, row: int) -> list[int]:
        groups: list[int] = np.unique(self.pairs[self.edges_of(row)]).tolist()
        return groups

    def networks_of(self, row: int) -> list[int]:
        networks: list[int] = np.flatnonzero(np.unpackbits(self.holders[row])).tolist()
        return networks

    def held_by(self, network: int, rows: slice = slice(None)) -> NDArray[np.bool_]:
        """For each of the rows, whether the network holds it."""
        return (self.holders[rows, network // 8] & (0x80 >> network % 8)).astype(np.bool_)

    def links_of(self, row: int, network: int) -> Iterator[tuple[int, int, Link]]:
        """Each real interaction behind the row in that network, after the two groups that it joins."""
        linker = self.linkers[network]
        for first, second in self.pairs_of(row):
            for link in linker.links(first, second):
                yield first, second, link

    def behind(self, row: int, network: int) -> tuple[dict[int, list[int]], list[Link]]:
        """For each group of the row, those of its nodes that take part in that network; and their links.

        Each link comes once, though proteins of several groups put it behind several edges.
        """
        active: dict[int, set[int]] = defaultdict(set)
        links: dict[tuple[int, int], Link] = {}
        for first, second, link in self.links_of(row, network):
            source, target = ends = link[:2]
            active[first].add(source)
            active[second].add(target)
            links.setdefault(ends if self.directed or source < target else (target, source), link)
        nodes_of = self.linkers[network].members
        members = {
            group: [node for node in nodes_of(group) if node in active[group]] for group in sorted(active)
        }
        return members, list(links.values())


class Occurrence(NamedTuple):
    """What stands behind a pattern in one network, by the caller's own node keys."""

    proteins: dict[str, list[Hashable]]
    """The members of each group that take part."""
    interactions: list[tuple[Hashable, Hashable]]
    indirect: list[tuple[Hashable, Hashable, Hashable]]
    """The two ends of each indirect interaction, with the protein between them."""


class Pattern:
    """A connected set of edges between groups, and the networks that hold all of it."""

    __slots__ = ("_catalogue", "_result", "_row")

    def __init__(self, result: Patterns, row: int) -> None:
        self._result, self._catalogue, self._row = result, result._catalogue, row

    @property
    def id(self) -> int:
        """Its place in the list, from 1."""
        return self._row + 1

    @property
    def nodes(self) -> list[str]:
        """Group ids, or node names if there are no groups."""
        return [self._catalogue.grouping.names[group] for group in self._catalogue.groups_of(self._row)]

    @property
    def edges(self) -> list[tuple[str, str]]:
        """Pairs of `nodes`."""
        names = self._catalogue.grouping.names
        return [(names[first], names[second]) for first, second in self._catalogue.pairs_of(self._row)]

    @property
    def support(self) -> int:
        """How many networks hold it."""
        return int(self._catalogue.support[self._row])

    @property
    def networks(self) -> list[str]:
        """The titles of the networks that hold it."""
        return [self._catalogue.titles[network] for network in self._catalogue.networks_of(self._row)]

    @property
    def log10_p(self) -> float:
        """The chance that this many random networks of the same degrees hold it, as a power of 10."""
        return float(self._catalogue.log10_p[self._row])

    @property
    def log10_adjusted_p(self) -> float:
        """`log10_p`, corrected for all the patterns that the search could have found."""
        return float(self._catalogue.log10_adjusted_p[self._row])

    @property
    def similar_to(self) -> int | None:
        """The id of a more significant pattern of which this is a near-copy."""
        row = int(self._catalogue.similar_to[self._row])
        return None if row < 0 else row + 1

    def occurrence(self, network: str) -> Occurrence:
        """The real proteins and interactions behind it in one of its `networks`."""
        catalogue, row = self._catalogue, self._row
        position = dict(zip(self.networks, catalogue.networks_of(row), strict=True)).get(str(network))
        if position is None:
            raise InputError(
                f"Pattern {self.id} is not in {network!r}. Choose from: {listing(map(repr, self.networks))}."
            )
        if catalogue.stored:
            return self._stored_occurrence(catalogue.stored, str(network))
        names, keys = catalogue.grouping.names, catalogue.linkers[position].network.keys
        members, links = catalogue.behind(row, position)
        return Occurrence(
            {names[group]: [keys[node] for node in nodes] for group, nodes in members.items()},
            [(keys[link.source], keys[link.target]) for link in links if link.via is None],
            [
                (keys[link.source], keys[link.via], keys[link.target])
                for link in links
                if link.via is not None
            ],
        )

    def _stored_occurrence(self, stored: Stored, network: str) -> Occurrence:
        if not self._catalogue.is_contracted:
            return Occurrence({name: [name] for name in self.nodes}, [*self.edges], [])
        for found in stored.details.get(self._row, {}).get("occurrences", ()):
            if found["network"] == network:
                proteins = proteins_by_group(found, "name")
                links = found["interactions"], found["indirect"]
                return Occurrence(proteins, *(list(map(tuple, kind)) for kind in links))
        raise InputError(
            f"The stored result leaves out the proteins behind pattern {self.id}. "
            f"Run the analysis again with --pattern {self.id}."
        )

    def to_networkx(self) -> networkx.Graph:
        """The pattern as a graph of groups, each with a readable `label`."""
        import networkx

        kind = networkx.DiGraph if self._catalogue.directed else networkx.Graph
        graph = kind(support=self.support, networks=self.networks, log10_adjusted_p=self.log10_adjusted_p)
        grouping = self._catalogue.grouping
        for group in self._catalogue.groups_of(self._row):
            graph.add_node(grouping.names[group], label=grouping.labels[group])
        graph.add_edges_from(self.edges)
        return graph

    def _repr_html_(self) -> str:
        return replace(self._result, shown=self.id)._repr_html_()

    def __repr__(self) -> str:
        size = counted(len(self._catalogue.edges_of(self._row)), "edge")
        return f"<Pattern {self.id}: {size} in {counted(self.support, 'network')}>"
