"""The main table as TSV or CSV, in which no text can become a spreadsheet's formula."""

import codecs
import csv
import re
from itertools import chain, islice
from typing import Any, BinaryIO

from cytomine.files.results import Result
from cytomine.files.writers.cells import as_text
from cytomine.files.writers.sheets import Sheet, sheets_of

_FORMULA = re.compile(r"""[\s"'\u200b-\u200f\u2060\ufeff]*[-=+@－＝＋＠−]""")
# A spreadsheet may also divide cells at commas or semicolons, whatever the file's own separator.
_BEFORE_A_FORMULA = re.compile(f"[,;] ?(?={_FORMULA.pattern})")
_ROWS_SAMPLED = 10_000


def write_tsv(result: Result, stream: BinaryIO) -> None:
    write_sheet(next(sheets_of(result)[1]), stream, "\t")


def write_csv(result: Result, stream: BinaryIO) -> None:
    write_sheet(next(sheets_of(result)[1]), stream, ",")


def write_sheet(sheet: Sheet, stream: BinaryIO, separator: str) -> None:
    rows = (list(map(_cell, row)) for row in chain([sheet.header], sheet.rows))
    first = list(islice(rows, _ROWS_SAMPLED)) if separator == "," else []
    # Without the mark Excel garbles β-catenin, but with it some scripts misread the first heading.
    if not all(cell.isascii() for row in first for cell in row):
        stream.write(codecs.BOM_UTF8)
    writer = csv.writer(codecs.getwriter("utf-8")(stream), delimiter=separator, lineterminator="\n")
    writer.writerows(chain(first, rows))


def _cell(cell: Any) -> str:
    text = as_text(cell)
    if isinstance(cell, int | float):
        return text
    return "'" * bool(_FORMULA.match(text)) + _BEFORE_A_FORMULA.sub(r"\g<0>'", text)
