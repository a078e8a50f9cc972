"""The parts of a tree's JSON that name nodes and edges.

Only `in_full` do they have the cells of columns, which a summary does not need and may be slow to load.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from cytomine.findings import Group, Preprocessing, Touched

if TYPE_CHECKING:
    from cytomine.result import Tree
    from cytomine.trust import Alternatives, Omission, Significance

Record = dict[str, Any]


def outcome(tree: Tree, in_full: bool) -> Record:
    """What each tree of a curve, each module and each local tree has of its own."""
    record = {
        **({} if tree.rank is None else {"rank": tree.rank}),
        "status": tree.status,
        "ending": tree.ending,
        "risk": tree.risk,
        "objective": tree.objective,
        "bound": tree.bound,
        "gap": tree.gap,
        "nodes": _tree_nodes(tree, in_full),
        "edges": _tree_edges(tree, in_full),
    }
    if tree._induced_indices is not None:
        record["induced_edges"] = _edges(tree, tree._induced_indices, in_full)
    if tree._alternatives:
        _add_alternatives(record, tree, tree._alternatives, in_full)
    if tree.significance:
        _add_significance(record, tree, tree.significance)
    return record


def _add_alternatives(record: Record, tree: Tree, alternatives: Alternatives, in_full: bool) -> None:
    named = cache(partial(_node, tree))  # The same thousands of nodes can stand in for each of hundreds.
    for node, told in zip(tree._node_indices, record["nodes"], strict=True):
        omission = alternatives.omissions.get(node)
        told["essential"] = omission is None or omission.is_essential
        if omission is not None:
            told["without"] = _omission(omission, named)
    record["alternatives"] = {
        "finished": alternatives.is_finished,
        "next_best": _briefly(tree, alternatives.next_best, in_full),
    }


def _omission(omission: Omission, named: Callable[[int], Record]) -> Record:
    """JSON has no infinity, so an answer that cannot do without the node has no loss."""
    is_impossible, stand_ins = omission.loss == math.inf, omission._stand_in_indices
    return {
        "possible": None if omission.loss is None else not is_impossible,
        "loss": None if is_impossible else omission.loss,
        "least_loss": None if is_impossible else omission.least_loss,
        "adds": [named(node).copy() for node in omission._added_indices],
        "drops": [named(node).copy() for node in omission._dropped_indices],
        "stand_ins": None if stand_ins is None else [named(node).copy() for node in stand_ins],
    }


def _add_significance(record: Record, tree: Tree, significance: Significance) -> None:
    frequency = significance._frequency_by_index
    for node, told in zip(tree._node_indices, record["nodes"], strict=True):
        if node in frequency:
            told["random_frequency"] = frequency[node]
        if node in significance._uses:
            told.update(random_uses=significance._uses[node], random_draws=significance._draws.get(node, 0))
    record["significance"] = {
        "p_value": significance.p_value,
        "permutations": significance.permutations,
        "as_good": significance.as_good,
        "unproven": significance.unproven,
        "cost": significance.cost,
        "random_costs": list(significance.random_costs),
    }


def curve_points(tree: Tree, in_full: bool) -> list[Record]:
    points = _briefly(tree, tree.curve.values(), in_full)
    return [{"k": k, **point} for k, point in zip(tree.curve, points, strict=True)]


def _briefly(tree: Tree, others: Iterable[Tree], in_full: bool) -> list[Record]:
    """These trees share most of their nodes, so each node's columns are given only once."""
    outcomes, told = [], set(tree._node_indices)
    for one in others:
        outcomes.append(outcome(one, in_full))
        for node, record in zip(one._node_indices, outcomes[-1]["nodes"], strict=True):
            if node in told:
                record.pop("columns", None)
        told.update(one._node_indices)
    return outcomes


def steiner_fields(tree: Tree, in_full: bool) -> Record:
    findings = tree._findings
    if findings.reductions is None:
        return {}
    record: Record = {"reductions": tree.reductions}
    if directions := findings.directions:
        record["directions"] = {
            "directed": directions.directed_count,
            "undirected": directions.undirected_count,
            "reason": directions.reason,
            "unreachable": [tree._network.names[node] for node in directions.unreachable],
        }
    if around := findings.neighbourhood:
        neighbours = [_node(tree, node, contacts=n) for node, n in around.contacts.items()]
        record["neighbours"] = _with_columns(tree, around.contacts, neighbours) if in_full else neighbours
        record["neighbour_edges"] = _edges(tree, around.edge_indices, in_full)
    if findings.preprocessing:
        record["preprocessing"] = _preprocessing(tree, findings.preprocessing, in_full)
    return record | (_touched(tree, findings.touched) if findings.touched else {})


def _tree_nodes(tree: Tree, in_full: bool) -> list[Record]:
    records = [_node(tree, n, role=role) for n, role in zip(tree._node_indices, tree.roles, strict=True)]
    all_costs = tree._particulars.node_costs
    costs = None if all_costs is None else [float(all_costs[node]) for node in tree._node_indices]
    for field, values in (("score", tree.scores), ("cost", costs), ("degree", tree.degrees)):
        for record, value in zip(records, values or (), strict=False):
            record[field] = value
    return _with_columns(tree, tree._node_indices, records) if in_full else records


def _with_columns(tree: Tree, nodes: Iterable[int], records: list[Record]) -> list[Record]:
    if columns := {name: cells for name, cells in tree._particulars.columns.items() if len(cells)}:
        for node, record in zip(nodes, records, strict=True):
            record["columns"] = {name: cells[node] for name, cells in columns.items()}
    return records


def _tree_edges(tree: Tree, in_full: bool) -> list[Record]:
    records = _edges(tree, tree._edge_indices, in_full)
    if directions := tree._findings.directions:
        for record, flow, is_directed in zip(records, directions.flows, directions.is_directed, strict=True):
            record.update(flow=flow, directed=is_directed)
    return records


def _preprocessing(tree: Tree, steps: Preprocessing, in_full: bool) -> Record:
    return {
        "is_held_by_complexes": steps.is_held_by_complexes,
        "contracted": dict(steps.contracted),
        "unconstrained": dict(steps.unconstrained),
        "groups": [_group(tree, group, in_full) for group in steps.groups],
    }


def _group(tree: Tree, group: Group, in_full: bool) -> Record:
    return {
        "name": group.name,
        "kind": group.kind,
        "source": group.source,
        **_members(tree, "terminals", group._terminal_indices),
        **({"tree": outcome(group.tree, in_full)} if group.tree else {}),
    }


def _touched(tree: Tree, touched: Touched) -> Record:
    node_of = dict(zip(tree.nodes, tree._node_indices, strict=True))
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
                **_members(tree, "in_tree", [node_of[key] for key in one.in_tree]),
                **_members(tree, "terminals", [node_of[key] for key in one.terminals]),
            }
            for one in touched.complexes
        ],
    }


def _members(tree: Tree, field: str, nodes: Sequence[int]) -> Record:
    record: Record = {field: [tree._network.names[node] for node in nodes]}
    if key := tree._particulars.key_field:
        record[f"{field}_{key}"] = [_key(tree, node) for node in nodes]
    return record


def _key(tree: Tree, node: int) -> str | int:
    key = tree._network.keys[node]
    return key if isinstance(key, str) or type(key) is int else repr(key)


def _node(tree: Tree, node: int, **more: Any) -> Record:
    record = {"name": tree._network.names[node], "label": tree._network.label(node), **more}
    if key := tree._particulars.key_field:
        record[key] = _key(tree, node)
    return record


def _edges(tree: Tree, edges: Sequence[int], in_full: bool) -> list[Record]:
    records = [_edge(tree, edge) for edge in edges]
    if in_full and tree._particulars.has_interactions:
        for edge, record in zip(edges, records, strict=True):
            cell = tree._network.edge_columns["interaction"][edge]
            record["interaction"] = None if cell is None or cell != cell else str(cell) or None
    return records


def _edge(tree: Tree, edge: int) -> Record:
    network, particulars = tree._network, tree._particulars
    u, v = network.sources.item(edge), network.targets.item(edge)
    record: Record = {"source": network.names[u], "target": network.names[v]}
    if key := particulars.key_field:
        record |= {"suid": network.edge_keys[edge]} if key == "suid" else {}
        record |= {f"source_{key}": _key(tree, u), f"target_{key}": _key(tree, v)}
    if particulars.edge_costs is not None:
        cost = record["cost"] = float(particulars.edge_costs[edge])
        if particulars.has_confidences:  # Rounding takes away what the logarithm added to 0.9.
            record["confidence"] = float(f"{math.exp(-cost):.12g}")
    return record
