"""Alias tables: STRING's, those of HGNC, BioMart, NCBI and UniProt, or just two columns."""

import re
from collections.abc import Collection, Iterator
from itertools import chain, islice

from cytomine.errors import InputError
from cytomine.files.delimited.cells import is_missing, is_number
from cytomine.files.delimited.grid import Grid
from cytomine.files.delimited.header import find_layout
from cytomine.files.delimited.sample import take_sample
from cytomine.files.delimited.vocabulary import plain
from cytomine.files.source import FilePath
from cytomine.files.string_aliases import OLD_HEADER, STRING_HEADER, string_aliases
from cytomine.files.text import opened
from cytomine.genes.accessions import SYMBOLS, kind_of
from cytomine.genes.aliases import AliasColumn, AliasTable, Standing
from cytomine.network import SYMBOL_WITH_COMMA, Column, Table

_SYMBOL_TITLE = re.compile("preferredname|(approved|official|hgnc|mgi|gene)*symbols?|genenamesprimary")
_VAGUER_TITLES = (
    re.compile("(external|associated|standard)?genenames?|displayname|common|standardname"),
    re.compile("gene|name|label"),
)
_SYNONYM_TITLE = re.compile("alias|synonym|prev|^old|former|withdrawn")
_NUMBERS_TITLE = re.compile(r"entrez|ncbi|geneid|^(id|node|\d+)$")
_OTHER_TITLE = re.compile("date$|^date|tax|pubmed|group|family|enzyme|type|status|location|chromosome|source")
_BETWEEN = re.compile(r"///|[|;]|,(?!\d\b)")
_CROSS_REFERENCE = re.compile(r"^\w+:(?=\D)")
"""NCBI's `Ensembl:ENSG...` and `HGNC:HGNC:5`. `MIM:138670` keeps its prefix."""
_SAMPLED = 300
_MOST_ROWS_TO_A_NAME = 10


def read_aliases(path: FilePath) -> AliasTable:
    with opened(path) as text:
        if text.head.startswith(OLD_HEADER):
            text.content = text.content.replace(OLD_HEADER, "\t".join(STRING_HEADER), 1)
        sample = take_sample(text)
        grid = Grid(sample, find_layout(sample, of_edges=False))
        title, warnings = text.source.title, tuple(text.warnings)
    del text, sample  # The grid's columns hold all that is needed.
    if _is_from_string(grid.names):  # Read in blocks: whole columns would take a gigabyte.
        return string_aliases(
            title, zip(*(chain.from_iterable(grid.blocks(i)) for i in range(3)), strict=True)
        )
    return aliases_in(Table(title, grid.columns(range(len(grid.names))), warnings))


def aliases_in(table: Table) -> AliasTable:
    """Columns of descriptions, dates and measurements are left out."""
    if _is_from_string(list(table.columns)):
        rows = zip(*(map(_text, column) for column in islice(table.columns.values(), 3)), strict=True)
        return string_aliases(table.title, rows)
    is_pair = len(table.columns) == 2
    texts = {
        title: list(map(_text, cells))
        for title, cells in table.columns.items()
        if is_pair or _holds_names(plain(title), cells)
    }
    listed = {title: _listed(title, cells, _gaps(cells, texts.values())) for title, cells in texts.items()}
    listed = {title: pairs for title, pairs in listed.items() if pairs[0]}
    if len(listed) < 2:
        raise InputError(
            f"{table.title} does not have two columns of names, so it gives no aliases. Put the network's "
            "identifiers in one column, and gene symbols or other identifiers in another."
        )
    like_symbols = [title for title, (names, _) in listed.items() if kind_of(_spread(names)) == SYMBOLS]
    declared = [title for title in listed if _SYMBOL_TITLE.fullmatch(plain(title))]
    declared += [title for usual in _VAGUER_TITLES for title in like_symbols if usual.fullmatch(plain(title))]
    # Where no header tells, a gene has one symbol but may have several synonyms.
    single = [title for title in like_symbols if len(set(own := listed[title][1])) > 0.95 * len(own)]
    symbols = declared[:1] or single or like_symbols

    def standing(title: str) -> Standing:
        if title in symbols:
            return Standing.SYMBOL
        is_synonym = title in like_symbols and (not declared or _SYNONYM_TITLE.search(plain(title)))
        return Standing.SYNONYM if is_synonym else Standing.IDENTIFIER

    columns = [AliasColumn(title, standing(title), *pairs) for title, pairs in listed.items()]
    if declared:
        columns = [part for column in columns for part in _one_symbol_to_a_row(column)]
    return AliasTable(table.title, columns, bool(declared), table.warnings)


def _is_from_string(titles: list[str]) -> bool:
    return list(map(plain, titles[:3])) == list(map(plain, STRING_HEADER))


def _text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def _spread(cells: Column) -> Column:
    return cells[:: max(1, len(cells) // _SAMPLED)]


def _holds_names(title: str, cells: Column) -> bool:
    given = [text for text in map(_text, _spread(list(filter(None, cells)))) if not is_missing(text)]
    is_classes = title.isdigit() and len(set(given)) < len(given) / _MOST_ROWS_TO_A_NAME
    if not given or is_classes or _OTHER_TITLE.search(title):
        return False
    if sum(map(is_number, given)) > len(given) / 2:
        return _NUMBERS_TITLE.search(title) is not None
    phrases = sum(" " in _BETWEEN.split(text)[0].strip() for text in given)
    return phrases <= len(given) / 2 or title.startswith("genenames")


def _gaps(cells: list[str], columns: Collection[list[str]]) -> set[str]:
    """NA is a gene if another column shows that all its rows are about one, and otherwise R's gap."""
    gaps = set(filter(is_missing, set(cells)))
    for word in [gap for gap in gaps if gap.isalpha()]:
        rows = [row for row, cell in enumerate(cells) if cell == word]
        beside = ({column[row] for row in rows} for column in columns)
        if any(len(names) == 1 and not any(map(is_missing, names)) for names in beside):
            gaps.remove(word)
    return gaps


def _listed(title: str, cells: list[str], gaps: set[str]) -> tuple[list[str], list[int]]:
    """Each name with its row."""
    names, rows, words = [], [], plain(title)
    # Lists differ in length. A bar in every cell is rather part of the name, as in Trinity's TR1|c0_g1.
    bars = {cell.count("|") for cell in cells if cell not in gaps}
    is_barred = len(bars) == 1 and bars != {0} and not _SYNONYM_TITLE.search(words)
    for row, cell in enumerate(cells):
        for name in () if cell in gaps else dict.fromkeys([cell] * is_barred + _names_in(cell, words)):
            names.append(name)
            rows.append(row)
    return names, rows


def _names_in(cell: str, title: str) -> list[str]:
    if title.startswith("genenames"):  # UniProt's, with spaces between them.
        return cell.replace(";", " ").split()
    if not _BETWEEN.search(cell) or re.fullmatch(rf"{SYMBOL_WITH_COMMA}|(sp|tr)\|\S+|\d+,\d{{3}}", cell):
        names = [cell]
    else:
        names = [name for piece in _BETWEEN.split(cell) if (name := piece.strip())]
    return [_CROSS_REFERENCE.sub("", name) for name in names] if "xref" in title else names


def _one_symbol_to_a_row(column: AliasColumn) -> Iterator[AliasColumn]:
    """After the first of UniProt's gene names come its synonyms."""
    if column.standing is not Standing.SYMBOL or plain(column.title) != "genenames":
        yield column
        return
    first, others = (AliasColumn(column.title, one, [], []) for one in (Standing.SYMBOL, Standing.SYNONYM))
    for name, row in zip(column.names, column.records, strict=True):
        part = others if first.records[-1:] == [row] else first
        part.names.append(name)
        part.records.append(row)
    yield from (part for part in (first, others) if part.names)
