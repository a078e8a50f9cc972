import json
from pathlib import Path

import pytest

from cytomine.cli import commands
from cytomine.files.writers import sif
from tests.cli.test_commands import run as run

STEINER = ("steiner", "net.tsv", "--terminals", "A,B")


def test_several_destinations_and_convert_give_the_same_files(run):
    status, out, _ = run(*STEINER, "--out", "a.html", "--out", "a.xlsx", "--out", "a.json")
    assert status == 0 and out.count("Saved the answer as") == 3
    Path("net.tsv").unlink()
    status, out, _ = run("convert", "a.json", "--out", "b.html", "--out", "b.xlsx", "--json")
    assert status == 0 and json.loads(out) == json.loads(Path("a.json").read_text())
    assert all(Path(f"a.{end}").read_bytes() == Path(f"b.{end}").read_bytes() for end in ("html", "xlsx"))
    assert "proven optimal" in run("convert", "a.json")[1]
    assert run("convert", "a.xlsx", "--out", "c.html")[0] == 2 and not Path("c.html").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*STEINER, "--out", "b.pdf"), "End its name in"),
        ((*STEINER, "--out", "./net.tsv"), "would replace"),
        ((*STEINER, "--node-table", "genes.tsv", "--out", "genes.tsv"), "would replace"),
        (("steiner", "net.tsv", "--terminals", "genes.tsv#1", "--out", "genes.tsv"), "would replace"),
        (("conserved", ".", "--out", "net.tsv"), "would replace"),
        (
            ("conserved", "net.tsv", "other.sif", "--orthologs", "g*.tsv", "--out", "genes.tsv"),
            "would replace",
        ),
        (("convert", "genes.tsv", "--out", "genes.tsv"), "would replace"),
    ],
)
def test_every_destination_is_checked_before_the_work(run, arguments, message, monkeypatch):
    for work in ("load_network", "networks_or_paths", "read_result"):
        monkeypatch.delattr(commands, work)
    Path("genes.tsv").write_text("A\nB\n")
    status, out, err = run(*arguments, "--out", "a.json")
    assert (status, out) == (2, "") and message in err
    assert sorted(path.name for path in Path().iterdir()) == ["genes.tsv", "net.tsv"]


def test_earlier_answers_in_a_folder_of_networks_are_replaced(run):
    Path("other.tsv").write_text("A\tx\nx\tB\n")
    for _ in range(2):
        status, out, _ = run("conserved", ".", "--out", "found.json", "--out", "found.html")
        assert status == 0 and "in all 2 networks" in out


def test_a_failing_destination_loses_no_other(run, monkeypatch):
    def fill_the_disk(result, stream):
        stream.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(sif, "write_sif", fill_the_disk)
    status, _, err = run(*STEINER, "--out", "a.sif", "--out", "a.tsv", "--out", "b.sif")
    assert status == 2 and "Cannot write a.sif: No space" in err and "Cannot write b.sif" in err
    assert sorted(path.name for path in Path().iterdir()) == ["a.tsv", "net.tsv"]
