"""Whether an answer is proven, and if not, how far it may be from the best and why."""

from collections.abc import Iterator
from typing import NamedTuple

from cytomine.report.phrases import gap_of, objective_noun, telling_apart
from cytomine.steiner_summary import price_of_groups
from cytomine.wording import Answer, labels_of


class Verdict(NamedTuple):
    is_proven: bool
    title: str
    text: str


def verdict_of(answer: Answer) -> Verdict:
    if answer["analysis"] == "conserved":
        return _of_patterns(answer)
    is_proven = answer["status"] == "optimal"
    sentences = [*(_proof(answer) if is_proven else _doubt(answer))]
    others, nouns = (
        (answer["curve"][:-1], "sizes") if "curve" in answer else (answer.get("modules", ())[1:], "modules")
    )
    if unproven := sum(other["status"] != "optimal" for other in others):
        sentences.append(
            f"Of the other {nouns}, {unproven:,} of {len(others):,} {'has' if unproven == 1 else 'have'} no proof."
        )
    elif others:
        scope = ", each among the nodes that the earlier ones left" * (nouns == "modules")
        sentences.append(f"The other {nouns} are proven{' too' * is_proven}{scope}.")
    title = "Proven optimal" if is_proven else "Not proven optimal"
    if is_proven and unproven:
        title = f"The {'tree shown' if nouns == 'sizes' else 'first module'} is proven optimal"
    return Verdict(is_proven and not unproven, title, " ".join(sentences))


def cause_of(answer: Answer) -> str:
    """Why there is no proof."""
    causes = {
        "interrupt": "the search was interrupted",
        "stall": "the search stopped for lack of progress",
        "method": "this method gives no proof",
        "groups": "the groups were contracted first",
    }
    return causes.get(answer["ending"], "the search reached its time limit")


def values_of(answer: Answer) -> list[str]:
    """The objective and the bound, which must not round to the same number if they differ."""
    return telling_apart(answer["objective"], *{answer["bound"]} - {None, answer["objective"]}, digits=6) * 2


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
        rivals = "tree that meets the same conditions"
    else:
        rivals = "connected set with these roots" if labels_of(answer, "root") else "connected set of genes"
    without = " without the forbidden nodes" if answer["parameters"].get("forbid") else ""
    yield f"{_subject(answer)} {verb}s {values_of(answer)[0]}."
    yield f"No {rivals} in this network{without} {verb}s {better}, though others may {verb} the same."


def _doubt(answer: Answer) -> Iterator[str]:
    value = f"{_subject(answer)} {objective_noun(answer)}s {values_of(answer)[0]}"
    yield f"{value}." if answer["bound"] is None else f"{value}, and {bound_in_words(answer)}."
    yield f"{cause_of(answer).capitalize()}."
    if "preprocessing" in answer:
        yield from price_of_groups(answer)
    if answer["risk"] is not None and answer["risk"] < 1:
        yield f"The chance that colour coding missed a better tree is at most {answer['risk']:.3g}."


def _of_patterns(answer: Answer) -> Verdict:
    if answer["complete"]:
        other = "other " if answer["pattern_count"] else ""
        return Verdict(True, "The search is complete", f"No {other}pattern meets these conditions.")
    text = f"{cause_of(answer).capitalize()}, so there may be more patterns, and more significant ones."
    if support := answer["suggested_support"]:
        text += f" A search for patterns in at least {support:,} networks would finish."
    return Verdict(False, "The search is incomplete", text)
