"""Join random lists as the real one was joined. Arrays only, so workers can use it."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cytomine.analyses.chance.strata import Degrees, DegreeStrata, Freedom
from cytomine.analyses.connecting import Connector
from cytomine.analyses.workers.crew import Crew, Failure
from cytomine.errors import CytomineError
from cytomine.progress import Pace, log
from cytomine.solvers.arrays import ROUNDING, Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph, Solution, Subtree

_LEAST_TURNS = 10
"""One list may take the time left divided by this, so that a hard one leaves time for the others."""
_LONG = 5.0
"""After these seconds, a single list shows signs of life."""


class Comparison(NamedTuple):
    """The real list against the first random ones, with none left out between."""

    asked: int
    cost: float
    random_costs: Floats
    as_good: int
    unproven: int
    in_doubt: int
    """How many count as good only for want of a proof."""
    connectors: Ints
    """Of the real tree."""
    uses: Ints
    """For each, how many random lists it connects."""
    draws: Ints
    """For each, how many random lists hold it."""
    freedom: Freedom
    is_interrupted: bool
    failure: str | None
    """Why the next list could not be solved, unless time ran out."""


class Chance:
    """Built once for a network, it tests any number of lists."""

    def __init__(self, connector: Connector, degrees: Degrees, is_root: Mask | None = None) -> None:
        """Every random list has the real one's roots."""
        # Exact methods agree on the cost, and the default has room for any list.
        self.connector = replace(connector, method="auto", rules=None) if connector.is_exact else connector
        self._is_root = np.zeros(len(degrees), np.bool_) if is_root is None else is_root.copy()
        if connector.root is not None:
            self._is_root[connector.root] = True
        self.strata = DegreeStrata(degrees, np.where(self._is_root, -1, connector.parts()))

    def random_list(self, is_terminal: Mask, seed: int, number: int) -> Mask:
        drawn = self.strata.draw(indices(is_terminal & ~self._is_root), seed, number)
        return mask_of(drawn, len(is_terminal)) | (is_terminal & self._is_root)

    def compare(
        self,
        is_terminal: Mask,
        real: Solution,
        permutations: int,
        seed: int,
        budget: Budget,
        crew: Crew,
        report: Callable[[int], None] = lambda done: None,
    ) -> Comparison:
        """`real` is the connector's tree over the terminals. `report` hears how many lists are done."""
        connectors = real.nodes[~is_terminal[real.nodes]]
        cost = _joining_cost(self.connector.graph, real, is_terminal)
        turn = budget.seconds_left / min(permutations + 1, _LEAST_TURNS)
        question = _Question(self, is_terminal, connectors, cost + ROUNDING * real.cost, seed, turn)
        tally = _Tally(len(connectors))
        try:
            budget.check()
            budget.load(self.connector.warm_up)  # Here, so that the workers find it compiled.
            with closing(crew.run(_try_list, question, range(permutations), budget)) as trials:
                for number, trial in trials:
                    tally.add(number, trial)
                    if tally.failure is not None:
                        break
                    report(len(tally.costs))
        except OutOfTime:
            pass
        except CytomineError as error:  # A cluster that goes away must not take the tree with it.
            tally.failure = str(error)
        return Comparison(
            asked=permutations,
            cost=cost,
            random_costs=np.array(tally.costs),
            as_good=tally.as_good,
            unproven=tally.unproven,
            in_doubt=tally.in_doubt,
            connectors=connectors,
            uses=tally.uses,
            draws=tally.draws,
            freedom=self.strata.freedom(indices(is_terminal & ~self._is_root)),
            is_interrupted=budget.interrupted,
            failure=tally.failure,
        )


class _Question(NamedTuple):
    chance: Chance
    is_terminal: Mask
    connectors: Ints
    ceiling: float
    """The real list's cost, with room for rounding."""
    seed: int
    seconds: float


class _Trial(NamedTuple):
    cost: float
    is_finished: bool
    is_as_good: bool
    may_be_as_good: bool
    is_used: Mask
    is_drawn: Mask
    """Both for each connector of the real tree."""


def _try_list(question: _Question, number: int, budget: Budget) -> _Trial:
    def tell(cost: float, bound: float) -> None:
        if (seconds := pace.due()) > _LONG:
            log.info("Random list %d is a hard one: %.0f s so far.", number + 1, seconds)

    connector, watched = question.chance.connector, question.connectors
    budget.load(connector.warm_up)
    pace = Pace()
    is_listed = question.chance.random_list(question.is_terminal, question.seed, number)
    found = connector.solve(is_listed, budget.at_most(question.seconds), tell)
    cost = _joining_cost(connector.graph, found, is_listed)
    least = cost if found.is_finished else cost - (found.cost - found.bound)
    ceiling = question.ceiling + ROUNDING * found.cost
    is_used = np.isin(watched, found.nodes) & ~is_listed[watched]
    return _Trial(cost, found.is_finished, cost <= ceiling, least <= ceiling, is_used, is_listed[watched])


def _joining_cost(graph: Graph, tree: Solution, is_listed: Mask) -> float:
    """The listed nodes' own costs say nothing of how close they lie."""
    return graph.cost_of(Subtree(tree.nodes[~is_listed[tree.nodes]], tree.edges))


class _Tally:
    """Counts lists in the order drawn. The quick ones are no fair sample, so they wait for the slow."""

    def __init__(self, connector_count: int) -> None:
        self.costs: list[float] = []
        self.as_good = self.unproven = self.in_doubt = 0
        self.uses, self.draws = np.zeros((2, connector_count), np.int32)
        self.failure: str | None = None
        self._waiting: dict[int, _Trial | Failure] = {}

    def add(self, number: int, ended: _Trial | Failure) -> None:
        self._waiting[number] = ended
        while (trial := self._waiting.pop(len(self.costs), None)) is not None:
            if isinstance(trial, Failure):
                self.failure = trial.message
                return
            self.costs.append(trial.cost)
            self.as_good += trial.may_be_as_good
            self.in_doubt += trial.may_be_as_good and not trial.is_as_good
            self.unproven += not trial.is_finished
            self.uses += trial.is_used
            self.draws += trial.is_drawn
