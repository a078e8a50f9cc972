"""Each analysis's options, described once. The command line is derived from these descriptions."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import partial
from itertools import combinations
from os import PathLike
from typing import Any, ClassVar, Literal, NamedTuple

from cytomine.analyses.option_values import Kind, checked
from cytomine.analyses.shapes import parents_of
from cytomine.errors import InputError, listing
from cytomine.solvers.steiner.names import METHODS, RULES

LARGEST_COST = 1e100
"""Far above any real cost, and low enough that no sum of costs overflows."""
MOST_QUOTA_STATES = 64
"""A search keeps a state for each count of each type, from 0 to its quota."""

Group = Literal["the question", "the groups", "the weights", "the search", "the answer"]
Names = Iterable[Hashable] | Hashable | PathLike[str]
"""Node keys or names, one of them, a file of names, or names and commas in one string."""
OrthologSource = str | PathLike[str] | Iterable[str | PathLike[str]] | Mapping[Any, Any]
"""Files or folders, or a mapping from each protein to its group or groups."""
GeneSets = str | PathLike[str] | Mapping[Any, Iterable[Hashable]]
"""A file, or a mapping from each group's name to its genes."""
OwnGroups = str | PathLike[str] | Mapping[str, Mapping[Any, Iterable[Hashable]]]
"""A file, or such mappings under the keys "complex" and "function"."""

_PREPROCESSING = ("groups", "functions", "function_column", "contract")
_NODE_TABLE = "more node columns, joined by name"
_CHEAPEST_ONLY = ("he-singh", "he-singh-at-least", "shortest-paths")
_KTREE_METHODS = ("auto", "tree-dp", *_CHEAPEST_ONLY, "bonsai", "colour-coding")
_EXCLUSIVE = {
    ("edge_cost", "confidence"): "both weigh the edges",
    ("score", "prize", "pvalue", "node_cost", "node_pvalue"): "both weigh the nodes",
    ("root", "unrooted"): "contradict each other",
    ("shape", "at_least"): "cannot be combined",
    ("orthologs", "ortholog_column"): "both give the groups",
    ("functions", "function_column"): "both give function groups",
}


class Description(NamedTuple):
    group: Group
    kind: Kind
    help: str
    placeholder: str = "COL"
    choices: tuple[str, ...] = ()


def _option(group: Group, default: Any, *description: Any) -> Any:
    return field(default=default, metadata={"description": Description(group, *description)})


_question = partial(_option, "the question")
_group = partial(_option, "the groups")
_weight = partial(_option, "the weights")
_search = partial(_option, "the search")
_answer = partial(_option, "the answer")


def flag(name: str) -> str:
    """How an option is spelled on the command line."""
    return "-k" if name == "k" else "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Options:
    """Checks its fields by their descriptions."""

    analysis: ClassVar[str]

    def __post_init__(self) -> None:
        for option in fields(self):
            value, described = getattr(self, option.name), option.metadata["description"]
            if value is None and option.default is None:
                continue
            value = checked(described.kind, flag(option.name), value)
            if described.choices and value not in described.choices:
                raise InputError(
                    f"{flag(option.name)} is {value!r}. Choose from: {listing(described.choices)}."
                )
            object.__setattr__(self, option.name, value)
        for names, reason in _EXCLUSIVE.items():
            for one, other in combinations(filter(self._is_given, names), 2):
                raise InputError(f"{flag(one)} and {flag(other)} {reason}. Give one of them.")

    def to_dict(self) -> dict[str, Any]:
        """The options as JSON can hold them: no limit is null. Names and files are left to the analysis."""
        plain = (
            o.name for o in fields(self) if o.metadata["description"].kind not in ("names", "file", "files")
        )
        values = {name: getattr(self, name) for name in plain}
        return {
            n: None if v == math.inf else list(v) if isinstance(v, tuple) else v for n, v in values.items()
        }

    def _is_given(self, name: str) -> bool:
        value = getattr(self, name, None)
        return value is not None and value is not False


@dataclass(frozen=True, kw_only=True)
class TreeOptions(Options):
    forbid: Names | None = _question(
        None, "names", "nodes that the answer must not use: a file, or names and commas", "X"
    )
    edge_cost: str | None = _weight(None, "edge column", "an edge column of costs, 0 or more")
    confidence: str | None = _weight(
        None, "edge column", "an edge column of probabilities c (0-1, or 0-1000); an edge costs -ln(c)"
    )
    hub_penalty: float = _weight(
        0.0, "number", "add H * ln(number of neighbours) to each node's cost, to avoid hubs", "H"
    )
    node_table: str | PathLike[str] | None = _weight(None, "file", _NODE_TABLE, "FILE")
    method: str = _search("auto", "choice", "the algorithm; auto is exact", "M", ("auto",))
    time_limit: float = _search(
        30.0, "number", "seconds after which the best tree so far is returned, with its bound", "S"
    )
    induced: bool = _answer(False, "switch", "also report and show the other edges among the answer's nodes")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.hub_penalty > LARGEST_COST:
            raise InputError(f"--hub-penalty is {self.hub_penalty:g}. Give a finite number, such as 0.5.")


@dataclass(frozen=True, kw_only=True)
class NodeCostOptions(TreeOptions):
    node_cost: str | None = _weight(None, "node column", "a node column of costs, 0 or more")
    node_pvalue: str | None = _weight(
        None, "node column", "a node column of p-values; a node costs -ln(1 - p)"
    )


@dataclass(frozen=True, kw_only=True)
class ScoreOptions(TreeOptions):
    score: str | None = _weight(None, "node column", "a node column of scores to maximise, of either sign")
    prize: str | None = _weight(
        None, "node column", "a node column of prizes to maximise, 0 or more; a missing one is 0"
    )
    pvalue: str | None = _weight(
        None, "node column", "a node column of raw p-values, to be turned into scores; needs --fdr"
    )
    fdr: float | None = _weight(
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
    root: Names | None = _question(
        None,
        "names",
        "nodes that the answer must hold: a name, names and commas, or a file "
        "(default: the selection in Cytoscape, if there is one)",
        "X",
    )
    unrooted: bool = _question(False, "switch", "ignore the selection in Cytoscape, or an STP file's roots")


@dataclass(frozen=True, kw_only=True)
class SteinerOptions(NodeCostOptions):
    analysis = "steiner"

    terminals: Names | None = _question(
        None,
        "names",
        "the genes to connect: a file, or names and commas (default: the selection in Cytoscape)",
        "X",
    )
    root: Names | None = _question(
        None, "names", "where a directed tree starts, such as a receptor; otherwise one more terminal", "NAME"
    )
    directed: bool = _question(
        False, "switch", "every terminal must be reached from the root, along the edges' directions"
    )
    directed_if: str | None = _question(
        None,
        "condition",
        "the edges that have a direction, as in interaction=pd,activates; or all. Implies --directed "
        "(default: as the network's format or columns say)",
        "COL=VALUE",
    )
    groups: OwnGroups | None = _group(
        None, "file", "your own complexes and function groups, whose terminals are joined first", "FILE"
    )
    functions: GeneSets | None = _group(
        None, "file", "more function groups, such as a GMT of pathways", "FILE"
    )
    function_column: str | None = _group(None, "node column", "a node column of function groups")
    catalogue: GeneSets | None = _group(
        None, "file", "known complexes (CORUM, GMT); those that the tree touches are reported", "FILE"
    )
    contract: Iterable[Hashable] | Hashable | None = _group(
        None, "names", "the catalogue's complexes to contract: all, or names or ids and commas", "X"
    )
    method: str = _search("auto", "choice", listing(METHODS), "M", METHODS)
    reductions: str | Iterable[str] = _search(
        "auto", "rules", f"auto, all, none, or some of these with commas: {', '.join(RULES)}", "RULES"
    )
    neighbours: int | None = _answer(
        None, "count", "also report and show the nodes that interact with at least N nodes of the tree", "N"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self._is_given("contract") and self.catalogue is None:
            raise InputError(
                "--contract chooses among the complexes of a catalogue. Give one with --catalogue. "
                "Your own --groups are contracted without it."
            )
        if self.directed_if is not None:
            object.__setattr__(self, "directed", True)
        if self.directed:
            chosen = [name for name in ("method", "reductions") if getattr(self, name) != "auto"]
            for name in (*chosen, *filter(self._is_given, _PREPROCESSING)):
                raise InputError(
                    f"{flag(name)} applies to undirected trees only. Leave it out, or leave out --directed."
                )

    @property
    def rules(self) -> tuple[str, ...] | None:
        """None for those that pay."""
        if isinstance(self.reductions, str):
            return {"auto": None, "all": RULES, "none": ()}[self.reductions]
        return tuple(self.reductions)


@dataclass(frozen=True, kw_only=True)
class ModuleOptions(ScoreOptions, RootOptions):
    analysis = "module"

    count: int = _question(1, "count", "find up to N modules that share no node, the best first", "N")


@dataclass(frozen=True, kw_only=True)
class KTreeOptions(ScoreOptions, NodeCostOptions, RootOptions):
    analysis = "ktree"

    k: int | tuple[int, ...] | None = _question(
        None, "sizes", "the number of nodes; or several to compare, as in 5-30 or 5,10,20", "K"
    )
    at_least: Mapping[str, int] | None = _question(
        None,
        "quotas",
        "hold at least N nodes of a type, as in 2:type=TF; may be repeated",
        "N:COL=VALUE",
    )
    shape: str | None = _question(
        None,
        "shape",
        "path, star, a star of paths as in star:2,2,3, or a tree's edges as in a-b,b-c,b-d",
        "SHAPE",
    )
    method: str = _search("auto", "choice", listing(_KTREE_METHODS), "M", _KTREE_METHODS)
    epsilon: float = _search(0.1, "number", "bonsai's tolerance; a lower one searches longer", "E")
    error_probability: float = _search(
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

    min_support: int | float | None = _question(
        None,
        "support",
        "how many networks must hold a pattern: a count, or a share such as 0.5 or 50% "
        "(default: half, and at least 2)",
        "N",
    )
    min_edges: int = _question(1, "count", "leave out patterns of fewer edges", "N")
    maximal: bool = _question(False, "switch", "only patterns that are part of no other")
    indirect: bool = _question(False, "switch", "two proteins also interact if one protein joins them")
    directed: bool | None = _question(
        None, "either", "an edge's direction counts (default: if every network is known to have them)"
    )
    orthologs: OrthologSource | None = _group(
        None,
        "files",
        "OrthoFinder, OrthoMCL, eggNOG-mapper, HomoloGene, or two columns; may be repeated "
        "(default: equal names are the same node)",
        "FILE",
    )
    ortholog_column: str | None = _group(None, "node column", "a node column of groups, in place of a file")
    ortholog_level: str | None = _group(None, "text", "eggNOG's taxonomic level, by taxid or name", "LEVEL")
    node_table: str | PathLike[str] | None = _group(None, "file", _NODE_TABLE, "FILE")
    method: str = _search("auto", "choice", "the algorithm; auto is mule", "M", ("auto", "mule"))
    time_limit: float = _search(30.0, "number", "seconds after which the patterns so far are returned", "S")
    top: int = _answer(1000, "limit", "how many patterns to list; 0 for all", "N")
    pattern: int = _answer(1, "count", "the pattern to show in full", "ID")
    extract: bool = _answer(
        False, "switch", "also find what the networks share of each pattern protein for protein"
    )
    transfer: str | None = _answer(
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
