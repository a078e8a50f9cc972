"""Each reduction rule against brute force."""

import numpy as np
import pytest

from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.instance import first_instance
from cytomine.solvers.steiner.names import RULES
from cytomine.solvers.steiner.reductions.apply import reduce_thoroughly
from cytomine.solvers.steiner.standing import _cost_step
from tests.solvers import naive
from tests.solvers.instances import Case, any_graph, same_cost, sparse

KINDS = [("whole", "zero"), ("zero", "whole"), ("tenths", "tenths"), ("real", "real")]


@pytest.mark.parametrize("model", KINDS, ids="/".join)
@pytest.mark.parametrize("rules", [(), ("degree-two",), RULES], ids=len)
def test_the_tree_is_recovered_from_the_reduced_instance(model, rules):
    for seed in range(60):
        case = any_graph(seed, model)
        assert case.solved(rules=rules).cost == same_cost(naive.steiner_cost(*case))


def test_the_tally_adds_up_to_the_shrinkage():
    for seed in range(20):
        case = sparse(seed, ("real", "real"))
        first = first_instance(case.graph, case.is_terminal)
        small = reduce_thoroughly(first, Budget(), RULES)
        assert tuple(removal.rule for removal in small.removals) == RULES
        sizes = [np.array([i.node_count, len(i.u), i.is_terminal.sum()]) for i in (first, small)]
        assert np.sum([r[1:] for r in small.removals], axis=0).tolist() == (sizes[0] - sizes[1]).tolist()


def test_sums_of_tenths_keep_the_cost_step():
    case = Case([(0, 1, 0.1), (1, 2, 0.2)], dict.fromkeys(range(3), 0.0), [0, 2])
    small = reduce_thoroughly(first_instance(case.graph, case.is_terminal), Budget(), ("degree-two",))
    assert _cost_step(small) == 0.3
