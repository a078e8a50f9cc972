"""Betzler's worked examples (§3.5.6).

The thesis's yeast network is not available. Example 1a runs on a network rebuilt from its tables. Examples 1b
and 2 run on other yeast networks, where the thesis's sizes do not apply but its claims about the methods do.
"""

import gzip

import networkx as nx
import pytest

from cytomine import read_network, steiner_tree

TABLE_3_5 = """
YJR095W : YMR280C
YAL054C : YKL112W YMR280C
YMR280C : YAL054C YLR377C YER065C YKR097W YJR095W YKL217W
YKL109W : YKL015W YML089C YNL337W
YNL337W : YPL248C YKL109W
YPL248C : YML051W YNL337W
YML089C : YKL109W YBR296C
YKL015W : YLR142W YKL109W YKL112W
YKL112W : YAL054C YKL015W YDR384C
"""
TREE = nx.parse_adjlist(TABLE_3_5.replace(":", "").strip().splitlines())
GAL80_EXTENDED = """YML051W YDR384C YAL054C YER065C YBR296C YKL217W YKR097W YHR137W YPL061W YLR142W YDR256C
YLR377C YPR001W YJR095W YHR139C"""
GAL80 = [gene for gene in GAL80_EXTENDED.split() if gene in TREE]

TABLE_3_2 = "complex SAGA YDR448W YDR176W YGR252W YOL148C function vacu YAL002W YPL045W YJR075W YLR295C"
TABLE_3_6 = """\
VATPase (complex): YLR447C YOR332W YPR036W YDL185W YHR026W YHR039CA
SRB (complex): YGL151W YCR081W YHR041C YPL042C
SAGA (complex): YDR448W YDR176W YGR252W YOL148C
actin (function): YNL271C YDR129C YCR063W
chorismate (function): YDR127W YGL148W
vacu (function): YDR080W YPL045W YMR077C YJL029C YBR131W YHR060W
YKL119C
NPC (function): YDL116W YLR242C
"""


def gal80_network():
    """Table 3.5's tree, with dead ends and detours. Only YJR095W has degree one, as Table 3.4 says."""
    graph = TREE.copy()
    for gene in TREE:
        if gene != "YJR095W":
            nx.add_path(graph, [gene, *(f"{gene}-{step}" for step in range(4)), "hub"])
            graph.add_edge(f"{gene}-0", f"{gene}-leaf")
    return graph


def genes_in(table):
    return [word for word in table.split() if word.startswith("Y")]


@pytest.mark.parametrize("method", ["auto", "dreyfus-wagner", "klein-ravi"])
def test_example_1a_every_method_finds_the_tree_of_17(method):
    tree = steiner_tree(gal80_network(), GAL80, method=method)
    assert (len(GAL80), tree.objective) == (10, 17) and nx.utils.edges_equal(tree.edges, TREE.edges)
    assert tree.status == "optimal" or method == "klein-ravi"


def test_example_1a_the_special_rules_leave_five_of_ten_terminals():
    tree = steiner_tree(
        gal80_network(), GAL80, method="dreyfus-wagner", reductions="terminal,adjacent-terminals"
    )
    # YJR095W hands over to YMR280C, which then merges with its five terminal neighbours.
    assert [(one["rule"], one["nodes"], one["terminals"]) for one in tree.reductions] == [
        ("terminal", 1, 0),
        ("adjacent-terminals", 5, 5),
    ]


def test_example_1b_the_exact_methods_agree_and_klein_ravi_comes_close(shared):
    """The optimum of 22, for the ten genes that this network has, is also that of the solver dapcstp."""
    network = read_network(shared / "data/networks/yeastHighQuality.sif.gz")
    auto, exact, approximate = (
        steiner_tree(network, GAL80_EXTENDED.split(), method=method)
        for method in ("auto", "dreyfus-wagner", "klein-ravi")
    )
    assert (auto.objective, auto.status) == (exact.objective, exact.status) == (22, "optimal")
    assert "5 of 15 terminals are not in the network" in auto.warnings[0]
    assert approximate.bound <= 22 <= approximate.objective <= 24


def test_example_2_the_groups_leave_fewer_terminals_and_a_forest(shared, tmp_path):
    path = shared / "data/networks/yeastHighQuality.sif.gz"
    (tmp_path / "groups.txt").write_text(TABLE_3_6)
    tree = steiner_tree(path, genes_in(TABLE_3_6), groups=tmp_path / "groups.txt")
    steps = tree.to_dict()["preprocessing"]
    sizes = {group.name: len(group.terminals) for group in tree.groups}
    assert sizes == {"SAGA": 4, "SRB": 2, "VATPase": 4, "NPC": 2, "actin": 2}
    assert (len(tree.parameters["terminals"]), steps["contracted"]["terminals"]) == (16, 7)
    assert (tree.status, tree.bound, steps["contracted"]["status"]) == ("feasible", None, "optimal")
    assert steps["unconstrained"]["objective"] == steiner_tree(path, genes_in(TABLE_3_6)).objective

    with gzip.open(path, "rt") as lines:
        graph = nx.Graph(line.split()[::2] for line in lines)
    for group in tree.groups[3:]:
        assert group.tree.objective == len(nx.shortest_path(graph, *group.terminals))
    held = tree.to_networkx()
    for group in tree.groups[:3]:
        nx.add_path(held, group.terminals)
    assert nx.is_connected(held) and not nx.is_connected(tree.to_networkx())


def test_example_2_table_3_2_on_bind_which_mixes_orfs_and_gene_names(shared, tmp_path):
    networks, genes = shared / "data/networks", genes_in(TABLE_3_2)
    with gzip.open(networks / "SGD_features.tab.gz", "rt") as lines:
        names = [f"{row[4]}\t{row[3]}\n" for line in lines if (row := line.split("\t"))[3] in genes]
    (tmp_path / "names.tsv").write_text("gene\talias\n" + "".join(names))
    (tmp_path / "groups.txt").write_text(TABLE_3_2.replace(" ", "\n"))
    files = {"node_table": tmp_path / "names.tsv", "groups": tmp_path / "groups.txt"}
    tree = steiner_tree(networks / "BINDyeast.sif.gz", genes, forbid="Unknown", **files)
    saga, vacu = tree.groups
    assert {name.upper() for name in saga.terminals} == {"YDR448W", "NGG1", "GCN5", "SPT20"}
    assert nx.is_tree(vacu.tree.to_networkx()) and set(vacu.tree.nodes) < set(tree.nodes)
    assert tree.to_dict()["preprocessing"]["contracted"]["terminals"] == 2
