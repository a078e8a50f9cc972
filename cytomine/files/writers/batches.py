"""A batch as a table, or as JSON that has each set's tree too."""

from collections.abc import Callable, Iterator
from typing import Any, BinaryIO

from cytomine.batch import Batch
from cytomine.files.writers.delimited import write_sheet
from cytomine.files.writers.sheets import Sheet
from cytomine.progress import Pace


def write_tsv(batch: Batch, stream: BinaryIO) -> None:
    write_sheet(_sheet(batch), stream, "\t")


def write_csv(batch: Batch, stream: BinaryIO) -> None:
    write_sheet(_sheet(batch), stream, ",")


def write_xlsx(batch: Batch, stream: BinaryIO) -> None:
    from cytomine.files.writers.excel import write_book

    write_book(batch._facts(), [_sheet(batch)], stream, len(batch.rows))


def _sheet(batch: Batch) -> Sheet:
    """Warnings are sentences, which need nothing but a space between them."""
    columns, rows = batch._columns, (row | {"warnings": " ".join(row["warnings"])} for row in batch.rows)
    return Sheet("Sets", columns, ([row[column] for column in columns] for row in rows))


def json_pieces(batch: Batch, encode: Callable[[Any], str]) -> Iterator[str]:
    """A set to a line. Only one tree is in memory at a time."""
    yield "{\n"
    yield from (f"  {encode(field)}: {encode(value)},\n" for field, value in batch._facts().items())
    yield '  "sets": ['
    pace = Pace()
    for at, record in enumerate(batch._records()):
        pace.report(f"wrote {at:,} of {len(batch.rows):,} sets as JSON.")
        yield f"{',' * bool(at)}\n    {encode(record)}"
    yield "\n  ]\n}\n"
