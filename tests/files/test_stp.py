import pytest

from cytomine.errors import InputError
from cytomine.files import read_network
from tests.files.views import cells, edges

GR = """SECTION Graph
Nodes 4
Edges 2
E 3 1 1.5
E 1 2 7
END

SECTION Terminals
Terminals 2
T 3
T 2
END

EOF
"""
STP = '33D32945 STP File, STP Format Version 1.0\n\nSECTION Comment\nName "E 1"\nEND\n\n' + GR


@pytest.mark.parametrize(
    "text",
    [
        GR,
        STP,
        STP.lower(),
        STP.replace(" ", " \t"),
        "# remark\n" + GR.replace("7", "7 # remark"),
        GR.replace("EOF", "SECTION Tree Decomposition\ns td 1 2 4\nb 1 1 2\nEND\nEOF"),
    ],
)
def test_an_instance_brings_its_costs_and_terminals(save, text):
    network = read_network(save(text))
    assert network.names == ["1", "2", "3", "4"]
    assert edges(network) == "3-1 1-2"
    assert (network._cost_column, cells(network.edge_columns)) == ("cost", {"cost": ["1.5", "7"]})
    assert (network.terminals, network.warnings) == ((2, 1), ())


def test_prizes_and_a_root(save):
    network = read_network(save(GR.replace("T 3\nT 2", "RootP 4\nTP 2 0.5")))
    assert network.terminals == (3,)
    assert cells(network.node_columns) == {"prize": ["0", "0.5", "0", "0"]}


def test_node_weights_without_edge_costs(save):
    text = GR.replace(" 1.5", "").replace(" 7", "").replace("T 3\nT 2", "T 3 -1\nT 2 4")
    network = read_network(save(text))
    assert (network.terminals, network._cost_column, dict(network.edge_columns)) == ((), None, {})
    assert cells(network.node_columns) == {"score": ["0", "4", "-1", "0"]}


def test_a_section_that_changes_the_problem_is_not_ignored_silently(save):
    network = read_network(save(GR.replace("EOF", "SECTION MaximumDegrees\nMD 2\nEND\nEOF")))
    assert "line 14: 'SECTION MaximumDegrees' was ignored" in network.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GR.replace("E 1 2", "AA 1 2"), "line 5: .*two arcs at once"),
        (GR.replace("Nodes 4", "Nodes 99999999999"), "line 2: .*limit of 10,000,000 nodes"),
        (GR.replace("Nodes 4\n", ""), "line 3: .*before the count of nodes"),
        (GR.replace("E 1 2", "E 1 5"), "line 5: .*numbered 1 to 4"),
        (GR.replace("T 2", "T 0"), "line 11: .*numbered 1 to 4"),
        (GR.replace("E 1 2", "E 1 b"), "line 5: .*whole number"),
        (GR.replace("7", "dear"), "line 5: .*where a number belongs"),
        (GR.replace("E 1 2 7", "E 1"), "line 5: .*E node node cost"),
        (GR.replace("E 1 2 7\n", ""), "declares 2 edges but lists 1"),
        (GR.replace("T 2\n", ""), "declares 2 terminals but lists 1"),
        (GR[: GR.index("\nEND")], "stops inside a section"),
        (STP[: STP.index("SECTION Graph")], "declares no nodes"),
    ],
)
def test_a_bad_instance_is_refused_with_its_cause(save, text, message):
    with pytest.raises(InputError, match=message):
        read_network(save(text))


def test_a_long_instance_is_read_and_checked_throughout(save):
    lines = "".join(f"E {n} {n + 1} {n % 7}\n" for n in range(1, 20_000))
    text = f"SECTION Graph\nNodes 20000\n{lines}END\n"
    network = read_network(save(text))
    assert edges(network) == " ".join(f"{n}-{n + 1}" for n in range(1, 20_000))
    assert network.edge_columns["cost"] == [str(n % 7) for n in range(1, 20_000)]
    with pytest.raises(InputError, match=r"line 10002: .*names node 20001"):
        read_network(save(text.replace("E 10000 ", "E 20001 ")))
