import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cytomine import InputError, cheapest_ktree, heaviest_ktree
from tests.analyses.by_hand import Trees, answers_to_shuffles, random_network, scored_path

CHEAPEST = [{"edge_cost": "cost"}, {"confidence": "score", "node_pvalue": "p", "hub_penalty": 0.5}]
HEAVIEST = [{"score": "signal"}, {"prize": "price", "edge_cost": "cost", "hub_penalty": 0.5}]
each_model = pytest.mark.parametrize("options", CHEAPEST + HEAVIEST, ids="+".join)
seeds = given(seed=st.integers(0, 10**6))


def solver_of(options):
    return heaviest_ktree if options in HEAVIEST else cheapest_ktree


def sizes_up_to(k, options):
    return range(1 if options in HEAVIEST else k, k + 1)


@each_model
@settings(max_examples=40)
@seeds
def test_roots_and_quotas_equal_brute_force(options, seed):
    r = random.Random(seed)
    graph, k = random_network(r, 7, 11), r.randint(1, 7)
    roots = set(r.sample(list(graph), r.randint(0, 2)))
    quotas = {kind: r.randint(1, 2) for kind in r.sample(["TF", "kinase"], r.choice([0, 0, 1, 2]))}

    def allows(nodes):
        types = [graph.nodes[node]["type"] for node in nodes]
        return roots <= nodes and all(types.count(kind) >= least for kind, least in quotas.items())

    trees = Trees(graph, options)
    best = trees.best(sizes_up_to(k, options), allows)
    question = {"root": roots or None, "at_least": {f"type={kind}": n for kind, n in quotas.items()}}
    if best is None:
        with pytest.raises(InputError):
            solver_of(options)(graph, k, **question, **options)
        return
    tree = solver_of(options)(graph, k, **question, **options)
    trees.check(tree, best)
    assert tree.status == "optimal" and allows(set(tree.nodes)) and len(tree.nodes) in sizes_up_to(k, options)
    assert {node for node, role in zip(tree.nodes, tree.roles, strict=True) if role == "root"} == roots


@pytest.mark.parametrize("method", ["auto", "colour-coding"])
@pytest.mark.parametrize("options", [CHEAPEST[0], HEAVIEST[0]], ids="+".join)
@settings(max_examples=15)
@seeds
def test_shapes_equal_brute_force(options, method, seed):
    r = random.Random(seed)
    graph, root = random_network(r, 6, 12), r.choice([None, "n0"])
    shape = nx.Graph((r.randrange(node), node) for node in range(1, r.randint(2, 5)))
    trees = Trees(graph, options)
    best = trees.best_of_shape(shape, root)
    question = {"shape": shape.edges, "root": root, "method": method, "error_probability": 1e-6}
    if best is None:
        with pytest.raises(InputError):
            solver_of(options)(graph, **question, **options)
        return
    tree = solver_of(options)(graph, **question, **options)
    trees.check(tree, best)
    assert tree.objective == pytest.approx(best) and nx.is_isomorphic(tree.to_networkx(), shape)
    assert tree.status == "optimal" or (method == "colour-coding" and tree.risk <= 1e-6)


@pytest.mark.parametrize("root", [None, "n1"])
@pytest.mark.parametrize(
    ("method", "options"),
    [
        *((method, CHEAPEST[0]) for method in ("he-singh", "he-singh-at-least", "shortest-paths")),
        ("bonsai", HEAVIEST[0]),
        *(
            (method, options)
            for method in ("tree-dp", "colour-coding")
            for options in (CHEAPEST[0], HEAVIEST[0])
        ),
    ],
)
def test_each_named_method_gives_a_tree_and_a_true_bound(method, options, root):
    graph = random_network(random.Random(5), 9, 20)
    if method == "tree-dp":
        graph = nx.minimum_spanning_tree(graph.to_undirected())
    tree, trees = solver_of(options)(graph, 5, root=root, method=method, **options), Trees(graph, options)
    trees.check(tree, trees.best(sizes_up_to(5, options), lambda nodes: root is None or root in nodes))
    assert tree.method == method and (root is None or root in tree.nodes)
    assert tree.status == "optimal" or (tree.ending == "method" and method != "tree-dp")


@each_model
def test_a_curve_has_the_best_tree_of_each_size(options):
    graph = random_network(random.Random(5), 8, 16)
    tree, trees = solver_of(options)(graph, range(1, 7), root="n1", **options), Trees(graph, options)
    assert list(tree.curve) == [1, 2, 3, 4, 5, 6] and tree.nodes == tree.curve[6].nodes
    for k, point in tree.curve.items():
        trees.check(point, trees.best(sizes_up_to(k, options), lambda nodes: "n1" in nodes))
        assert (point.status, point.parameters["k"]) == ("optimal", k)


@each_model
def test_shuffled_rows_and_roots_give_the_same_tree(options, tmp_path):
    def solve(network, roots, table):
        question = {"root": roots, "at_least": {"type=TF": 2}, "induced": True}
        return solver_of(options)(network, 7, node_table=table, **question, **options)

    r = random.Random(1)
    answers = answers_to_shuffles(r, random_network(r, 25, 70), tmp_path, solve, ["n1", "n2"])
    assert all(answer == answers[0] for answer in answers)


def test_a_range_skips_the_sizes_that_cannot_be():
    tree = cheapest_ktree(scored_path(1, 2, 4, 8), "1-6", root="A,C", node_cost="s")
    assert {k: point.objective for k, point in tree.curve.items()} == {3: 7, 4: 15}
    assert tree.warnings == (
        "Skipped k = 1: there are 2 roots.",
        "Skipped k = 5-6: the component of A, C has only 4 nodes.",
        "No tree was found for k = 2.",
    )
    assert str(tree).splitlines()[-1].split() == ["4", "15", "+8", "optimal", "+D"]


def test_at_most_k_may_exceed_the_network():
    tree = heaviest_ktree(scored_path(1, 2, -1), [1, 5, 10**30], score="s")
    assert [point.nodes for point in tree.curve.values()] == [["B"], ["A", "B"], ["A", "B"]]


def test_no_positive_score_gives_the_best_node():
    tree = heaviest_ktree(scored_path(-3, -1, -2), 2, score="s")
    assert (tree.nodes, tree.objective, tree.status) == (["B"], -1, "optimal")
    assert "No node has a positive score" in tree.warnings[0]


def test_without_weights_any_tree_will_do():
    tree = cheapest_ktree(nx.cycle_graph(9), 4, root=0)
    assert (tree.objective, tree.status) == (4, "optimal") and "arbitrary" in tree.warnings[0]


def test_induced_edges_are_the_other_pairs_once_each():
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(["AB1", "BA2", "BC1", "AC9", "CA5", "CC1", "CD7"])
    tree = cheapest_ktree(graph, 3, edge_cost="weight", induced=True)
    assert (tree.edges, tree.induced_edges) == ([("A", "B"), ("B", "C")], [("C", "A")])
    assert "1 induced edge outside" in str(tree)
    assert tree.to_dict()["induced_edges"] == [{"source": "C", "target": "A", "cost": 5}]
    assert cheapest_ktree(graph, 3, edge_cost="weight").induced_edges is None


@pytest.mark.parametrize(
    ("cell", "value"), [("tf", "TF"), ("kinase; TF", "TF"), (["x", "TF"], "TF"), (True, "true"), (1.0, "1")]
)
def test_types_as_people_write_them(cell, value):
    graph = scored_path(1, 1, 5)
    graph.nodes["C"]["type"] = cell
    assert cheapest_ktree(graph, 2, node_cost="s", at_least={f"type={value}": 1}).nodes == ["B", "C"]


@pytest.mark.parametrize("rows", ["C,TF\nC,kinase\n", "C,kinase\nC,TF\n"])
def test_a_node_has_the_types_of_all_its_rows(tmp_path, rows):
    (tmp_path / "types.csv").write_text(f"gene,type\nA,other\n{rows}")
    question = {"node_table": tmp_path / "types.csv", "at_least": {"type=TF": 1, "type=kinase": 1}}
    tree = cheapest_ktree(scored_path(1, 1, 5), 2, node_cost="s", **question)
    assert (tree.nodes, tree.warnings) == (["B", "C"], ())


@pytest.mark.parametrize("root", [(0, 1), [(0, 1)], "(0, 1)"])
def test_a_root_may_be_any_key(root):
    assert cheapest_ktree(nx.grid_2d_graph(2, 2), 1, root=root).nodes == [(0, 1)]


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        (5, {}, "largest component of the network has only 4 nodes"),
        (3, {"root": "x"}, "component of x has only 2 nodes"),
        (1, {"root": "STE2,STE4"}, "there are 2 roots"),
        (3, {"root": "STE2,x"}, "No path leads"),
        (2, {"root": "STE2,STE4"}, "There is no tree of 2 nodes that holds the roots"),
        ("2-3", {"root": "STE2,4932.YOR212W"}, "There is no tree of 3 nodes that holds the roots"),
        (None, {"shape": "star:2,2"}, "The shape has 5 nodes, but the largest component .* only 4"),
        (2, {"root": "STE2,STE3"}, "root STE3 is not in the graph. Did you mean: STE"),
        (2, {"root": "4932.YOR212"}, r"Did you mean: 4932\.YOR212W\?"),
        (2, {"root": "P04637"}, "The network has: STE2"),
        (2, {"root": []}, "--unrooted"),
        (2, {"at_least": {"type=GPCR": 1}}, "No node has 'GPCR'.*Choose from: 'TF'"),
        (2, {"at_least": {"kind=TF": 1}}, "no node column 'kind'"),
        (4, {"at_least": {"type=TF": 3}}, "can reach only 2"),
        (2, {"at_least": {"type=TF": 2}, "root": "GPA1"}, "with the roots, takes 3 nodes"),
        (2, {"at_least": {"type=TF": 2}}, "There is no tree of 2 nodes that meets the quotas"),
        (4, {"shape": "star"}, "There is no tree of 4 nodes that has that shape"),
        (3, {"shape": "path", "root": "STE2,STE4"}, "at most one root"),
    ],
)
def test_questions_without_an_answer(k, options, message):
    graph = nx.Graph([("STE2", "GPA1"), ("GPA1", "STE4"), ("STE4", "4932.YOR212W"), ("x", "y")])
    nx.set_node_attributes(graph, {"STE2": "TF", "STE4": "TF", "x": "TF"}, "type")
    with pytest.raises(InputError, match=message):
        cheapest_ktree(graph, k, **options)


def test_the_tree_programme_needs_no_cycle_where_it_looks():
    graph = nx.Graph(["AB", "BA", "BB", "xy", "yz", "zx"])
    assert cheapest_ktree(graph, 2, root="A", method="tree-dp").nodes == ["A", "B"]
    with pytest.raises(InputError, match="without cycles"):
        cheapest_ktree(graph, 2, method="tree-dp")


def test_colour_coding_has_a_largest_size():
    with pytest.raises(InputError, match=r"at most \d+ nodes, not 40"):
        cheapest_ktree(nx.path_graph(50), 40, method="colour-coding")


def test_the_heaviest_tree_needs_scores():
    with pytest.raises(InputError, match="needs a node column"):
        heaviest_ktree(scored_path(1, 2), 2)


def test_the_gain_of_a_curve_is_per_node_that_was_added():
    tree = heaviest_ktree(scored_path(3, -1, 5), [1, 2, 10], score="s", root="A")
    assert [row.split() for row in str(tree).splitlines()[-2:]] == [
        ["2", "1", "3", "optimal"],
        ["10", "3", "7", "+2", "optimal", "+B", "+C"],
    ]


def test_equal_weights_leave_the_tree_arbitrary_too():
    graph = nx.cycle_graph(5)
    nx.set_edge_attributes(graph, 0.9, "c")
    assert "arbitrary" in cheapest_ktree(graph, 3, confidence="c").warnings[0]


def test_the_scores_of_an_instance_are_not_ignored_in_silence(tmp_path):
    path = tmp_path / "a.stp"
    path.write_text(
        "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 1\nE 2 3 2\nEND\nSECTION Terminals\nTP 3 9\nEND\nEOF\n"
    )
    cheapest, heaviest = cheapest_ktree(path, 2), heaviest_ktree(path, 2, score="prize")
    assert cheapest.nodes == ["1", "2"] and "add --score prize" in cheapest.warnings[0]
    assert (heaviest.nodes, heaviest.warnings) == (["3"], ())


def test_the_protein_table_of_string_gives_symbols(tmp_path):
    (tmp_path / "info.txt").write_text("#string_protein_id\tpreferred_name\n4932.A\tSTE2\n4932.B\tGPA1\n")
    tree = cheapest_ktree(nx.Graph([("4932.A", "4932.B")]), 2, root="STE2", node_table=tmp_path / "info.txt")
    assert "1 root: STE2\n1 member: GPA1" in str(tree)
