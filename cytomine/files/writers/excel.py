"""Every table of a result as an Excel workbook. Text is always stored as text."""

import io
import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain, islice
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from cytomine.errors import counted
from cytomine.files.results import Result
from cytomine.files.writers.cells import as_text
from cytomine.files.writers.facts import run_facts
from cytomine.files.writers.sheets import Sheet, sheets_of
from cytomine.progress import log
from cytomine.result import Tree
from cytomine.wording import Answer

MOST_ROWS = 1_048_576
MOST_CHARACTERS = 32_767
"""Excel's limits. It counts characters as UTF-16 does."""

_MOST_PATTERNS_IN_MEMORY = 2_000
_ROWS_MEASURED, _NARROWEST, _WIDEST = 200, 8, 60
_LONGEST_SHOWN_AS_TEXT = 255
"""Older versions of Excel show a longer cell of the format Text as ####."""


def write_xlsx(result: Result, stream: BinaryIO) -> None:
    write_book(*sheets_of(result), stream, 0 if isinstance(result, Tree) else len(result))


def write_book(answer: Answer, sheets: Iterable[Sheet], stream: BinaryIO, list_length: int) -> None:
    # Streamed rows hold their text inline, which fewer programs read, so only long lists are streamed.
    is_long = list_length > _MOST_PATTERNS_IN_MEMORY
    packed = io.BytesIO()
    with TemporaryDirectory(prefix="cytomine-", ignore_cleanup_errors=True) as scratch:
        options = {"constant_memory" if is_long else "in_memory": True, "tmpdir": scratch, "use_zip64": True}
        book = _Book(xlsxwriter.Workbook(packed, options))
        for sheet in sheets:
            book.add(sheet)
        book.add(Sheet("Run", ("field", "value"), list(_run(answer, book.cuts))))
        book.close()
    for cut in book.cuts:
        log.warning("%s", cut)
    stream.write(packed.getbuffer())


def _run(answer: Answer, cuts: Sequence[str]) -> Iterator[tuple[str, Any]]:
    yield from run_facts(answer).items()
    yield from (("warning", warning) for warning in (*answer["warnings"], *cuts))
    for group in ("network_size", "parameters", "fit"):
        for name, value in answer.get(group, {}).items():
            if value not in (None, []):
                text = json.dumps(value, ensure_ascii=False) if isinstance(value, dict) else value
                yield f"{group}.{name}", text
    if unreachable := answer.get("directions", {}).get("unreachable"):
        yield "unreachable", unreachable


class _Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        workbook.set_properties({"created": datetime(1980, 1, 1)})  # The same result gives the same bytes.
        self._heading = workbook.add_format({"bold": True, "bottom": 1, "num_format": "@"})
        self._text = workbook.add_format({"num_format": "@"})  # So MARCH1 stays text even when it is edited.
        self.cuts: list[str] = []
        self._cut_cells = 0

    def add(self, sheet: Sheet) -> None:
        page, rows = self._workbook.add_worksheet(sheet.name), chain([sheet.header], sheet.rows)
        first = list(islice(rows, _ROWS_MEASURED))
        for column, sample in enumerate(zip(*first, strict=True)):
            longest = max(11 if isinstance(cell, float) else len(as_text(cell)) for cell in sample)
            page.set_column(column, column, min(_WIDEST, max(_NARROWEST, longest + 3)))
        self._cut_cells, rows = 0, chain(first, rows)
        for row, cells in enumerate(islice(rows, MOST_ROWS)):
            for column, cell in enumerate(cells):
                if isinstance(cell, bool):
                    page.write_boolean(row, column, cell)
                elif isinstance(cell, int | float):
                    page.write_number(row, column, cell)
                elif text := as_text(cell):
                    self._write_text(page, row, column, text)
        page.freeze_panes(1, 1)
        page.autofilter(0, 0, row, len(sheet.header) - 1)
        if next(rows, None) is not None:
            self._tell(f"The sheet {sheet.name} ends at Excel's limit of {MOST_ROWS:,} rows.")
        if self._cut_cells:
            self._tell(
                f"The sheet {sheet.name} has {counted(self._cut_cells, 'cell')} cut short at Excel's limit "
                f"of {MOST_CHARACTERS:,} characters."
            )

    def close(self) -> None:
        try:
            self._workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None  # The OSError of a full disk.

    def _write_text(self, page: Any, row: int, column: int, text: str) -> None:
        if len(text) > MOST_CHARACTERS // 2 and len(wide := text.encode("utf-16-le")) > 2 * MOST_CHARACTERS:
            text = wide[: 2 * MOST_CHARACTERS - 2].decode("utf-16-le", "ignore") + "…"
            self._cut_cells += 1
        look = self._heading if not row else self._text if len(text) <= _LONGEST_SHOWN_AS_TEXT else None
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this as its own XML.
            page.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [look]))
        else:
            page.write_string(row, column, text, look)

    def _tell(self, cut: str) -> None:
        self.cuts.append(f"{cut} A .json file holds everything.")
