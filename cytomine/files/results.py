"""Writes a result in the format that the file's extension names, whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from cytomine.conservation.patterns import Patterns
from cytomine.errors import InputError, listing
from cytomine.files.json_text import json_pieces
from cytomine.files.source import FilePath
from cytomine.result import Tree

Result = Tree | Patterns


def _as_json(result: Result) -> Iterable[bytes]:
    # A lone surrogate, as from an undecodable file name, becomes a JSON escape.
    return (piece.encode("utf-8", "backslashreplace") for piece in json_pieces(result, ensure_ascii=False))


_FORMATS: dict[str, Callable[[Result], Iterable[bytes]]] = {".json": _as_json}


def check_destination(path: FilePath) -> None:
    """Raise `InputError` if `write_result` could not write here. Leaves nothing behind."""
    _format_of(path)
    try:
        draft = _draft_beside(_target_of(path))
        draft.touch(exist_ok=False)
        draft.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def write_result(result: Result, path: FilePath) -> None:
    """A file that is already there keeps its permissions, and its content if writing fails."""
    content = _format_of(path)(result)
    try:
        _replace(_target_of(path), content)
    except OSError as error:
        raise _unwritable(path, error) from None


def _format_of(path: FilePath) -> Callable[[Result], Iterable[bytes]]:
    extension = Path(path).suffix.lower()
    if extension not in _FORMATS:
        raise InputError(
            f"Cannot tell in which format to write {os.fspath(path)}. End its name in {listing(_FORMATS)}."
        )
    return _FORMATS[extension]


def _target_of(path: FilePath) -> Path:
    """The file itself, so that a symbolic link to it stays a link."""
    shown = os.fspath(path)
    if "\0" in shown:
        raise InputError(f"Cannot write {shown!r}: its name holds a zero byte. Choose another name.")
    target = Path(os.path.realpath(os.path.expanduser(shown)))  # noqa: PTH111 - Path.expanduser can raise.
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {shown}: there is no folder {target.parent}. Create it first.")
    if target.exists() and not target.is_file():
        raise InputError(f"Cannot write {shown}: it is a folder or a device. Choose another name.")
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError(f"Cannot write {shown}: it is read-only. Choose another name.")
    return target


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".cytomine-{os.urandom(6).hex()}.tmp")


def _replace(target: Path, content: Iterable[bytes]) -> None:
    draft = _draft_beside(target)
    try:
        with draft.open("xb") as stream:
            with suppress(OSError):  # There may be no earlier file, or no permissions on this drive.
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            stream.writelines(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _unwritable(path: FilePath, error: OSError) -> InputError:
    return InputError(f"Cannot write {os.fspath(path)}: {error.strerror}. Choose another place.")
