"""Odd characters and rows in files that other programs have written."""

import pytest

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


def test_a_row_marked_as_a_comment_is_reported_between_spaces_too(save):
    network = read_network(save("source target\nA B\n# remark\n#hash B\nB C\n"))
    assert network.warnings == ("input.txt, line 4: skipped 1 row marked as a comment, from here on.",)


@pytest.mark.parametrize("mark", "\t,;")
def test_a_row_may_have_several_cells_with_line_breaks(save, mark):
    table = read_table(save('"Gene\nsymbol" p "log2\nFC"\nTP53 0.1 2\nATM 0.2 3\n'.replace(" ", mark)))
    assert (list(table.columns), table.warnings) == (["Gene symbol", "p", "log2 FC"], ())
    assert table.columns["log2 FC"] == ["2", "3"]


def test_commas_in_quotes_do_not_hide_decimal_commas(save):
    content = '"gene" "score" "note"\n' + "".join(f'"G{n}" 0,{n} "kinase, putative"\n' for n in range(5))
    assert read_table(save(content)).columns["score"] == [f"0,{n}" for n in range(5)]


@pytest.mark.parametrize("gap", ["*", "<NA>", "---"])
def test_every_gap_counts_as_one_when_a_header_is_judged(save, gap):
    table = read_table(save(f"TP53,{gap}\nMDM2,1.5\nATM,2.5\n"))
    assert (table.columns["1"], table.warnings) == (["TP53", "MDM2", "ATM"], ())
