"""What is said of the alternatives to an answer, in its summary and in its report."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from cytomine.errors import counted, listing
from cytomine.wording import (
    Answer,
    amount,
    answer_noun,
    by_verdict,
    key_of,
    loss_in_words,
    loss_limits,
    shown_k,
)

_NAMES_SHOWN, _LOSSES_SHOWN, _SWAPS_SHOWN, _FEW = 30, 12, 6, 3
_NARROW = 0.1
"""Of the objective per node. A share of the whole would call every loss of a large tree narrow."""


def finding(answer: Answer) -> str:
    """How many nodes are essential, as a sentence without its stop."""
    nodes = by_verdict(answer)
    count, essential = sum(map(len, nodes.values())), len(nodes["essential"])
    noun = "non-root node" if count < len(answer["nodes"]) else "node"
    noun = "connector" if answer["analysis"] == "steiner" else noun
    whose = " of the first module" if len(answer.get("modules", ())) > 1 else ""
    whose = f" of the tree for k = {shown_k(answer)}" if "curve" in answer else whose
    among, where = f"{counted(count, noun)}{whose}", f"in every optimal {answer_noun(answer)}"
    where += " outside the earlier ones" * (answer.get("rank", 1) > 1)
    if len(nodes["undecided"]) == count:
        which = f"which of the {among} are" if count > 1 else f"whether the one {noun}{whose} is"
        return f"It is not known {which} {where}"
    if essential == count == 2:
        return f"Both {noun}s{whose} are {where}"
    if essential == count:
        return f"All {among} are {where}" if count > 1 else f"The one {noun}{whose} is {where}"
    if essential:
        least = "At least " if nodes["undecided"] else ""
        return f"{least}{essential:,} of {among} {'is' if essential == 1 else 'are'} {where}"
    where = "proven to be " * bool(nodes["undecided"]) + where
    return f"None of the {among} is {where}" if count > 1 else f"The one {noun}{whose} is not {where}"


def why_undecided(answer: Answer) -> str:
    return "the search was stopped" if answer["status"] == "optimal" else "the optimum is not proven"


def _narrow_loss(answer: Answer) -> float:
    return _NARROW * abs(float(answer["objective"])) / len(answer["nodes"])


def narrowly_essential(answer: Answer) -> list[Answer]:
    """Costs that are not whole numbers make nearly every node essential, many only just. Narrowest first."""
    limit = _narrow_loss(answer)
    nodes = (node for node in by_verdict(answer)["essential"] if loss_limits(node)[1] < limit)
    return sorted(nodes, key=lambda node: float(f"{loss_limits(node)[1]:.9g}"))


def narrow_wins(answer: Answer) -> Iterator[str]:
    if narrow := narrowly_essential(answer):
        yield (
            f"Essential only narrowly, by less than {amount(_narrow_loss(answer))} (a tenth of the "
            f"{'score' if answer['maximises'] else 'cost'} per node): {_names(narrow, _LOSSES_SHOWN)}"
        )


def differences(best: Answer, other: Answer) -> tuple[list[Answer], list[Answer]]:
    """The nodes that the other adds, and those that it drops."""

    def beyond(these: Answer, those: Answer) -> list[Answer]:
        keys = set(map(key_of, those["nodes"]))
        nodes = (node for node in these["nodes"] if key_of(node) not in keys)
        return sorted(nodes, key=lambda node: node["label"].casefold())

    return beyond(other, best), beyond(best, other)


def change_in_words(adds: Sequence[str], drops: Sequence[str], most: int) -> str:
    """How one answer differs from another: `adds A, B; drops C`."""
    parts = (("adds", adds), ("drops", drops))
    return "; ".join(f"{verb} {listing(labels, most)}" for verb, labels in parts if labels)


def stand_ins_in_words(node: Answer, most: int) -> str:
    """The nodes that can each take its place, or else how the best answer found without it differs."""
    if (without := node.get("without")) is None or not without["possible"]:
        return ""
    stand_ins, adds, drops = (
        [other["label"] for other in without[field] or ()] for field in ("stand_ins", "adds", "drops")
    )
    if stand_ins:
        return "any of " * (len(stand_ins) > 1) + listing(stand_ins, most)
    if not adds and not drops:
        return "another answer just leaves it out"
    return f"another answer {change_in_words(adds, drops, most)}"


def content(answer: Answer) -> Iterator[str]:
    nodes = by_verdict(answer)
    if not nodes["essential"] and not nodes["replaceable"]:
        yield f"{finding(answer)}, since {why_undecided(answer)}."
        return
    yield from _essential(answer, nodes["essential"])
    yield from narrow_wins(answer)
    if replaceable := nodes["replaceable"]:
        singly = ", one at a time" * (len(replaceable) > 1)
        yield f"Replaceable at no loss{singly} ({len(replaceable):,}): {_names(replaceable)}"
        yield from _stand_ins(replaceable)
    if undecided := nodes["undecided"]:
        yield f"Not decided in time ({len(undecided):,}): {_names(undecided)}"
    yield from _next_best(answer)


def _names(nodes: Sequence[Answer], most: int = _NAMES_SHOWN) -> str:
    return listing((node["label"] for node in nodes), most)


def _essential(answer: Answer, nodes: Sequence[Answer]) -> Iterator[str]:
    needed = [node for node in nodes if node["without"]["possible"] is False]
    weighed = nodes[len(needed) :]
    effect = "lowers the score" if answer["maximises"] else "raises the cost"
    if len({*map(loss_in_words, nodes)}) == 1:
        yield f"{finding(answer)}: {_names(nodes)}"
        one = "it" if len(nodes) == 1 else "one"
        if needed:
            yield f"No {answer_noun(answer)} exists if {one} is left out."
        else:
            yield f"Leaving {one} out {effect} by {loss_in_words(nodes[0])}."
        return
    yield f"{finding(answer)}."
    if needed:
        yield f"No {answer_noun(answer)} exists if one of these is left out: {_names(needed)}"
    if weighed:
        groups = [(loss, [*alike]) for loss, alike in groupby(weighed, loss_in_words)]
        shown = _LOSSES_SHOWN + (len(groups) == _LOSSES_SHOWN + 1)
        losses = ", ".join(f"{loss} ({_names(alike, _LOSSES_SHOWN)})" for loss, alike in groups[:shown])
        rest = [node for _, alike in groups[shown:] for node in alike]
        is_weighed = all(least == most for least, most in map(loss_limits, rest))
        extent = f"down to {groups[-1][0]}" if is_weighed else "amounts that are partly still open"
        end = f", and {extent} for {len(rest):,} others" * bool(rest)
        yield f"Leaving one out {effect} by {losses}{end}."


def _stand_ins(nodes: Sequence[Answer]) -> Iterator[str]:
    def choice(others: Sequence[Answer]) -> str:
        *first, last = [other["label"] for other in others]
        if len(others) > _FEW:
            first, last = first[: _FEW - 1], counted(len(others) - _FEW + 1, "other")
        return f"{', '.join(first)} or {last}" if first else str(last)

    if swapped := [node for node in nodes if node["without"]["stand_ins"]]:
        swaps = (f"{n['label']} by {choice(n['without']['stand_ins'])}" for n in swapped[:_SWAPS_SHOWN])
        rest = len(swapped) - _SWAPS_SHOWN
        yield f"Single swaps: {'; '.join(swaps)}" + f"; and {rest:,} more" * (rest > 0)


def _next_best(answer: Answer) -> Iterator[str]:
    if not (others := answer["alternatives"]["next_best"]):
        return
    verb, worse = ("score", "less") if answer["maximises"] else ("cost", "more")
    first, last = (amount(abs(other["objective"] - answer["objective"])) for other in (others[0], others[-1]))
    loss = f"{last} {worse}" if first == last else f"{first} to {last} {worse}"
    loss = "the same" if others[-1]["status"] == "optimal" else loss
    changes = [differences(answer, other) for other in others]
    sizes = [len(adds) + len(drops) for adds, drops in changes]
    adds, drops = ([node["label"] for node in nodes] for nodes in changes[sizes.index(min(sizes))])
    change, noun = change_in_words(adds, drops, _FEW), answer_noun(answer)
    if len(others) == 1:
        yield f"The next best {noun} {verb}s {loss}, and {change}."
        return
    extent = f"{min(sizes):,} to " * (min(sizes) < max(sizes)) + counted(max(sizes), "node")
    yield (
        f"The next {len(others):,} best {noun}s {verb} {loss}, and differ from this one in {extent}. "
        f"The most similar {change}."
    )
