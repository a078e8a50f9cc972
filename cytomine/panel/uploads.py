"""Files that the page sends, in pieces. They go into a folder of ours, under names that we choose."""

import base64
import re
import secrets
import tempfile
import threading
from pathlib import Path

from werkzeug.utils import secure_filename

from cytomine.errors import InputError
from cytomine.panel.asked import Asked

LARGEST_FILE = 200 * 2**20
_MOST_BYTES = 10 * LARGEST_FILE
_MOST_FILES = 2000
_LONGEST_NAME = 100


def without_folder(message: str) -> str:
    """Readers name a file by its path, and that of our copy means nothing to the user."""
    return re.sub(re.escape(tempfile.gettempdir()) + r"[/\\]cytomine-\w+[/\\][0-9a-f]{16}[/\\]", "", message)


class Uploads:
    def __init__(self) -> None:
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._paths: dict[str, Path] = {}
        self._total, self._lock = 0, threading.Lock()

    def receive(self, asked: Asked) -> dict[str, str]:
        """The first piece has the file's `name`, and the others the `id` that it was given."""
        try:
            piece = base64.b64decode(asked.get("piece", str), validate=True)
        except ValueError:
            raise InputError("A piece of the file arrived damaged. Choose the file again.") from None
        try:
            with self._lock:
                key = asked.get("id", str, "") or self._begin(asked.get("name", str))
                self._append(self.path(key), piece)
        except OSError as error:
            raise InputError(
                f"Cannot keep a copy of the file: {error.strerror}. Free some disk space."
            ) from None
        return {"id": key}

    def path(self, key: str) -> Path:
        if key not in self._paths:
            raise InputError("The panel no longer has that file. Choose it again.")
        return self._paths[key]

    def close(self) -> None:
        if self._folder is not None:
            self._folder.cleanup()

    def _begin(self, name: str) -> str:
        if len(self._paths) >= _MOST_FILES:
            raise InputError(f"The panel holds {_MOST_FILES:,} files already. Start it again.")
        self._folder = self._folder or tempfile.TemporaryDirectory(
            prefix="cytomine-", ignore_cleanup_errors=True
        )
        key = secrets.token_hex(8)
        # Readers go by the extension, and messages by the name, so both are kept as far as is safe.
        stem, dot, extensions = name[-_LONGEST_NAME:].partition(".")
        path = Path(
            self._folder.name, key, secure_filename(f"{secure_filename(stem) or 'file'}{dot}{extensions}")
        )
        path.parent.mkdir()
        path.touch()
        self._paths[key] = path
        return key

    def _append(self, path: Path, piece: bytes) -> None:
        if path.stat().st_size + len(piece) > LARGEST_FILE:
            raise InputError(
                f"The panel takes files of up to {LARGEST_FILE >> 20} MB. Compress it with gzip."
            )
        if self._total + len(piece) > _MOST_BYTES:
            raise InputError(f"The panel holds {_MOST_BYTES >> 20:,} MB of files already. Start it again.")
        with path.open("ab") as file:
            self._total += file.write(piece)
