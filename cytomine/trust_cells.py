"""Alternatives and significance as the cells of tables, the same in files, in networkx and in Cytoscape.

What is not known is None, never false or 0, and no number is infinite.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from cytomine.summaries.alternatives import differences
from cytomine.wording import VERDICTS, Answer, by_verdict, loss_in_words, next_best_of, node_verdict

_OF_A_VERDICT = ("verdict", "essential", "loss", "loss_note", "stand_ins", "without_adds", "without_drops")
_OF_SIGNIFICANCE = ("p_value", "permutations", "as_good", "unproven")


def trust_columns(answer: Answer, nodes: Sequence[Answer]) -> dict[str, list[Any]]:
    """Which there are depends on what was asked, and not on what was found, so scripts can rely on them."""
    fields = [*_OF_A_VERDICT] * ("alternatives" in answer) + ["random_frequency"] * ("significance" in answer)
    rows = [_cells(node) for node in nodes]
    return {field: [row.get(field) for row in rows] for field in fields}


def _cells(node: Answer) -> dict[str, Any]:
    cells = {field: node.get(field) for field in ("essential", "random_frequency")}
    if (without := node.get("without")) is None:
        return cells
    cells["verdict"] = node_verdict(node)
    # Only a proven loss is a number: that of the best answer found so far may yet fall to 0.
    if without["possible"] and without["loss"] == without["least_loss"]:
        cells["loss"] = float(without["loss"])
    else:
        cells["loss_note"] = loss_in_words(node)
    if without["stand_ins"]:
        return cells | {"stand_ins": _labels(without["stand_ins"])}
    return cells | {f"without_{field}": _labels(without[field]) or None for field in ("adds", "drops")}


def trust_facts(answer: Answer) -> dict[str, Any]:
    """Of the answer as a whole, which is all modules, or the tree shown of a curve."""
    facts: dict[str, Any] = {}
    parts = answer.get("modules") or [answer]
    if examined := [part["alternatives"] for part in parts if "alternatives" in part]:
        verdicts = [node_verdict(node) for part in parts for node in part["nodes"]]
        facts["alternatives_finished"] = all(one["finished"] for one in examined)
        facts |= {f"{verdict}_count": verdicts.count(verdict) for verdict in VERDICTS}
    if significance := answer.get("significance"):
        facts |= {field: significance[field] for field in _OF_SIGNIFICANCE}
        facts["joining_cost"] = float(significance["cost"])
    return facts


def labels_by_verdict(outcome: Answer) -> dict[str, list[str]]:
    return {verdict: _labels(nodes) for verdict, nodes in by_verdict(outcome).items()}


def next_best_rows(best: Answer, field: str = "label") -> Iterator[dict[str, Any]]:
    """Each next best answer, with how it differs from the best, whose place is 1. `field` names the nodes."""
    for place, other in enumerate(next_best_of(best), 2):
        adds, drops = differences(best, other)
        yield {
            "place": place,
            "objective": other["objective"],
            "loss": abs(other["objective"] - best["objective"]),
            "adds": [node[field] for node in adds],
            "drops": [node[field] for node in drops],
        }


def _labels(nodes: Sequence[Answer]) -> list[str]:
    return [node["label"] for node in nodes]
