"""What a file should tell of the run as a whole, so that an unproven answer never passes for a proven one."""

import json
from typing import Any

from cytomine.files.writers.graph import Columns
from cytomine.wording import Answer, tells_of_trust

_OF_THE_RUN = (
    *("analysis", "network", "status", "objective", "bound", "gap", "ending", "risk", "measure", "maximises"),
    *("complete", "pattern_count", "groups_from", "method", "interrupted", "seconds"),
)
_OF_A_PATTERN = ("support", "networks", "log10_p", "log10_adjusted_p")


def run_facts(answer: Answer) -> dict[str, Any]:
    facts = {field: answer.get(field) for field in _OF_THE_RUN} | {"cytomine_version": answer["version"]}
    if tells_of_trust(answer):
        from cytomine.trust_cells import trust_facts

        facts |= trust_facts(answer)
    return {field: value for field, value in facts.items() if value not in (None, "")}


def graph_facts(answer: Answer) -> Columns:
    """As columns of one row."""
    facts = {"name": _title(answer), **run_facts(answer)}
    for pattern in answer.get("patterns", ()):
        facts |= {"pattern": pattern["id"], **{field: pattern[field] for field in _OF_A_PATTERN}}
    if len(modules := answer.get("modules", ())) > 1:
        facts |= {
            f"module_{field}": [one[field] for one in modules] for field in ("status", "objective", "bound")
        }
    facts |= {"warnings": answer["warnings"]} if answer["warnings"] else {}
    facts["parameters"] = json.dumps(answer["parameters"], ensure_ascii=False)
    return {field: [value] for field, value in facts.items()}


def _title(answer: Answer) -> str:
    if answer["analysis"] != "conserved":
        return f"cytomine {answer['analysis']} in {answer['network']}"
    return f"cytomine conserved pattern {answer['shown'] or '(none found)'}"
