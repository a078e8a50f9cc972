"""One pattern as a figure: a panel for each network, with orthologs in the same place in every panel."""

from cytomine.cytoscape.figure.drawing import Figure, draw

__all__ = ["Figure", "draw"]
