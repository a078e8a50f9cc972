"""Check where an answer is to go before the work is done, and not after."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from cytomine.errors import InputError
from cytomine.files import check_destination
from cytomine.files.folders import files_at
from cytomine.files.source import Source

_NEVER_NETWORKS = (".html", ".svg")
_START_OF_A_RESULT = re.compile(rb'\{\s*"format": \d+,\s*("version": [^,]*,\s*)?"analysis"')


def check_destinations(outs: Sequence[str], inputs: Iterable[object], *, is_batch: bool = False) -> None:
    """Those of the inputs that name no file do not matter."""
    for out in outs:
        check_destination(out, is_batch=is_batch)
    for given in inputs if outs else ():
        for path in _files(given):
            if same := _among(path, outs):
                raise InputError(
                    f"--out {same} would replace a file that this run reads. Choose another name or folder."
                )


def _files(given: object) -> list[str]:
    if isinstance(given, list | tuple):
        return [path for one in given for path in _files(one)]
    try:
        return files_at(given) if isinstance(given, str) else []
    except InputError:  # The step that reads it has the better message.
        return []


def without_earlier_answers(networks: Iterable[str], outs: Sequence[str]) -> list[str]:
    """The networks' files, less what an earlier run of the same command has left among them."""
    answers = [out for out in outs if _is_answer(out)]
    listed = [path for given in networks for path in files_at(given)]
    return [path for path in listed if not _among(path, answers)] or listed


def _among(given: str, outs: Sequence[str]) -> str | None:
    for out in outs:
        try:
            if Source.named(given).path.samefile(os.path.expanduser(out)):  # noqa: PTH111
                return out
        except (OSError, ValueError):
            continue
    return None


def _is_answer(out: str) -> bool:
    """A table or a network that cytomine wrote cannot be told from one of the user's."""
    path = Path(os.path.expanduser(out))  # noqa: PTH111 - Path.expanduser can raise.
    try:
        with path.open("rb") as stream:
            return path.suffix.lower() in _NEVER_NETWORKS or bool(_START_OF_A_RESULT.match(stream.read(200)))
    except OSError:
        return False
