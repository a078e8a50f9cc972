"""The options that the analyses of trees share, and those of `module`, which adds only one."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from os import PathLike

from cytomine.analyses.options.fields import Options, answer, check, question, search, weight
from cytomine.errors import InputError
from cytomine.solvers.steiner.names import EXACT_METHODS

LARGEST_COST = 1e100
"""Far above any real cost, and low enough that no sum of costs overflows."""

Names = Iterable[Hashable] | Hashable | PathLike[str]
"""Node keys or names, one of them, a file of names, a table, or several names in one string."""
TableSource = str | PathLike[str] | Iterable[Hashable]
"""A file, or a DataFrame of pandas."""
AliasSource = TableSource | Iterable[TableSource]

NODE_TABLE_HELP = "more node columns, joined by name"
ALIASES_HELP = (
    "other names for the nodes: STRING's protein.info or protein.aliases, a table from HGNC, BioMart or "
    "NCBI, or two columns; may be repeated"
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TreeOptions(Options):
    """What every analysis of trees takes."""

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
    node_table: TableSource | None = weight(None, "file", NODE_TABLE_HELP, "FILE")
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


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NodeCostOptions(TreeOptions):
    """For the analyses that can minimise a cost."""

    node_cost: str | None = weight(None, "node column", "a node column of costs, 0 or more", holds="costs")
    node_pvalue: str | None = weight(
        None, "node column", "a node column of p-values; a node costs -ln(1 - p)", holds="p-values"
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ScoreOptions(TreeOptions):
    """For the analyses that can maximise a score."""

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


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RootOptions(TreeOptions):
    """For the analyses that take roots and no terminals."""

    root: Names | None = question(
        None,
        "names",
        "nodes that the answer must hold: a name, names and commas, or a file "
        "(default: the selection in Cytoscape, if there is one)",
        "X",
    )
    unrooted: bool = question(False, "switch", "ignore the selection in Cytoscape, or an STP file's roots")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ModuleOptions(ScoreOptions, RootOptions):
    """Of `cytomine module`."""

    analysis = "module"

    count: int = question(1, "count", "find up to N modules that share no node, the best first", "N")
