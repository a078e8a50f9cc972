"""Each kernel against networkx or a naive twin."""

import heapq
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.cuts import new_cuts
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.arborescence.problem import new_problem
from cytomine.solvers.arborescence.separation import violated_cuts
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph import edges, heap
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.graph.spanning import components, spanning_forest, without_dead_ends
from cytomine.solvers.steiner.arcs import arcs_from
from tests.solvers import naive

COUNT = 6
PAIRS = [(a, b) for a in range(COUNT) for b in range(COUNT) if a != b]


@st.composite
def problems(draw):
    arcs = draw(st.permutations(PAIRS))[: draw(st.integers(0, 18))]
    cost = np.array([draw(st.integers(0, 6)) / 4 for _ in arcs], float)
    tail, head = (np.array([arc[end] for arc in arcs], np.int32) for end in (0, 1))
    terminals = draw(st.sets(st.integers(1, COUNT - 1), min_size=1, max_size=4))
    return new_problem(tail, head, cost, np.isin(range(COUNT), list(terminals)), 0)


def arcs_of(problem):
    return list(zip(problem.tail.tolist(), problem.head.tolist(), strict=True))


def as_networkx(problem, kind):
    graph = nx.empty_graph(COUNT, kind)
    graph.add_weighted_edges_from(
        (*arc, cost) for arc, cost in zip(arcs_of(problem), problem.cost, strict=True)
    )
    return graph


def answers(problem):
    return list(naive.arborescences(arcs_of(problem), 0, problem.terminals.tolist()))


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 50))))
def test_the_heap_pops_in_order_of_the_lowest_keys(pushes):
    queue, lowest = heap.new_heap(21), {}
    for item, key in pushes:
        if key < lowest.get(item, math.inf):
            lowest[item] = key
            heap.push.py_func(queue, item, key)
    popped = [heap.pop.py_func(queue) for _ in lowest]
    assert sorted(popped) == sorted(lowest)
    assert [lowest[item] for item in popped] == heapq.nsmallest(len(lowest), lowest.values())


@given(problems(), st.sampled_from([0.5, 1.5, math.inf]))
def test_distances(problem, limit):
    graph = as_networkx(problem, nx.DiGraph)
    expected = nx.multi_source_dijkstra_path_length(graph, set(problem.terminals.tolist()), cutoff=limit)
    found = distances(problem.out_of, problem.cost, problem.terminals, limit)
    assert found.tolist() == [expected.get(node, math.inf) for node in range(COUNT)]


@given(problems())
def test_components_and_spanning_forest(problem):
    graph = as_networkx(problem, nx.MultiGraph)
    labels = component_labels(COUNT, problem.tail, problem.head)
    assert labels.tolist() == [min(nx.node_connected_component(graph, node)) for node in range(COUNT)]
    forest, expected = (
        spanning_forest(COUNT, problem.tail, problem.head, problem.cost),
        nx.minimum_spanning_tree(graph),
    )
    assert (len(forest), problem.cost[forest].sum()) == (expected.size(), expected.size("weight"))


@pytest.mark.parametrize("edge_count", [0, 15, 48, 49, 200])
def test_a_spanning_forest_is_kruskals_however_dense_the_graph(edge_count):
    for seed in range(30):
        random = np.random.default_rng(seed)
        u, v = random.integers(0, 12, (2, edge_count), np.int32)
        # Some nodes have only dear edges, and costs tie.
        cost = random.choice([-math.inf, *range(1 + seed)], edge_count) + 20 * (np.maximum(u, v) > 9)
        sets, expected = nx.utils.UnionFind(), []
        for edge in sorted(range(edge_count), key=cost.__getitem__):
            if sets[u[edge]] != sets[v[edge]]:
                sets.union(u[edge], v[edge])
                expected.append(edge)
        forest = spanning_forest(12, u, v, cost)
        assert (forest.tolist(), forest.dtype) == (expected, np.int32)


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), max_size=120), st.integers(1, 10))
def test_components_of_graphs_dense_enough_to_be_sampled(pairs, parts):
    pairs = [(a, b) for a, b in pairs if a % parts == b % parts] * 3
    graph = nx.Graph([*pairs, *zip(range(10), range(10), strict=True)])
    u, v = np.array(pairs, np.int32).reshape(-1, 2).T.copy()
    expected = [min(nx.node_connected_component(graph, node)) for node in range(10)]
    assert component_labels(10, u, v).tolist() == components(10, u, v).tolist() == expected


@given(problems())
def test_passes_over_edges(problem):
    u, v, cost, nodes = problem.tail, problem.head, problem.cost, problem.is_terminal
    assert edges.degrees(COUNT, u, v).tolist() == [[*u, *v].count(node) for node in range(COUNT)]
    assert edges.edges_at(nodes, u, v).tolist() == np.flatnonzero(nodes[u] | nodes[v]).tolist()
    assert edges.edges_among(nodes, u, v).tolist() == np.flatnonzero(nodes[u] & nodes[v]).tolist()
    assert edges.renumbered(u, np.arange(COUNT, 0, -1, dtype=np.int32)).tolist() == (COUNT - u).tolist()
    for kept, whole in zip(edges.selected(u, v, cost, nodes[u]), (u, v, cost), strict=True):
        assert kept.tolist() == whole[nodes[u]].tolist()


@given(problems(), st.booleans())
def test_of_parallel_edges_the_first_of_the_cheapest_stays(problem, is_directed):
    u, v = problem.tail // 2, problem.head // 2
    best = {}
    for edge in np.argsort(problem.cost, kind="stable"):
        if u[edge] != v[edge]:
            best.setdefault((tuple if is_directed else frozenset)((u[edge], v[edge])), edge)
    stays = edges.cheapest_of_parallel(np.ones(3, bool), u, v, problem.cost, is_directed=is_directed)
    assert np.flatnonzero(stays).tolist() == sorted(best.values())


@given(problems(), st.integers(0, COUNT))
def test_a_root_needs_no_arc_that_one_of_its_own_replaces(problem, root):
    once, node_cost = problem.tail < problem.head, np.arange(COUNT) - 2.0
    graph = Graph(problem.tail[once], problem.head[once], problem.cost[once], node_cost)
    arcs = {
        (tail, head): (cost + max(0, node_cost[head]), edge)
        for edge, (u, v, cost) in enumerate(zip(*graph[:3], strict=True))
        for tail, head in ((u, v), (v, u))
    }
    needed = [
        (tail, head, cost, edge)
        for (tail, head), (cost, edge) in arcs.items()
        if head != root and (tail == root or cost < arcs.get((root, head), [math.inf])[0])
    ]
    assert list(zip(*arcs_from(root, graph), strict=True)) == sorted(needed, key=lambda arc: arc[1])


@given(problems())
def test_dead_ends(problem):
    graph = as_networkx(problem, nx.MultiGraph)
    while leaves := [node for node in graph if graph.degree[node] == 1 and not problem.is_terminal[node]]:
        graph.remove_nodes_from(leaves)
    remains = without_dead_ends(problem.tail, problem.head, problem.is_terminal)
    assert remains.tolist() == [graph.has_edge(*arc) for arc in arcs_of(problem)]


@given(problems())
def test_dual_ascent_bounds_every_answer_and_saturates_one(problem):
    cuts = new_cuts(100, 1000)
    dual, every = dual_ascent(problem, Budget(), cuts), answers(problem)
    assert (dual.bound == math.inf) == (not every)
    for arcs in every:
        assert problem.cost[arcs].sum() >= dual.bound + dual.reduced[arcs].sum()
        assert all(set(cut.arcs) & set(arcs) for cut in cuts.listed())
    assert not every or any(not dual.reduced[arcs].any() for arcs in every)


@given(problems(), st.integers(0, 4))
def test_elimination_keeps_every_answer_within_the_cutoff(problem, slack):
    every = answers(problem)
    cutoff = min((problem.cost[arcs].sum() for arcs in every), default=0) + slack / 4
    kept = promising_arcs(problem, dual_ascent(problem, Budget()), cutoff)
    assert all(kept[arcs].all() for arcs in every if problem.cost[arcs].sum() <= cutoff)
    assert not kept[problem.cost > cutoff].any()


@given(problems())
def test_the_heuristic_connects_whatever_can_be_connected(problem):
    graph, nodes = as_networkx(problem, nx.DiGraph), grow_tree(problem, problem.cost)
    assert (nodes is None) == (not answers(problem))
    if nodes is not None:
        assert set(problem.terminals) <= nx.descendants(graph.subgraph(np.flatnonzero(nodes)), 0)


@given(problems())
def test_separation_finds_a_thin_cut_if_there_is_one(problem):
    capacity, arcs = problem.cost, arcs_of(problem)
    cuts = violated_cuts(problem, capacity, problem.terminals, Budget())
    assert bool(cuts) == (naive.thinnest_cut(COUNT, arcs, capacity, 0, problem.terminals) < 1)
    for cut in cuts:
        assert capacity[cut.arcs].sum() < 1
        rest = as_networkx(problem, nx.DiGraph)
        rest.remove_edges_from(arcs[arc] for arc in cut.arcs)
        assert not nx.has_path(rest, 0, cut.target)


@pytest.mark.parametrize("room", [0, 1, 3])
def test_a_full_list_of_cuts_does_not_change_the_bound(room):
    tail, head = np.array(PAIRS, np.int32).T.copy()
    problem = new_problem(tail, head, np.arange(1.0, len(PAIRS) + 1), np.ones(COUNT, bool), 0)
    cuts = new_cuts(room, 5 * room)
    assert dual_ascent(problem, Budget(), cuts).bound == dual_ascent(problem, Budget()).bound
    assert len(cuts.listed()) == room
