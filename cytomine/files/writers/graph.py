"""A result as one graph with columns, which the tables and the formats of networks all show."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

from cytomine.files.results import Result
from cytomine.files.writers.cells import as_text, distinct
from cytomine.report.scene import Directory, Edge, scene_of
from cytomine.result import Tree
from cytomine.wording import Answer, key_of, proteins_by_group, tells_of_trust

Columns = dict[str, list[Any]]
Kind = Literal["boolean", "long", "double", "string", "list_of_string"]

_MOST_NETWORKS_AS_COLUMNS = 40


class Attribute(NamedTuple):
    name: str
    kind: Kind
    values: list[Any]
    """None where there is none."""


class Graph:
    """Of conserved patterns, the one that is shown."""

    def __init__(self, result: Result) -> None:
        if isinstance(result, Tree):
            self.answer = result.to_dict()
        else:
            from cytomine.conservation.description import excerpt

            self.answer = excerpt(result, 0)
        self.scene = scene_of(self.answer)
        self.ends = [edge.ends for edge in self.scene.edges]
        self.is_directed = any(edge.flow for edge in self.scene.edges)

    @cached_property
    def ids(self) -> list[str]:
        """The nodes' names, made distinct."""
        return distinct(node.name.strip() or node.label for node in self.scene.nodes)

    def node_columns(self) -> Columns:
        nodes, answer = self.scene.nodes, self.answer
        columns: Columns = {field: [getattr(n, field) for n in nodes] for field in ("name", "label", "role")}
        records = [node.record for node in nodes]
        first_k = {key_of(n): point["k"] for point in answer.get("curve", ())[::-1] for n in point["nodes"]}
        directory, complexes = Directory(nodes), dict[int, list[str]]()
        for one in answer.get("complexes", ()):
            for member in directory.members(one, "in_tree"):
                complexes.setdefault(member, []).append(one["name"])
        if tells_of_trust(answer):
            from cytomine.trust_cells import trust_columns

            columns |= trust_columns(answer, records)
        return columns | _filled(
            {
                "module": [node.rank for node in nodes],
                "first_k": [first_k.get(key_of(record)) for record in records],
                **_fields(records, ("score", "cost", "degree", "contacts", "key")),
                "cytoscape_suid": [record.get("suid") for record in records],
                "contracted": [node.contracted for node in nodes],
                "groups": [list(node.groups) or None for node in nodes],
                "complexes": [complexes.get(node.id) for node in nodes],
            }
        )

    def input_columns(self) -> Columns:
        """The user's own, whose names may be anything. Of a pattern: each group's proteins, by network."""
        nodes = self.scene.nodes
        if self.answer["analysis"] != "conserved":
            return self.scene.own_columns
        columns: Columns = {}
        for pattern in self.answer["patterns"]:
            for found in pattern.get("occurrences", ())[:_MOST_NETWORKS_AS_COLUMNS]:
                members = proteins_by_group(found, "label")
                columns[f"proteins in {found['network']}"] = [members.get(node.name) for node in nodes]
        return columns

    def edge_columns(self) -> Columns:
        edges = self.scene.edges
        records = [edge.record for edge in edges]
        columns: Columns = {"link": [e.link for e in edges], "chosen": [e.is_chosen for e in edges]}
        return columns | _filled(
            _fields(records, ("interaction", "confidence", "cost"))
            | {"has_direction": [record.get("directed") for record in records]}
            | {"cytoscape_suid": [record.get("suid") for record in records]}
        )


def interaction_of(edge: Edge) -> str:
    """For the formats that need one. The default is Cytoscape's."""
    return (edge.record.get("interaction") or "").strip() or "interacts with"


def joined(ours: Columns, theirs: Columns, reserved: Iterable[str] = ()) -> Columns:
    """Cytoscape and Excel take names that differ only in case as the same."""
    names = distinct(theirs, [*ours, *reserved], any_case=True)
    return ours | dict(zip(names, theirs.values(), strict=True))


def typed(columns: Columns) -> list[Attribute]:
    return [_attribute(name, cells) for name, cells in columns.items()]


def _attribute(name: str, cells: list[Any]) -> Attribute:
    def each(kind: Kind, convert: Any) -> Attribute:
        return Attribute(name, kind, [None if cell is None else convert(cell) for cell in cells])

    types = {type(cell) for cell in cells if cell is not None}
    if types == {bool}:
        return each("boolean", bool)
    if types == {int}:
        fits = all(abs(cell) < 2**63 for cell in cells if cell is not None)
        return each("long", int) if fits else each("string", str)
    if types and types <= {int, float}:
        return each("double", float)
    if list in types:
        return each("list_of_string", lambda cell: [*map(as_text, cell if type(cell) is list else [cell])])
    return each("string", as_text)


def _fields(records: Sequence[Answer], fields: Iterable[str]) -> Columns:
    return {field: [record.get(field) for record in records] for field in fields}


def _filled(columns: Columns) -> Columns:
    return {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}
