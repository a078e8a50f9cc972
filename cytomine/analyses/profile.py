"""The shape of a network (Betzler 2006, §3.4): degrees, distances, and how it falls apart without hubs."""

from itertools import count, takewhile
from typing import Any

import numpy as np

from cytomine.analyses.canonical import by_name
from cytomine.analyses.profile_distances import Lengths, Range, diameter, path_lengths
from cytomine.analyses.profile_search import Connected, sorted_pairs
from cytomine.network import Network
from cytomine.solvers.arrays import Mask
from cytomine.solvers.graph.components import component_labels

_HUBS = 10
_FEW_DEGREES = 8


class Skeleton:
    """The distinct pairs of a network, with its nodes in the order of their names."""

    def __init__(self, network: Network) -> None:
        count = network.node_count
        self.nodes = np.array(by_name(network), np.int32)
        position = np.argsort(self.nodes).astype(np.int32)
        u, v = position[network.sources], position[network.targets]
        u, v = sorted_pairs(np.minimum(u, v), np.maximum(u, v), count)
        stays = u != v
        stays[1:] &= (u[1:] != u[:-1]) | (v[1:] != v[:-1])
        self.u, self.v = u[stays], v[stays]
        self.neighbour_counts = np.bincount(self.u, minlength=count) + np.bincount(self.v, minlength=count)


def profile(network: Network, graph: Skeleton, largest_component: Mask) -> dict[str, Any]:
    """Distances are those of the largest component, and count edges in either direction."""
    degrees, counts = np.unique(graph.neighbour_counts, return_counts=True)
    return {
        "degrees": [
            {"degree": d, "nodes": n} for d, n in zip(degrees.tolist(), counts.tolist(), strict=True)
        ],
        "hubs": _hubs(network, graph),
        **_distances(graph, largest_component),
        "separability": _separability(graph, _thresholds(degrees.tolist())),
    }


def _hubs(network: Network, graph: Skeleton) -> list[dict[str, Any]]:
    degree = graph.neighbour_counts
    top = np.argsort(-degree, kind="stable")[:_HUBS]
    return [
        {"name": network.names[node], "label": network.label(node), "degree": neighbours}
        for node, neighbours in zip(graph.nodes[top].tolist(), degree[top].tolist(), strict=True)
        if neighbours
    ]


def _distances(graph: Skeleton, nodes: Mask) -> dict[str, Any]:
    if not len(graph.u):
        return dict.fromkeys(("diameter", "diameter_without_leaves", "path_lengths"))
    whole = Connected(nodes, graph.u, graph.v)
    lengths = path_lengths(whole)
    longest, is_exact = len(lengths.counts), lengths.source_count == whole.size
    outer = diameter(whole, Range(longest, longest if is_exact else whole.size))
    inner = None
    if (stays := whole.degree > 1).all():
        inner = outer
    elif stays.any():
        # Only the two ends of a shortest path can be leaves.
        inner = diameter(Connected(stays, whole.u, whole.v), Range(outer.lower - 2, outer.upper))
        outer = Range(max(outer.lower, inner.lower), min(outer.upper, inner.upper + 2))
    return {
        "diameter": outer._asdict(),
        "diameter_without_leaves": inner._asdict() if inner else None,
        "path_lengths": _described(lengths, is_exact),
    }


def _described(lengths: Lengths, is_exact: bool) -> dict[str, Any]:
    shares = lengths.counts / lengths.counts.sum()
    pairs = (lengths.counts // 2).tolist() if is_exact else [None] * len(shares)
    return {
        "exact": is_exact,
        "sources": lengths.source_count,
        "mean": float((shares * np.arange(1, len(shares) + 1)).sum()),
        "lengths": [
            {"length": length, "share": share, "pairs": pair_count}
            for length, share, pair_count in zip(count(1), shares.tolist(), pairs)
        ],
    }


def _thresholds(degrees: list[int]) -> list[int]:
    """Rising degrees, above each of which lie other nodes but not all: 1, 2, 5, 10, 20 and so on."""
    if len(degrees) <= _FEW_DEGREES:
        return [degree for degree in degrees[:-1] if degree]
    ladder = (digit * 10**power for power in count() for digit in (1, 2, 5))
    steps = [step for step in takewhile(lambda step: step < degrees[-1], ladder) if step >= degrees[0]]
    by_effect = {int(np.searchsorted(degrees, step, "right")): step for step in steps}
    return list(by_effect.values()) or degrees[:-1][:: len(degrees) // _FEW_DEGREES + 1]


def _separability(graph: Skeleton, thresholds: list[int]) -> list[dict[str, int]]:
    """The highest threshold first. The nodes are put back from the lowest on, so each edge is seen once."""
    degree = graph.neighbour_counts
    step_of = np.searchsorted(thresholds, degree).astype(np.uint8)
    enters_at = np.maximum(step_of[graph.u], step_of[graph.v])
    label, rows = np.arange(len(degree), dtype=np.int32), []
    for step, threshold in enumerate(thresholds):
        new = enters_at == step
        label = component_labels(len(degree), label[graph.u[new]], label[graph.v[new]])[label]
        removed, largest = int((degree > threshold).sum()), int(np.bincount(label).max())
        rows.append({"above_degree": threshold, "removed": removed, "largest_component": largest})
    return rows[::-1]
