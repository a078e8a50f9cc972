"""Every name, title, heading and warning of these results could be taken as code."""

import csv
import io
import json
import re
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import networkx as nx
import openpyxl
import pytest

import cytomine
from tests.results.examples import EXTENSIONS, example, saved
from tests.results.test_formats import check_cx2

MARK = "<script>alert(1)</script><img src=x>"
ODD_NAMES = [
    *("=1+1", "+1", "-1", "@SUM(A1)", " =1+1", "\t=1+1", "\r=1+1", '"=1+1"', "'=1+1", "\ufeff=1", "＝1"),
    *("a;=1+1", "a,=1+1", "a\n=1+1", "{=1+1}", "MARCH1", "007", "1e5", "TRUE", "#N/A", "https://example.org"),
    *("<script>", "<r><t>x</t></r>", "]]>", "a&b", "a\tb", "\0", "\x1b[0m", "\udc80", "\ufffe", "\u2028"),
]
FORMULA = re.compile(r"""[\s"\ufeff]*[-=+@＝](?!\d+\.\d+$)""")


def hostile(name):
    return f"=1+1{MARK}{name}"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.text, self.code, self.tags = "", "", []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes).get("src")))

    def handle_data(self, data):
        if self.cdata_elem:
            self.code += data
        else:
            self.text += data


def check_markup(text):
    page = Page(text)
    assert ("img", "x") not in page.tags and page.code.strip() != "alert(1)" and MARK not in text
    return page.text


def text_in(path):
    """What a reader of the format sees, once it is sure that none of it is code."""
    extension = path.suffix[1:]
    if extension == "xlsx":
        with zipfile.ZipFile(path) as archive:
            assert not any(re.search(b"<f>|<f |<hyperlink", archive.read(n)) for n in archive.namelist())
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row]
        assert {cell.data_type for cell in cells} <= set("snb")
        return "\n".join(str(cell.value) for cell in cells)
    text = path.read_bytes().decode("utf-8-sig")
    if extension in ("tsv", "csv"):
        for separator in ("\t", ",", ";"):
            cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
            assert separator not in text or not [cell for cell in cells if FORMULA.match(cell)]
        rows = list(csv.reader(io.StringIO(text), delimiter="," if extension == "csv" else "\t"))
        assert len(set(map(len, rows))) == 1 and len(rows) == len(text.splitlines())
    elif extension == "sif":
        assert {line.rstrip("\t").count("\t") for line in text.splitlines()} <= {0, 2}
    elif extension == "cx2":
        check_markup(json.dumps(check_cx2(path)["networkAttributes"]))
    elif extension == "json":
        assert cytomine.read_result(path).to_dict() == json.loads(text)
    else:
        if extension != "html":
            ElementTree.fromstring(text)
        return check_markup(text)
    return text


@pytest.mark.parametrize(
    "kind",
    [
        "steiner",
        "directed",
        "curve",
        "modules",
        "twins",
        "conserved",
        "by name",
        "examined",
        "examined modules",
    ],
)
def test_in_every_output_of_every_analysis(kind, tmp_path):
    result = example(kind, hostile)
    for extension in EXTENSIONS:
        assert "=1+1<script>" in text_in(saved(result, tmp_path, extension)), extension
    assert "=1+1<script>" in check_markup(result._repr_html_())


@pytest.fixture(scope="module")
def odd():
    graph = nx.star_graph(ODD_NAMES)
    return cytomine.steiner_tree(graph, ODD_NAMES), cytomine.conserved_patterns(
        {"a": graph, "b": graph.copy()}
    )


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_no_name_breaks_a_format(odd, extension, tmp_path):
    for result in odd:
        assert "MARCH1" in text_in(saved(result, tmp_path, extension))


def test_odd_names_keep_their_spelling(odd, tmp_path):
    tree, _ = odd
    assert sorted(tree.names) == sorted(ODD_NAMES)
    printable = {name for name in ODD_NAMES if name.isprintable()} | {r"a\tb", r"\x00", r"\udc80"}
    in_excel = {row[0].value for row in openpyxl.load_workbook(saved(tree, tmp_path, "xlsx"))["Nodes"].rows}
    graph = nx.read_graphml(saved(tree, tmp_path, "graphml"))
    assert printable <= in_excel and printable <= {name for _, name in graph.nodes(data="name")}
    assert len(graph) == len(ODD_NAMES)
    in_table = {line.split("\t")[0] for line in saved(tree, tmp_path, "tsv").read_text("utf-8").splitlines()}
    assert {"'=1+1", "'-1", "a;'=1+1", "MARCH1", "007", "<script>"} <= in_table
