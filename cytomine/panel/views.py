"""A recorded run as the page shows it. All comes from the session, so an old run looks like a new one."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from cytomine.analyses.options import QUESTIONS
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.history.members import Member, members_of
from cytomine.cytoscape.history.recorded import RecordedRun
from cytomine.errors import counted, listing
from cytomine.panel.form import offered
from cytomine.panel.labels import LABELS, in_panel_words
from cytomine.report.numerals import chance, typeset
from cytomine.summaries.tree import could_be_examined
from cytomine.wording import VERDICTS, Answer, amount, option_in_words

_MEANINGS = {
    "essential": "In every best answer, which does not make them essential to the cell.",
    "replaceable": "An equally good answer does without each.",
    "undecided": "The search ended before a verdict.",
}
_ORDER = (*VERDICTS, "member", "connector", "root", "terminal", "neighbour")
_NAMES_SHOWN = 4


def in_history(run: RecordedRun) -> dict[str, Any]:
    brief = run.in_brief()
    told = _options_in_words(brief["analysis"], brief.pop("parameters"))
    return brief | {"answer": run.answer, "is_newer": run.is_newer, "options": told}


def _options_in_words(analysis: str, asked: Answer) -> str:
    """Those that are not at their defaults."""
    known = offered(QUESTIONS[analysis]) if analysis in QUESTIONS else {}
    return "; ".join(
        f"{LABELS[name]}: {option_in_words(value, _NAMES_SHOWN)}"
        for name, value in asked.items()
        if name in known and name != "terminals" and value and value != known[name].default
    )


def in_full(client: Client, run: RecordedRun) -> dict[str, Any]:
    run.require_known_format()
    record = run.record
    view = in_history(run) | {
        "proof": run.parsed("proof", dict),
        "warnings": [in_panel_words(str(warning)) for warning in run.parsed("warnings", list)],
    }
    if run.has_patterns:
        counts = {field: record.get(field) for field in ("pattern_count", "listed_count", "shown")}
        return view | counts | {"patterns": list(map(_pattern, run.parsed("first_patterns", list)))}
    curve = [point | {"nodes": len(point["nodes"])} for point in run.parsed("curve", list)]
    members = members_of(client, run, next(iter(run.records)))
    asked = run.parsed("parameters", dict)
    answer = record | {
        "method": asked.get("method"),
        "parameters": asked,
        "nodes": [m.cells for m in members],
    }
    return view | {
        "groups": list(_groups(members, record)),
        "can_examine": bool(run.networks) and view["status"] == "optimal" and could_be_examined(answer),
        "curve": curve,
        "shown_k": run.shown_k,
    }


def differences(comparison: Answer) -> list[dict[str, Any]]:
    """The options in which two runs differ."""
    return [
        {"label": LABELS[name], "values": [option_in_words(value, _NAMES_SHOWN) for value in values]}
        for name, values in comparison["parameters"].items()
        if name in LABELS and name != "terminals"  # The lists of nodes show those better.
    ]


def _pattern(brief: Answer) -> dict[str, Any]:
    more = brief["node_count"] - len(brief["labels"])
    copy = f"; much like no. {brief['similar_to']}" if brief["similar_to"] else ""
    return {
        "id": brief["id"],
        "label": ", ".join(brief["labels"]) + f" and {more:,} more" * (more > 0),
        "detail": f"{counted(brief['edge_count'], 'edge')} in {counted(brief['support'], 'network')}; "
        f"adjusted p {typeset(chance(brief['log10_adjusted_p']))}{copy}",
    }


def _groups(members: Sequence[Member], record: Answer) -> Iterator[dict[str, Any]]:
    """Module by module, what was found before what was given, and the essential first."""
    grouped: dict[tuple[int, str], list[Member]] = {}
    for member in sorted(members, key=_weight):
        kind = member.cells.get("verdict", member.cells["role"])
        key = member.cells.get("rank", 1), kind if kind in _ORDER else "member"
        grouped.setdefault(key, []).append(member)
    is_ranked = len({rank for rank, _ in grouped}) > 1
    for rank, kind in sorted(grouped, key=lambda key: (key[0], _ORDER.index(key[1]))):
        title = _title(kind, record.get("analysis") == "steiner")
        yield {
            "title": f"Module {rank}: {title.lower()}" if is_ranked else title,
            "meaning": _MEANINGS.get(kind, ""),
            "nodes": [
                {"suid": m.suid, "label": m.label, "role": m.cells["role"], "detail": _detail(m, record)}
                for m in grouped[rank, kind]
            ],
        }


def _title(kind: str, is_steiner: bool) -> str:
    if kind in VERDICTS:
        return f"{kind.capitalize()} {'connectors' if is_steiner else 'genes'}"
    return "Your genes" if kind == "terminal" else f"{kind.capitalize()}s"


def _weight(member: Member) -> tuple[float, float]:
    cells = member.cells
    is_needed = cells.get("verdict") == "essential" and "loss" not in cells
    return -(math.inf if is_needed else cells.get("loss", 0)), -cells.get("score", cells.get("contacts", 0))


def _detail(member: Member, record: Answer) -> str:
    cells, parts = member.cells, []
    if "score" in cells:
        parts.append(f"score {amount(cells['score'])}")
    if cells.get("verdict") == "essential":
        loss = cells.get("loss_note") or (amount(cells["loss"]) if "loss" in cells else "unknown")
        cost = f"{'score lost' if record.get('maximises') else 'extra cost'} without it: {loss}"
        parts.append(loss if loss.endswith("without it") else cost)
    elif cells.get("verdict") == "replaceable" and "stand_ins" in cells:
        parts.append(f"or {listing(cells['stand_ins'], _NAMES_SHOWN)}")
    if "degree" in cells:
        parts.append(counted(cells["degree"], "partner"))
    if "contacts" in cells:
        parts.append(f"{counted(cells['contacts'], 'contact')} with the tree")
    if groups := list(dict.fromkeys([*cells.get("groups", ()), *cells.get("complexes", ())])):
        parts.append(f"in {listing(groups, _NAMES_SHOWN)}")
    if "random_frequency" in cells:
        parts.append(f"in {cells['random_frequency']:.0%} of random trees")
    return "; ".join(parts)
