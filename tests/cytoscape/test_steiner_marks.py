"""What directions, groups and neighbours add to a Steiner tree's columns."""

import json

import pytest

from cytomine import Cytoscape, InputError, steiner_tree
from cytomine.cli.main import main
from cytomine.cytoscape import tree_marks
from tests.cytoscape.examples import mappings_of
from tests.cytoscape.test_marks import cells

pytestmark = pytest.mark.usefixtures("no_sockets")

TYPES = {"TR": "pd", "xR": "pp", "xT": "pd", "xU": "pd", "nR": "pp", "nx": "pp", "mU": "pp", "mV": "pp"}
BASIC = {"node": {"role", "degree"}, "edge": {"chosen"}}


@pytest.fixture
def suid(bench):
    return bench.load([(u, v, {"interaction": kind}) for (u, v), kind in TYPES.items()])


def fields(bench, suid):
    names = {kind: bench.column_types(suid, kind) for kind in BASIC}
    return {kind: {name.split()[-1] for name in names[kind] if "::steiner" in name} for kind in BASIC}


def annotate(bench, *terminals, **options):
    desktop = Cytoscape(bench.url)
    return desktop.annotate(steiner_tree(desktop.pull(), terminals or None, **options))


def test_the_selection_gives_the_targets_and_arrows_show_the_way(bench, suid, capsys):
    bench.select(suid, ["T", "U"])
    assert main(["steiner", "--directed", "--root", "R", "--url", bench.url]) == 0
    assert "Reached 2 targets from R" in capsys.readouterr().out
    part = bench.rows(suid, "network")[0]["cytomine::steiner subnetwork.SUID"]
    for network in (suid, part):
        assert bench.roles(network) == {"R": "root", "x": "connector", "T": "terminal", "U": "terminal"}
        assert cells(bench, network, "edge", "steiner flow") == {
            "xR": "backward",
            "xT": "forward",
            "xU": "forward",
        }
        mappings = mappings_of(bench.style_of(network))
        for end, flow in (("SOURCE", "backward"), ("TARGET", "forward")):
            arrows = mappings[f"EDGE_{end}_ARROW_SHAPE"]["map"]
            assert [pair["key"] for pair in arrows if pair["value"] != "NONE"] == [flow]
    assert json.loads(bench.rows(suid, "network")[0]["cytomine::steiner directions"])["directed"] == 3

    annotate(bench)
    assert fields(bench, suid) == BASIC and "steiner flow" not in str(bench.style_of(suid))
    assert "cytomine::steiner directions" not in bench.column_types(suid, "network")


def test_a_selected_node_cannot_be_forbidden(bench, suid):
    bench.select(suid, ["T", "U"])
    with pytest.raises(InputError, match="out of the selection"):
        annotate(bench, forbid="U")


def test_neighbours_are_shown_beside_the_tree_but_not_chosen(bench, suid):
    part = annotate(bench, "R", "U", neighbours=2, forbid="T").subnetwork_suid
    for network in (suid, part):
        assert bench.roles(network) == {"R": "terminal", "U": "terminal", "x": "connector", "n": "neighbour"}
        assert cells(bench, network, "node", "steiner contacts") == {"n": 2}
        assert cells(bench, network, "node", "steiner degree") == {"R": 3, "U": 2, "x": 4}
    assert cells(bench, part, "edge", "steiner chosen") == {"xR": True, "xU": True, "nR": False, "nx": False}
    assert cells(bench, part, "edge", "steiner link")["nR"] == "neighbour"


def test_the_subnetwork_holds_only_the_closest_of_many_neighbours(bench, suid, monkeypatch):
    monkeypatch.setattr(tree_marks, "MOST_NEIGHBOURS_DRAWN", 2)
    annotation = annotate(bench, "R", "U", neighbours=1)
    assert "only the 2 neighbours with the most contacts, of 3" in annotation.warnings[0]
    assert cells(bench, suid, "node", "steiner contacts") == {"T": 2, "n": 2, "m": 1}
    assert set(bench.roles(annotation.subnetwork_suid)) == set("RUxTn")


def test_groups_local_trees_and_complexes_last_until_a_run_without_them(bench, suid):
    groups = {"complex": {"pair": "R,V"}, "function": {"path": "T,U"}}
    annotation = annotate(bench, *"RTUV", groups=groups, catalogue={"one": "x,R", "two": "x,q"})
    part = annotation.subnetwork_suid
    assert annotation.warnings == ()
    for network in (suid, part):
        assert cells(bench, network, "node", "steiner groups") == {
            **{node: ["pair"] for node in "RV"},
            **{node: ["path"] for node in "TUx"},
        }
        assert cells(bench, network, "node", "steiner complexes") == {"x": ["one", "two"], "R": ["one"]}
        assert cells(bench, network, "edge", "steiner link") == {"xT": "local", "xU": "local", "TR": "tree"}
        border = mappings_of(bench.style_of(network))["NODE_BORDER_STROKE"]
        assert border["mappingColumn"] == "cytomine::steiner contracted"
    assert cells(bench, part, "node", "label")["V"] == "V [pair]"
    record = bench.rows(suid, "network")[0]
    assert record["cytomine::steiner status"] == "feasible" and record.get("cytomine::steiner bound") is None
    assert json.loads(record["cytomine::steiner preprocessing"])["groups"][1]["tree"]["nodes"] == list("TUx")

    annotate(bench, *"RTUV")
    assert fields(bench, suid) == BASIC
    assert "cytomine::steiner preprocessing" not in bench.column_types(suid, "network")


def test_a_run_without_a_bound_leaves_no_stale_one(bench, suid):
    annotate(bench, *"RV")
    annotate(bench, *"RV", groups={"complex": {"pair": "R,V"}}, catalogue={"none": "p,q"})
    assert bench.rows(suid, "network")[0].get("cytomine::steiner bound") is None
