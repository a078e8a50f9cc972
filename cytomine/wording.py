"""What the summaries share: names in order, verdicts on nodes, wrapped lines and tables."""

import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from cytomine.errors import counted, listing

Answer = Mapping[str, Any]
"""A result as its JSON."""

WIDTH = 100
NAMES_SHOWN = 60
VERDICTS = ("essential", "replaceable", "undecided")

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


def node_verdict(node: Answer) -> str | None:
    """As spelled in styles/answer.json. Terminals and roots have none, since they were asked for."""
    return VERDICTS[[True, False, None].index(node["essential"])] if "without" in node else None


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
    if loss is None:
        return f"at least {amount(least)}" if least else "unknown"
    if amount(least) == amount(loss):
        return amount(loss)
    return f"{amount(least)} to {amount(loss)}" if least else f"at most {amount(loss)}"


def change_in_words(adds: Sequence[str], drops: Sequence[str], most: int = NAMES_SHOWN) -> str:
    """How one answer differs from another: `adds A, B; drops C`."""
    parts = (("adds", adds), ("drops", drops))
    return "; ".join(f"{verb} {listing(labels, most)}" for verb, labels in parts if labels)


def stand_ins_in_words(node: Answer, most: int = NAMES_SHOWN) -> str:
    """The nodes that can each take its place, or else how the best answer found without it differs."""
    if (without := node.get("without")) is None or not without["possible"]:
        return ""
    stand_ins, adds, drops = (
        [other["label"] for other in without[field] or ()] for field in ("stand_ins", "adds", "drops")
    )
    if stand_ins:
        return "any of " * (len(stand_ins) > 1) + listing(stand_ins, most)
    if not adds and not drops:
        return "the rest does without it"
    return f"another answer {change_in_words(adds, drops, most)}"


def wrapped(line: str) -> str:
    return textwrap.fill(line, WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned to the right, but for the last column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]).rstrip() for row in rows]
