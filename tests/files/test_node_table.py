import pytest

from cytomine.errors import InputError
from cytomine.files import read_table
from tests.files.views import cells

NAMES, VALUES = ["NA", "TP53", "MDM2"], ["0.5", "", "2"]


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("gene,p\nNA,0.5\nTP53,\nMDM2,2\n", ["gene", "p"]),
        ("who ; what \n NA;0.5\n;\nTP53 ;\nMDM2;2\n", ["who", "what"]),
        ("NA\t0.5\nTP53\t\nMDM2\t2\n", ["1", "2"]),
        ('"","p"\n"NA",0.5\n"TP53",\n"MDM2",2\n', ["1", "p"]),
        ('"p"\n"NA"\t0.5\n"TP53"\t\n"MDM2"\t2\n', ["1", "p"]),
        ("score\nNA\t0.5\nTP53\t\nMDM2\t2\n", ["1", "score"]),
        ("# label\tscore\nNA\t0.5\nTP53\t\nMDM2\t2\n", ["label", "score"]),
        ("#label\t\tscore\nNA\t0.5\nTP53\t\nMDM2\t2\n", ["label", "score"]),
        ("Table 2,\nmade today,\n,\ngene,p\nNA,0.5\nTP53,\nMDM2,2\n", ["gene", "p"]),
        ("Details,Details\ngene,p\nNA,0.5\nTP53,\nMDM2,2\n", ["gene", "p"]),
        ("gene,p,,\nNA,0.5,,\nTP53,,,\nMDM2,2,,\n", ["gene", "p"]),
        ("gene,p\nNA,0.5,\nTP53,,\nMDM2,2,\n", ["gene", "p"]),
        ("gene,p\nNA,0.5\ngene,p\nTP53,\nMDM2,2\n", ["gene", "p"]),
        ("gene,24\nNA,0.5\nTP53,\nMDM2,2\n", ["gene", "24"]),
        ('gene,"p\nvalue"\nNA,0.5\nTP53,\nMDM2,2\n', ["gene", "p value"]),
    ],
)
def test_layouts(save, text, header):
    table = read_table(save(text))
    assert list(cells(table.columns).items()) == list(zip(header, [NAMES, VALUES], strict=True))
    assert (table.title, table.warnings) == ("input.txt", ())


@pytest.mark.parametrize("separator", [";", "\t", " "])
@pytest.mark.parametrize("header", ["", "gene p\n"])
def test_a_decimal_comma_is_no_separator(save, separator, header):
    table = read_table(save((header + "TP53 0,5\nMDM2 1.200,5\n").replace(" ", separator)))
    assert list(cells(table.columns).values()) == [["TP53", "MDM2"], ["0,5", "1.200,5"]]


def test_the_short_header_of_r_with_spaces(save):
    table = read_table(save('"fc" "p"\n"7157" 1 0.5\n"4193" 2 NA\n'))
    assert cells(table.columns) == {"1": ["7157", "4193"], "fc": ["1", "2"], "p": ["0.5", "NA"]}


def test_a_repeated_column_name_is_numbered(save):
    table = read_table(save("gene,p,p,p\nA,1,2,3\n"))
    assert cells(table.columns) == {"gene": ["A"], "p": ["1"], "p (2)": ["2"], "p (3)": ["3"]}
    assert len(table.warnings) == 1


def test_a_numbered_column_takes_no_other_columns_name(save):
    table = read_table(save("gene,p,p,p (2)\nA,1,2,3\n"))
    assert cells(table.columns) == {"gene": ["A"], "p": ["1"], "p (3)": ["2"], "p (2)": ["3"]}
    assert table.warnings == ("input.txt has more than one column called 'p'. The second is 'p (3)'.",)


def test_a_bad_first_value_does_not_make_a_header(save):
    table = read_table(save("TP53\thigh\nMDM2\t1\nATM\t2\n"))
    assert table.columns["1"] == ["TP53", "MDM2", "ATM"]
    assert "was taken for data" in table.warnings[0]


def test_a_short_row_is_padded_and_reported(save):
    table = read_table(save("gene\tfc\tp\nA\t1\t2\nB\t1\nC\t3\t4\n"))
    assert table.columns["p"] == ["2", "", "4"]
    assert "line 3" in table.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gene,pvalue\n", "header but no rows"),
        ("gene,p\nA,1\nB,0,5\nC,2\n", "line 3: 'B,0,5' has 3 cells"),
        ("gene,p\nA,0,25\nB,0,5\nC,1,5\n", "3 cells where the header has 2"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(save, text, message):
    with pytest.raises(InputError, match=message):
        read_table(save(text))


@pytest.mark.parametrize("gene", ["SRC", "ID1", "IDS", "ORF1"])
def test_genes_named_like_headings_stay_genes(save, gene):
    assert read_table(save(f"{gene}\t1\nMDM2\t2\n")).columns["1"] == [gene, "MDM2"]


@pytest.mark.parametrize(
    "content",
    [
        "logFC\tFDR\t\nTP53\t1.5\t0.1\t\nATM\t-2\t0.2\t\n",
        "logFC,FDR,\nTP53,1.5,0.1\nATM,-2,0.2\n",
        "My results,,\n\n#gene,logFC,FDR\nTP53,1.5,0.1\nATM,-2,0.2\n",
        "Names\t\tValues\n#gene\tlogFC\tFDR\nTP53\t1.5\t0.1\nATM\t-2\t0.2\n",
        "#gene\tlogFC\tFDR\n\t-\t-\nTP53\t1.5\t0.1\nATM\t-2\t0.2\n",
        "gene,logFC,FDR\n,(log2),%\nTP53,1.5,0.1\nATM,-2,0.2\n",
        "gene,logFC,FDR\nTP53,1.5,0.1\nATM,-2,0.2\nTotal,-0.5,0.3\n\n",
    ],
    ids=["trailing tabs", "padded R header", "title", "two headers", "dashes", "units", "totals"],
)
def test_values_stay_under_their_headings(save, content):
    table = read_table(save(content))
    names, *values = cells(table.columns).items()
    assert names[1] == ["TP53", "ATM"]
    assert dict(values) == {"logFC": ["1.5", "-2"], "FDR": ["0.1", "0.2"]}
    assert bool(table.warnings) == ("Total" in content or "(log2)" in content)


def test_a_last_column_without_a_heading_shifts_nothing(save):
    table = read_table(save("compound,logFC,\nTP53,1.5,0.1\nATM,-2,0.2\n"))
    assert list(table.columns["logFC"]) == ["1.5", "-2"]
