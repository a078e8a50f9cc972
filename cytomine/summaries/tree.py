"""An answer in words, made from its JSON."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from cytomine.errors import counted, listing, per_cent_at_most
from cytomine.summaries import steiner
from cytomine.wording import (
    NAMES_SHOWN,
    WIDTH,
    Answer,
    answer_noun,
    distance_from_best,
    ends_of,
    is_examined,
    key_of,
    labels_of,
    shown_k,
    table,
    tally,
    ties,
    wrapped,
)

_NAMES_IN_A_ROW = 4
_ROWS_OF_MODULES = 20


def summarise(answer: Answer) -> str:
    is_steiner = answer["analysis"] == "steiner"
    headline, *content = steiner.content(answer) if is_steiner else _selection(answer)
    lines = [headline]
    if set(answer["matched_columns"]) - {"name"}:
        lines.append(f"Names were matched in: {listing(answer['matched_columns'])}.")
    if forbidden := answer["parameters"].get("forbid"):
        lines[0] += f" Left out {counted(len(forbidden), 'forbidden node')}."
    lines += [*content, *_induced(answer), *_fit(answer), *_verdict(answer)]
    text = list(map(wrapped, [*lines, *steiner.reductions(answer)]))
    if is_examined(answer):
        from cytomine.summaries import alternatives

        text += ["", *map(wrapped, alternatives.content(answer))]
    if "significance" in answer:
        from cytomine.summaries import significance

        text += ["", *map(wrapped, significance.content(answer))]
    if "catalogue" in answer:
        text += ["", *steiner.complexes(answer)]
    if "curve" in answer:
        text += ["", *_curve(answer)]
    if len(answer.get("modules", ())) > 1:
        text += ["", *_modules(answer)]
    return "\n".join(text)


def _selection(answer: Answer) -> Iterator[str]:
    """The nodes of a k-tree or a module."""
    size, k = len(answer["nodes"]), shown_k(answer)
    asked = "" if k in (None, size) else f" (k is {k:,})"
    yield f"Found a {answer_noun(answer)} of {counted(size, 'node')}{asked} in {answer['network']}."
    remarks = {
        "root": ", selected in Cytoscape" if answer["uses_selection"] else "",
        "member": ", best first" if answer["maximises"] else "",
        "connector": ", with no positive score",
    }
    for role, remark in remarks.items():
        if labels := labels_of(answer, role):
            remark = "" if role == "member" and len(labels) == 1 else remark
            yield f"{counted(len(labels), role)}{remark}: {listing(labels, NAMES_SHOWN)}"
    if answer["parameters"].get("shape") and answer["edges"]:
        yield f"Its shape: {_drawn(answer)}"


def _induced(answer: Answer) -> Iterator[str]:
    if induced := answer.get("induced_edges"):
        yield f"These nodes also have {counted(len(induced), 'induced edge')} outside the tree."
    elif induced is not None:
        yield "These nodes have no edge among them outside the tree."


def _drawn(answer: Answer) -> str:
    """The tree on one line, as in `A - B - (C - D, E)`: from its root, else from its fork or an end."""
    nodes = {key_of(node): node for node in answer["nodes"]}
    neighbours: dict[Any, list[Any]] = {key: [] for key in nodes}
    for edge in answer["edges"]:
        u, v = ends_of(edge)
        neighbours[u].append(v)
        neighbours[v].append(u)
    degree = {key: len(others) for key, others in neighbours.items()}

    def draw(key: Any, above: frozenset[Any]) -> str:
        arms = [draw(other, above | {key}) for other in neighbours[key] if other not in above]
        return " - ".join([nodes[key]["label"], *(arms if len(arms) < 2 else [f"({', '.join(arms)})"])])

    start = max(nodes, key=lambda key: (nodes[key]["role"] == "root", degree[key] != 2, degree[key]))
    return draw(start, frozenset())


def _fit(answer: Answer) -> Iterator[str]:
    if fit := answer.get("fit"):
        yield (
            f"At a false discovery rate of {fit['fdr']:g}, p-values below {fit['threshold']:.3g} score above "
            f"0. The mixture fitted to {counted(fit['p_values'], 'p-value')} has "
            f"lambda = {fit['lambda']:.3f} and a = {fit['a']:.3f}, so at most "
            f"{per_cent_at_most(fit['pi_upper'])} of them are noise."
        )


def _verdict(answer: Answer) -> Iterator[str]:
    noun, verb, better, limit = (
        ("Score", "score", "more", "at most") if answer["maximises"] else ("Cost", "cost", "less", "at least")
    )
    value = f"{noun} {answer['objective']:.8g}" + (f" ({answer['measure']})" if answer["measure"] else "")
    if answer["status"] == "optimal":
        yield f"{value}, proven optimal."
        without = " without the forbidden nodes" if answer["parameters"].get("forbid") else ""
        others = ties(answer, f"{verb} the same")
        yield f"No {_rivals(answer)}{without} {verb}s {better}, {others}."
        if could_be_examined(answer):
            yield "--alternatives tells which nodes are in every optimum, and what can replace the others."
        return
    if answer["ending"] == "rank":
        yield f"{value}, one of the next best answers."
        yield f"{distance_from_best(answer)}: {answer['bound']:.8g}."
        return
    if "preprocessing" in answer:
        yield f"{value}, not proven optimal."
        yield from steiner.price_of_groups(answer)
        return
    cause, remedy = {
        "interrupt": ("Interrupted", ""),
        "stall": (
            "Stopped for lack of progress",
            "A longer --time-limit makes the search more patient, and inf runs it to the proof.",
        ),
        "method": (f"The method {answer['method']} gives no proof", "--method auto seeks one."),
    }.get(answer["ending"], ("Stopped at the time limit", ""))
    yield f"{value}, not proven optimal."
    yield f"{cause}: the best possible {verb}s {limit} {answer['bound']:.8g} (gap {_gap(answer)})."
    if (risk := answer["risk"]) is not None:
        if risk > (wanted := answer["parameters"]["error_probability"]):
            why = ": the tree is too large for it" if answer["ending"] == "method" else ""
            yield f"Colour coding did not reach the error probability of {wanted:g}{why}."
        if risk < 1:
            yield f"The chance that colour coding missed a better tree is at most {risk:.3g}."
    if remedy:
        yield remedy


def could_be_examined(answer: Answer) -> bool:
    has_choice = any(node["role"] in ("connector", "member") for node in answer["nodes"])
    is_open = answer["parameters"].get("alternatives") is False and "preprocessing" not in answer
    return has_choice and is_open and answer["method"] == "auto"


def _rivals(answer: Answer) -> str:
    """What a proof covers."""
    if answer["analysis"] != "module":
        return "tree" if answer["analysis"] == "steiner" and "directions" not in answer else "such tree"
    if answer.get("rank", 1) > 1:
        return "module outside the earlier ones"
    return "such module" if labels_of(answer, "root") else "module"


def _gap(outcome: Answer) -> str:
    return f"{100 * outcome['gap']:.3g}%"


def _proof(outcome: Answer) -> str:
    return "optimal" if outcome["status"] == "optimal" else f"gap {_gap(outcome)} ({outcome['ending']})"


def _curve(answer: Answer) -> list[str]:
    rows = [["k", "nodes", "score" if answer["maximises"] else "cost", "per added node", "proof", "changes"]]
    for before, point in zip([None, *answer["curve"]], answer["curve"], strict=False):
        step, changes = "", listing(labels_of(point), _NAMES_IN_A_ROW)
        if before:
            added = len(point["nodes"]) - len(before["nodes"])
            step = f"{(point['objective'] - before['objective']) / added:+.4g}" if added > 0 else ""
            changes = _changes(labels_of(before), labels_of(point))
        size, objective = str(len(point["nodes"])), f"{point['objective']:.6g}"
        rows.append([str(point["k"]), size, objective, step, _proof(point), changes])
    rows = _with_tallies(rows, answer["curve"])
    if all(row[0] == row[1] for row in rows[1:]):
        rows = [[row[0], *row[2:]] for row in rows]
    if all(point["status"] == "optimal" for point in answer["curve"]):
        return table(rows)
    return [*table(rows), "A step beside a row with a gap may come from the search, not from the network."]


def _with_tallies(rows: list[list[str]], outcomes: Sequence[Answer]) -> list[list[str]]:
    """A column of how many nodes are essential, before the last."""
    cells = ["essential", *map(tally, outcomes)]
    if not any(cells[1:]):
        return rows
    return [[*row[:-1], cell, row[-1]] for row, cell in zip(rows, cells, strict=True)]


def _changes(before: Sequence[str], after: Sequence[str]) -> str:
    added, dropped = sorted({*after} - {*before}), sorted({*before} - {*after})
    if len(added) + len(dropped) > _NAMES_IN_A_ROW:
        return f"{len(added):,} in" + (f", {len(dropped):,} out" if dropped else "")
    return " ".join([*(f"+{label}" for label in added), *(f"-{label}" for label in dropped)])


def _modules(answer: Answer) -> list[str]:
    modules = answer["modules"]
    roots = ", without the roots" if labels_of(answer, "root") else ""
    heading = f"Each further module is sought among the nodes that the earlier ones left{roots}."
    rows = [["module", "nodes", "score", "proof", "best nodes"]]
    for module in modules[:_ROWS_OF_MODULES]:
        numbers = [str(module["rank"]), str(len(module["nodes"])), f"{module['objective']:.6g}"]
        rows.append([*numbers, _proof(module), listing(labels_of(module), _NAMES_IN_A_ROW)])
    rows = _with_tallies(rows, modules[:_ROWS_OF_MODULES])
    lines = [*textwrap.wrap(heading, WIDTH), *table(rows)]
    if (rest := len(modules) - _ROWS_OF_MODULES) > 0:
        lines.append(f"--json and --out list the other {rest:,}.")
    return lines
