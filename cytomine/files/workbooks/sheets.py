"""The sheets of a workbook in xlsx, xlsb, xls or ods, within limits."""

from __future__ import annotations

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cytomine.errors import InputError
from cytomine.files import limits
from cytomine.files.archive import Archive
from cytomine.files.foreign import SAVE_AS_TEXT, refuse
from cytomine.files.workbooks import process as script
from cytomine.files.workbooks.xlsx import Survey, cell_name, survey_sheets
from cytomine.progress import Pace

MOST_CELLS = 50_000_000
"""From A1 to a sheet's last row and column, filled or not: calamine makes room for them all."""
ALWAYS_READ_CELLS = 4_000_000
"""Beyond these, a sheet may span as many cells as the workbook has bytes when unpacked."""

_BYTES_PER_CELL = 250
_SLOWEST_CELLS_PER_SECOND = 50_000
_SPREADSHEET_MEMBERS = ("workbook.xml", "workbook.bin")
_MANIFEST = "META-INF/manifest.xml"
_PASSWORD = "is protected by a password. Save a copy without it."


@dataclass
class Sheet:
    name: str
    is_hidden: bool
    lines: list[str]
    """A row each, from the first, with tabs between the cells. No cell holds a tab or a line break."""
    fault: str = ""
    """Why the sheet cannot be read."""
    survey: Survey = field(default_factory=Survey)


def read_sheets(data: bytes, path: Path) -> list[Sheet]:
    size, surveys = len(data), {}
    if data.startswith(b"PK"):
        archive = Archive(data, path)
        size = sum(archive.sizes.values())
        if size > (limit := limits.most_unpacked(len(data))):
            raise _too_large(path, limit)
        _refuse_other_archives(archive, path)
        surveys = survey_sheets(archive)
    else:
        _refuse_other_compound_files(data, path)
    most_cells = min(MOST_CELLS, max(ALWAYS_READ_CELLS, size))
    too_wide = {name: each.extent for name, each in surveys.items() if _area(each) > most_cells}
    sheets = []
    for found in _run_calamine(data, path, most_cells, list(too_wide)):
        name, fault = found["name"], ""
        if extent := too_wide.get(name) or found.get("extent"):
            fault = (
                f"reaches to cell {cell_name(extent)}, past the limit of {most_cells:,} cells for a workbook "
                "of its size. Delete any stray cells far from the table, or save it as CSV."
            )
        elif "fault" in found:
            fault = f"cannot be read ({found['fault'][:200]}). {SAVE_AS_TEXT}"
        sheets.append(
            Sheet(name, found["hidden"], found.get("lines", []), fault, surveys.get(name, Survey()))
        )
    return sheets


def _too_large(path: Path, limit: int) -> InputError:
    return InputError(
        f"{path} unpacks to more than {limit / 2**20:,.0f} MB, the limit for its size. {SAVE_AS_TEXT}"
    )


def _area(survey: Survey) -> int:
    return survey.extent[0] * survey.extent[1]


def _refuse_other_archives(archive: Archive, path: Path) -> None:
    if any(name.lower().endswith(_SPREADSHEET_MEMBERS) for name in archive.sizes):
        return
    if "mimetype" not in archive.sizes or b"spreadsheet" not in archive.read("mimetype"):
        refuse(path, "a text document, presentation or other Office file", SAVE_AS_TEXT)
    if _MANIFEST in archive.sizes and b"encryption-data" in archive.read(_MANIFEST):
        raise InputError(f"{path} {_PASSWORD}")


def _refuse_other_compound_files(data: bytes, path: Path) -> None:
    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        raise InputError(f"{path} {_PASSWORD}")
    if has_stream("WordDocument") or has_stream("PowerPoint Document"):
        refuse(path, "a text document, presentation or other Office file", SAVE_AS_TEXT)


def _run_calamine(data: bytes, path: Path, most_cells: int, skip: list[str]) -> list[dict[str, Any]]:
    request = {
        "path": [folder for folder in sys.path if isinstance(folder, str)],
        "most_cells": most_cells,
        "most_bytes": _BYTES_PER_CELL * most_cells,
        "skip": skip,
    }
    command, pipe = [sys.executable, "-I", script.__file__], subprocess.PIPE
    try:
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe)
    except OSError as error:
        raise InputError(
            f"{path} needs a second Python process, which failed ({error}). {SAVE_AS_TEXT}"
        ) from None
    with process, ThreadPoolExecutor(1) as pool:
        try:
            pace = Pace()
            answer = pool.submit(process.communicate, json.dumps(request).encode() + b"\n" + data)
            for _ in range(most_cells // _SLOWEST_CELLS_PER_SECOND):
                if wait([answer], timeout=1).done:
                    break
                pace.report(f"reading {path.name}.")
        finally:
            process.kill()
        output, complaint = answer.result()
    if process.returncode:
        raise InputError(f"{path} {_failure(complaint.decode(errors='replace'))}")
    if len(output) > (limit := limits.most_unpacked(len(data))):  # Any number of cells may share one text.
        raise _too_large(path, limit)
    return [json.loads(line) for line in output.splitlines()]


def _failure(complaint: str) -> str:
    if "password" in complaint.lower():
        return _PASSWORD
    if "ModuleNotFoundError" in complaint:
        return f"needs the package python-calamine. Install it. Or: {SAVE_AS_TEXT}"
    if "memory" in complaint.lower():
        return (
            "needs more memory than the limit for a workbook of its size. "
            "Delete any stray cells far from the table, or save it as CSV."
        )
    return "is a damaged workbook, or another kind of Office file. Download it again, or save it as CSV."
