"""The stand-in refuses what it should, serves py4cytoscape, and runs on its own."""

import contextlib
import subprocess
import sys
from pathlib import Path

import pytest

from tests.standin.workbench import Workbench

MAPPING = {
    "mappingType": "discrete",
    "mappingColumn": "name",
    "mappingColumnType": "String",
    "visualProperty": "NODE_SHAPE",
    "map": [{"key": "a", "value": "DIAMOND"}],
}


@pytest.mark.parametrize(
    "change",
    [
        {"visualProperty": "NODE_COLOUR"},
        {"mappingType": "stepwise"},
        {"mappingColumnType": "Text"},
        {"map": [{"key": "a", "value": "STAR"}]},
        {"map": [{"key": True, "value": "DIAMOND"}]},
    ],
)
def test_bad_mapping_is_refused(standin_bench, change):
    def post(mapping):
        return standin_bench.request("POST", "styles", body={"title": "x", "mappings": [mapping]}).status_code

    assert (post(MAPPING), post(MAPPING | change)) == (201, 500)


def test_unknown_routes_types_and_arguments_are_refused(standin_bench):
    suid = standin_bench.load([("a", "b")])
    columns = ("networks", suid, "tables", "defaultnode", "columns")
    responses = [
        standin_bench.request("GET", "networks", suid, "everything"),
        standin_bench.request("POST", *columns, body={"name": "x", "type": "Text"}),
        standin_bench.request("POST", *columns, body={"name": "NAME", "type": "String"}),
        standin_bench.request("DELETE", *columns, "name"),
        standin_bench.request("POST", "commands", "network", "create", body={"nodes": "all"}),
    ]
    assert [response.status_code for response in responses] == [404, 500, 500, 500, 500]


def test_py4cytoscape_makes_selects_and_styles_a_network(bench, p4c):
    import pandas

    url = {"base_url": bench.url}
    edges = pandas.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "weight": [0.5, 2.0]})
    suid = p4c.create_network_from_data_frames(edges=edges, title="frames", **url)
    p4c.select_nodes(["a", "b"], by_col="name", **url)
    part = p4c.create_subnetwork("selected", subnetwork_name="part", **url)
    p4c.create_visual_style("mine", defaults={"NODE_SHAPE": "DIAMOND"}, **url)
    p4c.set_visual_style("mine", network=part, **url)

    assert sorted(p4c.get_table_columns("edge", "weight", network=suid, **url)["weight"]) == [0.5, 2.0]
    assert sorted(p4c.get_selected_nodes(network=suid, **url)) == ["a", "b"]
    assert p4c.get_edge_count(part, **url) == 1
    assert p4c.get_current_style(part, **url) == "mine"


def test_runs_on_its_own():
    command = [sys.executable, "-m", "tests.standin", "--port", "0"]
    with subprocess.Popen(
        command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            with contextlib.closing(Workbench(server.stdout.readline().strip())) as bench:
                suid = bench.load([("a", "b")])
                assert bench.url.startswith("http://127.0.0.1:")
                assert bench.get("networks") == [suid]
        finally:
            server.terminate()
