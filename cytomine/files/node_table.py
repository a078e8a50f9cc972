"""Delimited tables with a row per node."""

from cytomine.files.delimited.sample import take_sample
from cytomine.files.gene_sets import refuse_gene_sets
from cytomine.files.source import FilePath
from cytomine.files.text import opened
from cytomine.network import Table


def read_table(path: FilePath) -> Table:
    """Every column as text, in the order of the file. One without a header cell is named by its number."""
    # A run on SIF without a table is spared these imports.
    from cytomine.files.delimited.grid import Grid
    from cytomine.files.delimited.header import find_layout

    with opened(path) as text:
        sample = take_sample(text)
        refuse_gene_sets(sample)
        grid = Grid(sample, find_layout(sample, of_edges=False))
        grid.warn_of_short_rows()
        return Table(text.source.title, grid.columns(range(len(grid.names))), tuple(text.warnings))
