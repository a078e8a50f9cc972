"""Networks, node tables, gene lists and orthologs in; results out. A format is told by its content."""

from cytomine.files.gene_list import read_names
from cytomine.files.networks import read_network
from cytomine.files.node_table import read_table
from cytomine.files.orthologs import read_orthologs
from cytomine.files.results import check_destination, write_result

__all__ = ["check_destination", "read_names", "read_network", "read_orthologs", "read_table", "write_result"]
