"""A run while the session changes around it, and what can be done with it afterwards."""

import base64
import threading

import pytest

from cytomine import read_result
from cytomine.panel import memory
from cytomine.panel.worker import Worker
from cytomine.progress import current_watch
from tests.cytoscape.species import load_species
from tests.panel.examples import SELECTED, hang_up, key_of, labels, load


def during(gate, panel, suid, change):
    panel.start("steiner", suid, terminals=SELECTED, confidence="stringdb::score")
    gate.reached.wait()
    change()
    gate.opened.set()
    return panel.outcome()


def test_a_second_run_must_wait(gate, panel, standin_bench):
    suid, refusals = load(standin_bench), []
    again = {"analysis": "steiner", "networks": [suid]}
    assert (
        during(gate, panel, suid, lambda: refusals.append(panel.refusal("start", **again)))["stage"] == "done"
    )
    assert "under way" in refusals[0]


def test_an_edited_cell_or_a_lost_bystander_gives_a_warning(gate, panel, standin_bench):
    suid = load(standin_bench)

    def edit():
        cell = {"SUID": standin_bench.rows(suid, "edge")[0]["SUID"], "stringdb::score": 0.99}
        standin_bench.send("PUT", "networks", suid, "tables", "defaultedge", body={"data": [cell]})
        standin_bench.send("DELETE", "networks", suid, "nodes", standin_bench.node_suids(suid)["D"])

    of_cells, of_rows = panel.ask("run", **during(gate, panel, suid, edit)["run"])["warnings"]
    assert "'stringdb::score' of 'screen' was edited" in of_cells and "'screen' was edited" in of_rows


def test_a_lost_connector_leaves_nothing_written(gate, panel, standin_bench):
    suid, states = load(standin_bench), []

    def edit():
        standin_bench.send("DELETE", "networks", suid, "nodes", standin_bench.node_suids(suid)["Z"])
        states.append(standin_bench.state())

    state = during(gate, panel, suid, edit)
    assert "has lost" in state["error"] and state["has_unwritten"] and not state["can_rewrite"]
    assert [standin_bench.state()] == states


def test_another_network_with_the_same_suids_is_not_painted(gate, panel, standin, standin_bench):
    suid = load(standin_bench)
    names = standin.session.networks[suid].tables["node"].column("name").cells
    state = during(gate, panel, suid, lambda: names.update(dict.fromkeys(names, "other")))
    assert "no longer the network that was read" in state["error"] and not standin_bench.roles(suid)


def test_an_answer_without_patterns_is_written_again_without_a_new_search(
    gate, panel, standin, standin_bench
):
    panel.start("conserved", *load_species(standin_bench).values())
    gate.reached.wait()
    standin.intercept = hang_up
    gate.opened.set()
    assert panel.outcome()["can_rewrite"]
    standin.intercept = None
    gate.reached.clear()
    panel.ask("rewrite")
    assert panel.answer()["pattern_count"] == 0 and not gate.reached.is_set()


def test_examining_a_run_keeps_its_name_and_its_warnings(panel, standin_bench):
    run = panel.run("steiner", load(standin_bench), terminals={"from": "list", "text": "A C FOO1"})
    panel.ask("examine", **key_of(run))
    examined = panel.answer()
    assert (examined["name"], examined["can_examine"], run["can_examine"]) == ("steiner", False, True)
    assert examined["warnings"] == run["warnings"] == ["1 of 3 genes is not in the network: FOO1."]


def test_a_run_that_is_removed_while_it_is_examined_stays_removed(gate, panel, standin_bench):
    suid, before = load(standin_bench), standin_bench.state()
    gate.opened.set()
    run = panel.run("steiner", suid, terminals=SELECTED)
    gate.opened.clear(), gate.reached.clear()
    panel.ask("examine", **key_of(run))
    gate.reached.wait()
    panel.ask("remove", **key_of(run))
    gate.opened.set()
    assert "no longer in this session" in panel.outcome()["error"] and standin_bench.state() == before


@pytest.mark.parametrize("field", ["curve", "proof", "parameters", "warnings"])
def test_a_spoiled_record_gives_a_message_at_worst(panel, standin, standin_bench, field):
    key = key_of(panel.run("ktree", suid := load(standin_bench), k="2-3", confidence="stringdb::score"))
    cells = standin.session.networks[suid].tables["network"].column(f"cytomine::ktree {field}").cells
    for cells[suid] in ("[1]", "[{}]", '{"a": NaN}', '{"root": 5, "method": []}', "{"):
        for route in ("runs", "run"):
            assert panel.post(route, **key).status_code in (200, 400), cells[suid]
    panel.ask("remove", **key)
    assert not standin_bench.roles(suid, "ktree")


def test_closing_the_panel_writes_the_answer_first(gate, panel, standin_bench):
    suid = load(standin_bench)
    panel.start("steiner", suid, terminals=SELECTED)
    gate.reached.wait()
    threading.Timer(0.2, gate.opened.set).start()
    panel.stop()
    assert standin_bench.roles(suid)["Z"] == "connector"


def test_an_absent_cytoscape_is_told_in_the_panels_words(panel, standin):
    standin.intercept = hang_up
    assert panel.ask("session")["is_away"]
    assert panel.post("runs").json()["error"].startswith("Cytoscape did not answer")


@pytest.mark.parametrize("is_reopened", [False, True])
def test_a_picked_size_replaces_the_tree_and_keeps_the_curve(
    panel, standin, standin_bench, tmp_path, is_reopened
):
    run = panel.run("ktree", load(standin_bench), k="2-5", confidence="stringdb::score")
    if is_reopened:
        standin.session.reopen()
    panel.ask("pick", number=3, **key_of(run))
    picked = panel.answer()
    assert (picked["name"], picked["shown_k"], picked["curve"]) == ("ktree", 3, run["curve"])
    assert labels(picked) == {"Members": ["A", "B", "Y"]} and len(standin.session.networks) == 2

    def saved(extension):
        return panel.http.get(f"{panel.address}download", params={"format": extension, **key_of(picked)})

    assert all(text in saved("html").text for text in ("The tree shown, k = 3", "No tree of 3 nodes"))
    (tmp_path / "k.json").write_bytes(saved("json").content)
    stored = read_result(tmp_path / "k.json")
    assert (sorted(stored.names), list(stored.curve)) == (["A", "B", "Y"], [2, 3, 4, 5])
    assert stored.to_dict() == saved("json").json()
    assert "no tree for k = 9" in panel.refusal("pick", number=9, **key_of(picked))


def test_a_run_that_is_forgotten_can_be_shown_but_not_saved(panel, standin_bench, monkeypatch):
    monkeypatch.setattr(memory, "_MOST_EDGES", 10)
    suid = load(standin_bench)
    first, second = (panel.run("steiner", suid, terminals=SELECTED) for _ in range(2))
    assert panel.ask("run", **key_of(first)) == first | {"can_save": False}
    assert second["can_save"] and "Repeat it" in panel.refusal("save", format="html", **key_of(first))


def test_a_repeat_reuses_the_uploaded_file(panel, standin_bench):
    suids = load_species(standin_bench).values()
    piece = base64.b64encode("".join(f"{s}{g}\t{g}\n" for s in "yh" for g in "AB").encode()).decode()
    run = panel.run(
        "conserved", *suids, orthologs=[panel.ask("upload", name="groups.tsv", piece=piece)["id"]]
    )
    panel.ask("repeat", **key_of(run))
    assert (again := panel.answer())["name"] == "conserved 2" and again["patterns"] == run["patterns"] != []
    for number in (0, 99):
        assert "no such pattern" in panel.refusal("pick", number=number, **key_of(run))
    standin_bench.send("DELETE", "networks", max(suids))
    assert "1 more network, now closed" in panel.refusal("pick", number=1, **key_of(run))


def test_a_job_goes_before_warming_up_which_then_goes_on():
    done, started, finished = [], threading.Event(), threading.Event()

    def chore():
        if not started.is_set():
            stopped = threading.Event()
            current_watch.get().stop_with(stopped.set)
            started.set()
            stopped.wait()
            raise KeyboardInterrupt
        done.append("chore")

    class Job:
        stage, is_over = "waiting", True

        def run(self):
            self.stage = "done"
            done.append("job")

    worker = Worker([chore, finished.set])
    started.wait()
    worker.start(Job())
    finished.wait()
    worker.close()
    assert done == ["job", "chore"]
