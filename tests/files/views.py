"""Networks and tables as plain values that are easy to compare."""

import networkx

from cytomine.analyses.genes.key_column import find_key
from cytomine.analyses.genes.listed import look_up
from cytomine.analyses.genes.matching import NameIndex
from cytomine.analyses.notes import Notes
from cytomine.files import read_genes
from cytomine.graphs import from_networkx


def read_names(path, nodes=("TP53", "EGFR", "ATM", "7157")):
    """Of a table, those in the column that an analysis takes on a network of these nodes."""
    genes = read_genes(path)
    if genes.table is None:
        return list(genes.names)
    index = NameIndex(from_networkx(networkx.path_graph(nodes)))
    look_up(genes, index, "the terminals", Notes(is_silent=True))  # It refuses a table without genes.
    return find_key(genes.table, index).distinct


def edges(network):
    """Such as `A-B B-C`."""
    pairs = zip(network.sources, network.targets, strict=True)
    return " ".join(f"{network.names[u]}-{network.names[v]}" for u, v in pairs)


def cells(columns):
    return {name: list(column) for name, column in columns.items()}
