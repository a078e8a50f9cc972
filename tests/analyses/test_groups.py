import json
import math
import pickle
import random
import signal

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cytomine import InputError, steiner_tree
from cytomine.analyses.running import Progress
from cytomine.solvers.steiner.methods import solve_by
from cytomine.summaries.tree import summarise
from tests.analyses.by_hand import answers_to_shuffles, costs_by_the_manual, random_network
from tests.analyses.test_steiner import hard_graph
from tests.solvers import naive

TERMINALS = list("ABCDEFGH")
RING = nx.cycle_graph([node for terminal in TERMINALS for node in (terminal, terminal.lower() + "1")])


def contracted(**options):
    tree = steiner_tree(RING, TERMINALS, **options)
    return {group.name: "".join(group.terminals) for group in tree.groups}, "\n".join(tree.warnings)


@pytest.mark.parametrize("options", [{}, {"edge_cost": "cost", "node_cost": "price"}])
@settings(max_examples=60)
@given(seed=st.integers(0, 10**6))
def test_it_equals_brute_force_and_claims_nothing_false(options, seed):
    r = random.Random(seed)
    graph = random_network(r, 11, r.randint(10, 20))
    terminals = r.sample(list(graph), 6)
    groups = {"complex": {}, "function": {}}
    for name, members in (("one", terminals[:2]), ("two", terminals[2 : r.randint(4, 6)])):
        groups[r.choice(list(groups))][name] = members
    tree = steiner_tree(graph, terminals, groups=groups, **options)
    steps = json.loads(json.dumps(tree.to_dict(), allow_nan=False))["preprocessing"]
    edges, node_cost = costs_by_the_manual(graph, options)
    spent = sum(edges[edge][2] for edge in tree._edge_indices) + sum(map(node_cost.get, tree.nodes))
    forest, best = tree.to_networkx(), naive.steiner_cost(edges, node_cost, terminals)
    assert tree.objective == spent and nx.is_forest(forest) and set(terminals) <= set(tree.nodes)
    assert steps["unconstrained"]["objective"] == best

    settled, links = nx.MultiGraph(), []
    for group in tree.groups:
        if group.kind == "function":
            assert group.tree.objective == naive.steiner_cost(edges, node_cost, group.terminals)
            settled.add_nodes_from(group.tree.nodes)
            settled.add_weighted_edges_from(edges[edge] for edge in group.tree._edge_indices)
        else:
            links += [(group.terminals[0], other, 0) for other in group.terminals]
    for members in groups["complex"].values():  # After the edges of local trees.
        settled.add_weighted_edges_from((u, v, 100 + c) for u, v, c in edges if {u, v} <= set(members))
    fixed = list(nx.minimum_spanning_tree(settled).edges(data="weight"))
    free = links + [(u, v, 0) for u, v, _ in fixed]
    rest = naive.steiner_cost(edges + free, node_cost, {*terminals, *settled})
    assert tree.objective == rest + sum(cost % 100 for *_, cost in fixed) == steps["contracted"]["bound"]

    parts = [part for part in nx.weakly_connected_components(graph) if part & set(terminals)]
    is_tree = nx.number_connected_components(forest) == len(parts)
    assert (steps["is_held_by_complexes"], tree.bound) == (not is_tree, best if is_tree else None)
    is_best = is_tree and tree.objective == best
    assert (tree.status, tree.ending) == (("optimal", None) if is_best else ("feasible", "groups"))
    assert any("given up" in warning for warning in tree.warnings) != is_best
    assert ("not proven optimal" in str(tree)) != is_best


def test_the_order_of_rows_terminals_and_groups_plays_no_part(tmp_path):
    def solve(network, names, table):
        sets = [("a", terminals[:3]), ("b", terminals[2:6]), ("c", terminals[6:9]), ("d", terminals[6:9])]
        functions = dict(r.sample(sets, 4))
        return steiner_tree(network, names, node_table=table, functions=functions, catalogue=functions)

    r = random.Random(2)
    graph = random_network(r, 50, 110)
    terminals = r.sample(list(graph), 12)
    answers = answers_to_shuffles(r, graph, tmp_path, solve, list(terminals))
    assert len(answers[0]["preprocessing"]["groups"]) == 3 and all(one == answers[0] for one in answers)


def test_a_complex_without_edges_leaves_a_forest_without_a_bound():
    tree = steiner_tree(nx.cycle_graph("AxByCzw"), "A,B,C", groups={"complex": {"AC": "A,C"}})
    assert (tree.objective, tree.status, tree.bound, tree.gap) == (4, "feasible", None, None)
    assert "contracting the complexes AC" in tree.warnings[0] and "held together" in tree.warnings[1]
    assert "2 pieces" in str(tree) and "Without groups, the best tree costs 5." in str(tree)
    assert repr(pickle.loads(pickle.dumps(tree))).endswith("no bound>")
    assert "objective" in "".join(nx.generate_graphml(tree.to_networkx()))


def test_a_terminal_in_two_of_your_groups_leaves_both():
    groups, warnings = contracted(groups={"complex": {"one": "A,B,C", "two": "C,D,E", "part": "D,C"}})
    assert groups == {"one": "AB"}
    assert "C (one, part, two), D (part, two)" in warnings and "of their own: part, two." in warnings


def test_complexes_come_before_functions_and_those_before_the_catalogue():
    groups, warnings = contracted(
        groups={"function": {"mine": "B,C,D"}, "complex": {"own": "A,B"}},
        functions={"pathway": "D,E,F"},
        catalogue={"known": "F,G,H"},
        contract="all",
    )
    assert groups == {"own": "AB", "mine": "CD", "pathway": "EF", "known": "GH"}
    assert all(taken in warnings for taken in ("B (own)", "D (mine)", "F (pathway)"))


def test_subcomplexes_and_variants_in_a_catalogue_are_no_conflict():
    catalogue = {"core": "A,B", "whole": "A,B,C,q", "variant": "A,B,C,r,s", "lone": "C,t", "other": "E,F"}
    groups, warnings = contracted(catalogue=catalogue, contract="all")
    assert groups == {"whole": "ABC", "other": "EF"} and "several" not in warnings


def test_overlaps_go_to_the_larger_complex_only_when_a_whole_catalogue_is_contracted():
    catalogue = {"large": "A,B,C,D", "side": "D,E,F", "wide": "G,H,q", "tight": "F,G"}
    groups, warnings = contracted(catalogue=catalogue, contract="all")
    assert groups == {"large": "ABCD", "side": "EF", "wide": "GH"} and "D (large), F (side)." in warnings
    groups, warnings = contracted(catalogue=catalogue, contract="large,side")
    assert groups == {"large": "ABC", "side": "EF"} and "D (large, side)" in warnings


def test_a_file_of_both_kinds_is_told_from_a_catalogue(tmp_path):
    (tmp_path / "mine.txt").write_text("complex\none\nA\nB\nfunction\ntwo\nC\nD\n")
    assert "give it as --groups" in contracted(catalogue=tmp_path / "mine.txt")[1]


def test_a_catalogue_alone_changes_nothing_and_reports_what_the_tree_touches():
    catalogue = {"far": "q,r", "one": "a1,q", "two": "A,B,r", "three": "A,a1,b1"}
    tree = steiner_tree(RING, "A,B,C", catalogue=catalogue)
    assert (tree.status, tree.groups, tree.warnings) == ("optimal", [], ())
    assert [(one.name, one.size, one.in_tree, one.terminals) for one in tree.complexes] == [
        ("two", 3, ["A", "B"], ["A", "B"]),
        ("three", 3, ["A", "a1", "b1"], ["A"]),
        ("one", 2, ["a1"], []),
    ]
    assert tree.to_dict()["complexes"][2] == {
        "name": "one",
        "id": None,
        "size": 2,
        "in_tree": ["a1"],
        "terminals": [],
    }
    assert (
        "touches 3 of the 4 complexes" in str(tree) and "two: A, B" in str(tree) and "--contract" in str(tree)
    )


CORUM = """\
ComplexID\tComplexName\tOrganism\tsubunits(UniProt IDs)\tsubunits(Entrez IDs)\tsubunits(Gene name)
1\tRibosome, small\tHuman\tP00001;P00002\t11;12\tAAA;BBB
2\tRibosome, small\tMouse\tQ00001;Q00003\t21;23\tAaa;Ccc
3\tPore\tHuman\tP00003;P00004\t13;14\tCCC;DDD
"""


@pytest.mark.parametrize(
    ("names", "organism", "ids"),
    [
        ("AAA BBB CCC DDD", "Human", ["3", "1"]),
        ("P00001 P00002 P00003 P00004", "Human", ["3", "1"]),
        ("11 12 13 14", "Human", ["3", "1"]),
        ("Aaa Bbb Ccc Ddd", "Mouse", ["2"]),
        ("w x y z", None, []),
    ],
)
def test_corum_is_matched_by_any_identifier_and_for_one_organism(tmp_path, names, organism, ids):
    (tmp_path / "corum.txt").write_text(CORUM)
    answer = steiner_tree(
        nx.path_graph(names.split()), names.split(), catalogue=tmp_path / "corum.txt"
    ).to_dict()
    assert (answer["catalogue"]["organism"], [one["id"] for one in answer["complexes"]]) == (organism, ids)


@pytest.mark.parametrize(
    ("wanted", "count"),
    [("1", 1), (3, 1), ("ribosome, small", 1), ("Ribosome, small,3", 2), (["Pore", 1], 2)],
)
def test_complexes_are_chosen_by_name_or_id(tmp_path, wanted, count):
    (tmp_path / "corum.txt").write_text(CORUM)
    graph = nx.path_graph(["AAA", "BBB", "CCC", "DDD"])
    tree = steiner_tree(graph, list(graph), catalogue=tmp_path / "corum.txt", contract=wanted)
    assert (len(tree.groups), tree.status) == (count, "optimal")


def test_functions_from_a_column_with_a_row_for_each_annotation(tmp_path):
    rows = [
        "gene\tprocess",
        "A\tsorting, late",
        "B\tSorting, late",
        "C\tNA",
        "D\tNA",
        "E\trepair",
        "F\tx",
        "F\trepair|y",
    ]
    (tmp_path / "go.tsv").write_text("\n".join(rows))
    groups, _ = contracted(node_table=tmp_path / "go.tsv", function_column="process")
    assert groups == {"sorting, late": "AB", "repair": "EF"}


def test_the_warnings_of_the_thesis():
    graph = nx.Graph([("A", "x"), ("x", "B"), ("B", "C"), ("C", "x"), ("D", "y"), ("y", "z"), ("z", "D")])
    groups = {"complex": {"one": "A,B,x,Q"}, "function": {"two": "C,D"}}
    warnings = "\n".join(steiner_tree(graph, "A,B,C,D", groups=groups).warnings)
    assert "play no part: Q (one), x (one)." in warnings and "only one neighbour: A (one)." in warnings
    assert "Outside the one with the most: D." in warnings and "all the terminals of two" in warnings


def test_without_time_local_trees_are_left_out_and_a_tree_still_has_its_bound():
    groups = {"complex": {"one": "A,B"}, "function": {"two": "D,E"}}
    tree = steiner_tree(RING, TERMINALS, groups=groups, time_limit=0)
    assert [group.name for group in tree.groups] == ["one"] and "local trees of two" in tree.warnings[0]
    tree = steiner_tree(RING, "A,a1,C,E", groups={"complex": {"one": "A,a1"}}, time_limit=0)
    assert tree.bound == steiner_tree(RING, "A,a1,C,E", time_limit=0).bound <= 9


def test_a_search_that_takes_all_its_time_leaves_some_for_the_bound(monkeypatch):
    seconds = []

    def noting_the_budget(method, rules, graph, is_terminal, budget, report):
        seconds.append(budget.seconds_left)
        return solve_by(method, rules, graph, is_terminal, budget, report)

    monkeypatch.setattr("cytomine.solvers.steiner.methods.solve_by", noting_the_budget)
    steiner_tree(RING, TERMINALS, groups={"complex": {"one": "A,B"}}, time_limit=1000)
    assert seconds[0] <= 995 and 0 < seconds[1] <= 5


def test_a_local_tree_that_was_cut_short_is_named_and_is_the_ending(monkeypatch):
    def cutting_short(method, rules, graph, is_terminal, budget, report):
        found = solve_by(method, rules, graph, is_terminal, budget, report)
        return found._replace(is_optimal=False, bound=0.0) if is_terminal.sum() == 2 else found

    monkeypatch.setattr("cytomine.solvers.steiner.methods.solve_by", cutting_short)
    tree = steiner_tree(RING, "A,D,E,F,G,H", functions={"one": "A,D"})
    assert (tree.status, tree.ending) == ("feasible", "time limit")
    assert "local trees of one was stopped" in tree.warnings[0]


def test_a_function_left_out_for_lack_of_time_makes_that_the_ending(monkeypatch):
    monkeypatch.setattr("cytomine.solvers.budget.Budget.share", lambda budget, _: budget.at_most(0))
    tree = steiner_tree(RING, TERMINALS, groups={"complex": {"one": "A,C"}, "function": {"two": "D,E"}})
    assert tree.to_dict()["preprocessing"]["contracted"]["status"] == "optimal"
    assert tree.ending == "time limit"


def test_the_answer_itself_limits_the_cost_without_groups():
    answer = steiner_tree(RING, "A,D,E,F,G,H", functions={"one": "A,D"}).to_dict()
    answer["preprocessing"]["unconstrained"].update(status="feasible", bound=9, objective=16)
    assert "Without groups, the best tree costs 9 to 15." in summarise(answer)


def test_a_key_in_a_group_means_its_own_node_alone():
    graph = nx.path_graph([1, "a", "1", "b", 3])
    tree = steiner_tree(graph, [1, "1", 3], groups={"complex": {"one": [1, 3]}}, catalogue={"two": ["1"]})
    assert tree.groups[0].terminals == [1, 3] and tree.complexes[0].in_tree == ["1"]


def test_a_name_with_a_comma_is_one_gene_even_if_only_a_table_knows_it(tmp_path):
    (tmp_path / "symbols.tsv").write_text("name\tsymbol\nA\tADE5,7\nB\tGAL4\nC\tARG5,6\nD\tDUR1,2\n")
    genes, table = "ADE5,7,GAL4, arg5,6", tmp_path / "symbols.tsv"
    tree = steiner_tree(RING, genes, functions={"one": genes}, forbid="DUR1,2", node_table=table)
    assert (tree.groups[0].terminals, tree.parameters["forbid"], tree.warnings) == (list("ABC"), ["D"], ())


def test_a_forbidden_member_and_a_source_without_effect_are_named():
    groups, warnings = contracted(
        groups={"complex": {"one": "A,B,a1"}}, forbid="a1", catalogue={"two": "C,q"}, contract="all"
    )
    assert groups == {"one": "AB"} and "play no part: a1 (one)" in warnings
    assert "of their own: the complexes of the mapping catalogue" in warnings


def test_the_parameters_of_a_run_can_be_given_again():
    tree = steiner_tree(RING, TERMINALS, catalogue={"one": "A,B"}, contract="ALL", method="Klein_Ravi")
    again = {name: tree.parameters[name] for name in ("contract", "method", "reductions")}
    assert contracted(catalogue={"one": "A,B"}, **again)[0] == {"one": "AB"}


def test_with_no_group_left_the_bound_is_the_usual_one():
    tree = steiner_tree(RING, TERMINALS, functions={"two": "D,E"}, time_limit=0)
    assert tree.bound == steiner_tree(RING, TERMINALS, time_limit=0).bound
    assert "preprocessing" not in tree.to_dict() and len(tree.warnings) == 1


def test_ctrl_c_in_a_local_tree_ends_every_search(monkeypatch):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    pending = [signal.SIGINT]
    monkeypatch.setattr(Progress, "__call__", lambda *_, **__: pending and signal.raise_signal(pending.pop()))
    graph, terminals = hard_graph()
    try:
        functions = {"one": terminals[:40], "two": terminals[40:80]}
        tree = steiner_tree(graph, terminals, functions=functions, time_limit=math.inf)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (tree.status, tree.ending, tree.interrupted) == ("feasible", "interrupt", True)
    assert [group.name for group in tree.groups] == ["one"] and "the search was stopped" in str(tree)
    assert nx.is_tree(tree.to_networkx()) and set(terminals) <= set(tree.nodes)


def test_foreign_identifiers_give_examples_from_both_sides():
    groups, warnings = contracted(functions={"pathway": ["P04637", "P00533"]})
    assert groups == {} and "P00533, P04637" in warnings and "nothing was contracted" in warnings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"groups": {"SAGA": ["A", "B"]}}, "what kind each group is"),
        ({"groups": [["A", "B"]]}, "path or a mapping"),
        ({"functions": {"one": 5}}, "no list of genes"),
        ({"functions": {}, "function_column": "go"}, "Give one of them"),
        ({"function_column": "go"}, "no node column 'go'"),
        ({"catalogue": {"one": "A,B"}, "contract": " "}, "names no complex"),
        ({"contract": "all"}, "Give one with --catalogue"),
        ({"catalogue": {"SAGA complex": "A,B"}, "contract": "saga"}, "Did you mean: 'SAGA complex'"),
    ],
)
def test_bad_groups(options, message):
    with pytest.raises(InputError, match=message):
        contracted(**options)


def test_a_gmt_does_not_say_what_its_groups_are(tmp_path):
    (tmp_path / "sets.gmt").write_text("one\tabout\tA\tB\ntwo\tabout\tC\tD\n")
    with pytest.raises(InputError, match="give the file as --functions"):
        contracted(groups=tmp_path / "sets.gmt")
    assert contracted(functions=tmp_path / "sets.gmt")[0] == {"one": "AB", "two": "CD"}
