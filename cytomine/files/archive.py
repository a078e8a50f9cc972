"""The members of a zip archive, within the limits on unpacking. Nothing is written to disk."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from cytomine.errors import InputError
from cytomine.files.limits import MOST_MEMBERS, most_unpacked, unpacks_too_large

_CLUTTER = ("__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini")
# zipfile lets the errors of its codecs through, and takes sizes and offsets on trust.
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, NotImplementedError)
_ENCRYPTED = 0x1


class Archive:
    def __init__(self, data: bytes, path: Path) -> None:
        self._path = path
        self._limit = self._room = most_unpacked(len(data))
        if data.count(b"PK\x01\x02") > MOST_MEMBERS:
            raise InputError(f"{path} holds more than the limit of {MOST_MEMBERS:,} files. Unpack it first.")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _FAULTS as error:
            raise self._damaged(error) from None
        self.sizes = {
            member.filename: member.file_size
            for member in self._zip.infolist()
            if member.filename
            and not member.is_dir()
            and not set(PurePosixPath(member.filename).parts).intersection(_CLUTTER)
        }
        """Of each file, unpacked, by its name."""

    def read(self, name: str) -> bytes:
        with self.opened(name) as stream:
            return b"".join(iter(partial(stream.read, 2**20), b""))  # A read without a size has no limit.

    @contextmanager
    def opened(self, name: str) -> Iterator[IO[bytes]]:
        """The limit is on all that is read of one archive."""
        member = self._zip.getinfo(name)
        if member.flag_bits & _ENCRYPTED:
            raise InputError(f"{self._path} is protected by a password. Unpack it first.")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{self._path} is a zip archive with a rare compression. Unpack it first.")
        self._room -= member.file_size
        if self._room < 0:
            raise InputError(unpacks_too_large(self._path, self._limit))
        try:
            with self._zip.open(member) as stream:  # It ends at the declared size, whatever follows.
                yield stream
        except InputError:
            raise
        except _FAULTS as error:
            raise self._damaged(error) from None

    def _damaged(self, error: Exception) -> InputError:
        return InputError(f"{self._path} is a damaged or incomplete archive ({error}). Download it again.")
