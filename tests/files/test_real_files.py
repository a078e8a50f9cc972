"""The reference data, against counts that were made independently."""

import csv
import json

import pytest

from cytomine.cli.main import main
from cytomine.files import read_network, read_table
from tests.files.views import read_names

NETWORKS = ("SIF", "STRING", "GML")
TABLES = ("DESeq2", "edgeR", "limma", "Cytoscape node table")


def specimens(shared, kinds):
    folder = shared / "data/formats"
    rows = csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t")
    found = [(folder / row["file"], row) for row in rows if row["format"].startswith(kinds)]
    assert found
    return found


def test_network_specimens(shared):
    for path, row in specimens(shared, NETWORKS):
        network = read_network(path)
        assert (network.node_count, network.edge_count) == (int(row["nodes"]), int(row["edges"])), path
        assert network.warnings == ()


def test_table_specimens(shared):
    for path, row in specimens(shared, TABLES):
        table = read_table(path)
        assert {len(column) for column in table.columns.values()} == {int(row["rows"])}, path
        assert table.warnings == ()


@pytest.mark.parametrize(
    ("name", "nodes", "rows", "columns"),
    [
        ("networks/robust_BioGRID_symbol.txt.gz", 16_702, 258_257, []),
        ("networks/4932.protein.physical.links.v12.0.txt.gz", 5_925, 352_606, ["combined_score"]),
        ("networks/iref_mitab_miscore_2013_08_12_interactome.txt.gz", 15_404, 175_853, ["3"]),
        ("networks/yeastHighQuality.sif.gz", 3_025, 6_888, ["interaction"]),
        ("networks/dlbcl_heinz_edges.txt.gz", 2_034, 7_756, []),
        ("benchmarks/rpcstp-cologne1/i101M1.stp.gz", 748, 6_332, ["cost"]),
        ("benchmarks/pace2018-track1/instance001.gr", 53, 80, ["cost"]),
    ],
)
def test_networks(shared, name, nodes, rows, columns):
    network = read_network(shared / "data" / name)
    assert (network.node_count, network.edge_count, list(network.edge_columns)) == (nodes, rows, columns)


def test_quoted_lists_of_accessions_stay_one_name(shared):
    network = read_network(shared / "data/networks/robust_BioGRID_uniprot.txt.gz")
    assert network.edge_count == 258_257
    assert "['P0DP91', 'Q03468']" in network.names


def test_gene_lists(shared):
    for path in [*shared.glob("data/suite/inputs/*.txt"), *shared.glob("data/genesets/robust_*")]:
        assert read_names(path) == list(dict.fromkeys(path.read_text().split())), path
    assert len(read_names(shared / "data/genesets/oi_Tgfb_phos.txt")) == 55


def test_info_counts_every_network_specimen(shared, capsys):
    networks = [(path, row) for path, row in specimens(shared, "") if row["edges"]]
    for path, row in networks:
        assert main(["info", str(path), "--json"]) == 0
        info = json.loads(capsys.readouterr().out)
        pairs = info["edges"] - info["loops"] - info["parallel_edges"]
        network = read_network(path)
        pairs += len(set(network.sources[network.sources == network.targets].tolist()))
        expected = [int(row[count]) for count in ("nodes", "edges", "distinct_unordered_pairs")]
        assert [info["nodes"], info["edges"], pairs] == expected, path
    assert len(networks) == 30
