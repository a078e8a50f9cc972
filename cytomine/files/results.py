"""Results in and out. One is written in the format that its extension names, whole or not at all."""

from __future__ import annotations

import os
import re
import stat
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Union

from cytomine.errors import InputError, listing
from cytomine.files.source import FilePath
from cytomine.result import Tree

if TYPE_CHECKING:
    from cytomine.batch import Batch
    from cytomine.conservation.patterns import Patterns

Result = Union[Tree, "Patterns"]
"""Partly as text, so that a tree is spared the import."""

_WRITERS = {
    ".json": "json_text.write_json",
    ".html": "writers.pictures.write_html",
    ".svg": "writers.pictures.write_svg",
    ".xlsx": "writers.excel.write_xlsx",
    ".tsv": "writers.delimited.write_tsv",
    ".csv": "writers.delimited.write_csv",
    ".cx2": "writers.cx2.write_cx2",
    ".graphml": "writers.graphml.write_graphml",
    ".sif": "writers.sif.write_sif",
}
"""By name, so that only the one in use is imported."""
_BATCH_WRITERS = {
    ".tsv": "writers.batches.write_tsv",
    ".csv": "writers.batches.write_csv",
    ".xlsx": "writers.batches.write_xlsx",
    ".json": _WRITERS[".json"],
}
_PICTURES = (".pdf", ".png", ".eps", ".jpg", ".jpeg", ".tif", ".tiff")
_NO_NAME_ON_WINDOWS = re.compile(
    r'.{256,}|.*[<>:"|?*\x01-\x1f].*|(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *\..*', re.I | re.S
)


def read_result(path: FilePath) -> Result | Batch:
    """Read a result that was saved as JSON. The network that it came from is not needed."""
    from cytomine.files.stored.reading import read_stored

    return read_stored(_checked(path))


def write_result(result: Result | Batch, path: FilePath) -> None:
    """Save a result as .json, .html, .svg, .xlsx, .tsv, .csv, .cx2, .graphml or .sif.

    A batch is a table: .tsv, .csv, .xlsx or .json.
    A file that is already there keeps its permissions, and its content if writing fails.
    """
    analysis = getattr(result, "analysis", None)
    is_batch = analysis == "batch"
    if not isinstance(result, Tree) and analysis not in ("batch", "conserved"):
        raise InputError(
            "write_result takes the result of an analysis such as steiner_tree or conserved_patterns, and "
            f"then a path. It was given a value of type {type(result).__name__}."
        )
    module, _, function = _writer_of(_checked(path), is_batch).rpartition(".")
    write = getattr(import_module(f"cytomine.files.{module}"), function)
    try:
        _replace(_target_of(path), lambda stream: write(result, stream))
    except OSError as error:
        raise _unwritable(path, error) from None


def check_destination(path: FilePath, *, is_batch: bool = False) -> None:
    """Raise `InputError` if `write_result` could not write here. Leaves nothing behind."""
    _writer_of(path, is_batch)
    try:
        draft = _draft_beside(_target_of(path))
        draft.touch(exist_ok=False)
        draft.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def _checked(path: FilePath) -> FilePath:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A value of type {type(path).__name__} is not a path. Give the name of a file.")
    return path


def _writer_of(path: FilePath, is_batch: bool) -> str:
    extension = Path(path).suffix.lower()
    if is_batch:
        if extension not in _BATCH_WRITERS:
            raise InputError(
                f"A batch is a table, so it cannot be saved as {os.fspath(path)}. End the name in "
                f"{listing(_BATCH_WRITERS)}. To draw one set, run cytomine steiner --terminals FILE#NAME."
            )
        return _BATCH_WRITERS[extension]
    if extension not in _WRITERS:
        choices = listing(_WRITERS, len(_WRITERS))
        hint = " For a picture, save .svg and export that." if extension in _PICTURES else ""
        raise InputError(
            f"Cannot tell in which format to write {os.fspath(path)}. End its name in {choices}.{hint}"
        )
    return _WRITERS[extension]


def _target_of(path: FilePath) -> Path:
    """The file itself, so that a symbolic link to it stays a link."""
    shown = os.fspath(path)
    if "\0" in shown:
        raise InputError(f"Cannot write {shown!r}: its name holds a zero byte. Choose another name.")
    if sys.platform == "win32" and _NO_NAME_ON_WINDOWS.fullmatch(Path(shown).name):
        raise InputError(
            f'Cannot write {shown}: Windows allows none of < > : " | ? * in a name, nor over 255 characters, '
            "and keeps names such as CON and AUX for devices. Choose another name."
        )
    target = Path(os.path.realpath(os.path.expanduser(shown)))  # noqa: PTH111 - Path.expanduser can raise.
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {shown}: there is no folder {target.parent}. Create it first.")
    if target.exists() and not target.is_file():
        raise InputError(f"Cannot write {shown}: it is a folder or a device. Choose another name.")
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError(f"Cannot write {shown}: it is read-only. Choose another name.")
    if sys.platform == "win32" and target.exists():
        try:
            target.open("r+b").close()
        except PermissionError:  # Excel locks what it shows.
            raise InputError(
                f"Cannot write {shown}: it is open in another program, or protected. "
                "Close it there, or choose another name."
            ) from None
    return target


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".cytomine-{os.urandom(6).hex()}.tmp")


def _replace(target: Path, write: Callable[[BinaryIO], None]) -> None:
    draft = _draft_beside(target)
    try:
        with draft.open("xb") as stream:
            with suppress(OSError):  # There may be no earlier file, or no permissions on this drive.
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            write(stream)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _unwritable(path: FilePath, error: OSError) -> InputError:
    return InputError(f"Cannot write {os.fspath(path)}: {error.strerror}. Choose another place.")
