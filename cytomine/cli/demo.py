"""The demo. Its network borrows gene symbols, but its edges and scores are made up."""

from __future__ import annotations

import tempfile
from argparse import Namespace
from pathlib import Path

from cytomine.api import steiner_tree
from cytomine.cli.browser import open_in_browser
from cytomine.cli.delivery import deliver
from cytomine.cli.output import say
from cytomine.cli.sources import desktop_at
from cytomine.files import check_destination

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


def demo(arguments: Namespace) -> bool:
    if arguments.out is not None:
        check_destination(arguments.out)
    desktop = desktop_at(arguments.url)
    is_running = desktop.is_running()
    say(INTRODUCTION, stdout_is_json=arguments.json)
    tree = steiner_tree(NETWORK, HITS, confidence="confidence")
    out = arguments.out
    if out is None and not is_running:
        out = Path(tempfile.mkdtemp(prefix="cytomine-")) / "demo.html"
    deliver(tree, out, desktop if is_running else None, "demo", arguments.json)
    say(NEXT_IN_CYTOSCAPE if is_running else NEXT_ON_FILES, stdout_is_json=arguments.json)
    if out is not None and arguments.out is None and not arguments.json:
        open_in_browser(out)
    return tree.interrupted
