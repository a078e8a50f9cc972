"""The analyses and their options in a biologist's words."""

import re
from typing import NamedTuple


class Offer(NamedTuple):
    title: str
    when: str
    action: str
    main: tuple[str, ...]
    """The options that are not folded away."""
    presets: dict[str, object]


OFFERS = {
    "steiner": Offer(
        "Connect my genes",
        "You have a list of hits, and want the fewest or surest links that join them.",
        "Connect them",
        ("terminals", "confidence", "alternatives"),
        {},
    ),
    "ktree": Offer(
        "Best tree of a given size",
        "You want the k surest proteins around a gene, or the k connected ones that score best.",
        "Find the tree",
        ("k", "root", "confidence", "score"),
        {"k": "5-20"},
    ),
    "module": Offer(
        "Find an active module",
        "You have p-values or scores, and want the region where the signal is strongest.",
        "Find the module",
        ("pvalue", "fdr", "score", "root"),
        {"fdr": "0.01"},
    ),
    "conserved": Offer(
        "Find what networks share",
        "You have several species or conditions, and want the complexes and paths they have in common.",
        "Find the patterns",
        ("min_support", "ortholog_column", "orthologs"),
        {},
    ),
}

GROUP_TITLES = {
    "the question": "The question",
    "the groups": "Groups and names",
    "the weights": "Weights",
    "the search": "The search",
    "the checks": "Checks",
    "the answer": "The answer",
}

LABELS = {
    "terminals": "Genes to connect",
    "root": "Genes it must hold",
    "steiner root": "Starting gene",
    "forbid": "Genes to avoid",
    "aliases": "Other names for the genes",
    "edge_cost": "Edge costs",
    "confidence": "Edge confidence",
    "hub_penalty": "Hub penalty",
    "node_cost": "Gene costs",
    "node_pvalue": "P-values as costs",
    "score": "Scores",
    "prize": "Prizes",
    "pvalue": "P-values",
    "fdr": "False discovery rate",
    "directed": "Follow edge directions",
    "directed_if": "Which edges are directed",
    "k": "Size, k",
    "at_least": "Quotas",
    "count": "Number of modules",
    "error_probability": "Error probability",
    "time_limit": "Time limit",
    "alternatives": "Tell which genes are essential",
    "next_best": "Next best answers",
    "permutations": "Random lists",
    "induced": "Show the other edges too",
    "neighbours": "Show neighbours",
    "groups": "Your own groups",
    "functions": "Function groups",
    "function_column": "Column of functions",
    "catalogue": "Known complexes",
    "contract": "Complexes to contract",
    "min_support": "Networks that must share it",
    "min_edges": "Fewest edges",
    "maximal": "Only the largest patterns",
    "indirect": "Allow indirect interactions",
    "orthologs": "Ortholog files",
    "ortholog_column": "Column of ortholog groups",
    "ortholog_level": "Ortholog level",
    "top": "Patterns to list",
    "extract": "Match protein for protein",
    "transfer": "Suggest annotations",
    **{name: name.capitalize() for name in ("method", "reductions", "seed", "shape", "epsilon")},
}

HINTS = {
    "terminals": "",
    "root": "",
    "steiner root": "Where a directed tree starts, such as a receptor.",
    "forbid": "Names, such as UBC, that the answer must not use.",
    "confidence": "With it, surer interactions are preferred.",
    "score": "Higher is better, and below 0 counts against a gene.",
    "pvalue": "Raw ones, not adjusted.",
    "fdr": "A lower rate gives a smaller module.",
    "hub_penalty": "Makes genes with many partners dearer. Try 0.5.",
    "k": "One number, or a range such as 5-30 to pick from afterwards.",
    "alternatives": "Those in every best answer, and what can replace the others.",
    "at_least": "Hold at least N genes of a type, as in 2:type=TF; one to a line.",
    "min_support": "A count, or a share such as 50%. By default half, and at least 2.",
    "ortholog_column": "",
    "orthologs": "OrthoFinder, OrthoMCL, eggNOG or HomoloGene. With neither, equal names are the same gene.",
    "method": "The algorithm. auto is exact.",
}
"""Where the command's help would mislead, or say too much."""

_ELSEWHERE = {
    "node_table": "Cytoscape's File > Import > Table",
    "unrooted": "“None” under “Genes it must hold”",
    "undirected": "“Follow edge directions” set to no",
    "pattern": "“Side by side”",
}
_FLAG = re.compile(r"(?<![\w-])(?:--([a-z][a-z-]*[a-z])|-(k))\b")


def in_panel_words(message: str) -> str:
    """Messages are written for the command line."""

    def label(flag: re.Match[str]) -> str:
        name = _option(flag)
        return _ELSEWHERE.get(name) or (f"“{LABELS[name]}”" if name in LABELS else flag[0])

    return _FLAG.sub(label, message).replace("Ctrl-C", "Stop")


def option_named_in(message: str) -> str | None:
    """The option whose flag opens the message, as it does if the value is at fault."""
    return _option(flag) if (flag := _FLAG.match(message)) else None


def _option(flag: re.Match[str]) -> str:
    return (flag[1] or flag[2]).replace("-", "_")
