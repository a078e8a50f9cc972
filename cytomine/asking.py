"""Read what the options name, and ask the analysis whose options they are."""

from __future__ import annotations

from dataclasses import replace

from cytomine.analyses.genes.troubles import warnings_about
from cytomine.analyses.module import find_modules
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import (
    ConservedOptions,
    KTreeOptions,
    ModuleOptions,
    SteinerOptions,
    TreeOptions,
)
from cytomine.analyses.patterns.collection import gathered
from cytomine.analyses.steiner import connect
from cytomine.analyses.study import Study
from cytomine.analyses.values import usual_confidence
from cytomine.conservation.patterns import Patterns
from cytomine.inputs.genes import alias_sources, all_with_aliases, as_table, named_genes, with_aliases
from cytomine.inputs.groups import as_group_sources
from cytomine.inputs.networks import as_networks, as_orthologs, ortholog_files
from cytomine.network import Network
from cytomine.result import Tree


def analyse(network: Network, options: TreeOptions, first_k: int | None = None) -> Tree:
    """Of a range of sizes, `first_k` gets its alternatives first; by default the largest does."""
    if options.confidence == "auto":
        options = replace(options, confidence=usual_confidence(network))
    table, notes = as_table(options.node_table), Notes()
    named = named_genes(options, network, table)
    notes.pass_on(warnings_about(network))
    network = with_aliases(network, options.aliases, notes)
    if isinstance(options, SteinerOptions):
        sources = as_group_sources(options, network)  # Before the study, whose clock is for the search.
        return connect(Study(network, named, table, options, notes), sources, options)
    if isinstance(options, KTreeOptions):
        from cytomine.analyses.ktree import find_ktree  # The other analyses are spared the import.

        return find_ktree(Study(network, named, table, options, notes), options, first_k)
    assert isinstance(options, ModuleOptions)
    return find_modules(Study(network, named, table, options, notes), options)


def compare(networks: object, options: ConservedOptions) -> Patterns:
    from cytomine.analyses.conserved import find_patterns  # Trees are spared the import.

    notes = Notes()
    orthologs, table = as_orthologs(options), as_table(options.node_table)
    others = (*ortholog_files(options), *alias_sources(options.aliases), options.node_table)
    read = gathered(as_networks(networks, others), notes)
    return find_patterns(all_with_aliases(read, options.aliases, notes), orthologs, table, options, notes)
