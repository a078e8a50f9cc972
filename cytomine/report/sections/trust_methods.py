"""The sentences of a methods paragraph on alternatives and on random lists."""

from collections.abc import Iterator

from cytomine.errors import counted
from cytomine.report.phrases import objective_noun, with_signs
from cytomine.report.sections.verdict import other_outcomes
from cytomine.summaries.significance import p_in_words
from cytomine.wording import Answer, by_verdict, is_examined, shown_k


def alternatives(answer: Answer) -> Iterator[str]:
    if not is_examined(answer):
        return
    if answer["status"] != "optimal":
        yield "Without that proof, it could not be decided which nodes are in every optimal solution."
        return
    verdicts = by_verdict(answer)
    if not verdicts["essential"] and not verdicts["replaceable"]:
        yield "The search was stopped before it was decided which nodes are in every optimal solution."
        return
    node = "connector" if answer["analysis"] == "steiner" else "node"
    kind, others = other_outcomes(answer)
    counts = [f"{len(nodes):,} {verdict}" for verdict, nodes in verdicts.items() if nodes]
    shown = "first module" if kind == "module" else f"tree for k = {shown_k(answer)}"
    which = f" in the {shown}" if others else ""
    until = ", until the search was stopped" * bool(verdicts["undecided"])
    yield (
        f"We then solved the problem without each {node} in turn{until}, and called a {node} essential "
        "if every solution without it was proven worse, and replaceable if one had the same "
        f"{objective_noun(answer)} ({', '.join(counts)}{which})."
    )
    if count := len(answer["alternatives"]["next_best"]):
        yield (
            f"We also listed the {counted(count, 'next best solution').removeprefix('1 ')}, requiring that a "
            "solution lack at least one node of each earlier one."
        )


def permutations(answer: Answer) -> Iterator[str]:
    test = answer.get("significance")
    if not test or not (count := test["permutations"]):
        return
    genes, root = ("targets", " from the same root") if "directions" in answer else ("genes of interest", "")
    asked = answer["parameters"]
    stopped = f", the first of {asked['permutations']:,} planned" if count < asked["permutations"] else ""
    yield (
        f"To test whether the {genes} are better connected than chance, we solved the same problem{root} for "
        f"{counted(count, 'random list')} of the same size, matched by degree and network component "
        f"(seed {asked['seed']}{stopped}), and compared the costs of the trees, leaving out those "
        "of the listed nodes themselves."
    )
    doubt = " or, where a search was cut short, were not proven to cost more" if test["unproven"] else ""
    yield with_signs(
        f"The empirical p-value is (b + 1)/(N + 1), where b = {test['as_good']:,} of the N = {count:,} lists "
        f"cost no more than the real one{doubt} ({p_in_words(test)})."
    )
    if any("random_frequency" in node for node in answer["nodes"]):
        yield "For each connector, we counted how often it also connected the random lists that lacked it."
