"""The note of what a run wrote where."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from cytomine.errors import listing


@dataclass(frozen=True, kw_only=True)
class Annotation:
    """What `Cytoscape.annotate` did. `print` it for a summary."""

    network_suids: tuple[int, ...]
    """The networks that were analysed, in the order of the result."""
    subnetwork_suid: int | None
    """The tree alone, or the pattern side by side. None if there is no pattern."""
    warnings: tuple[str, ...] = ()
    _summary: str = field(default="", repr=False)

    @property
    def network_suid(self) -> int:
        """The network of a tree, or the first of those of patterns."""
        return self.network_suids[0]

    def __str__(self) -> str:
        return self._summary


def cleared_from(titles: Sequence[str]) -> str:
    """The last line of a summary, if an earlier run covered other networks too."""
    return (
        f"\nThe earlier run of this name was also removed from {listing(map(repr, titles))}."
        if titles
        else ""
    )
