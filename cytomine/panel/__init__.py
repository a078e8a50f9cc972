"""The page that is docked in Cytoscape, and its loopback server. Nothing here is public."""
