"""The bytes of a file or pipe, decompressed, within limits."""

from __future__ import annotations

import io
import os
import re
import stat
import zlib
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from cytomine.errors import InputError
from cytomine.files.foreign import refuse_binary

MOST_BYTES = 4 * 2**30
"""The largest human STRING download unpacks to about 1 GB."""
MOST_EXPANSION = 200
"""Interaction tables shrink 3 to 40 times. Far more is a damaged or hostile archive."""
ALWAYS_UNPACKED_BYTES = 64 * 2**20

_CHUNK_BYTES = 2**20
_MOST_LAYERS = 3
_MAGIC_BY_MODULE = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}


def read_bytes(path: Path) -> bytes:
    """Read once from front to back, so that pipes work."""
    data = _read_stored(path)
    limit = min(MOST_BYTES, max(ALWAYS_UNPACKED_BYTES, MOST_EXPANSION * len(data)))
    for _ in range(_MOST_LAYERS):
        if module := _compression(data):
            data = _decompress(data, module, path, limit)
    if _compression(data):
        raise InputError(f"{path} is compressed more than {_MOST_LAYERS} times over. Unpack it first.")
    return data


def _compression(data: bytes) -> str | None:
    return next((module for module, magic in _MAGIC_BY_MODULE.items() if re.match(magic, data)), None)


def _read_stored(path: Path) -> bytes:
    too_large = f"{path} is larger than the limit of {MOST_BYTES / 2**30:g} GB. Filter it down first."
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
            if stat.S_ISREG(status.st_mode) and status.st_size > MOST_BYTES:
                raise InputError(too_large)
            return _drain(stream, path, MOST_BYTES, too_large)
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}. Check its drive.") from None


def _decompress(data: bytes, module: str, path: Path, limit: int) -> bytes:
    try:
        codec = import_module(module)
    except ImportError:
        raise InputError(f"{path} needs the module {module}, which this Python lacks. Unpack it.") from None
    too_large = (
        f"{path} unpacks to more than {limit / 2**20:,.0f} MB, the limit for an archive of its size. "
        "If it is sound, unpack it first."
    )
    try:
        with codec.open(io.BytesIO(data)) as stream:
            return _drain(stream, path, limit, too_large)
    except EOFError:
        raise InputError(f"{path} is cut short: its compressed data ends early. Download it again.") from None
    except (OSError, zlib.error, getattr(codec, "LZMAError", OSError)) as error:
        raise InputError(f"{path} is a damaged archive ({error}). Download it again.") from None


def _drain(stream: BinaryIO, path: Path, limit: int, too_large: str) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK_BYTES):
        if not content.tell() and not _compression(chunk):
            refuse_binary(chunk, path)
        content.write(chunk)
        if content.tell() > limit:
            raise InputError(too_large)
    return content.getvalue()
