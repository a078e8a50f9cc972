import math

import numpy as np
import pytest

from cytomine.solvers.alternatives.examine import examine
from cytomine.solvers.alternatives.swaps import Swaps
from cytomine.solvers.budget import Budget
from tests.solvers.all_answers import KINDS, ktree, spanned, steiner
from tests.solvers.instances import Countdown

PLAIN = [
    ("zero", "unit"),
    ("whole", "whole"),
    ("tenths", "zero"),
    ("tenths", "tenths"),
    ("real", "real"),
    ("zero", "whole"),
    ("mostly free", "mostly free"),
    ("thousands", "zero"),
    ("tiny", "tiny"),
    ("huge", "huge"),
]
"""Costs of which any two sums are either equal but for rounding, or far apart."""
SPREAD = [("twelve orders", "twelve orders"), ("zero", "p-values"), ("two scales", "zero")]
NEXT_COUNT = 4


def cases(kind, models, seeds):
    made = (kind(seed, models[seed % len(models)]) for seed in seeds)
    return [case for case in made if case is not None]


def tolerance(case):
    graph, best = case.space.graph, case.best
    size = np.abs(graph.node_cost[best.nodes]).sum() + graph.edge_cost[best.edges].sum()
    return 1e-9 * size - 2e-12 * graph.node_cost[graph.node_cost < 0].sum()


def least(case, is_fit):
    return min((cost for nodes, cost in case.costs.items() if is_fit(nodes)), default=math.inf)


def check_rival(case, rival):
    nodes, near = frozenset(rival.tree.nodes.tolist()), tolerance(case)
    assert rival.cost == case.space.graph.cost_of(rival.tree)
    assert rival.cost == pytest.approx(case.costs[nodes], rel=1e-13, abs=near)
    assert rival.loss == pytest.approx(rival.cost - case.best.cost, rel=1e-13, abs=1.01 * near)
    return nodes


def check_soundness(case, examination, margin):
    """What is claimed holds, however early the examination was stopped. `margin` is in tolerances."""
    optimum, near, chosen = case.best.cost, tolerance(case), frozenset(case.best.nodes.tolist())
    assert [one.node for one in examination.omissions] == [
        node for node in sorted(chosen) if not case.space.is_required[node]
    ]
    for node, is_essential, rival, least_loss, stand_ins in examination.omissions:
        loss = least(case, {node}.isdisjoint) - optimum
        assert is_essential is None or (
            loss > (1 - margin) * near if is_essential else loss <= (1 + margin) * near
        )
        assert least_loss <= loss * (1 + 1e-13) + 2 * near
        assert rival is None or node not in check_rival(case, rival)
        if stand_ins is None:
            continue
        assert least_loss == (rival.loss if rival else math.inf) == pytest.approx(loss, abs=2 * near)
        swapped = {
            new: case.costs.get(chosen ^ {node, new}, math.inf) - optimum for new in stand_ins.tolist()
        }
        assert all(one <= loss * (1 + 3e-12) + 3 * near for one in swapped.values())
        if case.costs.get(chosen - {node}, math.inf) > optimum + loss + 3 * near:
            assert set(swapped) >= {
                min(nodes - chosen)
                for nodes, cost in case.costs.items()
                if chosen - nodes == {node}
                and len(nodes) == len(chosen)
                and cost - optimum <= loss + near / 2
            }
    listed = [chosen]
    for rival in examination.next_best:
        due = least(case, lambda nodes: not any(earlier <= nodes for earlier in listed))
        nodes = check_rival(case, rival)
        assert not any(earlier <= nodes for earlier in listed)
        assert rival.cost == pytest.approx(due, rel=1e-13, abs=3 * near)
        listed.append(nodes)
    if examination.is_finished:
        assert all(
            one.is_essential is not None and one.stand_ins is not None for one in examination.omissions
        )
        is_left = least(case, lambda nodes: not any(earlier <= nodes for earlier in listed)) < math.inf
        assert len(examination.next_best) == NEXT_COUNT or not is_left


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_verdicts_losses_stand_ins_and_next_best_answers_equal_brute_force(kind):
    verdicts = []
    for case in cases(kind, PLAIN + SPREAD, range(150)):
        examination = examine(case.space, case.best, NEXT_COUNT, Budget())
        assert examination.is_finished
        check_soundness(case, examination, margin=0.5)
        verdicts += [(one.is_essential, len(one.stand_ins) > 0) for one in examination.omissions]
    assert set(verdicts) >= {(True, False), (False, True)}


class Counted(Countdown):
    """Its shares count too."""

    def at_most(self, seconds):
        return self


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_what_is_not_decided_in_time_is_marked_and_the_rest_holds(kind):
    verdicts = set()
    for at, case in enumerate(cases(kind, PLAIN, range(60))):
        examination = examine(case.space, case.best, NEXT_COUNT, Counted(1 + 7 * at % 50))
        check_soundness(case, examination, margin=0.5)
        verdicts |= {one.is_essential for one in examination.omissions}
    assert verdicts >= {None, True}


def test_nothing_is_decided_about_an_answer_without_a_proof():
    case = next(
        case for case in cases(steiner, PLAIN, range(50)) if not case.space.is_required[case.best.nodes].all()
    )
    examination = examine(case.space, case.best._replace(is_optimal=False), NEXT_COUNT, Budget())
    assert {one.is_essential for one in examination.omissions} == {None}
    assert not examination.is_finished and not examination.next_best


def test_every_swap_costs_what_its_spanning_tree_does():
    compared = 0
    for case in cases(ktree, PLAIN, range(120)):
        graph, chosen = case.space.graph, frozenset(case.best.nodes.tolist())
        swaps, costs = Swaps(graph, case.best, case.space.is_allowed), spanned(graph, bool)
        for node in sorted(chosen) * (len(chosen) > 1):
            new = {
                min(nodes - chosen): cost
                for nodes, cost in costs.items()
                if len(nodes) == len(chosen) and chosen - nodes == {node}
            }
            found = dict(zip(*(column.tolist() for column in swaps.costs(node)), strict=True))
            assert found == pytest.approx(new, rel=1e-12, abs=tolerance(case))
            compared += len(new)
    assert compared > 200
