"""An answer as one graph: every module, the neighbours of a tree, or the pattern that is shown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from cytomine.wording import Answer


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


class Edge(NamedTuple):
    id: int
    """Its place in `Scene.edges`."""
    source: int
    target: int
    link: str
    """This and `flow` are spelled as in styles/answer.json. The edges of a pattern count as `tree`."""
    flow: str | None
    record: Answer

    @property
    def is_chosen(self) -> bool:
        """Whether it is part of the answer, and not only shown beside it."""
        return self.link in ("tree", "local")


@dataclass(frozen=True)
class Scene:
    nodes: Sequence[Node]
    edges: Sequence[Edge]

    @cached_property
    def positions(self) -> list[tuple[float, float]]:
        """The centre of each node in pixels, with room for the nodes of styles/subnetwork.json."""
        from cytomine.report.placing import cytoscape_positions

        return cytoscape_positions(self)


def scene_of(answer: Answer) -> Scene:
    if answer["analysis"] == "conserved":
        return pattern_scene(answer, shown_pattern(answer))
    nodes = list(_nodes(answer))
    return Scene(nodes, list(_edges(answer, _Directory(nodes))))


def shown_pattern(answer: Answer) -> Answer | None:
    return next((pattern for pattern in answer["patterns"] if pattern["id"] == answer["shown"]), None)


def pattern_scene(answer: Answer, pattern: Answer | None) -> Scene:
    pairs = pattern["edges"] if pattern else ()
    ids = {name: id for id, name in enumerate(sorted({name for pair in pairs for name in pair}))}
    records = ({"name": name, "label": answer["labels"].get(name, name)} for name in ids)
    flow = "forward" if answer["parameters"]["directed"] else None
    return Scene(
        [Node(id, record["name"], record["label"], "member", record) for id, record in enumerate(records)],
        [
            Edge(id, ids[u], ids[v], "tree", flow, {"source": u, "target": v})
            for id, (u, v) in enumerate(pairs)
        ],
    )


def parts_of(answer: Answer) -> Sequence[Answer]:
    """The trees to show: all modules, but of a curve only the one tree."""
    return answer.get("modules") or [answer]


def groups_of(answer: Answer) -> Sequence[Answer]:
    groups: Sequence[Answer] = answer.get("preprocessing", {}).get("groups", ())
    return groups


class _Directory:
    """Finds the ends of an edge, by their keys where names repeat."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self._by_name = {node.name: node.id for node in nodes}
        self._by_key = {_identity(node.name, node.record, ""): node.id for node in nodes}

    def ends(self, edge: Answer) -> tuple[int, int]:
        source, target = (
            self._by_key.get(_identity(edge[end], edge, f"{end}_"), self._by_name[edge[end]])
            for end in ("source", "target")
        )
        return source, target


def _identity(name: str, record: Answer, prefix: str) -> tuple[str, str]:
    return name, repr(record.get(f"{prefix}suid", record.get(f"{prefix}key")))


def _nodes(answer: Answer) -> Iterator[Node]:
    kinds: dict[str, str] = {}
    groups: dict[str, dict[str, None]] = {}
    for group in groups_of(answer):
        kinds.update(dict.fromkeys(group["terminals"], group["kind"]))
        local = (node["name"] for node in group.get("tree", {}).get("nodes", ()))
        for name in (*group["terminals"], *local):
            groups.setdefault(name, {})[group["name"]] = None
    ranked: list[tuple[Any, Answer]] = [(p.get("rank"), n) for p in parts_of(answer) for n in p["nodes"]]
    ranked += ((None, node) for node in answer.get("neighbours") or ())
    for id, (rank, record) in enumerate(ranked):
        name, role = record["name"], record.get("role", "neighbour")
        yield Node(id, name, record["label"], role, record, kinds.get(name), (*groups.get(name, ()),), rank)


def _edges(answer: Answer, directory: _Directory) -> Iterator[Edge]:
    linked = [("tree", edge) for part in parts_of(answer) for edge in part["edges"]]
    linked += (("induced", edge) for part in parts_of(answer) for edge in part.get("induced_edges") or ())
    linked += (("neighbour", edge) for edge in answer.get("neighbour_edges") or ())
    names = {end for _, edge in linked for end in (edge["source"], edge["target"])}
    local = {
        directory.ends(edge)
        for group in groups_of(answer)
        for edge in group.get("tree", {}).get("edges", ())
        if edge["source"] in names and edge["target"] in names
    }
    for id, (link, record) in enumerate(linked):
        ends = directory.ends(record)
        yield Edge(
            id, *ends, "local" if link == "tree" and ends in local else link, record.get("flow"), record
        )
