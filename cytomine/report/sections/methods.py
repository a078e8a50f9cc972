"""A methods paragraph, ready for a paper, and its references."""

from collections.abc import Iterator

from cytomine.errors import counted
from cytomine.report.phrases import program
from cytomine.report.sections.references import KOYUTURK, Citations, Work
from cytomine.report.sections.tree_methods import tree_methods
from cytomine.report.sections.verdict import cause_of
from cytomine.wording import Answer


def methods_of(answer: Answer) -> tuple[str, list[Work]]:
    cite = Citations()
    sentences = _pattern_methods if answer["analysis"] == "conserved" else tree_methods
    return " ".join(sentences(answer, cite)), sorted(cite.works)


def _pattern_methods(answer: Answer, cite: Citations) -> Iterator[str]:
    asked = answer["parameters"]
    edges = "directed interactions" if asked["directed"] else "interactions"
    size = f"at least {asked['min_edges']:,} " if asked["min_edges"] > 1 else ""
    yield (
        f"We used {program(answer)} to search {len(answer['networks']):,} networks for conserved patterns, "
        f"connected sets of {size}{edges} that occur in at least {asked['min_support']:,} of them, "
        f"following the approach of MULE {cite(KOYUTURK)}."
    )
    if answer["groups_from"]:
        yield (
            f"In each network the members of a group (from {answer['groups_from']}) were contracted to "
            "one node, two groups interacted if any of their members did, and other nodes were left out."
        )
    else:
        yield "Nodes were matched between networks by name."
    if asked["indirect"]:
        yield "Two proteins also counted as interacting if one protein joined them."
    if asked["maximal"]:
        yield "Only maximal patterns, which are part of no other, were kept."
    else:
        yield "Only closed patterns, which cannot be extended without losing a network, were kept."
    found = counted(answer["pattern_count"], "pattern") if answer["pattern_count"] else "no pattern"
    if answer["complete"]:
        yield f"The search was exhaustive, and found {found}."
    else:
        yield f"It found {found} before {cause_of(answer)}, so the list may be incomplete."
    if not answer["pattern_count"]:
        return
    yield (
        "The p-value of a pattern is the probability that at least as many networks hold all its edges, if "
        "edges occur independently and in proportion to the degrees of their ends. It was "
        "Bonferroni-corrected for the connected edge sets that could have been found."
    )
    if asked["extract"]:
        yield "The patterns were then searched for subgraphs that the networks share protein for protein."
    if asked["transfer"]:
        yield (
            f"An annotation (“{asked['transfer']}”) was suggested for a protein if an ortholog in the same "
            "pattern had it."
        )
