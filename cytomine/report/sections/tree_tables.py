"""The tables of a tree: its nodes and edges, and what its analysis adds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from cytomine.errors import listing
from cytomine.report.markup import Markup, tag
from cytomine.report.numerals import figure_of
from cytomine.report.phrases import complexes_counted, objective_noun, proof_in_short
from cytomine.report.scene import ROLES, Directory, Edge, Node, Scene, groups_of
from cytomine.report.sections.table import MOST_ROWS, Cell, Row, glyph, section, table
from cytomine.wording import Answer, by_verdict, labels_of, shown_k, tally

MOST_COLUMNS = 40
_FIELDS = {"score": "Score", "cost": "Cost", "degree": "Partners in the network", "contacts": "Contacts"}


def tree_tables(answer: Answer, scene: Scene) -> Iterator[Markup]:
    if len(answer.get("modules", ())) > 1:
        yield _modules(answer, scene)
    yield section("Nodes", node_table(answer, scene, has_glyphs=True), id="nodes")
    if scene.edges:
        yield section("Interactions", _edges(scene))
    if "curve" in answer:
        yield _curve(answer, Directory(scene.nodes))
    if groups_of(answer):
        yield _groups(answer, scene)
    if "catalogue" in answer:
        yield _complexes(answer, scene)


def node_table(answer: Answer, scene: Scene, *, has_glyphs: bool, most: int = MOST_ROWS) -> Markup:
    nodes = scene.in_reading_order[:most]
    degree = Counter(end for edge in scene.edges if edge.is_chosen for end in edge.pair)
    own = dict(islice(scene.own_columns.items(), MOST_COLUMNS))
    has_names, has_ranks = any(node.name != node.label for node in nodes), len(answer.get("modules", ())) > 1
    has_costs = not answer["measure"].endswith("1 per node")
    fields = {field: heading for field, heading in _FIELDS.items() if has_costs or field != "cost"}
    glyphs = {role: glyph(role) if has_glyphs else None for role in ROLES}

    def row(node: Node) -> Row:
        cells = [node.label, node.name if has_names else None, Cell([glyphs[node.role], node.role])]
        links = None if node.role == "neighbour" else degree[node.id]
        values = [
            node.verdict,
            node.rank if has_ranks else None,
            links,
            *map(node.record.get, fields),
            node.groups,
        ]
        return Row([*cells, *values, *(column[node.id] for column in own.values())], [node.id])

    headings = [
        "Node",
        "Identifier",
        "Role",
        "Verdict",
        "Module",
        "Edges in the tree",
        *fields.values(),
        "Groups",
        *own,
    ]
    return table("Nodes", headings, map(row, nodes), len(scene.nodes), most)


def _edges(scene: Scene) -> Markup:
    has_kinds = any(edge.link != "tree" for edge in scene.edges)

    def order(edge: Edge) -> tuple[Any, ...]:
        return not edge.is_chosen, *(scene.nodes[end].label.casefold() for end in edge.ends)

    def rows() -> Iterator[Row]:
        for edge in sorted(scene.edges, key=order):
            ends = edge.ends
            values = map(edge.record.get, ("interaction", "directed", "confidence", "cost"))
            yield Row([*(scene.nodes[end].label for end in ends), edge.link * has_kinds, *values], ends)

    ends = ("From", "To") if scene.edges[0].flow else ("Node", "Partner")
    headings = [*ends, "Kind", "Interaction", "Directed", "Confidence", "Cost"]
    return table("Interactions", headings, rows(), len(scene.edges))


def _outcome(tree: Answer) -> list[Any]:
    bound = None if tree["status"] == "optimal" else Cell(figure_of(tree["bound"]), tree["bound"])
    return [
        len(tree["nodes"]),
        Cell(figure_of(tree["objective"]), tree["objective"]),
        bound,
        proof_in_short(tree),
        tally(tree),
    ]


def _modules(answer: Answer, scene: Scene) -> Markup:
    members: dict[int | None, list[int]] = {}
    for node in scene.nodes:
        members.setdefault(node.rank, []).append(node.id)
    modules = answer["modules"]
    rows = (Row([m["rank"], *_outcome(m), listing(labels_of(m))], members[m["rank"]]) for m in modules)
    headings = ["Module", "Nodes", "Score", "Bound", "Proof", "Essential", "Best nodes"]
    note = "Each further module was sought among the nodes that the earlier ones left."
    return section("Modules", tag("p", note), table("Modules", headings, rows, len(modules)))


def _curve(answer: Answer, directory: Directory) -> Markup:
    def rows(points: Sequence[Answer]) -> Iterator[Row]:
        before: set[str] = set()
        for point in points:
            labels = set(labels_of(point))
            changes = (listing(sorted(change), 12) for change in (labels - before, before - labels))
            nodes = sorted(set(map(directory.node, point["nodes"])) - {-1})
            essential = listing((node["label"] for node in by_verdict(point)["essential"]), 12)
            yield Row(
                [point["k"], *_outcome(point), *changes, essential], nodes, point["k"] == shown_k(answer)
            )
            before = labels

    headings = [
        "k",
        "Nodes",
        objective_noun(answer).capitalize(),
        "Bound",
        "Proof",
        "Essential",
        "Gains",
        "Loses",
        "Essential nodes",
    ]
    return section(
        "Trees by size", table("Trees by size", headings, rows(answer["curve"]), len(answer["curve"]))
    )


def _members(scene: Scene, ids: Sequence[int]) -> str:
    return listing(sorted(scene.nodes[id].label for id in ids), 60)


def _groups(answer: Answer, scene: Scene) -> Markup:
    directory, groups = Directory(scene.nodes), groups_of(answer)
    members = (directory.members(group, "terminals") for group in groups)
    rows = (
        Row([group["name"], group["kind"], group["source"], _members(scene, ids)], ids)
        for group, ids in zip(groups, members, strict=True)
    )
    title = "Contracted groups"
    return section(title, table(title, ["Group", "Kind", "From", "Terminals"], rows, len(groups)))


def _complexes(answer: Answer, scene: Scene) -> Markup:
    directory, catalogue, touched = Directory(scene.nodes), answer["catalogue"], answer["complexes"]

    def row(one: Answer) -> Row:
        ids = directory.members(one, "in_tree")
        return Row(
            [one["name"], one["id"], one["size"], len(ids), len(one["terminals"]), _members(scene, ids)], ids
        )

    note = (
        f"Of the {complexes_counted(catalogue['complexes'])} in {catalogue['source']}, the tree touches "
        f"{len(touched):,}. This is an overlap, and no test of enrichment."
    )
    headings = ["Complex", "Id", "Size", "In the tree", "Terminals", "Members in the tree"]
    rows = table("Complexes", headings, map(row, touched), len(touched)) if touched else None
    return section("Complexes that the tree touches", tag("p", note), rows)
