"""Read what the options name, and ask the analysis whose options they are.

Each question imports only what it needs, since start-up is most of a small run.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from cytomine.analyses.genes.required import Named
from cytomine.analyses.genes.troubles import warnings_about
from cytomine.analyses.groups.sources import GroupSources
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import (
    ConservedOptions,
    KTreeOptions,
    ModuleOptions,
    SteinerOptions,
    TreeOptions,
)
from cytomine.analyses.study import Study
from cytomine.analyses.values import usual_confidence
from cytomine.inputs.genes import alias_sources, all_with_aliases, as_table, named_genes, with_aliases
from cytomine.network import Network, Table
from cytomine.result import Tree

if TYPE_CHECKING:
    from cytomine.conservation.patterns import Patterns

_Options = TypeVar("_Options", bound=TreeOptions)


def analyse(network: Network, options: TreeOptions, first_k: int | None = None) -> Tree:
    """Of a range of sizes, `first_k` gets its alternatives first; by default the largest does."""
    notes = Notes()
    network, named, table, options = read_inputs(network, options, notes)
    if isinstance(options, SteinerOptions):
        from cytomine.analyses.steiner import connect

        sources = _group_sources(options, network)  # Before the study, whose clock is for the search.
        return connect(Study(network, named, table, options, notes), sources, options)
    if isinstance(options, KTreeOptions):
        from cytomine.analyses.ktree import find_ktree

        return find_ktree(Study(network, named, table, options, notes), options, first_k)
    from cytomine.analyses.module import find_modules

    assert isinstance(options, ModuleOptions)
    return find_modules(Study(network, named, table, options, notes), options)


def read_inputs(
    network: Network, options: _Options, notes: Notes
) -> tuple[Network, Named, Table | None, _Options]:
    """What a `Study` takes: the network has its aliases, and the options have no `--confidence auto`."""
    if options.confidence == "auto":
        options = replace(options, confidence=usual_confidence(network))
    table = as_table(options.node_table)
    named = named_genes(options, network, table)
    notes.pass_on(warnings_about(network))
    return with_aliases(network, options.aliases, notes), named, table, options


def _group_sources(options: SteinerOptions, network: Network) -> GroupSources:
    if all(getattr(options, name) is None for name in GroupSources._fields):
        return GroupSources()
    from cytomine.inputs.groups import as_group_sources

    return as_group_sources(options, network)


def compare(networks: object, options: ConservedOptions) -> Patterns:
    from cytomine.analyses.conserved import find_patterns
    from cytomine.analyses.patterns.collection import gathered
    from cytomine.inputs.conserved import as_networks, as_orthologs, ortholog_files

    notes = Notes()
    orthologs, table = as_orthologs(options), as_table(options.node_table)
    others = (*ortholog_files(options), *alias_sources(options.aliases), options.node_table)
    read = gathered(as_networks(networks, others), notes)
    return find_patterns(all_with_aliases(read, options.aliases, notes), orthologs, table, options, notes)
