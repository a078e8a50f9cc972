"""A network as columns: the one value that every source makes and every analysis reads."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Column = Sequence[Any]
"""One cell per row, as the source has it: text stays text, and an absent cell is None or empty."""

SYMBOL_COLUMNS = (
    "display name",  # stringApp
    "preferred_name",  # STRING's protein.info
    "COMMON",  # Cytoscape's yeast samples
    "gene name",  # GeneMANIA
    "Human Readable Label",  # PSICQUIC
    "KEGG_NODE_LABEL_LIST_FIRST",  # KEGGscape
    "gene symbol",
    "official symbol",  # BioGRID
    "symbol",
    "GO Common Name",  # Cytoscape's Gene Ontology import
    "label",
)
"""Node columns that hold a gene symbol where the name is an identifier, best first."""


CONFIDENCE_COLUMNS = (
    "stringdb::score",  # stringApp
    "combined_score",  # STRING
    "intact-miscore",  # PSI-MITAB
    "Confidence-Score-intact-miscore",  # PSICQUIC
    "IntAct::MI Score",  # IntAct App
    "confidence",
)
"""Edge columns that are known to hold a probability, best first. BioGRID's `Score` is none."""

SYMBOL_WITH_COMMA = r"[A-Za-z]{3}\d,\d\b"
"""The pattern of yeast's ADE5,7, ARG5,6 and DUR1,2, each of which is one gene."""


_WORD_BREAKS = str.maketrans("", "", " _.")
_MOST_NODES_TO_A_LABEL = 4


class LazyColumns(Mapping[str, Column]):
    """Named columns, each loaded when it is first asked for."""

    def __init__(self, names: Iterable[str], load: Callable[[str], Column]) -> None:
        self._loaded: dict[str, Column | None] = dict.fromkeys(names)
        self._load = load

    def __getitem__(self, name: str) -> Column:
        column = self._loaded[name]
        if column is None:
            column = self._loaded[name] = self._load(name)
        return column

    def __contains__(self, name: object) -> bool:
        return name in self._loaded

    def __iter__(self) -> Iterator[str]:
        return iter(self._loaded)

    def __len__(self) -> int:
        return len(self._loaded)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickled with every column loaded, since the loader cannot be."""
        return dict, ({name: list(column) for name, column in self.items()},)


@dataclass(frozen=True)
class Table:
    """Rows about nodes, not yet joined to a network."""

    title: str
    columns: Mapping[str, Column]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Network:
    """Nodes and edges with their columns. Every edge is kept, parallel ones and loops too.

    Get one from `read_network` or `Cytoscape.pull`.
    """

    title: str
    names: Sequence[str]
    """What each node is called. Names from Cytoscape may repeat, and a null name is empty."""
    keys: Sequence[Hashable]
    """Each node's unique identity: its name in a file, its key in networkx, its SUID in Cytoscape."""
    sources: NDArray[np.int32]
    targets: NDArray[np.int32]
    edge_keys: Sequence[Hashable]
    """Each edge's identity: its position in a file or graph, its SUID in Cytoscape."""
    node_columns: Mapping[str, Column] = field(default_factory=dict)
    edge_columns: Mapping[str, Column] = field(default_factory=dict)
    terminals: tuple[int, ...] = ()
    """The terminals or roots when the user names none: the selection, or those of an instance."""
    _root: int | None = None
    """The one of `terminals` that an instance declares as its root."""
    _cost_column: str | None = None
    """The edge column that a benchmark instance declares as its costs."""
    _score_column: str | None = None
    """The node column that a benchmark instance declares as its scores or prizes."""
    _group_column: str | None = None
    """The node column that the format declares as what is equal across species, such as KEGG's reactions."""
    _identifier_column: str | None = None
    """The node column that the format declares as each node's gene identifiers."""
    directed: bool | None = None
    """Whether the edges have a direction. None if the source does not say."""
    suid: int | None = None
    """The network's SUID, if it was pulled from Cytoscape."""
    parts: tuple[str, ...] = ()
    """The networks or organisms of a file that were read together. Each can be read alone, as `file#part`."""
    warnings: tuple[str, ...] = ()
    """What the user should know about how the source was read."""

    @property
    def node_count(self) -> int:
        return len(self.names)

    @property
    def edge_count(self) -> int:
        return len(self.sources)

    @cached_property
    def symbol_column(self) -> str | None:
        """The node column of gene symbols, if the network has one of the usual ones."""
        usual = usual_columns(SYMBOL_COLUMNS, self.node_columns)
        return next((c for c in usual if c.casefold() != "label" or _names_nodes(self.node_columns[c])), None)

    @property
    def confidence_column(self) -> str | None:
        """The edge column of probabilities, if the network has one of the usual ones."""
        return next(iter(usual_columns(CONFIDENCE_COLUMNS, self.edge_columns)), None)

    def _symbol(self, node: int) -> str:
        """Empty if the network has no symbol for the node."""
        column = self.symbol_column
        cell = self.node_columns[column][node] if column else None
        return cell.strip() if isinstance(cell, str) else ""

    def label(self, node: int) -> str:
        """What a person would call the node: its symbol, else its name, else its key."""
        return self._symbol(node) or self.names[node] or f"unnamed node {self.keys[node]}"

    def __repr__(self) -> str:
        return f"<Network {self.title!r}: {self.node_count:,} nodes, {self.edge_count:,} edges>"


def at_rows(columns: Mapping[str, Column], rows: Sequence[int]) -> LazyColumns:
    return LazyColumns(columns, lambda name: list(map(columns[name].__getitem__, rows)))


def usual_columns(usual: Iterable[str], columns: Iterable[str]) -> list[str]:
    """Those of the columns that have a usual name, in its order: `gene name`, `Gene.Name`, `gene_name`."""
    present = [(column, _plain(column)) for column in sorted(columns)]
    return [column for name in map(_plain, usual) for column, plain in present if plain == name]


def _plain(column: str) -> str:
    return "".join(column.casefold().translate(_WORD_BREAKS).split())


def _names_nodes(labels: Column) -> bool:
    """As opposed to sorting them into a few classes, such as bait and prey."""
    given = [label for label in labels if label and isinstance(label, str)]
    return len(given) <= _MOST_NODES_TO_A_LABEL * len(set(given))
