"""STRING, BioGRID, PSI-MITAB and Cytoscape's edge tables."""

import csv
import io
import random

import pytest

import cytomine
from cytomine.errors import InputError
from cytomine.files import read_network, read_parts
from cytomine.files.databases.mitab_fields import fields_of
from tests.files.test_fuzz import PIECES
from tests.files.test_real_files import specimens
from tests.files.test_workbook import workbook
from tests.files.views import cells, edges


def table(*rows):
    return "".join("\t".join(row.split(";")) + "\n" for row in rows)


STRING = table(
    "#node1;node2;node1_string_id;node2_string_id;coexpression;combined_score",
    "TP53;MDM2;9606.ENSP1;9606.ENSP2;0;0.999",
    "MDM2;NA;9606.ENSP2;9606.ENSP3;0.1;0.4",
)
OF_ENDS = ("Entrez Gene", "BioGRID ID", "Systematic Name", "Official Symbol", "Synonyms")
BIOGRID = table(
    ";".join(["#BioGRID Interaction ID", *(f"{what} Interactor {end}" for what in OF_ENDS for end in "AB")])
    + ";Experimental System;Experimental System Type;Author;Pubmed ID;Organism Interactor A;"
    "Organism Interactor B;Throughput;Score;Modification;Phenotypes;Qualifications;Tags;Source Database",
    *(
        f"{row};Low Throughput;-;-;-;-;-;BIOGRID"
        for row in (
            "1;998;5058;107433;111095;-;-;CDC42;PAK1;G25K|CDC42Hs;-;Two-hybrid;physical;A, B;1;9606;9606",
            "2;850930;856382;31497;36418;YLR229C;YHL007C;CDC42;STE20;-;-;PCA;physical;C;2;559292;559292",
            "3;856382;-;36418;99;YHL007C;YNL298W;STE20;CLA4;-;ERC10;Dosage Rescue;genetic;C;2;559292;559292",
            "4;5058;156110;111095;1205545;-;HIV1gp9;PAK1;nef;-;-;Two-hybrid;physical;D;3;9606;11676",
        )
    ),
)
HUMAN = "taxid:9606(human)|taxid:9606(Homo sapiens)"
MITAB_HEADER = (
    "#ID(s) interactor A;ID(s) interactor B;Alt. ID(s) interactor A;Alt. ID(s) interactor B;"
    "Alias(es) interactor A;Alias(es) interactor B;Interaction detection method(s);Publication 1st author(s);"
    "Publication Identifier(s);Taxid interactor A;Taxid interactor B;Interaction type(s);Source database(s);"
    "Interaction identifier(s);Confidence value(s)" + "".join(f";Other {n}" for n in range(20)) + ";Negative"
)


def mitab(ids, other="-;-", names="-;-", taxa=f"{HUMAN};{HUMAN}", kind="association", score="-", no="false"):
    method, kind = 'psi-mi:"MI:0018"(two hybrid)', f'psi-mi:"MI:0914"({kind})'
    row = f"{ids};{other};{names};{method};Doe et al. (1999);pubmed:1;{taxa};{kind};-;-;{score}"
    return row + ";-" * 20 + f";{no}"


MITAB_ROWS = [
    mitab(
        "uniprotkb:P04637;intact:EBI-2|uniprotkb:Q00987",
        "intact:EBI-1;-",
        'psi-mi:p53_human(display_short)|uniprotkb:"a|b (c)"(gene name synonym)|uniprotkb:TP53(gene name);'
        "uniprotkb:MDM2(gene name)",
        score="author score:high|intact-miscore:0.98",
    ),
    mitab("uniprotkb:Q00987;-", taxa=f"{HUMAN};-", score="intact-miscore:0.5"),
    mitab(
        'uniprotkb:Q00987;chebi:"CHEBI:15422"', "-;-", "-;psi-mi:atp(display_short)", f"{HUMAN};taxid:-2(x)"
    ),
    mitab("uniprotkb:P04637;uniprotkb:P99999", no="true"),
]
MITAB = table(MITAB_HEADER, *MITAB_ROWS)
CYTOSCAPE = (
    '"SUID","interaction","name","weight"\n"1","pp","A (pp) B (long) form","0.5"\n'
    '"2","binds (weakly)","l(2)gl (fly) (binds (weakly)) A","1"\n'
)


def everything(network):
    return edges(network), cells(network.node_columns), network.parts


def rows_of(text):
    return [line.split("\t") for line in text.splitlines()]


def as_csv(rows, **dialect):
    csv.writer(stream := io.StringIO(), **dialect).writerows(rows)
    return stream.getvalue()


def test_string_website(save):
    network = read_network(save(STRING))
    assert (edges(network), network.warnings) == ("TP53-MDM2 MDM2-NA", ())
    assert cells(network.edge_columns) == {"coexpression": ["0", "0.1"], "combined_score": ["0.999", "0.4"]}
    assert network.node_columns["alias"][0] == ["9606.ENSP1", "ENSP1"]
    assert read_network(f"{save(STRING)}#human").title == "input.txt#Homo sapiens"


def test_string_api_with_one_symbol_for_two_proteins(save):
    header = "stringId_A;stringId_B;preferredName_A;preferredName_B;ncbiTaxonId;score"
    network = read_network(save(table(header, "P1;P2;A;B;10090;0.9", "P3;P2;A;B;10090;0.5")))
    assert edges(network) == "A #P1-B A #P3-B"
    assert list(network.edge_columns[network.confidence_column]) == ["0.9", "0.5"]
    assert set(network.node_columns["organism"]) == {"Mus musculus"}


def test_string_bulk_file_of_several_organisms(save):
    path = save("protein1 protein2 combined_score\n7.a 7.b 150\n4932.Y1 4932.Y2 900\n4932.Y2 4932.Y3 400\n")
    assert read_network(path).parts == ("Saccharomyces cerevisiae", "7")
    yeast = read_network(f"{path}#yeast")
    assert edges(yeast) == "4932.Y1-4932.Y2 4932.Y2-4932.Y3"
    assert cells(yeast.edge_columns) == {"combined_score": ["900", "400"]}


@pytest.mark.parametrize("kind", ["", "#physical"])
def test_organisms_are_taken_apart_as_if_each_was_chosen(save, kind):
    path = f"{save(BIOGRID)}{kind}"
    chosen = [read_network(f"{path}#{part}") for part in read_network(path).parts]
    found, expected = (
        [(everything(one), cells(one.edge_columns), one.title, one.warnings) for one in networks]
        for networks in (read_parts(path), chosen)
    )
    assert found == expected
    assert len(found) == 2


@pytest.mark.parametrize(("sizes", "kept"), [((200, 2, 1), 2), ((100, 2, 1), 3), ((900, 2, 1, 1), 2)])
def test_tiny_organisms_are_not_compared(save, sizes, kept):
    rows = (f"{taxon}.a {taxon}.b{n} 500\n" for taxon, size in enumerate(sizes, 1) for n in range(size))
    networks = read_parts(save("protein1 protein2 combined_score\n" + "".join(rows)))
    assert tuple(network.edge_count for network in networks) == sizes[:kept]
    warnings = [warning for network in networks for warning in network.warnings]
    assert ["left out: 3" in warning for warning in warnings] == [True] * (kept < len(sizes))


def test_biogrid_keeps_organisms_apart_and_says_what_it_mixes(save):
    network = read_network(save(BIOGRID))
    assert edges(network) == "CDC42 #biogrid:107433-PAK1 CDC42 #biogrid:31497-STE20 STE20-CLA4 PAK1-nef"
    assert network.label(0) == network.label(2) == "CDC42"
    assert network.node_columns["alias"][0] == ["998", "G25K", "CDC42Hs", "biogrid:107433"]
    assert network.parts == ("Saccharomyces cerevisiae", "Homo sapiens")
    assert network.confidence_column is None
    organisms, kinds = network.warnings
    assert "cerevisiae (2 interactions), Homo sapiens (1 interaction), 11676 (none of its own)" in organisms
    assert "3 physical and 1 genetic" in kinds


@pytest.mark.parametrize(
    ("choice", "kept", "warnings"),
    [
        *((name, "CDC42-PAK1", 0) for name in ("9606", "homo sapiens", "human", "H. sapiens", "2")),
        ("4932", "CDC42-STE20 STE20-CLA4", 1),
        ("yeast#physical", "CDC42-STE20", 0),
        ("Physical#559292", "CDC42-STE20", 0),
        ("genetic", "STE20-CLA4", 0),
    ],
)
def test_choices(save, choice, kept, warnings):
    network = read_network(f"{save(BIOGRID)}#{choice}")
    assert (edges(network), len(network.warnings), network.parts) == (kept, warnings, ())
    assert list(network.node_columns["symbol"]) == network.names
    assert len(network.edge_columns["Author"]) == network.edge_count


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ("mouse", "nothing called 'mouse'. It holds 3 organisms"),
        ("11676", "no interaction within 11676"),
        ("human#genetic", "input.txt#genetic has no interaction within Homo sapiens"),
    ],
)
def test_choices_that_leave_nothing(save, choice, cause):
    with pytest.raises(InputError, match=cause):
        read_network(f"{save(BIOGRID)}#{choice}")


def test_biogrids_first_format(save):
    header = (
        "INTERACTOR_A;INTERACTOR_B;OFFICIAL_SYMBOL_A;OFFICIAL_SYMBOL_B;ALIASES_FOR_A;ALIASES_FOR_B;"
        "EXPERIMENTAL_SYSTEM;SOURCE;PUBMED_ID;ORGANISM_A_ID;ORGANISM_B_ID"
    )
    rows = [
        "Y1;Y2;A;N/A;X|Z;N/A;Two-hybrid;Doe;1;4932;4932",
        "Y1;Y3;A;C;X|Z;N/A;Dosage Rescue;Doe;1;4932;4932",
    ]
    path = save(
        "Brief description of the columns:\n\n" + "A.) What it holds, in words\n" * 30 + table(header, *rows)
    )
    network = read_network(f"{path}#physical")
    assert (edges(network), network.node_columns["alias"][0]) == ("A-Y2", ["X", "Z", "Y1"])


@pytest.mark.parametrize("text", [MITAB, table(*MITAB_ROWS)], ids=["header", "none"])
def test_mitab(save, text):
    network = read_network(save(text))
    assert edges(network) == "P04637-Q00987 Q00987-Q00987 Q00987-CHEBI:15422"
    assert list(network.node_columns["symbol"]) == ["TP53", "MDM2", "atp"]
    assert list(network.node_columns["organism"]) == ["Homo sapiens", "Homo sapiens", ""]
    assert network.node_columns["alias"][0] == ["EBI-1", "p53_human", "a|b (c)", "uniprotkb:P04637"]
    assert list(network.edge_columns[network.confidence_column]) == ["0.98", "0.5", ""]
    assert network.edge_columns["detection method"][0] == "two hybrid"
    (warning,) = network.warnings
    assert "1 negative interaction" in warning


def test_mitab_cut_down_and_added_to(save):
    header = "ID(s) interactor A;ID(s) interactor B;Confidence value(s);my cost"
    network = read_network(save(table(header, "uniprotkb:P04637-2;uniprotkb:Q00987;intact-miscore:0.4;7")))
    assert cells(network.edge_columns) == {"intact-miscore": ["0.4"], "my cost": ["7"]}
    assert (network.names[0], network.node_columns["alias"][0][0]) == ("P04637-2", "P04637")


def test_mitab_of_only_negative_interactions(save):
    with pytest.raises(InputError, match="only negative"):
        read_network(save(table(MITAB_HEADER, MITAB_ROWS[-1])))


def test_mitab_of_biogrid_and_irefindex(save):
    gene, fly = "entrez gene/locuslink:", "taxid:7227;taxid:7227"
    other = f"biogrid:60890|{gene}Su(H)|{gene}Dmel_CG3497;biogrid:57823|{gene}N"
    rows = [
        mitab(
            f"{gene}34881;{gene}31293",
            other,
            f"{gene}CSL(gene name synonym);-",
            fly,
            "rescue (sensu BioGRID)",
        ),
        mitab("complex:aB+/c;refseq:NP_1", "irogid:5;-", "-;hgnc:DTX3|crogid:x", f"-;{HUMAN}"),
    ]
    path = save(table(*(";".join(row.split(";")[:15]) for row in rows)))
    network = read_network(path)
    assert edges(network) == "34881-31293 complex:aB+/c-NP_1"
    assert list(network.node_columns["symbol"]) == ["Su(H)", "N", "", "DTX3"]
    assert "biogrid:60890" in network.node_columns["alias"][0]
    assert "stands for a complex" in network.warnings[0]
    assert edges(read_network(f"{path}#genetic")) == "34881-31293"


@pytest.mark.parametrize(
    ("cell", "fields"),
    [
        ("-", []),
        ("0.75", [("", "0.75", "")]),
        ("MI:0407(direct interaction)", [("mi", "0407", "direct interaction")]),
        ('"a:b":"c|d"("e (\\"f\\") |")|g:h', [("a:b", "c|d", 'e ("f") |'), ("g", "h", "")]),
        ("uniprotkb:Su(var)3-9(gene name)", [("uniprotkb", "Su(var)3-9", "gene name")]),
        ("taxid:83333(E. coli (K-12))", [("taxid", "83333", "E. coli (K-12)")]),
        ('a:5" end|b:c', [("a", '5" end', ""), ("b", "c", "")]),
    ],
)
def test_mitab_fields(cell, fields):
    assert fields_of(cell) == fields


def with_floats(rows):
    return [[f"{cell}.0" if cell.isdigit() else cell for cell in row] for row in rows]


def as_r_writes(rows):
    header = [
        "".join(c if c.isalnum() or c == "_" else "." for c in cell.replace("#", "X.")) for cell in rows[0]
    ]
    return as_csv([header, *([n, *row] for n, row in enumerate(rows[1:], 1))], quoting=csv.QUOTE_ALL)


@pytest.mark.parametrize("text", [STRING, BIOGRID, MITAB], ids=["STRING", "BioGRID", "MITAB"])
@pytest.mark.parametrize(
    "resave",
    [
        as_csv,
        as_r_writes,
        lambda rows: as_csv(with_floats(rows), delimiter=";").replace(".0;", ",0;"),
        lambda rows: as_csv([["My download"], [], *rows, *rows[:1]], delimiter="\t").encode("utf-16"),
        lambda rows: as_csv([[n or "", *row] for n, row in enumerate(with_floats(rows))]),
        lambda rows: workbook(*([int(cell) if cell.isdigit() else cell for cell in row] for row in rows)),
    ],
    ids=["csv", "R", "semicolons", "title", "pandas", "workbook"],
)
def test_saved_again(save, text, resave):
    assert everything(read_network(save(resave(rows_of(text))))) == everything(read_network(save(text)))


def test_biogrid_without_its_header(save):
    assert everything(read_network(save(BIOGRID.partition("\n")[2]))) == everything(
        read_network(save(BIOGRID))
    )


def test_nodes_that_first_appear_far_down_get_their_own_symbols(save):
    rows = [f"G{n // 3};G{n + 1};1.P{n // 3};1.P{n + 1};0;0.5" for n in range(40_000)]
    network = read_network(save(STRING.partition("\n")[0] + "\n" + table(*rows)))
    assert network.names == [f"G{n}" for n in range(40_001)]
    assert [alias[1] for alias in network.node_columns["alias"]] == [f"P{n}" for n in range(40_001)]


@pytest.mark.parametrize(
    ("text", "terminals", "labels"),
    [
        (STRING, ["TP53", "9606.ENSP3"], {"TP53", "MDM2", "NA"}),
        (BIOGRID, ["YLR229C", "CLA4"], {"CDC42", "STE20", "CLA4"}),
        (MITAB, ["TP53", "CHEBI:15422"], {"TP53", "MDM2", "atp"}),
    ],
    ids=["STRING", "BioGRID", "MITAB"],
)
def test_symbols_and_accessions_are_terminals(save, text, terminals, labels):
    network = read_network(save(text))
    tree = cytomine.steiner_tree(network, terminals)
    assert {network.label(network.keys.index(key)) for key in tree.nodes} == labels


def test_cytoscape_edge_table(save):
    network = read_network(save(CYTOSCAPE))
    assert edges(network) == "A-B (long) form l(2)gl (fly)-A"
    assert (list(network.edge_columns["weight"]), network.warnings) == (["0.5", "1"], ())
    assert edges(read_network(save("SUID,shared name\n1,A (x) (pp) B\n2,B (cuts) C\n"))) == "A (x)-B B-C"
    reordered = "shared name,shared interaction,selected,name,SUID\nA (pp) B,pp,false,A (pp) B,1\n"
    renamed = "B (pp) C,pp,false,B (pp) C,2\nC (pp) D,pp,false,mine,3\n"
    assert edges(read_network(save(reordered + renamed))) == "A-B B-C C-D"
    with pytest.raises(InputError, match=r"line 3: the name 'A \(x\) \(y\) B' does not show the two ends"):
        read_network(save("SUID,name\n1,A (pp) B\n2,A (x) (y) B\n"))


def test_edge_lists_in_like_words_stay_edge_lists(save):
    for header in ("node1,node2", "ID interactor A,ID interactor B", "Official Symbol A,Official Symbol B"):
        network = read_network(save(f"{header},type\nA,B,physical\nB,C,see:genetic\n"))
        assert (edges(network), list(network.node_columns)) == ("A-B B-C", [])
    assert edges(read_network(save("id1,id2\nHGNC:5,GO:0001\n"))) == "HGNC:5-GO:0001"


def test_damaged_downloads(save):
    generator, refusals = random.Random(5), 0
    for _ in range(300):
        text = generator.choice([STRING, BIOGRID, MITAB, table(*MITAB_ROWS), CYTOSCAPE])
        for _ in range(generator.randint(1, 4)):
            at, piece = generator.randint(0, len(text)), generator.choice([*PIECES, *"():", "", "", ""])
            text = text[:at] + piece + text[at + generator.choice([0, 0, 1, 2, 9, 99]) :]
        path = f"{save(text)}{generator.choice(['', '', '', '#1', '#physical'])}"
        try:
            network = read_network(path)
            assert len(set(filter(None, network.keys))) == network.node_count
            assert all(0 <= end < network.node_count for end in [*network.sources, *network.targets])
            assert all(len(column) == network.edge_count for column in network.edge_columns.values())
            assert all(len(column) == network.node_count for column in network.node_columns.values())
        except InputError:
            refusals += 1
    assert 0 < refusals < 250


def test_specimens(shared):
    for path, row in specimens(shared, ("STRING", "BioGRID", "PSI-MITAB", "Cytoscape edge table")):
        network = read_network(path)
        pairs = set(map(frozenset, zip(network.sources.tolist(), network.targets.tolist(), strict=True)))
        expected = [int(row[count]) for count in ("nodes", "edges", "distinct_unordered_pairs")]
        assert [network.node_count, network.edge_count, len(pairs)] == expected, path
        assert all(network.node_columns.get("symbol", ())), path
