"""Recognises collections of gene sets (GMT and the like), which are neither a network nor one list."""

from cytomine.files.cells import filled, is_identifier, is_number
from cytomine.files.foreign import misplaced_gene_sets
from cytomine.files.sample import Sample


def refuse_gene_sets(sample: Sample) -> None:
    """Their rows are long and of many lengths, and hold a title and then only names."""
    rows = [filled(row.cells) for row in sample.rows]
    widths = {len(row) for row in rows}
    if sample.separator != "\t" or len(widths) < min(4, max(2, len(rows))) or max(widths) < 10:
        return
    members = [cell for row in rows for cell in row[2:50]]
    genes = sum(is_identifier(cell) and not is_number(cell) for cell in members)
    titled = sum(" " in row[0] or "_" in row[0] or row[1:2] == [""] for row in rows)
    if genes > 0.9 * len(members) and titled > len(rows) / 2:
        raise misplaced_gene_sets(sample.text.path)
