"""The short words that the figure, the page and a notebook share."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from cytomine.errors import counted, listing
from cytomine.report.scene import Edge, Node, parts_of, shown_pattern
from cytomine.wording import Answer, labels_of

_LONGEST_NAME = 40


def figure_of(value: float, digits: int = 6) -> str:
    whole = len(f"{abs(value):.0f}") if abs(value) < 1e15 else 0  # No exponent where all digits fit.
    return "−" * (value < 0) + f"{abs(value):,.{max(digits, whole)}g}"


def telling_apart(*values: float, digits: int = 3) -> list[str]:
    """With as few digits as keep them distinct."""
    trials = ([figure_of(value, shown) for value in values] for shown in range(digits, 18))
    return next((texts for texts in trials if len({*texts}) == len(texts)), [*map(figure_of, values)])


def chance(log10: float) -> str:
    """Rounded up, and also where a float would be 0."""
    if log10 > -3:
        return f"{10**log10:.2g}"
    exponent = math.floor(log10)
    leading = math.ceil(10 ** (log10 - exponent + 1) - 1e-9) / 10
    return f"1e{exponent + 1}" if leading == 10 else f"{leading:g}e{exponent}"


def gap_of(outcome: Answer) -> str:
    return f"{100 * outcome['gap']:.3g}%"


def objective_noun(answer: Answer) -> str:
    return "score" if answer["maximises"] else "cost"


def proof_in_short(outcome: Answer) -> str:
    if outcome["status"] == "optimal":
        return "proven optimal"
    return "not proven" if outcome["gap"] is None else f"not proven, gap {gap_of(outcome)}"


def named(labels: Sequence[str], most: int) -> str:
    """As in a sentence: `A, B and C`."""
    short = [label if len(label) <= _LONGEST_NAME else label[:_LONGEST_NAME] + "…" for label in labels]
    return f"{', '.join(short[:-1])} and {short[-1]}" if 1 < len(short) <= most else listing(short, most)


def headline(answer: Answer) -> str:
    if answer["analysis"] == "conserved":
        count, least, networks = (
            answer["pattern_count"],
            answer["parameters"]["min_support"],
            answer["networks"],
        )
        where = f"{'all' if least == len(networks) else f'at least {least:,} of'} {len(networks):,} networks"
        if not count:
            return f"No pattern {'is shared by' if answer['complete'] else 'was found in time in'} {where}"
        found = counted(count, "interaction pattern") + (" is" if count == 1 else " are")
        return f"{'' if answer['complete'] else 'At least '}{found} shared by {where}"
    if answer["analysis"] == "steiner":
        return _steiner_headline(answer)
    size, roots = counted(len(answer["nodes"]), "gene"), labels_of(answer, "root")
    around = f" around {named(roots, 3)}" if roots else ""
    if answer["analysis"] == "ktree":
        kind = "highest-scoring" if answer["maximises"] else "cheapest"
        if is_by_confidence(answer):
            kind = "most reliable"
        is_plain = not answer["parameters"].get("shape") and not answer["parameters"].get("at_least")
        return (
            f"{f'The {kind}' if answer['status'] == 'optimal' and is_plain else 'A'} tree of {size}{around}"
        )
    if len(modules := answer.get("modules", ())) > 1:
        return f"{len(modules):,} active modules, the first of {size}{around}"
    return f"An active module of {size}{around}"


def is_by_confidence(answer: Answer) -> bool:
    """Whether the cost is that of the confidences alone."""
    others = ("node_cost", "node_pvalue", "hub_penalty")
    asked = answer["parameters"]
    return bool(asked.get("confidence")) and not answer["maximises"] and not any(map(asked.get, others))


def _steiner_headline(answer: Answer) -> str:
    connectors, terminals = labels_of(answer, "connector"), labels_of(answer, "terminal")
    through = (
        f"through {named(connectors, 3) if len(connectors) <= 3 else counted(len(connectors), 'connector')}"
    )
    way = through if connectors else "with no connector"
    if "directions" in answer:
        return f"{named(labels_of(answer, 'root'), 1)} reaches {counted(len(terminals), 'target')} {way}"
    count, pieces = len(answer["nodes"]) - len(connectors), len(answer["nodes"]) - len(answer["edges"])
    if not answer["edges"] and "preprocessing" not in answer:
        return (
            f"No path joins the {count:,} genes of interest" if count > 1 else "One gene, and nothing to join"
        )
    is_split = pieces > 1 and not answer.get("preprocessing", {}).get("is_held_by_complexes")
    return f"{count:,} genes of interest are joined {way}" + f", in {pieces:,} separate trees" * is_split


def role_meanings(answer: Answer) -> dict[str, str]:
    if answer["analysis"] == "conserved":
        return {"member": "Group of corresponding genes" if answer["groups_from"] else "Node of the pattern"}
    is_steiner = answer["analysis"] == "steiner"
    return {
        "root": "Root",
        "terminal": "Target" if "directions" in answer else "Gene of interest (terminal)",
        "member": "Member",
        "connector": "Connector" if is_steiner else "Connector (no positive score)",
        "neighbour": "Neighbour",
    }


def module_caption(module: Answer) -> str:
    doubt = "" if module["status"] == "optimal" else f", gap {gap_of(module)}"
    return f"Module {module['rank']}: score {figure_of(module['objective'], 4)}{doubt}"


def figure_remarks(answer: Answer) -> Iterator[str]:
    """What the figure must say even when it travels without its page."""
    if answer["analysis"] == "conserved":
        if pattern := shown_pattern(answer):
            where = f"{pattern['support']:,} of {len(answer['networks']):,} networks"
            yield f"Pattern {pattern['id']:,}: {counted(len(pattern['edges']), 'edge')}, in {where}."
    elif answer["status"] != "optimal" and len(parts_of(answer)) == 1:
        yield "Not proven optimal" + ("." if answer["gap"] is None else f": the gap is {gap_of(answer)}.")


def node_title(node: Node) -> str:
    values = (
        f"{f} {figure_of(node.record[f], 4)}" for f in ("score", "degree", "contacts") if f in node.record
    )
    name = node.label if node.name == node.label else f"{node.label} ({node.name})"
    return f"{name}: {', '.join([node.role, *values, *node.groups])}"


def edge_title(edge: Edge, nodes: Sequence[Node]) -> str:
    sign = {"forward": "→", "backward": "←", None: "–"}[edge.flow]
    values = [f"{f} {figure_of(edge.record[f], 4)}" for f in ("confidence", "cost") if f in edge.record]
    details = filter(None, (edge.record.get("interaction"), *values))
    return ", ".join([f"{nodes[edge.source].label} {sign} {nodes[edge.target].label}", *details])


def program(answer: Answer) -> str:
    return f"cytomine {answer.get('version') or ''}".strip()


def pattern_labels(answer: Answer, pattern: Answer) -> list[str]:
    """The best-connected first."""
    degrees = Counter(name for edge in pattern["edges"] for name in edge)
    labelled = ((-degree, answer["labels"].get(name, name)) for name, degree in degrees.items())
    return [label for _, label in sorted(labelled, key=lambda pair: (pair[0], pair[1].casefold()))]


def holders_of(pattern: Answer, most: int) -> str:
    support = pattern["support"]
    return named(pattern["networks"], most) if support <= most else f"{support:,} networks"


def caption(answer: Answer) -> str:
    """Of the figure."""
    if answer["analysis"] == "conserved":
        pattern = shown_pattern(answer)
        assert pattern is not None
        core, p = named(pattern_labels(answer, pattern)[:3], 3), chance(pattern["log10_adjusted_p"])
        where = holders_of(pattern, 8)
        return f"Pattern {pattern['id']:,}, around {core}. All its edges are in {where} (adjusted p = {p})."
    parts = parts_of(answer)
    size = ", ".join(counted(sum(len(part[f"{noun}s"]) for part in parts), noun) for noun in ("node", "edge"))
    kind = {"steiner": "Steiner tree", "ktree": "Tree", "module": "Active module"}[answer["analysis"]]
    if answer["analysis"] == "steiner" and len(answer["nodes"]) - len(answer["edges"]) > 1:
        kind = "Steiner forest"
    text = f"{kind}{'s' * (len(parts) > 1)} in {answer['network']}: {size}."
    if "curve" in answer:
        text += (
            f" (a) The tree for k = {answer['curve'][-1]['k']}. (b) The {objective_noun(answer)} for each k."
        )
    if answer["analysis"] == "steiner" and labels_of(answer, "connector"):
        text += " Connectors were added by the search, to join the others."
    if "induced_edges" not in answer and len(answer["nodes"]) > 2:
        text += " These nodes may have further interactions, which are not drawn."
    return text
