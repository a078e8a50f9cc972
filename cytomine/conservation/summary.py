"""Conserved patterns in words."""

import math
from collections.abc import Iterator

from cytomine.conservation.description import Rows
from cytomine.conservation.extracted import Extraction
from cytomine.errors import counted, listing
from cytomine.wording import Answer, extraction_in_words, table, wrapped

_ROWS_OF_PATTERNS, _ROWS_OF_NETWORKS, _ROWS_OF_SETS, _ROWS_OF_SUGGESTIONS = 10, 12, 5, 5
_NAMES_IN_A_ROW, _NAMES_SHOWN, _EDGES_SHOWN, _NETWORKS_IN_A_SET = 5, 30, 12, 8
_MOST_EDGES_TRACED = 50_000
"""An edge counts once for each of its networks. The proteins behind more take too long to find."""


def summarise(answer: Answer) -> str:
    sections = [_headline(answer), _mapping(answer)]
    if answer["shown"] is not None:
        sections += [_best(answer), _in_full(answer), _sharing(answer), _suggestions(answer)]
    return "\n\n".join(filter(None, map("\n".join, sections)))


def _headline(answer: Answer) -> Iterator[str]:
    asked, count, networks = answer["parameters"], answer["pattern_count"], len(answer["networks"])
    noun = "maximal " * asked["maximal"] + "directed " * asked["directed"] + "pattern"
    size = f" of {asked['min_edges']:,} or more edges" if asked["min_edges"] > 1 else ""
    where = "all" if asked["min_support"] == networks else f"at least {asked['min_support']:,} of"
    text = f"Found {counted(count, noun) if count else 'no ' + noun}{size} in {where} {networks:,} networks"
    text += ", counting indirect interactions." if asked["indirect"] else "."
    if answer["complete"]:
        text += " There is no other." if count else ""
    else:
        cause = "Interrupted" if answer["ending"] == "interrupt" else "Stopped at the time limit"
        text += f" {cause}: the list is incomplete."
        if answer["suggested_support"]:
            text += f" --min-support {answer['suggested_support']} would finish."
    yield wrapped(text)


def _mapping(answer: Answer) -> Iterator[str]:
    if answer["groups_from"] is None:
        yield "Nodes of equal names are the same node."
        return
    networks, remark = answer["networks"], ""
    if len(networks) > _ROWS_OF_NETWORKS:
        networks = sorted(networks, key=_share_mapped)[:_ROWS_OF_SETS]
        remark = " These networks have the smallest share of their nodes in one:"
    yield wrapped(f"The groups are from {answer['groups_from']}.{remark}")
    rows = [[f"{n['nodes']:,}", f"{n['mapped']:,}", f"{_share_mapped(n):.0%}", n["name"]] for n in networks]
    yield from table([["nodes", "mapped", "share", "network"], *rows])


def _share_mapped(network: Answer) -> float:
    return float(network["mapped"] / max(1, network["nodes"]))


def _best(answer: Answer) -> Iterator[str]:
    listed = len(answer["patterns"])
    rows = [["pattern", "networks", "nodes", "edges", "adjusted p", "best-connected nodes"]]
    for pattern in map(answer["patterns"].outline, range(min(listed, _ROWS_OF_PATTERNS))):
        copy = "" if pattern.similar_to is None else f" (like {pattern.similar_to})"
        sizes = (
            f"{n:,}" for n in (pattern.id, len(pattern.networks), len(pattern.labels), pattern.edge_count)
        )
        names = listing(pattern.labels, _NAMES_IN_A_ROW)
        rows.append([*sizes, _chance(pattern.log10_adjusted_p), names + copy])
    yield from table(rows)
    if listed > _ROWS_OF_PATTERNS:
        which = (
            f"all {listed:,}" if listed == answer["pattern_count"] else f"the first {listed:,} (see --top)"
        )
        yield f"Near-copies come last. --json and --out list {which}."


def _chance(log10: float) -> str:
    if log10 > -3:
        return f"{10**log10:.2g}"
    return f"1e{math.ceil(log10)}"


def _in_full(answer: Answer) -> Iterator[str]:
    rows: Rows = answer["patterns"]
    row = answer["shown"] - 1
    pattern = rows.outline(row)
    content, support = pattern.labels, len(pattern.networks)
    if pattern.edge_count <= _EDGES_SHOWN:
        link = " > " if answer["parameters"]["directed"] else " - "
        content = list(map(link.join, rows.labelled_edges(row)))
    yield wrapped(f"Pattern {pattern.id:,} (choose with --pattern): {listing(content, _NAMES_SHOWN)}")
    is_traced = support <= _ROWS_OF_NETWORKS and support * pattern.edge_count <= _MOST_EDGES_TRACED
    occurrences = rows.occurrences(row) if is_traced else []
    if not occurrences:
        yield wrapped(f"It is in: {listing(pattern.networks, _NAMES_IN_A_ROW)}")
    for found in occurrences:
        proteins = sorted(
            {p["label"] for p in found["proteins"]}, key=lambda label: (label.casefold(), label)
        )
        links = counted(len(found["interactions"]), "interaction")
        links += f" and {len(found['indirect']):,} indirect" if found["indirect"] else ""
        yield wrapped(f"In {found['network']}, {links} among: {listing(proteins, _NAMES_SHOWN)}")
    if pattern.extraction:
        yield wrapped(_extracted(pattern.extraction))


def _extracted(extraction: Extraction) -> str:
    sizes = [(len(subgraph.groups), len(subgraph.edges)) for subgraph in extraction.subgraphs]
    return extraction_in_words(extraction.whole, extraction.complete, sizes)


def _sharing(answer: Answer) -> Iterator[str]:
    """Sets too long to name would all look alike."""
    sets = answer["sharing"][:_ROWS_OF_SETS]
    if len(sets) > 1 and all(len(shared["networks"]) <= _NETWORKS_IN_A_SET for shared in sets):
        rows = [[f"{s['patterns']:,}", f"{s['edges']:,}", ", ".join(s["networks"])] for s in sets]
        yield from table([["patterns", "their edges", "in exactly these networks"], *rows])


def _suggestions(answer: Answer) -> Iterator[str]:
    if (suggestions := answer.get("suggestions")) is None:
        return
    column = answer["parameters"]["transfer"]
    if not suggestions:
        yield f"No suggestion for {column!r} was found in the listed patterns."
        return
    yield f"{counted(len(suggestions), 'suggestion')} for {column!r}, from orthologs and unconfirmed:"
    for new in suggestions[:_ROWS_OF_SUGGESTIONS]:
        donor = new["donors"][0]
        yield wrapped(
            f"{new['label']} in {new['network']}: {new['annotation']}, as {donor['label']} in "
            f"{donor['network']} (pattern {new['pattern']:,})"
        )
