"""Which column of a table names the genes, and what the table leaves of the network's own labels."""

import networkx as nx
import pandas
import pytest

from cytomine import InputError, active_module, steiner_tree

ENTREZ = nx.path_graph([7157, 1956, 4609, 1, 2, 3, 10, 12])
SYMBOLS = nx.path_graph(["TP53", "EGFR", "MYC", "BRCA1", "ATM"])


def terminals(graph, table, **options):
    return steiner_tree(graph, table, cutoff=options.pop("cutoff", 0.05), **options).parameters["terminals"]


@pytest.mark.parametrize("header", ["count", "gene_length", "geneRank", "Number of genes", "chr"])
def test_measurements_are_no_entrez_ids(save, header):
    table = save(f"gene,{header},padj\nTP53,10,0.01\nEGFR,12,0.01\nMYC,2,0.5\n")
    with pytest.raises(InputError, match=r"You gave: EGFR, TP53.*--aliases"):
        terminals(ENTREZ, table)
    aliases = save("symbol\tentrez\nTP53\t7157\nEGFR\t1956\n", "aliases.tsv")
    assert terminals(ENTREZ, table, aliases=aliases) == ["1956", "7157"]


def test_sorted_row_numbers_are_no_entrez_ids(save):
    frame = pandas.DataFrame({"gene": ["TP53", "EGFR", "MYC", "ATM"], "padj": [0.5, 0.02, 0.03, 0.01]})
    frame = frame.sort_values("padj")
    for table in (frame, save(frame.to_csv())):
        with pytest.raises(InputError, match="You gave: ATM, EGFR, MYC"):
            terminals(ENTREZ, table)


def test_numbers_that_may_fit_by_chance_are_warned_of(save):
    tree = steiner_tree(ENTREZ, save(",gene,padj\n12,TP53,0.01\n10,EGFR,0.01\n"), cutoff=0.05)
    assert "column 'gene' fits the network less well" in tree.warnings[0]
    for text in (",padj\n12,0.01\n10,0.01\n", "gene,EntrezID,padj\nTP53,12,0.01\nEGFR,10,0.01\n"):
        tree = steiner_tree(ENTREZ, save(text), cutoff=0.05)
        assert set(tree.nodes) == {10, 12} and not tree.warnings


@pytest.mark.parametrize(
    "table",
    [
        pandas.DataFrame({"v": [5, 4, 3, 2, 1, 0], "s": [5, -1, 2, -9, 1, -1]}).sort_values("s"),
        pandas.DataFrame({"s": [-1, 1, -9, 2, -1, 5]}).rename_axis("node"),
        pandas.Series([-1, 1, -9, 2, -1, 5], name="s"),
    ],
)
def test_a_frame_for_numbered_nodes(table):
    assert set(active_module(nx.path_graph(6), node_table=table, score="s").nodes) == {3, 4, 5}


def test_a_mask_is_not_the_node_1():
    with pytest.raises(InputError, match="True and False"):
        steiner_tree(ENTREZ, pandas.Series([True, False]))


@pytest.mark.parametrize("others", ["partners", "complex"])
def test_lists_of_other_genes_are_not_the_key(save, others):
    table = save(f"gene,{others},padj\nTP53,MYC;ATM,0.01\nEGFR,BRCA1;TP53,0.01\n")
    assert terminals(SYMBOLS, table) == ["EGFR", "TP53"]


def test_row_names_that_r_made_unique_yield_to_the_genes(save):
    table = save(",p_val,cluster,gene\nTP53,0.01,0,TP53\nTP53.1,0.01,1,TP53\nMYC,0.01,1,MYC\n")
    assert terminals(SYMBOLS, table, cutoff="cluster=1") == ["MYC", "TP53"]


@pytest.mark.parametrize(
    "text",
    [
        "symbol,s\nTP53,1\n",
        "symbol,s\nP04637,1\n",
        "id,symbol,s\nP04637,,1\n",
        "id,COMMON,s\nP04637,TP53,1\n",
    ],
)
def test_a_table_of_some_nodes_takes_no_symbol_away(save, text):
    symbols = {"P04637": "TP53", "Q00987": "MDM2", "P00533": "EGFR"}
    graph = nx.path_graph(symbols)
    nx.set_node_attributes(graph, symbols, "symbol")
    tree = steiner_tree(graph, ["TP53", "EGFR"], node_table=save(text))
    assert {node["name"]: node["label"] for node in tree.to_dict()["nodes"]} == symbols


def test_a_table_with_two_uses_has_its_repairs_told_once(save):
    table = save("gene,padj\nENSG00000141510.17,0.01\nENSG00000146648.2,0.01\n")
    graph = nx.path_graph(["ENSG00000141510", "ENSG00000146648"])
    (warning,) = steiner_tree(graph, table, node_table=table, cutoff=0.05).warnings
    assert "Version suffixes" in warning


@pytest.mark.parametrize(("column", "name"), [("Uniprot", "P04637"), ("GeneID", 7157), ("entrez_id", "7157")])
def test_a_networks_columns_of_accessions_name_its_nodes(column, name):
    graph = SYMBOLS.copy()
    graph.nodes["TP53"][column] = name
    assert set(steiner_tree(graph, [str(name), "EGFR"]).nodes) == {"TP53", "EGFR"}


def test_a_row_does_not_choose_the_node_of_another_row(save):
    table = save("id,symbol,padj\nG1,ABC,0.9\nG9,ABC,0.01\nG2,DEF,0.01\n")
    assert terminals(nx.path_graph(["G1", "G2"]), None, node_table=table) == ["G2"]
    graph = nx.path_graph(["Dl", "N", "W"])
    graph.nodes["W"]["alias"] = ["hid"]
    table = save("gene,padj\nDl,0.9\ndl,0.01\nN,0.01\nW,0.9\nhid,0.01\n")
    assert terminals(graph, table) == ["N"]


def test_words_in_a_cutoff(save):
    table = save("gene,change,padj\nTP53,up,0.01\nEGFR,none,0.01\nMYC,up,0.5\nATM,,0.01\n")
    assert terminals(SYMBOLS, table, cutoff="change=up and padj<0.05") == ["TP53"]
    assert terminals(SYMBOLS, table, cutoff="change=none") == ["EGFR"]
    assert "No row has 'upp'" in steiner_tree(SYMBOLS, table, cutoff="change!=upp").warnings[0]
    for either in ("change!=up or none", "change!=up|none", "padj<0.1 | padj>0.9"):
        with pytest.raises(InputError, match="there is no 'or'"):
            terminals(SYMBOLS, table, cutoff=either)
