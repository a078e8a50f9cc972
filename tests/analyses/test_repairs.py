"""Identifiers that a database dressed up or a spreadsheet damaged."""

import random

import networkx as nx
import pytest

from cytomine import InputError, cheapest_ktree, conserved_patterns, steiner_tree
from cytomine.analyses.genes.matching import NameIndex
from cytomine.analyses.genes.pasted import split_names
from cytomine.graphs import from_networkx

SEPT2_AS_DATES = [
    *("2-Sep", "02-Sep", "Sep-02", "sep-02", "2-sept.", "2. Sep", "2-set", "2-Sep-21", "Sep 2, 2021"),
    *("02.09.2021", "9/2/2021", "2/9/21", "2021-09-02", "2021-09-02 00:00:00", "2021-09-02T00:00:00"),
]
CERTAIN = [
    ("ENSG00000141510.17", "ENSG00000141510", "Version"),
    ("ENSG00000141510.17", "ENSG00000141510.9", "Version"),
    ("NM_000546.6", "NM_000546", "Version"),
    ("9606.ENSP00000269305", "ENSP00000269305", "Taxon"),
    ("6239.F52C9.3", "F52C9.3", "Taxon"),
    ("uniprotkb:P04637", "P04637", "Database"),
    ("sp|P04637|P53_HUMAN", "P04637", "Database"),
    ("entrez gene/locuslink:7157", "7157", "Database"),
    ("P04637-2", "P04637", "Isoform"),
    *((both, "TP53", "apart") for both in ("TP53(7157)", "TP53|7157", "ENSG00000141510.17_TP53")),
    ("ENSG00000141510|TP53", "ENSG00000141510", "apart"),
    *((number, "7157", "floating") for number in ("7157.0", "7157,00", "7,157", "7.157E+03")),
    ("1.07987478E8", "107987478", "floating"),
    ("1.0798748E8", "107987480", "floating"),
    ("1e+05", "100000", "floating"),
    ("2.310009E+19", "2310009E13", "floating"),
    ("23100090000000000000", "2310009E13Rik", "floating"),
    *((date, "SEPT2", "dates") for date in SEPT2_AS_DATES),
    ("2-Sep", "Septin2", "dates"),
    ("1-Dez", "DELEC1", "dates"),
    ("5. Mrz", "MARCHF5", "dates"),
    ("1-Oct", "OCT1", "dates"),
]


def connect(given, *names, **options):
    return steiner_tree(nx.path_graph(["A", *names]), ["A", given], **options)


@pytest.mark.parametrize(("one", "other", "word"), CERTAIN)
def test_what_is_certain_is_repaired_on_either_side(one, other, word):
    for given, name in ((one, other), (other, one)):
        tree = connect(given, name)
        assert set(tree.nodes) == {"A", name}
        (said,) = (warning for warning in tree.warnings if "in the terminals" in warning)
        assert word in said and f"{given} as " in said


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Nkx2.1", "Nkx2"),
        ("F52C9.3", "F52C9"),
        ("F52C9.3", "F52C9.8"),
        ("AC027237.1", "AC027237"),
        ("HGNC:5", "5"),
        ("STAT3(705)", "705"),
        ("ENSG00000182378.14_PAR_Y", "ENSG00000182378"),
        ("mt:ND1", "ND1"),
        ("9606.ENSP00000269305", "10090.ENSP00000269305"),
        ("7157.5", "7157"),
        ("set-12", "SEPT12"),
        ("sep-1", "SEPT1"),
    ],
)
def test_other_genes_are_not_taken(one, other):
    for given, name in ((one, other), (other, one)):
        assert connect(given, name).warnings[0] == f"1 of 2 terminals is not in the network: {given}."


@pytest.mark.parametrize(
    ("given", "names", "said"),
    [
        *(
            (date, ["MARCH1"], f"{date} (MARCH1/MARCHF1 or MARC1/MTARC1)")
            for date in ("1-Mar", "Mar-01", "1. Mrz", "01.03.2021", "3/1/2021", "2021-03-01")
        ),
        ("9/3/2021", ["SEPT3"], "MARCH9/MARCHF9 or SEPT3/SEPTIN3"),
        ("2002-09-01", ["SEPT1"], "SEPT1/SEPTIN1 or SEPT2/SEPTIN2"),
        ("44256", ["MARCH1"], "serial numbers: 44256 (MARCH1 or MARC1)"),
        ("1.08E+08", ["108000000"], "lost digits: 1.08E+08"),
        ("2.31E+19", ["2310000E13"], "lost digits: 2.31E+19"),
        ("MARCH1", ["1-Mar"], "MARCH1 (perhaps the network's 1-Mar)"),
        ("P04637", ["P04637-2", "P04637-3"], "P04637 (P04637-2 or P04637-3)"),
    ],
)
def test_what_is_not_certain_is_named(given, names, said):
    tree = connect(given, *names)
    assert tree.nodes == ["A"] and any(said in warning for warning in tree.warnings)


def test_a_box_of_kegg_is_found_by_its_first_gene():
    assert set(connect("gltB", "gltB...").nodes) == {"A", "gltB..."}


def test_entrez_ids_are_no_serial_numbers():
    assert "Excel" not in " ".join(connect("44256", "7157", "44441", "1956").warnings)


def test_names_that_are_nearly_all_serial_numbers_are_entrez_ids():
    assert not connect("44256", "44256", "44441", "44442", "44443").warnings


def test_a_network_that_holds_dates_is_warned_of():
    tree = connect("B", "B", "1-Mar", "Sep-07", "sep-1", "44441", "Oct-4")
    (warning,) = tree.warnings
    assert "3 symbols" in warning and "1-Mar (MARCH1 or MARC1), 44441 (SEPT2), Sep-07 (SEPT7)." in warning


def test_an_error_names_the_damage():
    graph = nx.path_graph(["MARCH1", "B"])
    with pytest.raises(InputError, match=r"None of the terminals.*1-Mar \(MARCH1"):
        steiner_tree(graph, "1-Mar")
    with pytest.raises(InputError, match=r"root 1-Mar.*MTARC1.*as text"):
        cheapest_ktree(graph, 2, root="1-Mar")


def test_repairs_apply_wherever_names_are_given(tmp_path):
    graph = nx.cycle_graph(["SEPT2", "7157", "ENSG00000141510", "P04637", "B"])
    (tmp_path / "t.csv").write_text("symbol,c\n2-Sep,1\n7157.0,2\nENSG00000141510.3,4\nP04637 /// B,8\n")
    tree = steiner_tree(
        graph,
        "uniprotkb:P04637",
        root="2-Sep",
        forbid="9606.B",
        node_table=tmp_path / "t.csv",
        node_cost="c",
        catalogue={"pair": ["Sep-02", 7157.0]},
    ).to_dict()
    assert tree["objective"] == 15 and tree["complexes"][0]["name"] == "pair"
    assert {node["name"]: node["label"] for node in tree["nodes"]}["SEPT2"] == "SEPT2"
    assert sum("t.csv" in warning for warning in tree["warnings"]) == 3


def test_repairs_apply_to_a_table_for_several_networks(tmp_path):
    rows = "".join(f"X{n},x{n}\n" for n in range(9)) + "ENSG01.2,a\nENSG02.1,b\n2-Sep,a\n7157.0,b\n"
    (tmp_path / "t.csv").write_text("gene,group\n" + rows)
    graphs = [nx.path_graph(["ENSG01", "ENSG02"]), nx.path_graph(["SEPT2", "7157"])]
    found = conserved_patterns(graphs, node_table=tmp_path / "t.csv", ortholog_column="group")
    assert [pattern.edges for pattern in found] == [[("a", "b")]]


def test_a_node_of_several_genes_is_found_by_each():
    assert connect("HBA2", "HBA1 /// HBA2").nodes == ["A", "HBA1 /// HBA2"]


def test_a_gap_of_pandas_is_not_the_gene_nan():
    assert connect(float("nan"), "nan").nodes == ["A"]


@pytest.mark.parametrize(
    ("names", "given", "said"),
    [
        (
            ["9606.ENSP00000269305"],
            "TP53",
            r"STRING protein ids.*gene symbols.*/9606.protein.info.v12.0.txt.gz",
        ),
        (
            ["10090.ENSMUSP00000104298"],
            "ENSMUSG00000059552",
            r"Ensembl gene ids.*10090.protein.aliases.*--aliases",
        ),
        (["P04637"], "TP53", r"UniProt accessions, and these are gene symbols.*--aliases"),
        (["7157"], "ENSG00000141510.3", r"Entrez ids, and these are Ensembl gene ids.*--aliases"),
        (["ENSG00000141510"], "ENSMUSG00000059552", r"Both sides have Ensembl gene ids.*organism"),
    ],
)
def test_another_kind_of_identifier_is_named_with_its_remedy(names, given, said):
    with pytest.raises(InputError, match=said):
        steiner_tree(nx.path_graph(names), given)


@pytest.mark.parametrize(
    "text",
    [
        *(
            mark.join(["TP53", "NA", "l(2)gl"])
            for mark in ("\n", "\r\n", "\r", "\t", "  ", "; ", ",\n", "\xa0")
        ),
        "TP53 NA\nl(2)gl\n",
        "['TP53', 'NA', 'l(2)gl']",
        "['TP53' 'NA'\n 'l(2)gl']",
        '{"TP53","NA","l(2)gl"}',
        'c("TP53", "NA",\n  "l(2)gl")',
        '[1] "TP53"  "NA"\n[3] "l(2)gl"',
        "[TP53, NA, l(2)gl]",
        "“TP53”, ‘NA’, “l(2)gl”",
    ],
)
def test_a_pasted_list(text):
    index = NameIndex(from_networkx(nx.path_graph(["TP53", "NA", "l(2)gl"])))
    assert split_names(text, index) == ["TP53", "NA", "l(2)gl"]


@pytest.mark.parametrize("text", ["1 250", "1,250"])
def test_two_typed_numbers_are_not_one_with_thousands(text):
    assert steiner_tree(nx.path_graph(["1", "250", "1250"]), text).nodes == ["1", "250"]


def test_any_text_gives_names_and_matches_or_doubts():
    generator = random.Random(3)
    pieces = [
        *"0129-./ ,;:|\"'[]()\n²٣Ee+",
        "Sep",
        "Mar",
        "2021",
        "ENSG01",
        "9606.",
        "///",
        "E+",
        "000",
        "44256",
    ]
    texts = ["".join(generator.choices(pieces, k=generator.randint(1, 7))) for _ in range(4000)]
    index = NameIndex(from_networkx(nx.path_graph(texts[:500])))
    for text in texts:
        assert all(name and name == name.strip() for name in split_names(text, index))
        assert not (index.find(text) and index.doubt(text)) or text.strip() in map(str.strip, texts[:500])
