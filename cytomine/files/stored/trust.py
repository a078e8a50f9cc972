"""A tree's alternatives and significance from their JSON, whose shape has been checked."""

import math
from collections.abc import Iterator, Sequence

from cytomine.files.stored.network import Remnant
from cytomine.files.stored.shapes import require
from cytomine.result import Tree
from cytomine.trust import Alternatives, Omission, Significance
from cytomine.wording import Answer

_NODE_LISTS = ("adds", "drops", "stand_ins")


def named_in_omissions(nodes: Sequence[Answer]) -> Iterator[Answer]:
    for node in nodes:
        for field in _NODE_LISTS:
            yield from node.get("without", {}).get(field) or ()


def stored_alternatives(
    outcome: Answer, tree: Tree, next_best: Sequence[Tree], remnant: Remnant
) -> Alternatives | None:
    records = outcome["nodes"]
    if "alternatives" not in outcome:
        is_bare = not any("essential" in record or "without" in record for record in records)
        require(is_bare, "has verdicts, but no alternatives")
        return None
    require(all("essential" in record for record in records), "lacks a verdict")
    free = {}
    for node, record in zip(tree._node_indices, records, strict=True):
        if record["role"] in ("terminal", "root"):
            require(record["essential"] and "without" not in record, "does without a terminal or a root")
        else:
            require("without" in record, f"does not say what leaving out {record['name'][:40]!r} does")
            free[node] = record
    inside, omissions = set(tree._node_indices), {}
    for node, record in free.items():
        one = omissions[node] = _omission(record, tree, remnant)
        adds, drops, stand_ins = one._added_indices, one._dropped_indices, one._stand_in_indices or ()
        require(
            inside.isdisjoint((*adds, *stand_ins))
            and all(other in free and other != node for other in drops)
            and all(len(set(nodes)) == len(nodes) for nodes in (adds, drops, stand_ins)),
            f"has a node that cannot be added or dropped in place of {record['name'][:40]!r}",
        )
    is_finished = outcome["alternatives"]["finished"]
    is_known = all(None not in (one.is_essential, one.loss) for one in omissions.values())
    require(is_known or not is_finished, "has alternatives that are finished, but undecided")
    for other in next_best:
        _check_next_best(other, tree)
    return Alternatives(omissions=omissions, next_best=tuple(next_best), is_finished=is_finished)


def _omission(record: Answer, tree: Tree, remnant: Remnant) -> Omission:
    told, is_essential, name = record["without"], record["essential"], record["name"][:40]
    possible, loss, least = told["possible"], told["loss"], told["least_loss"]
    require(
        (loss is not None) == bool(possible)
        and (least is None) == (possible is False)
        and (least <= loss if possible else not any(told[field] for field in _NODE_LISTS)),
        f"contradicts itself on what leaving out {name!r} does",
    )
    if possible is False:
        loss = least = math.inf
    require(
        (is_essential is False) == (loss == 0)
        and (is_essential or not least)
        and (tree.status == "optimal" or is_essential is None or possible is False),
        f"has a verdict on {name!r} that its other figures do not bear out",
    )
    return Omission(
        is_essential=is_essential,
        loss=loss,
        least_loss=least,
        _network=tree._network,
        _added_indices=remnant.nodes(told["adds"]),
        _dropped_indices=remnant.nodes(told["drops"]),
        _stand_in_indices=None if told["stand_ins"] is None else remnant.nodes(told["stand_ins"]),
    )


def _check_next_best(other: Tree, best: Tree) -> None:
    require(
        not set(best._node_indices) <= set(other._node_indices), "has a next best answer that lacks no node"
    )
    loss = (other.objective - best.objective) * (1 if best._network_scores is None else -1)
    is_in_place = loss == 0 if other.status == "optimal" else loss >= 0 and other.ending == "rank"
    require(is_in_place and best.status == "optimal", "has a next best answer that contradicts the best")


def stored_significance(outcome: Answer, tree: Tree) -> Significance | None:
    records = dict(zip(tree._node_indices, outcome["nodes"], strict=True))
    shares, uses, draws = (
        {node: record[field] for node, record in records.items() if field in record}
        for field in ("random_frequency", "random_uses", "random_draws")
    )
    if (told := outcome.get("significance")) is None:
        require(not (shares or uses or draws), "has figures from random lists, but no significance")
        return None
    significance = Significance(
        random_costs=tuple(told["random_costs"]),
        _uses=uses,
        _draws=draws,
        _network=tree._network,
        **{field: told[field] for field in ("cost", "as_good", "unproven")},
    )
    count = significance.permutations
    require(
        told["permutations"] == count >= max(told["as_good"], told["unproven"])
        and uses.keys() == draws.keys()
        and all(uses[node] + draws[node] <= count for node in uses),
        "miscounts its random lists",
    )
    require(_is_near(significance.p_value, told["p_value"]), "has a p-value that its counts do not give")
    frequency = significance._frequency_by_index
    require(
        all(_is_near(frequency.get(node), shares.get(node)) for node in records),
        "has a random_frequency that its counts do not give",
    )
    return significance


def _is_near(one: float | None, other: float | None) -> bool:
    """A program that saves the JSON again may write fewer digits."""
    return one is other if one is None or other is None else math.isclose(one, other, abs_tol=1e-4)
