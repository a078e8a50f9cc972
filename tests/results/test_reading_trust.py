"""Alternatives and significance in a stored result."""

import json
import math

import networkx as nx
import pytest

from cytomine import InputError, read_result, steiner_tree
from tests.results.examples import example, saved


@pytest.mark.parametrize("kind", ["examined", "examined directed", "examined curve", "examined modules"])
def test_a_next_best_answer_is_saved_and_read_back_on_its_own(kind, tmp_path):
    for result in (example(kind), read_result(saved(example(kind), tmp_path, "json"))):
        tree = result.next_best[0]
        back = read_result(saved(tree, tmp_path, "json"))
        assert (back.to_dict(), back.arcs, str(back)) == (tree.to_dict(), tree.arcs, str(tree))
        assert back.nodes == example(kind).next_best[0].nodes != result.nodes


def test_no_answer_without_a_node_and_none_found_in_time_stay_apart(tmp_path):
    impossible, unknown = (
        read_result(saved(example(kind), tmp_path, "json")).without["E"] for kind in ("examined", "undecided")
    )
    assert (impossible.is_essential, impossible.loss, impossible.stand_ins) == (True, math.inf, [])
    assert (unknown.is_essential, unknown.loss, unknown.stand_ins) == (None, None, None)


def test_the_counts_of_real_random_lists_read_back(tmp_path):
    tree = steiner_tree(nx.karate_club_graph(), [16, 25, 26], permutations=19, workers=1)
    back = read_result(saved(tree, tmp_path, "json"))
    assert back.to_dict() == tree.to_dict() and back.significance.permutations == 19
    assert (
        back.significance.frequency == {str(key): f for key, f in tree.significance.frequency.items()} != {}
    )


def node(answer, key):
    return next(one for one in answer["nodes"] if one["key"] == key)


def named(key):
    return {"name": key, "label": key, "key": key}


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda a: a.pop("alternatives"), "has verdicts, but no alternatives"),
        (lambda a: node(a, "D").pop("essential"), "lacks a verdict"),
        (lambda a: node(a, "D").pop("without"), "does not say what leaving out 'D' does"),
        (lambda a: node(a, "B").update(essential=False), "does without a terminal"),
        (lambda a: node(a, "D").update(essential="yes"), r"nodes\[2\].essential has a value"),
        (lambda a: node(a, "D").update(essential=False), "verdict on 'D'"),
        (lambda a: node(a, "D").update(essential=None), "verdict on 'D'"),
        (lambda a: node(a, "C").update(essential=True), "verdict on 'D'"),
        (lambda a: a.update(status="feasible", ending="time limit"), "verdict on 'D'"),
        (lambda a: node(a, "D")["without"].update(loss=0), "contradicts itself on what leaving out 'D'"),
        (lambda a: node(a, "D")["without"].update(stand_ins=[named("G")]), "contradicts itself"),
        (lambda a: node(a, "C")["without"].update(least_loss=1), "contradicts itself"),
        (lambda a: node(a, "C")["without"].update(loss=-1), "without.loss has a value"),
        (lambda a: node(a, "C")["without"].update(stand_ins=[named("D")]), "cannot be added or dropped"),
        (lambda a: node(a, "C")["without"].update(drops=[named("B")]), "cannot be added or dropped"),
        (lambda a: node(a, "C")["without"].update(adds=[named("G")] * 2), "cannot be added or dropped"),
        (lambda a: node(a, "C")["without"]["adds"][0].pop("key"), "has keys for only some nodes"),
        (
            lambda a: node(a, "D").update(
                essential=None, without=node(a, "D")["without"] | {"possible": None, "least_loss": 0}
            ),
            "finished, but undecided",
        ),
        (lambda a: a["alternatives"]["next_best"][0].update(objective=4), "contradicts the best"),
        (lambda a: a["alternatives"]["next_best"][0].update(nodes=a["nodes"], edges=[]), "lacks no node"),
        (lambda a: a.pop("significance"), "but no significance"),
        (lambda a: node(a, "D").update(random_frequency=0.5), "random_frequency"),
        (lambda a: a["significance"].update(p_value=0.001), "p-value that its counts do not give"),
        (lambda a: a["significance"].update(permutations=1000), "miscounts its random lists"),
        (lambda a: node(a, "D").update(random_draws=3), "miscounts its random lists"),
        (lambda a: node(a, "D").pop("random_draws"), "miscounts its random lists"),
        (lambda a: a["significance"].update(as_good=4), "miscounts its random lists"),
    ],
)
def test_contradictions_are_refused_with_the_cause(edit, message, tmp_path):
    answer = example("examined").to_dict()
    edit(answer)
    (tmp_path / "bad.json").write_text(json.dumps(answer))
    with pytest.raises(InputError, match=f"is damaged: .*{message}.*run the analysis again"):
        read_result(tmp_path / "bad.json")
