"""The answer for many gene sets: a table with a row for each, and the trees behind it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from cytomine.errors import counted
from cytomine.result import FORMAT, VERSION, Tree

Row = dict[str, Any]


def columns_of(alternatives: bool, permutations: int) -> list[str]:
    return [
        *("name", "description", "listed", "found", "missing"),
        *("status", "objective", "bound", "gap", "trees", "connector_count", "connectors"),
        *(("essential_count", "essential", "undecided") if alternatives else ()),
        *(("permutations", "p_value", "adjusted_p") if permutations else ()),
        *("seconds", "warnings", "error"),
    ]


class LazyTrees(Mapping[str, Tree]):
    """Each is made when it is asked for, and not kept: there may be tens of thousands."""

    def __init__(self, names: Collection[str], make: Callable[[str], Tree]) -> None:
        self._names, self._make = names, make

    def __getitem__(self, name: str) -> Tree:
        if name not in self._names:
            raise KeyError(name)
        return self._make(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<the trees of {counted(len(self), 'set')}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickled with every tree made, since the maker cannot be."""
        return dict, (dict(self),)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Batch:
    """The Steiner trees of many gene sets in one network. `print` it for a summary."""

    analysis: ClassVar[str] = "batch"

    rows: list[Row]
    """One for each set, in the order given. `pandas.DataFrame(batch.rows)` is the table."""
    trees: Mapping[str, Tree]
    """By the name in its row, for each set that was solved."""
    warnings: tuple[str, ...]
    """Those that concern every set."""
    seconds: float
    _network_title: str
    _network_size: tuple[int, int]
    method: str
    parameters: Mapping[str, Any]
    measure: str
    version: str | None = VERSION

    @property
    def interrupted(self) -> bool:
        """Whether some sets are unfinished. The same call takes them up."""
        return any(row["status"] == "unfinished" for row in self.rows)

    @property
    def _columns(self) -> list[str]:
        return columns_of(self.parameters["alternatives"], self.parameters["permutations"])

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {**self._facts(), "sets": list(self._records())}

    def _facts(self) -> dict[str, Any]:
        """The JSON of the run as a whole."""
        return {
            "format": FORMAT,
            "version": self.version,
            "analysis": self.analysis,
            "method": self.method,
            "network": self._network_title,
            "network_size": dict(zip(("nodes", "edges"), self._network_size, strict=True)),
            "parameters": dict(self.parameters),
            "seconds": round(self.seconds, 3),
            "warnings": list(self.warnings),
            "interrupted": self.interrupted,
            "measure": self.measure,
        }

    def _records(self) -> Iterator[dict[str, Any]]:
        """The JSON of each set: its row, and its tree as `steiner` describes it."""
        for row in self.rows:
            tree = self.trees.get(row["name"])
            yield {**row, "tree": tree and tree.to_dict()}

    def __str__(self) -> str:
        from cytomine.summaries.batch import summarise_batch

        return summarise_batch(self._facts(), self.rows)

    def __repr__(self) -> str:
        return f"<Batch: {counted(len(self.rows), 'set')}, {len(self.trees):,} solved>"
