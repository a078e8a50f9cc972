"""The options of `steiner` and `batch`."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from os import PathLike
from typing import Any

from cytomine.analyses.options.fields import answer, check, flag, group, question, search, work
from cytomine.analyses.options.trees import Names, NodeCostOptions
from cytomine.errors import InputError, listing
from cytomine.solvers.steiner.names import METHODS, RULES

MOST_PERMUTATIONS = 100_000

GeneSets = str | PathLike[str] | Mapping[Any, Iterable[Hashable]]
"""A file, or a mapping from each group's name to its genes."""
OwnGroups = str | PathLike[str] | Mapping[str, Mapping[Any, Iterable[Hashable]]]
"""A file, or such mappings under the keys "complex" and "function"."""

_PREPROCESSING = ("groups", "functions", "function_column", "contract")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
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


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SteinerOptions(ConnectingOptions):
    """Of `cytomine steiner`."""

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


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BatchOptions(ConnectingOptions):
    """Of `cytomine batch`."""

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
