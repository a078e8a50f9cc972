"""Terminals and node tables, matched to the network by name."""

from pathlib import Path

import networkx as nx
import pytest

from cytomine import InputError, steiner_tree


@pytest.fixture
def yeast():
    graph = nx.path_graph(["YPL248C", "YML051W", "YBR020W", "7157"])
    nx.set_node_attributes(graph, {"YPL248C": "GAL4", "YML051W": "GAL80", "YBR020W": "GAL1"}, "COMMON")
    graph.nodes["7157"]["alias"] = ["TP53", "p53"]
    return graph


@pytest.mark.parametrize(
    ("terminals", "columns"),
    [
        (["YPL248C", "YBR020W"], ("name",)),
        (["GAL4", " gal1"], ("COMMON",)),
        (["ypl248c", "GAL1", "GAL1", "YBR020W"], ("name", "COMMON")),
    ],
)
def test_label_columns_are_searched_and_reported(yeast, terminals, columns):
    tree = steiner_tree(yeast, terminals)
    assert (tree.connectors, tree.matched_columns, tree.warnings) == (["YML051W"], columns, ())
    assert "Added 1 connector: GAL80" in str(tree)


@pytest.mark.parametrize("name", [7157, "7157", "P53"])
def test_numbers_and_lists_of_aliases(yeast, name):
    assert steiner_tree(yeast, [name, "GAL1"]).nodes == ["7157", "YBR020W"]


def test_an_exact_match_wins_over_another_case():
    graph = nx.path_graph(["Rpb1", "RPB1", "B"])
    assert steiner_tree(graph, ["RPB1", "B"]).nodes == ["B", "RPB1"]
    tree = steiner_tree(graph, ["rpb1", "B"])
    assert tree.connectors == [] and "several nodes" in tree.warnings[0]


def test_missing_terminals_are_named(yeast, caplog):
    tree = steiner_tree(yeast, ["GAL4", "GAL1", "NOPE", "ABSENT"])
    assert tree.warnings == ("2 of 4 terminals are not in the network: ABSENT, NOPE.",)
    assert tuple(caplog.messages[-1:]) == tree.warnings


def test_no_terminal_found_shows_both_sides(yeast):
    with pytest.raises(InputError, match=r"You gave: P04637, Q00987.*YPL248C.*GAL4.*'COMMON'"):
        steiner_tree(yeast, ["P04637", "Q00987"])


@pytest.mark.parametrize(
    ("terminals", "message"),
    [
        (None, "No terminals"),
        ([], "empty"),
        (" , ", "empty"),
        ([["GAL4"]], "must be a list"),
        ("hits.txt", "hits.txt"),
    ],
)
def test_unusable_terminals(yeast, terminals, message):
    with pytest.raises(InputError, match=message):
        steiner_tree(yeast, terminals)


@pytest.mark.parametrize("path", ["/absent/hits", "./hits", r".\hits", r"C:\absent\hits", "d:/absent/hits"])
def test_a_path_without_an_extension_is_a_missing_file_and_no_gene(yeast, path):
    with pytest.raises(InputError) as as_path:
        steiner_tree(yeast, Path(path))
    with pytest.raises(InputError) as as_text:
        steiner_tree(yeast, path)
    assert str(as_text.value) == str(as_path.value)


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("A, B,", ["A", "B"]),
        ("A;B", ["A", "B"]),
        ("A B", ["A", "B"]),
        ("ADE5,7", ["ADE5,7"]),
        ('"ADE5,7",B', ["ADE5,7", "B"]),
        ("ADE5,7,B", ["ADE5,7", "B"]),
        ("A ADE5,7 B", ["A", "ADE5,7", "B"]),
        ("IRAK Complex,A/B", ["A/B", "IRAK Complex"]),
        (",".join(["A"] * 5000), ["A"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_terminals_in_one_string(text, nodes):
    assert steiner_tree(nx.path_graph(["A", "B", "ADE5,7", "IRAK Complex", "A/B"]), text).nodes == nodes


def solve_with_table(tmp_path, text, terminals="A,B", **options):
    (tmp_path / "table.csv").write_text(text)
    graph = nx.Graph([("A", "x"), ("x", "B"), ("A", "y"), ("y", "B")])
    return steiner_tree(graph, terminals, node_table=tmp_path / "table.csv", **options)


def test_missing_nodes_take_the_worst_value_in_the_network(tmp_path):
    tree = solve_with_table(tmp_path, "gene,c\nA,1\nx,3\ny,2\nelsewhere,99\nother,n.s.\n", node_cost="c")
    assert (tree.connectors, tree.objective) == (["y"], 6)
    assert tree.warnings == ("Column 'c' has no value for 1 of 4 nodes. They take the worst value, 3.",)


def test_of_repeated_rows_the_best_counts(tmp_path):
    tree = solve_with_table(tmp_path, "gene,c\nA,0\nB,0\nx,NA\nx,5\nx,1\ny,2\n", node_cost="c")
    assert (tree.connectors, tree.objective) == (["x"], 1)
    assert "repeated rows for 1 node" in tree.warnings[0]


def test_a_row_in_another_case_does_not_displace_the_exact_one(tmp_path):
    tree = solve_with_table(tmp_path, "gene,c\nA,0\nb,1\nx,5\nX,1\ny,2\n", node_cost="c")
    assert (tree.connectors, tree.objective) == (["y"], 3)


def test_the_names_need_not_be_in_the_first_column(tmp_path):
    text = "probe,c,gene\np1,0,A\np2,0,B\np3,4,x\np4,1,y\n"
    assert solve_with_table(tmp_path, text, node_cost="c").connectors == ["y"]


def test_a_table_can_supply_the_symbols(tmp_path):
    tree = solve_with_table(tmp_path, "id,Symbol\nA,TP53\nB,EGFR\nx,SRC\ny,SRC\n", "TP53,EGFR")
    assert tree.matched_columns == ("Symbol",) and "connector: SRC" in str(tree)


def test_a_table_that_matches_nothing_shows_both_sides(tmp_path):
    with pytest.raises(InputError, match=r"No row of table.csv.*ENSG1, ENSG2.*A, x"):
        solve_with_table(tmp_path, "gene,c\nENSG1,1\nENSG2,2\n", node_cost="c")
