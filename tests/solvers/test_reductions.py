"""Each reduction rule against brute force, and against the thesis's figures and slips."""

import math
import random

import networkx as nx
import numpy as np
import pytest

from cytomine.solvers.arrays import mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.steiner.instance import first_instance, with_components_joined
from cytomine.solvers.steiner.names import RULES
from cytomine.solvers.steiner.reductions.apply import QUICK, reduce, reduce_thoroughly, rule_named
from cytomine.solvers.steiner.regions import nearest_terminals
from cytomine.solvers.steiner.solve import solve
from cytomine.solvers.steiner.standing import cost_step
from tests.solvers import naive
from tests.solvers.instances import Case, same_cost, sparse
from tests.solvers.small_cases import KINDS, drawn, with_optimum


def first_of(case):
    return first_instance(case.graph, case.is_terminal)


def once(rule, case):
    return rule_named(rule)(first_of(case), Budget())


def size_of(instance):
    return np.array([instance.node_count, len(instance.u), instance.is_terminal.sum()])


def optimum_of(instance):
    edges = list(zip(instance.u.tolist(), instance.v.tolist(), instance.edge_cost.tolist(), strict=True))
    terminals = np.flatnonzero(instance.is_terminal).tolist()
    if not nx.node_connected_component(as_networkx(instance), terminals[0]) >= set(terminals):
        return math.inf
    return instance.paid + naive.steiner_cost(edges, dict(enumerate(instance.node_cost)), terminals)


def as_networkx(instance):
    graph = nx.empty_graph(instance.node_count)
    graph.add_weighted_edges_from(
        zip(instance.u.tolist(), instance.v.tolist(), instance.edge_cost, strict=True)
    )
    return graph


def assert_recovered(first, small, optimum):
    """The best tree of the small instance stands for a best tree of the first."""
    graph = as_networkx(small)
    assert graph.size() == len(small.u) and not nx.number_of_selfloops(graph)
    found = solve(small.graph, small.is_terminal, Budget(), rules=())
    assert small.paid + found.cost == same_cost(optimum)
    tree = first.tree_on(small.first_nodes(mask_of(found.nodes, small.node_count), found.edges))
    assert first.paid + first.cost_of(*tree) == same_cost(optimum)
    parts = first.is_terminal.sum() - with_components_joined(first).is_terminal.sum() + 1
    assert len(tree[1]) == tree[0].sum() - parts


def test_every_name_has_its_rule():
    assert len(set(map(rule_named, RULES))) == len(RULES)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rule", RULES)
def test_each_rule_alone_keeps_the_optimum(rule, kind):
    fired = 0
    for seed in range(100):
        case, optimum = with_optimum(kind, seed)
        joined = with_components_joined(first_of(case))
        small = rule_named(rule)(joined, Budget())
        if len(small.u) < len(joined.u):
            fired += 1
            assert optimum_of(small) == same_cost(optimum), case
    assert fired >= 5


@pytest.mark.parametrize("kind", KINDS)
def test_rules_in_any_order_keep_a_tree_that_can_be_recovered(kind):
    for seed in range(100):
        case, optimum = with_optimum(kind, seed)
        small = with_components_joined(first := first_of(case))
        for rule in random.Random(seed).choices(RULES, k=4):
            small = rule_named(rule)(small, Budget())
        assert_recovered(first, small, optimum)


@pytest.mark.parametrize("model", [("unit", "zero"), ("whole", "zero"), ("zero", "unit"), ("real", "real")])
def test_larger_graphs_keep_their_optimum_and_the_tally_adds_up(model):
    for seed in range(10):
        case, r = sparse(seed, model), random.Random(seed)
        first, rules = first_of(case), {"degree-k", *r.sample(RULES, 5)}
        small = reduce_thoroughly(first, Budget(), tuple(rules))
        assert_recovered(first, small, case.solved(rules=()).cost)
        assert [removal.rule for removal in small.removals] == [rule for rule in RULES if rule in rules]
        tally = np.sum([removal[1:] for removal in small.removals], axis=0)
        assert tally.tolist() == (size_of(first) - size_of(small)).tolist()
        assert tally[1] > 0


@pytest.mark.parametrize("rule", RULES)
def test_terminals_that_bounds_have_cut_apart_stay_apart(rule):
    assert optimum_of(once(rule, drawn("ab:1 bc:1 ac:1 de:1 ef:1 df:3 gh:1 hi:1 gi:1", "acdf"))) == math.inf


def test_without_time_only_the_quick_rules_run():
    small = reduce(first_of(sparse(0, ("real", "zero"))), RULES, Budget(0))
    assert tuple(removal.rule for removal in small.removals) == QUICK


def test_sums_of_tenths_keep_the_cost_step():
    assert cost_step(once("degree-two", drawn("ab:0.1 bc:0.2", "ac"))) == 0.3


@pytest.mark.parametrize("model", [("whole", "zero"), ("whole", "whole"), ("zero", "unit")])
def test_nearest_terminals_equal_one_search_from_each(model):
    case = sparse(1, model)
    nearest, first = nearest_terminals(first_of(case), 3), first_of(case)
    others = set(case.node_cost) - set(case.terminals)
    found = [
        nx.single_source_dijkstra_path_length(
            as_networkx(first).subgraph(others | {terminal}),
            terminal,
            weight=lambda tail, _, edge: edge["weight"] + first.node_cost[tail],
        )
        for terminal in case.terminals
    ]
    for node in others:
        assert nearest.distance[:, node].tolist() == sorted(far.get(node, math.inf) for far in found)[:3]


PAIRS = "ap pb aq qc ar rd bs sc bt td cu ud"
"""A node of its own between each two of a, b, c and d."""

# The rule, an instance, and what the rule as printed would delete of it, require or contract.
SLIPS = {
    "two edges that tie through each other": ("least-cost", drawn("ab:1 ac:1 bc", "ab"), "delete", [0, 1]),
    "each pair has a cheaper path, but a fork needs three": (
        "least-cost",
        drawn(f"av bv cv dv {PAIRS}", "abcd", v=3, **dict.fromkeys("pqrstu", 2)),
        "delete",
        [0, 1, 2, 3],
    ),
    "the detour's node is dear": ("least-cost", drawn("ab:3 ac:1 bc:1", "ab", c=5), "delete", [0]),
    "the stretch's node is dear": ("special-distance", drawn("ab:3 ac:1 bc:1", "ab", c=5), "delete", [0]),
    "the way to the terminal has a dear node": (
        "nearer-to-s",
        drawn("ab:3 ac:1 ck:1 bk:1", "abk", c=5),
        "delete",
        [0],
    ),
    "the nearest vertex is dear": ("nearest-vertex", drawn("ac:1 ab:3 bc:1", "ab", c=5), "contract", [0]),
    "two nearest vertices": ("nearest-vertex", drawn("ab:5 ac:5 bd:1 cd:1", "abc"), "contract", [0, 1]),
    "only one terminal is left": ("terminal", drawn("ab", "a", b=1), "contract", [0]),
    "the terminals' edge is dear": ("adjacent-terminals", drawn("ab:5 ac:1 bc:1", "ab"), "contract", [0]),
    "a terminal in the path": ("path", drawn("ac cb ad db", "ab", c=5, d=1), "contract", [0]),
    "the neighbours' edge is dear": ("connected-neighbour", drawn("ac bc ab:5", "ab", c=1), "delete", [0, 1]),
    "the lighter node has dear edges": ("diamond", drawn("ac cb ad:5 db", "ab", c=2, d=1), "delete", [0, 1]),
    "the terminal's own edge is dear": ("iso-1", drawn("ac bc ab:5", "ab", c=1), "delete", [0, 1]),
    "the centre's own edge is dear": ("iso-2", drawn("pv pl vl:5 av bl", "ab", p=1), "delete", [0, 1]),
    "the isolated node leads to a terminal": (
        "iso-2",
        drawn("pv pl pt tv lv bl", "bt", v=5, p=1),
        "delete",
        [0, 1, 2],
    ),
    "the boundary has a cheaper edge": ("2-dvfree", drawn("ab:1 ac:1 cd:1 db:1", "ab"), "delete", [0]),
}


@pytest.mark.parametrize(("rule", "case", "action", "edges"), SLIPS.values(), ids=SLIPS)
def test_where_the_printed_rule_loses_the_optimum_ours_does_not(rule, case, action, edges):
    first, edges = first_of(case), np.array(edges, np.int32)
    printed = (
        first.contracting(edges) if action == "contract" else first.keeping(~mask_of(edges, len(first.u)))
    )
    assert optimum_of(printed) > optimum_of(first) == optimum_of(once(rule, case))


def test_figure_3_2_a_component_between_two_terminals_becomes_an_edge():
    small = once("2-dvfree", drawn("sa:1 sb:4 ab:1 ac:5 bc:1 bd:3 cd:1 ct:4 dt:1", "st"))
    assert (small.node_count, small.edge_cost.tolist()) == (2, [5])


RIM = "xk:9 xl:9 xm:9 yk:9 yl:9 ym:9 zk:9 zl:9 zm:9 xn:9 yn:9 zn:9 xo:9 yo:9 zo:9"
"""Ties x, y and z to five terminals."""


def test_a_component_between_two_other_nodes_becomes_an_edge():
    small = once("2-dvfree", drawn(f"xa:1 xb:4 ab:1 ay:5 by:1 {RIM}", "klmno"))
    assert sorted(small.edge_cost) == [3] + 15 * [9]


def test_figure_3_3_keeps_the_best_tree_for_each_subset_of_the_boundary():
    """The fork a serves all three, and b the pair x and y. Nothing needs c or the edge ab."""
    case = drawn(f"xa:3 ya:3 za:3 xb:2 yb:3 ab:4 ac:4 bc:4 zc:4 {RIM}", "klmno")
    assert sorted(once("dvfree", case).edge_cost) == [2, 3, 3, 3, 3] + 15 * [9]


def test_figure_3_5_least_cost_deletes_an_edge_and_a_node_of_degree_four():
    assert once("least-cost", drawn("ab:4 ac:1 cd:1 db:1", "ab")).edge_cost.tolist() == [1, 1, 1]
    case = drawn(f"av bv cv dv {PAIRS}", "abcd", v=3, **dict.fromkeys("pqrstu", 1))
    small = once("least-cost", case)
    assert small.node_cost.max() == 1 and optimum_of(small) == 3


@pytest.mark.parametrize(("rule", "terminals", "gone"), [("iso-1", "abv", "ijm"), ("iso-2", "ab", "ij")])
def test_figure_3_6_three_isolated_nodes_beside_a_terminal_and_two_beside_another_node(rule, terminals, gone):
    """l and n are linking, and m may be the cheaper way between them."""
    case = drawn("vl vm vn vi vj lm mn ij il la nb", terminals, **dict.fromkeys("ijlmnv", 1))
    assert "".join(np.array(list("abijlmnv"))[once(rule, case).image < 0]) == gone


def test_special_distance_refuels_at_terminals():
    case = drawn("ab:3 ak:2 kl:2 lb:2", "klab")
    assert (len(once("least-cost", case).u), len(once("special-distance", case).u)) == (4, 3)


def test_a_grid_of_ties_keeps_its_optimum():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6))
    for seed in range(10):
        terminals = random.Random(seed).sample(range(36), 3 + seed)
        case = Case([(u, v, 1.0) for u, v in grid.edges], dict.fromkeys(grid, 0.0), terminals)
        small = reduce_thoroughly(first_of(case), Budget())
        assert len(small.u) < grid.size()
        assert_recovered(first_of(case), small, case.solved(rules=()).cost)
