"""The tables of conserved patterns."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from cytomine.errors import listing
from cytomine.report.markup import Markup, tag
from cytomine.report.numerals import chance
from cytomine.report.phrases import network_labels, pattern_labels
from cytomine.report.scene import Scene, shown_pattern
from cytomine.report.sections.gallery import gallery
from cytomine.report.sections.table import Cell, Row, section, table
from cytomine.wording import Answer, extraction_in_words, proteins_by_group

MOST_PATTERNS, MOST_SUGGESTIONS = 200, 1000
_MOST_PROTEIN_COLUMNS = 12


def pattern_tables(answer: Answer, scene: Scene) -> Iterator[Markup | None]:
    if pattern := shown_pattern(answer):
        yield _shown(answer, pattern, scene)
        yield gallery(answer)
        note = "A near-copy has more than half of its nodes in more significant patterns. They come last."
        has_copies = any(one["similar_to"] for one in answer["patterns"][:MOST_PATTERNS])
        yield section(
            "Patterns", tag("p", note) if has_copies else None, pattern_table(answer, MOST_PATTERNS)
        )
    if answer.get("suggestions") is not None:
        yield _suggestions(answer)
    yield _networks(answer, pattern)
    if len(sharing := answer["sharing"]) > 1:
        label = network_labels(answer).get
        rows = (
            Row([listing(map(label, s["networks"]), 12), len(s["networks"]), s["patterns"], s["edges"]])
            for s in sharing
        )
        headings = ["In exactly these networks", "Networks", "Patterns", "Their edges"]
        yield section(
            "What the networks share", table("Sharing", headings, rows, len(sharing), MOST_PATTERNS)
        )


def pattern_table(answer: Answer, most: int) -> Markup:
    label = network_labels(answer).get

    def row(pattern: Answer) -> Row:
        labels, p = pattern_labels(answer, pattern), pattern["log10_adjusted_p"]
        sizes = [pattern["id"], pattern["support"], len(labels), len(pattern["edges"]), Cell(chance(p), p)]
        words = [pattern["similar_to"], listing(labels), listing(map(label, pattern["networks"]), 4)]
        return Row(sizes + words, is_shown=pattern["id"] == answer["shown"])

    headings = ["Pattern", "Networks", "Nodes", "Edges", "Adjusted p", "Near-copy of"]
    headings += ["Best-connected nodes", "Held by"]
    return table("Patterns", headings, map(row, answer["patterns"]), answer["pattern_count"], most)


def _shown(answer: Answer, pattern: Answer, scene: Scene) -> Markup:
    occurrences = pattern.get("occurrences", [])
    proteins = [proteins_by_group(one, "label") for one in occurrences[:_MOST_PROTEIN_COLUMNS]]
    degree = Counter(end for edge in scene.edges for end in {*edge.pair})
    has_names = any(node.name != node.label for node in scene.nodes)
    rows = (
        Row(
            [
                node.label,
                node.name * has_names,
                degree[node.id],
                *(listing(p.get(node.name, ())) for p in proteins),
            ],
            [node.id],
        )
        for node in sorted(scene.nodes, key=lambda node: (-degree[node.id], node.label.casefold()))
    )
    headings = ["Node", "Group" if answer["groups_from"] else "Identifier", "Edges"]
    labels = network_labels(answer)
    headings += (labels[occurrence["network"]] for occurrence in occurrences[:_MOST_PROTEIN_COLUMNS])
    return section(
        f"{'The proteins behind' if proteins else 'The nodes of'} pattern {pattern['id']:,}",
        (tag("p", note) for note in _notes(pattern)),
        table("Nodes", headings, rows, len(scene.nodes)),
        id="nodes",
    )


def _notes(pattern: Answer) -> Iterator[str]:
    if len(pattern.get("occurrences", ())) > _MOST_PROTEIN_COLUMNS:
        yield f"The first {_MOST_PROTEIN_COLUMNS} of its {pattern['support']:,} networks are listed here."
    if extraction := pattern.get("extraction"):
        sizes = [(len(subgraph["groups"]), len(subgraph["edges"])) for subgraph in extraction["subgraphs"]]
        yield extraction_in_words(extraction["whole"], extraction["complete"], sizes)


def _suggestions(answer: Answer) -> Markup:
    def row(new: Answer) -> Row:
        donors = listing((f"{donor['label']} in {donor['network']}" for donor in new["donors"]), 3)
        return Row(
            [new["label"], new["network"], new["annotation"], new["pattern"], new["donor_count"], donors]
        )

    suggestions, title = answer["suggestions"], "Suggested annotations"
    if not suggestions:
        return section(title, tag("p", "None was found in the listed patterns."))
    note = "These are hypotheses: each protein lacks an annotation that an ortholog in the same pattern has."
    headings = ["Protein", "Network", "Annotation", "Pattern", "Orthologs with it", "Such as"]
    rows = table(title, headings, map(row, suggestions), len(suggestions), MOST_SUGGESTIONS)
    return section(title, tag("p", note), rows)


def _networks(answer: Answer, pattern: Answer | None) -> Markup:
    holders = set(pattern["networks"] if pattern else ())
    behind = {one["network"]: one for one in (pattern or {}).get("occurrences", ())}

    def row(network: Answer) -> Row:
        name, mapped = network["name"], network["mapped"] if answer["groups_from"] else None
        counts: list[Any] = [
            len(behind[name][f]) or None if name in behind else None for f in ("interactions", "indirect")
        ]
        return Row(
            [name, network["nodes"], network["edges"], mapped, name in holders if pattern else None, *counts]
        )

    headings = ["Network", "Nodes", "Edges", "Nodes in a group", f"Holds pattern {answer['shown']}"]
    headings += ["Interactions behind it", "Indirect ones"]
    return section(
        "Networks", table("Networks", headings, map(row, answer["networks"]), len(answer["networks"]))
    )
