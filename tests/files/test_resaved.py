"""Odd characters and rows in files that other programs have written."""

from itertools import permutations

import pytest

from cytomine.errors import InputError
from cytomine.files import read_network, read_table
from cytomine.files.decoding import composed
from tests.files.views import edges


@pytest.mark.parametrize("odd", ["\u2028", "\x85"])
@pytest.mark.parametrize("mark", "\t,;")
def test_a_rare_line_break_in_a_cell_starts_no_row(save, odd, mark):
    rows = ["source target note score", f"A B x{odd}y 1", f"B C p{odd}q{odd}r 2"]
    network = read_network(save("\n".join(rows).replace(" ", mark)))
    assert (edges(network), network.warnings) == ("A-B B-C", ())
    assert network.edge_columns["note"] == ["x y", "p q r"]


@pytest.mark.parametrize("odd", ["\u2028", "\x85"])
@pytest.mark.parametrize("mark", "\t, ")
def test_a_rare_line_break_may_end_rows(save, odd, mark):
    content = f"source target{odd}A B{odd}B C\nC D{odd}D E\n".replace(" ", mark)
    assert edges(read_network(save(content))) == "A-B B-C C-D D-E"


@pytest.mark.parametrize("syntax", ["<a>\u0338", "=\u0338", "\\n\u0301", "\\u00ee\u0301"])
def test_an_accent_is_not_joined_to_syntax(syntax):
    assert composed(f"e\u0301 {syntax} \u03b1\u0301") == f"é {syntax} \u03ac"


@pytest.mark.parametrize("mark", "\t, ")
@pytest.mark.parametrize(
    "content",
    [
        "source target w\nA B 1\n#hash B 2\nB C 3\n",
        "source target w\n#\n#hash B 2\nA B 1\nB C 3\n",
        "\n\n#hash B 2\nA B 1\nB C 3\n",
        "A pp B\n#\n#hash pp B\nB pp C\n",
        "\n\n#hash pp B\nA pp B\nB pp C\n",
    ],
)
def test_a_row_marked_as_a_comment_is_reported(save, content, mark):
    network = read_network(save(content.replace(" ", mark) + "# a remark\n"))
    assert edges(network) == "A-B B-C"
    assert network.warnings == ("input.txt, line 3: skipped 1 row marked as a comment, from here on.",)


@pytest.mark.parametrize("headers", list(permutations(["source,target", '"source","target"'])))
def test_joined_files_may_quote_their_headers_differently(save, headers):
    assert edges(read_network(save("{}\nA,B\nB,C\n{}\nC,D\n".format(*headers)))) == "A-B B-C C-D"


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", "pointer of Git LFS"),
        ("404: Not Found", "web server's error"),
        ('<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n<Workbook/>', "table in XML"),
        ("<table><tr><td>A</td><td>B</td></tr></table>", "table in XML or HTML"),
    ],
)
def test_what_a_download_gives_in_place_of_a_table_is_named(save, content, kind):
    with pytest.raises(InputError, match=kind):
        read_network(save(content))


@pytest.mark.parametrize("mark", "\t,;")
def test_a_row_may_have_several_cells_with_line_breaks(save, mark):
    table = read_table(save('"Gene\nsymbol" p "log2\nFC"\nTP53 0.1 2\nATM 0.2 3\n'.replace(" ", mark)))
    assert (list(table.columns), table.warnings) == (["Gene symbol", "p", "log2 FC"], ())
    assert table.columns["log2 FC"] == ["2", "3"]


def test_commas_in_quotes_do_not_hide_decimal_commas(save):
    content = '"gene" "score" "note"\n' + "".join(f'"G{n}" 0,{n} "kinase, putative"\n' for n in range(5))
    assert read_table(save(content)).columns["score"] == [f"0,{n}" for n in range(5)]


@pytest.mark.parametrize("note", ["binds; DNA", "a,b", "x|y"])
def test_a_mark_inside_quotes_is_no_separator(save, note):
    table = read_table(save("".join(f'"G{n}" 0.{n} "{note}"\n' for n in range(5))))
    assert (table.columns["1"][0], table.columns["3"]) == ("G0", [note] * 5)


@pytest.mark.parametrize("gap", ["*", "<NA>", "---"])
def test_every_gap_counts_as_one_when_a_header_is_judged(save, gap):
    table = read_table(save(f"TP53,{gap}\nMDM2,1.5\nATM,2.5\n"))
    assert (table.columns["1"], table.warnings) == (["TP53", "MDM2", "ATM"], ())


def test_a_marked_row_may_have_empty_cells_but_a_padded_comment_is_none(save):
    (warning,) = read_table(save("gene,p,note\nA,1,x\n# remark,,\n#hash,2,\nB,3,y\n")).warnings
    assert "line 4: skipped 1 row" in warning
