"""A result as tables. The first is the main one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from cytomine.files.results import Result
from cytomine.files.writers.graph import Columns, Graph, joined
from cytomine.result import Tree
from cytomine.wording import Answer, labels_of, tells_of_trust

if TYPE_CHECKING:
    from cytomine.conservation.description import Rows

_VERDICT = ("objective", "bound", "gap", "status", "ending")


class Sheet(NamedTuple):
    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Any]]
    """Those of patterns are made as they are read, once."""


class Series(NamedTuple):
    """The trees of a curve, or the modules."""

    name: str
    heading: str
    number: str
    """The field that tells them apart, which goes under that heading."""
    trees: Sequence[Answer]


def series_of(answer: Answer) -> Series | None:
    if curve := answer.get("curve"):
        return Series("Curve", "k", "k", curve)
    return Series("Modules", "module", "rank", modules) if (modules := answer.get("modules")) else None


def sheets_of(result: Result) -> tuple[Answer, Iterator[Sheet]]:
    """The JSON that they come from, and the sheets."""
    if isinstance(result, Tree):
        graph = Graph(result)
        return graph.answer, _tree_sheets(graph)
    from cytomine.conservation.description import describe

    answer = describe(result)
    return answer, _pattern_sheets(answer)


def _tree_sheets(graph: Graph) -> Iterator[Sheet]:
    answer = graph.answer
    yield _nodes(graph)
    yield _edges(graph)
    if series := series_of(answer):
        yield _series(series, "alternatives" in answer)
    if tells_of_trust(answer):
        from cytomine.files.writers.trust_sheets import trust_sheets

        yield from trust_sheets(answer)
    if groups := answer.get("preprocessing", {}).get("groups"):
        records = (group | {"local_tree": labels_of(group.get("tree", {"nodes": ()}))} for group in groups)
        yield _listed("Groups", records, ("name", "kind", "source", "terminals", "local_tree"))
    if "complexes" in answer:
        counted = (one | {"count_in_tree": len(one["in_tree"])} for one in answer["complexes"])
        yield _listed("Complexes", counted, ("name", "id", "size", "count_in_tree", "in_tree", "terminals"))


def _series(series: Series, has_verdicts: bool) -> Sheet:
    records = [
        {series.heading: tree[series.number], "nodes": len(tree["nodes"])}
        | {field: tree[field] for field in _VERDICT}
        | {"members": labels_of(tree)}
        for tree in series.trees
    ]
    if has_verdicts:
        from cytomine.trust_cells import labels_by_verdict

        for record, tree in zip(records, series.trees, strict=True):
            record |= labels_by_verdict(tree)
    return _listed(series.name, records, list(records[0]))


def _nodes(graph: Graph) -> Sheet:
    nodes = graph.scene.nodes
    partners: list[list[str]] = [[] for _ in nodes]
    for edge in graph.scene.edges:
        for near, far in ((edge.source, edge.target), (edge.target, edge.source)):
            if edge.is_chosen or nodes[near].role == "neighbour":
                partners[near].append(nodes[far].label)
    ours = graph.node_columns() | {"tree_neighbours": [sorted(own, key=str.casefold) for own in partners]}
    columns = joined(ours, graph.input_columns())
    order = graph.scene.in_reading_order
    return Sheet("Nodes", list(columns), ([cells[node.id] for cells in columns.values()] for node in order))


def _edges(graph: Graph) -> Sheet:
    nodes = graph.scene.nodes
    columns: Columns = {
        end + suffix: [getattr(nodes[pair[side]], field) for pair in graph.ends]
        for field, suffix in (("name", ""), ("label", "_label"))
        for side, end in enumerate(("source", "target"))
    }
    columns |= graph.edge_columns()
    if graph.answer.get("modules"):
        columns["module"] = [nodes[source].rank for source, _ in graph.ends]
    return Sheet("Edges", list(columns), zip(*columns.values(), strict=True))


def _pattern_sheets(answer: Answer) -> Iterator[Sheet]:
    rows: Rows = answer["patterns"]
    parameters = answer["parameters"]
    fields = [
        *("pattern", "support", "nodes", "edges", "log10_p", "log10_adjusted_p", "similar_to"),
        *["whole"] * parameters["extract"],
        *("members", "interactions", "networks"),
    ]
    link = " > " if parameters["directed"] else " - "
    yield _listed("Patterns", (_pattern(row, answer["labels"], link) for row in rows.in_brief()), fields)
    if answer["groups_from"] is not None or parameters["indirect"]:
        fields = ["pattern", "network", "group", "group_label", "name", "label"]
        yield _listed("Proteins", _proteins(rows, answer["labels"]), fields)
    if "suggestions" in answer:
        records = (
            one | {"donors": [f"{donor['label']} in {donor['network']}" for donor in one["donors"]]}
            for one in answer["suggestions"]
        )
        fields = ["network", "name", "label", "annotation", "pattern", "donor_count", "donors"]
        yield _listed("Suggestions", records, fields)
    yield _listed("Networks", answer["networks"], ("name", "nodes", "edges", "mapped", "matched_column"))
    yield _listed("Sharing", answer["sharing"], ("patterns", "edges", "networks"))


def _pattern(pattern: Answer, labels: Mapping[str, str], link: str) -> Answer:
    edges = pattern["edges"]
    label = {name: labels.get(name, name) for pair in edges for name in pair}
    return {
        **pattern,
        "pattern": pattern["id"],
        "nodes": len(label),
        "edges": len(edges),
        "members": sorted(label.values(), key=str.casefold),
        "interactions": [label[u] + link + label[v] for u, v in edges],
    }


def _proteins(rows: Rows, labels: Mapping[str, str]) -> Iterator[Answer]:
    for pattern in rows.chosen(range(len(rows))):
        for found in pattern.get("occurrences", ()):
            place = {"pattern": pattern["id"], "network": found["network"]}
            for protein in found["proteins"]:
                yield place | protein | {"group_label": labels.get(protein["group"], protein["group"])}


def _listed(name: str, records: Iterable[Answer], fields: Sequence[str]) -> Sheet:
    return Sheet(name, fields, ([record.get(field) for field in fields] for record in records))
