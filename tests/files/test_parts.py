"""Zip archives, and the choice among the parts of a file."""

import gzip
import io
import random
import zipfile

import pytest

from cytomine.errors import InputError
from cytomine.files import limits, read_network, read_parts
from tests.files.views import read_names

TWO = {"data/yeast.sif": "A pp B\n", "data/worm #2.sif": "C pp D\nD pp E\n"}


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", compression) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def test_the_one_file_of_an_archive_is_read(save):
    members = {"__MACOSX/._a": "x", "README.txt": "About", "a/": "", "a/net.gz": gzip.compress(b"A B\n")}
    network = read_network(save(zipped(members), "all.zip"))
    assert (network.names, network.title, network.warnings) == (["A", "B"], "all.zip", ())


@pytest.mark.parametrize("part", ["data/worm #2.sif", "worm #2.sif", "WORM #2.SIF", "2"])
def test_a_part_is_chosen_by_name_or_number(save, part):
    network = read_network(f"{save(zipped(TWO), 'a#b.zip')}#{part}")
    assert (network.names, network.title) == (["C", "D", "E"], "a#b.zip#data/worm #2.sif")


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("", r"holds 2 files: data/yeast.sif, data/worm #2.sif. Choose one: .*all.zip#data/yeast.sif"),
        ("#data/yaest.sif", "nothing called 'data/yaest.sif'.*Did you mean: data/yeast.sif"),
        ("#3", "nothing called '3'"),
        ("#yeast.sif#9606", "all.zip#data/yeast.sif has nothing called '9606'"),
    ],
)
def test_a_missing_or_wrong_choice_is_an_error(save, part, message):
    with pytest.raises(InputError, match=message):
        read_network(f"{save(zipped(TWO), 'all.zip')}{part}")


@pytest.mark.parametrize(
    ("stored", "typed"),
    [("Ma\u0308use.txt", "mäuse.txt"), ("d/x.txt", "d\\x.txt"), ("d\\x.txt", "d/x.txt"), ("d\\x ", "x")],
)
def test_a_part_is_found_as_any_system_spells_it(save, stored, typed):
    assert read_network(f"{save(zipped({'other': 'A B', stored: 'C D'}))}#{typed}").names == ["C", "D"]


def test_a_name_that_fits_several_parts_is_an_error(save):
    members = {"fly/net": "A B", "worm/net": "C D"}
    with pytest.raises(InputError, match="several parts called 'net': #1 fly/net, #2 worm/net"):
        read_network(f"{save(zipped(members))}#net")
    assert read_network(f"{save(zipped({**members, 'net': 'E F'}))}#net").names == ["E", "F"]


def test_a_file_of_one_network_is_its_only_part(save):
    assert [(one.title, one.names) for one in read_parts(save("A B\n"))] == [("input.txt", ["A", "B"])]


def test_a_bomb_is_refused_before_the_whole_archive_has_used_its_room(save, monkeypatch):
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", 2**19)
    with pytest.raises(InputError, match="limit of 200 times its size"):
        read_network(save(gzip.compress(b"A B\n" * 2**18) * 2000))


def test_a_file_named_with_the_mark_wins(save):
    save("A\n", "hits")
    assert read_names(save("B\n", "hits#2")) == ["B"]


def test_limits_of_an_archive(save, monkeypatch):
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", 2**19)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_network(save(zipped({"a": "A B\n" * 2**20})))
    nested = b"A B\n"
    for _ in range(limits.MOST_LAYERS):
        nested = zipped({"a": nested})
    assert read_network(save(nested)).edge_count == 1
    with pytest.raises(InputError, match="compressed more than 3 times"):
        read_network(save(zipped({"a": nested})))
    with pytest.raises(InputError, match="rare compression"):
        read_network(save(zipped({"a": "A B\n"}, zipfile.ZIP_BZIP2)))


def test_a_damaged_archive_is_read_whole_or_refused(save):
    whole, rng, refused = zipped({"net.txt": "A B\nB C\n"}), random.Random(6), 0
    for _ in range(400):
        damaged = bytearray(whole)
        for place in rng.sample(range(4, len(whole)), rng.randint(1, 3)):
            damaged[place] = rng.randrange(256)
        try:
            assert read_network(save(bytes(damaged[: rng.choice([None, None, 60])]))).names == ["A", "B", "C"]
        except InputError:
            refused += 1
    assert 0 < refused < 400
