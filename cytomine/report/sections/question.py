"""What was asked, as terms and their values."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from cytomine.errors import counted, listing
from cytomine.report.scene import Scene
from cytomine.wording import Answer

_MOST_NAMES = 400
_TERMS = {
    "terminals": "Genes of interest",
    "terminals_from": "Taken from",
    "cutoff": "Cut-off",
    "top": "Best genes taken",
    "rank_by": "Ranked by",
    "root": "Root",
    "forbid": "Forbidden nodes",
    "k": "Size, k",
    "at_least": "At least",
    "count": "Modules sought",
    "min_support": "Least number of networks",
    "min_edges": "Least number of edges",
    "maximal": "Only maximal patterns",
    "indirect": "Indirect interactions",
    "confidence": "Confidence column",
    "edge_cost": "Column of edge costs",
    "node_cost": "Column of node costs",
    "node_pvalue": "Column of p-values",
    "pvalue": "Column of p-values",
    "score": "Column of scores",
    "prize": "Column of prizes",
    "fdr": "False discovery rate",
    "contract": "Contracted complexes",
    "induced": "Induced edges",
    "neighbours": "Least contacts of a neighbour",
    "extract": "Common subgraphs",
    "alternatives": "Alternatives",
    "next_best": "Next best answers",
    "permutations": "Random lists",
    "transfer": "Annotations to transfer",
}
"""Any other parameter goes by its own name."""
_USUAL = {"count": 1, "min_edges": 1, "reductions": "auto", "hub_penalty": 0}
_ONLY_WITH = {"epsilon": "bonsai", "error_probability": "colour-coding"}


def question_of(answer: Answer, scene: Scene) -> Iterator[tuple[str, str]]:
    asked = dict(answer["parameters"])
    if answer["analysis"] == "conserved":
        yield "Networks", listing((network["name"] for network in answer["networks"]), 12)
        yield "Groups from", answer["groups_from"] or "equal names"
        del asked["top"], asked["pattern"]
    else:
        yield "Network", network_in_words(answer)
        labels = {node.name: node.label for node in scene.nodes}
        for names in {"terminals", "root"} & asked.keys():
            asked[names] = sorted((labels.get(name, name) for name in asked[names]), key=str.casefold)
    if source := asked.pop("terminals_from", None):
        asked["terminals_from"] = source.get("table") or source.get("gene_set")
    if not asked.get("alternatives"):
        asked.pop("next_best", None)
    if "seed" in asked:  # As text, since 0 is a seed like any other.
        asked["seed"] = str(asked["seed"]) if asked.get("permutations") else None
    limit, _ = asked.pop("time_limit"), asked.pop("method")
    for name in dict.fromkeys([*_TERMS, *asked]):
        value = asked.get(name)
        if value and value != _USUAL.get(name) and _ONLY_WITH.get(name, answer["method"]) == answer["method"]:
            words = sizes_in_words(value) if name == "k" else in_words(value)
            yield _TERMS.get(name, name.replace("_", " ").capitalize()), words
    if answer.get("uses_selection"):
        yield "Chosen by", "the selection in Cytoscape"
    if set(answer.get("matched_columns", ())) - {"name"}:
        yield "Names matched in", listing(answer["matched_columns"])
    if answer.get("measure"):
        yield "Maximised" if answer["maximises"] else "Minimised", measure_in_words(answer)
    time = "no time limit" if limit is None else f"a time limit of {limit:g} s"
    yield "Method", f"{answer['method']}, with {time}"


def measure_in_words(answer: Answer) -> str:
    measure = str(answer["measure"]).replace("-ln(1 - ", "−ln(1 − ").replace("-ln(", "−ln(")
    if measure.startswith("1 per node"):
        return measure.replace("1 per node", "the number of nodes")
    return f"the sum of {measure}"


def network_in_words(answer: Answer) -> str:
    size = answer.get("network_size")
    # These are not distinct interactions: STRING lists each twice, and BioGRID once for each experiment.
    counts = f" ({counted(size['nodes'], 'node')}, {counted(size['edges'], 'edge record')})" if size else ""
    return f"{answer['network']}{counts}"


def sizes_in_words(k: int | Sequence[int]) -> str:
    if isinstance(k, int):
        return f"{k:,}"
    is_run = len(k) > 2 and all(b == a + 1 for a, b in pairwise(k))
    return f"{k[0]} to {k[-1]}" if is_run else listing(k, 30)


def in_words(value: Any) -> str:
    if isinstance(value, Mapping):
        return listing((f"{count} with {kind}" for kind, count in value.items()), _MOST_NAMES)
    if isinstance(value, list | tuple):
        return listing(value, _MOST_NAMES)
    return "yes" if value is True else f"{value:g}" if isinstance(value, float) else str(value)
