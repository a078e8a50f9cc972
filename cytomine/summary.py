"""An answer in words, made from its JSON."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from cytomine.errors import counted, listing, per_cent_at_most

Answer = Mapping[str, Any]

_WIDTH = 100
_NAMES_SHOWN = 60
_NAMES_IN_A_ROW = 4
_ROWS_OF_MODULES = 20


def summarise(answer: Answer) -> str:
    headline, *content = _steiner(answer) if answer["analysis"] == "steiner" else _selection(answer)
    lines = [headline]
    if set(answer["matched_columns"]) - {"name"}:
        lines.append(f"Names were matched in: {listing(answer['matched_columns'])}.")
    lines += [*content, *_fit(answer), *_verdict(answer)]
    text = list(map(wrapped, lines))
    if "curve" in answer:
        text += ["", *_curve(answer)]
    if len(answer.get("modules", ())) > 1:
        text += ["", *_modules(answer)]
    return "\n".join(text)


def _steiner(answer: Answer) -> Iterator[str]:
    nodes, edges, connectors = answer["nodes"], answer["edges"], _labels(answer, "connector")
    parts = len(nodes) - len(edges)
    shape = "one tree" if parts == 1 else f"{parts:,} separate trees"
    yield (
        f"Joined {counted(len(nodes) - len(connectors), 'terminal')} of {answer['network']} in {shape}: "
        f"{counted(len(nodes), 'node')}, {counted(len(edges), 'edge')}."
    )
    if connectors:
        yield f"Added {counted(len(connectors), 'connector')}: {listing(connectors, _NAMES_SHOWN)}"
    else:
        yield "No connector was needed."


def _selection(answer: Answer) -> Iterator[str]:
    """The nodes of a k-tree or a module."""
    size, k = len(answer["nodes"]), _k(answer)
    asked = "" if k in (None, size) else f" (k is {k:,})"
    noun = "module" if answer["analysis"] == "module" else "tree"
    yield f"Found a {noun} of {counted(size, 'node')}{asked} in {answer['network']}."
    remarks = {
        "root": ", selected in Cytoscape" if answer["uses_selection"] else "",
        "member": ", best first" if answer["maximises"] else "",
        "connector": ", with no positive score",
    }
    for role, remark in remarks.items():
        if labels := _labels(answer, role):
            remark = "" if role == "member" and len(labels) == 1 else remark
            yield f"{counted(len(labels), role)}{remark}: {listing(labels, _NAMES_SHOWN)}"
    if answer["parameters"].get("shape") and answer["edges"]:
        yield f"Its shape: {_drawn(answer)}"
    if induced := answer.get("induced_edges"):
        yield f"These nodes also have {counted(len(induced), 'induced edge')} outside the tree."
    elif induced is not None:
        yield "These nodes have no edge among them outside the tree."


def _k(answer: Answer) -> int | None:
    k: int | None = answer["curve"][-1]["k"] if "curve" in answer else answer["parameters"].get("k")
    return k


def _labels(outcome: Answer, role: str | None = None) -> list[str]:
    nodes = [node for node in outcome["nodes"] if role in (None, node["role"])]
    nodes.sort(key=lambda node: (-node.get("score", 0), node["label"].casefold()))
    return [node["label"] for node in nodes]


def _drawn(answer: Answer) -> str:
    """The tree on one line, as in `A - B - (C - D, E)`: from its root, else from its fork or an end."""
    nodes = {node.get("suid", node["name"]): node for node in answer["nodes"]}
    neighbours: dict[Any, list[Any]] = {key: [] for key in nodes}
    for edge in answer["edges"]:
        u, v = (edge.get(f"{end}_suid", edge[end]) for end in ("source", "target"))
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
        yield f"No {_rivals(answer)} {verb}s {better}, though others may {verb} the same."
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


def _rivals(answer: Answer) -> str:
    """What a proof covers."""
    if answer["analysis"] != "module":
        return "tree" if answer["analysis"] == "steiner" else "such tree"
    if answer.get("rank", 1) > 1:
        return "module outside the earlier ones"
    return "such module" if _labels(answer, "root") else "module"


def _gap(outcome: Answer) -> str:
    return f"{100 * outcome['gap']:.3g}%"


def _proof(outcome: Answer) -> str:
    return "optimal" if outcome["status"] == "optimal" else f"gap {_gap(outcome)} ({outcome['ending']})"


def _curve(answer: Answer) -> list[str]:
    rows = [["k", "nodes", "score" if answer["maximises"] else "cost", "per added node", "proof", "changes"]]
    for before, point in zip([None, *answer["curve"]], answer["curve"], strict=False):
        step, changes = "", listing(_labels(point), _NAMES_IN_A_ROW)
        if before:
            added = len(point["nodes"]) - len(before["nodes"])
            step = f"{(point['objective'] - before['objective']) / added:+.4g}" if added > 0 else ""
            changes = _changes(_labels(before), _labels(point))
        size, objective = str(len(point["nodes"])), f"{point['objective']:.6g}"
        rows.append([str(point["k"]), size, objective, step, _proof(point), changes])
    if all(row[0] == row[1] for row in rows[1:]):
        rows = [[row[0], *row[2:]] for row in rows]
    if all(point["status"] == "optimal" for point in answer["curve"]):
        return table(rows)
    return [*table(rows), "A step beside a row with a gap may come from the search, not from the network."]


def _changes(before: Sequence[str], after: Sequence[str]) -> str:
    added, dropped = sorted({*after} - {*before}), sorted({*before} - {*after})
    if len(added) + len(dropped) > _NAMES_IN_A_ROW:
        return f"{len(added):,} in" + (f", {len(dropped):,} out" if dropped else "")
    return " ".join([*(f"+{label}" for label in added), *(f"-{label}" for label in dropped)])


def _modules(answer: Answer) -> list[str]:
    modules = answer["modules"]
    roots = ", without the roots" if _labels(answer, "root") else ""
    heading = f"Each further module is sought among the nodes that the earlier ones left{roots}."
    rows = [["module", "nodes", "score", "proof", "best nodes"]]
    for module in modules[:_ROWS_OF_MODULES]:
        numbers = [str(module["rank"]), str(len(module["nodes"])), f"{module['objective']:.6g}"]
        rows.append([*numbers, _proof(module), listing(_labels(module), _NAMES_IN_A_ROW)])
    rest = len(modules) - _ROWS_OF_MODULES
    return [*textwrap.wrap(heading, _WIDTH), *table(rows)] + [
        f"--json and --out list the other {rest:,}."
    ] * (rest > 0)


def wrapped(line: str) -> str:
    return textwrap.fill(line, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned to the right, but for the last column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]).rstrip() for row in rows]
