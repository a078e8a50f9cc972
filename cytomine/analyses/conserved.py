"""Find the connected edge sets that several networks share."""

import math
import time
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from cytomine.analyses import collection
from cytomine.analyses.extraction import extract
from cytomine.analyses.grouping import group_nodes
from cytomine.analyses.mining import Mining, mine_groups
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import ConservedOptions
from cytomine.analyses.running import running
from cytomine.analyses.transfer import annotations_of, suggest
from cytomine.conservation.groups import Grouping
from cytomine.conservation.links import Linker
from cytomine.conservation.orthologs import Orthologs
from cytomine.conservation.pattern import Catalogue
from cytomine.conservation.patterns import Patterns, Sharing
from cytomine.errors import counted
from cytomine.network import Network, Table
from cytomine.solvers.budget import Budget
from cytomine.solvers.patterns.masks import Words, packed
from cytomine.solvers.patterns.solve import warm_up

MOST_SETS_OF_NETWORKS = 1000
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
    directed = collection.is_directed(networks, options.directed, notes)
    if table is not None:
        networks = collection.with_table(networks, table, (options.transfer, options.ortholog_column), notes)
    annotations = None if options.transfer is None else annotations_of(networks, options.transfer)
    grouping = group_nodes(networks, orthologs, options.ortholog_column, notes)

    budget = Budget(options.time_limit)
    with running(warm_up, budget):
        share = _MINING_SHARE if options.extract or annotations else 1.0
        mining = mine_groups(grouping, support, directed, options, budget.share(share), notes)
        catalogue = _catalogue(grouping, mining, directed, options.indirect)
        suggestions = None if annotations is None else suggest(catalogue, annotations, budget, notes)
        if options.extract:
            catalogue.extractions.update(extract(catalogue, budget))
            _warn_of_open_extractions(catalogue, notes)
    if catalogue.is_contracted and catalogue.detailed_rows < len(catalogue):
        notes.warn(
            f"The JSON gives the proteins behind only the first {catalogue.detailed_rows:,} of the patterns, "
            "as all would be too many. Choose another with --pattern, or use `occurrence` in Python."
        )
    cause: Literal["interrupt", "time limit"] = "interrupt" if budget.interrupted else "time limit"
    return Patterns(
        catalogue=catalogue,
        method="mule",
        parameters=options.to_dict() | {"min_support": support, "directed": directed},
        min_support=support,
        pattern_count=mining.mined.pattern_count,
        ending=None if mining.mined.is_finished else cause,
        suggested_support=mining.mined.finished_support,
        shown=_shown(options.pattern, len(catalogue), notes),
        sharing=_sharing(mining, networks),
        suggestions=suggestions,
        seconds=time.monotonic() - started,
        interrupted=budget.interrupted,
        warnings=tuple(notes.warnings),
    )


def _catalogue(grouping: Grouping, mining: Mining, directed: bool, indirect: bool) -> Catalogue:
    listed = mining.ranking.listed
    is_used = np.zeros(len(mining.pairs), np.bool_)
    is_used[listed.edges] = True
    return Catalogue(
        grouping=grouping,
        linkers=[Linker(member, directed=directed, indirect=indirect) for member in grouping.memberships],
        directed=directed,
        indirect=indirect,
        pairs=mining.pairs[is_used],
        start=listed.start,
        edges=(np.cumsum(is_used, dtype=np.int32) - 1)[listed.sorted_edges()],
        holders=_holders(listed.masks, mining),
        support=listed.support,
        log10_p=listed.log_p / math.log(10),
        log10_adjusted_p=np.minimum(0.0, listed.log_expected) / math.log(10),
        similar_to=mining.ranking.similar_to,
    )


def _holders(masks: Words, mining: Mining) -> NDArray[np.uint8]:
    return packed(masks, mining.bit_of_network)


def _sharing(mining: Mining, networks: Sequence[Network]) -> tuple[Sharing, ...]:
    """The patterns of one set of networks share no node, so their edges add up."""
    kept = mining.mined.kept
    if not kept.rows:
        return ()
    order = np.lexsort(kept.masks.T)
    masks = kept.masks[order]
    first = np.flatnonzero(np.append(True, (masks[1:] != masks[:-1]).any(axis=1)))
    patterns, edges = np.diff(first, append=kept.rows), np.add.reduceat(kept.edge_count[order], first)
    best = np.lexsort((-patterns, -edges))[:MOST_SETS_OF_NETWORKS]
    titles = np.array([network.title for network in networks], object)
    holders = np.unpackbits(_holders(masks[first[best]], mining), axis=1, count=len(networks)).view(np.bool_)
    return tuple(
        Sharing(tuple(titles[held]), int(patterns[row]), int(edges[row]))
        for row, held in zip(best, holders, strict=True)
    )


def _shown(wanted: int, listed: int, notes: Notes) -> int | None:
    if wanted > listed > 0:
        notes.warn(f"There is no pattern {wanted:,}: the list ends at {listed:,}. Pattern 1 is shown.")
        return 1
    return wanted if listed else None


def _warn_of_open_extractions(catalogue: Catalogue, notes: Notes) -> None:
    finished = sum(extraction.complete for extraction in catalogue.extractions.values())
    if unfinished := len(catalogue) - finished:
        notes.warn(
            f"The extraction of {unfinished:,} of {counted(len(catalogue), 'pattern')} is unfinished: "
            "what it lists is shared, but more may be. A longer --time-limit or a lower --top gives each "
            "more time, though patterns with many paralogs can stay out of reach."
        )
