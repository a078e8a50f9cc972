"""Each analysis's options, described once. The command line and the panel's form are derived from it."""

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from os import PathLike
from typing import Any

from cytomine.analyses.option_fields import Group as Group
from cytomine.analyses.option_fields import Options as Options
from cytomine.analyses.option_fields import answer, check, group, question, search, weight, work
from cytomine.analyses.option_fields import flag as flag
from cytomine.analyses.shapes import parents_of
from cytomine.errors import InputError, listing
from cytomine.solvers.steiner.names import EXACT_METHODS, METHODS, RULES

LARGEST_COST = 1e100
"""Far above any real cost, and low enough that no sum of costs overflows."""
MOST_QUOTA_STATES = 64
"""A search keeps a state for each count of each type, from 0 to its quota."""
MOST_PERMUTATIONS = 100_000

Names = Iterable[Hashable] | Hashable | PathLike[str]
"""Node keys or names, one of them, a file of names, a table, or several names in one string."""
TableSource = str | PathLike[str] | Iterable[Hashable]
"""A file, or a DataFrame of pandas."""
AliasSource = TableSource | Iterable[TableSource]
OrthologSource = str | PathLike[str] | Iterable[str | PathLike[str]] | Mapping[Any, Any]
"""Files or folders, or a mapping from each protein to its group or groups."""
GeneSets = str | PathLike[str] | Mapping[Any, Iterable[Hashable]]
"""A file, or a mapping from each group's name to its genes."""
OwnGroups = str | PathLike[str] | Mapping[str, Mapping[Any, Iterable[Hashable]]]
"""A file, or such mappings under the keys "complex" and "function"."""

_PREPROCESSING = ("groups", "functions", "function_column", "contract")
_NODE_TABLE = "more node columns, joined by name"
ALIASES_HELP = (
    "other names for the nodes: STRING's protein.info or protein.aliases, a table from HGNC, BioMart or "
    "NCBI, or two columns; may be repeated"
)
_CHEAPEST_ONLY = ("he-singh", "he-singh-at-least", "shortest-paths")
_KTREE_METHODS = ("auto", "tree-dp", *_CHEAPEST_ONLY, "bonsai", "colour-coding")


@dataclass(frozen=True, kw_only=True)
class TreeOptions(Options):
    forbid: Names | None = question(
        None, "names", "nodes that the answer must not use: a file, or names and commas", "X"
    )
    edge_cost: str | None = weight(None, "edge column", "an edge column of costs, 0 or more", holds="costs")
    confidence: str | None = weight(
        None,
        "edge column",
        "an edge column of probabilities c (0-1, or 0-1000), or auto for the format's usual one; "
        "an edge costs -ln(c)",
        holds="confidences",
    )
    hub_penalty: float = weight(
        0.0, "number", "add H * ln(number of neighbours) to each node's cost, to avoid hubs", "H"
    )
    node_table: TableSource | None = weight(None, "file", _NODE_TABLE, "FILE")
    aliases: AliasSource | None = question(None, "files", ALIASES_HELP, "FILE")
    method: str = search("auto", "choice", "the algorithm; auto is exact", "M", ("auto",))
    time_limit: float = search(
        30.0, "number", "seconds after which the best tree so far is returned, with its bound", "S"
    )
    alternatives: bool = check(
        False, "switch", "find which nodes are in every optimal answer, and what can replace the others"
    )
    next_best: int = check(5, "whole", "with --alternatives, how many of the next best answers to list", "N")
    induced: bool = answer(False, "switch", "also report and show the other edges among the answer's nodes")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.alternatives and self.method not in (*EXACT_METHODS, "tree-dp"):
            raise InputError(
                f"--alternatives compares optimal answers, which --method {self.method} does not prove. "
                "Leave out --method to use auto."
            )
        if self.hub_penalty > LARGEST_COST:
            raise InputError(f"--hub-penalty is {self.hub_penalty:g}. Give a finite number, such as 0.5.")

    def without_effect(self) -> Iterator[str]:
        """A warning for each option that was given in vain."""
        if self.next_best != TreeOptions.next_best and not self.alternatives:
            yield "--next-best has no effect without --alternatives."


@dataclass(frozen=True, kw_only=True)
class NodeCostOptions(TreeOptions):
    node_cost: str | None = weight(None, "node column", "a node column of costs, 0 or more", holds="costs")
    node_pvalue: str | None = weight(
        None, "node column", "a node column of p-values; a node costs -ln(1 - p)", holds="p-values"
    )


@dataclass(frozen=True, kw_only=True)
class ScoreOptions(TreeOptions):
    score: str | None = weight(
        None, "node column", "a node column of scores to maximise, of either sign", holds="numbers"
    )
    prize: str | None = weight(
        None,
        "node column",
        "a node column of prizes to maximise, 0 or more; a missing one is 0",
        holds="costs",
    )
    pvalue: str | None = weight(
        None,
        "node column",
        "a node column of raw p-values, to be turned into scores; needs --fdr",
        holds="p-values",
    )
    fdr: float | None = weight(
        None, "fraction", "the false discovery rate of the nodes that --pvalue scores above 0", "F"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.pvalue is not None and self.fdr is None:
            raise InputError(
                "--pvalue needs --fdr, the false discovery rate of the nodes that score above 0. "
                "Try --fdr 0.01; a lower rate lets fewer nodes in."
            )
        if self.pvalue is None and self.fdr is not None:
            raise InputError("--fdr applies to --pvalue alone. Name the column of p-values with --pvalue.")

    @property
    def has_scores(self) -> bool:
        return (self.score, self.prize, self.pvalue) != (None, None, None)


@dataclass(frozen=True, kw_only=True)
class RootOptions(TreeOptions):
    root: Names | None = question(
        None,
        "names",
        "nodes that the answer must hold: a name, names and commas, or a file "
        "(default: the selection in Cytoscape, if there is one)",
        "X",
    )
    unrooted: bool = question(False, "switch", "ignore the selection in Cytoscape, or an STP file's roots")


@dataclass(frozen=True, kw_only=True)
class ConnectingOptions(NodeCostOptions):
    """What holds for one list of genes as for a batch of them."""

    root: Names | None = question(
        None, "names", "where a directed tree starts, such as a receptor; otherwise one more terminal", "NAME"
    )
    directed: bool = question(
        False, "switch", "every terminal must be reached from the root, along the edges' directions"
    )
    directed_if: str | None = question(
        None,
        "condition",
        "the edges that have a direction, as in interaction=pd,activates; or all. Implies --directed "
        "(default: as the network's format or columns say)",
        "COL=VALUE",
    )
    method: str = search("auto", "choice", listing(METHODS), "M", METHODS)
    reductions: str | Iterable[str] = search(
        "auto", "rules", f"auto, all, none, or some of these with commas: {', '.join(RULES)}", "RULES"
    )
    permutations: int = check(
        0, "whole", "compare the genes with N random lists of the same degrees, for a p-value", "N"
    )
    seed: int = check(0, "whole", "the seed of those random lists", "N")
    workers: int | None = work(None, "count", "how many processes share the work (default: all cores)", "N")
    scheduler: str | None = work(None, "text", "share the work on this Dask cluster instead", "ADDRESS")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.permutations > MOST_PERMUTATIONS:
            raise InputError(f"--permutations can be {MOST_PERMUTATIONS:,} at most. 999 is usually enough.")
        if self.directed_if is not None:
            object.__setattr__(self, "directed", True)
        if self.directed:
            chosen = [name for name in ("method", "reductions") if getattr(self, name) != "auto"]
            for name in (*chosen, *filter(self._is_given, _PREPROCESSING)):
                raise InputError(
                    f"{flag(name)} applies to undirected trees only. Leave it out, or leave out --directed."
                )

    def without_effect(self) -> Iterator[str]:
        yield from super().without_effect()
        if self.seed and not self.permutations:
            yield "--seed has no effect without --permutations."

    @property
    def rules(self) -> tuple[str, ...] | None:
        """None for those that pay."""
        if isinstance(self.reductions, str):
            return {"auto": None, "all": RULES, "none": ()}[self.reductions]
        return tuple(self.reductions)


@dataclass(frozen=True, kw_only=True)
class SteinerOptions(ConnectingOptions):
    analysis = "steiner"

    terminals: Names | None = question(
        None,
        "names",
        "the genes to connect: names and commas, a list, a table, sets.gmt#NAME, or - for standard input "
        "(default: the selection in Cytoscape)",
        "X",
    )
    cutoff: str | None = question(
        None,
        "cutoff",
        'take the rows of the table that pass, as in "padj<0.05,|log2FoldChange|>1"; a number alone limits '
        "the adjusted p-value",
        "RULES",
    )
    top: int | None = question(None, "count", "take the N best genes of the table", "N")
    rank_by: str | None = question(
        None,
        "node column",
        "the column for --top; COL:low, COL:high or |COL| sets the order (default: p-values)",
    )
    groups: OwnGroups | None = group(
        None, "file", "your own complexes and function groups, whose terminals are joined first", "FILE"
    )
    functions: GeneSets | None = group(
        None, "file", "more function groups, such as a GMT of pathways", "FILE"
    )
    function_column: str | None = group(None, "node column", "a node column of function groups")
    catalogue: GeneSets | None = group(
        None, "file", "known complexes (CORUM, GMT); those that the tree touches are reported", "FILE"
    )
    contract: Iterable[Hashable] | Hashable | None = group(
        None, "names", "the catalogue's complexes to contract: all, or names or ids and commas", "X"
    )
    neighbours: int | None = answer(
        None, "count", "also report and show the nodes that interact with at least N nodes of the tree", "N"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rank_by is not None and self.top is None:
            raise InputError("--rank-by orders the rows for --top. Say how many to take, as in --top 50.")
        if self._is_given("contract") and self.catalogue is None:
            raise InputError(
                "--contract chooses among the complexes of a catalogue. Give one with --catalogue. "
                "Your own --groups are contracted without it."
            )
        for name in filter(self._is_given, _PREPROCESSING):
            if self.alternatives or self.permutations:
                checks = flag("alternatives" if self.alternatives else "permutations")
                raise InputError(
                    f"{checks} compares optimal trees, and {flag(name)} gives up the proof. Leave out one."
                )

    def without_effect(self) -> Iterator[str]:
        yield from super().without_effect()
        if not self.permutations and (self.scheduler is not None or (self.workers or 1) > 1):
            given = flag("workers" if self.workers else "scheduler")
            yield f"{given} has no effect without --permutations: one process finds the tree."

    @property
    def chooses_rows(self) -> bool:
        return self.cutoff is not None or self.top is not None


@dataclass(frozen=True, kw_only=True)
class BatchOptions(ConnectingOptions):
    analysis = "batch"

    sets: GeneSets | None = question(
        None,
        "file",
        "the gene sets, each to be connected by itself: GMT, or a table of sets and genes",
        "FILE",
    )
    time_limit: float = search(30.0, "number", "seconds for each set: its tree and its checks together", "S")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.sets is None:
            raise InputError("The gene sets are missing. Name their file, such as a GMT, with --sets.")

    @property
    def for_one_set(self) -> SteinerOptions:
        return SteinerOptions(**{one.name: getattr(self, one.name) for one in fields(ConnectingOptions)})


@dataclass(frozen=True, kw_only=True)
class ModuleOptions(ScoreOptions, RootOptions):
    analysis = "module"

    count: int = question(1, "count", "find up to N modules that share no node, the best first", "N")


@dataclass(frozen=True, kw_only=True)
class KTreeOptions(ScoreOptions, NodeCostOptions, RootOptions):
    analysis = "ktree"

    k: int | tuple[int, ...] | None = question(
        None, "sizes", "the number of nodes; or several to compare, as in 5-30 or 5,10,20", "K"
    )
    at_least: Mapping[str, int] | None = question(
        None,
        "quotas",
        "hold at least N nodes of a type, as in 2:type=TF; may be repeated",
        "N:COL=VALUE",
    )
    shape: str | None = question(
        None,
        "shape",
        "path, star, a star of paths as in star:2,2,3, or a tree's edges as in a-b,b-c,b-d",
        "SHAPE",
    )
    method: str = search("auto", "choice", listing(_KTREE_METHODS), "M", _KTREE_METHODS)
    epsilon: float = search(0.1, "number", "bonsai's tolerance; a lower one searches longer", "E")
    error_probability: float = search(
        0.001, "fraction", "the chance that colour-coding may miss the best tree", "P"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.shape is not None:
            object.__setattr__(self, "k", len(self.parents()))
        if self.k is None:
            raise InputError("The size of the tree is missing. Give -k 10, say, or -k 5-30 to compare sizes.")
        if not 0 < self.epsilon < math.inf:
            raise InputError(f"--epsilon is {self.epsilon:g}. Give a finite number above 0, such as 0.1.")
        if math.prod(least + 1 for least in (self.at_least or {}).values()) > MOST_QUOTA_STATES:
            raise InputError(
                "--at-least asks for too much: add 1 to each number, and their product may be at most "
                f"{MOST_QUOTA_STATES}. Ask for fewer nodes or fewer types."
            )
        if obstacle := self._obstacle_to_method():
            raise InputError(f"--method {self.method} {obstacle}. Leave out --method to use auto.")

    def parents(self) -> list[int]:
        """The shape, as the parent of each node."""
        assert self.shape is not None
        if isinstance(self.k, tuple):
            raise InputError("A shape has one size, but -k is a range. Give one k, or leave out --shape.")
        return parents_of(self.shape, self.k)

    def _obstacle_to_method(self) -> str | None:
        if self.method in _CHEAPEST_ONLY and self.has_scores:
            return "finds cheap trees, and takes no scores"
        if self.method == "bonsai" and not self.has_scores:
            return "finds heavy trees, and needs --score, --prize or --pvalue"
        if self.shape is not None and self.method not in ("auto", "colour-coding"):
            return "cannot follow a --shape"
        if self.at_least and self.method == "colour-coding":
            return "cannot meet the quotas of --at-least"
        return None


@dataclass(frozen=True, kw_only=True)
class ConservedOptions(Options):
    analysis = "conserved"

    min_support: int | float | None = question(
        None,
        "support",
        "how many networks must hold a pattern: a count, or a share such as 0.5 or 50% "
        "(default: half, and at least 2)",
        "N",
    )
    min_edges: int = question(1, "count", "leave out patterns of fewer edges", "N")
    maximal: bool = question(False, "switch", "only patterns that are part of no other")
    indirect: bool = question(False, "switch", "two proteins also interact if one protein joins them")
    directed: bool | None = question(
        None, "either", "an edge's direction counts (default: if every network is known to have them)"
    )
    orthologs: OrthologSource | None = group(
        None,
        "files",
        "OrthoFinder, OrthoMCL, eggNOG-mapper, HomoloGene, or two columns; may be repeated "
        "(default: equal names are the same node)",
        "FILE",
    )
    ortholog_column: str | None = group(None, "node column", "a node column of groups, in place of a file")
    ortholog_level: str | None = group(None, "text", "eggNOG's taxonomic level, by taxid or name", "LEVEL")
    node_table: TableSource | None = group(None, "file", _NODE_TABLE, "FILE")
    aliases: AliasSource | None = group(None, "files", ALIASES_HELP, "FILE")
    method: str = search("auto", "choice", "the algorithm; auto is mule", "M", ("auto", "mule"))
    time_limit: float = search(30.0, "number", "seconds after which the patterns so far are returned", "S")
    top: int = answer(1000, "limit", "how many patterns to list; 0 for all", "N")
    pattern: int = answer(1, "count", "the pattern to show in full", "ID")
    extract: bool = answer(
        False, "switch", "also find what the networks share of each pattern protein for protein"
    )
    transfer: str | None = answer(
        None, "node column", "suggest this node column's annotations for the orthologs in a pattern"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.ortholog_level is not None and (
            self.orthologs is None or isinstance(self.orthologs, Mapping)
        ):
            raise InputError(
                "--ortholog-level needs eggNOG-mapper's annotations. Give them with --orthologs."
            )
        if 0 < self.top < self.pattern:
            raise InputError(f"--pattern is {self.pattern}, but --top lists only {self.top}. Raise --top.")


QUESTIONS: dict[str, type[Options]] = {
    kind.analysis: kind for kind in (SteinerOptions, KTreeOptions, ModuleOptions, ConservedOptions)
}
"""The analyses whose answers can be painted."""
