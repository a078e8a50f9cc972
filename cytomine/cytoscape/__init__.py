"""The adapter to Cytoscape Desktop. Only `Cytoscape` and the `Annotation` it returns are public."""

from cytomine.cytoscape.annotation import Annotation
from cytomine.cytoscape.desktop import Cytoscape

__all__ = ["Annotation", "Cytoscape"]
