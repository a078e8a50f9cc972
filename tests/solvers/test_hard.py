"""The searches for hard instances, each alone and from a poor first tree, and then together."""

import itertools
import subprocess
import sys

import numpy as np
import pytest

from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import report_nothing
from cytomine.solvers.steiner.hard import exact, race, settle, stages
from cytomine.solvers.steiner.hard.improving import Improver
from cytomine.solvers.steiner.hard.subsets import partners
from cytomine.solvers.steiner.hard.subsets import search as subsets
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.instance import first_instance, with_components_joined
from tests.solvers import naive
from tests.solvers.instances import MODELS, Countdown, covering, grid, hypercube, same_cost, sparse

every_model = pytest.mark.parametrize("model", MODELS, ids="/".join)
SOME_MODELS = [("unit", "zero"), ("zero", "unit"), ("whole", "whole"), ("real", "real")]


def poor_start(case):
    best = BestTree(with_components_joined(first_instance(case.graph, case.is_terminal)), report_nothing)
    problem = best.instance.rooted()[0]
    best.offer_as_is(grow_tree(problem, np.random.default_rng(0).random(len(problem.cost))))
    best.raise_bound(0.0)
    return best


def optimum_by_table(case):
    """Dreyfus and Wagner's method shares no code with these searches, and is tested against brute force."""
    return case.solved(method="dreyfus-wagner", rules=()).cost


def assert_settles(search, case, optimum):
    best = poor_start(case)
    for _ in search(best, Budget(60)):
        assert best.bound <= optimum * (1 + 1e-13)
    assert best.is_settled and best.total == same_cost(optimum), case
    first = first_instance(case.graph, case.is_terminal)
    assert first.paid + first.cost_of(*first.tree_on(best.nodes)) == same_cost(optimum)


@every_model
@pytest.mark.parametrize("search", [exact.by_subsets, exact.by_branching])
def test_each_search_equals_brute_force(search, model):
    for seed in range(3):
        case = covering(seed, model, connectors=6, terminals=4 + 3 * seed)
        assert_settles(search, case, naive.steiner_cost(*case))
        case = grid(seed, model, 3, 4, 3 + 2 * seed)
        assert_settles(search, case, naive.steiner_cost(*case))


@every_model
def test_the_subset_search_equals_the_full_table_on_larger_graphs(model):
    for seed in range(4):
        for case in (grid(seed, model, terminals=7 + seed), sparse(seed, model)):
            assert_settles(exact.by_subsets, case, optimum_by_table(case))


@pytest.mark.parametrize("model", SOME_MODELS[::3])
def test_sets_of_more_than_one_word(model):
    case = grid(1, model, 3, 60, 70)
    assert_settles(exact.by_subsets, case, case.solved().cost)


def test_most_sets_are_pruned():
    case = grid(0, ("tenths", "zero"), 10, 10, 20)
    best = poor_start(case)
    search = subsets.SubsetSearch(case.graph, case.is_terminal, best.cutoff, best.step, Budget())
    assert sum(search.steps()) > 0 and search.tree is not None
    assert search._store.set_count < 2**19 / 100


def test_pairs_in_small_batches_give_the_same_tree(monkeypatch):
    monkeypatch.setattr(partners, "_PAIRS_PER_CALL", 1)
    case = grid(2, ("unit", "zero"))
    assert_settles(exact.by_subsets, case, optimum_by_table(case))


def test_a_subset_search_that_runs_out_of_memory_proves_nothing(monkeypatch):
    monkeypatch.setattr(subsets, "_MOST_BYTES", 100_000)
    best = poor_start(hypercube(5))
    assert sum(steps for steps, _ in exact.by_subsets(best, Budget())) > 0
    assert not best.is_settled


def test_the_subset_search_leaves_hundreds_of_terminals_to_the_others():
    assert list(exact.by_subsets(poor_start(hypercube(10)), Budget())) == []


def test_an_exploding_subset_search_gives_way():
    turns = exact.by_subsets(poor_start(hypercube(6)), Budget())
    assert any(handicap == race.HANDICAP for _, handicap in itertools.islice(turns, 100))


@pytest.mark.parametrize("model", SOME_MODELS)
def test_windows_lead_from_a_poor_tree_to_the_optimum_without_claiming_a_bound(model):
    case, budget = grid(3, model, 12, 12, 11), Budget()
    best, optimum = poor_start(case), optimum_by_table(case)
    first_bound = best.bound
    improver = Improver(best, lambda part: stages._search_briefly(part, budget, None, 10**7))
    assert best.total > optimum
    for _ in itertools.islice(improver.turns(wanders=True), 200):
        if best.total == same_cost(optimum):
            break
    assert (best.total, best.bound) == (same_cost(optimum), first_bound)


@pytest.fixture
def short_turns(monkeypatch):
    """So that on a small instance every search gets a turn, and cuts set the pace."""

    def shrink_only_the_trivial(best, budget, rules):
        return stages.shrink(best, budget, ()) if best.instance.is_terminal.sum() < 3 else 1

    monkeypatch.setattr(stages, "shrink_thoroughly", shrink_only_the_trivial)
    for module, name in ((settle, "_CUTS_FIRST"), (stages, "_BEFORE_IMPROVING"), (stages, "_BEFORE_CUTS")):
        monkeypatch.setattr(module, name, 1)


@every_model
def test_the_searches_together_are_exact(model, short_turns):
    for case in (covering(7, model), grid(7, model, 4, 4, 7)):
        best = poor_start(case)
        settle.settle(best, Budget(60), None)
        assert best.is_settled and best.total == same_cost(naive.steiner_cost(*case))


def test_stopping_the_searches_at_any_moment_keeps_a_valid_bound():
    case = hypercube(5)
    whole = case.solved()
    assert (whole.cost, whole.is_optimal) == (20, True)
    stopped = [case.solved(Countdown(looks)) for looks in (3, 10, 30, 100, 200, 300)]
    assert all(solution.bound <= 20 <= solution.cost for solution in stopped)
    assert not stopped[3].is_optimal


def test_runs_repeat():
    case = grid(0, ("unit", "zero"), 25, 25, 30)
    assert case.solved().edges.tolist() == case.solved(Budget(1000)).edges.tolist()


_KERNELS_LOADED_LATE = """
from cytomine.solvers.steiner import methods
from cytomine.solvers.steiner.hard import stages
from tests.solvers.instances import Countdown, hypercube, loaded_kernels

methods.warm_up("auto", None)
stages.warm_up(None)
before = loaded_kernels()
hypercube(6).solved(Countdown(3000))
print(loaded_kernels() - before)
"""


def test_warming_up_loads_every_kernel(request):
    command = [sys.executable, "-c", _KERNELS_LOADED_LATE]
    run = subprocess.run(command, capture_output=True, text=True, check=True, cwd=request.config.rootpath)
    assert run.stdout.split() == ["0"]
