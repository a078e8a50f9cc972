"""Chooses a sheet of a workbook and a table on it, and spells that as tab-separated text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice

from cytomine.errors import InputError, counted
from cytomine.files.delimited.vocabulary import end_columns, gene_column, is_measure
from cytomine.files.source import Part, Source
from cytomine.files.workbooks.sheets import Sheet, read_sheets
from cytomine.files.workbooks.tables import Block, Rows, find_blocks
from cytomine.files.workbooks.xlsx import cell_name

_ABOUT_THE_WORKBOOK = re.compile(
    r"read[ _-]?me|legends?\b|(table of )?contents$|(notes?|index|toc|info(rmation)?|about|descriptions?|key|"
    r"cover|title|captions?|metadata|overview|summary|methods|parameters|abbreviations|instructions)$",
    re.IGNORECASE,
)
_LOOKS_LIKE_SYNTAX = re.compile(r"#(\d*|N/A|[A-Z/0]+[!?])$|[<{\[]")
"""As a first cell, this would start a comment or another format."""
_NUMBERED_CAPTION = re.compile(r".{0,20}\btable \w{0,2}\d+\w?\b", re.IGNORECASE)
_ROWS_JUDGED = 20
_LONGEST_CAPTION = 60
_MOST_JOINED_COLUMNS = 1000


def table_of_workbook(data: bytes, source: Source, *, of_edges: bool) -> str:
    sheet = _choose_sheet(read_sheets(data, source.path), source, of_edges)
    rows = [line.split("\t") for line in sheet.lines]
    _mend_and_warn(rows, sheet, source)
    if not any(map(any, rows)):
        raise InputError(
            f"{source.path} has nothing on its sheet {sheet.name!r}. Choose another, or fill it."
        )
    blocks = _choose_blocks(find_blocks(rows), source, of_edges)
    if notes := [index for block in blocks for index in block.footnotes if any(rows[index])]:
        count = counted(len(notes), "row")
        source.warnings.append(
            f"{source.title}, row {notes[0] + 1}: skipped {count} of notes below the table."
        )
    return _spelled(_joined(rows, blocks) if blocks[1:] else {at: rows[at] for at in blocks[0].rows})


def _choose_sheet(sheets: list[Sheet], source: Source, of_edges: bool) -> Sheet:
    sheets.sort(key=lambda sheet: sheet.is_hidden)  # So that their numbers are those of the tabs in sight.
    filled = [sheet for sheet in sheets if sheet.lines or sheet.fault or sheet.survey.formulas]
    if not filled:
        raise InputError(f"{source.path} is an empty workbook. Check that it was saved whole.")
    usable = [sheet for sheet in filled if not sheet.is_hidden] or filled
    sheet = max(usable, key=lambda sheet: _promise(sheet, of_edges))
    parts = [Part(each.name, _about(each)) for each in sheets]
    if len(usable) > 1:
        index = source.choose(parts, "sheets", f"The sheet {sheet.name!r} was read")
        if index is None:
            source.chosen.append(sheet.name)
    else:
        # The number of a lone sheet is meant for a table on it.
        is_number = source.unclaimed.partition("#")[0].isdigit() and len(filled) == 1
        index = None if is_number and source.unclaimed != sheet.name else source.claim(parts)
    sheet = sheet if index is None else sheets[index]
    if sheet.fault:
        raise InputError(f"{source.path} has a sheet {sheet.name!r} that {sheet.fault}")
    return sheet


def _about(sheet: Sheet) -> str:
    count = sum(bool(line.strip()) for line in sheet.lines)
    size = "unreadable" if sheet.fault else counted(count, "row") if count else "empty"
    return f"hidden, {size}" if sheet.is_hidden else size


def _promise(sheet: Sheet, of_edges: bool) -> tuple[bool, bool, int]:
    """How likely a sheet is to be the one meant. An unreadable one is not passed over in silence."""
    rows = [line.split("\t") for line in islice(filter(str.strip, sheet.lines), _ROWS_JUDGED)]
    worded = sum(any(cell.count(" ") > 2 for cell in row) and len(row) - row.count("") < 3 for row in rows)
    is_data = not _ABOUT_THE_WORKBOOK.match(sheet.name.strip())
    return is_data, worded <= len(rows) / 2, _fit(rows[: _ROWS_JUDGED // 2], of_edges)


def _fit(rows: Rows, of_edges: bool) -> int:
    """1 if one of these rows heads a table of the kind wanted, -1 if one of the other kind."""
    if any(map(end_columns, rows)):
        return 1 if of_edges else -1
    if of_edges:
        return -any(gene_column(row) is not None for row in rows)
    return 0


def _mend_and_warn(rows: Rows, sheet: Sheet, source: Source) -> None:
    survey = sheet.survey
    if survey.errors:
        source.warnings.append(
            f"{source.title} has an error such as #N/A in {counted(len(survey.errors), 'cell')}, first in "
            f"{cell_name(survey.errors[0])}. Such a cell was taken as empty."
        )
    if survey.formulas:
        source.warnings.append(
            f"{source.title} has a formula that was never calculated in "
            f"{counted(len(survey.formulas), 'cell')}, first in {cell_name(min(survey.formulas))}. "
            "Such a cell was taken as text. To get the values, open the workbook and save it."
        )
        height, width = survey.extent
        width = max(width, len(rows[0]) if rows else 0)
        rows += ([] for _ in range(height - len(rows)))
        for row in rows:
            row += [""] * (width - len(row))
        for (number, column), formula in survey.formulas.items():
            if number <= height and column <= width:
                rows[number - 1][column - 1] = formula
    if survey.hidden_rows:
        source.warnings.append(
            f"{source.title} has {counted(survey.hidden_rows, 'row')} hidden or filtered out. All rows were "
            "read. To leave those out, copy the others to a new sheet."
        )


def _choose_blocks(blocks: list[Block], source: Source, of_edges: bool) -> list[Block]:
    if len(blocks) == 1:
        return blocks
    parts = [_part(block) for block in blocks]
    best = max(blocks, key=lambda block: _promise_of_block(block, of_edges))
    alike = [block for block in blocks if block is best or _are_alike(block.header, best.header)]
    if len({heading for block in alike for heading in _headings(block)}) > max(
        len(best.header), _MOST_JOINED_COLUMNS
    ):
        alike = [best]
    if len(alike) == len(blocks):
        otherwise = "They were read as one table"
    else:
        otherwise = f"The table {_part(best).name!r} was read"
        otherwise += f", with {counted(len(alike) - 1, 'other')} like it" if alike[1:] else ""
    index = source.choose(parts, "tables", otherwise)
    return alike if index is None else [blocks[index]]


def _promise_of_block(block: Block, of_edges: bool) -> tuple[bool, int, bool, int]:
    """Above the table that is meant there is often a short one of settings or abbreviations."""
    is_of_genes = gene_column(block.header) is not None or any(map(is_measure, block.header))
    size = 0 if is_of_genes else len(block.rows)
    return len(block.rows) > 1, _fit([block.header], of_edges), is_of_genes, size


def _part(block: Block) -> Part:
    numbered = _NUMBERED_CAPTION.match(block.caption)
    short = numbered[0] if numbered else block.caption[:_LONGEST_CAPTION].strip()
    size = counted(len(block.rows) - bool(block.header), "row")
    return Part(short or f"row {block.rows.start + 1}", size, (block.caption,) if block.caption else ())


def _are_alike(one: list[str], other: list[str]) -> bool:
    """Whether the headings of one table are among those of the other."""
    ones, others = ({cell.casefold() for cell in header if cell} for header in (one, other))
    return bool(ones and others) and (ones <= others or others <= ones)


def _headings(block: Block) -> list[tuple[str, int]]:
    """What identifies each column: its heading, and how often that has occurred before."""
    seen: dict[str, int] = {}
    headings = []
    for cell in map(str.casefold, block.header):
        seen[cell] = seen.get(cell, -1) + 1
        headings.append((cell, seen[cell]))
    return headings


def _joined(rows: Rows, blocks: Sequence[Block]) -> dict[int, list[str]]:
    """The rows of several tables by their index, with each cell under its heading in one header."""
    header: dict[tuple[str, int], str] = {}
    for block in sorted(blocks, key=lambda block: block.header.count("")):
        for heading, cell in zip(_headings(block), block.header, strict=True):
            header.setdefault(heading, cell)
    joined = {blocks[0].rows.start: list(header.values())}
    for block in blocks:
        own = {heading: column for column, heading in enumerate(_headings(block))}
        columns = [own.get(heading) for heading in header]
        for index in block.rows[1:]:
            joined[index] = ["" if column is None else rows[index][column] for column in columns]
    return joined


def _spelled(rows: dict[int, list[str]]) -> str:
    """Each row on the line of its number, so that messages name the true row."""
    rows = {index: row for index, row in rows.items() if any(row)}
    width = len(next(iter(rows.values())))
    used = [column for column in range(width) if any(row[column] for row in rows.values())]
    lines = [""] * (max(rows) + 1)
    for index, row in rows.items():
        cells = row[used[0] : used[-1] + 1]
        line = "\t".join(cells)
        # A single column is left as lines of text: it may be a whole CSV file that Excel did not divide.
        if (len(cells) > 1 and '"' in line) or _LOOKS_LIKE_SYNTAX.match(cells[0]):
            line = "\t".join('"' + cell.replace('"', '""') + '"' if cell else "" for cell in cells)
        lines[index] = line
    return "\n".join(lines) + "\n"
