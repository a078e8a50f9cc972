"""Lower bounds on what it costs to complete a partial tree, from dual ascents with different roots.

A partial tree joins a set of terminals to a node. The rest joins that node and the other terminals,
so it enters every cut that holds one of those, and also pays the reduced costs from the root to the node.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent, new_ledger
from cytomine.solvers.arborescence.problem import new_problem
from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.bits import Words, has_bit
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import subroutine
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.steiner.hard.subsets.space import Space

_MOST_GUIDES = 8
MOST_ENTRIES = 20_000_000
"""Of `depth`, for all guides together."""


class Guides(NamedTuple):
    """The first index is the guide. Terminals are given by rank."""

    root: Ints
    allowance: Floats
    """For a node: the ceiling, less the bound and the reduced distance from the root."""
    depth: Floats
    """For a node and a terminal: the sum over the terminal's cuts that leave the node outside."""
    nearest: Ints
    """For a terminal: all terminals, in the order in which its cuts take them in."""


def new_guides(space: Space, graph: Graph, budget: Budget) -> Guides:
    count, terminals = graph.node_count, space.terminals
    problem = new_problem(*graph.both_ways(), space.rank >= 0, int(terminals[0]))
    wanted = min(_MOST_GUIDES, len(terminals), MOST_ENTRIES // (count * len(terminals)))
    guides = Guides(
        np.empty(wanted, np.int32),
        np.empty((wanted, count)),
        np.empty((wanted, count, len(terminals))),
        np.empty((wanted, len(terminals), len(terminals)), np.int32),
    )
    for guide in range(wanted):
        # A guide is no use to a set that holds its root, so the roots lie far apart.
        far = distances(problem.out_of, problem.cost, terminals[guides.root[:guide]])[terminals]
        far[guides.root[:guide]] = -1
        guides.root[guide] = far.argmax()
        root, ledger = int(terminals[guides.root[guide]]), new_ledger(space.rank, len(terminals))
        is_target = (space.rank >= 0) & (np.arange(count) != root)
        dual = dual_ascent(problem._replace(root=root, is_terminal=is_target), budget, ledger=ledger)
        budget.check()
        reach = distances(problem.out_of, dual.reduced, np.array([root], np.int32))
        guides.allowance[guide] = space.ceiling - dual.bound - reach
        np.minimum(ledger.depth, ledger.radius, out=guides.depth[guide])
        guides.nearest[guide] = np.argsort(guides.depth[guide][terminals].T, kind="stable")
    return guides


@subroutine
def own_radii(space: Space, guides: Guides, guide: int, mask: Words, members: Ints, radii: Floats) -> None:
    """For each member of a set, the sum over its cuts that hold no terminal from outside the set."""
    for at in range(len(members)):
        place = 0
        while has_bit(mask, guides.nearest[guide, members[at], place]):
            place += 1
        outsider = space.terminals[guides.nearest[guide, members[at], place]]
        radii[at] = guides.depth[guide, outsider, members[at]]


@subroutine
def affordable(guides: Guides, guide: int, members: Ints, radii: Floats, node: int) -> float:
    """The most that a partial tree at this node may cost. The rest is spared the set's own cuts."""
    most: float = guides.allowance[guide, node]
    for at in range(len(members)):
        most += min(radii[at], guides.depth[guide, node, members[at]])
    return most
