import json
import random
from dataclasses import replace

import networkx
import pytest

from cytomine import Cytoscape, CytoscapeError, InputError, conserved_patterns
from tests.cytoscape.examples import EDGES, mappings_of, path_through, run, tree_of
from tests.cytoscape.species import (
    SPECIES,
    cells,
    check_columns,
    column,
    load_species,
    mine,
    our_columns,
    paint,
)

pytestmark = pytest.mark.usefixtures("no_sockets")


def id_of(result, *groups):
    return next(pattern.id for pattern in result if pattern.nodes == list(groups))


def subnetwork(bench, parent, title, nodes):
    body = {"source": f"SUID:{parent}", "networkName": title, "nodeList": ",".join(nodes)}
    return bench.send("POST", "commands", "network", "create", body=body)["data"]["network"]


def test_columns_record_and_summary(bench):
    suids = load_species(bench)
    result = mine(bench)
    ab, abc, de = id_of(result, "A", "B"), id_of(result, "A", "B", "C"), id_of(result, "D", "E")
    annotation = Cytoscape(bench.url).annotate(result, pattern=abc)

    assert (annotation.network_suids, annotation.warnings) == (tuple(suids.values()), ())
    both = sorted([ab, abc])
    ids = {"fA1": both, "fA2": both, "fB": both, "fC": [abc], "fD": [de], "fE": [de]}
    assert cells(bench, suids["fly"], "patterns") == ids
    assert cells(bench, suids["yeast"], "support") == {"yA": 3, "yB": 3, "yC": 2}
    assert cells(bench, suids["yeast"], "group") == {"yA": "A", "yB": "B", "yC": "C", "yX": "X"}
    check_columns(bench, result, abc)

    (row,) = bench.rows(suids["yeast"], "network")
    record = {"min_support": 2, "complete": True, "pattern_count": 3, "held_count": 2, "shown": abc}
    assert {field: row[column(field)] for field in record} == record
    assert json.loads(row[column("networks")]) == list(SPECIES)
    assert json.loads(row[column("parameters")])["ortholog_column"] == "family"
    for words in ("3 networks", "'fly'", "significance", f"'conserved - pattern {abc}'"):
        assert words in str(annotation)
    assert bench.current() == annotation.subnetwork_suid


@pytest.mark.parametrize(("seed", "indirect"), [(0, False), (1, False), (2, True), (3, True)])
def test_random_networks_with_proteins_in_several_groups(bench, seed, indirect):
    rng = random.Random(seed)
    for network in range(10):
        edges = [tuple(rng.choices("abcdefghij", k=2)) for _ in range(8 if indirect else 16)]
        groups = {
            n: {"family": ";".join(rng.sample("PQRSTUV", rng.choice([0, 1, 1, 2])))} for n in "abcdefghij"
        }
        bench.load(edges, title=f"n{network}", nodes=groups)
    result = mine(bench, indirect=indirect, min_support=3)
    Cytoscape(bench.url).annotate(result, pattern=2)
    check_columns(bench, result, 2)


def test_a_hub_lists_its_first_patterns_and_counts_them_all(bench):
    for absent in "abcde":
        bench.load([("hub", leaf) for leaf in "abcdef" if leaf != absent], title=absent)
    bench.load([("hub", leaf) for leaf in "abcdef"], title="all")
    desktop = Cytoscape(bench.url)
    result = conserved_patterns(desktop.pull_all(), min_support=2)
    annotation = desktop.annotate(result, pattern=31)
    check_columns(bench, result, 31)
    suid = annotation.network_suids[-1]
    assert (cells(bench, suid, "patterns")["hub"], cells(bench, suid, "count")["hub"]) == (
        [*range(1, 21)],
        31,
    )
    assert "the first 20 ids" in str(annotation)


def test_an_unfinished_search_is_recorded_as_such(bench):
    suids = load_species(bench)
    Cytoscape(bench.url).annotate(replace(mine(bench, top=1), ending="time limit"))
    (row,) = bench.rows(suids["fly"], "network")
    fields = ("complete", "ending", "pattern_count", "listed_count")
    assert [row[column(field)] for field in fields] == [False, "time limit", 3, 1]


def test_suggestions_are_columns_of_their_own(bench):
    for title, notes in (("one", {"a": {"function": "kinase"}}), ("two", {"b": {"function": "scaffold"}})):
        suid = bench.load([("a", "b")], title=title, nodes=notes)
    desktop = Cytoscape(bench.url)
    annotation = desktop.annotate(conserved_patterns(desktop.pull_all(), transfer="function"))
    assert cells(bench, suid, "suggestion") == {"a": ["kinase"]}
    assert cells(bench, suid, "suggestion_basis") == {"a": ["kinase: suggested by pattern 1, from a in one"]}
    assert [row["name"] for row in bench.rows(suid, "node") if "function" in row] == ["b"]
    assert "not findings" in str(annotation)

    desktop.annotate(conserved_patterns(desktop.pull_all()))
    assert not our_columns(bench, suid) & {column("suggestion"), column("suggestion_basis"), column("group")}


def test_what_the_user_made_is_unchanged(standin, standin_bench):
    bench, suids = standin_bench, load_species(standin_bench)
    bench.select(suids["fly"], ["fB"])
    bench.wear(suids["fly"], {"title": "mine", "defaults": [{"visualProperty": "NODE_SIZE", "value": 77}]})
    bystander = bench.load(EDGES, title="bystander")
    before = bench.state()
    paint(bench, SPECIES)
    after = bench.state()

    assert after["networks"][bystander] == before["networks"][bystander]
    assert all(after["styles"][title] == style for title, style in before["styles"].items())
    for suid in suids.values():
        assert standin.session.networks[suid].view.layouts == []
        for kind in ("node", "edge", "network"):
            rows = after["networks"][suid][kind][1]
            theirs = [{k: v for k, v in row.items() if not k.startswith("cytomine::")} for row in rows]
            assert theirs == before["networks"][suid][kind][1]
    worn = {title: bench.style_of(suid) for title, suid in suids.items()}
    assert worn["yeast"]["title"] == worn["human"]["title"] == "cytomine conserved (default)"
    assert {"visualProperty": "NODE_SIZE", "value": 77} in worn["fly"]["defaults"]
    assert mappings_of(worn["fly"])["EDGE_WIDTH"]["mappingColumn"] == column("emphasis")


def test_networks_without_a_view(bench):
    load_species(bench, view=False)
    result = mine(bench)
    annotation = Cytoscape(bench.url).annotate(result)
    check_columns(bench, result, 1)
    assert [bench.style_of(suid) for suid in annotation.network_suids] == [None] * 3
    assert "no view to highlight of 'yeast', 'fly', 'human'" in str(annotation)


def test_networks_of_one_collection_each_have_their_own_cells(bench):
    whole = bench.load([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")], title="whole")
    parts = [subnetwork(bench, whole, nodes, nodes) for nodes in ("abc", "abde", "cde")]
    desktop = Cytoscape(bench.url)
    for networks in (parts, parts[1:], parts):
        result = conserved_patterns(desktop.pull_all(networks), min_support=2)
        desktop.annotate(result)
        check_columns(bench, result, 1)
        assert [suid for suid in (whole, *parts) if our_columns(bench, suid)] == networks


def test_graphs_are_loaded_once_and_mix_with_pulled_networks(bench):
    bench.load([("a", "b"), ("b", "c")], title="open")
    desktop = Cytoscape(bench.url)
    result = conserved_patterns({"open": desktop.pull(), "graph": networkx.Graph([("b", "a"), ("a", "z")])})
    first, second = desktop.annotate(result), desktop.annotate(result)
    assert first.network_suids == second.network_suids
    assert "(1 newly loaded)" in str(first)
    assert "loaded" not in str(second)
    assert [cells(bench, suid, "patterns") for suid in second.network_suids] == [{"a": [1], "b": [1]}] * 2


def test_a_second_run_neither_reads_nor_leaves_the_first(bench):
    suids = load_species(bench)
    first = paint(bench, pattern=1)
    styles = sorted(bench.get("styles"))
    result = mine(bench, min_support=3)
    assert [network.suid for network in result._networks] == list(suids.values())
    second = Cytoscape(bench.url).annotate(result)
    check_columns(bench, result, 1)
    assert first.subnetwork_suid not in bench.get("networks")
    assert bench.rows(second.subnetwork_suid, "network")[0]["name"] == "conserved - pattern 1"
    assert sorted(bench.get("styles")) == styles


@pytest.mark.parametrize("later", [["yeast", "fly"], ["worm", "mouse"]])
def test_networks_that_only_the_earlier_run_covered_are_put_back(bench, later):
    suids = load_species(bench, SPECIES | {"worm": [("wA", "wB")], "mouse": [("mA", "mB")]})
    bench.wear(suids["human"], {"title": "mine"})
    before = bench.state()["networks"]
    first = paint(bench, SPECIES)
    second = paint(bench, later, name="CONSERVED")
    after = bench.state()["networks"]
    for title in suids.keys() - later:
        assert after[suids[title]] == before[suids[title]]
    assert first.subnetwork_suid not in after
    assert "also removed from" in str(second)
    assert "cytomine conserved (mine)" not in bench.get("styles")


def test_a_tree_and_patterns_replace_each_other(bench):
    suids, desktop = load_species(bench), Cytoscape(bench.url)

    def tree():
        desktop.annotate(tree_of(desktop.pull(suids["fly"]), [0]), name="conserved")
        return footprint()

    def patterns():
        paint(bench, SPECIES)
        return footprint()

    def footprint():
        titles = {network["name"]: network["SUID"] for network in bench.get("networks.names")}
        looks = {name: (our_columns(bench, s), bench.style_of(s)["title"]) for name, s in titles.items()}
        return looks, sorted(bench.get("styles"))

    first_tree, first_patterns = tree(), patterns()
    assert not first_patterns[0]["fly"][0] & {column("objective"), column("status")}
    assert "fly - conserved" not in first_patterns[0]
    assert not [style for style in first_patterns[1] if "fly" in style]
    assert (tree(), patterns()) == (first_tree, first_patterns)


def test_other_runs_are_left_alone(bench):
    suids, elsewhere = load_species(bench), bench.load(EDGES)
    other = paint(bench, SPECIES, name="other")
    paint(bench, SPECIES)
    tree = run(bench, elsewhere, name="conserved")
    assert cells(bench, suids["fly"], "role")
    paint(bench, SPECIES)
    assert {other.subnetwork_suid, tree.subnetwork_suid} <= set(bench.get("networks"))
    assert bench.roles(suids["fly"], "other") == bench.roles(suids["fly"], "conserved")
    assert bench.roles(elsewhere, "conserved")["X"] == "connector"
    assert bench.rows(suids["fly"], "network")[0][column("base")] == "default"


def test_a_users_subnetwork_of_a_painted_network(bench):
    suids = load_species(bench)
    bench.wear(suids["fly"], {"title": "mine"})
    paint(bench)
    part = subnetwork(bench, suids["fly"], "part", ["fA1", "fB"])
    paint(bench, SPECIES)
    assert bench.style_of(part)["title"] == "mine"
    result = mine(bench)
    assert part in Cytoscape(bench.url).annotate(result).network_suids
    check_columns(bench, result, 1)


def test_an_answer_that_is_analysed_is_kept(bench):
    suid, desktop = bench.load(EDGES), Cytoscape(bench.url)
    alone = run(bench, suid, name="conserved").subnetwork_suid
    figure = desktop.annotate(conserved_patterns(desktop.pull_all([suid, alone]))).subnetwork_suid
    assert set(cells(bench, alone, "role")) == {"A", "X", "B"}
    desktop.annotate(tree_of(desktop.pull(figure), [0]))
    desktop.annotate(conserved_patterns(desktop.pull_all([suid, alone])))
    assert {alone, figure} <= set(bench.get("networks"))


def test_no_pattern_replaces_the_earlier_run_and_fades_nothing(bench):
    suids = load_species(bench)
    styles, networks = bench.get("styles"), bench.get("networks")
    paint(bench)
    result = mine(bench, min_edges=9)
    annotation = Cytoscape(bench.url).annotate(result)
    check_columns(bench, result, None)
    assert (annotation.subnetwork_suid, bench.get("styles"), bench.get("networks")) == (
        None,
        styles,
        networks,
    )
    assert bench.rows(suids["fly"], "network")[0][column("pattern_count")] == 0
    assert "no pattern" in str(annotation)
    with pytest.raises(InputError, match="none to open"):
        Cytoscape(bench.url).annotate(result, pattern=1)


def test_a_pattern_that_cannot_be_opened(bench, closed_url):
    load_species(bench)
    result, desktop = mine(bench, top=2), Cytoscape(closed_url)
    for pattern in (0, 3, -1, True, 1.5, "1"):
        with pytest.raises(InputError, match="from 1 to 2, or list more"):
            desktop.annotate(result, pattern=pattern)
    with pytest.raises(InputError, match="A tree has no patterns"):
        desktop.annotate(path_through(bench, bench.load(EDGES), "X"), pattern=1)


def test_the_last_network_edited_or_closed_after_the_pull(bench):
    suid = load_species(bench)["human"]
    desktop, result, nodes = Cytoscape(bench.url), mine(bench), bench.node_suids(suid)
    bench.send("DELETE", "networks", suid, "nodes", nodes["hY"])
    (warning,) = desktop.annotate(result).warnings
    assert "'human' was edited" in warning

    for path, message in (
        (("nodes", nodes["hA"]), "lost 2 parts.*as it was"),
        ((), "'human' is no longer open"),
    ):
        bench.send("DELETE", "networks", suid, *path)
        before = bench.state()
        with pytest.raises(CytoscapeError, match=message):
            desktop.annotate(result)
        assert bench.state() == before


def test_one_network_under_two_titles_is_refused(bench):
    bench.load(EDGES)
    desktop = Cytoscape(bench.url)
    with pytest.raises(InputError, match="twice"):
        desktop.annotate(conserved_patterns({"a": desktop.pull(), "b": desktop.pull()}))


def test_requests_do_not_grow_with_the_networks_or_the_patterns(standin, standin_bench):
    counts = []
    for size in (2, 300):
        standin.session.clear()
        for title in "ab":
            standin_bench.load([(f"s{i}", f"t{i}") for i in range(size)], title=title)
        desktop = Cytoscape(standin.url)
        result = conserved_patterns(desktop.pull_all())
        assert len(result) == size
        standin.calls.clear()
        desktop.annotate(result)
        counts.append(len(standin.calls))
    assert counts[0] == counts[1]
