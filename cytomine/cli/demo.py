"""The demo. Its network borrows gene symbols, but its edges and scores are made up."""

from __future__ import annotations

import tempfile
from argparse import Namespace
from pathlib import Path

from cytomine.api import steiner_tree
from cytomine.cli.browser import open_in_browser
from cytomine.cli.delivery import deliver
from cytomine.cli.destinations import check_destinations
from cytomine.cli.output import say
from cytomine.cli.sources import desktop_at

NETWORK = Path(__file__).with_name("demo-network.tsv")
HITS = ("CCND1", "EGFR", "FOS", "MTOR", "TP53")

INTRODUCTION = f"""\
A made-up signalling network, and five hits of a screen: {", ".join(HITS)}.
All five touch ubiquitin (UBC), on weak evidence. Which genes connect them most reliably?
"""

NEXT_IN_CYTOSCAPE = """
Now select other genes in Cytoscape, and run:
  cytomine steiner --confidence confidence
Or go on by clicking:
  cytomine panel"""

NEXT_ON_FILES = f"""
Cytoscape is not running. Start it and run the demo again to see the tree painted, or try:
  cytomine steiner "{NETWORK}" --terminals EGFR,TP53,MYC --confidence confidence"""


def demo(arguments: Namespace) -> bool:
    check_destinations(arguments.out, [str(NETWORK)])
    desktop = desktop_at(arguments.url)
    is_running = desktop.is_running()
    say(INTRODUCTION, stdout_is_json=arguments.json)
    tree = steiner_tree(NETWORK, HITS, confidence="confidence")
    report = None if arguments.out or is_running else Path(tempfile.mkdtemp(prefix="cytomine-"), "demo.html")
    deliver(
        tree, [report] if report else arguments.out, desktop if is_running else None, "demo", arguments.json
    )
    say(NEXT_IN_CYTOSCAPE if is_running else NEXT_ON_FILES, stdout_is_json=arguments.json)
    if report and not arguments.json:
        open_in_browser(report.resolve().as_uri())
    return tree.interrupted
