"""cytomine as one step of a py4cytoscape workflow.

py4cytoscape builds a network and selects genes, cytomine connects them, and py4cytoscape reads
the answer from the node table. Needs a running Cytoscape and cytomine's `notebook` extra.
"""

import argparse
import sys
from typing import Any

import py4cytoscape as p4c

import cytomine

# The scores are made up for this example.
INTERACTIONS = [
    ("EGFR", "GRB2", 0.99),
    ("EGFR", "SHC1", 0.90),
    ("EGFR", "PIK3CA", 0.45),
    ("SHC1", "GRB2", 0.90),
    ("GRB2", "SOS1", 0.99),
    ("SOS1", "KRAS", 0.98),
    ("KRAS", "BRAF", 0.97),
    ("KRAS", "PIK3CA", 0.80),
    ("BRAF", "MAP2K1", 0.99),
    ("BRAF", "MAPK1", 0.50),
    ("MAP2K1", "MAPK1", 0.99),
]
GENES = ["EGFR", "BRAF", "MAPK1"]


def build_network(url: str) -> int:
    nodes = sorted({gene for source, target, _ in INTERACTIONS for gene in (source, target)})
    elements: dict[str, Any] = {
        "nodes": [{"data": {"id": gene}} for gene in nodes],
        "edges": [{"data": {"source": u, "target": v, "score": score}} for u, v, score in INTERACTIONS],
    }
    title = "EGFR signalling"
    suid = p4c.create_network_from_cytoscapejs(
        {"data": {"name": title}, "elements": elements}, title=title, collection=title, base_url=url
    )
    p4c.layout_network("force-directed", network=suid, base_url=url)
    p4c.select_nodes(GENES, by_col="name", network=suid, base_url=url)
    return int(suid)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", default="http://127.0.0.1:1234/v1", help="cyREST's base, ending in /v1")
    url = parser.parse_args().url

    desktop = cytomine.Cytoscape(url)
    # Asked first, as py4cytoscape turns to a public relay when it finds no Cytoscape.
    if not desktop.is_running():
        sys.exit(f"Cytoscape is not running at {url}. Start it, and run this again.")

    suid = build_network(url)
    tree = cytomine.steiner_tree(desktop.pull(suid), confidence="score")
    print(tree)
    print(desktop.annotate(tree, name="egfr"))

    table = p4c.get_table_columns("node", ["name", "cytomine::egfr role"], network=suid, base_url=url)
    connectors = table["name"][table["cytomine::egfr role"] == "connector"]
    print("Connectors, read back from Cytoscape:", ", ".join(sorted(connectors)))


if __name__ == "__main__":
    main()
