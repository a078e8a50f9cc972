"""What holds for every one of these formats."""

import csv
import gzip
import pickle
import random
import re
import tracemalloc
from itertools import pairwise

import pytest

import cytomine
from cytomine.errors import InputError
from cytomine.files import read_network, read_parts, read_table, write_result, xml_stream
from cytomine.files.exchange import json_stream
from tests.files.exchange import test_cx, test_graphml, test_xgmml
from tests.files.exchange.samples import CX, CYJS, JSON, SESSION, TEXTS, XML, session
from tests.files.views import cells, edges, read_names

every_format = pytest.mark.parametrize("content", TEXTS.values(), ids=TEXTS)
xml_formats = pytest.mark.parametrize("content", XML.values(), ids=XML)
json_formats = pytest.mark.parametrize("content", JSON.values(), ids=JSON)


@every_format
@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: "// My network\n" + text,
        lambda text: gzip.compress(("\n\n" + text.replace("\n", "")).encode("utf-8-sig")),
    ],
)
def test_ways_of_saving(save, content, saved):
    network = read_network(save(saved(content)))
    assert (edges(network), network.keys) == ("TP53-MDM2 MDM2-ATM", ["TP53", "MDM2", "ATM"])
    assert (cells(network.node_columns), cells(network.edge_columns)) == ({}, {"score": [0.5, None]})
    assert (network.warnings, network.parts, network.terminals) == ((), (), ())
    assert pickle.loads(pickle.dumps(network)).edge_columns == {"score": [0.5, None]}


@every_format
@pytest.mark.parametrize(
    ("written", "name"),
    [("NaN", "NaN"), ("007", "007"), ("a\u2028b\x85c\xa0d", "a b c d"), ("e\u0301\u200b🧬", "é🧬")],
)
def test_names_stay_text(save, content, written, name):
    assert read_network(save(content.replace("TP53", written))).names[0] == name


@pytest.mark.parametrize(
    ("contents", "escaped", "name"),
    [
        (XML, "&lt;e&#x301;&#160;&amp;lt;", "<é &lt;"),
        (JSON, r"e\u0301\u00a0\ud83e\uddec \ud83e \\ud83e", "é 🧬 \ufffd \\ud83e"),
    ],
)
def test_escaped_names_are_tidied_like_any_other(save, contents, escaped, name):
    assert {read_network(save(text.replace("TP53", escaped))).names[0] for text in contents.values()} == {
        name
    }


@every_format
def test_the_only_network_is_the_first(save, content):
    assert read_network(f"{save(content)}#1").node_count == 3
    with pytest.raises(InputError, match="has nothing called '2'"):
        read_network(f"{save(content)}#2")


@json_formats
def test_json_pasted_from_markdown(save, content):
    coloured = content.replace("TP53", r"\u001b[32mTP53\u001b[0m")
    assert edges(read_network(save(f"```json\n{coloured}```\n"))) == "TP53-MDM2 MDM2-ATM"


@every_format
def test_repeated_names_get_distinct_keys(save, content):
    network = read_network(save(content.replace("ATM", "TP53")))
    assert (network.names, len(set(network.keys))) == (["TP53", "MDM2", "TP53"], 3)


@pytest.mark.parametrize("read", [read_names, read_table])
def test_a_network_is_no_table(save, read):
    for name, content in TEXTS.items():
        with pytest.raises(InputError, match=f"is a network in {name}, not a table or list"):
            read(save(content))
    with pytest.raises(InputError, match="is a Cytoscape session, not a table or list"):
        read(save(session(SESSION)))


@every_format
def test_a_file_that_is_cut_short_says_so(save, content):
    for length in range(120, len(content.rstrip()), 7):
        with pytest.raises(InputError, match="stops before its end"):
            read_network(save(content[:length]))


@xml_formats
@pytest.mark.parametrize(
    ("doctype", "message"),
    [
        ('<!DOCTYPE ROOT [<!ENTITY gene "TP53">]>', "declares entities"),
        ('<!DOCTYPE ROOT SYSTEM "rules.dtd">', "the entity '&gene;' is not defined"),
        ("", "undefined entity"),
    ],
)
def test_no_entity_is_resolved(save, monkeypatch, content, doctype, message):
    monkeypatch.chdir(save('<!ENTITY gene "TP53">', "rules.dtd").parent)
    doctype = doctype.replace("ROOT", re.search(r"<(graph\w*)", content)[1])
    with pytest.raises(InputError, match=message):
        read_network(save(content.replace("?>", "?>" + doctype).replace("TP53", "&gene;")))


@xml_formats
def test_limits_of_xml(save, monkeypatch, content):
    with pytest.raises(InputError, match="nested deeper than the limit of 128"):
        read_network(save(content.replace("<edge", "<a>" * 200 + "<edge", 1)))
    monkeypatch.setattr(xml_stream, "_PIECE_CHARACTERS", 16)
    monkeypatch.setattr(xml_stream, "MOST_TAG_BYTES", 100)
    assert edges(read_network(save(content))) == "TP53-MDM2 MDM2-ATM"
    for long in ("<!--" + "< " * 200 + "-->", f'<a b="{"c" * 200}"/>'):
        with pytest.raises(InputError, match="a tag or value longer than the limit"):
            read_network(save(content.replace("<edge", long + "<edge", 1)))


@json_formats
def test_limits_of_json(save, monkeypatch, content):
    for depth in (129, 10**5):
        with pytest.raises(InputError, match="nested deeper than the limit of 128"):
            read_network(save(content.replace('"ATM"', "[" * depth + "]" * depth)))
    with pytest.raises(InputError, match="thousands of digits"):
        read_network(save(content.replace('"ATM"', "1" * 5000)))
    monkeypatch.setattr(json_stream, "MOST_ELEMENT_CHARACTERS", 300)
    padded = content.replace('"nodes": [', '"nodes": [' + " " * 700)
    assert edges(read_network(save(padded))) == "TP53-MDM2 MDM2-ATM"
    for large in (f'"{"A" * 300}"', f'"{"A" * 900}"', str([True] * 500).lower()):
        with pytest.raises(InputError, match="a single element is larger than the limit"):
            read_network(save(content.replace('"ATM"', large)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CYJS.replace('"MDM2"}},', '"MDM2"}}'), r"line 5: this is not valid JSON \(expected , or \] but"),
        (CYJS.replace('"MDM2"', "'MDM2'"), r"line 4: this is not valid JSON \(expecting value, column 34"),
        (CX + CX, "line 6: more follows the end"),
    ],
    ids=range(3),
)
def test_bad_json_is_placed(save, content, message):
    with pytest.raises(InputError, match=message):
        read_network(save(content))


@pytest.mark.parametrize(
    ("content", "before", "edge"),
    [
        (XML["GraphML"], "<edge", '<edge source="n0" target="n1"><data key="cN">1</data></edge>'),
        (CYJS, '{"data": {"source"', '{"data": {"source": "1", "target": "2", "cN": 1}},'),
    ],
    ids=["XML", "JSON"],
)
def test_memory_is_proportionate_even_if_each_edge_has_its_own_column(save, content, before, edge):
    more = "".join(edge.replace("N", str(number)) for number in range(3000))
    path = save(content.replace(before, more + before, 1))
    read_network(save(content, "imports"))
    tracemalloc.start()
    try:
        assert len(read_network(path).edge_columns) == 3001
        assert tracemalloc.get_traced_memory()[1] < 40 * len(more)
    finally:
        tracemalloc.stop()


WORDS = re.compile(r'"[^"\n]*"|[\w.]+|\S')
PIECES = [
    '"',
    "<",
    ">",
    "&",
    "{",
    "]",
    ",",
    "\n",
    "\r",
    "\\",
    "[]",
    "{}",
    "null",
    "NaN",
    "true",
    "-1",
    "1e999",
]
VALUES = [
    '""',
    '"all"',
    '"#2"',
    '"list"',
    '"0"',
    '"name"',
    '"[a, b]"',
    "[[1], {}]",
    '{"a": 1}',
    "[]",
    "0",
    "null",
]


def mutated(generator, text):
    for _ in range(generator.randint(1, 3)):
        words, lines = list(WORDS.finditer(text)), text.split("\n")
        word, way = generator.choice(words), generator.random()
        if way < 0.25:
            lines.insert(generator.randrange(len(lines)), generator.choice(lines))
            text = "\n".join(lines)
        else:
            alike = [other[0] for other in words if other[0][0] == word[0][0]]
            new = generator.choice(PIECES if way < 0.35 else VALUES if way < 0.6 else alike)
            text = text[: word.start()] + new + text[word.end() :]
    return text


def test_damaged_files_give_a_sound_network_or_an_input_error(save):
    seeds = [*TEXTS.values(), test_cx.COLLECTION, test_graphml.YED, test_xgmml.GROUPS, SESSION, SESSION]
    generator, read = random.Random(1), 0
    for _ in range(1000):
        seed = generator.choice(seeds)
        if isinstance(seed, dict):
            name = generator.choice(list(seed))
            path = save(session(seed | {name: mutated(generator, seed[name])}))
        else:
            path = save(mutated(generator, seed))
        try:
            network = read_network(f"{path}{generator.choice(['', '', '', '#2'])}")
        except InputError as error:
            assert "input.txt" in str(error)
            continue
        read += 1
        assert all(network.names)
        assert len(set(network.keys)) == network.node_count > 0
        assert all(0 <= end < network.node_count for end in [*network.sources, *network.targets])
        assert all(len(column) == network.node_count for column in network.node_columns.values())
        assert all(len(column) == network.edge_count for column in network.edge_columns.values())
    assert 100 < read < 900


@pytest.mark.parametrize("extension", ["graphml", "cx2"])
def test_a_written_answer_reads_back(save, tmp_path, extension):
    names = ["<script>", "=1+1", "NaN", "7157", 'β & "b"']
    rows = "".join(f"{u}\t{v}\t0.5\n" for u, v in pairwise(names))
    tree = cytomine.steiner_tree(read_network(save("source\ttarget\tw\n" + rows)), names[::4], edge_cost="w")
    write_result(tree, tmp_path / f"tree.{extension}")
    network = read_network(tmp_path / f"tree.{extension}")
    assert sorted(network.keys) == sorted(map(network.label, range(5))) == sorted(names)
    ends = zip(network.sources, network.targets, strict=True)
    assert {(network.names[u], network.names[v]) for u, v in ends} == set(pairwise(names))
    assert (network.edge_columns["cost"], network.warnings) == ([0.5] * 4, ())
    write_result(tree, tmp_path / "tree.json")
    with pytest.raises(InputError, match="is a result of cytomine, not a network"):
        read_network(tmp_path / "tree.json")


def test_specimens(shared):
    folder = shared / "data/formats"
    rows = csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t")
    rows = [row for row in rows if row["file"].startswith(("graphml/", "xgmml/", "cyjs/", "cx/", "cys/"))]
    assert rows
    for row in rows:
        network = read_network(folder / row["file"])
        pairs = {frozenset(pair) for pair in zip(network.sources, network.targets, strict=True)}
        expected = [int(row[count]) for count in ("nodes", "edges", "distinct_unordered_pairs")]
        assert [network.node_count, network.edge_count, len(pairs)] == expected, row["file"]
        assert len(network.warnings) == bool(network.parts)
        assert network.directed is None


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("cx/galFiltered_2subnets.cx.gz", [(331, 362), (19, 27)]),
        ("cys/sampleOriginal.cys", [(331, 362), (249, 299)]),
        ("cys/split_13.cys", [(48, 13), (101, 11), (49, 24), (102, 20), (130, 34)]),
    ],
)
def test_parts_of_specimens(shared, name, sizes):
    path = shared / "data/formats" / name
    parts = read_parts(path)
    assert [(part.node_count, part.edge_count, part.warnings) for part in parts] == [(*s, ()) for s in sizes]


@pytest.mark.parametrize(
    ("name", "symbols"),
    [
        ("graphml/DummyNetwork.graphml.gz", ["SMURF1", "SMAD5"]),
        ("xgmml/mirtarbase-sample.xgmml", ["BIRC5", "ILK"]),
        ("cyjs/galFiltered.cyjs.gz", ["GAL4", "GAL80"]),
        ("cys/sampleOriginal.cys", ["GAL4", "GAL80"]),
    ],
)
def test_symbols_of_specimens_are_terminals_and_labels(shared, name, symbols):
    tree = cytomine.steiner_tree(read_network(shared / "data/formats" / name), symbols)
    assert {node["label"] for node in tree.to_dict()["nodes"] if node["role"] == "terminal"} == set(symbols)
