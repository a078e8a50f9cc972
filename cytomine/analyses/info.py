"""Describe a network as it was read."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cytomine.analyses.profile import Skeleton, profile
from cytomine.network import Network
from cytomine.result import FORMAT
from cytomine.solvers.graph.components import component_labels


def describe(network: Network, warnings: Sequence[str] = ()) -> dict[str, Any]:
    """Counts, column names and the profile, as `cytomine info --json` prints them."""
    graph = Skeleton(network)
    labels = component_labels(network.node_count, graph.u, graph.v)
    sizes = np.bincount(labels, minlength=1)
    loops = int((network.sources == network.targets).sum())
    return {
        "format": FORMAT,
        "analysis": "info",
        "network": network.title,
        "nodes": network.node_count,
        "edges": network.edge_count,
        "loops": loops,
        "parallel_edges": network.edge_count - loops - len(graph.u),
        "components": int((sizes > 0).sum()),
        "largest_component": int(sizes.max(initial=0)),
        "isolated_nodes": int((sizes == 1).sum()),
        "terminals": len(network.terminals),
        "example_names": list(network.names[:5]),
        "node_columns": list(network.node_columns),
        "edge_columns": list(network.edge_columns),
        "symbol_column": network.symbol_column,
        "example_labels": [network.label(node) for node in range(min(5, network.node_count))],
        "confidence_column": network.confidence_column,
        "parts": list(network.parts),
        **profile(network, graph, labels == sizes.argmax()),
        "warnings": list(warnings),
    }
