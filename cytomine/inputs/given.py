"""Tell what kind of value an option was given: one or several, a graph, a DataFrame, a file, or stdin."""

import os
import sys
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from cytomine.files.source import FilePath, is_file
from cytomine.network import Network

_STANDARD_INPUT = "/dev/stdin"
_Read = TypeVar("_Read")


def is_pandas(source: object, kind: str) -> bool:
    return "pandas" in sys.modules and isinstance(source, getattr(sys.modules["pandas"], kind))


def several(given: object) -> Iterable[object]:
    """What may be one value or several. A set has no order of its own, but an answer must repeat."""
    is_one = isinstance(given, str | bytes) or is_graph(given) or is_pandas(given, "DataFrame")
    if is_one or not isinstance(given, Iterable):
        return [given]
    return sorted(given, key=str) if isinstance(given, set | frozenset) else given


def is_graph(source: object) -> bool:
    # Whoever holds a graph has imported networkx already; others are spared the wait.
    return "networkx" in sys.modules and isinstance(source, sys.modules["networkx"].Graph)


def identity(source: object) -> Hashable:
    """Of a file or a network in Cytoscape; otherwise None."""
    if isinstance(source, str | os.PathLike) and "\0" not in os.fspath(source):
        path = os.path.realpath(os.path.expanduser(source))  # noqa: PTH111 - Path.expanduser can raise.
        with suppress(OSError):  # On a Mac, A.sif and a.sif are one file.
            if (status := os.stat(path)).st_ino:  # noqa: PTH116
                return status.st_dev, status.st_ino
        return path
    return source.suid if isinstance(source, Network) else None


def read_given(reader: Callable[[FilePath], _Read], path: FilePath) -> _Read:
    """`-` is standard input."""
    if path != "-":
        return reader(path)
    if is_file(_STANDARD_INPUT):
        return reader(_STANDARD_INPUT)
    from tempfile import TemporaryDirectory  # Windows has no path for it.

    with TemporaryDirectory() as folder:
        copy = Path(folder, "stdin")
        copy.write_bytes(sys.stdin.buffer.read())
        return reader(copy)
