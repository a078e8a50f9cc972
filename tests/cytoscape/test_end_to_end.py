import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest

import cytomine
from tests.cytoscape.examples import CHOSEN, EDGES, ROLE
from tests.cytoscape.species import (
    cells,
    check_columns,
    check_geometry,
    column,
    figure_of,
    load_species,
    of_kind,
)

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
    assert set(chosen.index[chosen]) == {tree._network.edge_keys[edge] for edge in tree._edge_indices}
    assert p4c.get_table_columns("network", **where)["cytomine::steiner objective"].tolist() == [87]
    assert p4c.get_edge_count(annotation.subnetwork_suid, base_url=bench.url) == 86


@pytest.fixture
def homologene(shared, bench):
    """The ortholog file, with its 8 species open in Cytoscape."""
    folder = shared / "data" / "conserved" / "biogrid-homologene"
    for path in sorted(folder.glob("*.el*")):
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as lines:
            bench.load([line.split() for line in lines], title=path.name.split(".")[0].split("-")[0])
    return folder / "homologene.8species.data.gz"


def test_eight_species_are_pulled_mined_and_written_back(bench, homologene, p4c):
    desktop = cytomine.Cytoscape(bench.url)
    result = cytomine.conserved_patterns(desktop.pull_all(), orthologs=homologene, min_support=3)
    annotation = desktop.annotate(result)

    assert (len(result._networks), len(result), annotation.warnings) == (8, 295, ())
    check_columns(bench, result, 1)
    nodes, edges = figure_of(bench, annotation)
    check_geometry(nodes)
    best = result.patterns[0]
    assert [node["label"] for node in of_kind(nodes, "title")] == best.networks
    assert len(edges) == sum(len(best.occurrence(title).interactions) for title in best.networks)
    assert not [node for node in of_kind(nodes, "protein") if node["label"].isdigit()]
    human = next(network.suid for network in result._networks if network.title == "HSapiens")
    table = p4c.get_table_columns("node", ["name", column("group")], network=human, base_url=bench.url)
    assert table.set_index("name")[column("group")]["7157"] == "460"  # TP53


def test_the_command_mines_what_is_open_and_finds_the_same_again(bench, no_bridge):
    load_species(bench)
    command = [sys.executable, "-m", "cytomine", "conserved", "--ortholog-column", "family"]
    sources, answers = bench.get("networks"), []
    for pattern in ("1", "2"):
        options = ["--url", bench.url, "--json", "--pattern", pattern]
        done = subprocess.run([*command, *options], check=True, capture_output=True, text=True)
        answers.append(json.loads(done.stdout))
        assert f"'conserved - pattern {pattern}'" in done.stderr
        assert len(bench.get("networks")) == len(sources) + 1
    first, second = ([(pattern["edges"], pattern["networks"]) for pattern in a["patterns"]] for a in answers)
    assert (len(first), second) == (3, first)
    held = [cells(bench, suid, "held_count", "network") for suid in sources]
    assert sum(count for row in held for count in row.values()) == sum(len(titles) for _, titles in first)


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
