"""What alternatives and significance add to a run: cells as the network numbers them, and its record."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from cytomine.cytoscape.runs import Record
from cytomine.cytoscape.tables import Cells
from cytomine.result import Tree
from cytomine.tree_json import outcome
from cytomine.trust_cells import next_best_rows, trust_columns, trust_facts
from cytomine.wording import Answer

_LISTS = ("stand_ins", "without_adds", "without_drops")
_TYPES = {
    **dict.fromkeys(("verdict", "loss_note", *_LISTS), "String"),
    **dict.fromkeys(("essential", "alternatives_finished"), "Boolean"),
    **dict.fromkeys(("loss", "random_frequency", "p_value", "joining_cost"), "Double"),
    **dict.fromkeys(("essential_count", "replaceable_count", "undecided_count"), "Integer"),
    **dict.fromkeys(("permutations", "as_good", "unproven"), "Integer"),
}


def node_trust(parts: Sequence[Tree], roles: Cells) -> dict[str, Cells]:
    outcomes = [outcome(part, in_full=False) for part in parts]
    nodes = [node for part in parts for node in part._node_indices]
    marks = {}
    for field, cells in trust_columns(outcomes[0], [n for one in outcomes for n in one["nodes"]]).items():
        values = {node: cell for node, cell in zip(nodes, cells, strict=True) if cell is not None}
        marks[field] = Cells(_TYPES[field], values, is_list=field in _LISTS)
    if parts[0]._alternatives:
        # A visual property follows one column, and the highlight must lift terminals out of the fading too.
        marks["role_or_verdict"] = Cells("String", {**roles.values, **marks["verdict"].values})
        marks["stands_in_for"] = _stands_in_for(parts)
        marks["next_best"] = _places(parts, lambda tree: tree._node_indices)
    return marks


def edge_trust(parts: Sequence[Tree]) -> dict[str, Cells]:
    return {"next_best": _places(parts, lambda tree: tree._edge_indices)}


def trust_record(answer: Answer) -> Record:
    return {field: (_TYPES[field], value) for field, value in trust_facts(answer).items()}


def next_best_in_brief(answer: Answer) -> list[dict[str, Any]]:
    """With names for the nodes: SUIDs in a text would not outlast the session."""
    return [
        {**({"rank": part["rank"]} if "rank" in part else {}), **row}
        for part in answer.get("modules") or [answer]
        for row in next_best_rows(part, "name")
    ]


def _stands_in_for(parts: Sequence[Tree]) -> Cells:
    labels: dict[int, list[str]] = {}
    for part in parts:
        for node, omission in part._alternatives.omissions.items() if part._alternatives else ():
            for other in omission._stand_in_indices or ():
                labels.setdefault(other, []).append(part._network.label(node))
    return Cells("String", labels, is_list=True)


def _places(parts: Sequence[Tree], members: Callable[[Tree], Iterable[int]]) -> Cells:
    """Of the next best answers that hold each. With several modules, 2.3 is place 3 of module 2."""
    places: dict[int, list[str]] = {}
    is_alone = len(parts) == 1
    for part in parts:
        for place, other in enumerate(part.next_best or (), 2):
            for member in members(other):
                places.setdefault(member, []).append(str(place) if is_alone else f"{part.rank}.{place}")
    return Cells("String", places, is_list=True)
