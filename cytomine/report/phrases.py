"""The short words that the figure, the page and a notebook share."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from cytomine.errors import counted, listing
from cytomine.report.numerals import figure_of
from cytomine.report.scene import Edge, Node, parts_of, shown_pattern
from cytomine.wording import Answer, answer_noun, distance_from_best, labels_of, loss_in_words

_LONGEST_NAME = 40
_EXTENSIONS = re.compile(
    r"(?<=.)(\.(txt|tsv|csv|tab|el|sif|gml|graphml|xgmml|xml|kgml|cx2?|cyjs|json|xlsx?|gz|bz2|xz|zip)){1,3}$",
    re.IGNORECASE,
)


def gap_of(outcome: Answer) -> str:
    return f"{100 * outcome['gap']:.3g}%" if outcome["gap"] >= 1e-5 else "below 0.001%"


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


def complexes_counted(count: int) -> str:
    return f"{count:,} protein {'complex' if count == 1 else 'complexes'}"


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
    if is_later_module(answer):
        return f"Active module {answer['rank']:,}, of {size}"
    return f"An active module of {size}{around}"


def is_later_module(answer: Answer) -> bool:
    """Taken alone from a result's `modules`. It is the best only of what the earlier ones left."""
    return bool(answer.get("rank", 1) > 1)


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
        return {"member": "Group of corresponding genes"} if answer["groups_from"] else {}
    is_steiner = answer["analysis"] == "steiner"
    return {
        "root": "Root",
        "terminal": "Target" if "directions" in answer else "Gene of interest (terminal)",
        "member": "Member",
        "connector": "Connector" if is_steiner else "Connector (no positive score)",
        "neighbour": "Neighbour",
    }


def optimal_answer(answer: Answer) -> str:
    """What an essential node is in every one of. A later module has only the nodes that were left to it."""
    is_ranked = len(parts_of(answer)) > 1 or is_later_module(answer)
    return f"optimal {answer_noun(answer)}" + " of its rank" * is_ranked


def verdict_meanings(answer: Answer) -> dict[str, str]:
    kind = " connector" if answer["analysis"] == "steiner" else ""
    return {
        "essential": f"Essential{kind}: in every {optimal_answer(answer)}",
        "replaceable": f"Replaceable{kind}",
        "undecided": f"Undecided{kind}",
    }


def loss_heading(answer: Answer) -> str:
    return "Score lost without it" if answer["maximises"] else "Extra cost without it"


def with_signs(sentence: str) -> str:
    """A summary keeps to what any terminal can print."""
    return sentence.replace("p <= ", "p\xa0≤\xa0")


def module_caption(module: Answer) -> str:
    doubt = "" if module["status"] == "optimal" else f", gap {gap_of(module)}"
    return f"Module {module['rank']}: score {figure_of(module['objective'], 4)}{doubt}"


def figure_remarks(answer: Answer) -> Iterator[str]:
    """What the figure must say even when it travels without its page."""
    if answer["analysis"] == "conserved":
        if pattern := shown_pattern(answer):
            where = f"{pattern['support']:,} of {len(answer['networks']):,} networks"
            yield f"Pattern {pattern['id']:,}: {counted(len(pattern['edges']), 'edge')}, in {where}."
    elif answer["ending"] == "rank":
        yield f"One of the next best answers. {distance_from_best(answer)}."
    elif answer["status"] != "optimal" and len(parts_of(answer)) == 1:
        yield "Not proven optimal" + ("." if answer["gap"] is None else f": the gap is {gap_of(answer)}.")
    if (test := answer.get("significance")) and test["permutations"]:
        from cytomine.summaries.significance import p_in_words

        lists = counted(test["permutations"], "random list")
        yield with_signs(f"Against {lists} of the same degrees, {p_in_words(test)}.")


def node_title(node: Node) -> str:
    values = (
        f"{f} {figure_of(node.record[f], 4)}" for f in ("score", "degree", "contacts") if f in node.record
    )
    name = node.label if node.name == node.label else f"{node.label} ({node.name})"
    verdict = [node.verdict] if node.verdict else []
    if node.verdict == "essential":
        is_needed = node.record["without"]["possible"] is False
        verdict.append("loss " * (not is_needed) + loss_in_words(node.record))
    return f"{name}: {', '.join([node.role, *verdict, *values, *node.groups])}"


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


def network_labels(answer: Answer) -> dict[str, str]:
    """By name. A file's extensions are dropped, unless only they tell the networks apart."""
    names = [network["name"] for network in answer["networks"]]
    labels = [_EXTENSIONS.sub("", name) for name in names]
    return dict(zip(names, labels if len({*labels}) == len(names) else names, strict=True))
