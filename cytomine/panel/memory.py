"""The whole results of this panel's runs. The session has only their columns and records."""

from collections.abc import Mapping
from typing import Any

from cytomine.cytoscape.history.recorded import RecordedRun
from cytomine.files.results import Result
from cytomine.network import Network
from cytomine.result import Tree

_MOST_RESULTS, _MOST_EDGES = 30, 1_000_000
"""A result holds its networks. The latest is kept whatever its size."""


def networks_of(result: Result) -> list[Network]:
    return [result._network] if isinstance(result, Tree) else result._networks


class Memory:
    def __init__(self) -> None:
        self._results: dict[tuple[str, str], Result] = {}
        self._files: dict[tuple[str, str], Mapping[str, Any]] = {}

    def keep(self, run: RecordedRun, result: Result, files: Mapping[str, Any]) -> None:
        self._files[run.name, run.time] = files
        kept = [(key, old) for key, old in self._results.items() if not _is_same_run(old, result)]
        kept = [*kept, ((run.name, run.time), result)][-_MOST_RESULTS:]
        while len(kept) > 1 and sum(n.edge_count for _, one in kept for n in networks_of(one)) > _MOST_EDGES:
            del kept[0]
        self._results = dict(kept)

    def result(self, name: str, time: str) -> Result | None:
        return self._results.get((name, time))

    def files(self, run: RecordedRun) -> Mapping[str, Any]:
        return self._files.get((run.name, run.time), {})


def _is_same_run(one: Result, other: Result) -> bool:
    """As after picking another size or pattern of it."""
    return networks_of(one)[0] is networks_of(other)[0]
