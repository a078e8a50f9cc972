"""What the record of a run says about its answer."""

import json
import math
from collections.abc import Mapping, Sequence
from datetime import datetime, timezone
from typing import Any

from cytomine.conservation.description import Outline, describe, first_rows
from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape.pattern_marks import MOST_IDS
from cytomine.cytoscape.runs import FORMAT, Record
from cytomine.report.phrases import headline
from cytomine.report.sections.verdict import verdict_of
from cytomine.result import Tree
from cytomine.wording import Answer, tells_of_trust

_MOST_LABELS = 8


def describe_tree(tree: Tree, warnings: Sequence[str]) -> Record:
    """`warnings` are those that arose while it was written."""
    answer = tree.to_dict()
    extras: dict[str, Any] = {
        field: list(map(_in_brief, answer.get(field, ()))) for field in ("curve", "modules")
    }
    extras.update((field, answer.get(field)) for field in ("fit", "reductions", "directions"))
    if steps := answer.get("preprocessing"):
        groups = [{**g, "tree": _in_brief(g["tree"])} if "tree" in g else g for g in steps["groups"]]
        extras["preprocessing"] = {**steps, "groups": groups}
    trust: Record = {}
    if tells_of_trust(answer):
        from cytomine.cytoscape.trust_marks import next_best_in_brief, trust_record

        trust, extras["next_best"] = trust_record(answer), next_best_in_brief(answer)
    return {
        **_common(answer, warnings),
        "status": ("String", tree.status),
        "objective": ("Double", _finite(tree.objective)),
        "bound": ("Double", _finite(tree.bound)),
        **({"ending": ("String", tree.ending)} if tree.ending else {}),
        "maximises": ("Boolean", answer["maximises"]),
        **trust,
        **{field: ("String", _as_json(value)) for field, value in extras.items() if value},
    }


def describe_patterns(result: Patterns, shown: int | None, warnings: Sequence[str]) -> Record:
    """What is the same in every network."""
    answer = describe(result)
    outlines = (answer["patterns"].outline(row) for row in _rows_in_brief(result, shown))
    return {
        **_common(answer, warnings),
        "networks": ("String", _as_json([network.title for network in result._networks])),
        "groups": ("String", result._catalogue.grouping.source),
        "min_support": ("Integer", result.min_support),
        "complete": ("Boolean", result.complete),
        "ending": ("String", result.ending),
        "pattern_count": ("Long", result.pattern_count),
        "listed_count": ("Long", len(result)),
        "most_ids": ("Integer", MOST_IDS),
        "shown": ("Integer", shown),
        "first_patterns": ("String", _as_json(list(map(_pattern_in_brief, outlines)))),
    }


def held_patterns(result: Patterns, shown: int | None, network: int) -> Record:
    """Which of the record's `first_patterns` the network at this position holds."""
    is_held = result._catalogue.held_by(network)
    return {"held": ("String", _as_json([row + 1 for row in _rows_in_brief(result, shown) if is_held[row]]))}


def addresses(network: int | None, subnetwork: int | None, current: int | None) -> Record:
    """`network` is the one that gets the record, or None for the figure, which belongs to no one network."""
    # SUIDs change when a session is reopened; Cytoscape then updates columns named *.SUID.
    return {
        "network.SUID": ("Long", network),
        "subnetwork.SUID": ("Long", subnetwork),
        "current.SUID": ("Long", current),
    }


def _common(answer: Answer, warnings: Sequence[str]) -> Record:
    proof = verdict_of(answer)._asdict()
    if tells_of_trust(answer):
        from cytomine.report.sections.trust import findings

        proof["findings"] = findings(answer)
    return {
        "format": ("Integer", FORMAT),
        "time": ("String", datetime.now(timezone.utc).isoformat(timespec="microseconds")),
        "analysis": ("String", answer["analysis"]),
        "method": ("String", answer["method"]),
        "parameters": ("String", _as_json(answer["parameters"])),
        "headline": ("String", headline(answer)),
        "proof": ("String", _as_json(proof)),
        "warnings": ("String", _as_json([*answer["warnings"], *warnings])),
    }


def _rows_in_brief(result: Patterns, shown: int | None) -> list[int]:
    """Those whose nodes the columns name in full."""
    return first_rows(result, MOST_IDS, shown)


def _pattern_in_brief(outline: Outline) -> dict[str, Any]:
    return {
        "id": outline.id,
        "similar_to": outline.similar_to,
        "support": len(outline.networks),
        "log10_adjusted_p": outline.log10_adjusted_p,
        "node_count": len(outline.labels),
        "edge_count": outline.edge_count,
        "labels": outline.labels[:_MOST_LABELS],
    }


def _in_brief(outcome: Mapping[str, Any]) -> dict[str, Any]:
    """One tree of several, with names for its nodes: SUIDs in a text would not outlast the session."""
    kept = {
        field: outcome[field] for field in ("k", "rank", "status", "objective", "bound") if field in outcome
    }
    return {**kept, "nodes": [node["name"] for node in outcome["nodes"]]}


def _as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


def _finite(number: float | None) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None
