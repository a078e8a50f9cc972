"""`cytomine runs` and `cytomine undo`."""

import json
import random

import pytest

from cytomine.cli import demo
from cytomine.cli.main import main
from tests.cytoscape.species import load_species
from tests.cytoscape.test_failures import contents, fail_at, refuse
from tests.panel.examples import load

pytestmark = pytest.mark.usefixtures("no_sockets")

QUESTIONS = [
    ["steiner", "--alternatives", "--forbid", "D", "--hub-penalty", "0.5", "--time-limit", "inf"],
    ["steiner", "--cutoff", "signal>2.5", "--neighbours", "1", "--reductions", "none"],
    ["steiner", "--terminals", "B", "--root", "A", "--directed-if", "all"],
    ["ktree", "-k", "2-4", "--unrooted", "--confidence", "auto", "--at-least", "1:hit=true"],
    ["module", "--score", "signal", "--count", "2", "--induced"],
]
PATTERNS = [
    "conserved",
    "yeast",
    "fly",
    "human",
    "--ortholog-column",
    "family",
    "--pattern",
    "2",
    "--top",
    "0",
]


@pytest.fixture
def bench(standin_bench):
    return standin_bench


@pytest.fixture
def command(standin, capsys):
    def command(*arguments, status=0):
        """What it printed; as a value, with --json."""
        assert main([*map(str, arguments), "--url", standin.url]) == status, capsys.readouterr().err
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in arguments else out

    return command


def names(command, *flags):
    return [run["name"] for run in command("runs", "--json", *flags)["runs"]]


def write(bench, suid, kind, row, **cells):
    bench.send("PUT", "networks", suid, "tables", f"default{kind}", body={"data": [{"SUID": row, **cells}]})


def test_runs_are_listed_in_order_and_undone_from_the_latest(command, bench):
    assert command("runs") == "No run is recorded there.\n" and "No run" in command("undo", status=2)
    suid = load(bench)
    bench.wear(suid, {"title": "mine"})
    states = []
    for question in (["steiner", "--name", "My Hits"], QUESTIONS[-1], QUESTIONS[-2]):
        states.append(bench.state())
        command(*question)
    assert names(command) == ["My Hits", "module", "ktree"]
    assert "'My Hits' on 'screen'\n  2 genes of interest are joined through B, X and Z: 5, proven" in command(
        "runs"
    )
    assert "Choose from: 'My Hits', 'module', 'ktree'" in command("undo", "other", status=2)
    while states:
        command("undo")
        assert bench.state() == states.pop()


@pytest.mark.parametrize("seed", range(4))
def test_any_runs_shown_and_removed_in_any_order_leave_the_session_as_it_was(command, bench, standin, seed):
    chance = random.Random(seed)
    load_species(bench)
    bench.wear(load(bench), {"title": "mine"})
    before = contents(standin.session)
    for _ in range(6):
        question = chance.choice([*QUESTIONS, PATTERNS])
        name = chance.choice(["a", "A b", "a 2"]) + "p" * (question is PATTERNS)
        command(*question, *["screen"] * (question is not PATTERNS), "--name", name)
        command("runs", "--show", chance.choice(names(command)))
    for name in chance.sample(names(command), len(names(command))):
        command("undo", name.upper())
    assert contents(standin.session) | {"current": None} == before | {"current": None}


@pytest.mark.parametrize("question", [*QUESTIONS, PATTERNS], ids=lambda question: question[1])
def test_after_reopening_a_run_is_repeated_as_it_was_asked_and_removed(command, bench, standin, question):
    load_species(bench)
    load(bench)
    first = command(*question, "--json")
    standin.session.reopen()
    for suid in standin.session.networks:
        bench.select(suid, [])
    again = command("runs", "--repeat", question[0], "--json")
    for field in ("cutoff", "rank_by", "terminals_from", "unrooted"):
        first["parameters"].pop(field, None), again["parameters"].pop(field, None)
    assert again["parameters"] == first["parameters"]
    compared = command("runs", "--compare", question[0], f"{question[0]} 2", "--json")
    assert compared["jaccard"] == 1 and compared["shared"]
    command("undo"), command("undo")
    assert len(standin.session.networks) == 4 and list(standin.session.styles) == ["default"]
    assert "cytomine" not in str(bench.state())


def test_undo_reads_the_record_of_another_network_once(command, bench, standin):
    other = load(bench, "other")
    load(bench)
    command("steiner")
    standin.calls.clear()
    command("undo")
    assert [call.path[1] for call in standin.calls if call.path[-1] == "rows"].count(str(other)) == 1


def test_a_repeat_tells_namesakes_apart_and_names_the_files_that_it_lacks(command, bench, tmp_path):
    suid = bench.load([("A", "X"), ("X", "B"), ("B", "A2")], nodes={"A2": {"name": "A"}}, select="AB")
    command("steiner")
    command("runs", "--repeat", "steiner")
    assert bench.roles(suid, "steiner 2") == bench.roles(suid)
    (tmp_path / "s.csv").write_text("gene,s\nA,1\nB,1\nX,2\n")
    command("module", "--node-table", tmp_path / "s.csv", "--score", "s")
    assert "s.csv as --node-table" in command("runs", "--repeat", "module", status=2)


def test_a_comparison_names_nodes_and_options(command, bench):
    load(bench)
    command("steiner", "--name", "plain")
    command("steiner", "--name", "sure", "--confidence", "auto")
    assert command("runs", "--compare", "plain", "sure").splitlines()[4:] == [
        "Both hold 4 nodes: A, B, C, Z",
        "Only 'plain' holds 1 node: X",
        "Only 'sure' holds 1 node: Y",
        "confidence: none in 'plain'; stringdb::score in 'sure'.",
    ]


def test_a_name_on_several_networks_means_the_current_one(command, bench):
    suids = [load(bench, title) for title in ("one", "two", "three")]
    command("steiner", "one"), command("steiner", "two")
    assert "Name the network with --network" in command("undo", "steiner", status=2)
    assert names(command, "--network", "three") == []
    bench.make_current(suids[0])
    assert command("undo", "--name", "steiner", "--json")["cleared"] == ["one"]
    assert bench.roles(suids[1]) and not bench.roles(suids[0])


def test_a_deleted_highlight_is_made_anew_over_the_present_style(command, bench):
    suid = load(bench)
    command("steiner")
    bench.send("DELETE", "styles", bench.style_of(suid)["title"])
    bench.wear(suid, {"title": "later"})
    command("runs", "--show", "steiner")
    assert "cytomine::steiner role" in str(bench.style_of(suid)["mappings"])
    command("undo")
    assert bench.style_of(suid)["title"] == "later" and bench.get("styles") == ["default", "later"]


def add_local_column(bench, suid, kind, name):
    column = {"name": name, "type": "String", "list": True, "local": True}
    bench.send("POST", "networks", suid, "tables", f"default{kind}", "columns", body=column)


def annotate(bench, suid, view):
    add_local_column(bench, suid, "network", "__Annotations")
    write(bench, suid, "network", suid, __Annotations=["text=hello"])


EDITS = {
    "renamed": lambda bench, suid, view: write(bench, suid, "network", suid, name="Figure 2"),
    "pruned": lambda bench, suid, view: bench.send(
        "DELETE", "networks", suid, "nodes", bench.node_suids(suid)["Z"]
    ),
    "arranged": lambda bench, suid, view: view.positions.update(
        {bench.node_suids(suid)["Z"]: {"x": 9, "y": 0}}
    ),
    "annotated": lambda bench, suid, view: view.annotations.append({"text": "hello"}),
    "annotated and saved": annotate,
    "given a column": lambda bench, suid, view: add_local_column(bench, suid, "network", "notes"),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_answer_that_the_user_worked_on_stays_whole(command, bench, standin, edit):
    suid = load(bench)
    before = bench.state()["networks"][suid]
    command("steiner")
    answer = max(bench.get("networks"))
    EDITS[edit](bench, answer, standin.session.networks[answer].view)
    worked_on = bench.state()["networks"][answer]
    command("steiner")
    command("undo")
    assert bench.state()["networks"] == {suid: before, answer: worked_on} and names(command) == []


def test_an_answer_that_was_analysed_is_kept_and_its_run_stays_removed(command, bench):
    load(bench)
    command("steiner")
    command("module", "cytoscape:screen - steiner", "--score", "signal")
    assert command("undo", "steiner", "--json")["kept"] == ["screen - steiner"]
    command("undo")
    assert names(command) == [] and len(bench.get("networks")) == 2


@pytest.mark.parametrize("field", ["time", "format", "network.SUID"])
def test_a_run_with_a_deleted_column_of_its_record_is_removed_whole(command, bench, field):
    suid, before = load(bench), bench.state()
    command("steiner")
    bench.send(
        "DELETE", "networks", suid, "tables", "defaultnetwork", "columns", f"cytomine::steiner {field}"
    )
    assert names(command) == ["steiner"]
    command("undo")
    assert bench.state() == before


def test_a_loaded_instance_keeps_its_costs_when_it_is_repeated(command, tmp_path):
    edges = "E 1 2 5\nE 2 3 5\nE 1 3 20\n"
    (tmp_path / "a.gr").write_text(
        f"SECTION Graph\nNodes 3\nEdges 3\n{edges}END\nSECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n"
    )
    command("steiner", tmp_path / "a.gr", "--show")
    assert command("runs", "--repeat", "steiner", "--json")["objective"] == 10


def test_runs_on_two_networks_are_compared_by_what_matches_more(command, bench):
    load(bench)
    command("steiner")
    bench.load([("A", "C")], nodes={"A": {"COMMON": "GAL1"}, "C": {"COMMON": "GAL4"}}, select="AC")
    command("steiner")
    compared = command("runs", "--compare", "steiner", "steiner", "--json")
    assert (compared["matched_by"], len(compared["shared"]), compared["only_second"]) == ("name", 2, [])


def test_the_users_later_columns_styles_and_subnetworks_stay(command, bench):
    suid = load(bench)
    command("steiner")
    made = bench.send("POST", "commands", "network", "create", body={"nodeList": "all", "networkName": "own"})
    write(bench, suid, "node", bench.node_suids(suid)["A"], note="mine")
    bench.wear(suid, {"title": "cytomine by hand"})
    own = bench.state()["networks"][made["data"]["network"]]
    assert command("undo", "--json")["closed"] == ["screen - steiner"]
    assert bench.state()["networks"][made["data"]["network"]] == own | {"style": "default"}
    assert bench.style_of(suid)["title"] == "cytomine by hand" and "note" in bench.column_types(suid, "node")


@pytest.mark.parametrize("is_arranged", [False, True])
def test_a_network_from_a_file_goes_with_its_run_unless_it_was_worked_on(
    command, bench, standin, is_arranged
):
    load(bench)
    before = bench.state()
    command("steiner", demo.NETWORK, "--terminals", "EGFR,MYC", "--show")
    loaded = standin.session.current
    if is_arranged:
        loaded.view.positions[next(iter(loaded.tables["node"].suids))] = {"x": 40.0, "y": 0.0}
    command("undo")
    assert (loaded.suid in standin.session.networks) == is_arranged == (bench.state() != before)


def test_what_is_left_of_a_run_on_a_closed_network_can_be_removed(command, bench, standin):
    suid = load(bench)
    command("steiner")
    bench.send("DELETE", "networks", suid)
    standin.session.reopen()
    assert "on a network now closed" in command("runs")
    assert "has been closed" in command("runs", "--repeat", "steiner", status=2)
    command("undo")
    assert (bench.get("networks"), bench.get("styles")) == ([], ["default"])


def test_a_run_in_a_newer_format_is_listed_and_left_alone(command, bench):
    suid = load(bench)
    command("steiner")
    write(bench, suid, "network", suid, **{"cytomine::steiner format": 2})
    before = bench.state()
    assert "newer cytomine" in command("runs")
    for action in (["undo"], ["runs", "--show", "steiner"], ["runs", "--repeat", "steiner"]):
        assert "Upgrade cytomine" in command(*action, status=3)
    assert bench.state() == before


def test_a_refusal_at_any_request_of_a_removal_leaves_the_run_whole_or_gone(command, bench, standin, capsys):
    load(bench)
    before = contents(standin.session)
    command("steiner")
    standin.calls.clear()
    command("undo")
    for position in range(1, len(standin.calls), 3):
        command("steiner")
        with_run = contents(standin.session)
        fail_at(standin, position, refuse)
        status = main(["undo", "--url", standin.url])
        standin.intercept = None
        if status:
            assert contents(standin.session) == with_run, position
            command("undo")
        elif "destroy it by hand" in capsys.readouterr().err:
            bench.send("DELETE", "networks", max(standin.session.networks))
        assert contents(standin.session) == before, position
