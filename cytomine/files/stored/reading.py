"""From a file to a result, or to a message that says why it is none."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cytomine.conservation.patterns import Patterns
from cytomine.errors import InputError
from cytomine.files.source import FilePath, reading
from cytomine.files.stored.format_1 import SHAPES
from cytomine.files.stored.patterns import stored_patterns
from cytomine.files.stored.shapes import Damaged, conformed
from cytomine.files.stored.trees import stored_tree
from cytomine.files.unpacking import read_chunks
from cytomine.result import FORMAT, Tree

if TYPE_CHECKING:
    from cytomine.batch import Batch

_ONLY_JSON = "Only what --json prints, or --out saves as .json, can be read back."


def read_stored(path: FilePath) -> Tree | Patterns | Batch:
    with reading(path) as source, _blaming(source.path):
        document = _parsed(b"".join(read_chunks(source)), source.path)
        analysis = _analysis_of(document, source.path)
        if analysis == "batch":
            from cytomine.files.stored.batches import stored_batch

            return stored_batch(document, partial(_blaming, source.path))
        answer = conformed(document, SHAPES[analysis])
        return stored_patterns(answer) if analysis == "conserved" else stored_tree(analysis, answer)


@contextmanager
def _blaming(path: Path, place: str = "") -> Iterator[None]:
    try:
        yield
    except Damaged as damage:
        subject = (place + damage.place).lstrip(".") or "it"
        raise InputError(
            f"{path} is damaged: {subject} {damage}. Use an unedited copy, or run the analysis again."
        ) from None


def _parsed(data: bytes, path: Path) -> Any:
    pairs: dict[tuple[Any, ...], Any] = {}

    def compacted(record: dict[str, Any]) -> dict[str, Any]:
        """The repeated edges of patterns, and a batch's trees, would take several times the file's size."""
        if "listed" in record and type(record.get("tree")) is dict:
            from cytomine.files.stored.batches import packed_tree

            record["tree"] = packed_tree(record["tree"])
        if "support" in record and type(record.get("edges")) is type(record.get("networks")) is list:
            with suppress(TypeError):  # The check of its shape will say what is wrong.
                record["edges"] = [pairs.setdefault(tuple(pair), pair) for pair in record["edges"]]
                record["networks"] = list(map(sys.intern, record["networks"]))
        return record

    try:
        return json.loads(data, object_hook=compacted)  # It knows UTF-16, which PowerShell's `>` writes.
    except json.JSONDecodeError as error:
        if not error.doc.lstrip().startswith("{"):
            raise InputError(f"{path} is not JSON. {_ONLY_JSON}") from None
        raise InputError(
            f"{path} breaks off or is damaged at line {error.lineno:,}. Check that it was copied whole."
        ) from None
    except (ValueError, RecursionError):
        raise InputError(f"{path} is not JSON that cytomine wrote. {_ONLY_JSON}") from None


def _analysis_of(document: Any, path: Path) -> str:
    fields = document if isinstance(document, dict) else {}
    number, analysis = fields.get("format"), fields.get("analysis")
    if type(number) is not int or number < 1 or not isinstance(analysis, str) or analysis == "info":
        raise InputError(f"{path} is not the result of one of cytomine's analyses. {_ONLY_JSON}")
    if number > FORMAT or analysis not in (*SHAPES, "batch"):
        what = f"is in format {number}" if number > FORMAT else f"is of the analysis {analysis[:40]!r}"
        raise InputError(f"{path} {what}, which this version does not know. Update cytomine.")
    return analysis
