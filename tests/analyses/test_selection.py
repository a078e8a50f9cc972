"""Terminals from tables of results and from collections of gene sets."""

import io
import json
import logging
import random
import subprocess
import sys

import networkx as nx
import pandas
import pytest

from cytomine import InputError, cheapest_ktree, steiner_tree

HEADER = ",baseMean,log2FoldChange,stat,pvalue,padj,call\n"
ROWS = [
    "A,10,2.5,5,1e-9,1e-7,up\n",
    "B,20,-3,-6,1e-9,1e-7,down\n",
    "C,30,0.5,3,0.001,0.01,up\n",
    "NA,40,-1.5,-2,0.004,0.04,down\n",
    "NaN,50,4,1,0.2,NA,NA\n",
    "D,60,0.1,0.2,0.8,0.9,no\n",
]
GRAPH = nx.star_graph(["hub", "A", "B", "C", "D", "NA", "NaN"])


@pytest.fixture
def results(save):
    return save(HEADER + "".join(ROWS))


def terminals(table, graph=GRAPH, **options):
    return " ".join(steiner_tree(graph, table, **options).parameters["terminals"])


@pytest.mark.parametrize(
    ("options", "chosen"),
    [
        *(({"cutoff": level}, "A B C NA") for level in (0.05, "0.05", "0,05", "5%", "PADJ < 5e-2")),
        ({"cutoff": "padj<0.05,|log2FoldChange|>1"}, "A B NA"),
        ({"cutoff": "padj<0,05 and abs(log2FoldChange)>1,5"}, "A B"),
        ({"cutoff": "0.05 & log2FoldChange<=-1.5"}, "B NA"),
        ({"cutoff": "log2 fold change>2"}, "A NaN"),
        ({"cutoff": "call=UP"}, "A C"),
        ({"cutoff": "call!=no"}, "A B C NA"),
        ({"cutoff": "padj!=0.9"}, "A B C NA"),
        ({"top": 3}, "A B C"),
        ({"top": 99, "rank_by": "padj"}, "A B C D NA"),
        ({"top": 2, "rank_by": "log2FoldChange"}, "B NaN"),
        ({"top": 2, "rank_by": "log2FoldChange:high"}, "A NaN"),
        ({"top": 2, "rank_by": "stat:low"}, "B NA"),
        ({"top": 1, "rank_by": "stat"}, "B"),
        ({"top": 1, "rank_by": "baseMean"}, "D"),
        ({"top": 2, "rank_by": "log2FoldChange", "cutoff": 0.05}, "A B"),
    ],
)
def test_rows_are_chosen(results, options, chosen):
    assert terminals(results, **options) == chosen


@pytest.mark.parametrize(
    ("header", "raw", "adjusted"),
    [
        ("PValue,FDR", "PValue", "FDR"),
        ("P.Value,adj.P.Val", "P.Value", "adj.P.Val"),
        ("p_val,p_val_adj", "p_val", "p_val_adj"),
        ("pvals,pvals_adj", "pvals", "pvals_adj"),
        ("p-value,Adjusted p-value", "p-value", "Adjusted p-value"),
        ("pvalue_KO_vs_WT,padj_KO_vs_WT", "pvalue_KO_vs_WT", "padj_KO_vs_WT"),
    ],
)
def test_the_usual_columns(save, header, raw, adjusted):
    table = save(f"gene,-log10(FDR),{header}\nA,1,0.01,0.1\nB,2,0.001,0.01\n")
    asked = steiner_tree(GRAPH, table, cutoff=0.05, top=1).parameters
    assert (asked["terminals"], asked["cutoff"], asked["rank_by"]) == (["B"], f"{adjusted}<0.05", raw)
    assert terminals(table, top=1, rank_by="-log10(FDR)") == "B"


def test_a_column_is_found_whatever_space_its_header_has():
    table = pandas.DataFrame({"gene": ["A", "B"], "adj\xa0P\nVal": [0.5, 0.01]})
    assert terminals(table, cutoff="adj.p_val<0.05") == "B"


def test_a_plain_fold_change_ranks_by_its_distance_from_one(save):
    assert terminals(save("gene,FC\nA,3\nB,0.1\nC,1\n"), top=1) == "B"


def test_an_unknown_column_that_may_hold_p_values_is_warned_of(save):
    tree = steiner_tree(GRAPH, save("A\t0.001\nB\t0.5\nC\t0.2\n"), top=1)
    assert tree.nodes == ["B"] and '--rank-by "2:low"' in tree.warnings[0]


def test_a_line_of_a_list_may_hold_several_genes(save):
    assert terminals(save("A\nB C\nNA\nD /// NaN\nhub\n")) == "A B C D NA NaN hub"


def test_the_choice_is_said_and_recorded(results, caplog):
    with caplog.at_level(logging.INFO, "cytomine"):
        tree = steiner_tree(GRAPH, results, cutoff=0.05, top=3)
    assert (
        "4 of 6 rows of results.csv pass padj<0.05. Took the top 3 of them by 'pvalue', lowest" in caplog.text
    )
    counts = {"rows": 6, "passed": 4, "taken": 3, "order": "lowest first"}
    assert tree.parameters["terminals_from"] == {"table": "results.csv", "column": "1", **counts}
    assert tree.warnings == ()


def test_ties_do_not_depend_on_the_order_of_rows(save):
    for rows in (ROWS, ROWS[::-1]):
        tree = steiner_tree(GRAPH, save(HEADER + "".join(rows)), top=1)
        assert tree.nodes == ["B"] and "2 genes that tie in 'pvalue'" in tree.warnings[0]
    assert {terminals(save(f"gene,p\n{a},0.1\n{b},0.1\n"), top=1) for a, b in ("AB", "BA")} == {"A"}


def test_probes_of_one_gene_count_once_and_a_cell_may_name_several(save):
    rows = ["1_at,0.001,A", "2_at,0.002,A", "3_at,0.003,", "4_at,0.004,B///C", "5_at,0.005,D"]
    assert terminals(save("\n".join(["ID,P.Value,Gene.symbol", *rows])), top=2) == "A B C"


@pytest.mark.parametrize(
    ("names", "chosen"), [(["TP53", "EGFR"], "EGFR TP53"), (["7157", "1956", "1", "2", "3"], "1956 7157")]
)
def test_the_column_that_fits_the_network_names_the_genes(save, names, chosen):
    table = save(",Symbol,Entrez\n1,TP53,7157.0\n2,EGFR,1956.0\n3,MYC,4609.0\n")
    assert terminals(table, nx.path_graph(names)) == chosen


def test_row_numbers_are_no_entrez_ids(save):
    table = save(",gene,p\n1,TP53,0.1\n2,EGFR,0.2\n3,MYC,0.3\n")
    with pytest.raises(InputError, match="You gave: EGFR, MYC, TP53"):
        terminals(table, nx.path_graph(["2", "7157", "1956"]))


def test_a_whole_table_is_warned_of(results, save):
    assert 'Choose among them with --cutoff "padj<0.05"' in steiner_tree(GRAPH, results).warnings[0]
    assert steiner_tree(GRAPH, save(HEADER + "".join(ROWS[:3]), "hits.csv")).warnings == ()


def test_the_node_table_or_the_networks_columns_can_be_chosen_from(results):
    both = steiner_tree(GRAPH, results, cutoff=0.02, node_table=results, node_cost="baseMean")
    alone = steiner_tree(GRAPH, cutoff=0.02, node_table=results, node_cost="baseMean")
    assert both.objective == alone.objective == 120 and both.warnings == alone.warnings
    graph = GRAPH.copy()
    nx.set_node_attributes(graph, {"A": 0.01, "C": 0.5, "D": 0.02}, "FDR")
    assert terminals(None, graph, cutoff=0.05) == "A D"
    assert terminals(None, graph, cutoff="FDR>0.1", node_table=results) == "C"


def test_a_data_frame_stands_for_a_file(results):
    frame = pandas.read_csv(results, keep_default_na=False, na_values={"padj": ["NA"]})
    frame = frame.set_index(frame.columns[0]).rename_axis(None)
    assert terminals(frame, cutoff=0.05) == terminals(frame["padj"], top=4) == "A B C NA"
    assert terminals(frame.reset_index().head(2)) == "A B"
    assert steiner_tree(GRAPH, "A,B", node_table=frame, node_cost="baseMean").objective == 90


def test_the_gaps_of_r_are_no_labels(save):
    table = save("id,symbol\nA,NA\nB,NA\nC,TP53\n")
    labels = steiner_tree(nx.path_graph("ABC"), "A,C", node_table=table).to_dict()["nodes"]
    assert [node["label"] for node in labels] == ["A", "B", "TP53"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cutoff": "padj"}, "rules in quotes"),
        ({"cutoff": 5}, "adjusted p-value such as"),
        ({"cutoff": "baseMean>1,000"}, "rules in quotes"),
        ({"cutoff": "FDR<0.05"}, "no column 'FDR'.*'padj'"),
        ({"cutoff": 1e-9}, r"No row.*padj runs from 1e-07 to 0.9"),
        ({"cutoff": "call<1"}, "holds 'up' for A in results.csv"),
        ({"rank_by": "padj"}, "--top 50"),
    ],
)
def test_unusable_choices(results, options, message):
    with pytest.raises(InputError, match=message):
        terminals(results, **options)


def test_what_has_nothing_to_choose_by(save):
    with pytest.raises(InputError, match=r'no usual column of adjusted.*"pvalue<0.05"'):
        terminals(save("gene,pvalue\nA,0.1\n"), cutoff=0.05)
    with pytest.raises(InputError, match="no column of genes"):
        terminals(save("logFC,padj\n1.5,0.01\n2.5,0.02\n"), cutoff=0.05)
    with pytest.raises(InputError, match="list of names"):
        terminals("A,B", top=1)
    with pytest.raises(InputError, match="no node columns"):
        terminals(None, top=1)


def test_any_cutoff_chooses_or_is_refused(results):
    generator, outcomes = random.Random(4), set()
    pieces = [
        "padj",
        "call",
        "|stat|",
        *"<>=,;&| %",
        "0.05",
        "1",
        "<0.5",
        "nan",
        "inf",
        "up",
        " and ",
        "1e999",
    ]
    for _ in range(400):
        try:
            outcomes.add(
                terminals(results, cutoff="".join(generator.choices(pieces, k=generator.randint(1, 4))))
            )
        except InputError:
            outcomes.add(None)
    assert None in outcomes and len(outcomes) > 2


@pytest.mark.parametrize("description", ["na", "", "http://example.org/set"])
def test_a_gene_set_is_chosen_by_name(save, description):
    sets = save(f"SET_1\t{description}\tA\tNA\tNaN\nSET_2\t{description}\tC\tD\n", "sets.txt")
    tree = steiner_tree(GRAPH, f"{sets}#set_1", forbid=f"{sets}#2")
    assert (tree.parameters["terminals"], tree.parameters["forbid"]) == (["A", "NA", "NaN"], ["C", "D"])
    assert tree.parameters["terminals_from"] == {"gene_set": "sets.txt#SET_1"}
    assert cheapest_ktree(GRAPH, 3, root=f"{sets}#SET_2").nodes == ["C", "D", "hub"]
    with pytest.raises(InputError, match=r"2 gene sets: SET_1 \(3 genes\), SET_2.*sets.txt#SET_1"):
        terminals(sets)


def test_a_lone_gene_set_needs_no_choice(save):
    assert terminals(save("hits\tfrom the screen\tA\tB\n", "one.gmt")) == "A B"
    with pytest.raises(InputError, match="does not exist"):
        terminals("absent.gmt#SET")


def test_terminals_on_standard_input(save):
    network = save("source,target\nA,hub\nB,hub\nC,hub\n", "network.csv")
    command = [
        sys.executable,
        "-m",
        "cytomine",
        "steiner",
        network,
        "--terminals",
        "-",
        "--top",
        "2",
        "--json",
    ]
    done = subprocess.run(command, input=HEADER + "".join(ROWS), capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["parameters"]["terminals"] == ["A", "B"]


@pytest.mark.parametrize("options", [{}, {"cutoff": 0.05}])
def test_standard_input_where_it_has_no_path(monkeypatch, options):
    monkeypatch.setattr("cytomine.inputs.given._STANDARD_INPUT", "/no/stdin")
    monkeypatch.setattr(
        "sys.stdin", io.TextIOWrapper(io.BytesIO("gene,padj\nA,0.01\nC,0.02\n".encode("utf-16")))
    )
    assert steiner_tree(nx.path_graph("ABCD"), "-", **options).parameters["terminals"] == ["A", "C"]


def test_confidence_auto():
    graph = nx.Graph([("A", "B", {"combined_score": 500, "kind": "pp", "length": 2})])
    tree = steiner_tree(graph, "A,B", confidence="auto")
    assert (tree.parameters["confidence"], tree.objective) == ("combined_score", pytest.approx(0.693147))
    assert cheapest_ktree(graph, shape=[(1, 2)], confidence="auto").objective == tree.objective
    graph.edges["A", "B"]["auto"] = 1
    assert steiner_tree(graph, "A,B", confidence="auto").objective == 0
    with pytest.raises(InputError, match=r"edge columns of numbers: 'length'\.$"):
        steiner_tree(nx.Graph([("A", "B", {"kind": "pp", "length": 2})]), "A,B", confidence="auto")
