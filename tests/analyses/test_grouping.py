import networkx
import numpy as np
import pytest

from cytomine import conserved_patterns
from cytomine.analyses.notes import Notes
from cytomine.analyses.patterns.grouping import group_nodes
from cytomine.conservation.orthologs import Orthologs
from cytomine.errors import InputError
from cytomine.files import read_network, read_orthologs
from cytomine.network import Network

HOMOLOGENE = "".join(
    f"{group}\t{taxon}\t{gene}\t{symbol}\t9{gene}\tNP_{gene:06}.1\n"
    for group, taxon, gene, symbol in [
        (1, 9606, 7157, "TP53"),
        (1, 10090, 22059, "Trp53"),
        (2, 9606, 4193, "MDM2"),
        (2, 10090, 17246, "Mdm2"),
        (3, 9606, 51816, "ADA2"),
        (4, 9606, 6871, "TADA2A"),
        (4, 4932, 852059, "ADA2"),
        (5, 4932, 852457, "CDC28"),
    ]
)


def network(names, title="net", **columns):
    names = names.split() if isinstance(names, str) else names
    none = np.zeros(0, np.int32)
    keys = range(-len(names), 0)
    return Network(
        title=title, names=names, keys=keys, sources=none, targets=none, edge_keys=(), node_columns=columns
    )


def numbered(start, count, prefix=""):
    return [f"{prefix}{number}" for number in range(start, start + count)]


def two_columns(left, right):
    return "".join(f"{one}\t{other}\n" for one, other in zip(left, right, strict=True))


def placed(grouping):
    """For each network, such as `a=G1 a=G2 b=G1`."""
    return [
        " ".join(f"{m.network.names[n]}={grouping.names[g]}" for n, g in zip(m.nodes, m.groups, strict=True))
        for m in grouping.memberships
    ]


@pytest.fixture
def notes():
    return Notes()


@pytest.fixture
def group(tmp_path, notes):
    """Groups networks, or their names, by files of these contents."""

    def group(networks, *contents, column=None):
        paths = [tmp_path / f"{number}.txt" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_text(content)
        networks = [n if isinstance(n, Network) else network(n, f"net{i}") for i, n in enumerate(networks)]
        return group_nodes(networks, read_orthologs(paths) if paths else None, column, notes)

    return group


def test_equal_names_are_one_group_and_the_nameless_have_none(group, notes):
    grouping = group([["b", "", "a", "b"], "a b c"])
    assert placed(grouping) == ["b=b a=a b=b", "a=a b=b c=c"]
    assert grouping.source is None
    assert not notes.warnings


@pytest.mark.parametrize("both", [["1", "2"], (1, 2), "1;2", "2, 1", "1|2", "['1', '2']", "1 2 1"])
def test_a_column_is_many_to_many(group, both):
    networks = [network("a b c d", OG=[both, 1.0, None, "NA"]), network("x y", og=["2.0", float("nan")])]
    assert placed(group(networks, column="og")) == ["a=1 a=2 b=1", "x=2"]


def test_a_phrase_is_one_group(group):
    networks = [network(name, family=["heat shock protein 70, putative"]) for name in "ab"]
    assert group(networks, column="family").names == ["heat shock protein 70, putative"]


def test_a_column_that_networks_lack(group, notes):
    networks = [network("a", og=["G"]), network("b", "bare"), network("c", og=["G"])]
    assert placed(group(networks, column="og")) == ["a=G", "", "c=G"]
    assert "bare (0 of 1)" in notes.warnings[0]
    with pytest.raises(InputError, match=r"bare: .*Name a column that the networks have"):
        group(networks[:2], column="og")


def test_a_mapping_takes_names_or_keys(notes):
    mapping = Orthologs.from_mapping({"a": ["G1", "G2"], "b": None, -1: "G1", -3: 7})
    grouping = group_nodes([network("a b c d"), network("x y z")], mapping, None, notes)
    assert placed(grouping)[1] == "x=7 z=G1"
    mapping = Orthologs.from_mapping({"a": ["G1", "G2"], "b": None, "x": "G1"})
    assert placed(group_nodes([network("a b"), network("x")], mapping, None, notes)) == ["a=G1 a=G2", "x=G1"]
    with pytest.raises(InputError, match="gives no protein a group"):
        Orthologs.from_mapping({"a": None})


def test_each_network_is_found_by_its_own_kind_of_identifier(group, notes):
    by_column = network("s1 s2", **{"display name": ["TP53", "MDM2"]})
    grouping = group(["7157 4193", "Trp53 Mdm2", "NP_007157.3", by_column], HOMOLOGENE)
    assert placed(grouping) == ["7157=1 4193=2", "Trp53=1 Mdm2=2", "NP_007157.3=1", "s1=1 s2=2"]
    assert [member.column for member in grouping.memberships] == ["name", "name", "name", "display name"]
    assert grouping.labels == ["TP53", "MDM2"]
    assert grouping.memberships[0].label(1) == "MDM2"
    assert not notes.warnings


@pytest.mark.parametrize(
    ("node", "in_file"),
    [
        ("P04637", "sp|P04637|P53_HUMAN"),
        ("P04637-2", "sp|P04637|P53_HUMAN"),
        ("uniprotkb:P04637", "P04637"),
        ("9606.ENSP00000269305", "ENSP00000269305.4"),
        ("CBH40498", "gi|290752526|emb|CBH40498.1|"),
        ("CG3422", "dme:Dmel_CG3422"),
        ("emb", "dme|emb"),
        ("tp53", "TP53"),
    ],
)
def test_identifiers_match_however_they_are_dressed(group, node, in_file):
    assert placed(group([node, "x"], f"G: {in_file} x\n")) == [f"{node}=G", "x=G"]


def test_what_only_looks_like_a_version_or_another_spelling_is_another_gene(group):
    content = "G1: F52C9.8 dl x\nG2: y\n"
    assert placed(group(["F52C9.3 Dl dl y", "x"], content)) == ["dl=G1 y=G2", "x=G1"]


def test_exact_spelling_counts_behind_a_taxon(group):
    content = "G1: dme|dl hsa|RELA\nG2: dme|Dl hsa|DLL1\n"
    assert placed(group(["dl Dl", "RELA DLL1"], content)) == ["dl=G1 Dl=G2", "RELA=G1 DLL1=G2"]


def test_a_symbol_of_two_species_is_taken_from_that_of_the_network(group):
    grouping = group(["TP53 TADA2A ADA2", "CDC28 ADA2"], HOMOLOGENE)
    assert placed(grouping) == ["TP53=1 TADA2A=4 ADA2=3", "CDC28=5 ADA2=4"]


def test_identifiers_that_fit_two_species_need_the_title(group):
    content = "G1: LB|1 AM|2\nG2: LB|2 AM|1\n"
    assert placed(group([network("1 2", "LB.sif"), network("1 2", "am")], content)) == [
        "1=G1 2=G2",
        "1=G2 2=G1",
    ]
    with pytest.raises(InputError, match=r"fit both AM and LB.*Name each network after its species"):
        group(["1 2", "1 2"], content)


def test_a_group_is_labelled_with_a_true_symbol_from_the_largest_network(group):
    large = network("CS b c d", og=["1", "2", "3", "4"], symbol=["CS", "PSMC4", "LOC100996", None])
    small = network("x y z", og=["1", "2", "3"], symbol=["Aco", "Bet", "Cdk1"])
    assert group([small, small, large], column="og").labels == ["CS", "PSMC4", "Cdk1", "4"]


def test_groups_with_one_symbol_get_distinct_labels(group):
    grouping = group(["51816 7157", "852059 22059"], HOMOLOGENE)
    assert grouping.labels[1:] == ["ADA2 (3)", "ADA2 (4)"]


@pytest.mark.parametrize("content", ["a,G1\nb,G2\nx,G1\nx,G2\n", "one\ttwo\nG1\ta,x\nG2\tb,x\n"])
def test_two_columns_in_either_order(group, notes, content):
    assert placed(group(["a b", "x"], content)) == ["a=G1 b=G2", "x=G1 x=G2"]
    assert not notes.warnings


def test_pairs_are_chained(group, notes):
    grouping = group(["a b c", "x y", "p"], "a\tx\nb\tx\nc\ty\n", "a\tp\nc\t\n")
    assert placed(grouping) == ["a=a b=a c=c", "x=a y=c", "p=a"]
    assert "read as a pair of orthologs" in notes.warnings[0]
    assert "the largest has 4 proteins" in notes.warnings[0]


def test_pairs_of_symbols_that_mostly_differ_only_in_case(group):
    human, mouse = ["TP53", *numbered(1, 9, "RPL")], ["Trp53", *numbered(1, 9, "Rpl")]
    one, other = group([human, mouse], two_columns(human, mouse)).memberships
    assert one.mapped == other.mapped == 10
    assert one.groups.tolist() == other.groups.tolist()


def test_groups_named_after_a_member_are_not_pairs(group, notes):
    assert placed(group(["a b", "x"], "a\ta\nb\tb\nx\ta\nx\tb\n")) == ["a=a b=b", "x=a x=b"]
    assert not notes.warnings


def test_group_numbers_are_not_taken_for_the_genes_of_another_file(group):
    groups = [str(1000 * number) for number in range(1, 11)]
    human, yeast = [*groups[:3], *numbered(20000, 7)], numbered(850000, 10)
    grouping = group([human, yeast], two_columns(groups, human), two_columns(groups, yeast))
    assert [[grouping.names[g] for g in member.groups] for member in grouping.memberships] == [groups] * 2


def test_group_numbers_are_not_taken_for_the_genes_of_a_species_left_out(group, notes):
    mouse, yeast = numbered(11000, 5), numbered(850000, 5)
    grouping = group(["1 2 3 7157", mouse, yeast], two_columns(numbered(1, 5) * 2, mouse + yeast))
    assert [member.mapped for member in grouping.memberships] == [0, 5, 5]
    assert "net0 (0 of 4)" in notes.warnings[0]


def test_a_numbering_of_nodes_is_not_taken_for_gene_ids(group):
    content = "".join(f"{gene}\t9606\t{gene}\tS{gene}\t9{gene}9\tNP_1.1\n" for gene in range(1, 20))
    with pytest.raises(InputError, match="no node of any network"):
        group([numbered(0, 40), numbered(0, 40)], content)


@pytest.mark.parametrize("content", ["G1: P1 P2\n", "P1\tG1\nP2\tG1\n", "gene,group\nP1,G1\nP2,G1\n"])
def test_a_file_that_matches_nothing_shows_both_sides(group, content):
    with pytest.raises(InputError, match=r"0\.txt hold no node.*net0: a, b.*net1: x.*orthologs have: P1, P2"):
        group(["a b", "x"], content)


def test_a_file_that_matches_one_network_leaves_nothing_to_compare(group):
    with pytest.raises(InputError, match=r"only nodes of net0.*net1: YBR160W.*\(Entrez gene id\)"):
        group(["7157", "YBR160W"], HOMOLOGENE)


def test_a_network_that_is_hardly_mapped_gets_a_warning(group, notes):
    group(["7157 4193", "22059 q r s t"], HOMOLOGENE)
    (warning,) = notes.warnings
    assert "few or no nodes of net1 (1 of 5)" in warning
    assert "In no group in net1: q, r, s" in warning


@pytest.mark.parametrize(
    ("networks", "contents", "message"),
    [
        (["TP53 MDM2", "7157 4193"], [], "net0 has MDM2, TP53; net1 has 4193, 7157. For different species"),
        (["ATM MDM2", "Atm Mdm2"], [], "2 differ only in letter case, as ATM and Atm do"),
        (["a b", "a b", "x y", "x y"], [], "net2, net3 share few or no names with net0, net1"),
        (["a b", "a b", ["", ""]], [], "No node of net2 has a name"),
        (["a", "x"], ["G1: a\n", "H1: x\n"], "net0 has G1; net1 has H1. Use groups that span all"),
    ],
)
def test_networks_that_share_nothing_get_a_warning(group, notes, networks, contents, message):
    group(networks, *contents)
    (warning,) = notes.warnings
    assert message in warning


def test_a_small_network_within_a_large_one_is_no_mismatch(group, notes):
    group([numbered(0, 100, "g"), "g1 g2"])
    assert not notes.warnings


def test_eight_species_by_homologene(shared, notes):
    folder = shared / "data/conserved/biogrid-homologene"
    networks = [read_network(path) for path in sorted(folder.glob("*.el*"))]
    grouping = group_nodes(networks, read_orthologs([folder / "homologene.8species.data.gz"]), None, notes)
    assert [m.mapped for m in grouping.memberships] == [4896, 1679, 5352, 12820, 4188, 1608, 4524, 1255]
    assert not notes.warnings


def test_kegg_maps_by_reaction_or_by_ec_number(shared, notes):
    folder, species = shared / "data/conserved/kegg-kgml", ("eco", "hsa", "dme")
    networks = [read_network(folder / f"00020/{name}00020.xml") for name in species]
    lists = read_orthologs([folder / f"gene-to-ec/{name}.list" for name in species])
    for orthologs, citrate_synthase in ((None, "R00351"), (lists, "ec:2.3.3.1")):
        grouping = group_nodes(networks, orthologs, None, notes)
        assert all(grouping.names.index(citrate_synthase) in m.groups for m in grouping.memberships)
    assert not notes.warnings


@pytest.mark.parametrize("name", ["NA", "nan"])
@pytest.mark.parametrize(("more", "is_gene"), [("", True), ("OG0000002\t{}\tz\n", False)])
def test_na_is_a_protein_unless_it_fills_several_rows(group, name, more, is_gene):
    table = f"Orthogroup\tFly\tWorm\nOG0000001\t{name}\tx\nOG0000003\tb\ty\n{more.format(name)}"
    grouping = group([network(f"{name} b", "fly"), network("x y z", "worm")], table)
    assert (name in placed(grouping)[0]) == is_gene


@pytest.mark.parametrize("spelling", ["og1", "OG1.", "ＯＧ1"])
def test_groups_that_are_spelled_almost_alike_give_a_warning(spelling):
    graphs = [networkx.Graph([(f"{species}1", f"{species}2")]) for species in "abc"]
    groups = {f"{species}{number}": f"OG{number}" for species in "abc" for number in (1, 2)}
    assert conserved_patterns(graphs, orthologs=groups).warnings == ()
    (warning,) = conserved_patterns(graphs, orthologs=groups | {"a1": spelling}).warnings
    assert "spelled almost alike" in warning and spelling in warning
