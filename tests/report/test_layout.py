from itertools import combinations

import networkx
import numpy as np
import pytest

from cytomine.report.layout.arrangement import Graph, arrange
from cytomine.report.layout.geometry import bounds, has_crossing, is_obstructed

TREES = {
    "pair": networkx.path_graph(2),
    "path": networkx.path_graph(120),
    "star": networkx.star_graph(25),
    "hubs": networkx.barabasi_albert_graph(120, 1, seed=3),
    "binary": networkx.balanced_tree(2, 5),
    "forest": networkx.disjoint_union_all(
        networkx.barabasi_albert_graph(n, 1, seed=n) for n in (2, 3, 30, 9)
    ),
}


def laid_out(graph, widest=80, **options):
    sizes = np.random.default_rng(0).uniform(35, widest, len(graph)) + 24j
    edges = np.array(graph.edges, np.intp).reshape(-1, 2)
    return arrange(Graph(sizes, edges, edges[:0]), **options), sizes, edges


def assert_apart(points, sizes):
    """Even the boxes around the labels, which fill all of a node but its round ends."""
    offsets, room = points[:, None] - points, (sizes[:, None] + sizes) / 2 - (8 + 4j)
    assert ((abs(offsets.real) < room.real) & (abs(offsets.imag) < room.imag)).sum() == len(points)


def emptiness(points, sizes):
    extent = bounds(points, sizes)[1]
    return extent.real * extent.imag / (sizes.real * sizes.imag).sum()


def do_cross(a, b, c, d):
    def side(start, end, point):
        return np.sign(((point - start) / (end - start)).imag)

    return side(a, b, c) != side(a, b, d) and side(c, d, a) != side(c, d, b)


@pytest.mark.parametrize(("name", "widest"), [*((name, 80) for name in TREES), ("hubs", 170)])
def test_a_tree_is_compact_and_nothing_in_it_meets(name, widest):
    (points, _, _), sizes, edges = laid_out(TREES[name], widest)
    assert_apart(points, sizes)
    assert not any(do_cross(*points[e], *points[f]) for e, f in combinations(edges, 2) if len({*e, *f}) == 4)
    for u, v in edges:
        offsets = np.linspace(points[u], points[v], 100)[:, None] - points
        is_hit = (abs(offsets.real) < sizes.real / 2 - 4) & (abs(offsets.imag) < 8)
        assert set(np.flatnonzero(is_hit.any(axis=0))) == {u, v}
    extent = bounds(points, sizes)[1]
    assert emptiness(points, sizes) < 10 and (name == "pair" or 0.6 < extent.real / extent.imag < 2.5)


@pytest.mark.parametrize(
    "graph", [networkx.star_graph(150), networkx.complete_graph(20)], ids=["star", "clique"]
)
def test_a_crowd_stays_compact(graph):
    (points, _, _), sizes, _ = laid_out(graph)
    assert_apart(points, sizes)
    assert emptiness(points, sizes) < 12


def test_a_layout_repeats():
    assert np.array_equal(*(laid_out(TREES["binary"])[0].points for _ in range(2)))


def test_a_rooted_tree_runs_from_left_to_right_if_it_fits():
    tree = networkx.barabasi_albert_graph(30, 1, seed=1)
    (points, _, is_layered), sizes, edges = laid_out(tree, root=7)
    assert is_layered and all(points[u].real < points[v].real for u, v in networkx.bfs_edges(tree, 7))
    assert_apart(points, sizes)
    assert not has_crossing(points, edges)
    assert not laid_out(networkx.path_graph(30), root=0)[0].is_layered


def test_a_crossing_is_told_from_a_shared_end():
    square = np.array([0, 1, 1 + 1j, 1j]) * 1e5 / 3
    assert has_crossing(square, np.array([[0, 2], [1, 3]]))
    assert not has_crossing(square, np.array([[0, 2], [0, 3], [0, 1]]))
    line = np.arange(300) * 87 * np.exp(0.3j)
    assert not has_crossing(line, np.array(networkx.path_graph(300).edges))


def test_an_edge_is_obstructed_only_by_a_third_node():
    points, edges = np.array([0, 100 + 5j, 200, 100j]), np.array([[0, 2], [0, 1], [0, 3]])
    assert is_obstructed(points, np.full(4, 60 + 24j), edges).tolist() == [True, False, False]
