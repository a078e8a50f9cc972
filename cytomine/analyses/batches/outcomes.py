"""What is found for one set, and its packed form: compressed JSON, small enough to keep for every set."""

import json
import zlib
from typing import Any, NamedTuple

import numpy as np

from cytomine.analyses.chance.comparison import Comparison
from cytomine.analyses.chance.strata import Freedom
from cytomine.solvers.alternatives.verdicts import Examination, Rival, Without
from cytomine.solvers.graph.costed import Removal, Solution, Subtree


class Outcome(NamedTuple):
    solution: Solution
    examination: Examination | None
    comparison: Comparison | None
    seconds: float

    @property
    def has_failed(self) -> bool:
        return self.comparison is not None and self.comparison.failure is not None

    @property
    def is_cut_short(self) -> bool:
        """If not, it would be the same with any longer time limit."""
        solution, examination, comparison, _ = self
        return (
            not solution.is_finished
            or (examination is not None and not examination.is_finished)
            or (
                comparison is not None
                and len(comparison.random_costs) - comparison.unproven < comparison.asked
            )
        )


_RECORDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (Outcome, Solution, Removal, Examination, Without, Rival, Subtree, Comparison, Freedom)
}


def pack(outcome: Outcome) -> bytes:
    return zlib.compress(json.dumps(_plain(outcome), separators=(",", ":")).encode())


def unpack(packed: bytes) -> Outcome:
    outcome: Outcome = json.loads(zlib.decompress(packed), object_hook=_rebuilt)
    return outcome


def _plain(value: Any) -> Any:
    """An array or a tuple becomes an object with one field, which is named after its type."""
    if isinstance(value, np.ndarray):
        return {value.dtype.name: value.tolist()}
    if isinstance(value, tuple):
        return {type(value).__name__: list(map(_plain, value))}
    return value.item() if isinstance(value, np.generic) else value


def _rebuilt(record: dict[str, list[Any]]) -> Any:
    ((kind, items),) = record.items()
    if kind in _RECORDS:
        return _RECORDS[kind]._make(items)
    return tuple(items) if kind == "tuple" else np.array(items, kind)
