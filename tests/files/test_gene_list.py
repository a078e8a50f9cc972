import pytest

from cytomine.errors import InputError
from tests.files.views import read_names


@pytest.mark.parametrize(
    "text",
    [
        "TP53\nNA\nEGFR\nMDM2",
        "\n TP53 \n\nNA\t\nEGFR\nTP53\nMDM2\n",
        "TP53,NA,EGFR,MDM2",
        "TP53, NA, EGFR, MDM2\n",
        "TP53; NA;EGFR;MDM2;\n",
        "TP53\tNA\tEGFR\tMDM2\n",
        "TP53 NA  EGFR MDM2\n",
        "TP53 NA EGFR\nMDM2\n",
        "TP53 NA\nEGFR MDM2\n",
        "TP53,NA\nEGFR,MDM2\n",
        "TP53, NA,\nEGFR\nMDM2\n",
        "TP53,\nNA,\nEGFR,\nMDM2\n",
        '"TP53"\n"NA"\n"EGFR"\n"MDM2"\n',
        "['TP53', 'NA', 'EGFR', 'MDM2']\n",
        'c("TP53", "NA",\n  "EGFR", "MDM2")\n',
        "# seeds\nTP53 # the guardian\nNA\n# more\nEGFR\nMDM2\n",
        "Gene symbol\nTP53\nNA\nEGFR\nMDM2\n",
        "GENES\nTP53\nNA\nEGFR\nMDM2\n",
        "My genes of interest\n\nTP53\nNA\nEGFR\nMDM2\n",
        "Screen of May\nsymbol\nTP53\nNA\nEGFR\nMDM2\n",
        "Up:\nTP53 NA EGFR MDM2\n",
        "genes\nTP53,NA,EGFR,MDM2\n",
        "sep=;\ngene;\nTP53;\nNA;\nEGFR;\nMDM2;\n",
        '"x"\n"TP53"\n"NA"\n"EGFR"\n"MDM2"\n',
        '"","x"\n"1","TP53"\n"2","NA"\n"3","EGFR"\n"4","MDM2"\n',
        '"x"\n"1" "TP53"\n"2" "NA"\n"3" "EGFR"\n"4" "MDM2"\n',
        ",0\n0,TP53\n1,NA\n2,EGFR\n3,MDM2\n",
        "TP53\t0.5\nNA\t1\nEGFR\t2\nMDM2\t3\n",
        "TP53 0,5\nNA 1\nEGFR 2\nMDM2 3\n",
        "TP53 5\nNA 1\nEGFR 2\nMDM2 3\n",
        "gene score\nTP53 5\nNA 1\nEGFR 2\nMDM2 3\n",
        "TP53\tup\nNA\tdown\nEGFR\tup\nMDM2\tup\n",
        "TP53,tumor protein\nNA,not known\nEGFR,a receptor\nMDM2,a ligase\n",
        "ID,p,Gene.symbol\n1_at,0.1,TP53\n2_at,0.2,NA\n3_at,0.2,\n4_at,0.3,EGFR\n5_at,1,MDM2\n",
        "Results;;\nrank;gene;p\n1;TP53;0,1\n2;NA;0,2\n3;EGFR;1\n4;MDM2;1\n",
    ],
)
def test_every_way_of_listing_gives_the_same_names(save, text):
    assert read_names(save(text)) == ["TP53", "NA", "EGFR", "MDM2"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("IRAK Complex\nTLR4\nNF KB\nMyD88\n", ["IRAK Complex", "TLR4", "NF KB", "MyD88"]),
        ("IRAK Complex\nSCF Ubiquitin Ligase\n", ["IRAK Complex", "SCF Ubiquitin Ligase"]),
        ("IRAK Complex, TLR4\n", ["IRAK Complex", "TLR4"]),
        ("IRAK Complex\tTLR4\n", ["IRAK Complex", "TLR4"]),
        ('"IRAK Complex" TLR4 MYD88\n', ["IRAK Complex", "TLR4", "MYD88"]),
        ("Node 1\nNode 2\nNode 3\n", ["Node 1", "Node 2", "Node 3"]),
        ("ADE5,7\nGAL4\nDUR1,2\n", ["ADE5,7", "GAL4", "DUR1,2"]),
        ("sp|P1|A\nsp|P2|B\n", ["sp|P1|A", "sp|P2|B"]),
        ("7157\n1956\n", ["7157", "1956"]),
        ("7157,1956\n4193,472\n", ["7157", "1956", "4193", "472"]),
        ("c(7157, 1956)\n", ["7157", "1956"]),
        ("[1] 7157 1956\n[3] 4193  472\n", ["7157", "1956", "4193", "472"]),
        ("1 2 3\n", ["1", "2", "3"]),
        ("7157\t0.5\n1956\t2\n", ["7157", "1956"]),
        ("gene1\ngene2\n", ["gene1", "gene2"]),
        ("IDS\nACCS\n", ["IDS", "ACCS"]),
        ("TF\nSET\nREST\n", ["TF", "SET", "REST"]),
        ("a b c\n", ["a", "b", "c"]),
        ("x\ny\n", ["x", "y"]),
        ("Trp53 Egfr Myc\n", ["Trp53", "Egfr", "Myc"]),
        ("TP53", ["TP53"]),
    ],
)
def test_names_that_could_be_mistaken(save, text, names):
    assert read_names(save(text)) == names


@pytest.mark.parametrize("text", ["gene\n", "gene,log2FC,pvalue\n", "# none yet\n", ",,\n", "[]\n", "c()"])
def test_a_list_without_names_is_refused(save, text):
    with pytest.raises(InputError, match=r"input.txt (holds no names|has no rows)"):
        read_names(save(text))
