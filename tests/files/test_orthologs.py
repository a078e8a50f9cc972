import gzip
import random

import pytest

from cytomine.conservation.orthologs import ENTREZ, IDENTIFIER, SYMBOL
from cytomine.errors import InputError
from cytomine.files import read_orthologs

GROUPS = {"OG0000001": "a1 a2 b1", "OG0000002": "b2", "OG0000003": "a3 b3"}
ORTHOFINDER = "Orthogroup\tAa\tBb\nOG0000001\ta1, a2\tb1\nOG0000002\t\tb2\nOG0000003\ta3\tb3\n"
LINES = "OG0000001: a1 a2 b1\nOG0000002: b2\nOG0000003: a3 b3\n"
HOMOLOGENE = (
    "7\t9606\t7157\tTP53\t11\tNP_000001.2\n"
    "7\t10090\t22059\tTrp53\t12\tNP_000002.1\n"
    "100000\t9606\t34\tACADM\t13\tXP_000003.1\n"
)
EGGNOG_HEADER = "## emapper-2.1\n#query\tseed_ortholog\teggNOG_OGs\tDescription\tPreferred_name\n"
YEAST = EGGNOG_HEADER + (
    "y1\t4932.A\tCOG1@1|root,KOG1@2759|Eukaryota,F1@4751|Fungi\tA kinase, putative\tCDC28\n"
    "y2\t4932.B\tCOG1@1|root,KOG2@2759|Eukaryota,KOG3@2759|Eukaryota,F2@4751|Fungi\t-\t-\n"
    "y3\t4932.C\t-\t-\t-\n"
    "## 3 queries scanned\n"
)
FLY = EGGNOG_HEADER + "f1\t7227.A\tCOG1@1|root,KOG1@2759|Eukaryota,M1@33208|Metazoa\t-\tCdk1\n"


def members(orthologs, kind=IDENTIFIER):
    """Such as `{"G1": "a b"}`."""
    groups = {}
    for roster in orthologs.rosters:
        for protein, group in zip(roster.identifiers, roster.groups, strict=True):
            if roster.kind == kind:
                groups.setdefault(group, set()).add(protein)
    return {group: " ".join(sorted(proteins)) for group, proteins in groups.items()}


@pytest.fixture
def read(save):
    def read(*contents, level=None):
        return read_orthologs([save(content, f"{n}.txt") for n, content in enumerate(contents)], level)

    return read


@pytest.mark.parametrize(
    "content",
    [
        ORTHOFINDER,
        ORTHOFINDER.removeprefix("Orthogroup"),
        ORTHOFINDER.partition("\n")[2],
        ORTHOFINDER.replace("\t", ";"),
        ORTHOFINDER.replace("a1, a2", '"a1, a2"').replace("\t", ","),
        ORTHOFINDER.replace("\n", "\t\r\n").encode("utf-16"),
        gzip.compress(ORTHOFINDER.encode(), mtime=0),
        "Table S2. Orthogroups\n\n" + ORTHOFINDER + "\t\t\n",
        LINES,
        LINES.replace(" ", "\t"),
        LINES.replace(" ", ",").replace("\n", ",,\n"),
        "My groups\n# run 2\n" + LINES,
        "gene,Ortholog group\na1,OG0000001\na2,OG0000001\nb1,OG0000001\nb2,OG0000002\nx,NA\n"
        "a3,OG0000003\nb3,OG0000003\n",
        '"group" "gene"\n"1" "OG0000001" "a1;a2;b1"\n"2" "OG0000002" "b2"\n"3" "OG0000003" "a3;b3"\n',
        ",group,gene,score\n0,OG0000001,a1 a2 b1,1\n1,OG0000002,b2,1\n2,OG0000003,a3 b3,1\n",
    ],
    ids=lambda content: repr(content[:40]),
)
def test_the_same_groups_however_they_were_saved(read, content):
    orthologs = read(content)
    assert members(orthologs) == GROUPS
    assert not orthologs.warnings


def test_hierarchical_groups_win_over_the_groups_that_they_refine(read):
    content = (
        "HOG\tOG\tGene Tree Parent Clade\tAa\tBb\n"
        "N0.HOG0000001\tOG0000001\tn1\ta1\tb1\nN0.HOG0000002\tOG0000001\tn5\ta2\t\n"
    )
    assert members(read(content)) == {"N0.HOG0000001": "a1 b1", "N0.HOG0000002": "a2"}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (ORTHOFINDER, {("a1", "Aa"), ("a2", "Aa"), ("a3", "Aa"), ("b1", "Bb"), ("b2", "Bb"), ("b3", "Bb")}),
        ("G1: hsa|7 sce|ADE5,7\n", {("hsa|7", "hsa"), ("sce|ADE5,7", "sce")}),
        ("ORTHOMCL0(2 genes,2 taxa):\t a1(Aa) b1(Bb)\n", {("a1", "Aa"), ("b1", "Bb")}),
        ("group\tspecies\tgene\nG1\thuman\ta1\nG1\tfly\tb1\n", {("a1", "human"), ("b1", "fly")}),
    ],
)
def test_species_are_kept(read, content, expected):
    (roster,) = read(content).rosters
    assert set(zip(roster.identifiers, roster.species, strict=True)) == expected


def test_lines_without_a_group_get_one_warning(read):
    orthologs = read(LINES + "a9 b9\na8\n")
    assert members(orthologs) == GROUPS
    (warning,) = orthologs.warnings
    assert "line 4: 'a9 b9'" in warning
    assert "2 such lines" in warning


@pytest.mark.parametrize(
    "content",
    [
        HOMOLOGENE,
        HOMOLOGENE.replace("\t", ","),
        "HID\ttax\tid\tsymbol\tgi\tacc\n" + HOMOLOGENE,
        HOMOLOGENE.replace("100000", "1e+05"),
        HOMOLOGENE.replace("7157", "7157.0"),
        HOMOLOGENE.replace("7157", "7,157").replace("22059", "22,059"),
        HOMOLOGENE.replace("7157", "7.157").replace("22059", "22.059"),
        HOMOLOGENE + "NA\t9606\t1\tA\t14\tNP_000004.1\n\t9606\t2\tB\t15\tNP_000005.1\n",
    ],
)
def test_homologene(read, content):
    orthologs = read(content)
    assert members(orthologs, ENTREZ) == {"7": "22059 7157", "100000": "34"}
    assert members(orthologs, SYMBOL) == {"7": "TP53 Trp53", "100000": "ACADM"}
    assert members(orthologs, "protein accession") == {"7": "NP_000001 NP_000002", "100000": "XP_000003"}


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("7,157", "7157"),
        ("100 001", "100001"),
        ("101,102", "101 102"),
        ("7157,22059", "22059 7157"),
        ("ADE5,7", "ADE5,7"),
        ("2310009E13", "2310009E13"),
        ("007", "007"),
        ("sp|P04637|P53_HUMAN", "sp|P04637|P53_HUMAN"),
        ("['a', 'b']", "a b"),
    ],
)
def test_a_cell_of_proteins(read, cell, expected):
    assert members(read(f"group\tgene\nG1\t{cell}\nG2\t34\n")) == {"G1": expected, "G2": "34"}


def test_keggs_lists_are_many_to_many(read):
    orthologs = read("eco:b1\tec:1.1.1.1\neco:b1\tec:2.7.1.2\n", "ec:1.1.1.1\thsa:124\n")
    assert members(orthologs) == {"ec:1.1.1.1": "eco:b1 hsa:124", "ec:2.7.1.2": "eco:b1"}


@pytest.mark.parametrize(
    "content", ["a1\tb1\na2\tb2\n", "a1 b1\na2 b2\n", "human,mouse,Remarks\na1,b1,checked\na2,b2,\n"]
)
def test_two_plain_columns_are_left_for_the_networks_to_settle(read, content):
    (table,) = read(content).unsettled
    assert (table.left, table.right) == (["a1", "a2"], ["b1", "b2"])


def test_eggnog_takes_the_finest_level_that_all_files_share(read):
    orthologs = read(YEAST, FLY)
    assert members(orthologs) == {"KOG1": "f1 y1", "KOG2": "y2", "KOG3": "y2"}
    assert "Eukaryota (2759)" in orthologs.title
    assert set(orthologs.rosters[0].symbols) == {"CDC28", "Cdk1", ""}


@pytest.mark.parametrize("level", ["1", "ROOT", "1|root", "root (1)"])
def test_eggnog_at_a_chosen_level(read, level):
    assert members(read(YEAST, FLY, level=level)) == {"COG1": "f1 y1 y2"}


def test_eggnog_without_its_header(read):
    assert members(read(FLY.removeprefix(EGGNOG_HEADER), level="Metazoa")) == {"M1": "f1"}


def test_the_subfamilies_of_eggnog_mapper_3_are_groups(read):
    content = "#query\teggNOG_OGs\np1\tP53@7742|HX-17\np2\tP53@7742|A-1*\n"
    assert members(read(content)) == {"P53@7742|HX-17": "p1", "P53@7742|A-1*": "p2"}


def test_a_level_that_leaves_out_a_species_gets_a_warning(read):
    (warning,) = read(YEAST, FLY, level="Fungi").warnings
    assert "no group at eggNOG level Fungi (4751): 100% in 1.txt." in warning


def test_a_family_that_starts_below_the_level_gets_a_warning(read):
    content = "#query\teggNOG_OGs\np1\tP53@131567|A-1\np2\tP53@131567|A-1\np3\tP2X@2759|A-1\n"
    assert "33% in 0.txt" in read(content).warnings[0]


@pytest.mark.parametrize(
    ("content", "level", "message"),
    [
        (YEAST, "Aves", r"level 'Aves'.*root \(1\), Eukaryota \(2759\), Fungi"),
        (LINES, "Fungi", "is for eggNOG-mapper annotations"),
        (EGGNOG_HEADER + "y3\t4932.C\t-\t-\t-\n", None, "gives no protein a group"),
        ("gene\tgroup\na1\tNA\n", None, "gives no protein a group"),
        ("a1\t-\na2\t-\n", None, "gives no protein a group"),
        ("gene\tgroup\n", None, "header but no rows"),
        ("Orthogroup\tAa\tBb\tTotal\nOG0000001\t2\t1\t3\n", None, "Give Orthogroups.tsv"),
        ("a1\na2\n", None, "it has 1 column"),
        ("a1\tb1\tc1\na2\tb2\tc2\n", None, "3 columns.*head the column of groups"),
        ("graph [ node [ id 1 ] ]", None, "is a network in GML"),
    ],
)
def test_refusals(read, content, level, message):
    with pytest.raises(InputError, match=message):
        read(content, level=level)


def test_no_file():
    with pytest.raises(InputError, match="Name a file"):
        read_orthologs([])


def test_files_of_one_name_stay_different_species(tmp_path):
    paths = [tmp_path / species / "out.annotations" for species in ("yeast", "fly")]
    for path, content in zip(paths, (YEAST, FLY), strict=True):
        path.parent.mkdir()
        path.write_text(content)
    assert set(read_orthologs(paths).rosters[0].species) == set(map(str, paths))


def test_a_damaged_file_gives_sound_groups_or_an_error_that_names_it(read):
    generator, refusals = random.Random(1), []
    pieces = [*'\n\t,;|: "#@1.-²', "group", "\t\t", "OG0000009"]
    for _ in range(1500):
        text = generator.choice([ORTHOFINDER, LINES, HOMOLOGENE, YEAST, "a1,G1\nb1,G1\n"])
        for _ in range(generator.randint(1, 6)):
            at = generator.randint(0, len(text))
            text = text[:at] + generator.choice(pieces) + text[at + generator.choice([0, 1, 9, 99]) :]
        try:
            orthologs = read(text)
        except InputError as error:
            refusals.append(str(error))
            continue
        for roster in orthologs.rosters:
            assert len(set(map(len, roster[1:]))) == 1
            assert all(roster.groups)
    assert 0 < len(refusals) < 1500
    assert all("0.txt" in message for message in refusals)


@pytest.mark.parametrize("name", ["Orthogroups.head.tsv", "Orthogroups.csv", "orthomcl_groups.head.txt"])
def test_real_files_with_a_group_on_each_line(shared, name):
    path = shared / "data/formats/orthologs" / name
    lines = path.read_text().splitlines()[name.startswith("Orthogroups") :]
    words = [line.replace(",", " ").replace(":", " ").split() for line in lines]
    assert members(read_orthologs([path])) == {group: " ".join(sorted(set(rest))) for group, *rest in words}


@pytest.mark.parametrize(
    ("name", "level", "kind", "group", "protein"),
    [
        ("homologene.head.data", None, ENTREZ, "3", "11364"),
        ("test_mmseqs.emapper.annotations", "Proteobacteria", IDENTIFIER, "1MVY9", "362663.ECP_0061"),
        ("test_diamond.emapper.annotations", None, IDENTIFIER, "Fer4_NifH@131567|S-5", "272568.GDI0436"),
    ],
)
def test_real_files_with_a_protein_on_each_line(shared, name, level, kind, group, protein):
    orthologs = read_orthologs([shared / "data/formats/orthologs" / name], level)
    assert protein in members(orthologs, kind)[group].split()
