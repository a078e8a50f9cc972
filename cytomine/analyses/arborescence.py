"""The cheapest tree from a root to its targets, in a network whose edges are partly directed."""

from dataclasses import replace
from functools import partial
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


class Orientation:
    """A network's arcs and what its root reaches, which are the same for any terminals."""

    def __init__(self, study: Study, condition: str | None) -> None:
        graph, self._root = study.graph, _the_root(study)
        self._is_single_run = study.options.analysis == "steiner"
        self._senses = edge_senses(study.network, condition, study.notes)
        arcs = self._arcs = _cheapest_arcs(study, self._senses)
        self._is_reached = reached_from(self._root, graph.node_count, arcs.tail, arcs.head)
        self._pairs = pair_keys(graph.u, graph.v, graph.node_count)
        self._directed_count = int(np.count_nonzero(self._senses.of_edge))
        directed = Graph(arcs.tail, arcs.head, study.edge_costs[arcs.edge], graph.node_cost)
        self.connector = Connector(directed, root=self._root)

    def pose(self, study: Study) -> Posed:
        if study.is_required.sum() == 1:
            remedy = " Give its targets with --terminals, or select them in Cytoscape." * self._is_single_run
            raise InputError(
                f"The root {study.labels(indices(study.is_root))[0]} is the only terminal.{remedy}"
            )
        _explain_unreached(study, self._root, self._is_reached, self._senses)
        return Posed(self.connector, study.is_required & self._is_reached, partial(self._name, study))

    def _name(self, study: Study, found: Solution) -> Tree:
        senses, taken = self._senses, _Arcs._make(column[found.edges] for column in self._arcs)
        pairs = pair_keys(taken.tail, taken.head, study.graph.node_count)
        directions = Directions(
            reason=senses.reason,
            directed_count=self._directed_count,
            undirected_count=len(senses.of_edge) - self._directed_count,
            unreachable=tuple(study.simple.nodes[study.is_required & ~self._is_reached].tolist()),
            flows=tuple(np.where(taken.is_backward, "backward", "forward").tolist()),
            is_directed=tuple((senses.of_edge[taken.edge] != 0).tolist()),
        )
        tree = study.tree(found._replace(edges=np.searchsorted(self._pairs, pairs).astype(np.int32)))
        return replace(
            tree, _edge_indices=tuple(taken.edge.tolist()), _findings=Findings(directions=directions)
        )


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
