"""Contract, mine and rank, and say what the list lacks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.analyses.notes import Notes
from cytomine.analyses.options import ConservedOptions
from cytomine.conservation.groups import Grouping, Membership
from cytomine.conservation.links import arcs_of
from cytomine.errors import InputError, counted
from cytomine.progress import Pace
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.patterns.contraction import Collection, Contracted, TooLarge, contract
from cytomine.solvers.patterns.found import blank
from cytomine.solvers.patterns.ranking import Ranking, rank
from cytomine.solvers.patterns.search import Wanted
from cytomine.solvers.patterns.solve import Mined, mine

_SEARCH_SHARE = 0.95
"""The rest of the time is for the ranking."""


class Mining(NamedTuple):
    mined: Mined
    ranking: Ranking
    pairs: NDArray[np.int32]
    """The two groups of each frequent edge."""
    bit_of_network: NDArray[np.intp]


def mine_groups(
    grouping: Grouping, support: int, directed: bool, options: ConservedOptions, budget: Budget, notes: Notes
) -> Mining:
    # In the order of their titles, so that rounding, and with it the rank of equals, does not depend on
    # the order in which they were given.
    count = len(grouping.memberships)
    order = sorted(range(count), key=lambda place: grouping.memberships[place].network.title)
    whole = as_one_graph([grouping.memberships[place] for place in order], len(grouping.names), directed)
    pace = Pace()
    try:
        contracted = contract(
            whole,
            support,
            options.indirect,
            budget,
            lambda done: pace.report(f"compared {done:.0%} of the nodes."),
        )
    except TooLarge as limit:
        remedy = "Raise --min-support" if support < count else "Use smaller networks"
        remedy += ", or leave out --indirect." if options.indirect else "."
        raise InputError(f"At a support of {support:,}, {limit}. {remedy}") from None
    except OutOfTime:
        remedy = "" if budget.interrupted else " Raise --time-limit."
        notes.warn(f"The list is empty only because the run stopped before the search began.{remedy}")
        nothing = blank(0, 0, count)
        ranking = Ranking(nothing, np.zeros(0, np.int32), True)
        return Mining(Mined(nothing, 0, False), ranking, np.zeros((0, 2), np.int32), np.argsort(order))
    del whole
    mined = mine(
        contracted,
        Wanted(support, count, min(options.min_edges, len(contracted.u) + 1), options.maximal),
        budget.share(_SEARCH_SHARE),
        lambda found: pace.report(f"{counted(found, 'pattern')} so far. Ctrl-C keeps them."),
    )
    ranking = rank(mined.kept, contracted, options.top or mined.kept.rows, budget)
    if not mined.is_finished:
        notes.warn(_incomplete(mined, support, count, options, budget))
    elif not mined.pattern_count:
        notes.warn(_why_none(contracted, support, options))
    if mined.kept.rows < mined.pattern_count:
        notes.warn(
            f"To bound the memory, only {mined.kept.rows:,} of the {mined.pattern_count:,} patterns were "
            "kept for the list and the sets of networks: the most significant and the most varied."
        )
    if not ranking.is_finished:
        notes.warn("The run stopped while near-copies were being marked, so some of them may lack the mark.")
    pairs = contracted.groups[np.column_stack((contracted.u, contracted.v))]
    return Mining(mined, ranking, pairs, np.argsort(order))


def as_one_graph(members: Sequence[Membership], group_count: int, directed: bool) -> Collection:
    sizes = [member.network.node_count for member in members]
    firsts = np.cumsum([0, *sizes[:-1]]).tolist()
    arcs = [arcs_of(member.network, directed) for member in members]

    def renumbered(parts: Sequence[NDArray[np.int32]]) -> NDArray[np.int32]:
        return np.concatenate(
            [nodes + first for nodes, first in zip(parts, firsts, strict=True)], dtype=np.int32
        )

    return Collection(
        network_count=len(members),
        group_count=group_count,
        directed=directed,
        network_of=np.repeat(np.arange(len(members), dtype=np.int32), sizes),
        tails=renumbered([tails for tails, _ in arcs]),
        heads=renumbered([heads for _, heads in arcs]),
        member_nodes=renumbered([member.nodes for member in members]),
        member_groups=np.concatenate([member.groups for member in members], dtype=np.int32),
    )


def _incomplete(mined: Mined, support: int, networks: int, options: ConservedOptions, budget: Budget) -> str:
    cause = "was interrupted" if budget.interrupted else "stopped at the time limit"
    text = (
        f"The list is incomplete: the search at a support of {support:,} {cause}, after "
        f"{counted(mined.pattern_count, 'pattern')}, and may have missed the most significant. "
    )
    if (finished := mined.finished_support) is None:
        remedy = "Raise --min-support or --time-limit." if support < networks else "Raise --time-limit."
        return text.rstrip() if budget.interrupted else text + remedy
    known = "" if options.maximal else f"Every pattern of {finished:,} or more networks was found. "
    return text + f"{known}--min-support {finished} would finish in this time."


def _why_none(contracted: Contracted, support: int, options: ConservedOptions) -> str:
    best = int(np.flatnonzero(contracted.edges_by_support).max(initial=0))
    if best >= support:
        return (
            f"Every pattern has fewer than {options.min_edges:,} edges. Lower --min-edges or --min-support."
        )
    if best < 2:
        return "No two networks have an edge in common." + " --indirect allows for missing ones." * (
            not options.indirect
        )
    edges = counted(int(contracted.edges_by_support[best]), "edge")
    return f"No edge is in {support:,} networks. With --min-support {best}, the patterns would have {edges}."
