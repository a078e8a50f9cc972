"""A network whose nodes also answer to the names in alias tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cytomine.analyses.genes.repairs import Guess, guess, troubled
from cytomine.genes.aliases import AliasTable, Standing
from cytomine.network import Column, Network

_SAMPLED = 200


class Hit(NamedTuple):
    nodes: list[int]
    """Empty if the name is that of a gene which the network lacks."""
    standing: Standing
    rivals: list[str]
    """The genes that share the name, if there are several."""


@dataclass(frozen=True, eq=False)
class Link:
    """An alias table, and the nodes that its records are about."""

    table: AliasTable
    nodes: Mapping[int, Sequence[int]]
    symbols: Mapping[int, str]
    """Of the records."""

    def find(self, name: str, network: Network, *, ignore_case: bool) -> Hit | None:
        if not (found := self.table.find(name, ignore_case=ignore_case)):
            return None
        standing, records = found
        nodes = sorted({node for record in records for node in self.nodes.get(record, ())})
        genes = {network.label(node) for node in nodes}
        if nodes and standing is Standing.SYNONYM:  # It may as well mean a gene that the network lacks.
            own = {self.symbols.get(record) for record in records if record in self.nodes}
            genes.update(self.symbols[r] for r in records if r in self.symbols and self.symbols[r] not in own)
        return Hit(nodes, standing, sorted(genes) if len(genes) > 1 else [])

    @cached_property
    def troubled(self) -> dict[str, list[tuple[str, Guess]]]:
        """Of the columns that have versions, prefixes or the like throughout."""
        return troubled(
            name
            for column in self.table.columns
            if column.standing is Standing.IDENTIFIER and any(map(guess, column.names[:_SAMPLED]))
            for name in dict.fromkeys(column.names)
        )

    def identifiers(self, node_count: int) -> Iterator[tuple[str, Column]]:
        """The columns of symbols and identifiers, with a cell for each node."""
        for column in self.table.columns:
            if column.standing <= Standing.IDENTIFIER:
                cells: list[list[str]] = [[] for _ in range(node_count)]
                for name, record in zip(column.names, column.records, strict=True):
                    for node in self.nodes.get(record, ()):
                        cells[node].append(name)
                yield column.title, [list(dict.fromkeys(cell)) for cell in cells]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AliasedNetwork(Network):
    """The aliases are no node columns, or every export would carry hundreds for each node."""

    links: tuple[Link, ...] = ()


def alias_titles(networks: Iterable[Network]) -> list[str]:
    return list(dict.fromkeys(link.table.title for network in networks for link in links_of(network)))


def links_of(network: Network) -> tuple[Link, ...]:
    return network.links if isinstance(network, AliasedNetwork) else ()
