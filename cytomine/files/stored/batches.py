"""A `Batch` from its JSON. Trees stay packed until they are asked for, and are checked then."""

import json
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, get_args

from cytomine.batch import Batch, LazyTrees, columns_of
from cytomine.files.stored.format_1 import SHAPES, Shape
from cytomine.files.stored.shapes import AMOUNT, ANYTHING, COUNT, SHARE, TEXTS, conformed, require
from cytomine.files.stored.trees import stored_tree
from cytomine.result import Status, Tree
from cytomine.wording import Answer

_SET: Shape = {
    **{"name": str, "description": str, "listed": COUNT, "found": COUNT, "missing": COUNT},
    **{"status": (*get_args(Status), "error", "unfinished"), "warnings": TEXTS, "error": (str, None)},
    **dict.fromkeys(("objective", "bound", "seconds"), (AMOUNT, None)),
    **dict.fromkeys(("gap", "p_value?", "adjusted_p?"), (SHARE, None)),
    **dict.fromkeys(("trees", "connector_count", "essential_count?", "permutations?"), (COUNT, None)),
    **dict.fromkeys(("connectors", "essential?", "undecided?"), (TEXTS, None)),
    "tree": (bytes, None),
}
_BATCH: Shape = {
    **{"version": (str, None), "method": str, "seconds": AMOUNT, "warnings": TEXTS, "measure": str},
    **{"network": str, "network_size": {"nodes": COUNT, "edges": COUNT}, "sets": [_SET]},
    "parameters": {"sets": str, "alternatives": bool, "permutations": COUNT, "*": ANYTHING},
}
_NULL_AT_TIMES = ("error", "p_value", "adjusted_p")


def packed_tree(tree: dict[str, Any]) -> bytes:
    return zlib.compress(json.dumps(tree).encode(), 1)


def stored_batch(document: Any, blaming: Callable[[str], AbstractContextManager[None]]) -> Batch:
    """`blaming` turns damage at a place into an error that names the file."""
    answer = conformed(document, _BATCH)
    parameters, records = answer["parameters"], answer["sets"]
    columns = columns_of(parameters["alternatives"], parameters["permutations"])
    is_interrupted = any(record["status"] == "unfinished" for record in records)
    for record in records:
        _check(record, columns, needs_tree=not is_interrupted)
    require(records, "has no sets")
    require(len({record["name"] for record in records}) == len(records), "lists a set twice")
    places = {record["name"]: at for at, record in enumerate(records) if record["tree"]}

    def tree(name: str) -> Tree:
        with blaming(f"sets[{places[name]}].tree"):
            told = json.loads(zlib.decompress(records[places[name]]["tree"]))
            return stored_tree("steiner", conformed(told, SHAPES["steiner"]))

    return Batch(
        rows=[{column: record[column] for column in columns} for record in records],
        trees=LazyTrees(places, tree),
        warnings=tuple(answer["warnings"]),
        _network_title=answer["network"],
        _network_size=(answer["network_size"]["nodes"], answer["network_size"]["edges"]),
        **{field: answer[field] for field in ("seconds", "method", "parameters", "measure", "version")},
    )


def _check(record: Answer, columns: list[str], *, needs_tree: bool) -> None:
    subject, is_solved = f"has the set {record['name'][:40]!r}", record["status"] in get_args(Status)
    for column in columns:
        is_given = record.get(column) is not None or not is_solved or column in _NULL_AT_TIMES
        require(column in record and is_given, f"{subject} without its {column}")
    require(
        is_solved == (record["objective"] is not None)
        and (is_solved if record["tree"] is not None else not (is_solved and needs_tree))
        and (record.get("p_value") is None) == (record.get("adjusted_p") is None),
        f"{subject} with fields that contradict each other",
    )
