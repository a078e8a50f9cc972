import itertools
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cytomine import InputError, steiner_tree
from tests.analyses.by_hand import costs_by_the_manual, random_network
from tests.solvers.instances import hypercube


def partly_directed(r, count, edge_count):
    graph = random_network(r, count, edge_count)
    for *_, cells in graph.edges(data=True):
        cells["directed"] = r.random() < 0.6
    return graph


def cheapest_by_parents(arcs, node_cost, root, targets):
    """Try every parent, or none, for each node."""
    nodes = sorted(set(node_cost) - {root})
    costs = []
    for parents in itertools.product(*([None, *(u for u, v in arcs if v == node)] for node in nodes)):
        parent = {node: above for node, above in zip(nodes, parents, strict=True) if above}
        reached = {root}
        for _ in parent:
            reached |= {node for node, above in parent.items() if above in reached}
        if targets <= reached == {root, *parent}:
            costs.append(sum(map(node_cost.get, reached)) + sum(arcs[u, v] for v, u in parent.items()))
    return min(costs)


@pytest.mark.parametrize("options", [{}, {"edge_cost": "cost", "node_cost": "price", "hub_penalty": 0.5}])
@settings(max_examples=50)
@given(seed=st.integers(0, 10**6))
def test_it_equals_brute_force(options, seed):
    r = random.Random(seed)
    graph = partly_directed(r, 7, 14)
    root, forbidden, *targets = r.sample(list(graph), r.randint(3, 6))
    edges, node_cost = costs_by_the_manual(graph, options)
    is_directed = [flag for *_, flag in graph.edges(data="directed")]
    both_ways = [(v, u, cost) for (u, v, cost), flag in zip(edges, is_directed, strict=True) if not flag]
    by_cost = sorted(edges + both_ways, key=lambda arc: -arc[2])
    arcs = {(u, v): cost for u, v, cost in by_cost if u != v and forbidden not in (u, v)}
    reachable = set(targets) & nx.descendants(nx.DiGraph([*arcs, (root, root)]), root)
    asked = {"root": root, "directed": True, "forbid": forbidden, **options}
    if not reachable:
        with pytest.raises(InputError, match="to any target"):
            steiner_tree(graph, targets, **asked)
        return

    tree = steiner_tree(graph, targets, **asked)
    assert tree.objective == pytest.approx(cheapest_by_parents(arcs, node_cost, root, reachable))
    assert (tree.status, tree.bound) == ("optimal", tree.objective)
    shape, answer = tree.to_networkx(), tree.to_dict()
    assert nx.is_arborescence(shape) and shape.in_degree(root) == 0 and shape.nodes[root]["role"] == "root"
    assert answer["directions"]["unreachable"] == sorted(set(targets) - reachable)
    assert answer["directions"]["directed"] == sum(is_directed)
    for edge, arc, record in zip(tree._edge_indices, tree.arcs, answer["edges"], strict=True):
        assert edges[edge] == (record["source"], record["target"], arcs[arc])
        assert arc == edges[edge][:2][:: 1 if record["flow"] == "forward" else -1]
        assert record["directed"] == is_directed[edge] and not (record["directed"] and arc != edges[edge][:2])


def test_the_order_of_rows_plays_no_part(tmp_path):
    r = random.Random(1)
    rows = [
        f"{u}\t{'pd' if flag else 'pp'}\t{v}\n"
        for u, v, flag in partly_directed(r, 30, 200).edges(data="directed")
    ]
    answers = []
    for _ in range(4):
        r.shuffle(rows)
        (tmp_path / "net.sif").write_text("".join(rows))
        tree = steiner_tree(tmp_path / "net.sif", [f"n{n}" for n in range(1, 12)], root="n0", directed=True)
        answers.append({**tree.to_dict(), "seconds": None})
    assert all(answer == answers[0] for answer in answers)


def detour(tmp_path, header, one_way, both_ways, **options):
    """The edge T - R is the short way from R to T, unless it has a direction; x - R never has one."""
    rows = [header, f"T\tR\t{one_way}", f"x\tR\t{both_ways}", f"x\tT\t{one_way}"]
    (tmp_path / "net.tsv").write_text("\n".join(filter(None, rows)) + "\n")
    return steiner_tree(tmp_path / "net.tsv", "T", root="R", directed=True, **options)


@pytest.mark.parametrize(
    ("columns", "one_way", "both_ways", "reason"),
    [
        ("interaction", "pd", "pp", "'interaction' is pd"),
        ("Interaction Type", "controls-expression-of", "in-complex-with", "controls-expression-of"),
        ("type", "Inhibits", "binds", "'type' is Inhibits"),
        ("directed", "TRUE", "FALSE", "column 'directed'"),
        ("Directed", "yes", "", "column 'Directed'"),
        ("consensus_direction\tis_directed", "0\t1", "0\t0", "column 'is_directed'"),
        ("consensus_direction", "True", "False", "column 'consensus_direction'"),
        ("Direction", "-|", "<->", "column 'Direction'"),
        ("interaction\tdirected", "pp\t1", "pd\t0", "column 'directed'"),
        (None, "0.5\tD", "0.5\tU", "'4' is D"),
    ],
)
def test_the_usual_ways_to_give_directions(tmp_path, columns, one_way, both_ways, reason):
    tree = detour(tmp_path, columns and f"source\ttarget\t{columns}", one_way, both_ways)
    assert (sorted(tree.arcs), tree.warnings) == ([("R", "x"), ("x", "T")], ())
    assert reason in tree.to_dict()["directions"]["reason"] and "Took 2 of 3 edges as directed" in str(tree)


def test_an_arrow_may_point_backwards(tmp_path):
    tree = detour(tmp_path, "source\ttarget\tDirection", "<-", "-")
    assert tree.to_dict()["edges"] == [{"source": "T", "target": "R", "flow": "backward", "directed": True}]


@pytest.mark.parametrize("condition", ["how=chip", "HOW = kinase, ChIP", "flag=true"])
def test_a_condition_overrides_the_default(tmp_path, condition):
    header = "source\ttarget\tinteraction\thow\tflag"
    tree = detour(tmp_path, header, "pp\tChIP\t1", "pd\tY2H\t0", directed_if=condition)
    assert tree.connectors == ["x"] and bool(tree.warnings) == ("kinase" in condition)


def test_doubtful_directions_give_a_warning(tmp_path):
    unknown = detour(tmp_path, "source\ttarget\tinteraction", "feeds", "pp")
    assert unknown.connectors == [] and "'feeds'" in unknown.warnings[0] and "No edge" in unknown.warnings[1]
    (tmp_path / "plain.tsv").write_text("source\ttarget\nT\tR\nR\tx\nx\tT\n")
    plain = steiner_tree(tmp_path / "plain.tsv", "T", root="R", directed=True)
    assert plain.connectors == ["x"] and "does not say which edges" in plain.warnings[0]
    assert steiner_tree(tmp_path / "plain.tsv", "T", root="R", directed_if="all").warnings == ()


def test_a_digraph_is_directed_except_where_proteins_bind():
    graph = nx.DiGraph([("T", "R"), ("R", "x"), ("x", "T")])
    assert steiner_tree(graph, "T", root="R", directed=True).connectors == ["x"]
    graph.edges["T", "R"]["interaction"] = "binding/association"
    assert steiner_tree(graph, "T", root="R", directed=True).arcs == [("R", "T")]
    graph.edges["T", "R"]["interaction"] = "binding/association, activation"
    assert steiner_tree(graph, "T", root="R", directed=True).connectors == ["x"]


@pytest.mark.parametrize("unmarked", [{}, {"directed": float("nan")}])
def test_in_a_digraph_marking_the_edges_that_run_both_ways_leaves_the_others_directed(unmarked):
    graph = nx.DiGraph([("T", "R", unmarked), ("x", "R", {"directed": False}), ("x", "T", unmarked)])
    tree = steiner_tree(graph, "T", root="R", directed=True)
    assert (sorted(tree.arcs), tree.warnings) == ([("R", "x"), ("x", "T")], ())


def test_in_a_digraph_marking_only_directed_edges_lets_the_others_run_both_ways():
    graph = nx.DiGraph([("T", "R", {"directed": True}), ("x", "R"), ("T", "x")])
    assert steiner_tree(graph, "T", root="R", directed=True).connectors == ["x"]


def test_an_instance_brings_its_arcs_and_its_root(tmp_path):
    graph = "SECTION Graph\nNodes 3\nEdges 1\nArcs 2\nA 3 1 1\nE 2 1 2\nA 2 3 2\nEND\n"
    (tmp_path / "a.stp").write_text(graph + "SECTION Terminals\nTerminals 1\nRoot 1\nT 3\nEND\n")
    tree = steiner_tree(tmp_path / "a.stp", directed=True)
    assert (tree.objective, tree.roles, tree.warnings) == (4, ("root", "connector", "terminal"), ())
    ignoring = steiner_tree(tmp_path / "a.stp")
    assert ignoring.objective == 1 and "--directed" in ignoring.warnings[0]


def test_unreachable_targets_are_named_and_left_out():
    tree = steiner_tree(nx.DiGraph([("R", "A"), ("B", "R")]), "A,B", root="R", directed=True)
    assert tree.nodes == ["A", "R"] and tree.warnings[0].endswith("leaves out: B.")
    assert "Reached 1 of 2 targets from R" in str(tree)


def test_without_directions_the_root_is_one_more_terminal():
    tree = steiner_tree(nx.DiGraph([("A", "x"), ("x", "R")]), "A", root="R")
    assert (tree.roles, tree.arcs) == (("terminal", "root", "connector"), None)
    assert (tree.parameters["terminals"], tree.parameters["root"]) == (["A"], ["R"])


def test_the_time_limit_returns_an_arborescence_and_a_bound():
    case = hypercube(6)
    graph, (root, *targets) = nx.Graph(edge[:2] for edge in case.edges).to_directed(), case.terminals
    tree = steiner_tree(graph, targets, root=root, directed=True, time_limit=0)
    assert nx.is_arborescence(tree.to_networkx()) and set(targets) < set(tree.nodes)
    assert (tree.status, tree.ending) == ("feasible", "time limit") and tree.bound < tree.objective


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"root": None}, "Name it with --root"),
        ({"root": "R,x"}, "one root, but --root fits 2 nodes"),
        ({"root": "T"}, "the only terminal"),
        ({"root": "Q"}, "root Q is not in"),
        ({"method": "mehlhorn"}, "--method applies to undirected"),
        ({"reductions": "none"}, "--reductions applies to undirected"),
        ({"functions": {}}, "--functions applies to undirected"),
        ({"directed_if": "pd"}, "Write COLUMN=VALUE"),
        ({"directed_if": "kind=pd"}, "no edge column 'kind'"),
        ({"directed_if": "interaction=pr"}, "Choose from: 'pd'"),
    ],
)
def test_bad_questions(options, message):
    graph = nx.DiGraph([("R", "x", {"interaction": "pd"}), ("x", "T")])
    with pytest.raises(InputError, match=message):
        steiner_tree(graph, "T", **{"root": "R", "directed": True, **options})


def test_an_undirected_graph_has_lost_the_order_of_its_ends():
    with pytest.raises(InputError, match="DiGraph"):
        steiner_tree(nx.Graph([("R", "T", {"interaction": "pd"})]), "T", root="R", directed=True)
