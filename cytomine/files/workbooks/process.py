"""A script that reads a workbook from stdin with calamine, and prints each sheet as a line of JSON.

It runs as a process of its own, since a damaged workbook can make calamine abort or take all memory.
It imports nothing of the project, so that it starts at once.
"""

from __future__ import annotations

import io
import json
import sys
from contextlib import suppress
from datetime import datetime
from typing import Any

_EXACT_WHOLE_NUMBERS = 2**53


def main(request: dict[str, Any]) -> None:
    sys.path[:] = request["path"]
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _limit_memory(request["most_bytes"])
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except CalamineError as error:
        sys.exit(str(error))
    for index, tab in enumerate(book.sheets_metadata):
        found: dict[str, Any] = {"name": tab.name, "hidden": tab.visible != SheetVisibleEnum.Visible}
        if tab.typ == SheetTypeEnum.WorkSheet and tab.name not in request["skip"]:
            try:
                found |= _content(book.get_sheet_by_index(index), request["most_cells"])
            except CalamineError as error:
                found["fault"] = str(error)
        print(json.dumps(found))


def _limit_memory(most_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # A lower limit is in force, or the system has none.
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


def _content(sheet: Any, most_cells: int) -> dict[str, Any]:
    if sheet.end is None:
        return {}
    height, width = (index + 1 for index in sheet.end)
    if height * width > most_cells:
        return {"extent": (height, width)}
    rows = sheet.to_python(skip_empty_area=False)
    # A cell that is merged downwards stands for each of its rows, as a bait does beside its preys.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right < width:
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return {"lines": ["\t".join(map(_as_text, row)) for row in rows]}


def _as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip() if cell.isprintable() else " ".join(cell.replace("\0", "").split())
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) <= _EXACT_WHOLE_NUMBERS else repr(cell)
    if isinstance(cell, datetime):
        return cell.isoformat().removesuffix("T00:00:00")
    return str(cell).upper() if isinstance(cell, bool) else str(cell)


if __name__ == "__main__":
    main(json.loads(sys.stdin.buffer.readline()))
