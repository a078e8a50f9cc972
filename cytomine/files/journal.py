"""The finished parts of a long run, kept in the user's cache folder until its answer is delivered.

A line holds a checksum, a key and the entry. Lines are only ever appended, each in one write, so a crash or
a second run can spoil no line but the one that it cuts.
"""

import base64
import os
import zlib
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import platformdirs


def journal_folder() -> Path | None:
    """None for a user without a home."""
    try:
        place = os.environ.get("CYTOMINE_CACHE_DIR") or platformdirs.user_cache_dir("cytomine")
        return Path(place, "batches").expanduser()
    except RuntimeError:
        return None


class Journal:
    def __init__(self, name: str, warn: Callable[[str], None]) -> None:
        """`warn` hears once if the journal cannot be written. The run goes on without."""
        folder = journal_folder()
        self._path, self._warn = folder and folder / f"{name}.journal", warn
        self.entries: dict[str, bytes] = {}
        self.is_kept = True
        self._syncer = ThreadPoolExecutor(1, "cytomine-journal")
        self._sync: Future[None] | None = None
        if self._path:
            with suppress(OSError), self._path.open("rb") as stream:
                self.entries.update(filter(None, map(_parsed, stream)))

    def add(self, key: str, entry: bytes) -> None:
        self.entries[key] = entry
        self._append([key])

    def close(self) -> None:
        """Once this returns, the entries would outlast a loss of power."""
        if self.entries:
            self._append([])
        self._syncer.shutdown()

    def remove(self) -> None:
        if self._path:
            with suppress(OSError):
                self._path.unlink()

    def _append(self, keys: Iterable[str]) -> None:
        if not self.is_kept:
            return
        if not self._path:
            self._give_up("without a home folder")
            return
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("ab") as stream:
                is_new = not stream.tell()  # A run of the same batch may have finished and removed it.
                for key in self.entries if is_new else keys:
                    stream.write(_line(key, self.entries[key]))
                    stream.flush()
        except OSError as error:
            self._give_up(f"in {self._path.parent} ({error.strerror})")
            return
        # The workers need not wait for the disk, and a sync that has yet to start covers this line too.
        if self._sync is None or self._sync.running() or self._sync.done():
            self._sync = self._syncer.submit(_to_disk, self._path)

    def _give_up(self, where: str) -> None:
        self.is_kept = False
        self._warn(
            f"Cannot keep finished sets {where}, so this batch cannot resume if it is interrupted. "
            "Set CYTOMINE_CACHE_DIR to a folder that can be written."
        )


def _to_disk(path: Path) -> None:
    with suppress(OSError), path.open("r+b") as stream:
        os.fsync(stream.fileno())


def _line(key: str, entry: bytes) -> bytes:
    """It starts with a line break, since the one before may have been torn."""
    content = b"%s %s" % (key.encode(), base64.b64encode(entry))
    return b"\n%08x %s" % (zlib.crc32(content), content)


def _parsed(line: bytes) -> tuple[str, bytes] | None:
    checksum, _, content = line.rstrip(b"\r\n\0").partition(b" ")  # A crash may leave zeros at the end.
    key, _, entry = content.partition(b" ")
    is_sound = entry and checksum == b"%08x" % zlib.crc32(content)
    return (key.decode(), base64.b64decode(entry)) if is_sound else None
