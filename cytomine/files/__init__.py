"""Networks, node tables, gene lists, groups and orthologs in; results out. Content tells the format."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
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

# Imported on first use, so that a run loads only the readers and writers that it needs.
_HOMES = {
    "check_destination": "results",
    "read_gene_groups": "gene_groups",
    "read_genes": "gene_list",
    "read_network": "networks",
    "read_orthologs": "orthologs",
    "read_parts": "networks",
    "read_result": "results",
    "read_table": "node_table",
    "write_result": "results",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
