"""From the solver's arrays to the catalogue of patterns, and the table of which networks share what."""

import math
from collections.abc import Sequence

import numpy as np

from cytomine.analyses.patterns.mining import Mining
from cytomine.conservation.groups import Grouping
from cytomine.conservation.links import Linker
from cytomine.conservation.pattern import Catalogue
from cytomine.conservation.patterns import Sharing
from cytomine.network import Network
from cytomine.solvers.arrays import mask_of
from cytomine.solvers.patterns.masks import packed

MOST_SETS_OF_NETWORKS = 1000


def catalogue_of(grouping: Grouping, mining: Mining, directed: bool, indirect: bool) -> Catalogue:
    listed = mining.ranking.listed
    is_used = mask_of(listed.edges, len(mining.pairs))
    return Catalogue(
        grouping=grouping,
        linkers=[Linker(member, directed=directed, indirect=indirect) for member in grouping.memberships],
        directed=directed,
        indirect=indirect,
        pairs=mining.pairs[is_used],
        start=listed.start,
        edges=(np.cumsum(is_used, dtype=np.int32) - 1)[listed.sorted_edges()],
        holders=packed(listed.masks, mining.bit_of_network),
        support=listed.support,
        log10_p=listed.log_p / math.log(10),
        log10_adjusted_p=np.minimum(0.0, listed.log_expected) / math.log(10),
        similar_to=mining.ranking.similar_to,
    )


def sharing_of(mining: Mining, networks: Sequence[Network]) -> tuple[Sharing, ...]:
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
    holders = np.unpackbits(
        packed(masks[first[best]], mining.bit_of_network), axis=1, count=len(networks)
    ).view(np.bool_)
    return tuple(
        Sharing(tuple(titles[held]), int(patterns[row]), int(edges[row]))
        for row, held in zip(best, holders, strict=True)
    )
