import csv
import math
import random
import shlex
from functools import partial

import networkx as nx
import pytest

from cytomine import InputError, active_module, cheapest_ktree, heaviest_ktree, read_network, steiner_tree
from cytomine.solvers.budget import Budget
from cytomine.solvers.ktree import shapes

FORK = nx.Graph([("A", "hub"), ("B", "hub"), ("hub", "x"), ("x", "C"), ("hub", "y"), ("y", "C"), ("y", "z")])


def told(tree, name):
    return next(node for node in tree.to_dict()["nodes"] if node["name"] == name)


def test_without_the_flag_nothing_is_said():
    tree = steiner_tree(FORK, "A,B,C")
    assert (tree.essential, tree.without, tree.next_best) == (None, None, None)
    assert "essential" not in told(tree, "hub") and "alternatives" not in tree.to_dict()


def test_a_cut_node_is_essential_and_a_twin_is_replaceable():
    tree = steiner_tree(FORK, "A,B,C", alternatives=True)
    assert tree.essential == {"A": True, "B": True, "C": True, "hub": True, "x": False}
    hub, x = tree.without["hub"], tree.without["x"]
    assert (hub.loss, hub.stand_ins, x.loss, x.stand_ins, x.adds, x.drops) == (
        math.inf,
        [],
        0,
        ["y"],
        ["y"],
        [],
    )
    assert told(tree, "hub")["without"]["possible"] is False and told(tree, "x")["essential"] is False
    (other,) = tree.next_best
    assert (sorted(other.connectors), other.status, other.objective) == (["hub", "y"], "optimal", 5)
    assert tree.to_dict()["alternatives"]["finished"] and not tree.warnings


def test_a_worse_answer_is_not_called_optimal():
    tree = steiner_tree(FORK, "A,B,C", alternatives=True, hub_penalty=1)
    (other,) = tree.next_best
    assert tree.without["x"].loss == pytest.approx(math.log(3 / 2)) and tree.without["x"].stand_ins == ["y"]
    assert (other.status, other.ending, other.bound) == ("feasible", "rank", tree.objective)


def test_a_forbidden_node_stands_in_for_none():
    tree = steiner_tree(FORK, "A,B,C", alternatives=True, forbid="y")
    assert (tree.without["x"].loss, tree.next_best) == (math.inf, [])


def test_sums_that_differ_by_rounding_alone_tie():
    graph = nx.Graph()
    graph.add_weighted_edges_from([("A", "x", 0.9), ("x", "B", 0.8), ("A", "y", 0.72), ("y", "B", 1.0)])
    tree = steiner_tree(graph, "A,B", confidence="weight", alternatives=True)
    assert [omission.loss for omission in tree.without.values()] == [0]


def test_a_tree_that_is_one_step_dearer_in_thousands_is_no_proof():
    graph = nx.Graph()
    graph.add_edges_from([(0, 14), (0, 9), (4, 14), (4, 11), (5, 13), (9, 10), (10, 11)], cost=1000)
    graph.add_edges_from([(0, 3), (0, 5), (1, 13), (2, 9), (2, 11), (3, 12), (10, 13)], cost=1001)
    ask = partial(steiner_tree, nx.relabel_nodes(graph, "n{}".format), "n0,n1,n2,n3,n4", edge_cost="cost")
    assert ask().objective == ask(forbid="n14").objective == 8004
    assert ask(alternatives=True).essential["n14"] is False


def test_a_stand_in_is_listed_though_a_smaller_module_does_as_well():
    graph = scored_path(A=5, b=-1, C=2, d=-2)
    graph.add_edge("d", "A")
    assert active_module(graph, score="signal", alternatives=True).without["b"].stand_ins == ["d"]


def test_every_search_for_a_shape_has_the_time_limit(monkeypatch):
    def noting_the_budget(question, shape, budget, *report):
        seconds.append(budget.seconds_left)
        return best_embedding(question, shape, budget, *report)

    shapes.warm_up()
    seconds, best_embedding = [], shapes.best_embedding
    monkeypatch.setattr(shapes, "best_embedding", noting_the_budget)
    cheapest_ktree(FORK, 4, shape="path", time_limit=100, alternatives=True)
    assert len(seconds) > 4 and max(seconds) <= 100


def test_a_stand_in_must_follow_the_directions():
    graph = nx.DiGraph([("R", "x"), ("x", "T"), ("R", "y"), ("y", "T"), ("T", "z"), ("z", "R")])
    tree = steiner_tree(graph, "T", root="R", directed=True, alternatives=True)
    assert tree.without["x"].stand_ins == ["y"]
    assert [other.arcs for other in tree.next_best] == [[("R", "y"), ("y", "T")]]


def scored_path(**scores):
    graph = nx.path_graph(scores)
    nx.set_node_attributes(graph, scores, "signal")
    return graph


def test_each_module_is_compared_with_what_the_earlier_ones_left():
    best = active_module(
        scored_path(A=3, B=-1, C=4, D=-9, E=2, F=-9, G=1), score="signal", count=2, alternatives=True
    )
    first, second = best.modules
    assert {node: omission.loss for node, omission in first.without.items()} == {"A": 2, "B": 2, "C": 3}
    assert (second.without["E"].loss, second.without["E"].stand_ins) == (1, ["G"])
    assert [other.objective for other in first.next_best][:3] == [4, 3, 2]


def test_each_size_of_a_curve_has_its_own_verdicts():
    tree = heaviest_ktree(scored_path(A=2, B=1, C=2, D=0.5), [1, 2, 3], score="signal", alternatives=True)
    assert [sorted(one.essential.values()) for one in tree.curve.values()] == [
        [False],
        [False, True],
        [True] * 3,
    ]
    assert tree.essential == tree.curve[3].essential


def test_what_time_leaves_open_is_null_and_is_warned_of(monkeypatch):
    monkeypatch.setattr(Budget, "share", lambda budget, _: budget.at_most(0))
    tree = steiner_tree(FORK, "A,B,C", alternatives=True)
    assert tree.status == "optimal" and tree.essential["x"] is None and told(tree, "x")["essential"] is None
    assert tree.without["x"].stand_ins is None and not tree.to_dict()["alternatives"]["finished"]
    assert "2 of 2 nodes undecided. A longer --time-limit" in tree.warnings[0]


def test_a_curve_that_was_stopped_gets_one_warning(monkeypatch):
    monkeypatch.setattr("cytomine.solvers.alternatives.examine._each", lambda nodes, *_: nodes)
    tree = heaviest_ktree(scored_path(A=2, B=1, C=2, D=0.5), [1, 2, 3], score="signal", alternatives=True)
    (warning,) = tree.warnings
    assert warning.startswith("The search for alternatives was stopped early for k = 1, 2, 3.")


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda **more: steiner_tree(FORK, "A,C", method="mehlhorn", **more), "--method mehlhorn"),
        (lambda **more: steiner_tree(FORK, "A,C", functions={"f": "A,C"}, **more), "--functions"),
        (lambda **more: cheapest_ktree(FORK, 3, method="he-singh", **more), "--method he-singh"),
        (lambda **more: steiner_tree(FORK, "A,C", next_best=-1, **more), "--next-best is -1"),
    ],
)
def test_what_cannot_be_proven_is_refused(ask, cause):
    with pytest.raises(InputError, match=cause):
        ask(alternatives=True)


def small_world(seed):
    r, graph = random.Random(seed), nx.barabasi_albert_graph(120, 2 + seed % 2, seed)
    for node in graph:
        graph.nodes[node]["signal"] = r.choice([-3, -2, -2, -1, -1, -1, 1, 2]) + (seed % 2) * r.random()
    for edge in graph.edges:
        graph.edges[edge]["cost"] = r.choice([r.random(), 0.5]) if seed % 2 else r.randint(1, 3)
    return graph, r.sample(range(120), 25)


QUESTIONS = {
    "steiner": lambda graph, genes, **more: steiner_tree(graph, genes, **more),
    "edge costs": lambda graph, genes, **more: steiner_tree(graph, genes[:12], edge_cost="cost", **more),
    "module": lambda graph, genes, **more: active_module(graph, score="signal", **more),
    "cheapest": lambda graph, genes, **more: cheapest_ktree(
        graph, 7, edge_cost="cost", root=genes[0], **more
    ),
    "heaviest": lambda graph, genes, **more: heaviest_ktree(graph, 7, score="signal", **more),
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("question", QUESTIONS)
def test_on_graphs_that_need_cores_and_cuts_losses_equal_fresh_solves(question, seed):
    graph, genes = small_world(seed)
    tree = QUESTIONS[question](graph, genes, alternatives=True, next_best=2)
    assert len(tree.without) > 3
    for node, omission in tree.without.items():
        other = QUESTIONS[question](graph, genes, forbid=[node])
        is_split = len(other.nodes) - len(other.edges) > 1
        loss = math.inf if is_split else abs(other.objective - tree.objective)
        assert omission.loss == omission.least_loss == pytest.approx(loss, abs=1e-9)
        assert omission.is_essential == (loss > 1e-9)


def test_the_order_of_rows_changes_nothing():
    graph, genes = small_world(0)
    orders = (random.Random(seed).sample(list(graph.edges), graph.number_of_edges()) for seed in (1, 2))
    one, other = (steiner_tree(nx.Graph(edges), genes, alternatives=True) for edges in orders)
    assert one.to_dict()["nodes"] == other.to_dict()["nodes"]
    assert [tree.nodes for tree in one.next_best] == [tree.nodes for tree in other.next_best]


def rows_of(path):
    with path.open() as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


def test_the_essential_connectors_of_real_cases_are_the_known_ones(shared):
    data = shared / "data"
    arguments = {row[0]: shlex.split(row[1]) for row in rows_of(data / "suite/interactomes.tsv")}
    for case, known in rows_of(data / "suite/essential.tsv"):
        _, network, _, terminals = arguments[case]
        tree = steiner_tree(read_network(data / network), data / terminals, alternatives=True)
        assert sorted(node for node in tree.connectors if tree.essential[node]) == known.split()
        assert None not in tree.essential.values()
