import gzip
import subprocess
import sys
from pathlib import Path

import cytomine
from tests.cytoscape.examples import CHOSEN, EDGES, ROLE

SCRIPT = Path(__file__).parents[2] / "scripts" / "steiner_with_py4cytoscape.py"


def test_biogrid_is_pulled_solved_and_written_back(shared, bench, p4c):
    with gzip.open(shared / "data" / "networks" / "robust_BioGRID_symbol.txt.gz", "rt") as lines:
        edges = [line.split() for line in lines][1:]
    genes = (shared / "data" / "suite" / "inputs" / "biogrid-chordoma.txt").read_text().split()
    present = {gene for edge in edges for gene in edge}.intersection(genes)
    suid = bench.load(edges, title="BioGRID", select=present)

    desktop = cytomine.Cytoscape(bench.url)
    tree = cytomine.steiner_tree(desktop.pull())
    annotation = desktop.annotate(tree)

    assert (tree.objective, tree.status, annotation.warnings) == (87, "optimal", ())
    where = {"network": suid, "base_url": bench.url}
    nodes = p4c.get_table_columns("node", ["name", ROLE], **where).dropna()
    assert set(nodes.index) == set(tree.nodes)
    assert set(nodes["name"][nodes[ROLE] == "terminal"]) == present
    chosen = p4c.get_table_columns("edge", [CHOSEN], **where)[CHOSEN]
    assert chosen.value_counts().to_dict() == {True: 86, False: len(edges) - 86}
    assert set(chosen.index[chosen]) == {tree.network.edge_keys[edge] for edge in tree.edge_indices}
    assert p4c.get_table_columns("network", **where)["cytomine::steiner objective"].tolist() == [87]
    assert p4c.get_edge_count(annotation.subnetwork_suid, base_url=bench.url) == 86


def test_a_second_run_finds_the_same_network_and_selection(bench):
    scores = [0.5, 0.5, 0.9, 0.9, 0.9]
    edges = [(u, v, {"stringdb::score": score}) for (u, v), score in zip(EDGES, scores, strict=True)]
    suid = bench.load(edges, select=["A", "C"])
    desktop = cytomine.Cytoscape(bench.url)
    for options, connector in (
        ({"confidence": "stringdb::score"}, "Y"),
        ({"edge_cost": "stringdb::score"}, "X"),
    ):
        desktop.annotate(cytomine.steiner_tree(desktop.pull(), **options))
        assert bench.roles(suid) == {
            "A": "terminal",
            connector: "connector",
            "B": "connector",
            "C": "terminal",
        }


def test_the_automation_example(bench, no_bridge, tmp_path):
    command = [sys.executable, SCRIPT, "--url", bench.url]
    printed = subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout
    assert "Connectors, read back from Cytoscape: GRB2, KRAS, MAP2K1, SOS1" in printed
    assert bench.roles(bench.current(), "egfr")["EGFR"] == "terminal"


def test_the_automation_example_without_cytoscape(no_bridge, closed_url, tmp_path):
    command = [sys.executable, SCRIPT, "--url", closed_url]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("Cytoscape is not running")
