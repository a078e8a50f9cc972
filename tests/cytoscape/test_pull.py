import math

import pytest

from cytomine import Cytoscape, CytoscapeError, InputError
from cytomine.cytoscape.desktop import connect
from cytomine.cytoscape.networks import count_selected
from tests.cytoscape.examples import EDGES, run, tree_of
from tests.standin.routing import Answer


def by_id(network, column):
    return dict(zip(network.node_columns["id"], column, strict=True))


def test_topology_is_by_suid_whatever_the_names(bench):
    names = {"p": "same", "q": "same", "r": "7157", "s": 'a,b "c" (d) e/f', "t": "gone", "lone": "ü"}
    edges = [("p", "q"), ("q", "p"), ("p", "q"), ("r", "r"), ("s", "t", {"name": "x (pp) y"})]
    suid = bench.load(edges, nodes={id_: {"name": name} for id_, name in names.items()}, select=["q", "r"])
    blank = {"data": [{"SUID": bench.node_suids(suid)["t"], "name": None}]}
    bench.send("PUT", "networks", suid, "tables", "defaultnode", body=blank)

    network = Cytoscape(bench.url).pull()

    ids = network.node_columns["id"]
    assert network.suid == suid
    assert by_id(network, network.names) == names | {"t": ""}
    assert by_id(network, network.keys) == bench.node_suids(suid)
    assert {ids[node] for node in network.terminals} == {"q", "r"}
    ends = zip(network.edge_keys, network.sources, network.targets, strict=True)
    assert {key: (ids[u], ids[v]) for key, u, v in ends} == {
        row["SUID"]: (row["source"], row["target"]) for row in bench.rows(suid, "edge")
    }


def test_columns_keep_their_names_and_their_empty_cells(bench):
    nodes = {
        "A": {"a b": 1.5, "a_b": 2.5, 'log2/fold, "x"': -1.0, "aliases": ["p", "q"], "id original": "mine"},
        "B": {"a b": 3.5, "p": 0.5},
        "C": {"aliases": ["r"]},
    }
    suid = bench.load([("A", "B", {"stringdb::score": 0.9}), ("B", "C")], nodes=nodes)
    not_a_number = {"data": [{"SUID": bench.node_suids(suid)["C"], "p": "NaN"}]}
    bench.send("PUT", "networks", suid, "tables", "defaultnode", body=not_a_number)

    network = Cytoscape(bench.url).pull()

    for name in nodes["A"]:
        assert by_id(network, network.node_columns[name]) == {id_: nodes[id_].get(name) for id_ in nodes}
    assert math.isnan(by_id(network, network.node_columns["p"])["C"])
    scores = zip(network.edge_columns["source"], network.edge_columns["stringdb::score"], strict=True)
    assert dict(scores) == {"A": 0.9, "B": None}


def test_costs_need_no_further_request(standin, standin_bench):
    standin_bench.load([("A", "B", {"stringdb::score": 0.9})])
    network = Cytoscape(standin.url).pull()
    standin.calls.clear()
    assert network.edge_columns["stringdb::score"] == [0.9]
    assert standin.calls == []


def test_empty_network_and_empty_selection(bench):
    desktop = Cytoscape(bench.url)
    assert desktop.pull(bench.load([])).node_count == 0
    suid = bench.load(EDGES)
    assert (desktop.pull().terminals, count_selected(connect(desktop), suid)) == ((), 0)
    bench.select(suid, ["A", "B"])
    assert count_selected(connect(desktop), suid) == 2


def test_choosing_a_network(standin_bench):
    first = standin_bench.load(EDGES, title="Yeast: k=5, a/b")
    digits = standin_bench.load(EDGES, title=str(first))
    twins = [standin_bench.load(EDGES, title="twin") for _ in range(2)]
    desktop = Cytoscape(standin_bench.url)

    assert desktop.pull().suid == twins[1]
    assert desktop.pull("yeast: k=5, a/b").suid == desktop.pull(first).suid == first
    assert desktop.pull(str(first)).suid == desktop.pull(str(digits)).suid == digits
    assert desktop.pull(f"SUID:{first}").suid == first
    with pytest.raises(InputError, match=f"{twins[0]}, {twins[1]}"):
        desktop.pull("twin")
    with pytest.raises(InputError, match=r"no network 'mouse'.*'twin'"):
        desktop.pull("mouse")
    with pytest.raises(InputError, match="title or its SUID"):
        desktop.pull(1.5)


def test_no_network_or_none_current(standin, standin_bench):
    desktop = Cytoscape(standin.url)
    with pytest.raises(CytoscapeError, match="no network open"):
        desktop.pull()
    standin_bench.load(EDGES)
    standin_bench.load(EDGES)
    standin.session.current = None
    with pytest.raises(CytoscapeError, match=r"no current network\. Click one"):
        desktop.pull()


@pytest.mark.parametrize("nonsense", ["text", [1], {"elements": {"nodes": [{}]}}])
def test_nonsense_at_each_request_is_a_clear_error(standin, standin_bench, nonsense):
    standin_bench.load(EDGES)
    standin_bench.load(EDGES)
    standin.calls.clear()
    Cytoscape(standin.url).pull()
    for position in range(1, len(standin.calls) + 1):
        standin.calls.clear()
        standin.intercept = lambda call, serve, at=position: (
            Answer(200, nonsense) if len(standin.calls) == at else serve()
        )
        with pytest.raises(CytoscapeError):
            Cytoscape(standin.url).pull()


def test_requests_do_not_grow_with_the_network(standin, standin_bench):
    counts = []
    for size in (4, 400):
        standin.session.clear()
        standin_bench.load([(f"n{i}", f"n{i + 1}", {f"column {i % 40}": 1.0}) for i in range(size)])
        standin.calls.clear()
        desktop = Cytoscape(standin.url)
        network = desktop.pull()
        assert all(len(column) == size for column in network.edge_columns.values())
        desktop.annotate(tree_of(network, range(size // 2)))
        counts.append(len(standin.calls))
    assert counts[0] == counts[1]


def test_all_networks_are_pulled_but_not_the_answers(standin_bench, caplog, monkeypatch):
    monkeypatch.setattr("cytomine.progress.Pace.due", lambda _: 7.0)
    first, second = standin_bench.load(EDGES), standin_bench.load([("A", "B", {"w": 0.5})])
    run(standin_bench, first)
    with caplog.at_level("INFO", "cytomine"):
        pulled = Cytoscape(standin_bench.url).pull_all()
    assert [(network.suid, network.edge_count) for network in pulled] == [(first, 5), (second, 1)]
    assert pulled[1].edge_columns["w"] == [0.5]
    assert caplog.messages == [
        "Left out 1 network that cytomine made: 'test - steiner'.",
        "  7 s: read 1 of 2 networks from Cytoscape.",
    ]


def test_named_networks_are_pulled_in_their_order_and_once_each(bench):
    yeast, fly = bench.load(EDGES, title="yeast"), bench.load(EDGES, title="fly")
    answer = run(bench, yeast).subnetwork_suid
    desktop = Cytoscape(bench.url)
    assert [network.suid for network in desktop.pull_all(["fly", answer, yeast])] == [fly, answer, yeast]
    assert [network.suid for network in desktop.pull_all("fly")] == [fly]
    with pytest.raises(InputError, match="'fly' is named twice"):
        desktop.pull_all(["fly", fly])
    with pytest.raises(InputError, match="no network 'worm'"):
        desktop.pull_all(["fly", "worm"])
