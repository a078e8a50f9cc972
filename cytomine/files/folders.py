"""The files that a folder or a wildcard stands for."""

import glob
import os
import re
from pathlib import Path

from cytomine.errors import InputError
from cytomine.files.source import FilePath
from cytomine.regexes import lazy_regex

_CLUTTER = lazy_regex(r"thumbs\.db|desktop\.ini|icon\r|~\$.*", re.IGNORECASE)
"""What Windows and macOS hide in a folder. The last is the lock on a workbook that is open in Excel."""


def files_at(path: FilePath) -> list[str]:
    """The path itself, unless it is a folder or has a wildcard that the shell left, as Windows does."""
    if not (given := os.fspath(path)):
        raise InputError("An empty text was given as a file's path. Name the file.")
    # os.path, unlike pathlib, answers False for text that cannot be a path.
    whole = os.path.expanduser(given)  # noqa: PTH111
    if os.path.isdir(whole):  # noqa: PTH112
        if files := _files(glob.escape(whole) + os.sep + "*"):
            return files
        raise InputError(f"The folder {given} holds no file. Name the folder that has them, or the files.")
    if os.path.lexists(whole) or "\0" in whole or not {"*", "?"} & set(whole):
        return [given]
    return _files(whole) or _files(whole.replace("[", "[[]")) or [given]  # A folder's name may hold brackets.


def _files(pattern: str) -> list[str]:
    paths = map(Path, glob.glob(pattern))  # noqa: PTH207 - Path.glob takes no absolute pattern.
    return sorted(str(path) for path in paths if path.is_file() and not _CLUTTER.fullmatch(path.name))
