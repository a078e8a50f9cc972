"""An answer as one graph: every module, the neighbours of a tree, or the pattern that is shown."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from cytomine.wording import Answer, node_verdict

ROLES = ("root", "terminal", "member", "connector", "neighbour")


class Node(NamedTuple):
    id: int
    """Its place in `Scene.nodes`. Names can repeat."""
    name: str
    label: str
    role: str
    """This and `contracted` are spelled as in styles/answer.json."""
    record: Answer
    contracted: str | None = None
    groups: tuple[str, ...] = ()
    """The contracted groups that it is in."""
    rank: int | None = None
    """Of its module."""
    handle: str = ""
    """What ties its mark to its row on a page: its `id` in the whole scene."""
    hidden: int = 0
    """In an excerpt: how many nodes hang from it, and are left out."""

    @property
    def verdict(self) -> str | None:
        return node_verdict(self.record)


class Edge(NamedTuple):
    source: int
    target: int
    link: str
    """This and `flow` are spelled as in styles/answer.json. The edges of a pattern count as `tree`."""
    flow: str | None
    record: Answer

    @property
    def pair(self) -> tuple[int, int]:
        return min(self.source, self.target), max(self.source, self.target)

    @property
    def ends(self) -> tuple[int, int]:
        """As a directed tree runs, and otherwise as in the input."""
        return (self.target, self.source) if self.flow == "backward" else (self.source, self.target)

    @property
    def is_chosen(self) -> bool:
        """Whether it is part of the answer, and not only shown beside it."""
        return self.link in ("tree", "local")


@dataclass(frozen=True)
class Scene:
    nodes: Sequence[Node]
    edges: Sequence[Edge]
    complexes: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """The members of each complex that was contracted."""

    @property
    def in_reading_order(self) -> list[Node]:
        """The nodes as tables list them."""

        def order(node: Node) -> tuple[Any, ...]:
            merit = node.record.get("score", node.record.get("contacts", 0))
            return node.rank or 0, ROLES.index(node.role), -merit, node.label.casefold()

        return sorted(self.nodes, key=order)

    @cached_property
    def own_columns(self) -> dict[str, list[Any]]:
        """The user's columns, less a `score` or `cost` that only repeats that of the answer."""
        rows = [node.record.get("columns", {}) for node in self.nodes]
        columns = {name: [row.get(name) for row in rows] for name in dict.fromkeys(chain(*rows))}
        used = {field: [node.record.get(field) for node in self.nodes] for field in ("score", "cost")}
        return {name: cells for name, cells in columns.items() if cells != used.get(name.casefold())}

    @cached_property
    def positions(self) -> list[tuple[float, float]]:
        """The centre of each node in pixels, with room for the nodes of styles/subnetwork.json."""
        from cytomine.report.placing import cytoscape_positions

        return cytoscape_positions(self)


def scene_of(answer: Answer) -> Scene:
    if answer["analysis"] == "conserved":
        return pattern_scene(answer, shown_pattern(answer))
    nodes = list(_nodes(answer))
    directory, complexes = Directory(nodes), dict[str, list[int]]()
    for group in groups_of(answer):
        terminals = directory.members(group, "terminals")
        local = map(directory.node, group.get("tree", {}).get("nodes", ()))
        for id in {*terminals, *local} - {-1}:
            nodes[id] = nodes[id]._replace(groups=(*nodes[id].groups, group["name"]))
        for id in terminals:
            nodes[id] = nodes[id]._replace(contracted=group["kind"])
        if group["kind"] == "complex":
            complexes.setdefault(group["name"], []).extend(terminals)
    return Scene(nodes, list(_edges(answer, directory)), complexes)


def shown_pattern(answer: Answer) -> Answer | None:
    return next((pattern for pattern in answer["patterns"] if pattern["id"] == answer["shown"]), None)


def pattern_scene(answer: Answer, pattern: Answer | None) -> Scene:
    pairs = pattern["edges"] if pattern else ()
    ids = {name: id for id, name in enumerate(sorted({name for pair in pairs for name in pair}))}
    records = ({"name": name, "label": answer["labels"].get(name, name)} for name in ids)
    flow = "forward" if answer["parameters"]["directed"] else None
    return Scene(
        [
            Node(id, record["name"], record["label"], "member", record, handle=str(id))
            for id, record in enumerate(records)
        ],
        [Edge(ids[u], ids[v], "tree", flow, {"source": u, "target": v}) for u, v in pairs],
    )


def parts_of(answer: Answer) -> Sequence[Answer]:
    """The trees to show: all modules, but of a curve only the one tree."""
    return answer.get("modules") or [answer]


def groups_of(answer: Answer) -> Sequence[Answer]:
    groups: Sequence[Answer] = answer.get("preprocessing", {}).get("groups", ())
    return groups


class Directory:
    """Finds nodes by name, and by their keys where names repeat. One that is not there is -1."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self._by_name = {node.name: node.id for node in nodes}
        self._by_key = {(node.name, _key(node.record)): node.id for node in nodes}

    def find(self, name: str, key: object = None) -> int:
        return self._by_name.get(name, -1) if key is None else self._by_key.get((name, key), -1)

    def node(self, record: Answer) -> int:
        return self.find(record["name"], _key(record))

    def ends(self, edge: Answer) -> tuple[int, int]:
        source, target = (self.find(edge[end], _key(edge, f"{end}_")) for end in ("source", "target"))
        return source, target

    def members(self, record: Answer, field: str) -> list[int]:
        """Of a group or a complex."""
        keys = _key(record, f"{field}_") or [None] * len(record[field])
        return list(map(self.find, record[field], keys))


def _key(record: Answer, prefix: str = "") -> Any:
    return record.get(f"{prefix}suid", record.get(f"{prefix}key"))


def _nodes(answer: Answer) -> Iterator[Node]:
    ranked: list[tuple[Any, Answer]] = [(p.get("rank"), n) for p in parts_of(answer) for n in p["nodes"]]
    ranked += ((None, node) for node in answer.get("neighbours") or ())
    for id, (rank, record) in enumerate(ranked):
        role = record.get("role", "neighbour")
        yield Node(id, record["name"], record["label"], role, record, rank=rank, handle=str(id))


def _edges(answer: Answer, directory: Directory) -> Iterator[Edge]:
    linked = [("tree", edge) for part in parts_of(answer) for edge in part["edges"]]
    linked += (("induced", edge) for part in parts_of(answer) for edge in part.get("induced_edges") or ())
    linked += (("neighbour", edge) for edge in answer.get("neighbour_edges") or ())
    local = {directory.ends(e) for group in groups_of(answer) for e in group.get("tree", {}).get("edges", ())}
    for link, record in linked:
        ends = directory.ends(record)
        yield Edge(*ends, "local" if link == "tree" and ends in local else link, record.get("flow"), record)
