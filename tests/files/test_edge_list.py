import re

import numpy as np
import pytest

from cytomine.errors import InputError
from cytomine.files import read_network
from tests.files.views import cells, edges

ROWS = [["TP53", "MDM2", "0.5"], ["MDM2", "NA", "2"], ["NA", "NaN", "1e-3"], ["TP53", "NaN", "4"]]
EDGES = "TP53-MDM2 MDM2-NA NA-NaN TP53-NaN"
COSTS = ["0.5", "2", "1e-3", "4"]
HEADERS = [None, ["source", "target", "cost"], ["Gene A", "Gene B", "Cost"], ["left", "right", "w"]]


def table(rows, separator, quote=""):
    def cell(text):
        mark = '"' if " " in text and separator.isspace() and "\t" not in separator else quote
        return mark + text + mark

    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


RESAVED = {
    "as it is": lambda text, mark: text,
    "no last line end": lambda text, mark: text[:-1],
    "empty rows": lambda text, mark: "\n" + text.replace("\n", "\n \n"),
    "rows of separators": lambda text, mark: f"{mark}{mark}\n" + text.replace("\n", f"\n{mark}{mark}\n"),
    "trailing separators": lambda text, mark: text.replace("\n", f"{mark}{mark}\n"),
    "padding": lambda text, mark: " " + text.replace("\n", " \n "),
    "comments": lambda text, mark: "# made by me, today; v2\n" + text.replace("\n", "\n# a remark\n"),
    "a title": lambda text, mark: "Table S1: my network\n\n" + text,
    "a title of three words": lambda text, mark: "My small network\n" + text,
    "a title with a comma": lambda text, mark: "Exported today, by me\n" + text,
    "a padded title": lambda text, mark: f"Supplementary table{mark}{mark}\n" + text,
    "a code fence": lambda text, mark: f"```text\n{text}```\n",
}


@pytest.mark.parametrize("change", RESAVED)
@pytest.mark.parametrize("separator", ["\t", ",", ";", "|", " ", "   ", ", ", " | "])
def test_every_way_of_saving_gives_the_same_network(save, separator, change):
    for header in HEADERS:
        for quote in ("", '"'):
            text = RESAVED[change](table([header, *ROWS] if header else ROWS, separator, quote), separator)
            network = read_network(save(text))
            assert edges(network) == EDGES, text
            assert cells(network.edge_columns) == {header[2] if header else "3": COSTS}, text
            assert "title" in change or not network.warnings, text


def test_the_values_of_a_network(save):
    network = read_network(str(save("B\tA\nB\tA\nC\tC\n", "ppi.tsv")))
    assert (network.title, network.names, network.keys) == ("ppi.tsv", ["B", "A", "C"], ["B", "A", "C"])
    assert edges(network) == "B-A B-A C-C"
    assert network.edge_keys == range(3)
    assert network.sources.dtype == network.targets.dtype == np.int32


@pytest.mark.parametrize(
    ("text", "expected", "columns"),
    [
        ("#node1\tnode2\tscore\nA\tB\t1\n", "A-B", {"score": ["1"]}),
        ("# from to weight\nA B 1\n", "A-B", {"weight": ["1"]}),
        ("# a yeast network\nA B 1\nB C 2\n", "A-B B-C", {"3": ["1", "2"]}),
        ("# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", "1-2 2-3", {}),
        ("% sym unweighted\n1 2\n2 3\n", "1-2 2-3", {}),
        ("weight,Target,SOURCE\n1,B,A\n", "A-B", {"weight": ["1"]}),
        ("source\tinteraction\ttarget\nA\tpp\tB\n", "A-B", {"interaction": ["pp"]}),
        ("id,bait,prey\n7,A,B\n", "A-B", {"id": ["7"]}),
        ("stringId_A\tstringId_B\nP\tQ\n", "P-Q", {}),
        ('"from" "to"\n"1" "A" "B"\n"2" "B" "C"\n', "A-B B-C", {"1": ["1", "2"]}),
        ('"","V1","V2"\n"1","A","B"\n"2","B","C"\n', "A-B B-C", {"1": ["1", "2"]}),
        ("0,1,2\nA,B,5\nB,C,6\n", "A-B B-C", {"2": ["5", "6"]}),
        ("0 1 2\n1 2 5\n", "0-1 1-2", {"3": ["2", "5"]}),
        ("1 2 3\n2 3 4\n3 4 5\n", "1-2 2-3 3-4", {"3": ["3", "4", "5"]}),
        ("u v\n1 2\n2 3\n", "1-2 2-3", {}),
        ("node1 node2\nnode2 node3\n", "node1-node2 node2-node3", {}),
        ("gene1 gene2\ngene3 gene4\n", "gene1-gene2 gene3-gene4", {}),
        ("geneA geneB\ngeneB geneC\n", "geneA-geneB geneB-geneC", {}),
        ("a b\nb c\n", "a-b b-c", {}),
        ("s t\n", "s-t", {}),
        ("source a 1\na target 2\n", "source-a a-target", {"3": ["1", "2"]}),
        ("a,b,weight\na,c,1\n", "a-c", {"weight": ["1"]}),
        ("TF\tTFRC\nEGF\tTF\n", "TF-TFRC EGF-TF", {}),
        ("A B NA\nC D 1\n", "A-B C-D", {"3": ["NA", "1"]}),
        ("A B 0,5\nB C 1,5\n", "A-B B-C", {"3": ["0,5", "1,5"]}),
        ("A;B;0,5\nB;C;1,5\n", "A-B B-C", {"3": ["0,5", "1,5"]}),
        ("1;2;0,5\n", "1-2", {"3": ["0,5"]}),
        ("1,2\n2,3\n", "1-2 2-3", {}),
        ("sep=;\nA,1;B\nB;C,2\n", "A,1-B B-C,2", {}),
        ("gene A,gene B\ngene B,gene C\n", "gene A-gene B gene B-gene C", {}),
        ("big A|big B\nbig B|big C\n", "big A-big B big B-big C", {}),
        ("sp|P1 sp|P2\nsp|P2 sp|P3\n", "sp|P1-sp|P2 sp|P2-sp|P3", {}),
        ("A,B,x;y\nB,C,x;z\n", "A-B B-C", {"3": ["x;y", "x;z"]}),
        ("node1 node2 refs\nA B x,y\nB C x,z\n", "A-B B-C", {"refs": ["x,y", "x,z"]}),
        ("ADE5,7 B\nB C\nC D\n", "ADE5,7-B B-C C-D", {}),
        ("A\tB 1\nB C\t2\nC\tD\t3\n", "A-B B-C C-D", {"3": ["1", "2", "3"]}),
        ("from,to,note\nA,B,x\ty\nB,C,x\tz\n", "A-B B-C", {"note": ["x\ty", "x\tz"]}),
        ('A;B;"x\ty"\nB;C;"x\tz"\n', "A-B B-C", {"3": ["x\ty", "x\tz"]}),
        ("A,\tB,\t1\nB,\tC,\t2\n", "A-B B-C", {"3": ["1", "2"]}),
        ("A\tB\t0,5\nB\tC\t1,5\n", "A-B B-C", {"3": ["0,5", "1,5"]}),
        ('"A,1"\t"B,1"\n"B,1"\t"C,1"\n', "A,1-B,1 B,1-C,1", {}),
        ("sep=\\t\nA,1\tB,1\nB,1\tC,1\n", "A,1-B,1 B,1-C,1", {}),
        ("A B 1 # checked\nB C 2\n", "A-B B-C", {"3": ["1", "2"]}),
        ("""A "['P1', 'P2']"\nA B\nB C\n""", "A-['P1', 'P2'] A-B B-C", {}),
        ('A B\nB "C ""x"""\n', 'A-B B-C "x"', {}),
        ("'A','B'\n'B',=\"SEPT7\"\n", "A-B B-SEPT7", {}),
        ('from\tto\tnote\nA\tB\t"3 prime\nB\tC\t5"\n', "A-B B-C", {"note": ['"3 prime', '5"']}),
        ('from,to,note\nA,B,"one\n\ntwo"\nB,C,x\n', "A-B B-C", {"note": ["one\n\ntwo", "x"]}),
        ("from,to\nA,B\nfrom,to\nB,C\n", "A-B B-C", {}),
        ("node1 node2\nA B\nnode1 node2\nB C\n", "A-B B-C", {}),
        ("Pair,,Details\nsource,target,cost\nA,B,1\n", "A-B", {"cost": ["1"]}),
    ],
)
def test_layouts_that_leave_no_doubt(save, text, expected, columns):
    network = read_network(save(text))
    assert (edges(network), cells(network.edge_columns), network.warnings) == (expected, columns, ())


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("human mouse\nTP53 MDM2\nMDM2 ATM\nATM EGFR\n", "TP53-MDM2 MDM2-ATM ATM-EGFR", "line 1: .* header"),
        ("Rpb Spt\nAde Ura\nUra His\n", "Rpb-Spt Ade-Ura Ura-His", "line 1: .* taken for data"),
        ("A B cheap\nA C 1\nB C 2\n", "A-B A-C B-C", "line 1: .* taken for data"),
        ("from to\n1 A B\n2 B C\n", "A-B B-C", "line 1: .* R's row names"),
        ('"A","B"\n"B","C', 'A-B B-"C', "a quote that is never closed"),
        ("0,A,B\n1,B,C\n2,C,D\n", "A-B B-C C-D", "took '2' and '3'"),
        (",u,v\n0,A,B\n1,B,C\n", "A-B B-C", "took 'u' and 'v'"),
        ("A pp B 0.5\nB pd C 0.7\n", "A-B B-C", "took '1' and '3'"),
        ("from,to,cost\nA,B,1\n\nB,C\n", "A-B B-C", "line 4: 'B,C' has 2 cells where the header has 3"),
        ("from,to\nA,B\n\nD,\nB,C\n", "A-B B-C", "line 4: an end of the edge is empty"),
        ("A\tB\n#B\tC\nB\tD\n", "A-B B-D", "line 2: skipped 1 row"),
        ("A,1\tB,1\nB,1\tC,1\n", "A,1-B,1 B,1-C,1", "at tabs or at commas, and was divided at tabs"),
        ("TP53 MDM2\nMDM2 Tp53\n", "TP53-MDM2 MDM2-Tp53", "'TP53' and 'Tp53'"),
        ("My network\nA,B\nB,C\n", "A-B B-C", "line 1: 'My network' was skipped as a title"),
        ("gene,alias,logFC\nA1,B1,1\nA2,B2,2\n", "A1-B1 A2-B2", "took 'gene' and 'alias'"),
    ],
)
def test_a_guess_is_reported(save, text, expected, warning):
    network = read_network(save(text))
    assert edges(network) == expected
    assert len(network.warnings) == 1
    assert re.search(warning, network.warnings[0])


def test_columns_stay_in_step_when_a_row_is_no_edge(save):
    network = read_network(save("from,to,cost\nA,B,1\nD,,2\nB,C,3\n"))
    assert network.names == ["A", "B", "D", "C"]
    assert cells(network.edge_columns) == {"cost": ["1", "3"]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target\n", "has a header but no rows"),
        ("protein1 protein2 combined_score\n", "has a header but no rows"),
        ("# nothing\n,,\n", "has no rows"),
        ("TP53\nMDM2\n", "has one column"),
        ("TP53\t0.5\nMDM2\t0.7\n", "does not look like a network"),
        ("A,B\nB,C\n\nC\n", "line 4: 'C' has 1 cell"),
        ("A B 1\nB C 2\nC 3\n", "line 3: 'C 3' has 2 cells"),
        ("A B\nB C\nC big D\nD E\n", "line 3: 'C big D' has 3 cells"),
        ("from,to,cost\nA,B,1\nB,C,0,5\nC,D,1\n", "line 3: .* has 4 cells"),
        ("from,to,cost\nA,B,0,5\nB,C,0,5\n", "4 cells where the header has 3"),
        ('from,to,note\nA,B,"x\ny"\nC\n', "line 4: 'C'"),
        ("source target\nA B 0.5\nC D 0.7\n", "3 cells where the header has 2"),
        ("from,to\nA,\n", "line 2: an end of the edge is empty"),
        (",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0\n", "adjacency matrix"),
        ("SUID,name\n1,A\n", "Cytoscape node table"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(save, text, message):
    with pytest.raises(InputError, match=f"input.txt.*{message}"):
        read_network(save(text))


@pytest.mark.parametrize("separator", ["\t", ",", " "])
def test_odd_lines_deep_in_a_long_file(save, separator):
    rows = [[f"G{n}", f"G{n + 1}", str(n)] for n in range(20_000)]
    lines = table(rows, separator).splitlines()
    lines[9_000] = table([rows[9_000]], separator, '"')
    lines[13_000] += f"\n{separator * 2}\n# remark"
    network = read_network(save("\n".join(lines)))
    assert edges(network) == " ".join(f"{u}-{v}" for u, v, _ in rows)
    assert network.edge_columns["3"] == [cost for *_, cost in rows]

    # One row too short and the next too long keep the count of cells right.
    lines[18_000:18_002] = [separator.join("AB"), separator.join("ABCD")]
    with pytest.raises(InputError, match="line 18005"):
        read_network(save("\n".join(lines)))


@pytest.mark.parametrize("first", ["SRC EGFR", "SRC DST", "ID1 ID2", "ORF1 TP53", "TF IDS"])
def test_genes_named_like_headings_stay_genes(save, first):
    text = f"{first}\nMDM2 ATM\nATM CHEK2\nCHEK2 BRCA1\n"
    assert read_network(save(text)).edge_count == 4
    assert read_network(save(text.title())).edge_count == 4  # As mouse genes are written.


@pytest.mark.parametrize(
    "content",
    [
        "source,target,weight\nA,B,1\nB,C,2\nTotal,,3\n",
        "from,to,weight,\n1,A,B,1\n2,B,C,2\n",
        "My network\n#source target weight\nA B 1\nB C 2\n",
    ],
    ids=["totals", "padded R header", "title above a commented header"],
)
def test_what_surrounds_the_edges_is_no_node(save, content):
    network = read_network(save(content))
    assert (edges(network), network.node_count) == ("A-B B-C", 3)
    assert list(network.edge_columns["weight"]) == ["1", "2"]
