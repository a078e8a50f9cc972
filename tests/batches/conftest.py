import csv
import io
import random

import networkx
import pytest

from cytomine.cli.main import main
from cytomine.files import journal


@pytest.fixture(autouse=True)
def journals(tmp_path, monkeypatch):
    monkeypatch.setattr(journal, "journal_folder", lambda: tmp_path / "journals")
    return tmp_path / "journals"


@pytest.fixture
def files(tmp_path, monkeypatch):
    """In the current folder: net.tsv with a pair of nodes apart, and sets.gmt with S0 to S5."""
    draw = random.Random(1)
    edges = [*networkx.barabasi_albert_graph(60, 2, seed=1).edges, (60, 61)]
    rows = [f"GEN{u}\tGEN{v}\t{draw.randint(1, 4)}\n" for u, v in edges]
    (tmp_path / "net.tsv").write_text("source\ttarget\tlength\n" + "".join(rows))
    sets = [[f"GEN{node}" for node in draw.sample(range(10, 60), 5)] for _ in range(6)]
    sets[1] += ["GEN60", "ABSENT1"]
    lines = ["\t".join([f"S{at}", f"set number {at}", *genes]) + "\n" for at, genes in enumerate(sets)]
    (tmp_path / "sets.gmt").write_text("".join(lines))
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(files, capsys):
    """Gives the exit status, stdout and stderr of a batch in this process."""

    def run(*flags, sets="sets.gmt"):
        status = main(["batch", "net.tsv", "--sets", sets, "--workers", "1", *flags])
        return status, *capsys.readouterr()

    return run


def rows_in(text):
    """But for the seconds."""
    return [row | {"seconds": ""} for row in csv.DictReader(io.StringIO(text), delimiter="\t")]
