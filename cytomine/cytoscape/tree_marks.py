"""What a run writes on nodes and edges: the cells of each of its fields, by SUID."""

from collections.abc import Sequence

from cytomine.cytoscape.tables import Cells
from cytomine.cytoscape.upload import Placement
from cytomine.result import Tree


def parts_of(tree: Tree) -> Sequence[Tree]:
    """The trees to paint: all modules, but of a curve only the one tree."""
    return tree.modules or [tree]


def node_marks(tree: Tree, placement: Placement) -> dict[str, Cells]:
    """`role` has a cell for exactly the answer's nodes, in their order."""
    members = [
        (placement.nodes[node], role, part.rank)
        for part in parts_of(tree)
        for node, role in zip(part.node_indices, part.roles, strict=True)
    ]
    marks = {"role": Cells("String", {suid: role for suid, role, _ in members})}
    if tree.network_scores is not None:
        marks["score"] = Cells(
            "Double", dict(zip(placement.nodes, tree.network_scores.tolist(), strict=True))
        )
    if tree.modules:
        marks["rank"] = Cells("Integer", {suid: rank for suid, _, rank in members})
    return marks


def edge_marks(tree: Tree, placement: Placement) -> dict[str, Cells]:
    """`chosen` has a cell for exactly the edges to show: true in a tree, false if only induced."""
    links = {
        placement.edges[edge]: link
        for part in parts_of(tree)
        for link, edges in (("tree", part.edge_indices), ("induced", part.induced_indices or ()))
        for edge in edges
    }
    marks = {"chosen": Cells("Boolean", {suid: link == "tree" for suid, link in links.items()})}
    if tree.induced_indices is not None:
        marks["link"] = Cells("String", links)
    return marks
