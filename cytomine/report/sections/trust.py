"""The section on how far an answer can be trusted."""

from collections.abc import Iterator

from cytomine.report.histogram import HISTOGRAM, histogram_panel
from cytomine.report.markup import Content, Markup, tag
from cytomine.report.phrases import named, objective_noun, with_signs
from cytomine.report.scene import Scene, parts_of
from cytomine.report.sections.table import section
from cytomine.report.sections.trust_tables import next_best_table, verdict_table
from cytomine.report.svg import as_svg
from cytomine.summaries import alternatives, significance
from cytomine.summaries.alternatives import narrow_wins, narrowly_essential, why_undecided
from cytomine.wording import Answer, answer_noun, by_verdict, is_examined

_NAMES_SHOWN = 12


def findings(answer: Answer) -> list[str]:
    """Sentences without their stops. There are none if the answer was put to no test."""
    found = []
    if is_examined(answer):
        narrow = len(narrowly_essential(answer))
        found.append(alternatives.finding(answer) + f", but {narrow:,} only narrowly" * bool(narrow))
    return found + ([with_signs(significance.finding(answer))] if "significance" in answer else [])


def chance_in_words(answer: Answer) -> list[Markup]:
    paragraphs = (significance.evidence(answer), significance.frequent_connectors(answer))
    return [tag("p", text) for text in map(" ".join, paragraphs) if text]


def trust_section(answer: Answer, scene: Scene) -> Markup | None:
    """None if there is nothing to tell, as of a tree without connectors."""
    nodes = verdict_table(answer, scene, has_marks=True)
    chance = [*_chance(answer)] if "significance" in answer else None
    content: list[Content] = [_verdicts(answer), nodes, chance] if is_examined(answer) else [chance, nodes]
    if rivals := next_best_table(answer, scene):
        content += [tag("h3", "The next best answers"), tag("p", _of_next_best(answer)), rivals]
    return section("How far the answer can be trusted", content, id="trust") if any(content) else None


def _verdicts(answer: Answer) -> Iterator[Markup]:
    nodes, noun = by_verdict(answer), answer_noun(answer)
    sentences = []
    if essential := [node["label"] for node in nodes["essential"]]:
        sentences.append(
            f"Essential: {named(essential, _NAMES_SHOWN)}. Every {noun} that lacks an essential node is "
            f"proven to be worse. That holds for this network and these {objective_noun(answer)}s, and does "
            "not mean that a gene is essential to the cell."
        )
        sentences += (f"{sentence}." for sentence in narrow_wins(answer))
    paragraphs, sentences = [sentences], []
    if replaceable := [node["label"] for node in nodes["replaceable"]]:
        sentences.append(
            f"Replaceable: {named(replaceable, _NAMES_SHOWN)}. An equally good {noun} does without "
            + ("each, though perhaps not without several at once." if len(replaceable) > 1 else "it.")
        )
    if undecided := len(nodes["undecided"]):
        sentences.append(f"There is no verdict on {undecided:,}, since {why_undecided(answer)}.")
    if len(parts_of(answer)) > 1:
        sentences.append("A further module is compared with others on the nodes that the earlier ones left.")
    yield tag("h3", alternatives.finding(answer))
    yield from (tag("p", " ".join(one)) for one in (*paragraphs, sentences) if one)


def _of_next_best(answer: Answer) -> str:
    text = "Each lacks a node of every answer before it, so none is an earlier one with something added."
    found = answer.get("alternatives", {})
    is_all = found.get("finished") and len(found["next_best"]) < answer["parameters"].get("next_best", 0)
    return text + " There are no other such answers." * bool(is_all and len(parts_of(answer)) == 1)


def _chance(answer: Answer) -> Iterator[Markup]:
    yield tag("h3", findings(answer)[-1])
    if answer["significance"]["permutations"]:
        histogram = as_svg(histogram_panel(answer), HISTOGRAM)
        yield tag("div", tag("div", chance_in_words(answer)), histogram, class_="beside-text")
