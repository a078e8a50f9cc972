"""What the record of a run says about its answer."""

import json
import math
from collections.abc import Mapping
from typing import Any

from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape.pattern_marks import MOST_IDS
from cytomine.cytoscape.runs import FORMAT, Record
from cytomine.result import Tree
from cytomine.wording import tells_of_trust


def describe_tree(tree: Tree, network: int, subnetwork: int) -> Record:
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
        **_common(tree, network, subnetwork),
        "status": ("String", tree.status),
        "objective": ("Double", _finite(tree.objective)),
        "bound": ("Double", _finite(tree.bound)),
        **({"ending": ("String", tree.ending)} if tree.ending else {}),
        **trust,
        **{field: ("String", _as_json(value)) for field, value in extras.items() if value},
    }


def describe_patterns(result: Patterns, shown: int | None, network: int | None, figure: int | None) -> Record:
    """`network` is the one that gets the record, or None for the figure, which belongs to no one network."""
    return {
        **_common(result, network, figure),
        "networks": ("String", _as_json([network.title for network in result.networks])),
        "groups": ("String", result.catalogue.grouping.source),
        "min_support": ("Integer", result.min_support),
        "complete": ("Boolean", result.complete),
        "ending": ("String", result.ending),
        "pattern_count": ("Long", result.pattern_count),
        "listed_count": ("Long", len(result)),
        "most_ids": ("Integer", MOST_IDS),
        "shown": ("Integer", shown),
    }


def _common(result: Tree | Patterns, network: int | None, subnetwork: int | None) -> Record:
    return {
        "format": ("Integer", FORMAT),
        "analysis": ("String", result.analysis),
        "method": ("String", result.method),
        "parameters": ("String", _as_json(dict(result.parameters))),
        # SUIDs change when a session is reopened; Cytoscape then updates columns named *.SUID.
        "network.SUID": ("Long", network),
        "subnetwork.SUID": ("Long", subnetwork),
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
