"""A result as a file: for a browser to download, or in the Downloads folder."""

import tempfile
from itertools import count
from pathlib import Path

from platformdirs import user_downloads_path
from werkzeug.utils import secure_filename

from cytomine.files.results import Result, write_result

FORMATS = {"html": "Report", "svg": "Figure", "xlsx": "Excel", "json": "JSON"}


def as_download(result: Result, run: str, extension: str) -> tuple[str, bytes]:
    name = f"{_stem(run)}.{extension}"
    with tempfile.TemporaryDirectory(prefix="cytomine-") as folder:
        write_result(result, path := Path(folder, name))
        return name, path.read_bytes()


def save_in_downloads(result: Result, run: str, extension: str) -> Path:
    """For a docked page, where CyBrowser cannot ask for a place: its dialog needs a window as its parent."""
    folder = user_downloads_path() if user_downloads_path().is_dir() else Path.home()
    paths = (folder / f"{_stem(run)}{f'-{number}' * (number > 1)}.{extension}" for number in count(1))
    write_result(result, path := next(path for path in paths if not (path.exists() or path.is_symlink())))
    return path


def _stem(run: str) -> str:
    return secure_filename(f"cytomine-{run}")
