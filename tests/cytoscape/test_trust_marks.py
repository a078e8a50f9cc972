"""What alternatives and significance add to a run."""

import json

import pytest

from cytomine import Cytoscape, active_module, heaviest_ktree, read_result, steiner_tree
from cytomine.cli.main import main
from tests.cytoscape.examples import mappings_of
from tests.cytoscape.test_marks import cells
from tests.results.examples import example, saved

pytestmark = pytest.mark.usefixtures("no_sockets")

EDGES = [tuple(pair) for pair in ("AX", "XB", "AY", "YB", "Bm", "mC", "Bp", "pq", "qC", "Cz", "zD")]
SCORES = dict.fromkeys("ABCDXYmpqz", -9.0) | {"A": 5.0, "B": 4.0, "X": -1.0, "Y": -1.0, "D": 3.0}


@pytest.fixture
def suid(bench):
    return bench.load(EDGES, nodes={node: {"s": score} for node, score in SCORES.items()}, select="ABCD")


def record(bench, suid, run="steiner"):
    (row,) = bench.rows(suid, "network")
    return {name.split()[-1]: value for name, value in row.items() if name.startswith(f"cytomine::{run} ")}


def look(bench, network, node):
    """What the mappings of the network's style give the node."""
    (row,) = (row for row in bench.rows(network, "node") if row["name"] == node)
    return {
        name: pair["value"]
        for name, mapping in mappings_of(bench.style_of(network)).items()
        for pair in mapping.get("map", ())
        if pair["key"] == row.get(mapping["mappingColumn"])
    }


def test_verdicts_stand_ins_and_next_best_answers_become_columns(bench, suid):
    assert main(["steiner", "--alternatives", "--next-best", "1", "--url", bench.url]) == 0
    facts = record(bench, suid)
    (used,) = {"X", "Y"} & bench.roles(suid).keys()
    (spare,) = {"X", "Y"} - {used}
    for network in (suid, facts["subnetwork.SUID"]):
        assert {
            field: cells(bench, network, "node", f"steiner {field}")
            for field in ("verdict", "essential", "loss", "loss_note", "stand_ins", "without_adds")
        } == {
            "verdict": {used: "replaceable", "m": "essential", "z": "essential"},
            "essential": dict.fromkeys("ABCDmz", True) | {used: False},
            "loss": {used: 0, "m": 1},
            "loss_note": {"z": "no answer without it"},
            "stand_ins": {used: [spare]},
            "without_adds": {"m": ["p", "q"]},
        }
    assert cells(bench, suid, "node", "steiner stands_in_for") == {spare: [used]}
    assert cells(bench, suid, "node", "steiner next_best") == {node: ["2"] for node in f"ABCDmz{spare}"}
    assert set(cells(bench, suid, "edge", "steiner next_best")) == {
        f"A{spare}",
        f"{spare}B",
        "Bm",
        "mC",
        "Cz",
        "zD",
    }
    assert bench.column_types(suid, "node")["cytomine::steiner essential"] == "Boolean"
    assert (facts["essential_count"], facts["replaceable_count"], facts["alternatives_finished"]) == (
        2,
        1,
        True,
    )
    assert json.loads(facts["next_best"]) == [
        {"place": 2, "objective": 7, "loss": 0, "adds": [spare], "drops": [used]}
    ]


def test_undecided_cells_stay_empty_and_each_verdict_has_its_own_look(bench):
    desktop = Cytoscape(bench.url)
    annotation = desktop.annotate(example("undecided"))
    networks = annotation.network_suid, annotation.subnetwork_suid
    assert cells(bench, networks[0], "node", "steiner essential") == dict.fromkeys("BDF", True)
    assert cells(bench, networks[0], "node", "steiner loss") == {}
    assert "p_value" not in record(bench, networks[0]) and record(bench, networks[0])["undecided_count"] == 2
    looks = [[look(bench, network, node) for node in "DE"] for network in networks]

    annotation = desktop.annotate(steiner_tree(example("undecided")._network, ["B", "F"], alternatives=True))
    for network, (essential, undecided) in zip(
        (annotation.network_suid, annotation.subnetwork_suid), looks, strict=True
    ):
        (name,) = {"C", "G"} & bench.roles(network).keys()
        assert (
            len({one["NODE_BORDER_STROKE"] for one in (essential, undecided, look(bench, network, name))})
            == 3
        )
    assert look(bench, annotation.network_suid, "B")["NODE_TRANSPARENCY"] == "255"


def passthrough(column, column_type, name):
    mapping = {"mappingType": "passthrough", "mappingColumn": column, "mappingColumnType": column_type}
    return mapping | {"visualProperty": name}


@pytest.mark.parametrize(
    ("mapped", "width"),
    [((), "64.0"), (("NODE_FILL_COLOR", "NODE_BORDER_STROKE", "NODE_LABEL_FONT_FACE", "NODE_WIDTH"), None)],
)
def test_verdicts_stand_apart_in_the_highlight_of_any_style(bench, suid, mapped, width):
    defaults = {"NODE_WIDTH": 40.0, "NODE_BORDER_WIDTH": 0.0}
    mine = {
        "title": "mine",
        "defaults": [{"visualProperty": name, "value": value} for name, value in defaults.items()],
        "mappings": [passthrough("name", "String", name) for name in (*mapped, "NODE_CUSTOMGRAPHICS_1")],
    }
    bench.wear(suid, mine)
    desktop = Cytoscape(bench.url)
    for _ in range(2):  # The second run must not enlarge the first one's sizes.
        tree = steiner_tree(desktop.pull(suid), alternatives=True, neighbours=1)
        told = str(desktop.annotate(tree))
        assert "thick border" in told and "stands_in_for, next_best) on nodes" in told
    (used,) = {"X", "Y"} & set(tree.names)
    looks = [look(bench, suid, node) for node in ("m", "A", used, "p")]
    assert [float(one["NODE_BORDER_WIDTH"]) for one in looks] == [12, 5, 3, 1]
    assert [int(one["NODE_TRANSPARENCY"]) for one in looks] == [255, 255, 110, 255]
    assert [one.get("NODE_WIDTH") for one in looks] == [width, None, None, None]
    assert ("NODE_HEIGHT" in looks[0]) == bool(width)
    assert looks[0]["NODE_SHAPE"] == looks[2]["NODE_SHAPE"] != looks[1]["NODE_SHAPE"]


def test_significance_is_recorded_and_a_run_without_the_flags_leaves_nothing_of_either(bench, suid):
    desktop = Cytoscape(bench.url)

    def annotate(**options):
        tree = steiner_tree(desktop.pull(suid), **options)
        networks = suid, desktop.annotate(tree).subnetwork_suid
        return tree, [
            (
                bench.style_of(network),
                *(bench.column_types(network, kind) for kind in ("node", "edge", "network")),
            )
            for network in networks
        ]

    _, plain = annotate()
    tree, examined = annotate(alternatives=True, permutations=9, workers=1)
    chance, facts = tree.significance, record(bench, suid)
    assert [facts[field] for field in ("p_value", "permutations", "as_good", "unproven", "joining_cost")] == [
        *(chance.p_value, 9, chance.as_good, 0, chance.cost)
    ]
    shares = {row["SUID"]: row.get("cytomine::steiner random_frequency") for row in bench.rows(suid, "node")}
    assert {node: share for node, share in shares.items() if share is not None} == chance.frequency != {}
    assert annotate()[1] == plain != examined


def test_a_next_best_answer_is_a_run_of_its_own(bench, suid):
    desktop = Cytoscape(bench.url)
    tree = steiner_tree(desktop.pull(), alternatives=True)
    desktop.annotate(tree)
    desktop.annotate(tree.next_best[1], name="third")
    assert {"p", "q"} < bench.roles(suid, "third").keys() and "m" in bench.roles(suid)
    facts = record(bench, suid, "third")
    assert [facts[field] for field in ("status", "ending", "objective", "bound")] == [
        "feasible",
        "rank",
        8,
        7,
    ]
    desktop.annotate(tree.next_best[0])
    assert sorted(bench.roles(suid)) == sorted(tree.next_best[0].names)
    assert "cytomine::steiner verdict" not in bench.column_types(suid, "node")


def test_every_module_has_its_verdicts_and_its_own_places(bench, suid):
    desktop = Cytoscape(bench.url)
    desktop.annotate(
        active_module(desktop.pull(), score="s", unrooted=True, count=2, alternatives=True, next_best=1)
    )
    verdicts = cells(bench, suid, "node", "module verdict")
    assert [verdicts.pop(node) for node in "ABD"] == ["essential"] * 3 and [*verdicts.values()] == [
        "replaceable"
    ]
    (spare,) = {"X", "Y"} - verdicts.keys()
    assert cells(bench, suid, "node", "module next_best")[spare] == ["1.2", "2.2"]
    assert [row["rank"] for row in json.loads(record(bench, suid, "module")["next_best"])] == [1, 2]


def test_a_stored_curve_gives_no_score_to_a_node_that_it_only_names(bench, suid, tmp_path):
    desktop = Cytoscape(bench.url)
    tree = heaviest_ktree(desktop.pull(), [1, 3], score="s", unrooted=True, alternatives=True, next_best=0)
    loaded = desktop.annotate(read_result(saved(tree, tmp_path, "json"))).network_suid
    (spare,) = {"X", "Y"} - set(tree.names)
    assert spare in cells(bench, loaded, "node", "ktree stands_in_for")
    assert cells(bench, loaded, "node", "ktree score") == {name: SCORES[name] for name in tree.names}


def test_requests_do_not_grow_with_the_verdicts(standin, standin_bench):
    counts = []
    for length in (2, 12):
        edges = [(f"{way}{at}", f"t{at + step}") for at in range(length) for way in "ab" for step in (0, 1)]
        desktop, suid = Cytoscape(standin.url), standin_bench.load(edges, title=f"chain {length}")
        tree = steiner_tree(desktop.pull(suid), ["t0", f"t{length}"], alternatives=True, next_best=length)
        standin.calls.clear()
        desktop.annotate(tree)
        counts.append(len(standin.calls))
    assert counts[0] == counts[1] < 70
