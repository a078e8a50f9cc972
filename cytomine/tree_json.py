"""The parts of a tree's JSON that name nodes and edges."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from cytomine.findings import Group, Preprocessing, Touched
from cytomine.network import Network

if TYPE_CHECKING:
    from cytomine.result import Tree

Record = dict[str, Any]


def outcome(tree: Tree) -> Record:
    """What each tree of a curve, each module and each local tree has of its own."""
    record = {
        **({} if tree.rank is None else {"rank": tree.rank}),
        "status": tree.status,
        "ending": tree.ending,
        "risk": tree.risk,
        "objective": tree.objective,
        "bound": tree.bound,
        "gap": tree.gap,
        "nodes": _tree_nodes(tree),
        "edges": _tree_edges(tree),
    }
    if tree.induced_indices is not None:
        record["induced_edges"] = _edges(tree.network, tree.induced_indices)
    return record


def steiner_fields(tree: Tree) -> Record:
    network, findings = tree.network, tree.findings
    if findings.reductions is None:
        return {}
    record: Record = {"reductions": tree.reductions}
    if directions := findings.directions:
        record["directions"] = {
            "directed": directions.directed_count,
            "undirected": network.edge_count - directions.directed_count,
            "reason": directions.reason,
            "unreachable": _names(network, directions.unreachable),
        }
    if around := findings.neighbourhood:
        record["neighbours"] = [_node(network, node, contacts=n) for node, n in around.contacts.items()]
        record["neighbour_edges"] = _edges(network, around.edge_indices)
    if findings.preprocessing:
        record["preprocessing"] = _preprocessing(network, findings.preprocessing)
    return record | (_touched(tree, findings.touched) if findings.touched else {})


def _tree_nodes(tree: Tree) -> list[Record]:
    records = [
        _node(tree.network, n, role=role) for n, role in zip(tree.node_indices, tree.roles, strict=True)
    ]
    for field, values in (("score", tree.scores), ("degree", tree.degrees)):
        for record, value in zip(records, values or (), strict=False):
            record[field] = value
    return records


def _tree_edges(tree: Tree) -> list[Record]:
    records = _edges(tree.network, tree.edge_indices)
    if directions := tree.findings.directions:
        for record, flow, is_directed in zip(records, directions.flows, directions.is_directed, strict=True):
            record.update(flow=flow, directed=is_directed)
    return records


def _preprocessing(network: Network, steps: Preprocessing) -> Record:
    return {
        "is_held_by_complexes": steps.is_held_by_complexes,
        "contracted": dict(steps.contracted),
        "unconstrained": dict(steps.unconstrained),
        "groups": [_group(network, group) for group in steps.groups],
    }


def _group(network: Network, group: Group) -> Record:
    return {
        "name": group.name,
        "kind": group.kind,
        "source": group.source,
        "terminals": _names(network, group.terminal_indices),
        **({"tree": outcome(group.tree)} if group.tree else {}),
    }


def _touched(tree: Tree, touched: Touched) -> Record:
    name_of = dict(zip(tree.nodes, tree.names, strict=True))
    return {
        "catalogue": {
            "source": touched.source,
            "organism": touched.organism,
            "complexes": touched.catalogue_size,
        },
        "complexes": [
            {
                "name": one.name,
                "id": one.id,
                "size": one.size,
                "in_tree": [name_of[key] for key in one.in_tree],
                "terminals": [name_of[key] for key in one.terminals],
            }
            for one in touched.complexes
        ],
    }


def _names(network: Network, nodes: Iterable[int]) -> list[str]:
    return [network.names[node] for node in nodes]


def _node(network: Network, node: int, **more: Any) -> Record:
    record = {"name": network.names[node], "label": network.label(node), **more}
    if network.suid is not None:  # Names in Cytoscape need not be unique.
        record["suid"] = network.keys[node]
    return record


def _edges(network: Network, edges: Iterable[int]) -> list[Record]:
    return [_edge(network, edge) for edge in edges]


def _edge(network: Network, edge: int) -> Record:
    u, v = network.sources[edge], network.targets[edge]
    record: Record = {"source": network.names[u], "target": network.names[v]}
    if network.suid is not None:
        record.update(suid=network.edge_keys[edge], source_suid=network.keys[u], target_suid=network.keys[v])
    return record
