"""Workbooks, through the readers of edge lists, node tables and gene lists."""

import datetime
import io
import random
import zipfile

import openpyxl
import pytest
import xlsxwriter

from cytomine.errors import InputError
from cytomine.files import limits, read_gene_groups, read_network, read_table
from cytomine.files.workbooks.tables import find_blocks
from tests.files.views import cells, edges, read_names

EDGES = [["source", "target", "cost"], ["A", "B", 0.5], ["B", "C", 2]]
GENES = [["gene", "p"], ["TP53", 0.01], ["EGFR", 0.2]]
STACKED = [
    ["Table S1. Genes that went up"],
    ["#", "Symbol", "Entrez"],
    [1, "TP53", 7157],
    [],
    ["Genes that went down"],
    [],
    ["#", "Symbol", "p", "Entrez"],
    [1, "EGFR", 0.5, 1956],
    [2, "ATM", 0.25, 472],
]
ODS = (
    '<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x"><office:body>'
    '<office:spreadsheet><table:table table:name="S">{}</table:table></office:spreadsheet></office:body>'
    "</office:document-content>"
)


def workbook(*rows, adjust=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Sheet1": rows}).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    adjust(book)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def members_of(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def ods(rows, manifest="<manifest/>"):
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": manifest, "content.xml": ODS.format(rows)})


def ods_row(*names, repeats=""):
    cell = '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
    row = "".join(cell.format(repeats.replace("rows", "columns"), name) for name in names)
    return f"<table:table-row {repeats}>{row}</table:table-row>"


def test_every_reader_takes_a_workbook_whatever_its_name(save):
    network = read_network(save(workbook(*EDGES)))
    assert (edges(network), cells(network.edge_columns)) == ("A-B B-C", {"cost": ["0.5", "2"]})
    assert network.warnings == ()
    assert cells(read_table(save(workbook(*GENES))).columns) == {
        "gene": ["TP53", "EGFR"],
        "p": ["0.01", "0.2"],
    }
    assert read_names(save(workbook(["TP53"], ["NA"], ["EGFR"]))) == ["TP53", "NA", "EGFR"]
    groups = read_gene_groups(save(workbook(["complex", "gene"], ["SAGA", "ADA2"], ["SAGA", "GCN5"]))).groups
    assert [(group.name, len(group.members)) for group in groups] == [("SAGA", 2)]
    assert edges(read_network(save(ods(ods_row("source", "target") + ods_row("A", "B"))))) == "A-B"


def test_cells_keep_their_meaning(save):
    spelled = {
        107987478.0: "107987478",
        0.1234567890123456: "0.1234567890123456",
        1e-300: "1e-300",
        1e22: "1e+22",
        datetime.date(2021, 3, 1): "2021-03-01",
        datetime.datetime(2021, 3, 1, 8, 30): "2021-03-01T08:30:00",
        True: "TRUE",
        "a\tb\r\nc\u2028d": "a b c d",
        **{text: text for text in ("#N/A", "=1+1", '5" end', '"a"', "007", "NaN", "<b>", "a, b", "é")},
    }
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"strings_to_formulas": False}) as book:
        sheet, date = book.add_worksheet(), book.add_format({"num_format": "d-mmm"})
        sheet.write_row(0, 0, ["name", "value"])
        for row, cell in enumerate(spelled, 1):
            sheet.write_row(row, 0, [cell, cell], date if isinstance(cell, datetime.date) else None)
    table = read_table(save(stream.getvalue()))
    assert cells(table.columns) == {"name": [*spelled.values()], "value": [*spelled.values()]}
    assert table.warnings == ()


def test_errors_are_empty_and_uncalculated_formulas_are_text(save):
    table = read_table(save(workbook(*GENES, ["ATM", "#DIV/0!"], ["MYC", "=B2*2"])))
    assert list(table.columns["p"]) == ["0.01", "0.2", "", "=B2*2"]
    assert "first in B4" in table.warnings[0]
    assert "never calculated in 1 cell, first in B5" in table.warnings[1]


@pytest.mark.parametrize(("stored", "read"), [(0, "=1+1"), (2, "2")])
def test_the_zero_that_stands_for_a_formulas_value_is_not_taken(save, stored, read):
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["gene", "TP53"])
        sheet.write(0, 1, "score")
        sheet.write_formula(1, 1, "=1+1", None, stored)
    assert list(read_table(save(stream.getvalue())).columns["score"]) == [read]


def test_merged_cells_titles_notes_and_hidden_rows(save):
    def adjust(book):
        book.active.merge_cells("A1:C1")
        book.active.merge_cells("B4:B5")
        book.active.row_dimensions[5].hidden = True

    rows = [[None, "bait", "prey"], [None, "A", "B"], [None, None, "C"], [], ["* Seen in two screens"]]
    network = read_network(save(workbook(["Table 1"], [], *rows, adjust=adjust)))
    assert (edges(network), network.node_count, list(network.edge_columns)) == ("A-B A-C", 3, [])
    assert "1 row hidden" in network.warnings[0]
    assert "row 7: skipped 1 row of notes" in network.warnings[1]


def test_text_that_excel_left_in_one_column(save):
    assert edges(read_network(save(workbook(["source,target"], ['A,"B, C"'])))) == "A-B, C"


def test_the_sheet_that_fits_is_chosen_and_named(save):
    def hide(book):
        book["old"].sheet_state = "hidden"

    prose = [["These are the results of the screen."]]
    old = [["source", "target"], ["X", "Y"]]
    path = save(workbook(README=GENES[:2], S0=prose, old=old, blank=[], S1=GENES, S2=EDGES, adjust=hide))
    network = read_network(path)
    assert (edges(network), network.title) == ("A-B B-C", "input.txt#S2")
    assert (
        "blank (empty), S1 (3 rows), S2 (3 rows), old (hidden, 2 rows). The sheet 'S2'" in network.warnings[0]
    )
    assert read_table(path).title == read_table(f"{path}#4").title == "input.txt#S1"
    assert edges(read_network(f"{path}#OLD")) == "X-Y"
    with pytest.raises(InputError, match="nothing on its sheet 'blank'"):
        read_table(f"{path}#blank")
    with pytest.raises(InputError, match="nothing called 'S3'"):
        read_table(f"{path}#S3")


def test_empty_sheets_need_no_choice(save):
    assert read_network(save(workbook(Sheet1=[], Sheet2=EDGES, Sheet3=[]))).warnings == ()


def test_stacked_tables_are_joined_by_heading(save):
    path = save(workbook(*STACKED))
    table = read_table(path)
    assert cells(table.columns) == {
        "#": ["1", "1", "2"],
        "Symbol": ["TP53", "EGFR", "ATM"],
        "p": ["", "0.5", "0.25"],
        "Entrez": ["7157", "1956", "472"],
    }
    assert (
        "2 tables: Table S1 (1 row), Genes that went down (2 rows). They were read as one"
        in table.warnings[0]
    )
    assert list(read_table(f"{path}#1").columns["Symbol"]) == ["TP53"]
    assert read_names(f"{path}#Sheet1#genes that went down") == ["EGFR", "ATM"]


def test_unlike_stacked_tables_are_not_joined(save):
    path = save(workbook(*GENES, [], *EDGES))
    assert edges(read_network(path)) == "A-B B-C"
    assert list(read_table(path).columns["gene"]) == ["TP53", "EGFR"]
    settings = [["Organism", "human"], ["Version", "12"], ["Cut-off", 0.4], []]
    assert list(read_table(save(workbook(*settings, *GENES))).columns["gene"]) == ["TP53", "EGFR"]


@pytest.mark.parametrize(
    ("sheet", "spans"),
    [
        ("source target/A B/ /GeneA GeneB/C D", [(0, 5)]),
        ("A B 1/  /C D NA/E F 2", [(0, 4)]),
        ("A B 1/LONE  /C D high/E F 2", [(0, 4)]),
        ("LONE /A B/C D", [(0, 3)]),
        ("Up/gene/TP53//Down/gene/ATM", [(1, 3), (5, 7)]),
        ("TP53/ORF1/ATM//EGFR", [(0, 5)]),
        ("TP53/ORF1/ATM", [(0, 3)]),
        ("Up /gene p/TP53 1/Down /gene p/ATM 2", [(1, 3), (4, 6)]),
    ],
)
def test_only_a_header_starts_a_table(sheet, spans):
    blocks = find_blocks([row.split(" ") for row in sheet.split("/")])
    assert [(block.rows.start, block.rows.stop) for block in blocks] == spans


def test_messages_give_the_true_row(save):
    rows = [
        [],
        ["My network"],
        [],
        ["source", "target", "note"],
        ["A", "B", "two\nlines"],
        [],
        ["C", None, "x"],
    ]
    network = read_network(save(workbook(notes=[["x"]], links=rows)))
    assert network.warnings[1].startswith(("input.txt#links, line 7:", "input.txt#links, row 7:"))


def test_a_far_cell_spoils_only_its_own_sheet(save):
    path = save(workbook(wide=EDGES, fine=EDGES, adjust=lambda book: book["wide"].cell(2**20, 2**14, "x")))
    with pytest.raises(InputError, match="sheet 'wide' that reaches to cell XFD1048576"):
        read_network(f"{path}#wide")
    assert edges(read_network(f"{path}#fine")) == "A-B B-C"


OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: workbook(), "an empty workbook"),
        (lambda: zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "a text document"),
        (lambda: OLD_OFFICE + "WordDocument\0".encode("utf-16-le"), "a text document"),
        (lambda: OLD_OFFICE + "EncryptedPackage\0".encode("utf-16-le"), "protected by a password"),
        (lambda: ods("", "<manifest:encryption-data/>"), "protected by a password"),
        (lambda: OLD_OFFICE, "a damaged workbook"),
        (lambda: zipped({"CytoscapeSession-1/3.0.0.version": ""}), "a Cytoscape session"),
        (lambda: zipped(members_of(workbook(*GENES)) | {"xl/sharedStrings.xml": bytes(2**26)}), "unpacks to"),
        (lambda: ods(ods_row("A", repeats='table:number-rows-repeated="2100"')), "past the limit"),
    ],
)
def test_refusals(save, make, cause):
    with pytest.raises(InputError, match=cause):
        read_table(save(make()))


def test_a_shared_text_counts_as_often_as_it_is_used(save, monkeypatch):
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", 2**19)
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, ["A" * 30_000] * 100)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(save(stream.getvalue()))


def test_damaged_workbooks(save):
    generator, refusals = random.Random(3), 0
    members = members_of(workbook(*STACKED, [3, "=A1", "#N/A"]))
    for _ in range(25):
        name = generator.choice(["xl/worksheets/sheet1.xml"] * 3 + ["xl/workbook.xml"])
        content = members[name]
        at = generator.choice([at for at, byte in enumerate(content) if chr(byte) in '0123456789ABC"<'])
        piece = generator.choice([b"", b"0", b"99999999999", b"ZZZ", b"<", b"-1", b"\xff"])
        try:
            table = read_table(save(zipped(members | {name: content[:at] + piece + content[at + 1 :]})))
            assert len({len(column) for column in table.columns.values()}) == 1
        except InputError:
            refusals += 1
    assert 0 < refusals < 25


def test_any_sheet_divides_into_tables_in_order():
    generator = random.Random(4)
    words = ["", "", "", "gene", "p", "TP53", "0.5", "Table 1: hits", "source", "#"]
    for _ in range(2000):
        width = generator.randint(1, 3)
        rows = [generator.choices(words, k=width) for _ in range(generator.randint(0, 9))] + [["A"] * width]
        generator.shuffle(rows)
        blocks = find_blocks(rows)
        kept = [index for block in blocks for index in block.rows]
        assert kept == sorted(set(kept))
        assert all(any(any(rows[index]) for index in block.rows) for block in blocks)
        assert all(index in kept for index, row in enumerate(rows) if width - row.count("") > 1)


def test_specimens(shared):
    folder = shared / "data/formats/xlsx"
    network = read_network(folder / "co_exp_result.xlsx")
    assert (network.node_count, network.edge_count, network.warnings) == (197, 1122, ())
    table = read_table(folder / "supplementary_table_1.xlsx")
    assert list(table.columns["Entrez"])[:5] == ["85358", "107987478", "107987479", "1564", "18"]
    assert len(table.columns["Symbol"]) == len(read_names(folder / "supplementary_table_1.xlsx")) == 325
