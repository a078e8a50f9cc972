import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from cytomine import conserved_patterns
from cytomine.cli.main import main
from tests.cli.test_processes import COMMAND, interrupted


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("nets").mkdir()
    Path("nets/human.sif").write_text("EGFR\tpp\tGRB2\nGRB2\tpp\tSOS1\n")
    Path("nets/worm.sif").write_text("sem-5\tpp\tlet-23\nsem-5\tpp\tsös-1\n", encoding="utf-8")
    rows = zip(["EGFR", "let-23", "GRB2", "sem-5", "SOS1", "sös-1"], "112233", strict=True)
    Path("nets/groups.tsv").write_text("".join(f"{p}\tOG{g}\n" for p, g in rows), encoding="utf-8")

    def run(*arguments):
        status = main(["conserved", *arguments])
        return status, *capsys.readouterr()

    return run


GROUPS = ("--orthologs", "nets/groups.tsv")


@pytest.mark.parametrize("more", [(), ("--directed",), ("--min-edges", "5"), ("--extract", "--indirect")])
def test_the_json_is_the_same_on_stdout_in_the_file_and_in_python(run, standin, more):
    files = ("nets/human.sif", "nets/worm.sif")
    status, out, _ = run(*files, *GROUPS, *more, "--json", "--out", "found.json", "--url", standin.url)
    answer = json.loads(out)
    assert status == 0 and answer == json.loads(Path("found.json").read_text("utf-8")) and not standin.calls
    in_python = conserved_patterns(files, **answer["parameters"] | {"orthologs": GROUPS[1]}).to_dict()
    assert answer == in_python | {"seconds": answer["seconds"]}
    assert (answer["format"], answer["analysis"]) == (1, "conserved")
    edges = {(): [[["OG1", "OG2"], ["OG2", "OG3"]]], ("--directed",): [[["OG2", "OG3"]]]}
    assert more not in edges or [pattern["edges"] for pattern in answer["patterns"]] == edges[more]


@pytest.mark.parametrize("networks", ["nets", "nets/*", "nets/*.sif"])
def test_a_folder_or_wildcard_stands_for_its_networks_alone(run, networks):
    Path("nets/.DS_Store").write_bytes(b"\0")
    for _ in range(2):
        status, out, _ = run(networks, *GROUPS, "--out", "nets/found.json")
        assert status == 0 and "Found 1 pattern in all 2 networks. There is no other." in out


def test_files_of_other_flags_are_left_out_of_a_wildcard_that_the_shell_spread(run):
    for _ in range(2):
        status, out, _ = run(*map(str, Path("nets").iterdir()), *GROUPS, "--out", "nets/found.json")
        assert status == 0 and "Found 1 pattern in all 2 networks." in out


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_behind_stdout_is_explained_and_the_file_is_still_saved(run):
    with Path("/dev/full").open("w") as full:
        command = [*COMMAND, "conserved", "nets", *GROUPS, "--json", "--out", "found.json"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 2 and done.stderr.splitlines()[-1].startswith("error: Cannot print the answer")
    assert json.loads(Path("found.json").read_text("utf-8"))["pattern_count"] == 1


def test_files_of_one_name_are_told_apart_by_their_folders(run):
    for folder in ("liver", "lung"):
        Path(folder).mkdir()
        Path(folder, "ppi.sif").write_text("A\tpp\tB\n")
    answer = json.loads(run("liver/ppi.sif", "lung/ppi.sif", "--json")[1])
    assert answer["patterns"][0]["networks"] == ["liver/ppi.sif", "lung/ppi.sif"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nets/human.sif"], "there is only human.sif"),
        (["nets/human.sif", "nets/../nets/human.sif"], "named twice"),
        (["nets/human.sif", "nets/fly.sif"], "fly.sif"),
        (["nets/*.sif", "--min-support", "3"], "only 2 networks"),
        (["nets/*.sif", "--orthologs", "other.tsv"], "same kind of identifier"),
        (["empty"], "holds no file"),
    ],
)
def test_bad_input(run, arguments, message):
    Path("empty").mkdir()
    Path("other.tsv").write_text("gene\tgroup\nP1\tOG1\nP2\tOG1\n")
    status, out, err = run(*arguments, "--out", "found.json")
    assert (status, out) == (2, "") and message in err and not Path("found.json").exists()


def test_a_wildcard_that_the_shell_spread_after_a_flag_is_explained(run, capsys):
    with pytest.raises(SystemExit, match="2"):
        run("nets", "--orthologs", "eco.list", "hsa.list")
    assert "hsa.list. Name all the networks before the flags" in capsys.readouterr().err


def test_a_hundred_files_with_one_fault_give_few_warnings(run):
    for number in range(20):
        Path(f"{number}.sif").write_text("A\tpp\tB\nB\tpp\ta\n")
    warnings = json.loads(run("*.sif", "--json")[1])["warnings"]
    assert len(warnings) == 7 and "14 more warnings" in warnings[-1]


@pytest.mark.skipif(sys.platform == "win32", reason="a signal cannot be sent to one process there")
def test_ctrl_c_keeps_the_patterns_so_far(tmp_path):
    for gap in range(40):
        (tmp_path / f"{gap}.sif").write_text("".join(f"hub\tpp\tn{ray}\n" for ray in range(40) if ray != gap))
    status, answer = interrupted("conserved", str(tmp_path), "--time-limit", "inf", "--json", cue="so far")
    assert (status, answer["complete"], answer["ending"]) == (130, False, "interrupt")
    assert len(answer["patterns"]) == 1000 < answer["pattern_count"]


def test_the_citrate_cycle_of_seven_organisms_is_mined_with_its_directions(shared):
    result = conserved_patterns(shared / "data/conserved/kegg-kgml/00020", min_support=1.0)
    fumarase, malate_dehydrogenase = "R01082", "R00342"
    assert result.parameters["directed"] and (fumarase, malate_dehydrogenase) in result[0].edges


def test_a_kill_while_the_file_is_written_leaves_no_draft(run, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: signal.raise_signal(signal.SIGTERM))
    assert run("nets", *GROUPS, "--out", "found.json")[0] == 130
    assert [path.name for path in Path().iterdir()] == ["nets"]
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
