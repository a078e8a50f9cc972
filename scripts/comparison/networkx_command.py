"""What `cytomine steiner FILE.sif --terminals A,B` does, with NetworkX's approximation."""

import sys
from pathlib import Path

import networkx as nx

graph, terminals = nx.Graph(), sys.argv[2].split(",")
for source, _, *targets in (
    row for row in map(str.split, Path(sys.argv[1]).read_text().splitlines()) if row[1:]
):
    graph.add_edges_from((source, target) for target in targets)
graph.remove_nodes_from(set(graph) - nx.node_connected_component(graph, terminals[0]))
print(*nx.approximation.steiner_tree(graph, terminals, method="mehlhorn").edges, sep="\n")
