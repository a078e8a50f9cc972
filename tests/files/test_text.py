"""What holds for every reader: encodings, compression, limits and formats that have no reader."""

import bz2
import gzip
import lzma
import os
import subprocess
import sys

import pytest

from cytomine.errors import InputError
from cytomine.files import limits, read_network, read_table
from tests.files.views import cells, edges, read_names

TEXT = "source\ttarget\tcost\nCaf\xe9\tB\t1\nB\tC\t2\n"
READERS = [read_network, read_table, read_names]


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
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", 2**19)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_network(save(gzip.compress(rows)))
    monkeypatch.setattr(limits, "MOST_BYTES", 2**19)
    with pytest.raises(InputError, match="larger than the limit"):
        read_network(save(rows))


def test_a_sif_and_a_plain_list_load_no_other_reader_and_no_heavy_library(save):
    code = (
        "import sys; from cytomine.files import read_genes, read_network, read_table; "
        "read_network(sys.argv[1]); read_genes(sys.argv[2]); print(*sys.modules)"
    )
    paths = save("A pp B\nB pp C\n", "network.sif"), save("A\nC\n")
    loaded = set(subprocess.check_output([sys.executable, "-c", code, *paths], text=True).split())
    others = ("edge_list", "stp", "gmt", "eggnog", "delimited.grid", "exchange", "workbooks", "writers")
    assert "cytomine.files.sif" in loaded
    assert not loaded & {f"cytomine.files.{module}" for module in others}
    assert not loaded & {"cytomine.report", "pandas", "numba", "networkx", "scipy", "requests"}
