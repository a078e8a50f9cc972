"""What holds for every reader: encodings, compression, limits and formats that have no reader."""

import bz2
import gzip
import io
import lzma
import os
import random
import subprocess
import sys
import zipfile

import pytest

from cytomine.errors import InputError
from cytomine.files import read_names, read_network, read_table, unpacking
from tests.files.views import cells, edges

TEXT = "source\ttarget\tcost\nCaf\xe9\tB\t1\nB\tC\t2\n"
READERS = [read_network, read_table, read_names]


def zipped(member):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(member, "A B\n")
    return content.getvalue()


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_encodings_and_line_endings(save, encoding, mark, ending):
    network = read_network(save((mark + TEXT.replace("\n", ending)).encode(encoding)))
    assert (edges(network), cells(network.edge_columns)) == ("Caf\xe9-B B-C", {"cost": ["1", "2"]})
    assert network.warnings == ()


def test_a_code_page_is_read_with_a_warning(save):
    network = read_network(save(TEXT.encode("cp1252")))
    assert network.names[0] == "Caf\xe9"
    assert "line 2: this is not UTF-8" in network.warnings[0]


def test_characters_that_cannot_be_seen_make_no_second_node(save):
    text = "Caf\xe9\tb c\nCafe\u0301\tb\xa0c\n\ufeffCaf\xe9\u200b\t\x1b[32mb c\x1b[0m\n"
    assert read_network(save(text)).names == ["Caf\xe9", "b c"]


@pytest.mark.parametrize(
    "compress", [gzip.compress, bz2.compress, lzma.compress, lambda data: gzip.compress(gzip.compress(data))]
)
def test_compression_is_told_by_content(save, compress):
    packed = compress(TEXT.encode("utf-16"))
    assert edges(read_network(save(packed, "plain.tsv"))) == "Caf\xe9-B B-C"
    assert edges(read_network(save(TEXT, "unpacked.gz"))) == "Caf\xe9-B B-C"
    with pytest.raises(InputError, match="cut short"):
        read_network(save(packed[:-12]))
    with pytest.raises(InputError, match=r"damaged|cut short"):
        read_network(save(packed[:14] + b"\xff" * 20 + packed[34:]))


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="needs /dev/fd")  # noqa: PTH112
def test_a_pipe_is_read():
    output, inlet = os.pipe()
    os.write(inlet, gzip.compress(TEXT.encode()))
    os.close(inlet)
    try:
        assert read_network(f"/dev/fd/{output}").edge_count == 2
    finally:
        os.close(output)


@pytest.mark.parametrize("read", READERS)
def test_what_is_no_file_of_text(read, save, tmp_path):
    for path, message in [
        (tmp_path / "absent", "absent does not exist"),
        (tmp_path, "is a folder"),
        (tmp_path / ("long" * 100), "cannot be opened"),
        ("zero\0byte", "cannot be opened"),
        (save("", "a"), "is empty"),
        (save("\ufeff \r\n", "b"), "is empty"),
        (save(gzip.compress(b""), "c"), "is empty"),
        (save("A B\nB\0 C\n", "d"), "line 2: holds a zero byte"),
        (save(TEXT.encode("utf-16")[:-1], "e"), "breaks off"),
    ]:
        with pytest.raises(InputError, match=message):
            read(path)


def test_limits(save, monkeypatch):
    rows = b"A B\n" * 2**18
    monkeypatch.setattr(unpacking, "ALWAYS_UNPACKED_BYTES", 2**19)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_network(save(gzip.compress(rows)))
    monkeypatch.setattr(unpacking, "MOST_BYTES", 2**19)
    with pytest.raises(InputError, match="larger than the limit"):
        read_network(save(rows))


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ('<?xml version="1.0"?>\n<graphml>\n<graph id="G">\n', "GraphML"),
        ('<graph label="x" xmlns="http://www.cs.rpi.edu/XGMML">\n'.encode("utf-16"), "XGMML"),
        ("<!DOCTYPE html>\n<html><body>Not found</body></html>\n", "an HTML page"),
        ("My own network\ngraph\n[\n node [ id 1 ]\n]\n", "GML below other text"),
        ('<?xml version="1.0"?>\n<Pathway xmlns="http://pathvisio.org/GPML/2013a">', "WikiPathways' GPML"),
        ("digraph {\n graph [rankdir=LR]\n a -> b\n}\n", "Graphviz DOT"),
        ('{"elements": {"nodes": []}}', "Cytoscape.js JSON"),
        ('[{"CXVersion": "2.0"}]', "CX2"),
        ('[{"numberVerification": []}]', "CX,"),
        ('{"nodes": [], "links": []}', "JSON"),
        ("digraph G {\n a -> b\n}\n", "Graphviz DOT"),
        ("*Vertices 2\n1 a\n2 b\n", "a Pajek network"),
        ("A B {'weight': 1, 'kind': 'pp'}\n", "a networkx edge list"),
        ("#BioGRID Interaction ID\tEntrez Gene Interactor A\n1\t2\n", "a BioGRID TAB file"),
        ('a:1\ta:2\t-\t-\t-\t-\tpsi-mi:"MI:0018"(two hybrid)\n', "PSI-MITAB"),
        ("SET\thttp://example.org/set\tA\tB\tC\n", "GMT"),
        ("".join(f"set {n}\t\t" + "\t".join(["AB1"] * n) + "\n" for n in (9, 12, 20)), "GMT"),
        (zipped("xl/workbook.xml"), "an Excel workbook"),
        (zipped("CytoscapeSession-1/networks/a.xgmml"), "a Cytoscape session"),
        (zipped("net.txt"), "a zip archive"),
        (gzip.compress(b"RDX3\nX\n"), "an R data file"),
        (random.Random(1).randbytes(300), "a binary file"),
        (bytes(300), "a binary file"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 22 else "",
)
def test_other_formats_are_refused_by_name(save, read, content, kind):
    with pytest.raises(InputError, match=f"input.txt is {kind}"):
        read(save(content))


def test_importing_the_readers_is_light():
    heavy = "{'pandas', 'numba', 'networkx', 'scipy', 'requests'}"
    code = f"import sys, cytomine.files; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
