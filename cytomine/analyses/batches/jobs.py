"""All the work on one set: its tree, its alternatives and its permutations. Arrays only, for workers."""

import time
from typing import NamedTuple

from cytomine.analyses.batches.outcomes import Outcome, pack
from cytomine.analyses.chance.comparison import Chance
from cytomine.analyses.connecting import Connector, time_for_alternatives
from cytomine.analyses.workers.crew import Crew
from cytomine.solvers.arrays import Ints, mask_of
from cytomine.solvers.budget import Budget


class Work(NamedTuple):
    """What is the same for every set."""

    connector: Connector
    time_limit: float
    next_best: int | None
    """None for no alternatives."""
    chance: Chance | None
    permutations: int
    seed: int
    crew: Crew
    """For the random lists of one set."""


def work_on(work: Work, terminals: Ints, whole: Budget) -> bytes:
    """The packed outcome."""
    connector = work.connector
    whole.load(connector.warm_up)
    started, budget = time.monotonic(), whole.at_most(work.time_limit)
    is_terminal = mask_of(terminals, connector.graph.node_count)
    solution = connector.solve(is_terminal, budget)
    examination = comparison = None
    if work.next_best is not None:
        from cytomine.solvers.alternatives.examine import examine

        turn = time_for_alternatives(budget, work.permutations)
        examination = examine(connector.space(is_terminal), solution, work.next_best, turn)
    if work.chance:
        comparison = work.chance.compare(
            is_terminal, solution, work.permutations, work.seed, budget, work.crew
        )
    return pack(Outcome(solution, examination, comparison, time.monotonic() - started))
