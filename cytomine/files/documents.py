"""Files that are documents and not text: workbooks, sessions and their like."""

from cytomine.errors import InputError
from cytomine.files.source import Source


def is_session(data: bytes) -> bool:
    return data.startswith(b"PK") and b"CytoscapeSession" in data[:4096]


def table_of_document(data: bytes, source: Source, *, of_edges: bool) -> bytes:
    """The chosen table of a workbook, as tab-separated UTF-8."""
    if is_session(data):
        raise InputError(
            f"{source.path} is a Cytoscape session, not a table or list. Check the order of the files."
        )
    raise InputError(
        f"{source.path} is an Excel workbook or other Office file, which cytomine does not read. "
        "Save the table as CSV or tab-separated text."
    )
