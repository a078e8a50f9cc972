"""The demo's question. Its network borrows gene symbols, but its edges and scores are made up."""

from pathlib import Path

NETWORK = Path(__file__).with_name("demo-network.tsv")
HITS = ("CCND1", "EGFR", "FOS", "MTOR", "TP53")

INTRODUCTION = f"""\
A made-up signalling network, and five hits of a screen: {", ".join(HITS)}.
All five touch ubiquitin (UBC), on weak evidence. Which genes connect them most reliably?
"""

NEXT_IN_CYTOSCAPE = """
Now select other genes in Cytoscape, and run:
  cytomine steiner --confidence confidence"""

NEXT_ON_FILES = f"""
Cytoscape is not running. Start it and run the demo again to see the tree painted, or try:
  cytomine steiner "{NETWORK}" --terminals EGFR,TP53,MYC --confidence confidence"""
