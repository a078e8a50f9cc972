import networkx as nx
import pytest

from cytomine import active_module
from cytomine.graphs import from_networkx


def labelled(**columns):
    graph = nx.path_graph(10)
    for name, cells in columns.items():
        nx.set_node_attributes(graph, dict(enumerate(cells)), name)
    return from_networkx(graph)


@pytest.mark.parametrize("column", ["gene_name", "Gene.Symbol", "Official Symbol", "displayName", "label"])
def test_the_usual_columns_of_symbols_in_any_spelling(column):
    assert labelled(**{column: "ABCDEFGHIJ"}).label(1) == "B"


def test_a_label_that_sorts_nodes_into_classes_is_no_symbol():
    assert labelled(label=["BAIT"] + ["PREY"] * 9).label(1) == "1"


def test_a_row_of_another_gene_does_not_reach_a_node_by_its_synonym(tmp_path):
    table = tmp_path / "scores.tsv"
    table.write_text("gene\tscore\nA\t1\nOLD\t50\nFORMER\t2\n")
    network = labelled(symbol="ABCDEFGHIJ", alias=[["OLD"], ["FORMER"]])
    module = active_module(network, node_table=table, prize="score")
    assert module.objective == 3
    assert "Synonyms were used to match 1 name in scores.tsv: FORMER as B." in module.warnings[0]
