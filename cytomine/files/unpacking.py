"""The bytes of a file or pipe, decompressed, within limits."""

from __future__ import annotations

import io
import os
import re
import stat
import zlib
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path, PureWindowsPath
from typing import IO

from cytomine.errors import InputError
from cytomine.files import limits
from cytomine.files.foreign import refuse_binary
from cytomine.files.source import Part, Source
from cytomine.progress import Pace
from cytomine.regexes import lazy_regex

_CHUNK_BYTES = 2**19
_MAGIC_BY_MODULE = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}
_ZIP = re.compile(rb"PK(\x03\x04|\x05\x06)")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_DOCUMENT_MEMBER = lazy_regex(r"\[Content_Types\]\.xml|mimetype|CytoscapeSession[^/]*/.*")
_SESSION_MEMBER = re.compile(rb"PK\x01\x02.{42}CytoscapeSession", re.DOTALL)
"""An entry in the directory of a zip archive."""
_NOTES = lazy_regex(r"(readme|licen[cs]e|changelog)\b.*", re.IGNORECASE)


def read_chunks(source: Source) -> list[bytes]:
    """At least one; a workbook or a session is just one. Reads once from front to back, so pipes work."""
    path = source.path
    chunks = _read_stored(path)
    limit = limits.most_unpacked(sum(map(len, chunks)))
    for _ in range(limits.MOST_LAYERS + 1):
        module = _compression(chunks[0])
        if not module and not is_document(chunks[0]):
            return chunks
        chunks = [b"".join(chunks)]
        if module:
            chunks = _decompress(chunks[0], module, path, limit)
        elif _ZIP.match(chunks[0]) and (member := _member(chunks[0], source, limit)):
            chunks = member
        else:
            return chunks
    raise InputError(f"{path} is compressed more than {limits.MOST_LAYERS} times over. Unpack it first.")


def is_document(data: bytes) -> bool:
    """Whether what `read_chunks` gave is a workbook, a session or their like, and not text."""
    return _ZIP.match(data) is not None or data.startswith(_OLD_OFFICE)


def is_session(document: bytes) -> bool:
    return _SESSION_MEMBER.search(document) is not None


def _compression(data: bytes) -> str | None:
    return next((module for module, magic in _MAGIC_BY_MODULE.items() if re.match(magic, data)), None)


def _member(data: bytes, source: Source, limit: int) -> list[bytes] | None:
    """The file in a zip archive. None if the archive is one document."""
    from cytomine.files.archive import Archive  # Other files are spared the import of zipfile.

    archive = Archive(data, source.path)
    if any(map(_DOCUMENT_MEMBER.fullmatch, archive.sizes)):
        return None
    names = [name for name in archive.sizes if not _NOTES.fullmatch(PureWindowsPath(name).name)]
    # Windows writes backslashes, in archives and on the command line.
    parts = [
        Part(name, other_names=(PureWindowsPath(name).name, name.replace("/", "\\"), name.replace("\\", "/")))
        for name in names
    ]
    # A lone file claims no choice, which is meant for what the file holds.
    index = 0 if len(parts) == 1 else source.choose(parts, "files", None)
    if index is None:
        raise InputError(f"{source.path} is a zip archive without data. Download it again.")
    with archive.opened(names[index]) as stream:
        return _drain(stream, source.path, partial(_check_unpacked, source.path, limit))


def _read_stored(path: Path) -> list[bytes]:
    if os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, this never raises.
        raise InputError(f"{path} is a folder. Give the path of a file in it.")
    try:
        stream = path.open("rb")
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the spelling and the folder.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path} cannot be opened: {cause}. Check the path and permissions.") from None
    with stream:
        try:
            status = os.fstat(stream.fileno())
            if stat.S_ISREG(status.st_mode):
                _check_stored(path, status.st_size)
            return _drain(stream, path, partial(_check_stored, path))
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}. Check its drive.") from None


def _decompress(data: bytes, module: str, path: Path, limit: int) -> list[bytes]:
    try:
        codec = import_module(module)
    except ImportError:
        raise InputError(f"{path} needs the module {module}, which this Python lacks. Unpack it.") from None
    packed = io.BytesIO(data)

    def check(size: int) -> None:
        _check_unpacked(path, limit, size)
        # By the part that has been unpacked, so that a bomb is refused before it fills the memory.
        if size > limits.most_unpacked(packed.tell()):
            raise InputError(
                f"{path} unpacks to more than the limit of {limits.MOST_EXPANSION} times its size. "
                "If it is sound, unpack it first."
            )

    try:
        with codec.open(packed) as stream:
            return _drain(stream, path, check)
    except EOFError:
        raise InputError(f"{path} is cut short: its compressed data ends early. Download it again.") from None
    except (OSError, zlib.error, getattr(codec, "LZMAError", OSError)) as error:
        raise InputError(f"{path} is a damaged archive ({error}). Download it again.") from None


def _drain(stream: IO[bytes], path: Path, check: Callable[[int], None]) -> list[bytes]:
    """`check` raises once the size so far is too large."""
    chunks = [stream.read(_CHUNK_BYTES)]
    if not _compression(chunks[0]) and not is_document(chunks[0]):
        refuse_binary(chunks[0], path)
    size, pace = len(chunks[0]), Pace()
    while chunk := stream.read(_CHUNK_BYTES):
        chunks.append(chunk)
        size += len(chunk)
        check(size)
        pace.report(f"read {size / 2**20:,.0f} MB of {path.name}.")
    check(size)
    return chunks


def _check_stored(path: Path, size: int) -> None:
    if size > limits.MOST_BYTES:
        most = f"{limits.MOST_BYTES / 2**30:g} GB"
        raise InputError(f"{path} is larger than the limit of {most}. Filter it down first.")


def _check_unpacked(path: Path, limit: int, size: int) -> None:
    if size > limit:
        raise InputError(limits.unpacks_too_large(path, limit))
