import pytest

from cytomine.errors import InputError
from cytomine.files import read_gene_groups, read_network
from cytomine.genes.groups import GeneGroup

PLAIN = {"SAGA": ["ADA2", "GCN5"], "SRB": ["SRB2", "SRB8", "SSN3"]}
PAIRS = [(name, gene) for name, genes in PLAIN.items() for gene in genes]
CORUM_3 = (
    "ComplexID\tComplexName\tOrganism\tsubunits(UniProt IDs)\tsubunits(Entrez IDs)\tsubunits(Gene name)\n"
)


def lines(pattern):
    return "".join(pattern.format(name=name, gene=gene) + "\n" for name, gene in PAIRS)


def plainly(catalogue):
    return {group.name: [gene for (gene,) in group.members] for group in catalogue.groups}


@pytest.mark.parametrize(
    ("content", "kinds"),
    [
        ("complex\nSAGA\nADA2\nGCN5\nfunction\nSRB\nSRB2\nSRB8\nSSN3\n...\n", ["complex", "function"]),
        ('# Mine\n"Complex";\r\nSAGA;\r\n\r\nADA2, GCN5\r\nCOMPLEX:\nSRB\nSRB2 SRB8\tSSN3', ["complex"] * 2),
        ("SAGA (complex): ADA2 GCN5\nSRB (function): SRB2 SRB8\nSSN3\n", ["complex", "function"]),
        ("SAGA\thttp://x.org/a\tADA2\tGCN5\tADA2\nSRB\tna\tSRB2\tSRB8\tSSN3\n", [None] * 2),
        ("SAGA\t\tADA2,1.0\tGCN5,0.5\t\nSRB\t\tSRB2,1.0\tSRB8,1\tSSN3,-2e-3\t\n", [None] * 2),
        ("SAGA\tna\tADA2\tGCN5,\nSRB\tna\tSRB2\tSRB8\tSSN3,\n", [None] * 2),
        ("SAGA,,ADA2,GCN5,\nSRB,a kinase module,SRB2,SRB8,SSN3\n", [None] * 2),
        ("group\tgene\n" + lines("{name}\t{gene}"), [None] * 2),
        ("My complexes\n\nGene;Complex\n" + lines("{gene};{name}"), ["complex"] * 2),
        ("# pathway symbol\n" + lines("{name} {gene}"), ["function"] * 2),
        ("name,type,genes\nSAGA,complex,ADA2 GCN5\nSRB,Function,SRB2|SRB8|SSN3\n", ["complex", "function"]),
        ('"group" "gene"\n' + "".join(f'"{i}" "{n}" "{g}"\n' for i, (n, g) in enumerate(PAIRS)), [None] * 2),
        ("A title\n#Group\tGene\n" + lines("{name}\t{gene}"), [None] * 2),
        ("group,gene\n" + lines("{name},{gene}").replace("SRB,SRB2", "srb.,SRB2"), [None] * 2),
        (lines("{name}\t{gene}"), [None] * 2),
        (lines("{gene},{name}"), [None] * 2),
        ("SAGA\tADA2, GCN5\nSRB\tSRB2, SRB8, SSN3\n", [None] * 2),
    ],
)
def test_every_spelling_gives_the_same_groups(save, content, kinds):
    catalogue = read_gene_groups(save(content))
    assert plainly(catalogue) == PLAIN
    assert [group.kind for group in catalogue.groups] == kinds
    assert catalogue.warnings == ()


def test_corum_keeps_the_identifiers_of_a_subunit_together(save):
    rows = "1\tAB\tHuman\tP41182;P56524-2\t604;None\tBCL6;HDAC4\n2\tAB\tMouse\tP1;P2\tNone\t;Hdac4\n"
    human, mouse = read_gene_groups(save(CORUM_3 + rows)).groups
    members = (("BCL6", "P41182", "604"), ("HDAC4", "P56524-2", "P56524"))
    assert human == GeneGroup("AB", members, "1", "Human", "complex")
    assert mouse == GeneGroup("AB", (("P1",), ("Hdac4", "P2")), "2", "Mouse", "complex")


def test_corum_5_and_a_protein_of_several_genes(save):
    header = "complex_id\tcomplex_name\torganism\tcomment_complex\tsubunits_uniprot_id\tsubunits_gene_name\t"
    row = '7\tH4-HAT1\tHuman\t"Two\nlines"\tP62805;O14929\tH4C1; H4C2;HAT1\tH4/A;KAT1\n'
    catalogue = read_gene_groups(save(header + "subunits_gene_name_synonyms\n" + row))
    assert catalogue.groups[0].members == (("H4C1", "H4C2", "P62805"), ("HAT1", "O14929"))
    assert catalogue.warnings == ()


def test_the_methods_of_corum_do_not_make_it_mitab(save):
    header = "ComplexName\tsubunits(Entrez IDs)\ta\tb\tc\td\tProtein complex purification method\n"
    catalogue = read_gene_groups(save(header + "X\t604.0\t\t\t\t\tMI:0007- anti tag coimmunoprecipitation\n"))
    assert plainly(catalogue) == {"X": ["604"]}


def test_lists_of_different_lengths_are_not_paired(save):
    catalogue = read_gene_groups(save(CORUM_3 + "1\tX\tRat\tP1;P2;P3\t\tA;C\n"))
    assert plainly(catalogue) == {"X": ["A", "C", "P1", "P2", "P3"]}
    assert "line 2: the lists of subunits differ in length" in catalogue.warnings[0]


@pytest.mark.parametrize("is_expanded", [False, True])
def test_complex_portal_without_ligands_and_copies(save, is_expanded):
    header = "#Complex ac\tRecommended name\tTaxonomy identifier\t"
    header += "Identifiers (and stoichiometry) of molecules in complex"
    row = "CPX-1\tSMAD complex\t9606\tCHEBI:29105(2)|CPX-9(1)|P84022-PRO_0000090856(0)|[Q13485,Q15796](1)"
    members = (("P84022-PRO_0000090856", "P84022"), ("Q13485",), ("Q15796",))
    if is_expanded:
        header, row = header + "\tExpanded participant list", row + "\tP84022(1)|P12345(12)"
        members = (("P84022",), ("P12345",))
    assert read_gene_groups(save(f"{header}\n{row}\n")).groups == (
        GeneGroup("SMAD complex", members, "CPX-1", "9606", "complex"),
    )


def test_a_row_for_each_gene_with_two_names(save):
    rows = "YDR448W\tADA2\tSAGA complex\tGO:1\nYGR252W\t\tSAGA complex\t\nYDR448W\tADA2\tADA complex\t\n"
    saga, ada = read_gene_groups(save("ORF\tName\tComplex\tGO_id\n" + rows)).groups
    assert saga == GeneGroup("SAGA complex", (("ADA2", "YDR448W"), ("YGR252W",)), kind="complex")
    assert ada.members == (("ADA2", "YDR448W"),)


def test_words_tell_the_column_of_groups_and_odd_genes_stay(save):
    catalogue = read_gene_groups(save("l(2)gl\tcell polarity\nnan\tcell polarity\nnan\tion channel\n"))
    assert plainly(catalogue) == {"cell polarity": ["l(2)gl", "nan"], "ion channel": ["nan"]}


@pytest.mark.parametrize(
    "content",
    [
        "complex\nX\nADE5,7\nGAL4,ARG5,6\n",
        "X (function): ADE5,7, GAL4, ARG5,6\n",
        "X\tabout\tADE5,7\tGAL4\tARG5,6\n",
        "X\t\tADE5,7,1.0\tGAL4,1\tARG5,6,0.5\n",
        "group\tgene\nX\tADE5,7\nX\tGAL4\nX\tARG5,6\n",
        "group\tgene\tORF\nX\tADE5,7\tY1\nX\tGAL4\tY2\nX\tARG5,6\tY3\n",
    ],
)
def test_the_comma_in_a_symbol_of_yeast_separates_nothing(save, content):
    catalogue = read_gene_groups(save(content))
    assert [member[0] for member in catalogue.groups[0].members] == ["ADE5,7", "GAL4", "ARG5,6"]
    assert catalogue.warnings == ()


def test_spaces_in_the_name_of_a_set_do_not_separate(save):
    catalogue = read_gene_groups(save("a b\t\tX1\tY1\nc\t\tX1\tY1\tZ1\n"))
    assert plainly(catalogue) == {"a b": ["X1", "Y1"], "c": ["X1", "Y1", "Z1"]}


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("A\t\tX1\tY1\nB\tnothing\n", "1 group without genes, left out: 'B'"),
        ("SAGA\tADA2\tGCN5\tSPT3\nSRB\tSRB2\tSRB8\n", "'ADA2', was taken as a gene"),
        ("SAGA\nADA2\ncomplex\nSRB\nSRB2\n", "'SAGA' is above the first group"),
    ],
)
def test_what_is_left_out_is_said(save, content, warning):
    assert warning in read_gene_groups(save(content)).warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("SAGA\tADA2\nSAGA\tGCN5\nADA\tADA2\nADA\tGCN5\n", "which column is the group"),
        ("TP53\t0.5\nMDM2\t0.5\n", "which column is the group"),
        ("TP53\nMDM2\n", "has one column"),
        ("TP53\tMDM2\t900\nTP53\tATM\t800\n", "is not GMT"),
        ("id\ta\tb\tc\nTP53\t0.1\t0.2\t0.3\n", "is not GMT"),
        ("source\ttarget\tscore\tkind\nA\tB\t1\tpp\nC\tD\t2\tpd\n", "is a network"),
        ("complex\nfunction\nvacu\nVPS8\n", "line 1: this complex has no name"),
        ("complex\nSAGA\nADA2\nfunction vacu\nVPS8\n", "line 4: 'function vacu' is neither"),
        ("A (complex): X Y\nB (pathway): Z\n", "line 2: .* is neither"),
        ("complex\nSAGA\n", "no group with a gene"),
        ("complex\tgene\nSAGA\tADA2\n\tGCN5\n", "line 3: this row names no group"),
        (CORUM_3, "a header but no rows"),
    ],
)
def test_refusals_name_the_cause(save, content, message):
    with pytest.raises(InputError, match=message):
        read_gene_groups(save(content))


def test_gmt_is_no_network(save):
    with pytest.raises(InputError, match="gene sets, not a network"):
        read_network(save("SET\thttp://example.org/set\tA\tB\tC\n"))


def test_real_catalogues(shared):
    formats = shared / "data" / "formats"
    corum = read_gene_groups(formats / "complexes" / "corum_allComplexes.head.txt.gz")
    assert (len(corum.groups), corum.warnings) == (100, ())
    assert corum.groups[0].members == (("BCL6", "P41182", "604"), ("HDAC4", "P56524", "9759"))
    hallmarks = read_gene_groups(formats / "gmt" / "h.all.v7.0.symbols.gmt")
    assert (len(hallmarks.groups), len(hallmarks.groups[0].members), hallmarks.warnings) == (50, 200, ())
    kegg = read_gene_groups(formats / "gmt" / "enrichr.KEGG_2016.head.gmt")
    assert (kegg.groups[0].members[0], kegg.warnings) == (("CSGALNACT2",), ())


@pytest.mark.parametrize(
    ("seconds", "are_genes"),
    [("ADA2 SRB2 GCN5 MED6", True), ("KEGG " * 4, False), ("WP10 WP20 WP31 WP44", False), ("SET", False)],
)
def test_gene_sets_may_lack_descriptions(save, seconds, are_genes):
    lines = [f"SET {n}\t{second}\tX1\tY1\n" for n, second in enumerate(seconds.split())]
    assert plainly(read_gene_groups(save("".join(lines))))["SET 0"][:-2] == seconds.split()[:1] * are_genes
