"""Find the connected edge sets that several networks share."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from cytomine.analyses.genes.aliased import alias_titles
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import ConservedOptions
from cytomine.analyses.patterns import collection
from cytomine.analyses.patterns.grouping import group_nodes
from cytomine.analyses.patterns.transfer import annotations_of, suggest
from cytomine.conservation.description import has_occurrences
from cytomine.conservation.orthologs import Orthologs
from cytomine.conservation.pattern import Catalogue
from cytomine.conservation.patterns import Patterns
from cytomine.errors import counted
from cytomine.network import Network, Table
from cytomine.solvers.budget import Budget

_MINING_SHARE = 0.8
"""Of the time, if extraction or transfer is to follow."""


def find_patterns(
    networks: Sequence[Network],
    orthologs: Orthologs | None,
    table: Table | None,
    options: ConservedOptions,
    notes: Notes,
) -> Patterns:
    """The networks are those that `collection.gathered` gave."""
    started = time.monotonic()
    support = collection.least_support(options.min_support, len(networks))
    if support == 1:
        notes.warn(
            "At a support of 1, what a single network holds is a pattern too, though it is not conserved. "
            "Give --min-support 2 or more, or 100% for all the networks."
        )
    directed = collection.is_directed(networks, options.directed, notes)
    if table is not None:
        networks = collection.with_table(networks, table, (options.transfer, options.ortholog_column), notes)
    annotations = None if options.transfer is None else annotations_of(networks, options.transfer)
    grouping = group_nodes(networks, orthologs, options.ortholog_column, notes)
    budget = Budget(options.time_limit)

    # numba takes a while to import, so bad input is refused before it is.
    from cytomine.analyses.patterns.cataloguing import catalogue_of, sharing_of
    from cytomine.analyses.patterns.extraction import extract
    from cytomine.analyses.patterns.mining import mine_groups
    from cytomine.analyses.running import running
    from cytomine.solvers.patterns.solve import warm_up

    with running(warm_up, budget):
        share = _MINING_SHARE if options.extract or annotations else 1.0
        mining = mine_groups(grouping, support, directed, options, budget.share(share), notes)
        cause: Literal["interrupt", "time limit"] = "interrupt" if budget.interrupted else "time limit"
        catalogue = catalogue_of(grouping, mining, directed, options.indirect)
        suggestions = None if annotations is None else suggest(catalogue, annotations, budget, notes)
        if options.extract:
            catalogue.extractions.update(extract(catalogue, budget))
            _warn_of_open_extractions(catalogue, budget, notes)
    catalogue = replace(catalogue, is_hurried=budget.interrupted)
    shown = _shown(options.pattern, len(catalogue), notes)
    _warn_of_missing_occurrences(catalogue, shown, notes)
    return Patterns(
        _catalogue=catalogue,
        method="mule",
        parameters=options.to_dict()
        | {"min_support": support, "directed": directed, "aliases": alias_titles(networks)}
        | {"orthologs": orthologs and orthologs.title, "node_table": table and table.title},
        min_support=support,
        pattern_count=mining.mined.pattern_count,
        ending=None if mining.mined.is_finished else cause,
        suggested_support=mining.mined.finished_support,
        shown=shown,
        sharing=sharing_of(mining, networks),
        _transfers=suggestions,
        seconds=time.monotonic() - started,
        interrupted=budget.interrupted,
        warnings=tuple(notes.warnings),
    )


def _shown(wanted: int, listed: int, notes: Notes) -> int | None:
    if wanted > listed > 0:
        notes.warn(f"There is no pattern {wanted:,}: the list ends at {listed:,}. Pattern 1 is shown.")
        return 1
    return wanted if listed else None


def _warn_of_missing_occurrences(catalogue: Catalogue, shown: int | None, notes: Notes) -> None:
    if shown is None or not catalogue.is_contracted:
        return
    extra = shown > catalogue.detailed_rows and has_occurrences(catalogue, shown - 1, shown)
    if missing := len(catalogue) - catalogue.detailed_rows - extra:
        cause = "the run was interrupted" if catalogue.is_hurried else "they would be too many"
        notes.warn(
            f"The JSON leaves out the proteins behind {missing:,} of {counted(len(catalogue), 'pattern')}, "
            f"as {cause}. In Python, `occurrence` gives them; and so does --pattern, for any but a giant one."
        )


def _warn_of_open_extractions(catalogue: Catalogue, budget: Budget, notes: Notes) -> None:
    finished = sum(extraction.complete for extraction in catalogue.extractions.values())
    if not (unfinished := len(catalogue) - finished):
        return
    text = f"The extraction of {unfinished:,} of {counted(len(catalogue), 'pattern')} is unfinished"
    if untouched := len(catalogue) - len(catalogue.extractions):
        text += f", and has nothing for {untouched:,}"
    text += "." if untouched == unfinished else ". What it lists is shared, but more may be."
    remedy = (
        "A longer --time-limit or a lower --top gives each more time, though patterns with many paralogs "
        "can stay out of reach."
    )
    notes.warn(f"{text} {'The run was interrupted.' if budget.interrupted else remedy}")
