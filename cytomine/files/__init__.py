"""Networks, node tables, gene lists, groups and orthologs in; results out. Content tells the format."""

from cytomine.files.gene_groups import read_gene_groups
from cytomine.files.gene_list import read_genes
from cytomine.files.networks import read_network, read_parts
from cytomine.files.node_table import read_table
from cytomine.files.orthologs import read_orthologs
from cytomine.files.results import check_destination, read_result, write_result

__all__ = [
    "check_destination",
    "read_gene_groups",
    "read_genes",
    "read_network",
    "read_orthologs",
    "read_parts",
    "read_result",
    "read_table",
    "write_result",
]
