"""The fields of a result in format 1. Stored results must keep opening, so a new field is optional here."""

from typing import Any, get_args

from cytomine.files.stored.shapes import AMOUNT, ANYTHING, CELL, COUNT, NUMBER, SHARE, TEXTS, WHOLE, rows_of
from cytomine.findings import Flow
from cytomine.result import Ending, Role, Status

Shape = dict[str, Any]

_TEXT = (str, None)
_KEY = (str, WHOLE)

_RUN: Shape = {"version?": _TEXT, "method": str, "seconds": AMOUNT, "warnings": TEXTS, "interrupted": bool}
_PARAMETERS: Shape = {"method": str, "time_limit": (AMOUNT, None), "*": ANYTHING}

_NAMED: Shape = {"name": str, "label": str, "suid?": WHOLE, "key?": _KEY}
_NODE: Shape = _NAMED | {"columns?": {"*": CELL}}
_TREE_NODE: Shape = _NODE | {"role": get_args(Role), "score?": NUMBER, "cost?": AMOUNT, "degree?": COUNT}
_EDGE: Shape = {
    **{"source": str, "target": str, "source_key?": _KEY, "target_key?": _KEY},
    **{"suid?": WHOLE, "source_suid?": WHOLE, "target_suid?": WHOLE},
    **{"cost?": AMOUNT, "confidence?": SHARE, "interaction?": _TEXT},
    **{"flow?": get_args(Flow), "directed?": bool},
}
_VERDICT: Shape = {
    "status": get_args(Status),
    "ending": (*get_args(Ending), None),
    "objective": NUMBER,
    "bound": NUMBER,
}
_OUTCOME: Shape = _VERDICT | {
    "risk": (SHARE, None),
    "nodes": [_TREE_NODE],
    "edges": [_EDGE],
    "induced_edges?": [_EDGE],
}
_OMISSION: Shape = {
    "possible": (bool, None),
    **dict.fromkeys(("loss", "least_loss"), (AMOUNT, None)),
    **{"adds": [_NAMED], "drops": [_NAMED], "stand_ins": ([_NAMED], None)},
}
_EXAMINED: Shape = _OUTCOME | {
    "nodes": [
        _TREE_NODE
        | {"essential?": (bool, None), "without?": _OMISSION}
        | {"random_frequency?": SHARE, "random_uses?": COUNT, "random_draws?": COUNT}
    ],
    "alternatives?": {"finished": bool, "next_best": [_OUTCOME | {"rank?": COUNT}]},
}
_TREE: Shape = {
    **_RUN,
    **_EXAMINED,
    "network": str,
    "network_size?": {"nodes": COUNT, "edges": COUNT},
    "matched_columns": TEXTS,
    "uses_selection": bool,
    "measure": str,
    "maximises": bool,
}
_TREE_PARAMETERS: Shape = {
    **_PARAMETERS,
    **{"root": TEXTS, "forbid": TEXTS, "hub_penalty": AMOUNT, "induced": bool},
    **{"alternatives?": bool, "next_best?": COUNT},
    **dict.fromkeys(("node_table", "edge_cost", "confidence"), _TEXT),
}
_COSTS: Shape = {"node_cost": _TEXT, "node_pvalue": _TEXT}
_SCORES: Shape = {"score": _TEXT, "prize": _TEXT, "pvalue": _TEXT, "fdr": (SHARE, None), "unrooted": bool}
_FIT: Shape = {
    **dict.fromkeys(("fdr", "threshold", "lambda", "a", "pi_upper"), AMOUNT),
    **{"p_values": COUNT, "*": NUMBER},
}


def _members(field: str) -> Shape:
    return {field: TEXTS, f"{field}_suid?": [WHOLE], f"{field}_key?": [_KEY]}


_STEINER: Shape = _TREE | {
    "parameters": {
        **_TREE_PARAMETERS,
        **_COSTS,
        **{"terminals": TEXTS, "directed": bool, "reductions": (str, TEXTS), "neighbours": (COUNT, None)},
        **dict.fromkeys(("directed_if", "function_column", "groups?", "functions?", "catalogue?"), _TEXT),
        **{"contract?": TEXTS, "permutations?": COUNT, "seed?": COUNT},
    },
    "significance?": {
        **dict.fromkeys(("permutations", "as_good", "unproven"), COUNT),
        **{"p_value": (SHARE, None), "cost": AMOUNT, "random_costs": [AMOUNT]},
    },
    "bound": (NUMBER, None),
    "reductions?": [{"rule": str, "nodes": WHOLE, "edges": WHOLE, "terminals": WHOLE}],
    "directions?": {"directed": COUNT, "undirected": COUNT, "reason": str, "unreachable": TEXTS},
    "neighbours?": [_NODE | {"contacts": COUNT}],
    "neighbour_edges?": [_EDGE],
    "preprocessing?": {
        "is_held_by_complexes": bool,
        "contracted": _VERDICT | {"terminals": COUNT},
        "unconstrained": _VERDICT,
        "groups": [
            {"name": str, "kind": ("complex", "function"), "source": str, "tree?": _OUTCOME}
            | _members("terminals")
        ],
    },
    "catalogue?": {"source": str, "organism": _TEXT, "complexes": COUNT},
    "complexes?": [{"name": str, "id": _TEXT, "size": COUNT} | _members("in_tree") | _members("terminals")],
}
_KTREE: Shape = _TREE | {
    "parameters": {
        **_TREE_PARAMETERS,
        **_COSTS,
        **_SCORES,
        **{"k": (COUNT, [COUNT]), "at_least": ({"*": COUNT}, None), "shape": _TEXT},
        **{"epsilon": AMOUNT, "error_probability": SHARE, "shown_k?": COUNT},
    },
    "fit?": _FIT,
    "curve?": [_EXAMINED | {"k": COUNT}],
}
_MODULE: Shape = _TREE | {
    "parameters": {**_TREE_PARAMETERS, **_SCORES, "count": COUNT},
    "fit?": _FIT,
    "rank?": COUNT,
    "modules?": [_EXAMINED | {"rank": COUNT}],
}

_PROTEIN: Shape = {"name": str, "label": str, "suid?": WHOLE}
_OCCURRENCE: Shape = {
    "network": str,
    "proteins": [_PROTEIN | {"group": str}],
    "interactions": rows_of(2, str),
    "indirect": rows_of(3, str),
}
_SUBGRAPH: Shape = {"groups": [TEXTS], "edges": rows_of(2, int), "proteins?": {"*": TEXTS}}
_CONSERVED: Shape = _RUN | {
    "parameters": {
        **_PARAMETERS,
        **dict.fromkeys(("min_support", "min_edges", "top", "pattern"), COUNT),
        **dict.fromkeys(("maximal", "indirect", "directed", "extract"), bool),
        **dict.fromkeys(("ortholog_column", "ortholog_level", "transfer"), _TEXT),
    },
    "ending": ("time limit", "interrupt", None),
    "suggested_support": (COUNT, None),
    "pattern_count": COUNT,
    "shown": (COUNT, None),
    "groups_from": _TEXT,
    "networks": [
        {"name": str, "nodes": COUNT, "edges": COUNT, "mapped": COUNT, "matched_column": str, "suid?": WHOLE}
    ],
    "labels": {"*": str},
    "sharing": [{"networks": TEXTS, "patterns": COUNT, "edges": COUNT}],
    "suggestions?": [
        {"network": str, "annotation": str, "pattern": COUNT, "donor_count": COUNT}
        | {"donors": [_PROTEIN | {"network": str}]}
        | _PROTEIN
    ],
    "patterns": [
        {
            **{"id": COUNT, "support": COUNT, "edges": rows_of(2, str), "networks": TEXTS},
            **{"log10_p": NUMBER, "log10_adjusted_p": NUMBER, "similar_to": (COUNT, None)},
            "occurrences?": [_OCCURRENCE],
            "extraction?": {"complete": bool, "whole": (bool, None), "subgraphs": [_SUBGRAPH]},
        }
    ],
}

SHAPES = {"steiner": _STEINER, "ktree": _KTREE, "module": _MODULE, "conserved": _CONSERVED}
