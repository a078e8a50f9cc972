"""The quick ways through a large file give what the plain ones do."""

import random

import numpy as np
import pytest

from cytomine.errors import InputError
from cytomine.files import read_network, read_table, text, unpacking
from cytomine.files.delimited import lexicon, pieces
from cytomine.files.delimited.bulk import split_columns
from cytomine.files.delimited.cells import is_comment, split
from cytomine.files.delimited.strips import cells_of, split_strips

WORDS = [
    "A",
    "BB",
    "a-long-name-of-3-words",
    "",
    " ",
    "a b",
    '"q"',
    '""',
    '"a""b"',
    '5"',
    '"',
    "é",
    "#",
    "'x'",
]


@pytest.mark.parametrize("separator", ["\t", ",", " ", "|"])
def test_strips_agree_with_splitting_by_line(separator):
    generator, compared = random.Random(3), 0
    words = [*WORDS, f'"a{separator}b"', r'"a\"', "\x01", "x\ry", "% ", *["A", '"B"'] * 8]
    for _ in range(3000):
        lines = [separator.join(generator.choices(words, k=generator.choice([2, 2, 2, 1, 3]))) for _ in "12"]
        if strips := split_strips("\n".join(lines) + "\n", separator, 2):
            rows = [list(row) for row in zip(*map(cells_of, strips), strict=True)]
            assert rows == [split(line, separator) for line in lines]
            assert not any(map(is_comment, lines))
            compared += 1
    assert compared > 50


@pytest.mark.parametrize("separator", ["\t", ",", " ", "|"])
def test_columns_agree_with_splitting_by_line(separator):
    generator, compared = random.Random(7), 0
    words = [*WORDS, 'mi:"M"(x)', 'a "b"', ' "a"', " " * 9 + '"a"', '="7"', " #", "//", "a//b", *"AB" * 9]
    for _ in range(3000):
        lines = [separator.join(generator.choices(words, k=generator.choice([2, 2, 2, 1, 3]))) for _ in "12"]
        if columns := split_columns("\n".join(lines) + "\n", separator, 2):
            rows = [list(row) for row in zip(*(pieces.unpack(pieces.pack(c)) for c in columns), strict=True)]
            assert rows == [split(line, separator) for line in lines]
            assert not any(map(is_comment, lines))
            compared += 1
    assert compared > 50


@pytest.mark.parametrize("piece", [np.array([b"a", b" b", b""]), pieces.pack(["a", " b", ""])])
def test_rows_are_picked_from_either_kind_of_piece(piece):
    assert pieces.count_cells(piece) == 3
    assert [pieces.pick(piece, rows) for rows in ([], [2], [1, 1, 0])] == [[], [""], ["b", "b", "a"]]


def test_too_many_columns_are_refused(save):
    with pytest.raises(InputError, match="limit of 100,000 columns"):
        read_table(save(("1\t" * 100_000 + "1\n") * 2))


@pytest.mark.usefixtures("in_small_pieces")
def test_a_quoted_line_break_may_lie_across_chunks(save):
    rows = "".join(f'G{n},H,"one\r\n# two{"x" * (n % 13)}"\r\n' for n in range(400))
    notes = read_network(save("source,target,note\r\n" + rows)).edge_columns["note"]
    assert notes == [f"one\n# two{'x' * (n % 13)}" for n in range(400)]


@pytest.mark.parametrize("slot_bits", [1, 4, 22])
def test_a_lexicon_numbers_in_order_of_appearance_whatever_clashes(monkeypatch, slot_bits):
    monkeypatch.setattr(lexicon, "_MOST_SLOT_BITS", slot_bits)
    generator, words, expected = random.Random(4), lexicon.Lexicon(), {"": 0}
    for _ in range(60):
        texts = ["x" * generator.choice([0, 7, 8, 15]) + generator.choice([*"abé ", ""]) for _ in range(40)]
        numbers = [expected.setdefault(cell.strip(), len(expected)) for cell in texts]
        strips = [np.array([cell.encode() for cell in texts[side::2]]) for side in (0, 1)]
        assert words.of_strips(*strips).tolist() == numbers
    assert list(words.numbers) == list(expected)


@pytest.fixture
def in_small_pieces(monkeypatch):
    monkeypatch.setattr(unpacking, "_CHUNK_BYTES", 333)
    monkeypatch.setattr(text, "_LONG_BLOCK_CHARACTERS", 100)
    monkeypatch.setattr(pieces, "_MOST_SHARED_CELLS", 50)


@pytest.mark.usefixtures("in_small_pieces")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_cut_anywhere(save, encoding, ending):
    generator = random.Random(5)
    names = [f"Gé{number}" for number in range(40)] + ["a, b", "L" * 100]
    rows = [(*generator.choices(names, k=2), str(number % 7), str(number)) for number in range(400)]
    lines = [",".join(f'"{cell}"' if "," in cell else cell for cell in row) for row in rows]
    for odd in ("", "# note", "source,target,few,many"):
        lines.insert(generator.randrange(250, 400), odd)
    network = read_network(save(ending.join(["source,target,few,many", *lines]).encode(encoding)))
    ends = ([network.names[node] for node in side] for side in (network.sources, network.targets))
    assert list(zip(*ends, *network.edge_columns.values(), strict=True)) == rows
    assert network.names == list(dict.fromkeys(name for row in rows for name in row[:2]))


@pytest.mark.usefixtures("in_small_pieces")
@pytest.mark.parametrize(
    ("fault", "message"),
    [(b"A\tB\tC\n", "line 501: 'A B C' has 3 cells"), (b"A\t\0\n", "line 501: holds a zero byte")],
)
def test_a_fault_far_down_is_placed(save, fault, message):
    with pytest.raises(InputError, match=message):
        read_network(save(b"A\tB\n" * 500 + fault + b"A\tB\n" * 500))


@pytest.mark.usefixtures("in_small_pieces")
def test_a_guessed_letter_far_down_is_placed(save):
    (warning,) = read_network(save(b"A\tB\n" * 500 + b"A\tM\xfcller\n")).warnings
    assert "line 501: this is not UTF-8" in warning


@pytest.mark.usefixtures("in_small_pieces")
def test_sif_is_cut_anywhere(save):
    rows = [(f"G{number % 9}", ("pp", "pd")[number % 2], f"G{number % 31}") for number in range(300)]
    lines = ["\t".join(row) for row in rows]
    lines[250:250] = ["LONE\t\t", "ALONE\t \t ", *["", "# note"] * 200, "SOLE"]
    network = read_network(save("\n".join(lines)))
    sources, targets = ([network.names[node] for node in side] for side in (network.sources, network.targets))
    assert list(zip(sources, network.edge_columns["interaction"], targets, strict=True)) == rows
    assert (network.node_count, network.warnings) == (34, ())
