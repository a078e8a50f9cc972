"""Delimited edge lists: a row per edge, with any further columns."""

from __future__ import annotations

from cytomine.errors import listing
from cytomine.files.cytoscape_table import name_columns, read_edge_table
from cytomine.files.delimited.cells import column_of, is_number, is_numeric
from cytomine.files.delimited.grid import Diversion, Grid
from cytomine.files.delimited.header import Layout, find_layout
from cytomine.files.delimited.numbering import Numbering
from cytomine.files.delimited.sample import Sample
from cytomine.files.delimited.vocabulary import end_columns, plain
from cytomine.files.foreign import refuse
from cytomine.files.gene_sets import refuse_gene_sets
from cytomine.files.sif_evidence import weigh_middle_column
from cytomine.network import Network

_INDEX_HEADERS = ("", "unnamed: 0", "...1", "x", "index", "row", "no", "no.", "id", "edge", "edge_id", "suid")


def read_edge_list(sample: Sample) -> Network:
    text = sample.text
    refuse_gene_sets(sample)
    _refuse_matrix(sample)
    layout = find_layout(sample, of_edges=True)
    if not end_columns(layout.header or []) and (columns := name_columns(layout)):
        grid = Grid(sample, layout)
        grid.warn_of_short_rows()
        return read_edge_table(text, grid, columns)
    source, target = _find_ends(sample, layout)
    numbering = Numbering(text)
    grid = Grid(sample, layout, Diversion((source, target), numbering.add_pieces))
    for offset, count in grid.short_rows:
        if count <= max(source, target):
            remedy = "An edge needs both its ends: complete the row or remove it."
            raise text.error(f"{grid.describe(offset, count)}. {remedy}", offset)
    grid.warn_of_short_rows()

    others = [index for index in range(len(grid.names)) if index not in (source, target)]
    network = numbering.network(grid.columns(others), grid.offset_of)
    if plain(grid.names[source]) == "protein1":
        from cytomine.files.databases.string_db import with_organisms

        return with_organisms(network, text.source)
    return network


def _find_ends(sample: Sample, layout: Layout) -> tuple[int, int]:
    """The columns that the header calls the ends, else the first two after any row numbers."""
    header, rows = layout.header, [row.cells for row in layout.rows]
    if header and (named := end_columns(header)):
        return named
    _refuse_node_table(sample, layout)
    first = int(_has_row_labels(layout))
    rest = [row[first:] for row in rows]
    skips_type = weigh_middle_column(rest) > 0
    source, target = first, first + 1 + skips_type
    if target >= layout.width or not column_of(rows, target):
        raise sample.text.error(
            "has one column, but an edge needs two, separated by a tab, comma, semicolon or space. "
            "If this is a list of genes, give it as the terminals."
        )
    sources, targets = column_of(rows, source), column_of(rows, target)
    names = [(header and header[index]) or str(index + 1) for index in (source, target)]
    measures = is_numeric(targets) and not all(map(str.isdigit, filter(is_number, targets)))
    if measures and (not is_numeric(sources) or len(set(sources + targets)) > 1.9 * len(rows) > 20):
        raise sample.text.error(
            f"does not look like a network: column {names[1]!r} holds numbers ({listing(targets[:3])}), not "
            "names. If it is one, call the columns of its two ends source and target."
        )
    # In a table about nodes, no name of one row turns up in another.
    pairs = [{*row[source : source + 1], *row[target : target + 1]} for row in rows]
    unrelated = len(set().union(*pairs)) > 0.98 * sum(map(len, pairs))
    described = bool(header) and layout.width > 2 and len(rows) > 1
    doubtful = unrelated and (described or is_numeric(sources) != is_numeric(targets))
    if doubtful or (source, target) != (0, 1):
        sample.text.warn(
            f"does not say which columns are the ends of an edge: took {names[0]!r} and {names[1]!r}. "
            "To choose, call them source and target in a header."
        )
    return source, target


def _has_row_labels(layout: Layout) -> bool:
    """R's row names, the index of pandas, or a column of edge numbers."""
    rows = [row.cells for row in layout.rows]
    if not column_of(rows, 2):
        return False
    firsts = [row[0] for row in rows]
    if not any(firsts) or (layout.header and not layout.header[0]):
        return True
    numbers_rows = all(map(str.isdigit, firsts)) and len(set(firsts)) == len(firsts)
    if layout.header and layout.header[0].casefold() in _INDEX_HEADERS:
        return numbers_rows
    counts_up = firsts in ([str(start + n) for n in range(len(firsts))] for start in (0, 1))
    return counts_up and len(rows) > 2 and not any(is_number(cell) for row in rows for cell in row[1:3])


def _refuse_node_table(sample: Sample, layout: Layout) -> None:
    words = {plain(cell) for cell in layout.header or []}
    if "suid" in words and words & {"name", "sharedname"}:
        raise sample.text.error("is a Cytoscape node table, not a network. Give it as the node table.")


def _refuse_matrix(sample: Sample) -> None:
    top, *rows = (row.cells for row in sample.rows)
    labels = column_of(rows, 0)
    if len(labels) > 2 and labels in (top[: len(labels)], top[1 : len(labels) + 1]):
        values = [cell for row in rows for cell in row[1:10]]
        if len(rows[0]) > len(labels) and is_numeric(values):
            refuse(sample.text.path, "an adjacency matrix", "Write it as one row per edge.")
