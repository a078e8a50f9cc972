"""What a run writes on nodes and edges: the cells of each of its fields, by SUID."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from cytomine.cytoscape.tables import Cells
from cytomine.cytoscape.upload import Placement
from cytomine.result import Tree

MOST_NEIGHBOURS_DRAWN = 200
"""One hub in the tree brings thousands, which would bury it."""


class Part(NamedTuple):
    """What the subnetwork holds, as the network numbers it."""

    nodes: list[int]
    edges: list[int]
    warnings: list[str]


def node_marks(tree: Tree, placement: Placement) -> dict[str, Cells]:
    roles: dict[int, str] = {}
    for part in _parts_of(tree):
        roles.update(zip(part._node_indices, part.roles, strict=True))
    marks = {"role": Cells("String", roles | dict.fromkeys(_contacts(tree), "neighbour"))}
    if tree._network_scores is not None:
        scores = enumerate(tree._network_scores.tolist())  # A stored result lacks those of stand-ins.
        marks["score"] = Cells("Double", {node: score for node, score in scores if not math.isnan(score)})
    if tree.modules:
        marks["rank"] = Cells(
            "Integer", {node: part.rank for part in tree.modules for node in part._node_indices}
        )
    if tree.degrees is not None:
        marks["degree"] = Cells("Integer", dict(zip(tree._node_indices, tree.degrees, strict=True)))
    if tree.neighbours is not None:
        marks["contacts"] = Cells("Integer", _contacts(tree))
    if tree._alternatives or tree.significance:
        from cytomine.cytoscape.trust_marks import node_trust

        marks |= node_trust(_parts_of(tree), marks["role"])
    return _by_suid(marks | _group_marks(tree), placement.nodes)


def edge_marks(tree: Tree, placement: Placement) -> dict[str, Cells]:
    """`chosen` is true in a tree, and false for the other edges to show."""
    links = _links(tree)
    marks = {"chosen": Cells("Boolean", {edge: link in ("tree", "local") for edge, link in links.items()})}
    if tree._induced_indices is not None or tree.neighbours is not None or "local" in links.values():
        marks["link"] = Cells("String", links)
    if directions := tree._findings.directions:
        marks["flow"] = Cells("String", dict(zip(tree._edge_indices, directions.flows, strict=True)))
    if tree._alternatives:
        from cytomine.cytoscape.trust_marks import edge_trust

        marks |= edge_trust(_parts_of(tree))
    return _by_suid(marks, placement.edges)


def part_alone(tree: Tree) -> Part:
    contacts, network = _contacts(tree), tree._network
    nodes = [node for part in _parts_of(tree) for node in part._node_indices]
    nodes += islice(contacts, MOST_NEIGHBOURS_DRAWN)
    shown = set(nodes)
    edges = [
        edge for edge in _links(tree) if network.sources[edge] in shown and network.targets[edge] in shown
    ]
    warning = (
        f"The subnetwork shows only the {MOST_NEIGHBOURS_DRAWN} neighbours with the most contacts, of "
        f"{len(contacts):,}; the columns of your network mark them all. A higher --neighbours gives fewer."
    )
    return Part(nodes, edges, [warning] * (len(contacts) > MOST_NEIGHBOURS_DRAWN))


def labels_of(tree: Tree, nodes: Iterable[int]) -> list[str]:
    """No edge need join the members of a complex, so their labels name it."""
    suffix = {
        node: f" [{g.name}]" for g in tree.groups if g.kind == "complex" for node in g._terminal_indices
    }
    return [tree._network.label(node) + suffix.get(node, "") for node in nodes]


def _parts_of(tree: Tree) -> Sequence[Tree]:
    """The trees to paint: all modules, but of a curve only the one tree."""
    return tree.modules or [tree]


def _contacts(tree: Tree) -> Mapping[int, int]:
    return tree._findings.neighbourhood.contacts if tree._findings.neighbourhood else {}


def _links(tree: Tree) -> dict[int, str]:
    local = {edge for group in tree.groups if group.tree for edge in group.tree._edge_indices}
    links: dict[int, str] = {}
    for part in _parts_of(tree):
        links.update((edge, "local" if edge in local else "tree") for edge in part._edge_indices)
        links.update(dict.fromkeys(part._induced_indices or (), "induced"))
    if around := tree._findings.neighbourhood:
        links.update(dict.fromkeys(around.edge_indices, "neighbour"))
    return links


def _group_marks(tree: Tree) -> dict[str, Cells]:
    marks = {}
    if groups := tree.groups:
        members = [group.tree._node_indices if group.tree else group._terminal_indices for group in groups]
        marks["groups"] = _lists(zip((group.name for group in groups), members, strict=True))
        kinds = {node: group.kind for group in groups for node in group._terminal_indices}
        marks["contracted"] = Cells("String", kinds)
    if (complexes := tree.complexes) is not None:
        marks["complexes"] = _lists((one.name, one._node_indices) for one in complexes)
    return marks


def _lists(named: Iterable[tuple[str, Iterable[int]]]) -> Cells:
    names: dict[int, dict[str, None]] = {}
    for name, nodes in named:
        for node in nodes:
            names.setdefault(node, {})[name] = None
    return Cells("String", {node: list(own) for node, own in names.items()}, is_list=True)


def _by_suid(marks: Mapping[str, Cells], suids: Sequence[Any]) -> dict[str, Cells]:
    return {
        field: cells._replace(values={suids[index]: value for index, value in cells.values.items()})
        for field, cells in marks.items()
    }
