"""Examine the best answer, and say what was found in the network's own terms."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cytomine.analyses.study import Study
from cytomine.errors import counted, listing
from cytomine.progress import Pace
from cytomine.result import Tree
from cytomine.solvers.alternatives.verdicts import Examination, Rival, Without
from cytomine.solvers.arrays import Ints
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Solution
from cytomine.trust import Alternatives, Omission

if TYPE_CHECKING:
    from cytomine.solvers.alternatives.space import Space


class Examined(NamedTuple):
    """An answer, the others to its question, and how to make a `Tree` of any."""

    space: "Space"
    best: Solution
    name: Callable[[Solution], Tree]


def alternatives_to(study: Study, answer: Examined, budget: Budget) -> Alternatives:
    examination = _examine(study, answer, budget, "")
    if warning := shortfall(answer.best, examination, budget):
        study.notes.warn(warning)
    return name_alternatives(study, answer.best, examination, answer.name)


def alternatives_to_each(
    study: Study, noun: str, numbers: Sequence[int], answer: Callable[[int], Examined]
) -> dict[int, Alternatives]:
    """For the numbered answers of one run. The first may use half of the time, however many follow."""
    if len(numbers) == 1:
        return {numbers[0]: alternatives_to(study, answer(numbers[0]), study.budget)}
    found: dict[int, Alternatives] = {}
    unproven: list[int] = []
    stopped: list[int] = []
    for at, number in enumerate(numbers):
        one, turn = answer(number), study.budget.share(max(0.5 * (at == 0), 1 / (len(numbers) - at)))
        examination = _examine(study, one, turn, f", {noun} {number}")
        found[number] = name_alternatives(study, one.best, examination, one.name)
        if not examination.is_finished:
            (stopped if one.best.is_optimal else unproven).append(number)
    remedy = _remedy(study.budget)
    if unproven:
        which = f"{noun} {listing(sorted(unproven))}"
        study.notes.warn(f"There is no proof for {which}, so no verdict on the nodes either.{remedy}")
    if stopped:
        which = f"{noun} {listing(sorted(stopped))}"
        study.notes.warn(f"The search for alternatives was stopped early for {which}.{remedy}")
    return found


def _examine(study: Study, answer: Examined, budget: Budget, subject: str) -> Examination:
    from cytomine.solvers.alternatives.examine import examine

    def tell(stage: str) -> None:
        pace.report(f"alternatives{subject}: {stage}. Ctrl-C keeps what is known.")

    pace = Pace()
    return examine(answer.space, answer.best, study.options.next_best, budget, tell)


def name_alternatives(
    study: Study, best: Solution, examination: Examination, name: Callable[[Solution], Tree]
) -> Alternatives:
    def next_tree(rival: Rival) -> Tree:
        cost = rival.cost if rival.loss else best.cost
        tree = name(Solution(*rival.tree, cost, best.cost, is_optimal=not rival.loss))
        return replace(tree, ending="rank" if rival.loss else None, warnings=())

    return Alternatives(
        omissions=dict(_omissions(study, best, examination.omissions)),
        next_best=tuple(map(next_tree, examination.next_best)),
        is_finished=examination.is_finished,
    )


def _omissions(study: Study, best: Solution, found: Sequence[Without]) -> Iterator[tuple[int, Omission]]:
    def in_network(nodes: Ints) -> tuple[int, ...]:
        return tuple(study.simple.nodes[nodes].tolist())

    # All the nodes of a long chain have the same rival, so its changes are worked out once.
    rivals = {id(one.rival): one.rival.tree.nodes for one in found if one.rival}
    added = {key: in_network(np.setdiff1d(nodes, best.nodes)) for key, nodes in rivals.items()}
    dropped = {key: in_network(np.setdiff1d(best.nodes, nodes)) for key, nodes in rivals.items()}
    for one in found:
        node, rival, stand_ins = int(study.simple.nodes[one.node]), one.rival, one.stand_ins
        gone = dropped.get(id(rival), (node,))
        at = gone.index(node)
        if stand_ins is not None:  # A node of few interactions is the more telling.
            stand_ins = stand_ins[np.argsort(study.simple.neighbour_counts[stand_ins], kind="stable")]
        omission = Omission(
            is_essential=one.is_essential,
            loss=rival.loss if rival else math.inf if one.least_loss == math.inf else None,
            least_loss=one.least_loss,
            _network=study.network,
            _added_indices=added.get(id(rival), ()),
            _dropped_indices=gone[:at] + gone[at + 1 :],
            _stand_in_indices=None if stand_ins is None else in_network(stand_ins),
        )
        yield node, omission


def shortfall(best: Solution, examination: Examination, budget: Budget) -> str | None:
    """A warning, if the examination was not finished."""
    if examination.is_finished:
        return None
    remedy = _remedy(budget)
    if not best.is_optimal:
        return f"The answer is not proven optimal, so its essential nodes are undecided.{remedy}"
    verdicts = [one.is_essential for one in examination.omissions]
    if undecided := verdicts.count(None):
        left = f"{undecided:,} of {counted(len(verdicts), 'node')} undecided"
    elif unweighed := sum(one.stand_ins is None for one in examination.omissions):
        left = f"every node decided, but the loss or the stand-ins of {unweighed:,} still open"
    else:
        left = f"every node decided, but only {counted(len(examination.next_best), 'next best answer')}"
    return f"The search for alternatives was stopped with {left}.{remedy}"


def _remedy(budget: Budget) -> str:
    return "" if budget.interrupted else " A longer --time-limit may settle that."
