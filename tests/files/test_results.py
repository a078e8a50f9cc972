import json
import os
import stat

import pytest

from cytomine.errors import InputError
from cytomine.files import check_destination, read_network, write_result
from cytomine.result import Tree


@pytest.fixture
def tree(save):
    return Tree(
        _network=read_network(save("β-catenin\tAPC\n")),
        _node_indices=(0, 1),
        roles=("terminal", "terminal"),
        _edge_indices=(0,),
        analysis="steiner",
        method="auto",
        parameters={},
        status="optimal",
        objective=2,
        bound=2,
        seconds=0.1,
    )


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def test_json_is_the_trees_dictionary_in_utf8(tree, folder):
    path = folder / "tree.JSON"
    check_destination(path)
    assert list(folder.iterdir()) == []
    write_result(tree, str(path))
    assert json.loads(path.read_bytes()) == tree.to_dict()
    assert "β".encode() in path.read_bytes()
    assert list(folder.iterdir()) == [path]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")
def test_permissions_and_links_are_kept(tree, folder):
    path, link, usual = folder / "tree.json", folder / "link.json", folder / "usual"
    usual.touch()
    write_result(tree, path)
    assert path.stat().st_mode == usual.stat().st_mode
    path.write_text("old")
    path.chmod(0o640)
    link.symlink_to(path)
    write_result(tree, link)
    assert link.is_symlink()
    assert (stat.S_IMODE(path.stat().st_mode), json.loads(path.read_bytes())["objective"]) == (0o640, 2)


def test_a_failed_write_leaves_the_old_file(tree, folder, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    path = folder / "tree.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match="No space left"):
        write_result(tree, path)
    assert [file.read_text() for file in folder.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("tree.png", r"End its name in \.json"),
        ("tree", r"End its name in \.json"),
        ("absent/tree.json", "there is no folder"),
        ("taken.json", "it is a folder"),
        ("long" * 100 + ".json", "Cannot write"),
    ],
    ids=["other extension", "no extension", "no folder", "a folder", "too long"],
)
def test_a_bad_destination_is_refused(tree, folder, name, message):
    (folder / "taken.json").mkdir()
    with pytest.raises(InputError, match=message):
        check_destination(folder / name)
    with pytest.raises(InputError, match=message):
        write_result(tree, folder / name)


def test_an_unwritable_folder_is_refused(folder):
    folder.chmod(0o500)
    if os.access(folder, os.W_OK):
        pytest.skip("this user can write anywhere")
    with pytest.raises(InputError, match="Permission denied"):
        check_destination(folder / "tree.json")


@pytest.mark.parametrize(
    "name", ["10:30.json", "what?.json", "a|b.tsv", "con.json", "Aux.tree.tsv", "n" * 252 + ".tsv"]
)
def test_on_windows_a_name_that_it_forbids_is_refused_before_the_work(folder, name, monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    check_destination(folder / "control.json")
    with pytest.raises(InputError, match="Windows allows"):
        check_destination(folder / name)


def test_on_windows_a_file_that_is_open_elsewhere_is_refused_before_the_work(folder, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    path = folder / "tree.xlsx"
    path.write_text("old")
    monkeypatch.setattr("sys.platform", "win32")
    check_destination(path)
    assert path.read_text() == "old"
    monkeypatch.setattr("pathlib.Path.open", locked)
    with pytest.raises(InputError, match="open in another program"):
        check_destination(path)
