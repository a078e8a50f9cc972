"""The note of what a run wrote where."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Annotation:
    """What `Cytoscape.annotate` did. `print` it for a summary."""

    network_suid: int
    subnetwork_suid: int
    warnings: tuple[str, ...] = ()
    _summary: str = field(default="", repr=False)

    def __str__(self) -> str:
        return self._summary
