import json
from pathlib import Path

import pytest

from cytomine.cli.main import main

EDGES = [("A", "x"), ("x", "B"), ("A", "y"), ("y", "z"), ("z", "B")]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("net.tsv").write_text(
        "source\ttarget\tw\nA\tx\t5\nB\tx\t5\nA\ty\t1\ny\tz\t1\nz\tB\t1\nB\tB\t1\nx\tA\t9\n"
    )

    def run(*arguments):
        status = main(arguments)
        return status, *capsys.readouterr()

    return run


def test_the_summary_names_the_connectors_and_the_proof(run):
    status, out, _ = run("steiner", "net.tsv", "--terminals", "A,B", "--edge-cost", "w")
    assert status == 0
    assert "Added 2 connectors: y, z" in out and "Cost 3 ('w' of edges), proven optimal" in out


def test_json_is_alone_on_stdout_and_equals_the_file(run, standin):
    Path("genes.txt").write_text("A\nB\nnope\n")
    arguments = ("--terminals", "genes.txt", "--json", "--out", "tree.json", "--url", standin.url)
    status, out, err = run("steiner", "net.tsv", *arguments)
    answer = json.loads(out)
    assert status == 0 and answer == json.loads(Path("tree.json").read_text())
    expected = {"format": 1, "analysis": "steiner", "status": "optimal", "objective": 3, "bound": 3, "gap": 0}
    assert expected.items() <= answer.items()
    assert [(n["name"], n["role"]) for n in answer["nodes"]] == [
        ("A", "terminal"),
        ("B", "terminal"),
        ("x", "connector"),
    ]
    assert answer["edges"] == [{"source": "A", "target": "x"}, {"source": "B", "target": "x"}]
    assert f"warning: {answer['warnings'][0]}" in err
    assert not standin.calls


def test_an_instance_brings_its_own_costs_and_terminals(run):
    graph = "SECTION Graph\nNodes 3\nEdges 3\nE 1 2 2\nE 2 3 2\nE 1 3 5\nEND\n"
    Path("i.gr").write_text(graph + "SECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n")
    answer = json.loads(run("steiner", "i.gr", "--json")[1])
    assert (answer["objective"], [node["name"] for node in answer["nodes"]]) == (4, ["1", "2", "3"])


@pytest.mark.parametrize(
    ("edges", "values", "objective", "roles"),
    [
        ("E 1 2\nE 2 3", "T 1 2\nT 3 -1", 2, {"1": "member"}),
        ("E 1 2 2\nE 2 3 2", "TP 1 1\nTP 3 9", 9, {"3": "member"}),
        ("E 1 2 2\nE 2 3 2", "RootP 1\nTP 3 9", 5, {"1": "root", "2": "connector", "3": "member"}),
    ],
)
def test_an_instance_brings_its_own_scores_prizes_and_root(run, edges, values, objective, roles):
    Path("i.stp").write_text(f"SECTION Graph\nNodes 3\n{edges}\nEND\nSECTION Terminals\n{values}\nEND\n")
    answer = json.loads(run("module", "i.stp", "--json")[1])
    assert (answer["objective"], answer["warnings"]) == (objective, [])
    assert {node["name"]: node["role"] for node in answer["nodes"]} == roles


def test_a_range_of_k_prints_a_table_and_saves_the_curve(run):
    status, out, _ = run(
        "ktree", "net.tsv", "-k", "4..5", "--root", "a", "--edge-cost", "w", "--out", "t.json"
    )
    assert status == 0 and "Found a tree of 5 nodes" in out
    assert ["5", "8", "+5", "optimal", "+x"] in map(str.split, out.splitlines())
    curve = json.loads(Path("t.json").read_text())["curve"]
    assert [(point["k"], point["objective"], len(point["nodes"])) for point in curve] == [
        (4, 3, 4),
        (5, 8, 5),
    ]


def test_scores_make_it_the_heaviest_tree_and_quotas_add_up(run):
    Path("s.csv").write_text("gene,s,type\nA,1,TF\nB,2,\nx,-1,kinase\ny,5,\nz,4,\n")
    question = ("ktree", "net.tsv", "-k", "3", "--node-table", "s.csv", "--score", "s", "--json")
    quotas = ("--at-least", "1:type=TF", "--at-least", "1:type=kinase")
    assert [json.loads(run(*question, *more)[1])["objective"] for more in ((), quotas)] == [11, 5]


def test_the_selection_is_the_root_unless_it_is_ignored(run, bench):
    network = bench.load(EDGES, nodes={node: {"s": 1.0 if node == "z" else -1.0} for node in "AxByz"})
    question = ("ktree", "-k", "1", "--score", "s", "--url", bench.url)
    assert run(*question)[0] == 0 and bench.roles(network, "ktree") == {"z": "member"}
    bench.select(network, ["x"])
    assert "1 root, selected in Cytoscape: x" in run(*question)[1]
    assert bench.roles(network, "ktree") == {"x": "root"}
    bench.select(network, ["x", "A"])
    status, _, err = run(*question)
    assert status == 2 and "--unrooted ignores them" in err
    assert run(*question, "--unrooted")[0] == 0 and bench.roles(network, "ktree") == {"z": "member"}


def test_a_module_of_a_file_is_shown(run, bench):
    Path("s.csv").write_text("gene,s\nA,3\nB,2\nx,-1\ny,-5\nz,-4\n")
    assert (
        run("module", "net.tsv", "--node-table", "s.csv", "--score", "s", "--show", "--url", bench.url)[0]
        == 0
    )
    assert bench.roles(bench.current(), "module") == {"A": "member", "x": "connector", "B": "member"}


def test_a_cutoff_on_a_node_column_needs_no_selection(run, bench):
    network = bench.load(EDGES, nodes={node: {"p": 0.01 if node in "AB" else 0.5} for node in "AxByz"})
    assert run("steiner", "--cutoff", "p<0.05", "--url", bench.url)[0] == 0
    assert bench.roles(network, "steiner") == {"A": "terminal", "B": "terminal", "x": "connector"}


def test_info(run):
    counts = {"nodes": 5, "edges": 7, "components": 1, "loops": 1, "parallel_edges": 1, "edge_columns": ["w"]}
    assert counts.items() <= json.loads(run("info", "net.tsv", "--json")[1]).items()
    assert "7 (with 1 loop and 1 repeat)" in run("info", "net.tsv")[1]


def test_info_names_the_symbols_the_confidence_and_dates(run):
    Path("links.txt").write_text("protein1 protein2 combined_score\n9606.P1 9606.P2 900\n")
    Path("names.tsv").write_text("id\tsymbol\n9606.P1\tTP53\n9606.P2\tMDM2\n")
    out = run("info", "links.txt", "--aliases", "names.tsv")[1]
    assert (
        "TP53, MDM2 (column 'preferred_name')" in out and "'combined_score', which --confidence auto" in out
    )
    Path("dates.sif").write_text("TP53 pp 2-Sep\nTP53 pp MYC\n")
    assert "into dates: 2-Sep" in json.loads(run("info", "dates.sif", "--json")[1])["warnings"][0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["empty.sif", "--terminals", "A"], "empty"),
        (["missing.sif", "--terminals", "A"], "no file missing.sif"),
        (["missing.cys#2", "--terminals", "A"], "no file missing.cys#2"),
        (["./missing"], "missing"),
        ([r"Q:\data\missing"], "missing"),
        ([r"..\missing"], "missing"),
        (["net.tsv"], "--terminals"),
        (["net.tsv", "--terminals", "Q"], "None of the terminals"),
        (["net.tsv", "--terminals", "A,B", "--confidence", "score"], "columns are: 'w'"),
        (["net.tsv", "--terminals", "A,B", "--time-limit", "-1"], "--time-limit"),
        (["net.tsv", "--terminals", "A,B", "--out", "no/folder.json"], "no folder"),
        (["net.tsv", "--terminals", "A,B", "--show", "--name", "a/b"], "cannot name a run"),
    ],
)
def test_bad_input_is_status_2_and_one_message(run, closed_url, arguments, message):
    Path("empty.sif").touch()
    status, out, err = run("steiner", *arguments, "--url", closed_url)
    assert (status, out) == (2, "")
    assert err.startswith("error: ") and message in err


@pytest.mark.parametrize(
    "arguments",
    [["steiner"], ["info"], ["steiner", "My network"], ["steiner", "net.tsv", "--terminals", "A", "--show"]],
)
def test_no_cytoscape_is_status_3(run, closed_url, arguments):
    status, out, err = run(*arguments, "--url", closed_url)
    assert (status, out) == (3, "") and "Start Cytoscape" in err


def test_no_network_and_no_selection(run, standin, standin_bench):
    status, _, err = run("steiner", "--url", standin.url)
    assert status == 3 and "no network open" in err
    standin_bench.load(EDGES)
    status, _, err = run("steiner", "--url", standin.url)
    assert status == 2 and "Nothing is selected" in err


def test_the_selection_is_connected_and_painted(run, bench):
    network = bench.load(EDGES, select=["A", "B"])
    status, out, _ = run("steiner", "--url", bench.url, "--json", "--name", "mine")
    assert status == 0
    assert bench.roles(network, "mine") == {"A": "terminal", "B": "terminal", "x": "connector"}
    assert {node["name"]: node["suid"] for node in json.loads(out)["nodes"]}.items() <= bench.node_suids(
        network
    ).items()


@pytest.mark.parametrize(
    ("title", "argument"),
    [("one", "one"), ("gal.sif", "gal.sif"), ("net.tsv", "cytoscape:net.tsv"), ("a/b", "a/b"), ("one", None)],
)
def test_a_network_by_title_or_suid(run, bench, title, argument):
    network = bench.load(EDGES, title=title)
    bench.make_current(bench.load([("A", "B")], title="other"))
    assert run("steiner", argument or str(network), "--terminals", "A,z", "--url", bench.url)[0] == 0
    assert bench.roles(network) == {"A": "terminal", "y": "connector", "z": "terminal"}


def test_a_node_table_weighs_a_network_in_cytoscape_without_entering_it(run, bench):
    network = bench.load(EDGES, select=["A", "B"])
    Path("p.csv").write_text("gene,p\nA,0\nB,0\nx,0.9\ny,0.01\nz,0.01\n")
    assert run("steiner", "--node-table", "p.csv", "--node-pvalue", "p", "--url", bench.url)[0] == 0
    assert set(bench.roles(network)) == {"A", "B", "y", "z"}
    assert "p" not in bench.column_types(network, "node")


def chosen_edges(bench):
    return sum(row["cytomine::demo chosen"] for row in bench.rows(bench.current(), "edge"))


def test_the_demo_is_painted_if_cytoscape_runs(run, bench):
    status, out, _ = run("demo", "--url", bench.url, "--json")
    assert status == 0 and chosen_edges(bench) == len(json.loads(out)["edges"]) == 10
