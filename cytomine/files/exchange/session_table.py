"""The tables of a session: CSV below rows that give the columns' names, types and options."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from cytomine.errors import InputError
from cytomine.files.exchange.records import Records, Scope
from cytomine.files.exchange.values import LIST

_LINE_BREAK = re.compile(r"[\r\n]+")


def read_session_table(data: bytes, records: Records, scope: Scope, path: Path) -> None:
    """Rows about records that are in no network are skipped."""
    usual_limit = csv.field_size_limit(2**31 - 1)  # stringApp keeps whole images in cells.
    try:
        _read(csv.reader(_lines(data), strict=True), records, scope)
    except (csv.Error, StopIteration):
        raise InputError(
            f"{path} is a damaged table. Open the session in Cytoscape and save it again."
        ) from None
    finally:
        csv.field_size_limit(usual_limit)


def _lines(data: bytes) -> Iterator[str]:
    """Early versions wrote in the code page of their machine."""
    try:
        data.isascii() or data.decode()
    except UnicodeDecodeError:
        return io.TextIOWrapper(io.BytesIO(data), "cp1252", "replace", newline="")
    return io.TextIOWrapper(io.BytesIO(data), "utf-8-sig", newline="")


def _read(rows: Iterator[list[str]], records: Records, scope: Scope) -> None:
    names = next(rows)
    is_versioned = names[:1] == ["CyCSV-Version"]
    if is_versioned:
        names = next(rows)
    kinds = list(map(_kind, next(rows)))
    for _ in range(1 + is_versioned):  # The options of the columns, and the table's title.
        next(rows)
    for cells in rows:
        row = records.row_of.get(cells[0]) if cells else None
        if row is not None:
            for name, kind, cell in zip(names[1:], kinds[1:], cells[1:], strict=False):
                is_list = cell and kind.startswith(LIST)
                records.put(row, name, _LINE_BREAK.split(cell) if is_list else cell, kind, scope)


def _kind(java_type: str) -> str:
    """Such as `java.util.List<java.lang.Double>`."""
    item_kind = java_type.rstrip(">").rpartition(".")[2].lower()
    return LIST + item_kind if java_type.endswith(">") else item_kind
