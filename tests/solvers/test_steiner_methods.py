"""The named methods against slow twins, and their guarantees."""

import itertools
import math
import subprocess
import sys

import networkx as nx
import pytest

from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.instance import first_instance
from cytomine.solvers.steiner.named import dreyfus_wagner
from cytomine.solvers.steiner.named.klein_ravi import klein_ravi
from cytomine.solvers.steiner.names import METHODS, RULES, TooManyTerminals
from tests.solvers import naive
from tests.solvers.instances import Countdown, covering, hypercube, same_cost, sparse
from tests.solvers.small_cases import KINDS, drawn, with_optimum

TIE_FREE = [("real", "zero"), ("zero", "real"), ("real", "real")]


def weighted(case):
    graph = nx.Graph()
    graph.add_weighted_edges_from(case.edges)
    return graph


def assert_honest(solution, optimum):
    assert solution.bound <= optimum * (1 + 1e-13) and optimum <= solution.cost * (1 + 1e-13)
    assert solution.is_optimal == (solution.bound == solution.cost)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", ["auto", "dreyfus-wagner"])
def test_exact_methods_equal_brute_force(method, kind):
    for seed in range(60):
        case, optimum = with_optimum(kind, seed)
        solution = case.solved(method=method, rules=[(), None, ("degree-two",), RULES][seed % 4])
        assert solution.is_optimal and solution.cost == same_cost(optimum)


@pytest.mark.parametrize("model", [*TIE_FREE, ("mostly free", "mostly free")])
def test_dreyfus_wagner_improves_on_its_first_tree(model, monkeypatch):
    monkeypatch.setattr(dreyfus_wagner, "whole_tree", lambda p: grow_tree(p, 1 / (1 + p.cost)))
    for seed in range(4):
        case = sparse(seed, model)
        solution = case.solved(method="dreyfus-wagner", rules=())
        assert solution.cost == same_cost(naive.steiner_cost_by_subsets(*case))


def test_dreyfus_wagner_refuses_exactly_what_does_not_fit(monkeypatch):
    with pytest.raises(TooManyTerminals) as refusal:
        hypercube(7).solved(method="dreyfus-wagner", rules=())
    assert (refusal.value.count, refusal.value.most) == (64, 22)
    case, table_bytes = sparse(0, ("real", "real")), 2**4 * 40 * 8
    monkeypatch.setattr(dreyfus_wagner, "MOST_BYTES", table_bytes)
    assert case.solved(method="dreyfus-wagner", rules=()).is_optimal
    monkeypatch.setattr(dreyfus_wagner, "MOST_BYTES", table_bytes - 1)
    with pytest.raises(TooManyTerminals):
        case.solved(method="dreyfus-wagner", rules=())


@pytest.mark.parametrize("method", ["dreyfus-wagner", "klein-ravi"])
@pytest.mark.parametrize("rules", [(), RULES], ids=["none", "all"])
def test_stopping_at_any_moment_gives_a_tree_and_a_valid_bound(method, rules):
    case = covering(3, ("real", "real"), connectors=7, terminals=6)
    solutions = [case.solved(Countdown(looks), method, rules) for looks in range(80)]
    optimum = naive.steiner_cost(*case)
    for solution in solutions:
        assert_honest(solution, optimum)
    assert not solutions[0].is_optimal and solutions[0].ending == "time limit"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", ["klein-ravi", "mehlhorn"])
def test_approximations_keep_their_guarantees(method, kind):
    for seed in range(100):
        case, optimum = with_optimum(kind, seed)
        solution = case.solved(method=method, rules=RULES[seed % 5 :: 5] if seed % 3 == 0 else None)
        assert_honest(solution, optimum)
        assert solution.ending == "method" and bool(solution.removals) == (seed % 3 == 0)
        k = max(2, len(case.terminals))
        if method == "klein-ravi" or kind == "edges":
            ratio = 2 * math.log(k) if method == "klein-ravi" else 2 - 2 / k
            assert solution.cost <= ratio * optimum * (1 + 1e-13)


def test_mehlhorn_misses_a_shared_node_that_klein_ravi_finds():
    """With costs on nodes, the factor 2 does not hold."""
    case = drawn("av bv cv dv ap pb bq qc cr rd", "abcd", v=1.1, p=1, q=1, r=1)
    found = case.solved(method="mehlhorn")
    assert (found.cost, found.is_optimal, case.solved(method="klein-ravi").cost) == (3, False, 1.1)


def test_mehlhorn_equals_networkx():
    for seed in range(30):
        case = (covering if seed % 2 else sparse)(seed, ("real", "zero"))
        expected = nx.approximation.steiner_tree(weighted(case), case.terminals, method="mehlhorn")
        assert case.solved(method="mehlhorn").cost == same_cost(expected.size("weight"))


def slow_klein_ravi(case):
    """Figure 3.4, with two or more trees in each merge and no charge for nodes that are in a tree."""
    graph, trees = weighted(case), [{terminal} for terminal in case.terminals]
    while len(trees) > 1:
        price = case.node_cost | dict.fromkeys(set().union(*trees), 0.0)

        def step(tail, _, edge, price=price):
            return price[tail] + edge["weight"]

        searches, spiders = [nx.multi_source_dijkstra(graph, tree, weight=step) for tree in trees], []
        for centre in graph:
            legs = sorted((far[centre], paths[centre]) for far, paths in searches)
            for size in range(2, len(trees) + 1):
                cost = price[centre] + sum(length for length, _ in legs[:size])
                spiders.append((cost / size, list(itertools.chain(*(path for _, path in legs[:size])))))
        bought = set(min(spiders)[1])
        merged = bought.union(*(tree for tree in trees if tree & bought))
        trees = [merged, *(tree for tree in trees if not tree & bought)]
    return sorted(trees[0])


@pytest.mark.parametrize("model", TIE_FREE)
def test_klein_ravi_buys_what_the_printed_algorithm_buys(model):
    for seed in range(16):
        case = covering(seed, model) if seed % 2 else sparse(seed, model)._replace(terminals=range(0, 40, 5))
        nodes, is_finished = klein_ravi(first_instance(case.graph, case.is_terminal), Budget())
        assert is_finished and nodes.nonzero()[0].tolist() == slow_klein_ravi(case)


_KERNELS_LOADED_LATE = """
from cytomine.solvers.steiner import methods, names
from tests.solvers.instances import loaded_kernels, sparse

runs = [(method, None) for method in names.METHODS[:0:-1]] + [("mehlhorn", (rule,)) for rule in names.RULES]
for method, rules in runs:
    methods.warm_up(method, rules)
    before = loaded_kernels()
    sparse(0, ("real", "zero")).solved(method=method, rules=rules)
    print(loaded_kernels() - before, end=" ")
"""


def test_warming_up_loads_every_kernel(request):
    command = [sys.executable, "-c", _KERNELS_LOADED_LATE]
    run = subprocess.run(command, capture_output=True, text=True, check=True, cwd=request.config.rootpath)
    assert run.stdout.split() == ["0"] * (len(METHODS) - 1 + len(RULES))
