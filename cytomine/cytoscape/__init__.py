"""The adapter to Cytoscape Desktop. Only `Cytoscape` and the `Annotation` it returns are public."""

from cytomine.cytoscape.annotation import Annotation
from cytomine.cytoscape.desktop import Cytoscape, connect, count_selected, require_network
from cytomine.cytoscape.runs import check_run_name

__all__ = [
    "Annotation",
    "Cytoscape",
    "check_run_name",
    "connect",
    "count_selected",
    "require_network",
]
