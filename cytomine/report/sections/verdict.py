"""Whether an answer is proven, and if not, how far it may be from the best and why."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cytomine.errors import counted
from cytomine.report.numerals import figure_of, telling_apart, typeset
from cytomine.report.phrases import gap_of, is_by_confidence, is_later_module, objective_noun
from cytomine.report.sections.question import measure_in_words
from cytomine.summaries.steiner import price_of_groups
from cytomine.wording import Answer, distance_from_best, labels_of, shown_k, ties


class Verdict(NamedTuple):
    is_proven: bool
    title: str
    text: str


def verdict_of(answer: Answer) -> Verdict:
    if answer["analysis"] == "conserved":
        return _of_patterns(answer)
    if answer["ending"] == "rank":
        text = f"{_value(answer)}. {distance_from_best(answer)}: {values_of(answer)[1]}."
        return Verdict(False, "One of the next best answers", text)
    is_proven = answer["status"] == "optimal"
    sentences = [*(_proof(answer) if is_proven else _doubt(answer))]
    noun, others = other_outcomes(answer)
    if unproven := sum(other["status"] != "optimal" for other in others):
        why = ", as the search was interrupted" * (answer["interrupted"] and is_proven)
        sentences.append(
            f"There is no proof for {unproven:,} of {counted(len(others), f'other {noun}')}{why}."
        )
    elif others:
        scope = ", among the nodes that the earlier ones left" if noun == "module" else ""
        sentences.append(f"Every other {noun} has a proof{scope}.")
    title = "Proven optimal" if is_proven else "Not proven optimal"
    if is_proven and unproven:
        title = f"The {'tree shown' if noun == 'size' else 'first module'} is proven optimal"
    return Verdict(is_proven and not unproven, title, " ".join(sentences))


def other_outcomes(answer: Answer) -> tuple[str, Sequence[Answer]]:
    """What each is called, and those beside the one that heads the answer."""
    if "curve" in answer:
        return "size", [point for point in answer["curve"] if point["k"] != shown_k(answer)]
    return "module", answer.get("modules", ())[1:]


def risk_of(answer: Answer) -> Iterator[str]:
    if answer["risk"] is not None and answer["risk"] < 1:
        risk = typeset(figure_of(answer["risk"], 3))
        yield f"The chance that colour coding missed a better tree is at most {risk}."


def cause_of(answer: Answer) -> str:
    """Why there is no proof."""
    causes = {
        "interrupt": "the search was interrupted",
        "stall": "the search stopped for lack of progress",
        "method": "this method gives no proof",
        "groups": "the groups were contracted first",
    }
    limit = answer["parameters"]["time_limit"]
    return causes.get(
        answer["ending"], "the search reached its time limit" + f" of {limit or 0:g} s" * bool(limit)
    )


def values_of(answer: Answer) -> list[str]:
    """The objective and the bound, which must not round to the same number if they differ."""
    texts = telling_apart(answer["objective"], *{answer["bound"]} - {None, answer["objective"]}, digits=6)
    return [typeset(texts[0]), typeset(texts[-1])]


def bound_in_words(answer: Answer) -> str:
    limit = "scores at most" if answer["maximises"] else "costs at least"
    return f"the best possible {limit} {values_of(answer)[1]} (gap {gap_of(answer)})"


def _subject(answer: Answer) -> str:
    if answer["analysis"] == "module":
        return "The first module" if len(answer.get("modules", ())) > 1 else "This module"
    return "This forest" if len(answer["nodes"]) - len(answer["edges"]) > 1 else "This tree"


def _proof(answer: Answer) -> Iterator[str]:
    verb, better = objective_noun(answer), "more" if answer["maximises"] else "less"
    if answer["analysis"] == "steiner":
        rivals = "way to reach these targets" if "directions" in answer else "way to join these genes"
    elif answer["analysis"] == "ktree":
        rivals = _rival_trees(answer)
    elif is_later_module(answer):
        rivals = "connected set of the genes that the earlier modules left"
    else:
        rivals = "connected set with these roots" if labels_of(answer, "root") else "connected set of genes"
    without = " without the forbidden nodes" if answer["parameters"].get("forbid") else ""
    rivals = f"No {rivals} in this network{without}"
    if answer["analysis"] == "steiner" and answer["measure"] == "1 per node":
        if labels_of(answer, "connector"):
            yield f"{rivals} needs fewer connectors, {ties(answer, 'need as few')}."
        else:
            yield "No connector is needed, so no answer can have fewer nodes."
        return
    if is_by_confidence(answer) and answer["edges"]:
        yield f"{rivals} has a higher product of confidences, {ties(answer, 'equal it')}."
    else:
        yield f"{rivals} {verb}s {better}, {ties(answer, f'{verb} the same')}."
    yield f"{_value(answer)}."


def _rival_trees(answer: Answer) -> str:
    asked = answer["parameters"]
    if asked["shape"] or asked["at_least"]:
        return "tree that meets the same conditions"
    k = shown_k(answer)
    roots = len(labels_of(answer, "root"))
    rooted = f" with {'this root' if roots == 1 else 'these roots'}" if roots else ""
    return f"tree of {'up to ' * answer['maximises']}{counted(k, 'node')}{rooted}"


def _value(answer: Answer) -> str:
    return f"{_subject(answer)} {objective_noun(answer)}s {values_of(answer)[0]} ({measure_in_words(answer)})"


def _doubt(answer: Answer) -> Iterator[str]:
    yield _value(answer) + ("." if answer["bound"] is None else f", and {bound_in_words(answer)}.")
    may_end_later = answer["ending"] in ("time limit", "stall")
    yield cause_of(answer).capitalize() + ("; a longer time limit may help." if may_end_later else ".")
    if "preprocessing" in answer:
        yield from price_of_groups(answer)
    yield from risk_of(answer)


def _of_patterns(answer: Answer) -> Verdict:
    if answer["complete"]:
        text = "Every connected set of edges that meets the conditions is a pattern found, or part of one."
        text = text if answer["pattern_count"] else "No pattern meets these conditions."
        return Verdict(True, "The search is complete", text)
    text = f"{cause_of(answer).capitalize()}, so there may be more patterns, and more significant ones."
    if support := answer["suggested_support"]:
        text += f" A search for patterns in at least {support:,} networks would finish."
    return Verdict(False, "The search is incomplete", text)
