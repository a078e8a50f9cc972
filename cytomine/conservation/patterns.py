"""All that a search for conserved patterns found, and whether that is all there is."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple

from cytomine.conservation.description import describe, describe_suggestions, excerpt
from cytomine.conservation.pattern import Catalogue, Pattern
from cytomine.conservation.summary import summarise
from cytomine.errors import counted
from cytomine.network import Network
from cytomine.result import VERSION


class Sharing(NamedTuple):
    """What exactly these networks, and no other, have in common."""

    networks: tuple[str, ...]
    patterns: int
    edges: int


class Suggestion(NamedTuple):
    """An annotation that a protein lacks, and that its orthologs in a pattern have."""

    network: int
    node: int
    annotation: str
    row: int
    """The best pattern that suggests it."""
    donors: tuple[tuple[int, int], ...]
    """The network and node of each ortholog that has it."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Patterns:
    """The conserved patterns of several networks. `print` it for a summary."""

    analysis: ClassVar[str] = "conserved"

    _catalogue: Catalogue
    method: str
    parameters: Mapping[str, Any]
    min_support: int
    pattern_count: int
    """How many were found, listed or not."""
    ending: Literal["time limit", "interrupt"] | None = None
    """Why the search did not finish."""
    suggested_support: int | None = None
    """Of a search that did not finish: the lowest support at which one did."""
    shown: int | None = None
    """The id of the pattern to show in full. None if there is no pattern."""
    sharing: tuple[Sharing, ...] = ()
    _transfers: tuple[Suggestion, ...] | None = None
    """None unless annotations were to be transferred."""
    seconds: float
    interrupted: bool = False
    warnings: tuple[str, ...] = ()
    version: str | None = VERSION
    """Of the cytomine that found them."""

    @cached_property
    def patterns(self) -> list[Pattern]:
        """The listed patterns: the distinct ones by significance, then their near-copies."""
        return [Pattern(self, row) for row in range(len(self._catalogue))]

    @property
    def _networks(self) -> list[Network]:
        return [linker.network for linker in self._catalogue.linkers]

    @property
    def complete(self) -> bool:
        """Whether every pattern was found."""
        return self.ending is None

    @property
    def suggestions(self) -> list[dict[str, Any]]:
        """The annotations that `transfer` suggests, as the JSON has them."""
        return describe_suggestions(self)

    def to_dict(self) -> dict[str, Any]:
        """The answer as the command's JSON has it."""
        answer = describe(self)
        answer["patterns"] = list(answer["patterns"])
        return deepcopy(answer) if self._catalogue.stored else answer

    def __str__(self) -> str:
        return summarise(describe(self))

    def _repr_html_(self) -> str:
        from cytomine.report.notebook import fragment_of

        return fragment_of(excerpt(self))

    def __getitem__(self, index: Any) -> Any:
        return self.patterns[index]

    def __iter__(self) -> Iterator[Pattern]:
        return iter(self.patterns)

    def __len__(self) -> int:
        return len(self._catalogue)

    def __repr__(self) -> str:
        found = counted(self.pattern_count, "pattern") + ("" if self.complete else " so far")
        return f"<Patterns: {found} in at least {self.min_support} of {len(self._catalogue.titles)} networks>"
