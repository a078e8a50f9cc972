"""The options of `conserved`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

from cytomine.analyses.options.fields import Options, answer, group, question, search
from cytomine.analyses.options.trees import ALIASES_HELP, NODE_TABLE_HELP, AliasSource, TableSource
from cytomine.errors import InputError

OrthologSource = str | PathLike[str] | Iterable[str | PathLike[str]] | Mapping[Any, Any]
"""Files or folders, or a mapping from each protein to its group or groups."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ConservedOptions(Options):
    """Of `cytomine conserved`."""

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
    node_table: TableSource | None = group(None, "file", NODE_TABLE_HELP, "FILE")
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
