import pytest

from cytomine.errors import InputError
from cytomine.files import read_network
from tests.files.views import cells, edges


@pytest.mark.parametrize("name", ["net.sif", "NET.SIF", "net.txt", "net.csv"])
@pytest.mark.parametrize("separator", [" ", "\t", "  ", " \t", ",", ";"])
def test_targets_lone_nodes_loops_and_repeats(save, separator, name):
    text = "LONE\nA pp B C\n\n# remark\nB pd B\nA pp B\nNA\n".replace(" ", separator)
    network = read_network(save(text, name))
    assert sorted(network.names) == ["A", "B", "C", "LONE", "NA"]
    assert edges(network) == "A-B A-C B-B A-B"
    assert cells(network.edge_columns) == {"interaction": ["pp", "pp", "pd", "pp"]}
    assert network.warnings == ()


def test_with_tabs_names_hold_spaces(save):
    network = read_network(save("lone one\nIRAK Complex\tbinds to\tTLR4\nlone two\nlone three\n"))
    assert sorted(network.names) == ["IRAK Complex", "TLR4", "lone one", "lone three", "lone two"]


@pytest.mark.parametrize(
    ("text", "expected", "column"),
    [
        ("A likes B\nB hates C\nC likes A\n", "A-B B-C C-A", "interaction"),
        ("1 pp 2\n2 pp 3\n", "1-2 2-3", "interaction"),
        ("1 pp 2 3\n2 pp 3 4\n", "1-2 1-3 2-3 2-4", "interaction"),
        ("A 1 B\nB -1 C\n", "A-B B-C", "interaction"),
        ("gene1 pp gene2\ngene2 pp gene3\n", "gene1-gene2 gene2-gene3", "interaction"),
        ("node1 pp node2\nnode3 pp node4\n", "node1-node2 node3-node4", "interaction"),
        ("SRC pp DST\n", "SRC-DST", "interaction"),
        ("A makes 7\nB makes A\nC makes B\n", "A-7 B-A C-B", "interaction"),
        ("A B likes\nB C hates\n", "A-B B-C", "3"),
        ("A B pp\nC D pd\n", "A-B C-D", "3"),
        ("A B 0.5\nC D 0.7\n", "A-B C-D", "3"),
        ("A\tB\tx\tyeast\nB\tC\ty\tyeast\n", "A-B B-C", "3"),
    ],
)
def test_content_tells_sif_from_an_edge_list(save, text, expected, column):
    network = read_network(save(text))
    assert (edges(network), next(iter(network.edge_columns)), network.warnings) == (expected, column, ())


@pytest.mark.parametrize(
    ("text", "name", "expected", "reading"),
    [
        ("A B 0.5\nB C 0.7\n", "net.sif", "A-B B-C", "read as an edge list"),
        ("A x B\n", "net.sif", "A-B", "read as SIF"),
        ("A x B\n", "net.txt", "A-x", "read as an edge list"),
        ("A x B\nC x D\n", "net.txt", "A-B C-D", "read as SIF"),
        ("My yeast network\nA pp B\nB pp C\n", "net.sif", "A-B B-C", "skipped as a title"),
        ("A\tpp\tB\n\tpp\tD\nB\tpp\tC\n", "net.sif", "A-B B-C", "line 2: an end of the edge is empty"),
    ],
)
def test_a_guess_is_reported(save, text, name, expected, reading):
    network = read_network(save(text, name))
    assert edges(network) == expected
    assert [reading in warning for warning in network.warnings] == [True]


def test_a_line_without_a_target_is_refused(save):
    with pytest.raises(InputError, match=r"net.sif, line 3: 'C pp' has two cells"):
        read_network(save("A pp B\nB pp C\nC pp\n", "net.sif"))
