"""What the summaries share: names in order, verdicts on nodes, wrapped lines and tables."""

import math
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from cytomine.errors import counted, listing

Answer = Mapping[str, Any]
"""A result as its JSON."""

WIDTH = 100
NAMES_SHOWN = 60
VERDICTS = ("essential", "replaceable", "undecided")

_LEAST_LIMIT_SHOWN = 1e-4
"""Proving a node essential leaves the tolerance for ties as its limit, which would pass for a loss."""
_SHARED_WHOLE = {
    True: "Its networks share all of it protein for protein.",
    False: "Its networks do not share all of it protein for protein: paralogs supply different parts.",
    None: "Whether its networks share all of it protein for protein is undecided.",
}


def key_of(node: Answer) -> Any:
    """What tells the node from the others of its answer."""
    return node.get("suid", node.get("key", node["name"]))


def ends_of(edge: Answer) -> list[Any]:
    """The keys of its source and its target."""
    return [edge.get(f"{end}_suid", edge.get(f"{end}_key", edge[end])) for end in ("source", "target")]


def numbered_apart(
    names: Sequence[str], taken: Iterable[str] = (), fold: Callable[[str], str] = str
) -> list[str]:
    """A name that repeats gets a number that makes it no other's: `x`, `x (2)`."""
    uses = dict.fromkeys(map(fold, taken), 1)
    spoken_for = {*uses, *map(fold, names)}
    result = []
    for name in names:
        free = name
        count = uses[fold(name)] = uses.get(fold(name), 0) + 1
        while count > 1 and fold(free := f"{name} ({count})") in spoken_for:
            count = uses[fold(name)] = count + 1
        spoken_for.add(fold(free))
        result.append(free)
    return result


def extraction_in_words(whole: bool | None, is_complete: bool, sizes: Sequence[tuple[int, int]]) -> str:
    """`sizes` has the proteins and interactions of each common subgraph, the largest first."""
    if not sizes:
        return _SHARED_WHOLE[whole]
    size = f"{counted(sizes[0][0], 'protein')} and {counted(sizes[0][1], 'interaction')}"
    return f"{_SHARED_WHOLE[whole]} The largest common subgraph{'' if is_complete else ' found'} has {size}."


def proteins_by_group(occurrence: Answer, field: str) -> dict[str, list[Any]]:
    groups: dict[str, list[Any]] = {}
    for protein in occurrence["proteins"]:
        groups.setdefault(protein["group"], []).append(protein[field])
    return groups


def labels_of(outcome: Answer, role: str | None = None) -> list[str]:
    nodes = [node for node in outcome["nodes"] if role in (None, node["role"])]
    nodes.sort(key=lambda node: (-node.get("score", 0), node["label"].casefold()))
    return [node["label"] for node in nodes]


def shown_k(answer: Answer) -> Any:
    """The size that the answer's own tree was asked for: of a range, the one picked, or else the largest."""
    asked = answer["parameters"]
    return asked.get("shown_k", answer["curve"][-1]["k"]) if "curve" in answer else asked.get("k")


def node_verdict(node: Answer) -> str | None:
    """As spelled in styles/answer.json. Terminals and roots have none, since they were asked for."""
    return VERDICTS[[True, False, None].index(node["essential"])] if "without" in node else None


def tells_of_trust(answer: Answer) -> bool:
    """Whether a result's JSON says how far it can be trusted."""
    return "alternatives" in answer or "significance" in answer


def next_best_of(outcome: Answer) -> Sequence[Answer]:
    others: Sequence[Answer] = outcome.get("alternatives", {}).get("next_best", ())
    return others


def is_examined(outcome: Answer) -> bool:
    return any(map(node_verdict, outcome["nodes"]))


def loss_limits(node: Answer) -> tuple[float, float]:
    """What leaving it out loses at least, and at most."""
    without = node["without"]
    if without["possible"] is False:
        return math.inf, math.inf
    return without["least_loss"], math.inf if without["loss"] is None else without["loss"]


def by_verdict(outcome: Answer) -> dict[str, list[Answer]]:
    """The nodes that have one, the greatest proven loss first."""
    nodes = [node for node in outcome["nodes"] if node_verdict(node)]
    nodes.sort(key=lambda node: (-float(f"{loss_limits(node)[0]:.9g}"), node["label"].casefold()))
    return {verdict: [node for node in nodes if node_verdict(node) == verdict] for verdict in VERDICTS}


def tally(outcome: Answer) -> str:
    """For a column of a table."""
    nodes = by_verdict(outcome)
    if not (count := sum(map(len, nodes.values()))):
        return ""
    if (undecided := len(nodes["undecided"])) == count:
        return "undecided"
    return f"{len(nodes['essential']):,} of {count:,}" + f", {undecided:,} undecided" * bool(undecided)


def answer_noun(answer: Answer) -> str:
    return "module" if answer["analysis"] == "module" else "tree"


def ties(answer: Answer, tie: str) -> str:
    """Ends the sentence that says that no answer is better. `tie` is a verb, as in `cost the same`."""
    nodes = by_verdict(answer)
    if nodes["replaceable"]:
        return f"but others {tie}"
    if nodes["essential"] and not nodes["undecided"]:
        return f"and any others that {tie} hold all of these nodes, though their edges may differ"
    return f"though others may {tie}"


def distance_from_best(answer: Answer) -> str:
    """Of a next best answer on its own, whose bound is the optimum."""
    verb, better = ("scores", "more") if answer["maximises"] else ("costs", "less")
    loss = amount(abs(answer["objective"] - answer["bound"]))
    return f"The optimal {answer_noun(answer)} {verb} {loss} {better}"


def amount(value: float) -> str:
    """To three digits, but with every digit before the point."""
    return f"{value:,.0f}" if 100 <= abs(value) < 1e15 else f"{value:.3g}"


def loss_in_words(node: Answer) -> str:
    """By how much the best answer without the node is worse: `0`, `1.5`, or the limits that are proven."""
    if (without := node.get("without")) is None:
        return ""
    if without["possible"] is False:
        return "no answer without it"
    least, loss = without["least_loss"], without["loss"]
    if loss is not None and amount(least) == amount(loss):
        return amount(loss)
    if least >= _LEAST_LIMIT_SHOWN:
        return f"at least {amount(least)}" if loss is None else f"{amount(least)} to {amount(loss)}"
    if loss is not None:
        return f"at most {amount(loss)}"
    return "more than 0" if least else "unknown"


def option_in_words(value: object, most: int = 8) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and len(value) > 2 and all(type(item) is int for item in value):
        return f"{value[0]}-{value[-1]}" if value[-1] - value[0] == len(value) - 1 else listing(value, most)
    if isinstance(value, list | dict):
        return listing(value, most) or "none"
    return "none" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def wrapped(line: str) -> str:
    return textwrap.fill(line, WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned to the right, but for the last column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]).rstrip() for row in rows]
