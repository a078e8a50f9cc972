"""The cheapest tree from a root to its targets, in a network whose edges are partly directed."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cytomine.analyses.connecting import Connector, Posed, reached_from
from cytomine.analyses.directions import Senses, edge_senses
from cytomine.analyses.study import Study
from cytomine.errors import InputError, counted, listing
from cytomine.findings import Directions, Findings
from cytomine.result import Tree
from cytomine.solvers.arrays import Ints, Mask, indices, pair_keys
from cytomine.solvers.graph.costed import Graph, Solution


class _Arcs(NamedTuple):
    """The cheapest for each ordered pair of nodes, sorted by tail and head."""

    tail: Ints
    head: Ints
    edge: Ints
    """In the network."""
    is_backward: Mask


def pose_from_root(study: Study, condition: str | None) -> Posed:
    root = _the_root(study)
    senses = edge_senses(study.network, condition, study.notes)
    graph, arcs = study.graph, _cheapest_arcs(study, senses)
    is_reached = reached_from(root, graph.node_count, arcs.tail, arcs.head)
    _explain_unreached(study, root, is_reached, senses)
    pairs = pair_keys(graph.u, graph.v, graph.node_count)

    def name(found: Solution) -> Tree:
        taken = _Arcs._make(column[found.edges] for column in arcs)
        edges = np.searchsorted(pairs, pair_keys(taken.tail, taken.head, graph.node_count)).astype(np.int32)
        directions = Directions(
            reason=senses.reason,
            directed_count=int(np.count_nonzero(senses.of_edge)),
            undirected_count=int(np.count_nonzero(senses.of_edge == 0)),
            unreachable=tuple(study.simple.nodes[study.is_required & ~is_reached].tolist()),
            flows=tuple(np.where(taken.is_backward, "backward", "forward").tolist()),
            is_directed=tuple((senses.of_edge[taken.edge] != 0).tolist()),
        )
        tree = study.tree(found._replace(edges=edges))
        return replace(
            tree, edge_indices=tuple(taken.edge.tolist()), findings=Findings(directions=directions)
        )

    directed = Graph(arcs.tail, arcs.head, study.edge_costs[arcs.edge], graph.node_cost)
    return Posed(Connector(directed, root=root), study.is_required & is_reached, name)


def _the_root(study: Study) -> int:
    roots = indices(study.is_root)
    if not len(roots):
        raise InputError("A directed tree starts at a root, such as a receptor. Name it with --root.")
    if len(roots) > 1:
        names = [study.network.names[node] for node in study.simple.nodes[roots]]
        remedy = "Name one of them." if len(set(names)) > 1 else "Rename or merge all but one of them."
        raise InputError(
            f"A directed tree has one root, but --root fits {len(roots):,} nodes: {listing(names)}. {remedy}"
        )
    if study.is_required.sum() == 1:
        raise InputError(
            f"The root {study.labels(roots)[0]} is the only terminal. Give its targets with --terminals, "
            "or select them in Cytoscape."
        )
    return int(roots[0])


def _cheapest_arcs(study: Study, senses: Senses) -> _Arcs:
    """Of equals, an edge with a direction is the better evidence; then orientation decides, then the row."""
    network, position = study.network, study.simple.position
    sources, targets = position[network.sources], position[network.targets]
    usable = (sources != targets) & (sources >= 0) & (targets >= 0) & np.isfinite(study.edge_costs)
    forward, backward = indices(usable & (senses.of_edge >= 0)), indices(usable & (senses.of_edge <= 0))
    edge = np.append(forward, backward)
    tail, head = (
        np.append(sources[forward], targets[backward]),
        np.append(targets[forward], sources[backward]),
    )
    pair = tail.astype(np.int64) * len(position) + head
    order = np.lexsort((senses.of_edge[edge] == 0, study.edge_costs[edge], pair))
    best = order[np.diff(pair[order], prepend=-1) != 0]
    return _Arcs(tail[best], head[best], edge[best], best >= len(forward))


def _explain_unreached(study: Study, root: int, is_reached: Mask, senses: Senses) -> None:
    lost = indices(study.is_required & ~is_reached)
    if not len(lost):
        return
    (start,), total = study.labels(np.array([root], np.int32)), int(study.is_required.sum()) - 1
    path = f"No directed path{' without the forbidden nodes' * bool(study.forbidden)} leads from {start}"
    if len(lost) < total:
        study.notes.warn(
            f"{path} to {len(lost):,} of {counted(total, 'target')}, which the tree leaves out: "
            f"{listing(study.labels(lost), 200)}."
        )
        return
    raise InputError(
        f"{path} to any target: {listing(study.labels(lost))}. The root reaches "
        f"{counted(int(is_reached.sum()) - 1, 'other node')}, with {np.count_nonzero(senses.of_edge):,} of "
        f"{counted(len(senses.of_edge), 'edge')} taken as directed ({senses.reason}). "
        "Choose another root, or say which edges have a direction with --directed-if."
    )
