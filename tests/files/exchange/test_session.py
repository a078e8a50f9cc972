import random

import pytest

import cytomine
from cytomine.errors import InputError
from cytomine.files import read_network, read_parts
from tests.files.exchange.samples import SESSION, XGMML, session, table, table_name
from tests.files.views import cells, edges

NETWORKS = "networks/10-all.xgmml"


def test_only_the_networks_that_the_user_sees_are_read(save):
    members = dict(reversed(SESSION.items()))
    network = read_network(save(session(members, before={"notes.bin": random.Random(1).randbytes(9000)})))
    assert (edges(network), network.parts) == ("P04637-Q00987 Q00987-Q13315", ("R&D", "part"))
    assert ([network.label(node) for node in range(3)], network.terminals) == (["TP53", "MDM2", "ATM"], ())
    assert network.node_columns["alias"] == [["p53", "LFS1"], None, ['a "b", c']]
    assert (network.node_columns["rank"], network.edge_columns["score"]) == ([1, 6, None], [0.5, None])


def test_networks_are_taken_apart_as_if_each_was_chosen(save):
    path = save(session(SESSION))
    found, expected = (
        [(n.title, edges(n), cells(n.node_columns), cells(n.edge_columns), n.warnings) for n in networks]
        for networks in (read_parts(path), [read_network(f"{path}#{number}") for number in (1, 2)])
    )
    assert found == expected


def test_a_network_has_the_shared_columns_and_its_own(save):
    path = save(session(SESSION))
    assert list(read_network(f"{path}#1").node_columns) == ["display name", "alias", "rank"]
    columns = cells(read_network(f"{path}#part").node_columns)
    assert (columns["display name"], columns["rank"], columns["x"]) == (["TP53", "MDM2"], [5, 6], [1.5, None])


def test_conserved_compares_the_networks(save):
    (pattern,) = cytomine.conserved_patterns([save(session(SESSION))]).to_dict()["patterns"]
    assert (pattern["edges"], pattern["support"]) == ([["P04637", "Q00987"]], 2)


def test_answers_of_earlier_runs_are_left_out(save):
    record = {"cytomine::my run subnetwork.SUID": "Long"}
    tables = {table_name(suid, "LOCAL", "Network"): table(record, [suid, 13]) for suid in (12, 13)}
    network = read_network(save(session(SESSION | tables)))
    assert (network.node_count, network.parts) == (3, ())
    assert network.warnings == ("input.txt also holds answers of cytomine, which were left out: 'part'.",)


def test_a_collapsed_group_is_named(save):
    group = '"Q13315"><att><graph id="15" cy:registered="0"><node id="6" label="M"/></graph></att></node>'
    path = save(session(SESSION | {NETWORKS: SESSION[NETWORKS].replace('"Q13315"/>', group)}))
    network = read_network(f"{path}#1")
    assert network.node_count == 3
    assert "collapsed groups (1 node, such as 'Q13315')" in network.warnings[0]
    expanded = SESSION[NETWORKS].replace('"Q13315"/>', group + '<node xlink:href="#6"/>')
    network = read_network(f"{save(session(SESSION | {NETWORKS: expanded}))}#1")
    assert (network.node_count, "read as ordinary nodes" in network.warnings[0]) == (4, True)


def test_long_cells_and_a_code_page(save):
    shared = table({"image": "String", "label": "String"}, [1, "x" * 200_000, "é"]).encode("cp1252")
    network = read_network(save(session(SESSION | {table_name(10, "SHARED", "Node"): shared})))
    assert (network.label(0), len(network.node_columns["image"][0])) == ("é", 200_000)


def test_the_networks_of_cytoscape_2_share_nodes_and_edges(save):
    path = save(session({"a.xgmml": XGMML, "b.xgmml": XGMML.replace('"G"', '"H"').replace('t="3"', 't="1"')}))
    network = read_network(path)
    assert (edges(network), network.parts) == ("TP53-MDM2 MDM2-ATM MDM2-TP53", ("G", "H"))
    assert (len(network.warnings), edges(read_network(f"{path}#H"))) == (1, "TP53-MDM2 MDM2-TP53")


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"3.0.0.version": ""}, "is a Cytoscape session without a network"),
        (SESSION | {NETWORKS: SESSION[NETWORKS][:200]}, r"\(10-all.xgmml\), line 2: the XML stops"),
        (
            SESSION | {table_name(10, "SHARED", "Node"): '"CyCSV-Version","1"'},
            r"cytable\) is a damaged table",
        ),
    ],
    ids=range(3),
)
def test_errors(save, members, message):
    with pytest.raises(InputError, match=message):
        read_network(save(session(members)))


def test_conserved_compares_the_parts_of_a_lone_file_and_counts_none_twice(save):
    path = save(session(SESSION))
    assert len(cytomine.conserved_patterns(path).to_dict()["networks"]) == 2
    with pytest.raises(InputError, match="named twice"):
        cytomine.conserved_patterns([f"{path}#2", f"{path}#PART"])
    with pytest.raises(InputError, match="there is only mine"):
        cytomine.conserved_patterns({"mine": path})
