"""Each analysis's options, described once. The command line and the panel's form are derived from it."""

from cytomine.analyses.options.conserved import ConservedOptions, OrthologSource
from cytomine.analyses.options.fields import Group, Options, flag
from cytomine.analyses.options.ktree import KTreeOptions
from cytomine.analyses.options.steiner import BatchOptions, GeneSets, OwnGroups, SteinerOptions
from cytomine.analyses.options.trees import (
    ALIASES_HELP,
    LARGEST_COST,
    AliasSource,
    ModuleOptions,
    Names,
    NodeCostOptions,
    RootOptions,
    ScoreOptions,
    TableSource,
    TreeOptions,
)

__all__ = [
    "ALIASES_HELP",
    "LARGEST_COST",
    "QUESTIONS",
    "AliasSource",
    "BatchOptions",
    "ConservedOptions",
    "GeneSets",
    "Group",
    "KTreeOptions",
    "ModuleOptions",
    "Names",
    "NodeCostOptions",
    "Options",
    "OrthologSource",
    "OwnGroups",
    "RootOptions",
    "ScoreOptions",
    "SteinerOptions",
    "TableSource",
    "TreeOptions",
    "flag",
]

QUESTIONS: dict[str, type[Options]] = {
    kind.analysis: kind for kind in (SteinerOptions, KTreeOptions, ModuleOptions, ConservedOptions)
}
"""The analyses whose answers can be painted."""
