"""Files that are documents and not text: workbooks, sessions and their like."""

import re

from cytomine.errors import InputError
from cytomine.files.source import Source

_SESSION_MEMBER = re.compile(rb"PK\x01\x02.{42}CytoscapeSession", re.DOTALL)
"""An entry in the directory of a zip archive."""


def is_session(data: bytes) -> bool:
    return _SESSION_MEMBER.search(data) is not None


def table_of_document(data: bytes, source: Source, *, of_edges: bool) -> bytes:
    """The chosen table of a workbook, as tab-separated UTF-8. Each row is on the line of its number."""
    if is_session(data):
        raise InputError(
            f"{source.path} is a Cytoscape session, not a table or list. Check the order of the files."
        )
    from cytomine.files.workbooks.reading import table_of_workbook  # Other files are spared its imports.

    return table_of_workbook(data, source, of_edges=of_edges).encode(errors="replace")
