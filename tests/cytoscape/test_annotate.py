import json

import pytest

from cytomine import Cytoscape, CytoscapeError, InputError
from cytomine.cytoscape.runs import check_run_name
from tests.cytoscape.examples import CHOSEN, EDGES, ROLE, mappings_of, path_through, run, tree_of

VIA_X = {"A": "terminal", "X": "connector", "B": "terminal"}
VIA_Y = {"A": "terminal", "Y": "connector", "B": "terminal"}


def chosen(bench, suid):
    return {(row["source"], row["target"]): row[CHOSEN] for row in bench.rows(suid, "edge")}


def test_columns_record_and_subnetwork(bench):
    suid = bench.load([*EDGES, ("A", "B")], title="genes", select=["A", "B"])
    annotation = run(bench, suid)

    assert (annotation.network_suid, annotation.warnings) == (suid, ())
    assert all(word in str(annotation) for word in ("'genes'", ROLE, CHOSEN, "'genes - steiner'"))
    assert bench.roles(suid) == bench.roles(annotation.subnetwork_suid) == VIA_X
    assert chosen(bench, suid) == {edge: "X" in edge for edge in [*EDGES, ("A", "B")]}
    assert chosen(bench, annotation.subnetwork_suid) == {("A", "X"): True, ("X", "B"): True}
    (row,) = bench.rows(suid, "network")
    assert json.loads(row["cytomine::steiner parameters"]) == {"hub_penalty": 0.5}
    fields = [row[f"cytomine::steiner {field}"] for field in ("format", "status", "objective", "bound")]
    assert fields == [1, "optimal", 3, 3]


def test_only_the_answer_is_laid_out(standin, standin_bench):
    annotation = run(standin_bench, standin_bench.load(EDGES))
    networks = standin.session.networks
    assert networks[annotation.subnetwork_suid].view.layouts == ["force-directed"]
    assert networks[annotation.network_suid].view.layouts == []


def test_what_the_user_made_is_unchanged(bench):
    suid = bench.load(EDGES, nodes={"A": {"role": "mine", "aliases": ["a"]}}, select=["A", "C"])
    before = bench.state()
    run(bench, suid)
    after = bench.state()

    assert after["current"] == suid
    assert all(after["styles"][title] == style for title, style in before["styles"].items())
    for kind in ("node", "edge", "network"):
        rows = after["networks"][suid][kind][1]
        theirs = [{k: v for k, v in row.items() if not k.startswith("cytomine::")} for row in rows]
        assert theirs == before["networks"][suid][kind][1]


def test_another_current_network_keeps_its_place_and_style(bench):
    suid, other = bench.load(EDGES), bench.load(EDGES, title="other")
    style = bench.style_of(other)["title"]
    run(bench, suid)
    assert (bench.current(), bench.style_of(other)["title"]) == (other, style)


def test_the_very_edge_and_node_are_marked(bench):
    twins = {node: {"name": "twin"} for node in "pqr"}
    edges = [("p", "q", {"w": 1.0}), ("p", "q", {"w": 2.0}), ("q", "q", {"w": 3.0}), ("q", "r", {"w": 4.0})]
    suid = bench.load(edges, nodes=twins, title='a/b, "c" d=1')
    desktop = Cytoscape(bench.url)
    network = desktop.pull()
    annotation = desktop.annotate(tree_of(network, [network.edge_columns["w"].index(2.0)]))

    assert annotation.warnings == ()
    assert [row["w"] for row in bench.rows(suid, "edge") if row[CHOSEN]] == [2.0]
    assert [row["w"] for row in bench.rows(annotation.subnetwork_suid, "edge")] == [2.0]
    assert bench.roles(suid) == {"p": "terminal", "q": "terminal"}


def test_tree_of_one_node(bench):
    suid = bench.load([("A", "A")], select=["A"])
    desktop = Cytoscape(bench.url)
    annotation = desktop.annotate(tree_of(desktop.pull(), [], [0]))
    assert bench.roles(suid) == {"A": "terminal"}
    assert bench.rows(annotation.subnetwork_suid, "edge") == []


def test_network_without_a_view(bench):
    suid = bench.load(EDGES, view=False)
    annotation = run(bench, suid)
    assert bench.roles(suid) == VIA_X
    assert bench.style_of(suid) is None
    assert "no view" in str(annotation)
    assert mappings_of(bench.style_of(annotation.subnetwork_suid))["NODE_SHAPE"]["mappingColumn"] == ROLE


@pytest.mark.parametrize("name", ["steiner", "STEINER"])
def test_a_run_of_the_same_name_is_replaced_whole(bench, name):
    suid = bench.load(EDGES)
    first = run(bench, suid)
    stale = {"name": "cytomine::steiner essential", "type": "Boolean", "local": True}
    bench.send("POST", "networks", suid, "tables", "defaultnode", "columns", body=stale)
    styles, networks = bench.get("styles"), bench.get("networks")

    second = run(bench, suid, "Y", name=name)

    assert bench.roles(suid, name) == bench.roles(second.subnetwork_suid, name) == VIA_Y
    assert [c for c in bench.column_types(suid, "node") if "::" in c] == [f"cytomine::{name} role"]
    assert sorted(map(str.lower, bench.get("styles"))) == sorted(map(str.lower, styles))
    assert set(bench.get("networks")) ^ set(networks) == {first.subnetwork_suid, second.subnetwork_suid}


def test_runs_of_other_names_are_left_alone(bench):
    suid = bench.load(EDGES)
    other = run(bench, suid, "Y", name="steiner 2")
    run(bench, suid)
    run(bench, suid)
    assert bench.roles(suid, "steiner 2") == bench.roles(other.subnetwork_suid, "steiner 2") == VIA_Y


def test_networks_of_one_title_have_their_own_runs(bench):
    first, second = bench.load(EDGES), bench.load(EDGES)
    answer = run(bench, first).subnetwork_suid
    style = bench.style_of(first)
    run(bench, second, "Y")
    run(bench, second, "Y")
    assert bench.roles(answer) == VIA_X
    assert bench.style_of(first) == style
    assert bench.style_of(second)["title"] != style["title"]


def test_rerun_after_the_user_destroyed_the_subnetwork(bench):
    suid = bench.load(EDGES)
    bench.send("DELETE", "networks", run(bench, suid).subnetwork_suid)
    styles = bench.get("styles")
    assert run(bench, suid, "Y").warnings == ()
    assert sorted(bench.get("styles")) == sorted(styles)


@pytest.mark.parametrize("name", ["steiner", "again"])
def test_a_run_on_our_subnetwork_spares_it_and_its_source(bench, name):
    suid = bench.load(EDGES)
    part = run(bench, suid).subnetwork_suid
    highlight = bench.style_of(suid)
    desktop = Cytoscape(bench.url)
    desktop.annotate(tree_of(desktop.pull(part), [0]), name=name)

    assert list(bench.roles(part, name).values()) == ["terminal", "terminal"]
    assert (bench.roles(suid), bench.style_of(suid)) == (VIA_X, highlight)
    run(bench, suid, "Y")
    assert part in bench.get("networks")


def test_a_record_that_points_at_a_users_network_does_not_destroy_it(bench):
    theirs, suid = bench.load(EDGES, title="theirs"), bench.load(EDGES)
    run(bench, suid)
    pointer = {"data": [{"SUID": suid, "cytomine::steiner subnetwork.SUID": theirs}]}
    bench.send("PUT", "networks", suid, "tables", "defaultnetwork", body=pointer)
    run(bench, suid)
    assert theirs in bench.get("networks")


def test_a_record_of_a_newer_format_is_not_replaced(bench):
    suid = bench.load(EDGES)
    run(bench, suid)
    newer = {"data": [{"SUID": suid, "cytomine::steiner format": 2}]}
    bench.send("PUT", "networks", suid, "tables", "defaultnetwork", body=newer)
    with pytest.raises(CytoscapeError, match="newer cytomine"):
        run(bench, suid, "Y")
    assert bench.roles(suid) == VIA_X


def test_network_edited_or_closed_after_the_pull(bench):
    suid = bench.load(EDGES)
    desktop, tree, nodes = Cytoscape(bench.url), path_through(bench, suid, "X"), bench.node_suids(suid)

    bench.send("DELETE", "networks", suid, "nodes", nodes["C"])
    (warning,) = desktop.annotate(tree).warnings
    assert "edited after it was read" in warning

    bench.send("DELETE", "networks", suid, "nodes", nodes["X"])
    before = bench.state()
    with pytest.raises(CytoscapeError, match=r"edited.*Run the analysis again"):
        desktop.annotate(tree)
    assert bench.state() == before

    bench.send("DELETE", "networks", suid)
    with pytest.raises(CytoscapeError, match="no longer open"):
        desktop.annotate(tree)


@pytest.mark.parametrize("name", ["k=5, it's #1?", "50%; a&b+c", "β.json", "42", ".."])
def test_odd_run_names_stay_text(bench, name):
    suid = bench.load(EDGES)
    run(bench, suid, name=name)
    assert run(bench, suid, "Y", name=name).warnings == ()
    assert bench.roles(suid, name) == VIA_Y


@pytest.mark.parametrize("name", ["", " ", " a", "a/b", "a\\b", 'a"b', "a::b", "a\nb", "x" * 61, None])
def test_bad_run_names(name):
    with pytest.raises(InputError, match="run"):
        check_run_name(name)


def test_only_a_result_can_be_annotated(closed_url):
    with pytest.raises(InputError, match="not list"):
        Cytoscape(closed_url).annotate(["TP53"])


def test_a_collapsed_group_that_brings_its_neighbours_gives_a_warning(standin, standin_bench):
    suid = standin_bench.load(EDGES)
    standin.session.networks[suid].groups = {standin_bench.node_suids(suid)["B"]}
    annotation = run(standin_bench, suid)
    (warning,) = annotation.warnings
    assert "group" in warning
    for network in (suid, annotation.subnetwork_suid):
        assert standin_bench.roles(network) == {"A": "terminal", "X": "connector", "B": "terminal"}
        assert sum(row[CHOSEN] for row in standin_bench.rows(network, "edge")) == 2
