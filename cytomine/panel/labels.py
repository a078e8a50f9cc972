"""The analyses and their options in a biologist's words."""

import re
from typing import NamedTuple

from cytomine.panel.uploads import without_folder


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
    "shown_k": "The k shown",
    "at_least": "Quotas",
    "count": "Number of modules",
    "error_probability": "Error probability",
    "time_limit": "Time limit",
    "alternatives": "Tell which genes are essential",
    "next_best": "Next best answers",
    "permutations": "Random lists",
    "induced": "Show the other edges too",
    "neighbours": "Neighbours' least contacts",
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
    "steiner root": "For a directed tree, the one where it starts, such as a receptor.",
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
    "orthologs": "OrthoFinder, OrthoMCL, eggNOG or HomoloGene. With no column or file, genes match by name.",
    "count": "They share no gene, and the best comes first.",
    "permutations": "How many lists of the same degrees to compare with, for a p-value. Try 999.",
    "next_best": "How many of them the report lists.",
    "neighbours": "Also show the genes that touch at least this many of the tree.",
    "directed": "Every gene must be reached along the edges from the gene it must hold.",
    "reductions": "The rules that shrink the network first: auto, all or none.",
    "method": "The algorithm. auto is exact.",
}
"""Where the command's help would mislead, or say too much."""

_ELSEWHERE = {
    "node_table": "Cytoscape's File > Import > Table",
    "unrooted": "“None” under “Genes it must hold”",
    "undirected": "“Follow edge directions” set to no",
    "pattern": "“Side by side”",
}
_FLAG = r"(?<![\w-])(?:--(?P<long>[a-z][a-z-]*[a-z])|-(?P<short>k))\b"
_TO_REWORD = re.compile(
    r"(?<!\w)'[^']*'(?!\w)"  # The user's own text stays.
    rf"|{_FLAG}(?P<value> (?=\d|(?:inf|auto|all|COLUMN)\b))?|(?<![\w-])(?P<word>terminal(?=s?\b)|Ctrl-C)"
)
_WORDS = {"terminal": "gene", "Ctrl-C": "Stop"}


def in_panel_words(message: str) -> str:
    """Messages are written for the command line."""

    def reworded(found: re.Match[str]) -> str:
        if (name := _option(found)) in LABELS:
            return f"“{LABELS[name]}”" + (" = " if found["value"] else "")
        return _ELSEWHERE.get(name) or _WORDS.get(found["word"], found[0])

    return _TO_REWORD.sub(reworded, without_folder(message))


def option_named_in(message: str) -> str | None:
    """The one whose value is at fault, which opens the message; or else the last, which is the remedy."""
    names = [name for found in _TO_REWORD.finditer(message) if (name := _option(found)) in LABELS]
    return names[0 if re.match(rf"{_FLAG} (is|was|lists) ", message) else -1] if names else None


def _option(found: re.Match[str]) -> str:
    return (found["long"] or found["short"] or "").replace("-", "_")
